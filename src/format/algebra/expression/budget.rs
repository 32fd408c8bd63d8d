//! A bound on how far a short text may expand.

use std::cell::Cell;

use super::scalar::Scalar;
use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::limits;

/// An entry is copied by each operation that it passes through.
const COPIES: usize = 4;
/// The memory is looked at once for this many entries.
const BATCH: usize = 200_000;

/// The entries that may still be made.
pub(in crate::format::algebra) struct Budget(Cell<usize>);

impl Budget {
    pub(in crate::format::algebra) fn for_text(text: &str) -> Self {
        Self(Cell::new(COPIES * limits::implied_entries(text.len())))
    }

    /// Counts entries that are about to be made.
    pub(in crate::format::algebra) fn spend(&self, entries: usize) -> Outcome<()> {
        let before = self.0.get();
        let left = before.checked_sub(entries).ok_or_else(|| {
            Fault::new("this expands past the limit on entries that are not spelt out")
        })?;
        self.0.set(left);
        if before / BATCH > left / BATCH {
            limits::reserve_entries(entries + BATCH, "expanding the expression")?;
        }
        Ok(())
    }

    /// Counts a scalar that has just been made.
    pub(in crate::format::algebra) fn pay(&self, scalar: Scalar) -> Outcome<Scalar> {
        self.spend(scalar.size()).map(|()| scalar)
    }
}
