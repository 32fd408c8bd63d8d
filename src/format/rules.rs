//! What the parts of a problem must meet, whether a file or a program gives them. The caller adds the place of a fault.

use rug::Rational;

use super::limits;
use super::text::exact;
use crate::error::Error;
use crate::problem::{Kind, Model};

type Checked<T = ()> = Result<T, String>;

pub(super) const LISTED_TWICE: &str = "a term of g cannot list a variable twice";

/// Refuses more variables or rows than the limit.
pub(super) fn check_count(count: usize, things: &str) -> Checked {
    let limit = limits::DIMENSION;
    match count <= limit {
        true => Ok(()),
        false => Err(format!("there are more {things} than the limit of {limit}")),
    }
}

/// The index of one of the `n` variables.
pub(super) fn variable(index: usize, n: usize) -> Checked<usize> {
    match index < n {
        true => Ok(index),
        false => Err(format!(
            "there is no variable {index}: indices run from 0 to {}",
            n - 1
        )),
    }
}

/// Refuses a vector of a length that the kind with this name cannot act on.
pub(super) fn check_length(kind: &str, length: usize) -> Checked {
    match kind {
        "nonnegative" | "box" | "squares" => Ok(()),
        _ if length == 0 => Err(misfit(kind, "a vector that is not empty", length)),
        "exp" | "power" if length != 3 => Err(misfit(kind, "a vector of length 3", length)),
        _ => Ok(()),
    }
}

/// The number of rows of the square matrix that has this many entries.
pub(super) fn side(length: usize) -> Checked<usize> {
    match length.isqrt() {
        side if side * side == length => Ok(side),
        _ => Err(misfit("psd", "a vector whose length is a square", length)),
    }
}

/// The number of rows into which a vector of this length is split.
pub(super) fn rows(rows: usize, length: usize) -> Checked<usize> {
    let needs = || format!("a vector that splits into {rows} rows");
    match length.is_multiple_of(rows) {
        true => Ok(rows),
        false => Err(misfit("nuclear", &needs(), length)),
    }
}

pub(super) fn misfit(kind: &str, needs: &str, length: usize) -> String {
    format!("`{kind}` needs {needs}, and this one has length {length}")
}

/// Refuses a box that is empty.
pub(super) fn check_order(lower: &[Rational], upper: &[Rational]) -> Checked {
    match lower.iter().zip(upper).position(|(low, high)| low > high) {
        Some(i) => Err(format!(
            "entry {i} is {}, above its upper bound {}",
            exact(&lower[i]),
            exact(&upper[i])
        )),
        None => Ok(()),
    }
}

/// A weight or a radius.
pub(super) fn size(value: Rational) -> Checked<Rational> {
    match value < 0 {
        true => Err(format!(
            "{} is negative: a weight must be 0 or more for g to be convex, and so must a radius",
            exact(&value)
        )),
        false => Ok(value),
    }
}

/// The power cone with this exponent.
pub(super) fn power(alpha: Rational) -> Checked<Kind> {
    match alpha > 0 && alpha < 1 {
        true => Ok(Kind::Power { alpha }),
        false => Err(format!(
            "alpha must be a number above 0 and below 1, not {}",
            exact(&alpha)
        )),
    }
}

/// The cause for a matrix whose entry `(i, j)` is `here`, and whose entry `(j, i)` is `there`.
pub(super) fn asymmetry((i, j, here, there): &(usize, usize, Rational, Rational)) -> String {
    format!(
        "the matrix is not symmetric: [{i}][{j}] is {} and [{j}][{i}] is {}",
        exact(here),
        exact(there)
    )
}

/// Refuses a cut into fewer than two parts.
pub(super) fn check_model(model: Model) -> Result<Model, Error> {
    match model {
        Model::MaxKCut(k @ 0..2) => Err(Error::Usage(format!(
            "Max-k-Cut needs k of 2 or more, not {k}"
        ))),
        _ => Ok(model),
    }
}
