//! The problems on which the witnesses run, and how their numbers are read.

use std::fmt::Display;

use rug::{Float, Rational};

use crate::error::{Error, Result};
use crate::num::{Matrix, Real};
use crate::options::{Method, Options, Precision};
use crate::paper::barrier::{Barrier, Derivatives};
use crate::paper::theory::one_minus;
use crate::problem::Problem;
use crate::solve::{Custom, Run, Value};

pub(super) const BITS: u32 = 128;

/// Minimise x over [-1, 1].
pub(super) const BOX: &str = r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#;

/// The same set with its barrier counted twice, so that the Hessian at 0 is 4.
pub(super) const DOUBLE_BOX: &str = r#"{"c": [1], "set": [
    {"kind": "box", "lower": -1, "upper": 1}, {"kind": "box", "lower": -1, "upper": 1}]}"#;

/// A disc, with an l1 term.
pub(super) const DISC: &str = r#"{"c": [2, "1/4"], "set": [{"kind": "ball", "radius": 1}],
    "g": [{"kind": "l1", "weight": "1/2", "center": ["1/4", "1/4"]}]}"#;

/// `-log x - log(1 - x) - x` on (0, 1).
struct Tilted;

impl<T: Real> Barrier<T> for Tilted {
    fn nu(&self) -> f64 {
        1.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let (x, rest) = (u[0].clone(), one_minus(&u[0]));
        (x > 0.0 && rest > 0.0).then(|| {
            let value = -(x.clone() * &rest).ln() - &x;
            let (left, right) = (x.recip(), rest.recip());
            let slope = right.clone() - &left - 1.0;
            Derivatives::new(
                value,
                vec![slope],
                Matrix::from_element(1, 1, left.square() + right.square()),
            )
        })
    }
}

/// The problem of erratum 5: minimise x over [0, 1], with the barrier `-log x - log(1 - x) - x`.
pub fn tilted() -> Custom {
    let build = || {
        Custom::new(&Problem::parse(r#"{"c": [1]}"#)?)
            .barrier(&[0], Tilted)?
            .inside(&[(1, 2).into()])
    };
    build().expect("the problem is fixed, and valid")
}

/// The method at a fixed precision, with checks made only when asked for.
pub(super) fn options(method: Method, t0: Option<Rational>) -> Options {
    Options {
        method,
        t0,
        precision: Precision::Bits(BITS),
        checks: false,
        ..Options::default()
    }
}

pub(super) fn start(problem: &str, options: &Options) -> Result<Run> {
    Run::start(&Problem::parse(problem)?, options)
}

/// The run `steps` steps later.
pub(super) fn after(run: &Run, steps: usize) -> Result<Run> {
    (0..steps).try_fold(run.clone(), |run, _| run.step().map_err(broken))
}

/// The scalar quantity of this name.
pub(super) fn scalar(run: &Run, name: &str) -> Result<Float> {
    match run.value(name).map_err(broken)? {
        Value::Scalar(value) => Ok(value),
        _ => Err(broken(format!("{name} is not a number"))),
    }
}

pub(super) fn named(run: &Run, name: &'static str) -> Result<(&'static str, Float)> {
    Ok((name, scalar(run, name)?))
}

pub(super) fn fraction(numerator: u32, denominator: u32) -> Float {
    Float::with_val(BITS, numerator) / denominator
}

pub(super) fn broken(cause: impl Display) -> Error {
    Error::Usage(format!(
        "a witness of the audit could not be computed: {cause}"
    ))
}
