//! An iterate that the user gave.

use rug::{Float, Rational};

use super::scaled::Scaled;
use crate::certificate::is_semidefinite;
use crate::error::{Error, Result};
use crate::num::{Matrix, Real};
use crate::options::Options;
use crate::problem::matrix::MatrixForm;
use crate::problem::packed;

/// A symmetric X after `k` steps, in the scaled units.
pub(super) struct Iterate {
    pub(super) k: usize,
    pub(super) t: Option<Float>,
    pub(super) x: Matrix<Float>,
}

impl Iterate {
    /// The iterate to resume from if it fits the problem; otherwise the one that `x0` and `t0` give.
    pub(super) fn given(scaled: &Scaled, options: &Options) -> Result<Option<Self>> {
        let (form, n, bits) = (scaled.form, scaled.form.size, f64::MANTISSA_DIGITS);
        let matrix = |x: Vec<Float>| {
            Matrix::from_iterator(
                n,
                n,
                x.into_iter().map(|entry| entry >> scaled.presolve.variable),
            )
        };
        if let Some(resume) = &options.resume
            && resume.x.len() == n * n
            && resume.t.is_normal()
            && resume.t > 0
        {
            let (x, bound) = (
                &resume.x,
                scaled.presolve.radius.clone().map(|radius| radius * 2u8),
            );
            let is_sound = |(i, j): (usize, usize)| {
                let entry = &x[i * n + j];
                let is_fixed = |value| *entry == Float::with_val(entry.prec(), value);
                entry.is_finite()
                    && *entry == x[j * n + i]
                    && form.fixed().get(&(i, j)).is_none_or(is_fixed)
                    && bound.as_ref().is_none_or(|bound| *entry.as_abs() < *bound)
            };
            if packed::positions(n).all(is_sound) {
                let (k, t) = (resume.k, Some(scaled.shrink(&resume.t)));
                return Ok(Some(Self {
                    k,
                    t,
                    x: matrix(x.clone()),
                }));
            }
        }
        if options.t0.as_ref().is_some_and(|t0| !t0.is_positive()) {
            return Err(Error::Usage("t0 must be positive".into()));
        }
        let t = (options.t0.as_ref()).map(|t0| scaled.shrink(&Float::with_val(bits, t0)));
        let x = match &options.x0 {
            Some(x0) => {
                require_feasible(form, x0).map_err(|fault| Error::Usage(format!("x0 {fault}")))?;
                matrix(
                    x0.iter()
                        .map(|entry| Float::with_val(bits, entry))
                        .collect(),
                )
            }
            None if t.is_some() => {
                Matrix::from_fn(n, n, |i, j| scaled.interior_at(i, j).to_float())
            }
            None => return Ok(None),
        };
        Ok(Some(Self { k: 0, t, x }))
    }
}

fn require_feasible(form: &MatrixForm, x: &[Rational]) -> std::result::Result<(), String> {
    let n = form.size;
    if x.len() != n * n {
        return Err(format!("has {} entries, and X has {}", x.len(), n * n));
    }
    let mut lower_triangle = Vec::new();
    for (i, j) in packed::positions(n) {
        let (entry, [lower, upper]) = (&x[i * n + j], form.bounds(i, j));
        if *entry != x[j * n + i] {
            return Err(format!("is not symmetric at [{i},{j}]"));
        } else if let Some(value) = form.fixed().get(&(i, j)).filter(|value| entry != *value) {
            return Err(format!("must have {value} at [{i},{j}]"));
        } else if let Some(lower) = lower.filter(|lower| entry < *lower) {
            return Err(format!("is below {lower} at [{i},{j}]"));
        } else if let Some(upper) = upper.filter(|upper| entry > *upper) {
            return Err(format!("is above {upper} at [{i},{j}]"));
        }
        lower_triangle.push(entry.clone());
    }
    if let Some(row) = form.missed_equality(&lower_triangle, &Rational::from((1, 1u64 << 30))) {
        return Err(format!("misses equality {row}"));
    }
    // Less a little of its diagonal, so that X is definite once rounded.
    let kept = 1 - Rational::from((n, 1u64 << 48));
    (0..n).for_each(|i| lower_triangle[packed::index(i, i)] *= &kept);
    let is_positive = (0..n).all(|i| x[i * n + i].is_positive());
    let entries = packed::positions(n)
        .zip(&lower_triangle)
        .map(|((i, j), entry)| (i, j, entry));
    match is_positive && is_semidefinite(n, entries) == Some(true) {
        true => Ok(()),
        false => Err("is not positive definite".into()),
    }
}
