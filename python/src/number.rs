//! Numbers, vectors and matrices, from and to Python. An array of doubles crosses as its bytes.

use proxpath::text::{self, Rounding};
use proxpath::{Error, Float, Rational, SparseMatrix};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyFloat, PyInt, PyString};
use rug::Integer;
use rug::float::Round;

use crate::task::exception;

/// A float, a string, or anything with a numerator and a denominator.
#[derive(Clone)]
pub enum Number {
    Double(f64),
    Exact(Rational),
}

impl proxpath::Number for Number {
    fn exact(&self) -> Result<Rational, f64> {
        match self {
            Self::Double(value) => value.exact(),
            Self::Exact(value) => value.exact(),
        }
    }
}

impl FromPyObject<'_, '_> for Number {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        if let Ok(float) = object.cast::<PyFloat>() {
            return Ok(Self::Double(float.value()));
        }
        if let Ok(string) = object.cast::<PyString>() {
            let value = text::parse_number(&string.to_cow()?);
            return value.map(Self::Exact).map_err(exception);
        }
        // Python limits the length of a decimal integer, and not that of a hexadecimal one.
        let part = |name| {
            let digits = object.getattr(name)?.call_method1("__format__", ("x",))?;
            Integer::from_str_radix(&digits.extract::<String>()?, 16)
                .map_err(|error| PyValueError::new_err(error.to_string()))
        };
        let parts = (part("numerator")?, part("denominator")?);
        Ok(Self::Exact(parts.into()))
    }
}

impl Number {
    pub fn finite(&self, name: &str) -> PyResult<Rational> {
        proxpath::Number::exact(self).map_err(|value| {
            PyValueError::new_err(format!("{name} holds {value}, where it must be finite"))
        })
    }
}

/// The bytes of an array of doubles, or a list of numbers.
pub struct Vector(pub Vec<Number>);

impl FromPyObject<'_, '_> for Vector {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        Ok(Self(match object.cast::<PyBytes>() {
            Ok(bytes) => words(bytes.as_bytes())
                .map(|word| Number::Double(f64::from_ne_bytes(word)))
                .collect(),
            Err(_) => object.extract()?,
        }))
    }
}

impl Vector {
    pub fn finite(&self, name: &str) -> PyResult<Vec<Rational>> {
        self.0.iter().map(|number| number.finite(name)).collect()
    }
}

/// `(name, shape, rows, columns, values)`. The indices are the bytes of arrays of 64-bit integers.
#[derive(FromPyObject)]
pub struct Matrix(String, (usize, usize), Vec<u8>, Vec<u8>, Vector);

impl Matrix {
    pub fn sparse(self) -> proxpath::Result<SparseMatrix> {
        let Self(name, (height, width), rows, columns, Vector(values)) = self;
        let index = |word| u64::from_ne_bytes(word) as usize;
        let places = words(&rows).map(index).zip(words(&columns).map(index));
        let entries = places.zip(values).map(|((i, j), value)| (i, j, value));
        SparseMatrix::new(height, width, entries).map_err(|error| match error {
            Error::Usage(cause) => Error::Usage(format!("{name}: {cause}")),
            error => error,
        })
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = [u8; 8]> {
    bytes.as_chunks().0.iter().copied()
}

/// Becomes a `fractions.Fraction`.
pub struct Fraction(pub Rational);

impl Fraction {
    pub fn of(value: &Option<Rational>) -> Option<Self> {
        value.clone().map(Self)
    }
}

impl<'py> IntoPyObject<'py> for Fraction {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let whole = |part: &Integer| py.get_type::<PyInt>().call1((part.to_string_radix(16), 16));
        let parts = (whole(self.0.numer())?, whole(self.0.denom())?);
        py.import("fractions")?.getattr("Fraction")?.call1(parts)
    }
}

/// Becomes a `bytearray`, for numpy to take over.
pub struct Doubles(pub Vec<f64>);

impl<'py> IntoPyObject<'py> for Doubles {
    type Target = PyByteArray;
    type Output = Bound<'py, PyByteArray>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let bytes: Vec<_> = self.0.into_iter().flat_map(f64::to_ne_bytes).collect();
        Ok(PyByteArray::new(py, &bytes))
    }
}

/// A vector of results: as fractions, or as the nearest doubles.
#[derive(IntoPyObject)]
pub enum Values {
    Exact(Vec<Fraction>),
    Nearest(Doubles),
}

impl Values {
    pub fn new(values: impl IntoIterator<Item = Rational>, exact: bool) -> Self {
        let values = values.into_iter();
        match exact {
            true => Self::Exact(values.map(Fraction).collect()),
            false => Self::Nearest(Doubles(values.map(|it| nearest(&it)).collect())),
        }
    }
}

pub fn nearest(value: &Rational) -> f64 {
    Float::with_val(f64::MANTISSA_DIGITS, value).to_f64()
}

/// The exact value, as a file would spell it.
#[pyfunction]
pub fn spelling(number: Number) -> String {
    proxpath::Number::exact(&number)
        .map_or_else(|value| value.to_string(), |value| value.to_string())
}

/// A decimal with this many significant digits, rounded down, to the nearest or up as `direction` is -1, 0 or 1.
#[pyfunction]
pub fn decimal(number: Number, digits: usize, direction: i32) -> PyResult<String> {
    let rounding = match direction {
        ..0 => Rounding::Down,
        0 => Rounding::Nearest,
        _ => Rounding::Up,
    };
    Ok(text::decimal(&number.finite("it")?, digits, rounding))
}

/// A bound on e to this power, from above or from below.
#[pyfunction]
pub fn exp_bound(power: Number, bits: u32, above: bool) -> PyResult<Option<Fraction>> {
    /// Beyond this power, the bound is too long a fraction to be of use.
    const LARGEST: u32 = 1_000_000;
    let power = power.finite("the power")?;
    if power.clone().abs() > LARGEST {
        return Ok(None);
    }
    let round = if above { Round::Up } else { Round::Down };
    let mut bound = Float::with_val_round(bits, power, round).0;
    bound.exp_round(round);
    Ok(bound.to_rational().map(Fraction))
}
