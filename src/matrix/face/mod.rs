//! Newton's method on the optimal face, by mixed-precision refinement.
//!
//! With `X = V' V`, an optimum solves `V S = 0`, `diag X = 1`, and `X_ij = kink` where the multiplier lies strictly
//! between the slopes of g. Only the residual of these equations is computed at the full precision. Their Jacobian is
//! factored at the precision of the iterate that was handed over, and each round then gains about half its digits.

use rug::Float;

use super::evidence::{self, Dual};
use super::search::Estimate;
use super::{Search, gram};
use crate::num::{Matrix, Real, vector};
use crate::options::Precision;
use crate::paper::elliptope::Kinks;
use crate::problem::Elliptope;
use jacobian::Jacobian;

mod jacobian;

/// The rounds without progress after which the face counts as wrong.
const PATIENCE: usize = 4;
/// The most held entries in `f64`, and in MPFR.
const MOST_HELD: [usize; 2] = [8000, 600];

/// Refines the factor `v` and its multipliers to the accuracy of the search, and offers the result.
pub(super) fn finish<T: Real>(
    search: &mut Search,
    v: &Matrix<T>,
    dual: &Dual<T>,
    estimate: &Estimate<T>,
) -> Option<()> {
    let (scaled, low_bits) = (search.scaled, estimate.gap.bits());
    let target = search.target(estimate);
    let floor = scaled.body.floor().map_or(1.0, |floor| -floor.to_f64());
    let shrink = target.clone() / (8.0 * scaled.sensitivity.max(v.ncols() as f64));
    let enough = shrink.log2_abs() + floor.log2() - 4.0;
    let bits = match search.watch.options.precision {
        Precision::Auto => ((24.0 - enough).max(64.0) as u32).next_multiple_of(64),
        _ => low_bits,
    };
    let mut face = Face::new(&scaled.body, v, dual, Float::with_val(bits, shrink));
    let mut jacobian: Option<Jacobian<T>> = None;
    let (mut least, mut previous, mut idle) = (f64::INFINITY, f64::INFINITY, 0);
    loop {
        let residual = face.residual();
        let size = residual.log2_size;
        idle = if size < least - 1.0 { 0 } else { idle + 1 };
        least = least.min(size);
        if size <= enough - 4.0 || (idle > 0 && size <= enough + 4.0) {
            break;
        }
        let most_held = MOST_HELD[usize::from(low_bits > f64::MANTISSA_DIGITS)] + v.ncols();
        let is_lost = idle > PATIENCE || size.is_nan() || size > least + 10.0;
        if is_lost || residual.held.len() > most_held || search.is_stopped() {
            return None;
        }
        let is_fresh = |old: &Jacobian<T>| old.serves(&residual) && size < previous - 6.0;
        let current = match jacobian.take().filter(is_fresh) {
            Some(old) => old,
            None => Jacobian::new(&face, &residual, low_bits)?,
        };
        face.apply(&residual, &current.solve(&residual));
        (jacobian, previous) = (Some(current), size);
        search.inner += 1;
    }
    drop(jacobian);
    face.offer(search, &target);
    Some(())
}

/// The unknowns and the data, at the full precision.
struct Face {
    v: Matrix<Float>,
    dual: Dual<Float>,
    /// The entries `(i, j, value)` of c with `i > j`.
    costs: Vec<(usize, usize, Float)>,
    g: Option<Kinks<Float>>,
    /// The point offered is `(1 - shrink) X + shrink I`.
    shrink: Float,
    /// The factor on each kink that makes that point, and not X, meet it.
    stretch: Option<Float>,
}

/// How far the equations are from holding.
struct Residual {
    /// `V S`.
    stationarity: Matrix<Float>,
    /// The entries of X that are held, the diagonal first; and the excess of each.
    held: Vec<(usize, usize)>,
    excess: Vec<Float>,
    log2_size: f64,
}

/// A Newton step, to be multiplied by `2^exponent`.
struct Correction<T> {
    v: Matrix<T>,
    /// One for each held entry; it is added to that entry of S and to its mirror image.
    multipliers: Vec<T>,
    exponent: i32,
}

impl Face {
    fn new<T: Real>(body: &Elliptope, v: &Matrix<T>, dual: &Dual<T>, shrink: Float) -> Self {
        let bits = shrink.prec();
        let halved = |(i, j, cost)| (i, j, Float::with_val(bits, &cost) >> 1u32);
        let is_cluster = matches!(body, Elliptope::Cluster(_));
        Self {
            v: gram::convert(v, bits),
            dual: Dual {
                y: dual.y.as_ref().map(|y| gram::convert(y, bits)),
                diagonal: vector::convert(&dual.diagonal, bits),
            },
            costs: body.costs().into_iter().map(halved).collect(),
            g: Kinks::new(body, bits),
            stretch: is_cluster.then(|| (1u8 - shrink.clone()).recip()),
            shrink,
        }
    }

    /// The nonzero entries of S below its diagonal; a place may come twice.
    fn off_diagonal(&self) -> impl Iterator<Item = (usize, usize, &Float)> {
        let kinked = self.g.iter().zip(&self.dual.y);
        let slopes = kinked.flat_map(|(g, y)| g.places().map(move |(i, j, _)| (i, j, &y[(i, j)])));
        let costs = self.costs.iter().map(|(i, j, cost)| (*i, *j, cost));
        costs.chain(slopes).filter(|entry| !entry.2.is_zero())
    }

    /// Decides by the prox which entries are held, puts the multipliers of the others at their slopes, and measures.
    fn residual(&mut self) -> Residual {
        let (n, bits, v) = (self.v.ncols(), self.shrink.prec(), &self.v);
        let mut held: Vec<_> = (0..n).map(|i| (i, i)).collect();
        let excess = |column| vector::dot(column, column, bits) - 1u8;
        let mut excess: Vec<Float> =
            Vec::from_iter(IntoIterator::into_iter(gram::columns(v)).map(excess));
        if let (Some(g), Some(y)) = (&self.g, &mut self.dual.y) {
            let x = gram::square(v, bits);
            for (i, j, kink) in g.places() {
                let mut offset = x[(i, j)].clone();
                match &self.stretch {
                    Some(stretch) => offset.sub_product(kink, stretch),
                    None => offset -= kink,
                }
                let trial = offset.clone() + &y[(i, j)];
                if g.holds(&trial) {
                    held.push((i, j));
                    excess.push(offset);
                } else {
                    y[(i, j)] = g.clamp(trial);
                    y[(j, i)] = y[(i, j)].clone();
                }
            }
        }
        let (stationarity, length) = self.stationarity();
        let size = length + vector::norm(&excess, bits);
        Residual {
            stationarity,
            held,
            excess,
            log2_size: size.log2_abs(),
        }
    }

    /// `V S`, and its length.
    fn stationarity(&self) -> (Matrix<Float>, Float) {
        let ((rank, n), bits) = (self.v.shape(), self.shrink.prec());
        let diagonal = self.dual.diagonal.iter().enumerate();
        let mut slack: Vec<_> = diagonal.map(|entry| vec![entry]).collect();
        for (i, j, value) in self.off_diagonal() {
            slack[i].push((j, value));
            slack[j].push((i, value));
        }
        let columns = Vec::from_iter(IntoIterator::into_iter(slack).map(|entries| {
            let mut sum = vector::zeros::<Float>(rank, bits);
            for (j, value) in entries {
                vector::add_scaled(&mut sum, value, gram::column(&self.v, j));
            }
            (vector::norm(&sum, bits), sum)
        }));
        let (lengths, columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        let product = Matrix::from_vec(rank, n, columns.into_iter().flatten().collect());
        (product, vector::norm(&lengths, bits))
    }

    fn apply<T: Real>(&mut self, residual: &Residual, correction: &Correction<T>) {
        let widened = |change: &T| change.to_float() << correction.exponent;
        let rank = self.v.nrows();
        let columns = self.v.as_mut_slice().chunks_mut(rank.max(1));
        Vec::from_iter(
            IntoIterator::into_iter(columns.zip(gram::columns(&correction.v))).map(
                |(column, steps)| {
                    (column.iter_mut().zip(steps))
                        .for_each(|(entry, step)| *entry += widened(step));
                },
            ),
        );
        for (&(i, j), change) in residual.held.iter().zip(&correction.multipliers) {
            match &mut self.dual.y {
                Some(y) if i != j => {
                    y[(i, j)] += widened(change);
                    y[(j, i)] = y[(i, j)].clone();
                }
                _ => self.dual.diagonal[i] += widened(change) * 2u8,
            }
        }
    }

    /// Reports the result as one step, and gives it to the checker.
    fn offer(&self, search: &mut Search, target: &Float) {
        let (scaled, bits) = (search.scaled, self.shrink.prec());
        let lift = Float::with_val(bits, target) / (8 * self.v.ncols()) as f64;
        let held = self.g.as_ref().zip(self.dual.y.as_ref());
        let point = (held.filter(|_| self.stretch.is_some()))
            .and_then(|(g, y)| evidence::snapped(scaled, g, &self.v, y, &self.shrink))
            .or_else(|| evidence::shrunk(scaled, &self.v, &self.shrink));
        search.offer(point, self.dual.exact(scaled, &lift, &lift));
        if search.is_proved() {
            let estimate = Estimate {
                objective: self.dual_value(),
                gap: Float::with_val(bits, target) / 4u8,
            };
            search.watch.steps += 1;
            search.report(&lift, &estimate, &|| {
                gram::square(&self.v, bits).data.into()
            });
        }
    }

    fn dual_value(&self) -> Float {
        let costs = self.costs.iter().map(|entry| entry.2.clone() * 2u8);
        let kinked = self.g.iter().zip(&self.dual.y);
        let kinks = kinked.flat_map(|(g, y)| {
            g.places()
                .map(move |(i, j, at)| y[(i, j)].clone() * at * 2u8)
        });
        let terms = costs.chain(kinks).chain(self.dual.diagonal.iter().cloned());
        terms.fold(Float::new(self.shrink.prec()), |sum, term| sum - term)
    }
}
