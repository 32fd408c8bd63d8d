//! How a program's variables stand to the user's.

use rug::Float;

use super::reduce::Reduced;
use crate::problem::Affine;

pub(super) struct View {
    /// From the program's variables to the user's.
    pub(super) chart: Affine,
    /// The iterate to resume from, in the program's variables.
    pub(super) start: Option<Vec<Float>>,
}

impl View {
    /// The view of the reduced program, where this is the view of its original.
    pub(super) fn through(&self, reduced: &Reduced) -> Self {
        Self {
            chart: self.chart.after(&reduced.chart),
            start: self
                .start
                .as_ref()
                .map(|x| reduced.variables.iter().map(|j| x[*j].clone()).collect()),
        }
    }
}
