//! Tells when a walk has stopped making progress.

use crate::num::Real;
use crate::path::primal_dual::Position;
use crate::problem::conic::Side;

/// How long a walk may go on without becoming feasible.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// A residual must halve within this many steps.
    steps: usize,
    /// A residual that has fallen by this many bits, and is not gone, suggests a side with no interior.
    bits: f64,
}

impl Patience {
    /// Enough for a program that is well posed and well scaled.
    pub(super) const SHORT: Self = Self {
        steps: 6,
        bits: 36.0,
    };
    /// For a side that may have a very thin interior.
    pub(super) const LONG: Self = Self {
        steps: 16,
        bits: 200.0,
    };
}

/// Once both sides are feasible, mu must halve within this many steps.
const FEASIBLE_STEPS: usize = 50;

/// The logarithms of the two residuals and of mu, at each step.
pub(super) struct Pace {
    patience: Patience,
    history: Vec<[f64; 3]>,
}

impl Pace {
    pub(super) fn new(patience: Patience) -> Self {
        Self {
            patience,
            history: Vec::new(),
        }
    }

    /// Records a position, and says whether the walk should give up there.
    pub(super) fn has_stalled(&mut self, position: &Position) -> bool {
        let now = [
            position.residuals[0],
            position.residuals[1],
            position.mu.log2_abs(),
        ];
        self.history.push(now);
        let is_stuck = |place: usize, steps: usize| {
            self.history
                .iter()
                .rev()
                .nth(steps)
                .is_some_and(|then| then[place] < now[place] + 1.0)
        };
        let mut open = Side::BOTH
            .into_iter()
            .filter(|side| !position.is_feasible(*side))
            .map(|side| side as usize)
            .peekable();
        if open.peek().is_none() {
            return is_stuck(2, FEASIBLE_STEPS);
        }
        open.all(|side| now[side] < -self.patience.bits || is_stuck(side, self.patience.steps))
    }
}
