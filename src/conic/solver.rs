//! A run of primal-dual steps, whose precision rises as it must.

use std::collections::VecDeque;
use std::sync::Arc;

use rug::Float;

use super::iterate::{Iterate, State};
use super::program::{Program, Structure};
use super::start;
use super::step::Step;
use crate::num::{DoubleDouble, Real};
use crate::options::Precision;
use crate::problem::conic::{Conic, Side};

const DOUBLE: u32 = f64::MANTISSA_DIGITS;
/// A precision of MPFR is one bit short of a multiple of this, where it is fastest.
const LIMB: u32 = 64;
/// The precision does not rise above this many times the bits that are wanted, plus `SPARE_BITS`.
const MOST_PER_WANTED: u32 = 8;
const SPARE_BITS: u32 = 2048;
/// The earlier iterates that are kept, since the last ones of a precision may be too rough to use.
const KEPT: usize = 3;

pub(crate) struct Solver<'a> {
    conic: &'a Conic,
    structure: Arc<Structure>,
    state: Box<dyn AnyState>,
    earlier: VecDeque<Box<dyn AnyState>>,
    /// The precision of a costly system's factors. It stays behind the iterate's for as long as refinement succeeds.
    factor_bits: u32,
    /// The bits that the answer should have; `None` when the precision is fixed.
    wanted: Option<u32>,
}

/// Where a run begins.
pub(crate) enum Origin<'a> {
    /// `2^boost` times as far out as the data suggest.
    Cold(u32),
    /// An iterate as [`Iterate::flat`] gave it.
    Stored(&'a [Float]),
    /// Near the least-squares solution of the equations.
    LeastSquares,
    Warm(&'a start::Guess),
}

/// How far a run has come. Nothing here is proved.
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
        let mut open = Vec::from_iter(
            Side::BOTH
                .into_iter()
                .filter(|side| !self.is_feasible(*side)),
        );
        open.sort_by(|a, b| self.residuals[*b as usize].total_cmp(&self.residuals[*a as usize]));
        open
    }

    /// Whether both the point and the multipliers are feasible.
    pub(crate) fn is_on_both_sides(&self) -> bool {
        Side::BOTH.into_iter().all(|side| self.is_feasible(side))
    }
}

impl<'a> Solver<'a> {
    /// `None` if the origin does not fit the program, or the data do not fit a fixed precision.
    pub(crate) fn new(
        conic: &'a Conic,
        origin: Origin,
        precision: Precision,
        wanted: u32,
    ) -> Option<Self> {
        let structure = Arc::new(Structure::new(conic));
        let sizes = &structure.equilibration;
        let iterate = match origin {
            Origin::Cold(boost) => start::cold(conic, sizes, boost),
            Origin::Stored(flat) => Iterate::from_flat(flat, conic.c.len(), sizes.rows.len())?,
            Origin::LeastSquares => start::least_squares(conic, &structure)?,
            Origin::Warm(guess) => start::warm(conic, &structure, guess)?,
        };
        let given = iterate.s.first()?.prec();
        let at = |bits| rounded(conic, &structure, &iterate, bits);
        let state = match precision {
            Precision::Bits(bits) => rounded_to::<Float>(conic, &structure, &iterate, bits),
            Precision::F64 => at(DOUBLE),
            Precision::Auto => at(given).or_else(|| at(given.max(3 * LIMB - 1))),
        }?;
        Some(Self {
            conic,
            structure,
            state,
            earlier: VecDeque::new(),
            factor_bits: DOUBLE,
            wanted: (precision == Precision::Auto).then_some(wanted),
        })
    }

    /// Takes a step, aiming no lower than this gap. Returns `false` if the precision is exhausted.
    pub(crate) fn step(&mut self, gap: &Float) -> bool {
        loop {
            let bits = if self.structure.is_costly {
                self.factor_bits
            } else {
                self.bits()
            };
            if let Some(next) = self.state.step(gap, bits, self.is_fixed()) {
                (self.earlier).push_front(std::mem::replace(&mut self.state, next));
                self.earlier.truncate(KEPT);
                return true;
            }
            if !self.raise() {
                return false;
            }
        }
    }

    /// Raises the precision of the factors or else of the iterate, which is kept. Returns `false` if neither may rise.
    pub(crate) fn raise(&mut self) -> bool {
        if self.structure.is_costly && self.factor_bits < self.bits() {
            self.factor_bits = match self.factor_bits {
                DOUBLE => DoubleDouble::BITS.min(self.bits()),
                _ => self.bits(),
            };
            return true;
        }
        let Some(wanted) = self.wanted else {
            return false;
        };
        // Extrapolation doubles the digits until they reach those that are wanted. Only ill conditioning needs more.
        let least = (2 * self.bits())
            .min(wanted + LIMB / 2)
            .max(self.bits() * 4 / 3);
        let rungs = [
            DoubleDouble::BITS,
            least.next_multiple_of(LIMB) - 1,
            3 * LIMB - 1,
        ];
        let rungs = (rungs.into_iter())
            .filter(|bits| self.bits() < *bits && *bits <= MOST_PER_WANTED * wanted + SPARE_BITS);
        // Rounding may have hidden that the last iterate is outside a cone.
        let at = |bits| {
            (self.iterates())
                .find_map(|iterate| rounded(self.conic, &self.structure, &iterate, bits))
        };
        let raised = rungs.into_iter().find_map(at);
        raised.map(|state| self.state = state).is_some()
    }

    /// Raises the precision to at least `bits`, as far as it may rise.
    pub(crate) fn raise_to(&mut self, bits: u32) {
        while self.bits() < bits && self.raise() {}
    }

    /// The iterate, then a few of those before it.
    pub(crate) fn iterates(&self) -> impl Iterator<Item = Iterate<Float>> {
        (std::iter::once(&self.state).chain(&self.earlier)).map(|state| state.iterate())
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

/// A [`State`] in any scalar.
trait AnyState {
    /// With the precision fixed, an ordinary step is tried where an extrapolation asks for more.
    fn step(&self, gap: &Float, factor_bits: u32, is_fixed: bool) -> Option<Box<dyn AnyState>>;
    fn bits(&self) -> u32;
    fn position(&self) -> Position;
    fn iterate(&self) -> Iterate<Float>;
}

/// The state at an iterate, in the cheapest scalar that has `bits`.
fn rounded(
    conic: &Conic,
    structure: &Arc<Structure>,
    iterate: &Iterate<Float>,
    bits: u32,
) -> Option<Box<dyn AnyState>> {
    match bits {
        DOUBLE => rounded_to::<f64>(conic, structure, iterate, bits),
        DoubleDouble::BITS => rounded_to::<DoubleDouble>(conic, structure, iterate, bits),
        _ => rounded_to::<Float>(conic, structure, iterate, bits),
    }
}

fn rounded_to<T: Real>(
    conic: &Conic,
    structure: &Arc<Structure>,
    iterate: &Iterate<Float>,
    bits: u32,
) -> Option<Box<dyn AnyState>> {
    let program = Arc::new(Program::<T>::new(conic, Arc::clone(structure), bits));
    Some(Box::new(State::new(program, iterate.convert(bits))?))
}

impl<T: Real> AnyState for State<T> {
    fn step(&self, gap: &Float, factor_bits: u32, is_fixed: bool) -> Option<Box<dyn AnyState>> {
        let floor = T::from_float(gap, self.bits()) / self.program.nu;
        let step = Step::new(self, floor, factor_bits)?;
        let next = step
            .take(true)
            .or_else(|| is_fixed.then(|| step.take(false))?);
        Some(Box::new(next?))
    }

    fn bits(&self) -> u32 {
        self.program.bits
    }

    fn position(&self) -> Position {
        Position {
            mu: self.mu.to_float(),
            gap: self.mu.to_float() * self.program.nu,
            objective: self.program.objective(&self.iterate.x).to_float(),
            residuals: self.iterate.residuals,
        }
    }

    fn iterate(&self) -> Iterate<Float> {
        self.iterate.convert(self.bits())
    }
}
