//! Tells when a run has stopped making progress.

use rug::Rational;

use crate::conic::Position;
use crate::num::{DoubleDouble, Real};
use crate::problem::conic::{Block, Cone, Conic};

/// After a run has stalled, others start this many bits further out.
const BOOSTS: [u32; 3] = [8, 24, 120];
/// The furthest start.
const FURTHEST: u32 = 1 << 14;

/// The bits by which further runs start further out. The last is beyond what one cone can make of the data.
pub(super) fn boosts(program: &Conic) -> impl Iterator<Item = u32> {
    let spread = f64::from(spread(program)) + 1.0;
    let reach = |block: &Block| match &block.cone {
        Cone::Exp => 2.0 * spread.exp2(),
        Cone::Power(alpha) => spread / alpha.to_f64().min(1.0 - alpha.to_f64()),
        _ => 2.0 * spread,
    };
    let reach = program.blocks.iter().map(reach).fold(0.0, f64::max) as u32;
    let last = Some(reach.min(FURTHEST)).filter(|reach| *reach > BOOSTS[2]);
    BOOSTS.into_iter().chain(last)
}

/// How long a run may go on without becoming feasible.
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

    /// For the first run on a program. With rounding deferred, that is large, and its linear rows need no interior.
    pub(super) fn first(program: &Conic, is_deferred: bool) -> Self {
        match (
            is_deferred,
            program.is_polyhedral() || program.equalities.rows > 0,
        ) {
            (false, _) => Self::SHORT,
            (true, false) => Self {
                steps: 16,
                ..Self::SHORT
            },
            (true, true) => Self::long(program, 0),
        }
    }

    /// Whether a run that stalls under this patience has no more to gain from waiting.
    pub(super) fn is_long(self) -> bool {
        self.bits > Self::SHORT.bits
    }

    /// For a side that may have a very thin interior. The more the data differ in size, the thinner it can be.
    /// The run starts `boost` bits out.
    pub(super) fn long(program: &Conic, boost: u32) -> Self {
        Self {
            steps: 16,
            bits: f64::from(200 + 2 * spread(program) + boost),
        }
    }
}

/// Roughly the most bits by which a number in the program differs from 1.
pub(super) fn spread(program: &Conic) -> u32 {
    let maps = || program.blocks.iter().map(|block| &block.map);
    let linear = maps().flat_map(|map| &map.linear).map(|entry| &entry.2);
    let constants = maps().flat_map(|map| &map.constant).map(|entry| &entry.1);
    let exponent = |value: &Rational| {
        value
            .numer()
            .significant_bits()
            .abs_diff(value.denom().significant_bits())
    };
    linear
        .chain(constants)
        .chain(&program.c)
        .map(exponent)
        .max()
        .unwrap_or(0)
}

/// Once both sides are feasible, mu must halve within this many steps.
const FEASIBLE_STEPS: usize = 50;
/// When it has not halved in this many, rounding is suspected.
const BLURRED_STEPS: usize = 12;
/// With the gap this many bits below the objective, slow steps are blamed on rounding: in doubles, and in pairs of them.
const SLOW_DEPTHS: [f64; 2] = [20.0, 56.0];
/// With this many, steps in doubles on a semidefinite cone are seldom sound.
const SEMIDEFINITE_DEPTH: f64 = 31.0;
/// If mu rises by this many bits, rounding has hidden that a side is not feasible.
const RELAPSE: f64 = 24.0;

/// The place of mu in an entry of the history.
const MU: usize = 2;

/// The logarithms of the two residuals and of mu, at each step.
pub(super) struct Monitor {
    patience: Patience,
    history: Vec<[f64; 3]>,
}

impl Monitor {
    pub(super) fn new(patience: Patience) -> Self {
        Self {
            patience,
            history: Vec::new(),
        }
    }

    /// Records a position, and says whether the run should give up there.
    pub(super) fn has_stalled(&mut self, position: &Position) -> bool {
        let now = [
            position.residuals[0],
            position.residuals[1],
            position.mu.log2_abs(),
        ];
        self.history.push(now);
        if position.is_on_both_sides() {
            let feasible = (self.history.iter()).filter(|then| then[..MU] == now[..MU]);
            let least = feasible.fold(f64::INFINITY, |least, then| least.min(then[MU]));
            return self.is_stuck(MU, FEASIBLE_STEPS) || now[MU] > least + RELAPSE;
        }
        let is_hopeless = |side: usize| {
            now[side] < -self.patience.bits || self.is_stuck(side, self.patience.steps)
        };
        position
            .open_sides()
            .into_iter()
            .all(|side| is_hopeless(side as usize))
    }

    /// Whether it is time to try more precision than `bits`.
    pub(super) fn is_blurred(&self, program: &Conic, position: &Position, bits: u32) -> bool {
        let is_slow = |steps: usize| {
            let then = self.history.iter().rev().nth(steps);
            then.is_some_and(|then| then[..MU] == [f64::NEG_INFINITY; 2])
                && self.is_stuck(MU, steps)
        };
        let depth = position.objective.log2_abs().max(0.0) - position.gap.log2_abs();
        let has_matrix = || (program.blocks.iter()).any(|block| matches!(block.cone, Cone::Psd(_)));
        let is_too_deep = match bits {
            f64::MANTISSA_DIGITS => {
                depth > SLOW_DEPTHS[0] && is_slow(2) || depth > SEMIDEFINITE_DEPTH && has_matrix()
            }
            DoubleDouble::BITS => depth > SLOW_DEPTHS[1] && is_slow(1),
            _ => false,
        };
        is_too_deep || self.history.len().is_multiple_of(BLURRED_STEPS) && is_slow(BLURRED_STEPS)
    }

    /// Whether this entry of the history has failed to halve in this many steps.
    fn is_stuck(&self, place: usize, steps: usize) -> bool {
        matches!(self.history.rchunks_exact(steps + 1).next(), Some([then, .., now]) if then[place] < now[place] + 1.0)
    }
}
