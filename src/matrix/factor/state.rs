//! The iterate of the factored search, and how its parameters adapt from round to round.

use super::descent::{Descent, Preconditioner};
use super::envelope::Envelope;
use super::lagrangian::{Lagrangian, Manifold, Value, spread};
use super::pattern::SPARSE;
use crate::matrix::dual::{Dual, constant_trace};
use crate::matrix::gram;
use crate::matrix::scaled::Scaled;
use crate::num::{Cholesky, Kernels, Matrix, Op, is_definite, wide};
use crate::paper::matrix::Piece;
use crate::paper::matrix::products::times;
use crate::problem::matrix::copies;
use crate::random::Random;

/// The most iterations in a round.
const ROUND: usize = 1000;
/// The steps that limited-memory BFGS remembers.
const MEMORY: usize = 5;
/// The first number of rows of V, over the root of its number of columns: without multipliers to find, and with them.
const RANKS: [f64; 2] = [0.6, 2.4];
/// The first stiffness, and the largest.
const STIFFNESS: [f64; 2] = [2.0, 1e6];
/// The range of [`State::share`].
const SHARES: [f64; 2] = [1e-4, 0.05];
/// An entry that is further than this from every kink, where g is flat, may be left out of a round.
const NEAR: f64 = 0.05;

pub(super) struct State<'a> {
    scaled: &'a Scaled<'a>,
    /// Whether the only constraints are those of the manifold, so that there are no multipliers to find.
    is_plain: bool,
    function: Lagrangian,
    descent: Descent,
    at: Value,
    pub(super) dual: Dual<f64>,
    random: Random,
    /// A guess of each `S_ii`, from c alone.
    curvatures: Vec<f64>,
    /// The length of the last step of the multipliers.
    moved: f64,
    /// The last primal gap.
    primal: f64,
    /// The first stiffness, which is the least.
    first: f64,
    /// Whether the last round ended at once.
    is_idle: bool,
    /// A round ends when the gradient is this share of the step of the multipliers.
    share: f64,
    /// The shrinking that a feasible point needs, over the distance of X from the constraints, when last measured.
    pub(super) repair: f64,
}

/// Estimates of what separates the two bounds.
#[derive(Default)]
pub(super) struct Gaps {
    /// The dual objective, which is a bound if S is positive semidefinite.
    pub(super) value: f64,
    /// From it to the objective at a feasible point.
    pub(super) primal: f64,
    /// That point lies this share of the way from X to the interior point.
    pub(super) shrink: f64,
    /// Or, if the interior point is I, its factor has columns of these lengths.
    pub(super) lengths: Vec<f64>,
    /// What making S positive semidefinite costs, judging by S on the rows of V.
    pub(super) dual: f64,
    /// The number of entries of the lower triangle that are fixed, or held at a kink.
    pub(super) held: usize,
    /// For each place, whether the next round needs it.
    needed: Vec<bool>,
}

impl Gaps {
    pub(super) fn total(&self) -> f64 {
        self.primal.abs() + self.dual
    }
}

/// `v` with random rows of this size below it, to make `rank` rows.
fn widened(v: &Matrix<f64>, rank: usize, size: f64, random: &mut Random) -> Matrix<f64> {
    let entry = |k, i| {
        if k < v.nrows() {
            v[(k, i)]
        } else {
            random.uniform(-size, size)
        }
    };
    Matrix::from_fn(rank.next_multiple_of(8).min(v.ncols()), v.ncols(), entry)
}

impl<'a> State<'a> {
    /// Starts from a factor of `x`, or at random.
    pub(super) fn new(scaled: &'a Scaled<'a>, x: Option<Matrix<f64>>) -> Option<Self> {
        let (data, n, mut random) = (&scaled.data, scaled.data.size, Random::new(1));
        let manifold = match constant_trace(data) {
            _ if scaled.form.has_unit_diagonal() => Manifold::Columns,
            trace => trace.map_or(Manifold::Free, |trace| Manifold::Sphere(trace.0)),
        };
        let taken = Vec::from_iter(
            data.places()
                .map(|(i, j, _)| i != j || manifold != Manifold::Columns),
        );
        let is_plain =
            manifold == Manifold::Columns && data.rows.b.is_empty() && !taken.contains(&true);
        let known = x.map_or(Matrix::zeros(0, n), |x| gram::factor(&x, &1e-10));
        let rank = ((n as f64).sqrt() * if is_plain { RANKS[0] } else { RANKS[1] }) as usize + 2;
        let size = if known.is_empty() {
            (3.0 / rank as f64).sqrt()
        } else {
            1e-4
        };
        let mut at = Value::unknown(widened(&known, rank.max(known.nrows()), size, &mut random));
        manifold.retract(&mut at.v);
        let mut squares = vec![0.0; n];
        for (i, j, cost) in &data.costs {
            [i, j]
                .into_iter()
                .take(copies(*i, *j).into())
                .for_each(|k| squares[*k] += cost * cost);
        }
        let unit = match data.costs.iter().filter(|cost| cost.2 != 0.0).count() {
            0 => 1.0,
            count => {
                3.0 * (squares.iter().sum::<f64>() / (2 * count) as f64)
                    .sqrt()
                    .max(1e-3)
            }
        };
        let dual = Dual {
            y: vec![0.0; taken.len()],
            rows: vec![0.0; data.rows.b.len()],
            shift: 0.0,
        };
        let function = Lagrangian {
            envelope: Envelope::new(data, &dual, &taken)?,
            manifold,
            t: if is_plain {
                0.0
            } else {
                0.01 * unit * n as f64 / at.v.nrows() as f64
            },
            stiffness: STIFFNESS[0] * unit,
            margin: 0.0,
        };
        function.evaluate(&mut at)?;
        let mut state = Self {
            // At an optimum, `S_ii` is about twice the length of row i of c.
            curvatures: squares.iter().map(|square| 2.0 * square.sqrt()).collect(),
            descent: Descent::new(&at.v, MEMORY),
            moved: f64::INFINITY,
            primal: f64::INFINITY,
            first: function.stiffness,
            is_idle: false,
            share: SHARES[1],
            repair: 2.0 / (n as f64).sqrt() / scaled.margin,
            scaled,
            is_plain,
            function,
            at,
            dual,
            random,
        };
        let slack = if manifold == Manifold::Columns {
            state.at.radial.clone()
        } else {
            Vec::new()
        };
        state.precondition(0.3, &slack)?;
        Some(state)
    }

    pub(super) fn v(&self) -> &Matrix<f64> {
        &self.at.v
    }

    /// The trace of X, or its size if that is more.
    pub(super) fn trace(&self) -> f64 {
        self.v().norm_squared().max(self.v().ncols() as f64)
    }

    /// The most that S can be lifted by without a loss that the gaps leave out.
    pub(super) fn most_lift(&self) -> f64 {
        if self.function.manifold == Manifold::Free {
            self.function.margin
        } else {
            f64::INFINITY
        }
    }

    /// Whether `S + lift I` is positive definite in `f64`.
    pub(super) fn is_definite(&self, lift: f64) -> bool {
        let mut slack = self.dual.slack(&self.scaled.data);
        (0..slack.nrows()).for_each(|i| slack[(i, i)] += lift);
        is_definite(slack)
    }

    /// V without the directions in which `V V'` is below `least`.
    pub(super) fn live_rows(&self, least: f64) -> Option<Matrix<f64>> {
        let eigen = f64::eigen(&spread(self.v()))?;
        let dead = eigen.values.partition_point(|value| *value < least);
        let live = eigen.vectors.columns(dead, eigen.values.len() - dead);
        Some(times(&live.transpose(), self.v()))
    }

    /// About how many iterations cost as much as Newton's method on the face.
    pub(super) fn face_cost(&self, gaps: &Gaps) -> usize {
        let ((rank, n), slots) = (self.v().shape(), self.function.envelope.pattern.len);
        let work = if self.is_plain {
            2 * slots + 10 * n
        } else {
            3 * slots + 2 * rank * n
        };
        // With kinks, the held entries change, and each change needs a new factorisation.
        let factorisations = if self.is_plain { 1.0 } else { 10.0 };
        (factorisations * (gaps.held as f64).powi(3) / (10 * work * rank) as f64) as usize + n / 4
    }

    /// With multipliers, the Hessian on a column is about `S_ii I + stiffness V V'`, times the share of the entries held.
    fn precondition(&mut self, held: f64, slack: &[f64]) -> Option<()> {
        let (rank, n) = self.v().shape();
        let (mut diagonal, mut common) = (self.curvatures.clone(), None);
        if !self.is_plain {
            let envelope = self.function.stiffness * held;
            (diagonal.iter_mut().enumerate()).for_each(|(i, guess)| {
                *guess = slack.get(i).map_or(*guess, |s| s.abs().max(*guess / 4.0))
            });
            let middle = *diagonal
                .clone()
                .select_nth_unstable_by(n / 2, f64::total_cmp)
                .1
                + 1e-3 * self.function.stiffness.min(1.0);
            common = Some(
                Cholesky::new(
                    &(spread(self.v()) * envelope + Matrix::identity(rank, rank) * middle),
                )?
                .inverse(),
            );
            let across = envelope * n as f64 / rank as f64;
            diagonal
                .iter_mut()
                .for_each(|own| *own = ((*own + across) / (middle + across)).max(1.0));
        }
        let factors = diagonal.iter().map(|d| d.max(1e-100).recip()).collect();
        self.descent.preconditioner = Preconditioner { factors, common };
        Some(())
    }

    /// Minimises the Lagrangian until its gradient is small beside the step of the multipliers, or beside what it was.
    /// Gives the number of iterations.
    pub(super) fn descend(&mut self, halt: &dyn Fn() -> bool) -> usize {
        let enough = self.at.steepness * if self.is_plain { 0.3 } else { 0.04 };
        let ends = |count: &usize| {
            !self.descent.step(&self.function, &mut self.at)
                || (*count > 2 && self.at.steepness < enough.max(self.share * self.at.sample.moved))
                || halt()
        };
        let count = (1..ROUND).find(ends).unwrap_or(ROUND);
        self.is_idle = count < 8;
        count
    }

    /// Moves the multipliers, and estimates the gaps.
    pub(super) fn advance(&mut self) -> Gaps {
        let (data, function, at) = (&self.scaled.data, &mut self.function, &self.at);
        function.envelope.advance(&at.sample, &mut self.dual);
        self.dual.shift = -function.margin;
        let mut gaps = Gaps {
            held: data.size,
            ..Gaps::default()
        };
        match function.manifold {
            Manifold::Columns => (data.fixed.iter().zip(&mut self.dual.y))
                .filter(|((i, j), _)| i == j)
                .for_each(|((i, _), y)| *y = at.radial[*i]),
            Manifold::Sphere(trace) => {
                (self.dual.shift, gaps.value) = (at.radial[0], -at.radial[0] * trace)
            }
            Manifold::Free => {}
        }
        gaps.value += self.dual.value(data);
        gaps.primal = function.t * at.v.nrows() as f64
            + wide::dot(at.gradient.as_slice(), at.v.as_slice()).abs();
        gaps.dual = self.trace() * self.least_slack().map_or(1.0, |least| (-least).max(0.0));
        if !self.is_plain {
            self.measure(&mut gaps);
        }
        gaps
    }

    /// Adds to the gaps what X's distance from g and from the equalities costs.
    fn measure(&self, gaps: &mut Gaps) {
        let (scaled, data, x) = (self.scaled, &self.scaled.data, gram::square(self.v(), 0));
        let (mut lengths, mut squares) = (vec![1f64; data.size], 0.0);
        gaps.held = 0;
        for ((i, j, function), y) in data.places().zip(&self.dual.y) {
            let (x, copies) = (x[(j, i)], f64::from(copies(i, j)));
            let nearest = *function.clamp(&x);
            if nearest != x {
                squares += copies * (nearest - x).powi(2);
                if i != j {
                    let length = (nearest / x).sqrt();
                    (lengths[i], lengths[j]) = (lengths[i].min(length), lengths[j].min(length));
                }
            }
            gaps.primal += copies * (function.value(&x) + function.conjugate(y) - y * x);
            gaps.held += usize::from(matches!(function.piece(y), Piece::Kink(_)));
            let is_flat = || {
                *y == 0.0
                    && [x - NEAR, x + NEAR]
                        .iter()
                        .all(|x| function.prox(x, &1.0).1 == 0.0)
            };
            gaps.needed
                .push(!is_flat() && (i != j || self.function.manifold != Manifold::Columns));
        }
        if scaled.interior.is_none() {
            if lengths.iter().any(|length| *length < 1.0) {
                let shortened = data.objective(|i, j| x[(j, i)] * lengths[i] * lengths[j]);
                gaps.primal += shortened - data.objective(|i, j| x[(j, i)]);
            }
            gaps.lengths = lengths;
            return;
        }
        let misses = data
            .rows
            .apply(|i, j| x[(j, i)])
            .into_iter()
            .zip(&data.rows.b);
        squares += misses.map(|(sum, b)| (sum - b).powi(2)).sum::<f64>() / data.size as f64;
        gaps.shrink = (self.repair * squares.sqrt()).min(1.0);
        gaps.primal += gaps.shrink * (scaled.depth - gaps.value).abs();
    }

    /// The least eigenvalue of `V S V'` against `V V'`.
    fn least_slack(&self) -> Option<f64> {
        let (at, (rank, n)) = (&self.at, self.v().shape());
        let unit = Matrix::<f64>::identity(rank, rank);
        let inverse =
            Cholesky::new(&(spread(&at.v) + &unit * (1e-10 * n as f64)))?.inverse_factor();
        let slack =
            f64::product(&at.gradient, Op::Plain, &at.v, Op::Transposed) + unit * self.function.t;
        Some(
            f64::eigenvalues(&f64::symmetric_product(
                &times(&inverse, &slack),
                Op::Plain,
                &inverse,
                Op::Transposed,
            ))?[0],
        )
    }

    /// Whether V needs more rows.
    fn is_cramped(&self, gaps: &Gaps, is_refused: bool) -> bool {
        if self.is_plain {
            // Factoring S would cost more than many rounds.
            let is_full =
                || f64::eigenvalues(&spread(self.v())).is_some_and(|values| values[0] > 0.05);
            return (is_refused || gaps.total() < 1e-5 * self.scaled.sensitivity) && is_full();
        }
        is_refused || !self.is_definite((2.0 * gaps.total() + 1e-12) / self.trace())
    }

    /// Sets the next round's rank, t and stiffness. `is_refused` says that S was worse than it seemed.
    pub(super) fn adapt(&mut self, gaps: &Gaps, target: f64, is_refused: bool) -> Option<()> {
        let ((rank, n), data, trace) = (self.v().shape(), &self.scaled.data, self.trace());
        if rank < n && self.is_cramped(gaps, is_refused) {
            let size = (100.0 * gaps.total() / (n * n) as f64).sqrt().min(0.01);
            let mut v = widened(&self.at.v, rank + rank / 5 + 1, size, &mut self.random);
            self.function.manifold.retract(&mut v);
            self.descent.reshape(&v);
            (self.at.gradient, self.at.v) = (v.clone(), v);
        }
        let mut slack = vec![0.0; n];
        if !self.is_plain {
            let (function, primal, moved) =
                (&mut self.function, gaps.primal.abs(), self.at.sample.moved);
            function.t = function
                .t
                .min(0.01 * primal.max(target / 10.0) / rank as f64);
            // The primal gap falls with the sum of the stiffnesses so far, but the slack is as noisy as the last is high.
            let is_stuck = self.is_idle && primal > 0.9 * self.primal && primal > 100.0 * gaps.dual;
            let is_slow = moved > 0.5 * self.moved && primal > 0.1 * gaps.dual;
            let growth = match primal < 0.4 * target {
                true if gaps.dual > primal => 0.3,
                false if is_stuck => 4.0,
                false if is_slow => 1.5,
                _ => 1.0,
            };
            function.stiffness = (function.stiffness * growth).clamp(self.first, STIFFNESS[1]);
            if function.manifold == Manifold::Free {
                function.margin = 0.4 * target.min(trace) / trace;
            }
            let is_loose = is_refused || gaps.dual > primal.max(target / 2.0);
            self.share =
                (self.share * if is_loose { 0.6 } else { 1.2 }).clamp(SHARES[0], SHARES[1]);
            (self.moved, self.primal) = (moved, primal);
            let slots = gaps.needed.iter().filter(|needed| **needed).count()
                + data.costs.len()
                + data.rows.terms.len();
            if function.envelope.is_partial || (slots as f64) < SPARSE * (n * n / 2) as f64 {
                function.envelope = Envelope::new(data, &self.dual, &gaps.needed)?;
            }
            let diagonal = self
                .dual
                .entries(data)
                .into_iter()
                .filter(|entry| entry.0 == entry.1);
            diagonal.for_each(|(i, _, value)| slack[i] += value);
        }
        self.function.evaluate(&mut self.at)?;
        let on_manifold = if self.function.manifold == Manifold::Columns {
            n
        } else {
            0
        };
        self.precondition(
            2.0 * gaps.held.saturating_sub(on_manifold) as f64 / (n * n) as f64,
            &slack,
        )
    }
}
