//! The `long` method on the elliptope: Max-Cut, Max-k-Cut and clustering.
//!
//! A small problem takes long prox-Newton steps ([`walk`]). A large one first tries a factor of X with few columns
//! ([`factor`]). Either hands over to Newton's method on the optimal face when many digits are wanted ([`face`]).
//! Where that fails, the long steps go on at rising precision. No bound is reported until the checker accepts it.

mod evidence;
mod face;
mod factor;
mod gram;
mod inequality;
mod labels;
mod scaled;
mod search;
mod solution;
mod start;
mod walk;

use std::sync::Arc;

use rug::{Float, Rational};

pub(super) use inequality::solve_as_dual;
pub use solution::MatrixSolution;

use crate::certificate::{Certificate, Conclusion};
use crate::error::Result;
use crate::num::{Real, vector};
use crate::options::{Inner, Precision};
use crate::paper::elliptope::{Point, Rounded};
use crate::problem::{Body, Elliptope, Problem};
use crate::solve::{Answer, Watch};
use scaled::Scaled;
use search::Search;
use start::Iterate;

/// The most rows of X for which long steps come first: without a g, and with one.
const SMALL: [usize; 2] = [64, 40];
/// The most equations, of the diagonal and of held entries, for which long steps are worth taking after the factor.
const WITHIN_REACH: usize = 1000;

/// Solves `problem`, whose body is `body`.
pub(super) fn solve(problem: &Problem, body: &Elliptope, watch: &mut Watch) -> Result<Answer> {
    let (options, scaled) = (watch.options, Scaled::new(problem, body));
    let given = Iterate::given(&scaled, options)?;
    let mut search = Search::new(&scaled, watch);
    let (size, kind) = (body.size(), usize::from(scaled.has_kinks()));
    let is_free = options.inner == Inner::Auto
        && !matches!(options.precision, Precision::Bits(_))
        && (options.x0.is_none() && options.t0.is_none());
    if is_free && size > SMALL[kind] {
        let held = factor::follow(&mut search, given.as_ref()).unwrap_or(0);
        if !search.is_over() && size + held <= WITHIN_REACH {
            walk::follow(&mut search, None, Inner::Newton);
        }
    } else {
        walk::follow(&mut search, given, options.inner);
    }
    Ok(search.answer())
}

/// Bounds on a problem over the elliptope from an iterate, given as the whole matrix: its own value, and the multipliers
/// of a prox-Newton step from it at `t`.
pub(crate) fn certify_point(
    problem: &Problem,
    x: &[Rational],
    t: &Float,
) -> Option<(Certificate, Conclusion)> {
    fn certify<T: Real>(scaled: &Scaled, x: &[Rational], t: &Float) -> Option<Certificate> {
        let rounded = Arc::new(Rounded::<T>::new(&scaled.body, Inner::Auto, t.prec()));
        let x = rounded.square(&vector::round(x, t.prec()));
        let at = Point::new(rounded.clone(), x)?;
        let t = T::from_float(&scaled.shrink(t), t.prec());
        let dual = walk::dual(&rounded, &at, &t, None, &|_| false);
        let point = evidence::dense(scaled, rounded.g.as_ref(), &at.x);
        search::seal(scaled.problem, None, point, dual.lifted(scaled, &rounded.c))
    }
    let Body::Matrix(body) = &*problem.body else {
        return None;
    };
    if x.len() != body.size().pow(2) || !(t.is_normal() && *t > 0) {
        return None;
    }
    let scaled = Scaled::new(problem, body);
    let certificate = match t.prec() {
        ..=f64::MANTISSA_DIGITS => certify::<f64>(&scaled, x, t),
        _ => certify::<Float>(&scaled, x, t),
    }?;
    let conclusion = certificate.claim.clone();
    Some((certificate, conclusion))
}
