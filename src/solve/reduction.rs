//! Reductions: a problem is exchanged for a simpler one, and what is found there is lifted back.

/// A simpler problem that stands for another. Nothing rests on it: what is lifted goes to the checker like any evidence.
pub(super) trait Reduction {
    /// The form of the simpler problem.
    type Problem;
    /// What a search finds.
    type Evidence;

    /// The simpler problem.
    fn reduced(&self) -> &Self::Problem;

    /// Evidence about the simpler problem, as evidence about the original.
    fn lift(&self, evidence: Self::Evidence) -> Self::Evidence;
}
