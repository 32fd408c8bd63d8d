//! One iterate of a run.

use proxpath::{Error, Float, Quantity, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Certificate;
use crate::check::{CheckFields, check_fields};
use crate::number::{Doubles, Fraction, Values};
use crate::options::{options, word};
use crate::problem::Problem;
use crate::task::released;

#[pyclass(frozen, module = "proxpath._native")]
pub struct Run(proxpath::Run);

#[pymethods]
impl Run {
    #[new]
    fn start(py: Python, problem: &Problem, settings: &Bound<PyDict>) -> PyResult<Self> {
        let (problem, options) = (problem.inner.clone(), options(settings)?);
        let interrupt = options.interrupt.clone();
        let start = move || proxpath::Run::start(&problem, &options);
        crate::task::interruptible(py, interrupt, start).map(Self)
    }

    /// The next iterate, or why there is none.
    fn step(&self, py: Python) -> PyResult<(Option<Self>, Option<String>)> {
        Ok(match self.detached(py, proxpath::Run::step)? {
            Ok(next) => (Some(Self(next)), None),
            Err(halt) => (None, Some(halt.to_string())),
        })
    }

    #[getter]
    fn k(&self) -> usize {
        self.0.k()
    }

    #[getter]
    fn method(&self) -> String {
        word(self.0.method()).replace('_', "-")
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes()
    }

    #[getter]
    fn ending(&self) -> Option<String> {
        self.0.ending()
    }

    #[getter]
    fn stops_on_violation(&self) -> bool {
        self.0.stops_on_violation()
    }

    /// Each quantity's name, with its meaning.
    #[staticmethod]
    fn quantities() -> Vec<(&'static str, &'static str)> {
        let all = Quantity::all().iter();
        all.map(|it| (it.name, it.meaning)).collect()
    }

    /// A quantity's shape and its values, row by row. A list of indices has no shape.
    fn value(
        &self,
        py: Python,
        name: String,
        exact: bool,
    ) -> PyResult<(Option<Vec<usize>>, Py<PyAny>)> {
        let key = name.clone();
        let value = self.detached(py, move |run| run.value(&key))?;
        let undefined = |why: &dyn std::fmt::Display| PyKeyError::new_err(format!("{name}: {why}"));
        let (shape, floats) = match value.map_err(|why| undefined(&why))? {
            Value::Scalar(value) => (vec![], vec![value]),
            Value::Vector(values) => (vec![values.len()], values),
            Value::Matrix(matrix) => {
                let entries = matrix.transpose().iter().cloned().collect();
                (vec![matrix.nrows(), matrix.ncols()], entries)
            }
            Value::Indices(indices) => return Ok((None, indices.into_py_any(py)?)),
            _ => return Err(undefined(&"it has no form in Python")),
        };
        let values = if exact {
            let fractions = floats.iter().map(|it| it.to_rational().map(Fraction));
            let fractions = fractions.collect::<Option<_>>();
            Values::Exact(fractions.ok_or_else(|| undefined(&"it is not finite"))?)
        } else {
            Values::Nearest(Doubles(floats.iter().map(Float::to_f64).collect()))
        };
        Ok((Some(shape), values.into_py_any(py)?))
    }

    fn checks(&self, py: Python, failed_only: bool) -> PyResult<Vec<CheckFields>> {
        let checks = self.detached(py, move |run| match failed_only {
            true => run.violations(),
            false => run.checks(),
        })?;
        Ok(checks.iter().map(check_fields).collect())
    }

    fn certify(&self, py: Python) -> PyResult<Certificate> {
        let run = self.0.clone();
        let (certificate, _) = released(py, move || run.certify().map_err(Error::Usage))?;
        Ok(Certificate(certificate.into()))
    }
}

impl Run {
    fn detached<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&proxpath::Run) -> T + Send + 'static,
    ) -> PyResult<T> {
        /// Up to this size, the work takes less time than a thread's start, or than Ctrl-C may wait.
        const SMALL: usize = 50;
        let run = self.0.clone();
        match run.problem().size() <= SMALL {
            true => Ok(py.detach(move || work(&run))),
            false => released(py, move || Ok(work(&run))),
        }
    }
}
