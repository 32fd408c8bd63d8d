//! The iterate of the factored search, and how its parameters adapt from round to round.

use super::super::evidence::Dual;
use super::super::{Iterate, gram};
use super::costs::Costs;
use super::descent::{Descent, Preconditioner};
use super::lagrangian::{Lagrangian, Value};
use crate::num::{Cholesky, Kernels, Matrix, Op, identity, wide};
use crate::paper::elliptope::{Kinks, Places};
use crate::problem::Elliptope;
use crate::random::Random;

/// The most iterations in a round.
const ROUND: usize = 1000;
/// The first number of rows of V, over the root of its number of columns: without a g, and with one.
const RANKS: [f64; 2] = [0.6, 2.4];
/// The first stiffness, and the largest.
const STIFFNESS: [f64; 2] = [2.0, 1e6];
/// The range of [`State::share`].
const SHARES: [f64; 2] = [1e-4, 0.05];

pub(super) struct State {
    g: Option<Kinks<f64>>,
    function: Lagrangian,
    descent: Descent,
    at: Value,
    random: Random,
    /// A guess of each `S_ii`, from c alone.
    curvatures: Vec<f64>,
    /// The length of the last step of the multipliers.
    moved: f64,
    /// A round ends when the gradient is this share of the step of the multipliers.
    share: f64,
}

/// Estimates of what separates the two bounds.
pub(super) struct Gaps {
    /// The dual objective, which is a bound if S is positive semidefinite.
    pub(super) value: f64,
    /// From it to the objective at the feasible point `(1 - shrink) X + shrink I`.
    pub(super) primal: f64,
    pub(super) shrink: f64,
    /// What making S positive semidefinite costs, judging by S on the rows of V.
    pub(super) dual: f64,
    /// The number of entries below the diagonal that are held at a kink.
    pub(super) held: usize,
}

impl Gaps {
    pub(super) fn total(&self) -> f64 {
        self.primal.abs() + self.dual
    }
}

/// `v` with random rows of this size below it, to make `rank` rows; and with unit columns.
fn widened(v: &Matrix<f64>, rank: usize, size: f64, random: &mut Random) -> Matrix<f64> {
    let rank = rank.next_multiple_of(8).min(v.ncols());
    let mut v = Matrix::from_fn(rank, v.ncols(), |k, i| match k < v.nrows() {
        true => v[(k, i)],
        false => random.uniform(-size, size),
    });
    wide::normalise(v.as_mut_slice(), rank);
    v
}

/// `V V'`.
fn spread(v: &Matrix<f64>) -> Matrix<f64> {
    f64::symmetric_product(v, Op::Plain, v, Op::Transposed)
}

/// The least eigenvalue of `V S V'` against `V V'`.
fn least_slack(at: &Value, t: f64) -> Option<f64> {
    let (rank, n) = at.v.shape();
    let unit = identity::<f64>(rank, 0);
    let (inverse, slack) = (
        (|| Some(Cholesky::new(&(spread(&at.v) + &unit * (1e-10 * n as f64)))?.inverse_factor()))(),
        f64::product(&at.gradient, Op::Plain, &at.v, Op::Transposed),
    );
    let inverse = inverse?;
    let half = f64::product(&inverse, Op::Plain, &(slack + unit * t), Op::Plain);
    let slack = f64::symmetric_product(&half, Op::Plain, &inverse, Op::Transposed);
    Some(f64::eigenvalues(&slack)?[0])
}

impl State {
    pub(super) fn new(body: &Elliptope, from: Option<&Iterate>) -> Option<Self> {
        let (n, mut random) = (body.size(), Random::new(1));
        let g = Kinks::new(body, f64::MANTISSA_DIGITS);
        let known = from.map_or(Matrix::zeros(0, n), |from| {
            gram::factor(&gram::rough(&from.x), &1e-10)
        });
        let rank = ((n as f64).sqrt() * RANKS[usize::from(g.is_some())]) as usize + 2;
        let v = widened(&known, rank.max(known.nrows()), 1e-4, &mut random);
        let mut function = Lagrangian::new(Costs::new(body), g.as_ref());
        if g.is_some() {
            let unit = function.costs.typical();
            function.stiffness = STIFFNESS[0] * unit;
            function.t = 0.01 * unit * n as f64 / v.nrows() as f64;
        }
        // At an optimum, `S_ii` is about twice the length of row i of c.
        let curvatures = function.costs.lengths().map(|l| 2.0 * l).collect();
        let at = function.at(v)?;
        let mut state = Self {
            curvatures,
            descent: Descent::new(&at),
            at,
            g,
            function,
            random,
            moved: f64::INFINITY,
            share: SHARES[1],
        };
        state.precondition(0.3)?;
        Some(state)
    }

    pub(super) fn v(&self) -> &Matrix<f64> {
        &self.at.v
    }

    pub(super) fn dual(&self) -> Dual<f64> {
        self.at.dual()
    }

    /// Whether `S + lift I` is positive definite in `f64`.
    pub(super) fn is_definite(&self, lift: f64) -> bool {
        self.at.is_definite(&self.function.costs, lift)
    }

    /// V without the directions in which `V V'` is below `least`.
    pub(super) fn live_rows(&self, least: f64) -> Option<Matrix<f64>> {
        let eigen = f64::eigen(&spread(self.v()))?;
        let dead = eigen.values.partition_point(|value| *value < least);
        let live = eigen.vectors.columns(dead, eigen.values.len() - dead);
        Some(f64::product(
            &live.into(),
            Op::Transposed,
            self.v(),
            Op::Plain,
        ))
    }

    /// About how many iterations cost as much as Newton's method on the face.
    pub(super) fn face_cost(&self, gaps: &Gaps) -> usize {
        let (rank, n) = self.v().shape();
        let equations = (gaps.held + n) as f64;
        (equations.powi(3) / (10.0 * self.function.work() as f64 * rank as f64)) as usize + n / 4
    }

    /// With a g, the Hessian on a column is about `S_ii I + stiffness V V'`, times the share of the entries held.
    fn precondition(&mut self, held: f64) -> Option<()> {
        let (rank, n) = self.v().shape();
        let envelope = self.function.stiffness * held;
        let (mut diagonal, mut common) = (self.curvatures.clone(), None);
        if self.g.is_some() {
            let across = envelope * n as f64 / rank as f64;
            let own = diagonal
                .iter()
                .zip(&self.at.diagonal)
                .map(|(guess, d)| d.abs().max(guess / 4.0));
            let own: Vec<f64> = own.collect();
            let mut sorted = own.clone();
            let middle = *sorted.select_nth_unstable_by(n / 2, f64::total_cmp).1
                + 1e-3 * self.function.stiffness.min(1.0);
            let hessian = spread(self.v()) * envelope + identity::<f64>(rank, 0) * middle;
            common = Some(Cholesky::new(&hessian)?.inverse());
            diagonal = own
                .iter()
                .map(|own| ((own + across) / (middle + across)).max(1.0))
                .collect();
        }
        let factors = diagonal.iter().map(|d| d.max(1e-100).recip()).collect();
        self.descent.preconditioner = Preconditioner { factors, common };
        Some(())
    }

    /// Minimises the Lagrangian until its gradient is small beside the step of the multipliers, or beside what it was.
    /// Gives the number of iterations.
    pub(super) fn descend(&mut self, halt: &dyn Fn() -> bool) -> usize {
        let enough = self.at.steepness * if self.g.is_some() { 0.04 } else { 0.3 };
        self.descent.resume(&self.at);
        let ends = |count: &usize| {
            !self.descent.step(&self.function, &mut self.at)
                || (*count > 2 && self.at.steepness < enough.max(self.share * self.at.moved))
                || halt()
        };
        (1..ROUND).find(ends).unwrap_or(ROUND)
    }

    /// Moves the multipliers, and estimates the gaps.
    pub(super) fn advance(&mut self) -> Gaps {
        let ((rank, n), t) = (self.v().shape(), self.function.t);
        let (slackness, least) = (self.function.advance(&self.at), least_slack(&self.at, t));
        let shrink = match self.g.as_ref().map(|g| &g.at) {
            Some(Places::Floor(floor)) => slackness.violation / (slackness.violation - floor),
            _ => 0.0,
        };
        let linear = self.at.diagonal.iter().sum::<f64>() + slackness.conjugate;
        Gaps {
            value: self.function.costs.constant - linear,
            primal: slackness.gap + t * rank as f64 + shrink * linear.abs(),
            shrink,
            dual: n as f64 * least.map_or(1.0, |least| (-least).max(0.0)),
            held: slackness.held,
        }
    }

    /// Whether V needs more rows.
    fn is_cramped(&self, gaps: &Gaps, is_refused: bool) -> bool {
        match self.g {
            Some(_) => {
                let lift = (2.0 * gaps.total() + 1e-12) / self.v().ncols() as f64;
                is_refused || !self.is_definite(lift)
            }
            // Factoring S would cost more than many rounds.
            None => {
                (is_refused || gaps.total() < 1e-5 * gaps.value.abs())
                    && f64::eigenvalues(&spread(self.v())).is_some_and(|values| values[0] > 0.05)
            }
        }
    }

    /// Sets the next round's rank, t and stiffness. `is_refused` says that S was worse than it seemed.
    pub(super) fn adapt(&mut self, gaps: &Gaps, target: f64, is_refused: bool) -> Option<()> {
        let ((rank, n), mut wider) = (self.v().shape(), None);
        if rank < n && self.is_cramped(gaps, is_refused) {
            let size = (100.0 * gaps.total() / (n * n) as f64).sqrt().min(0.01);
            wider = Some(widened(
                &self.at.v,
                rank + rank / 5 + 1,
                size,
                &mut self.random,
            ));
        }
        if self.g.is_some() {
            let (function, primal) = (&mut self.function, gaps.primal.abs());
            function.t = function
                .t
                .min(0.05 * primal.max(target / 10.0) / rank as f64);
            if primal > gaps.dual.max(target / 2.0) && self.at.moved > self.moved / 2.0 {
                function.stiffness = (function.stiffness * 1.5).min(STIFFNESS[1]);
            }
            let is_loose = is_refused || gaps.dual > primal.max(target / 2.0);
            self.share =
                (self.share * if is_loose { 0.6 } else { 1.2 }).clamp(SHARES[0], SHARES[1]);
            self.moved = self.at.moved;
        }
        match wider {
            Some(v) => self.at = self.function.at(v)?,
            None if self.g.is_some() => self.function.evaluate(&mut self.at)?,
            None => {}
        }
        self.precondition(2.0 * gaps.held as f64 / (n * n) as f64)
    }
}
