//! Keyword arguments as the library's options, and its enums as words.

use std::fmt::Debug;
use std::time::Duration;

use proxpath::{Accuracy, Inner, Method, OnViolation, Options, Precision, Rational, Start};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::number::{Number, Vector};

const METHODS: [Method; 6] = [
    Method::Long,
    Method::Paper,
    Method::Exact,
    Method::Sharp,
    Method::TwoPhase,
    Method::Printed,
];
const INNER_SOLVERS: [Inner; 4] = [Inner::Auto, Inner::Fista, Inner::Admm, Inner::Newton];

/// The name of a variant, in snake case and without its fields.
pub fn word(variant: impl Debug) -> String {
    let mut word = String::new();
    for letter in format!("{variant:?}").chars() {
        match letter {
            _ if !letter.is_alphanumeric() => break,
            'A'..='Z' if !word.is_empty() => word.extend(['_', letter]),
            _ => word.push(letter),
        }
    }
    word.to_lowercase()
}

/// The choice that has this name. A hyphen may stand for an underscore.
pub fn chosen<T: Copy>(
    key: &str,
    name: &str,
    choices: &[T],
    name_of: impl Fn(T) -> String,
) -> PyResult<T> {
    let names: Vec<_> = choices.iter().map(|choice| name_of(*choice)).collect();
    match names.iter().position(|it| *it == name.replace('-', "_")) {
        Some(place) => Ok(choices[place]),
        None => Err(misfit(key, &format!("one of {}", names.join(", ")))),
    }
}

pub fn misfit(key: &str, wanted: &str) -> PyErr {
    PyValueError::new_err(format!("{key} must be {wanted}"))
}

pub fn unknown(key: &str) -> PyErr {
    PyTypeError::new_err(format!("there is no option {key:?}"))
}

/// One keyword argument.
pub struct Setting<'py> {
    pub key: String,
    value: Bound<'py, PyAny>,
}

impl<'py> Setting<'py> {
    /// The arguments that are not `None`.
    pub fn all(given: &Bound<'py, PyDict>) -> impl Iterator<Item = Self> + use<'py> {
        let given = given.iter().filter(|(_, value)| !value.is_none());
        given.map(|(key, value)| Self {
            key: key.to_string(),
            value,
        })
    }

    pub fn whole<T: TryFrom<u64>>(&self, least: u64, most: u64) -> PyResult<T> {
        let value = self.value.extract::<u64>().ok();
        let value = value.filter(|value| (least..=most).contains(value));
        let wanted = || misfit(&self.key, &format!("a whole number from {least} to {most}"));
        value.and_then(|it| it.try_into().ok()).ok_or_else(wanted)
    }

    pub fn text(&self) -> String {
        self.value.to_string()
    }

    pub fn flag(&self) -> PyResult<bool> {
        (self.value.extract()).map_err(|_| misfit(&self.key, "True or False"))
    }

    pub fn number(&self) -> PyResult<Rational> {
        self.value.extract::<Number>()?.finite(&self.key)
    }

    pub fn positive(&self) -> PyResult<Rational> {
        let value = Some(self.number()?).filter(|value| *value > 0);
        value.ok_or_else(|| misfit(&self.key, "above zero"))
    }

    pub fn seconds(&self) -> PyResult<Duration> {
        // About thirty years, which no clock overflows on.
        let seconds = Duration::try_from_secs_f64(self.number()?.to_f64().min(1e9));
        seconds.map_err(|_| misfit(&self.key, "0 or more seconds"))
    }

    fn choice<T: Copy + Debug>(&self, choices: &[T]) -> PyResult<T> {
        chosen(&self.key, &self.text(), choices, word)
    }

    /// From the pair `(x, dual)`.
    fn start(&self) -> PyResult<Start> {
        let (x, dual): (Vector, Option<Vector>) = self.value.extract()?;
        let dual = dual
            .map(|dual| dual.finite("the start's dual"))
            .transpose()?;
        Ok(Start::new(x.finite("the start's x")?, dual))
    }

    fn precision(&self) -> PyResult<Precision> {
        let bits = self.whole(16, 1 << 20).map(Precision::Bits);
        let found = bits.or_else(|_| self.choice(&[Precision::Auto, Precision::F64]));
        found.map_err(|_| misfit(&self.key, "auto, f64, or from 16 to 1048576 bits"))
    }
}

pub fn options(given: &Bound<PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for it in Setting::all(given) {
        match it.key.as_str() {
            "digits" => options.accuracy = Accuracy::Digits(it.whole(0, 100_000)?),
            "eps" => options.accuracy = Accuracy::Eps(it.positive()?),
            "relative" => options.relative = it.flag()?,
            "exact" => options.exact = it.flag()?,
            "method" => options.method = it.choice(&METHODS)?,
            "precision" => options.precision = it.precision()?,
            "inner" => options.inner = it.choice(&INNER_SOLVERS)?,
            "beta" => options.beta = Some(it.positive()?),
            "t0" => options.t0 = Some(it.positive()?),
            "eta" => options.eta = Some(it.number()?),
            "sigma" => options.sigma = Some(it.positive()?),
            "delta" => options.delta = Some(it.number()?),
            "nu" => options.nu = Some(it.positive()?),
            "radius" => options.radius = Some(it.positive()?),
            "x0" => options.x0 = Some(it.value.extract::<Vector>()?.finite("x0")?),
            "start" => options.start = Some(it.start()?),
            "checks" => options.checks = it.flag()?,
            "on_violation" => {
                options.on_violation = Some(it.choice(&[OnViolation::Stop, OnViolation::Warn])?);
            }
            "steps" => options.steps = Some(it.whole(0, u32::MAX.into())?),
            "time_limit" => options.time_limit = Some(it.seconds()?),
            "threads" => options.threads = Some(it.whole(1, 1024)?),
            key => return Err(unknown(key)),
        }
    }
    Ok(options)
}
