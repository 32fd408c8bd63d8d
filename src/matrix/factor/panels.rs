//! A square matrix, stored as panels of columns that each lie row by row.
//!
//! In this order a panel of `V' V` needs only its own columns of V transposed, so the threads share nothing but V.

/// The columns of a panel, which are worked on together, in one thread and its cache.
pub(super) const PANEL: usize = 24;

pub(super) struct Panels {
    size: usize,
    pub(super) entries: Vec<f64>,
}

impl Panels {
    pub(super) fn zeros(size: usize) -> Self {
        let entries = vec![0.0; size * size];
        Self { size, entries }
    }

    pub(super) fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut entries = Vec::with_capacity(size * size);
        for first in (0..size).step_by(PANEL) {
            for i in 0..size {
                entries.extend((first..size.min(first + PANEL)).map(|j| entry(i, j)));
            }
        }
        Self { size, entries }
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn row(&self, i: usize) -> impl DoubleEndedIterator<Item = &f64> {
        self.entries
            .chunks(PANEL * self.size)
            .flat_map(move |panel| {
                let width = panel.len() / self.size;
                &panel[i * width..][..width]
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_crosses_whole_and_narrow_panels() {
        for size in [1, PANEL - 1, PANEL, 2 * PANEL + 1] {
            let entry = |i, j| (1000 * i + j) as f64;
            let matrix = Panels::from_fn(size, entry);
            for i in 0..size {
                assert!(matrix.row(i).copied().eq((0..size).map(|j| entry(i, j))));
            }
        }
    }
}
