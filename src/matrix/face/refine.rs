//! The rounds of Newton's method on the face, and the evidence that they end in.

use rug::Float;

use super::jacobian::{Correction, Jacobian, Residual};
use crate::certificate::Point;
use crate::matrix::dual::{Dual, constant_trace};
use crate::matrix::scaled::Scaled;
use crate::matrix::search::{Estimate, Search};
use crate::matrix::{gram, primal};
use crate::num::{Kernels, Matrix, Real, vector, zeros};
use crate::options::Precision;
use crate::paper::matrix::products::{add_times, column, is_dense};
use crate::paper::matrix::{Piece, Piecewise, Rounded};

/// The rounds without progress after which the face counts as wrong.
const PATIENCE: usize = 4;
/// The most held entries besides one for each row of X: in `f64`, and in MPFR.
pub(in crate::matrix) const MOST_HELD: [usize; 2] = [8000, 600];

/// Refines the factor `v` and its multipliers to the accuracy of the search, and offers the result.
pub(in crate::matrix) fn finish<T: Real>(
    search: &mut Search,
    data: &Rounded<T>,
    v: &Matrix<T>,
    dual: &Dual<T>,
    estimate: &Estimate<T>,
) -> Option<()> {
    let (scaled, target) = (search.scaled, search.target(estimate));
    let trace = vector::norm(v.as_slice(), data.bits)
        .square()
        .to_f64()
        .max(data.size as f64);
    let shrink = target.clone() / (8.0 * scaled.sensitivity.max(trace));
    let enough = shrink.log2_abs() + scaled.margin.log2() - 4.0;
    let bits = match search.watch.options.precision {
        Precision::Auto => ((24.0 - enough).max(64.0) as u32).next_multiple_of(64),
        _ => data.bits,
    };
    let lift = Float::with_val(bits, &target) / (8.0 * trace);
    let mut face = Face {
        scaled,
        data: scaled.rounded(bits),
        v: gram::convert(v, bits),
        dual: Dual {
            y: vector::convert(&dual.y, bits),
            rows: vector::convert(&dual.rows, bits),
            // Where no multiplier can lift S afterwards, c is lowered beforehand.
            shift: constant_trace(data).map_or(-lift.clone(), |_| dual.shift.convert(bits)),
        },
        held: Vec::new(),
        shrink: Float::with_val(bits, shrink),
    };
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
        let most_held = MOST_HELD[usize::from(data.bits > f64::MANTISSA_DIGITS)] + data.size;
        let is_lost = idle > PATIENCE || size.is_nan() || size > least + 10.0;
        if is_lost || residual.held.len() > most_held || search.is_stopped() {
            return None;
        }
        let is_fresh = |old: &Jacobian<T>| old.serves(&residual) && size < previous - 6.0;
        let current = match jacobian.take().filter(is_fresh) {
            Some(old) => old,
            None => Jacobian::new(data, &face.v, &residual, &|| search.is_stopped())?,
        };
        face.apply(&residual, &current.solve(&residual));
        (jacobian, previous) = (Some(current), size);
        search.found.inner_iterations += 1;
    }
    drop(jacobian);
    search.offer(
        face.point(),
        face.dual.clone().exact(scaled, &face.data, &lift, &lift),
    );
    if search.is_proved() {
        let trace = vector::norm(face.v.as_slice(), bits).square();
        let estimate = Estimate {
            objective: face.dual.value(&face.data) - trace * &face.dual.shift,
            gap: Float::with_val(bits, target) / 4u8,
        };
        search.watch.steps += 1;
        let (x, dual) = (
            || gram::square(&face.v, bits).data.into(),
            || Some(face.dual.clone()),
        );
        search.report(&lift, &estimate, &x, (&face.data, &dual));
    }
    Some(())
}

/// The unknowns and the data, at the full precision.
struct Face<'a> {
    scaled: &'a Scaled<'a>,
    data: Rounded<Float>,
    v: Matrix<Float>,
    dual: Dual<Float>,
    /// For each held entry, its index among the places and that of its kink.
    held: Vec<(usize, usize)>,
    /// The point offered is X, moved by this share of the way to the interior point.
    shrink: Float,
}

/// Whether a function has an absolute value. Then the point offered, and not X, is made to meet its kinks.
fn has_norm(function: &Piecewise<Float>) -> bool {
    (0..function.kinks.len()).any(|k| function.is_interior(k))
}

impl Face<'_> {
    /// Decides by the prox which entries are held, puts the multipliers of the others at their slopes, and measures.
    fn residual(&mut self) -> Residual {
        let (data, v, one) = (&self.data, &self.v, self.shrink.like(1.0));
        let whole = is_dense(data.places().len() + data.rows.terms.len(), data.size)
            .then(|| gram::square(v, data.bits));
        let x = |i, j| match &whole {
            Some(x) => x[(j, i)].clone(),
            None => vector::dot(column(v, i), column(v, j), data.bits),
        };
        let (mut held, mut excess) = (Vec::new(), Vec::new());
        self.held.clear();
        for (index, ((i, j, function), y)) in data.places().zip(&mut self.dual.y).enumerate() {
            let mut x = x(i, j);
            if has_norm(function) {
                x -= (x.clone() - self.scaled.interior_at(i, j)) * &self.shrink;
            }
            match function.prox(&(x.clone() + &*y), &one) {
                (kink, _, Piece::Kink(k)) => {
                    self.held.push((index, k));
                    held.push((i, j));
                    excess.push(x - kink);
                }
                (_, slope, _) => *y = slope,
            }
        }
        excess.extend(vector::difference(&data.rows.apply(x), &data.rows.b));
        let (slack, mut stationarity) = (
            self.dual.entries(data),
            zeros(v.nrows(), v.ncols(), data.bits),
        );
        add_times(&mut stationarity, v, &slack);
        let size =
            vector::norm(stationarity.as_slice(), data.bits) + vector::norm(&excess, data.bits);
        Residual {
            slack,
            stationarity,
            held,
            excess,
            log2_size: size.log2_abs(),
        }
    }

    fn apply<T: Real>(&mut self, residual: &Residual, correction: &Correction<T>) {
        let widened = |change: &T| change.to_float() << correction.exponent;
        let (of_entries, of_rows) = correction.multipliers.split_at(self.held.len());
        let others = self
            .v
            .as_mut_slice()
            .iter_mut()
            .zip(correction.v.as_slice());
        (others.chain(self.dual.rows.iter_mut().zip(of_rows)))
            .for_each(|(entry, change)| *entry += widened(change));
        for (((index, _), (i, j)), change) in self.held.iter().zip(&residual.held).zip(of_entries) {
            self.dual.y[*index] += widened(change) >> u32::from(i != j);
        }
    }

    /// A feasible point. It is given whole where its entries must meet equalities or kinks exactly.
    fn point(&self) -> Option<Point> {
        let (scaled, data) = (self.scaled, &self.data);
        let whole = || {
            let mut x = gram::square(&self.v, data.bits);
            primal::shrink_dense(scaled, &mut x, &self.shrink);
            let places = primal::places_for(&(self.shrink.clone() * scaled.margin)) + 20;
            x.apply(|entry| *entry = (entry.clone() << places).round() >> places);
            let functions: Vec<_> = data.places().collect();
            for &(index, k) in self
                .held
                .iter()
                .filter(|held| has_norm(functions[held.0].2))
            {
                let (i, j, function) = functions[index];
                (x[(i, j)], x[(j, i)]) = (function.kinks[k].clone(), function.kinks[k].clone());
            }
            data.clamp(&mut x);
            Float::cholesky(&x).and_then(|_| primal::dense(scaled, data, &x))
        };
        let factored = || primal::factored(scaled, &self.v, &[], &self.shrink);
        match &scaled.interior {
            Some(_) => whole(),
            None if data.g().any(|place| has_norm(place.2)) => whole().or_else(factored),
            None => factored(),
        }
    }
}
