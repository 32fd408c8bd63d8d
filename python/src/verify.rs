//! Judging an answer, and replaying iterates.

use proxpath::text::Source;
use proxpath::{Deviation, Float, PeerAnswer, Trace};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::check::check_fields;
use crate::number::{Doubles, Fraction, Number, Vector};
use crate::options::{options, word};
use crate::problem::Problem;
use crate::reading::without_place;
use crate::task::interruptible;

/// `source` is the path of an answer's file, or else its JSON text.
#[pyfunction]
pub fn judge<'py>(
    py: Python<'py>,
    problem: &Problem,
    source: String,
    is_path: bool,
    tol: Number,
    settings: &Bound<PyDict>,
) -> PyResult<Bound<'py, PyDict>> {
    let (problem, options) = (problem.inner.clone(), options(settings)?);
    let tol = tol.finite("tol")?;
    let (judgement, oracle) = interruptible(py, options.interrupt.clone(), move || {
        let answer = match is_path {
            true => PeerAnswer::read(&Source::read(source)?, &problem)?,
            false => PeerAnswer::read(&Source::new("", source), &problem).map_err(without_place)?,
        };
        let judgement = proxpath::judge(&problem, &answer, &tol, &options)?;
        let oracle = Answer::new(&problem, judgement.oracle.clone());
        Ok((judgement, oracle))
    })?;
    let worst = judgement.worst;
    let fields = PyDict::new(py);
    fields.set_item("verdict", word(judgement.verdict))?;
    fields.set_item("reason", judgement.reason)?;
    fields.set_item("fault", judgement.fault.map(word))?;
    fields.set_item("correct_digits", judgement.correct_digits)?;
    fields.set_item("residuals_within_tol", judgement.residuals_within_tol)?;
    fields.set_item(
        "worst",
        worst.map(|it| (it.constraint, Fraction(it.relative))),
    )?;
    fields.set_item("dual_verdict", judgement.dual_verdict.map(word))?;
    fields.set_item("dual_reason", judgement.dual_reason)?;
    fields.set_item("oracle", oracle)?;
    Ok(fields)
}

/// A trace's file; or `(t, x, bits)`, where x holds the iterates one after another.
#[derive(FromPyObject)]
pub enum Iterates {
    File(String),
    Held(Vector, Vector, u32),
}

impl Iterates {
    fn trace(self, problem: &proxpath::Problem) -> proxpath::Result<Trace> {
        let (t, x, bits) = match self {
            Self::File(path) => return Trace::read(problem, Source::read(path)?),
            Self::Held(t, x, bits) => (t.0, x.0, bits),
        };
        let float = |number: &Number| match number {
            Number::Double(value) => Float::with_val(bits, value),
            Number::Exact(value) => Float::with_val(bits, value),
        };
        let points = x.chunks((x.len() / t.len().max(1)).max(1));
        let points = points.map(|x| x.iter().map(float).collect());
        Trace::new(problem, t.iter().map(float).zip(points))
    }
}

#[pyfunction]
pub fn replay<'py>(
    py: Python<'py>,
    problem: &Problem,
    iterates: Iterates,
    xi0: Option<Vector>,
    tol: Number,
    settings: &Bound<PyDict>,
) -> PyResult<Bound<'py, PyDict>> {
    let (problem, options) = (problem.inner.clone(), options(settings)?);
    let (tol, xi0) = (
        tol.finite("tol")?,
        xi0.map(|it| it.finite("xi0")).transpose()?,
    );
    let found = interruptible(py, options.interrupt.clone(), move || {
        let trace = match (iterates.trace(&problem)?, xi0) {
            (trace, Some(xi0)) => trace.with_xi0(xi0)?,
            (trace, None) => trace,
        };
        trace.replay(&tol, &options, &mut |_| {})
    })?;
    let fields = PyDict::new(py);
    fields.set_item("verdict", word(found.verdict))?;
    fields.set_item("reason", found.reason)?;
    fields.set_item("first_bad_step", found.first_bad_step)?;
    fields.set_item("check", found.check)?;
    fields.set_item("steps", found.steps)?;
    let mistakes = found.mistakes.iter().map(|mistake| mistake.name);
    fields.set_item("mistakes", Vec::from_iter(mistakes))?;
    let expected = |it: Deviation| Doubles(it.x.iter().map(Float::to_f64).collect());
    fields.set_item("expected", found.deviation.map(expected))?;
    fields.set_item(
        "margins",
        Vec::from_iter(found.margins.iter().map(check_fields)),
    )?;
    Ok(fields)
}
