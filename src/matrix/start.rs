//! An iterate that the user gave.

use rug::{Float, Rational};

use super::Scaled;
use crate::certificate::is_semidefinite;
use crate::error::{Error, Result};
use crate::num::{Matrix, vector};
use crate::options::Options;
use crate::problem::packed;

/// A symmetric X with a unit diagonal, after `k` steps.
pub(super) struct Iterate {
    pub(super) k: usize,
    /// In the scaled units.
    pub(super) t: Option<Float>,
    pub(super) x: Matrix<Float>,
}

impl Iterate {
    /// The iterate to resume from if it fits the problem; otherwise the one that `x0` and `t0` give.
    pub(super) fn given(scaled: &Scaled, options: &Options) -> Result<Option<Self>> {
        let (n, bits) = (scaled.body.size(), f64::MANTISSA_DIGITS);
        if let Some(resume) = &options.resume
            && resume.x.len() == n * n
            && resume.t.is_normal()
            && resume.t > 0
        {
            let x = Matrix::from_vec(n, n, resume.x.clone());
            let is_sound = |(i, j)| x[(i, j)] == x[(j, i)] && (i != j || x[(i, i)] == 1);
            if packed::positions(n).all(is_sound) && x.iter().all(|entry| *entry.as_abs() < 2) {
                let (k, t) = (resume.k, Some(scaled.shrink(&resume.t)));
                return Ok(Some(Self { k, t, x }));
            }
        }
        if options.t0.as_ref().is_some_and(|t0| !t0.is_positive()) {
            return Err(Error::Usage("t0 must be positive".into()));
        }
        let t = options.t0.as_ref();
        let t = t.map(|t0| scaled.shrink(&Float::with_val(bits, t0)));
        let x = match &options.x0 {
            Some(x0) => {
                require_feasible(scaled, x0)
                    .map_err(|fault| Error::Usage(format!("x0 {fault}")))?;
                Matrix::from_vec(n, n, vector::round(x0, bits))
            }
            None if t.is_some() => crate::num::identity(n, bits),
            None => return Ok(None),
        };
        Ok(Some(Self { k: 0, t, x }))
    }
}

fn require_feasible(scaled: &Scaled, x: &[Rational]) -> std::result::Result<(), String> {
    let n = scaled.body.size();
    if x.len() != n * n {
        return Err(format!("has {} entries, and X has {}", x.len(), n * n));
    }
    let floor = scaled.body.floor();
    for (i, j) in packed::positions(n) {
        let entry = &x[i * n + j];
        if *entry != x[j * n + i] {
            return Err(format!("is not symmetric at [{i},{j}]"));
        } else if i == j && *entry != 1 {
            return Err(format!("must have 1 at [{i},{i}]"));
        } else if let Some(floor) = floor.as_ref().filter(|floor| entry < *floor) {
            return Err(format!("is below {floor} at [{i},{j}]"));
        }
    }
    // Less a little of I, so that X is definite once rounded.
    let diagonal = 1 - Rational::from((n, 1u64 << 48));
    let entry = |(i, j)| (i, j, if i == j { &diagonal } else { &x[i * n + j] });
    match is_semidefinite(n, packed::positions(n).map(entry)) {
        Some(true) => Ok(()),
        _ => Err("is not positive definite".into()),
    }
}
