//! The order in which the stages of the search run.

use std::sync::Arc;

use rug::{Float, Rational};

use super::scaled::Scaled;
use super::search::{Search, Variables, seal};
use super::start::Iterate;
use super::{factor, long, primal};
use crate::certificate::Certificate;
use crate::engine::{Cause, Engine, Report, Watch};
use crate::error::Result;
use crate::num::{Matrix, Real};
use crate::options::{Inner, Precision};
use crate::paper::deadline::Deadline;
use crate::paper::matrix::products::is_dense;
use crate::paper::matrix::{LogDet, round};
use crate::problem::matrix::MatrixForm;
use crate::problem::{Body, Problem};

/// The most rows of X for which long steps come first: under fixed diagonal entries alone, and otherwise.
const SMALL: [usize; 2] = [64, 40];
/// The most equations, of the slice and of held entries, for which long steps are worth taking after the factor.
const MOST_EQUATIONS: usize = 1000;

/// Searches for the optimum of `problem`, whose body is `form`.
pub(crate) fn solve(
    problem: &Problem,
    form: &MatrixForm,
    watch: &mut Watch,
    variables: Option<Variables>,
) -> Result<Report> {
    let (options, deadline) = (watch.options, Deadline::new(watch.options));
    let Some(scaled) = Scaled::new(problem, form, &|| deadline.has_passed()) else {
        let why = "no feasible X was found that is positive definite";
        return Ok(Report {
            obstacle: Some((Cause::NoInterior, why.into())),
            ..Report::new(Engine::ProxNewton)
        });
    };
    let given = Iterate::given(&scaled, options)?;
    let mut search = Search::new(&scaled, watch, deadline, variables);
    let is_free = options.inner == Inner::Auto
        && !matches!(options.precision, Precision::Bits(_))
        && (options.x0.is_none() && options.t0.is_none());
    let is_plain = scaled.interior.is_none() && scaled.data.g().len() == 0;
    // The penalty on a dense row is badly scaled for a factor, and without a g the long steps have a closed form.
    let suits_factor = scaled.data.g().len() > 0 || !is_dense(scaled.data.rows.longest, form.size);
    if is_free && suits_factor && form.size > SMALL[usize::from(!is_plain)] {
        let held = factor::follow(&mut search, given.as_ref()).unwrap_or(0);
        if !search.is_over() && held + scaled.data.rows.b.len() <= MOST_EQUATIONS {
            long::follow(&mut search, None, Inner::Newton);
        }
    } else {
        long::follow(&mut search, given, options.inner);
    }
    let (cause, why) = match options.precision {
        Precision::Auto => (
            Cause::Stalled,
            "the search stalled, at an optimum too degenerate for Newton's method",
        ),
        _ => (
            Cause::Precision,
            "the precision ran out; raise it, or ask for fewer digits",
        ),
    };
    Ok(Report {
        obstacle: Some((cause, why.into())),
        ..search.found
    })
}

/// Bounds from an iterate, given as the whole matrix: its own value, and the multipliers of a prox-Newton step from it
/// at `t`.
pub(crate) fn certify_point(problem: &Problem, x: &[Rational], t: &Float) -> Option<Certificate> {
    fn certify<T: Real>(scaled: &Scaled, x: &[Rational], t: &Float) -> Option<Certificate> {
        let (n, bits) = (scaled.form.size, t.prec());
        let problem = Arc::new(LogDet::new(
            scaled.rounded::<T>(bits),
            Inner::Auto,
            &Deadline::default(),
        ));
        let x = Matrix::from_iterator(
            n,
            n,
            x.iter()
                .map(|entry| round::<T>(entry, scaled.presolve.variable, bits)),
        );
        let (t, cold) = (
            T::from_float(&scaled.shrink(t), bits),
            long::cold_start(&problem, x.as_slice()),
        );
        let dual = long::dual(&problem, x.as_slice(), &t, &cold)?;
        seal(
            scaled.problem,
            None,
            primal::dense(scaled, &problem.data, &x),
            dual.lifted(scaled, &problem.data),
        )
    }
    let Body::Matrix(form) = &*problem.body else {
        return None;
    };
    if x.len() != form.size.pow(2) || !(t.is_normal() && *t > 0) {
        return None;
    }
    let scaled = Scaled::new(problem, form, &|| false)?;
    match t.prec() {
        ..=f64::MANTISSA_DIGITS => certify::<f64>(&scaled, x, t),
        _ => certify::<Float>(&scaled, x, t),
    }
}
