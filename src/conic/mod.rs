//! Long steps along the central path of a conic program, moving the point and its multipliers together.
//!
//! The program has no equalities: minimise `<c,w> + <w, P w>/2` with `s = A w + b` in a product of cones. Its path is
//! `z = -mu f'(s)`, `A' z = c + P w`, and mu is the paper's t. A step is a Newton step on these equations. The start
//! need meet neither linear one; the first whole step on a side makes that side feasible for good.

mod cone;
mod factor;
mod newton;
mod program;
pub(crate) mod simplex;
mod start;
mod state;
mod step;

use std::collections::VecDeque;
use std::sync::Arc;

use rug::Float;

pub(crate) use state::Iterate;

use crate::num::Real;
use crate::options::Precision;
use crate::problem::conic::{Conic, Side};
use program::Program;
use state::State;

/// A precision is one bit short of a multiple of this: MPFR is fastest there.
const LIMB: u32 = 64;
/// The first precision after `f64`.
const FIRST_BITS: u32 = 2 * LIMB - 1;
/// The precision does not rise above this many times the bits that are wanted, plus `SPARE_BITS`.
const MOST_PER_WANTED: u32 = 8;
const SPARE_BITS: u32 = 2048;
/// The earlier iterates that are kept, since the last ones of a precision may be too rough to use.
const KEPT: usize = 4;

/// A walk along the path, whose precision rises as it must.
pub(crate) struct Walk<'a> {
    conic: &'a Conic,
    state: Box<dyn AnyState>,
    earlier: VecDeque<Box<dyn AnyState>>,
    /// The bits that the answer should have; `None` when the precision is fixed.
    wanted: Option<u32>,
}

/// Where a walk stands. Nothing here is proved.
pub(crate) struct Position {
    pub(crate) mu: Float,
    /// `<s,z>`: the duality gap, once both sides are feasible.
    pub(crate) gap: Float,
    pub(crate) objective: Float,
    /// For each [`Side`], log2 of the share of the first residual that is left.
    pub(crate) residuals: [f64; 2],
}

impl Position {
    pub(crate) fn is_feasible(&self, side: Side) -> bool {
        self.residuals[side as usize] == f64::NEG_INFINITY
    }

    /// The sides that are not feasible, the one that has come least far first.
    pub(crate) fn open_sides(&self) -> Vec<Side> {
        let mut open: Vec<_> = Side::BOTH
            .into_iter()
            .filter(|side| !self.is_feasible(*side))
            .collect();
        open.sort_by(|a, b| self.residuals[*b as usize].total_cmp(&self.residuals[*a as usize]));
        open
    }

    /// Whether both the point and the multipliers are feasible.
    pub(crate) fn is_on_both_sides(&self) -> bool {
        Side::BOTH.into_iter().all(|side| self.is_feasible(side))
    }
}

impl<'a> Walk<'a> {
    /// Starts `2^boost` times as far out as the data suggest; `None` if the data do not fit a fixed precision.
    pub(crate) fn start(
        conic: &'a Conic,
        boost: i32,
        precision: Precision,
        wanted: u32,
    ) -> Option<Self> {
        Self::new(
            conic,
            &start::far_inside(conic, boost),
            f64::MANTISSA_DIGITS,
            precision,
            wanted,
        )
    }

    /// Starts at an iterate as [`Iterate::flat`] gave it; `None` unless it fits the program and is inside the cones.
    pub(crate) fn resume(
        conic: &'a Conic,
        flat: &[Float],
        precision: Precision,
        wanted: u32,
    ) -> Option<Self> {
        let bits = flat.first()?.prec();
        Self::new(
            conic,
            &start::far_inside(conic, 0).filled(flat)?,
            bits,
            precision,
            wanted,
        )
    }

    /// Unless the precision is fixed, it starts at `bits` or just above.
    fn new(
        conic: &'a Conic,
        iterate: &Iterate<Float>,
        bits: u32,
        precision: Precision,
        wanted: u32,
    ) -> Option<Self> {
        let double = || rounded::<f64>(conic, iterate, f64::MANTISSA_DIGITS);
        let state = match precision {
            Precision::Bits(bits) => rounded::<Float>(conic, iterate, bits),
            Precision::F64 => double(),
            Precision::Auto => (bits == f64::MANTISSA_DIGITS)
                .then(double)
                .flatten()
                .or_else(|| rounded::<Float>(conic, iterate, bits.max(FIRST_BITS))),
        }?;
        Some(Self {
            conic,
            state,
            earlier: VecDeque::new(),
            wanted: (precision == Precision::Auto).then_some(wanted),
        })
    }

    /// Takes a step, aiming no lower than this gap. Returns `false` if the precision is exhausted.
    pub(crate) fn step(&mut self, gap: &Float) -> bool {
        loop {
            let plain = || {
                self.is_fixed()
                    .then(|| self.state.step(gap, false))
                    .flatten()
            };
            if let Some(next) = self.state.step(gap, true).or_else(plain) {
                self.earlier
                    .push_front(std::mem::replace(&mut self.state, next));
                self.earlier.truncate(KEPT);
                return true;
            }
            if !self.raise() {
                return false;
            }
        }
    }

    /// Raises the precision and keeps the iterate. Returns `false` if it may rise no further.
    pub(crate) fn raise(&mut self) -> bool {
        let Some(wanted) = self.wanted else {
            return false;
        };
        // Leaps double the digits until they reach those that are wanted. Only ill conditioning needs more.
        let least = (2 * self.bits())
            .min(wanted + LIMB / 2)
            .max(self.bits() * 4 / 3);
        let bits = FIRST_BITS.max(least.next_multiple_of(LIMB) - 1);
        let allowed = bits <= MOST_PER_WANTED * wanted + SPARE_BITS;
        // Rounding may have hidden that the last iterate is outside a cone.
        let raised = self
            .iterates()
            .filter(|_| allowed)
            .find_map(|iterate| rounded::<Float>(self.conic, &iterate, bits));
        raised.map(|state| self.state = state).is_some()
    }

    /// Raises the precision to at least `bits`, as far as it may rise.
    pub(crate) fn raise_to(&mut self, bits: u32) {
        while self.bits() < bits && self.raise() {}
    }

    /// The iterate, then a few of those before it.
    pub(crate) fn iterates(&self) -> impl Iterator<Item = Iterate<Float>> {
        std::iter::once(&self.state)
            .chain(&self.earlier)
            .map(|state| state.iterate())
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.wanted.is_none()
    }

    pub(crate) fn bits(&self) -> u32 {
        self.state.bits()
    }

    pub(crate) fn position(&self) -> Position {
        self.state.position()
    }

    pub(crate) fn iterate(&self) -> Iterate<Float> {
        self.state.iterate()
    }
}

/// A [`State`] in either scalar.
trait AnyState {
    fn step(&self, gap: &Float, may_leap: bool) -> Option<Box<dyn AnyState>>;
    fn bits(&self) -> u32;
    fn position(&self) -> Position;
    fn iterate(&self) -> Iterate<Float>;
}

fn rounded<T: Real>(
    conic: &Conic,
    iterate: &Iterate<Float>,
    bits: u32,
) -> Option<Box<dyn AnyState>> {
    let program = Arc::new(Program::<T>::new(conic, bits));
    Some(Box::new(State::new(program, iterate.convert(bits))?))
}

impl<T: Real> AnyState for State<T> {
    fn step(&self, gap: &Float, may_leap: bool) -> Option<Box<dyn AnyState>> {
        Some(Box::new(step::step(
            self,
            &(T::from_float(gap, self.bits()) / self.program.nu),
            may_leap,
        )?))
    }

    fn bits(&self) -> u32 {
        self.program.bits
    }

    fn position(&self) -> Position {
        Position {
            mu: self.mu.to_float(),
            gap: self.mu.to_float() * self.program.nu,
            objective: self.program.objective(&self.iterate.w).to_float(),
            residuals: self.iterate.residuals,
        }
    }

    fn iterate(&self) -> Iterate<Float> {
        self.iterate.convert(self.bits())
    }
}
