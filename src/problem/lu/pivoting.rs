//! The choice of pivots.

use super::field::Field;

/// Which entries may be pivots.
#[derive(Clone, Copy)]
pub(crate) struct Pivoting {
    /// The least share of the largest entry of its row.
    pub(crate) threshold: f64,
    /// The same, for an entry that is alone in its column. A square matrix has no other choice, and needs no threshold.
    pub(crate) lone_threshold: f64,
    /// The least size.
    pub(crate) smallest: f64,
}

impl Pivoting {
    /// Any entry.
    pub(crate) const ANY: Self = Self {
        threshold: 0.0,
        lone_threshold: 0.0,
        smallest: 0.0,
    };

    /// The least size of a pivot in `row`, under this threshold.
    pub(super) fn floor<T: Field>(self, threshold: f64, row: &[(usize, T)]) -> f64 {
        if threshold == 0.0 {
            return self.smallest;
        }
        let sizes = row.iter().map(|(_, value)| threshold * value.size());
        sizes.fold(self.smallest, f64::max)
    }
}
