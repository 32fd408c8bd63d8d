//! Making a problem, and giving it back.

use std::path::PathBuf;

use proxpath::fuzz::{self, Sparse, StandardForm};
use proxpath::text::Source;
use proxpath::{Builder, Cone, Entry, Error, Format, Loaded, Model, Sense};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::number::{Doubles, Fraction, Matrix, Number, Vector};
use crate::options::word;
use crate::reading::{Reading, without_place};
use crate::task::released;

#[pyclass(frozen, module = "proxpath._native")]
pub struct Problem {
    pub inner: proxpath::Problem,
    #[pyo3(get)]
    summary: String,
    #[pyo3(get)]
    warnings: Vec<String>,
}

/// `(name, size, alpha)`.
type Named<Alpha> = (String, usize, Option<Alpha>);
/// `(A, b, cones)`.
type Group = (Matrix, Vector, Vec<Named<Number>>);
/// `(is maximised, P, q, offset)`.
type Objective = (bool, Option<Matrix>, Vector, Number);
/// `(rows, starts, indices, values)`.
type Columns = (usize, Vec<usize>, Vec<usize>, Doubles);
/// `(P, q, A, b, cones, (sign, constant))`. The problem's objective is `sign` times this form's, plus `constant`.
type Standard = (
    Columns,
    Doubles,
    Columns,
    Doubles,
    Vec<Named<f64>>,
    (i8, f64),
);

#[pymethods]
impl Problem {
    #[staticmethod]
    fn read(py: Python, path: PathBuf, settings: &Bound<PyDict>) -> PyResult<Self> {
        let reading = Reading::new(settings)?;
        released(py, move || reading.load(&Source::read(path)?)).map(Self::from)
    }

    /// A text that the user did not write has no lines to blame.
    #[staticmethod]
    fn parse(py: Python, text: String, settings: &Bound<PyDict>, is_users: bool) -> PyResult<Self> {
        let reading = Reading::new(settings)?;
        let load = move || match reading.load(&Source::new("text", text)) {
            Err(error) if !is_users => Err(without_place(error)),
            loaded => loaded,
        };
        released(py, load).map(Self::from)
    }

    /// Without `loosen` among the settings, it takes the first of `if_needed` that a quadratic needs to be convex.
    #[staticmethod]
    fn build(
        py: Python,
        objective: Objective,
        groups: Vec<Group>,
        bounds: Option<(Vector, Vector)>,
        settings: &Bound<PyDict>,
        if_needed: Vector,
    ) -> PyResult<Self> {
        let (loosen, if_needed) = (Reading::new(settings)?.loosen, if_needed.finite("loosen")?);
        let (is_maximised, p, q, offset) = objective;
        let sense = if is_maximised { Sense::Max } else { Sense::Min };
        let build = move || {
            let mut builder = Builder::new(sense, &q.0).offset(offset);
            if let Some(p) = p {
                builder = builder.term(Entry::quadratic(p.sparse()?));
            }
            for (a, b, cones) in groups {
                let cones = cones.into_iter().map(cone);
                let cones = cones.collect::<proxpath::Result<Vec<_>>>()?;
                builder = builder.cones(a.sparse()?, &b.0, &cones);
            }
            if let Some((lower, upper)) = bounds {
                builder = builder.bounds(&lower.0, &upper.0);
            }
            match loosen {
                Some(e) => builder.build_loosened(&e),
                None if if_needed.is_empty() => builder.build(),
                None => builder.build_convex(&if_needed),
            }
        };
        released(py, build).map(Self::from)
    }

    #[staticmethod]
    fn from_matrix(py: Python, matrix: Matrix, settings: &Bound<PyDict>) -> PyResult<Self> {
        let model = Reading::new(settings)?
            .options
            .model
            .unwrap_or(Model::MaxCut);
        let build = move || proxpath::Problem::from_matrix(matrix.sparse()?, model);
        released(py, build).map(Self::from)
    }

    #[getter]
    fn size(&self) -> usize {
        self.inner.size()
    }

    #[getter]
    fn is_matrix(&self) -> bool {
        self.inner.model().is_some()
    }

    #[getter]
    fn sense(&self) -> String {
        word(self.inner.sense())
    }

    #[getter]
    fn loosened(&self) -> Option<Fraction> {
        self.inner.loosening().cloned().map(Fraction)
    }

    /// The names of the variables, and those of the dual values.
    #[getter]
    fn names(&self) -> (&[String], &[String]) {
        (self.inner.names(), self.inner.row_names())
    }

    fn loosen(&self, py: Python, amount: Number) -> PyResult<Self> {
        let (problem, e) = (self.inner.clone(), amount.finite("loosen")?);
        released(py, move || problem.loosened(&e)).map(Self::from)
    }

    fn standard_form(&self, py: Python) -> PyResult<Standard> {
        let problem = self.inner.clone();
        let form = released(py, move || StandardForm::unscaled(&problem))?;
        let named = |cone: &fuzz::Cone| {
            use fuzz::Cone::{Lorentz, Nonnegative, Power, Psd, Zero};
            match *cone {
                Zero(size) | Nonnegative(size) | Lorentz(size) | Psd(size) => {
                    (word(cone), size, None)
                }
                Power(alpha) => (word(cone), 3, Some(alpha)),
                _ => (word(cone), 3, None),
            }
        };
        let columns = |it: Sparse| (it.height, it.starts, it.rows, Doubles(it.values));
        let cones = form.cones.iter().map(named).collect();
        // A graph may be written as its dual, so this is not always the problem's sense.
        let sign = form.objective(f64::INFINITY).signum() as i8;
        let objective = (sign, form.objective(0.0));
        let (q, b) = (Doubles(form.q), Doubles(form.b));
        Ok((columns(form.p), q, columns(form.a), b, cones, objective))
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        let problem = self.inner.clone();
        released(py, move || Ok(problem.write(Format::Json)?.text))
    }

    /// Gives each way in which the file differs from the problem.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<Vec<String>> {
        let problem = self.inner.clone();
        released(py, move || Ok(problem.save(path)?.changes))
    }
}

impl From<Loaded> for Problem {
    fn from(loaded: Loaded) -> Self {
        Self {
            inner: loaded.problem,
            summary: loaded.summary,
            warnings: loaded.warnings,
        }
    }
}

impl From<proxpath::Problem> for Problem {
    fn from(inner: proxpath::Problem) -> Self {
        let summary = match (inner.model(), inner.size()) {
            (None, 1) => "1 variable".into(),
            (None, size) => format!("{size} variables"),
            (Some(_), size) => format!("a {size} x {size} matrix variable"),
        };
        Self {
            inner,
            summary,
            warnings: Vec::new(),
        }
    }
}

fn cone((name, size, alpha): Named<Number>) -> proxpath::Result<Cone> {
    let alpha = alpha.map(|alpha| proxpath::Number::exact(&alpha));
    Ok(match (name.as_str(), alpha) {
        ("zero", _) => Cone::Zero(size),
        ("nonnegative", _) => Cone::Nonnegative(size),
        ("lorentz", _) => Cone::Lorentz(size),
        ("psd", _) => Cone::Psd(size),
        ("exp", _) => Cone::Exp,
        ("power", Some(Ok(alpha))) => Cone::Power(alpha),
        _ => {
            return Err(Error::Usage(format!(
                "the {name} cone needs a finite alpha"
            )));
        }
    })
}
