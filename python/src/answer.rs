//! Solving, its answer and its certificate.

use std::path::PathBuf;
use std::sync::Arc;

use proxpath::text::write_file;
use proxpath::{Conclusion, Error, MatrixSolution, Rational};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::check::check_fields;
use crate::number::{Fraction, Values, nearest};
use crate::options::{options, word};
use crate::problem::Problem;
use crate::task::{interruptible, released};

#[pyclass(frozen, module = "proxpath._native")]
pub struct Answer {
    inner: proxpath::Answer,
    matrix: Option<MatrixSolution>,
    certificate: Option<Arc<proxpath::Certificate>>,
}

#[pyfunction]
pub fn solve(py: Python, problem: &Problem, settings: &Bound<PyDict>) -> PyResult<Answer> {
    let (problem, options) = (problem.inner.clone(), options(settings)?);
    interruptible(py, options.interrupt.clone(), move || {
        Ok(Answer::new(&problem, proxpath::solve(&problem, &options)?))
    })
}

impl Answer {
    pub fn new(problem: &proxpath::Problem, mut inner: proxpath::Answer) -> Self {
        Self {
            matrix: problem
                .model()
                .and_then(|_| MatrixSolution::of(problem, &inner)),
            certificate: inner.certificate.take().map(Arc::new),
            inner,
        }
    }

    fn point(&self) -> Option<Box<dyn Iterator<Item = Rational> + '_>> {
        let Some(x) = &self.matrix else {
            return Some(Box::new(self.inner.x.as_ref()?.iter().cloned()));
        };
        let row = move |i| (0..x.size()).map(move |j| x.entry(i, j));
        Some(Box::new((0..x.size()).flat_map(row)))
    }
}

#[pymethods]
impl Answer {
    /// All but the vectors.
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (answer, fields) = (&self.inner, PyDict::new(py));
        fields.set_item("status", word(answer.status))?;
        fields.set_item("reason", &answer.reason)?;
        fields.set_item("cause", word(answer.cause))?;
        fields.set_item("engine", answer.engine.name())?;
        fields.set_item("fragile", answer.fragile.is_some())?;
        fields.set_item("proved", answer.proved)?;
        fields.set_item("objective", Fraction::of(&answer.objective))?;
        fields.set_item("objective_exact", Fraction::of(&answer.objective_exact))?;
        fields.set_item("lower", Fraction::of(&answer.lower))?;
        fields.set_item("upper", Fraction::of(&answer.upper))?;
        fields.set_item("within_radius", pair(answer.within_radius.clone()))?;
        fields.set_item("iterations", answer.iterations)?;
        fields.set_item("bits", answer.bits)?;
        let violations = answer.violations.iter().map(check_fields);
        fields.set_item("violations", violations.collect::<Vec<_>>())?;
        let labels = self.matrix.as_ref().map(|it| &it.labels);
        fields.set_item("labels", labels.filter(|labels| !labels.is_empty()))?;
        fields.set_item("certificate", self.certificate.clone().map(Certificate))?;
        Ok(fields)
    }

    /// The point; a matrix is given row by row.
    fn x(&self, py: Python, exact: bool) -> Option<Values> {
        py.detach(|| Some(Values::new(self.point()?, exact)))
    }

    /// How far the point's nearest doubles may be from one that is proved feasible.
    fn x_distance(&self, py: Python) -> Option<Fraction> {
        py.detach(|| {
            let mut most = Rational::new();
            for entry in self.point()? {
                most = most.max((Rational::from_f64(nearest(&entry))? - entry).abs());
            }
            match &self.inner.x_distance {
                Some(distance) => Some(Fraction(most + distance)),
                None => self.matrix.is_some().then_some(Fraction(most)),
            }
        })
    }

    fn dual(&self, exact: bool) -> Option<Values> {
        Some(Values::new(self.inner.dual.clone()?, exact))
    }
}

type Pair = Option<(Fraction, Fraction)>;

fn pair(values: Option<(Rational, Rational)>) -> Pair {
    values.map(|(first, second)| (Fraction(first), Fraction(second)))
}

#[pyclass(frozen, module = "proxpath._native")]
pub struct Certificate(pub Arc<proxpath::Certificate>);

#[pymethods]
impl Certificate {
    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Self> {
        released(py, || proxpath::Certificate::read(path)).map(|it| Self(it.into()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let certificate = self.0.clone();
        released(py, move || write_file(path, certificate.to_json()))
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.0.to_json())
    }

    /// `(kind, lower, upper, within_radius)`.
    fn check(
        &self,
        py: Python,
        problem: &Problem,
    ) -> PyResult<(String, Option<Fraction>, Option<Fraction>, Pair)> {
        let (certificate, problem) = (self.0.clone(), problem.inner.clone());
        let rejected = |why| Error::Usage(format!("the certificate is rejected: {why}"));
        let conclusion = released(py, move || certificate.check(&problem).map_err(rejected))?;
        let kind = word(&conclusion);
        Ok(match conclusion {
            Conclusion::Bounds {
                lower,
                upper,
                within_radius,
                ..
            } => (
                kind,
                lower.map(Fraction),
                upper.map(Fraction),
                pair(within_radius),
            ),
            _ => (kind, None, None, None),
        })
    }
}
