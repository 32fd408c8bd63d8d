//! Work space that a thread keeps between products, since fresh pages cost about as much as filling them.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// The most numbers that a thread keeps.
const KEPT: usize = 1 << 22;

thread_local! {
    static SPARE: RefCell<Vec<Vec<f64>>> = const { RefCell::new(Vec::new()) };
}

/// Numbers that are to be written before they are read.
pub(super) struct Scratch(Vec<f64>);

impl Scratch {
    pub(super) fn new(len: usize) -> Self {
        let mut numbers = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        numbers.resize(len, 0.0);
        Self(numbers)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| {
            if spare
                .iter()
                .chain([&self.0])
                .map(Vec::capacity)
                .sum::<usize>()
                <= KEPT
            {
                spare.push(std::mem::take(&mut self.0));
            }
        });
    }
}

impl Deref for Scratch {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}
