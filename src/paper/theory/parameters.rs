//! The four numbers that set a short-step method (Theorem 2, Section 4.6).

use rug::Rational;

use super::one_minus;
use crate::error::{Error, Result};
use crate::num::Real;
use crate::options::Method;

/// The neighbourhood of the path, and what a step may do within it.
#[derive(Clone, Debug)]
pub(crate) struct Parameters<T> {
    /// The distance from the central point after a step.
    pub(crate) beta: T,
    /// The distance from the new central point before a step.
    pub(crate) q: T,
    /// The inexactness of a step.
    pub(crate) delta: T,
    /// How far the central point may move in one step.
    pub(crate) c_beta: T,
}

impl<T: Real> Parameters<T> {
    pub(crate) fn new(method: Method, beta: T) -> Self {
        let round = |value: Rational| T::from_rational(&value, beta.bits());
        let (q, c_beta) = match slope(method) {
            Some(a) => {
                let q = round(a) * beta.clone().sqrt();
                (q.clone(), c_beta(&beta, &q))
            }
            None => (round((19, 125).into()), round(sharp_c_beta())),
        };
        let delta = match method {
            Method::Exact => beta.like(0.0),
            _ => beta.clone() / 16.0,
        };
        Self {
            beta,
            q,
            delta,
            c_beta,
        }
    }

    /// The model gap that a step may leave (Section 4.2).
    pub(crate) fn model_gap(&self) -> T {
        self.delta.clone().square() / 2.0
    }
}

/// Theorem 2: the largest Delta with `beta/(1 - Delta) + Delta <= q`.
///
/// This is `(1 + q - sqrt((1-q)^2 + 4 beta)) / 2`, with the cancellation taken out.
fn c_beta<T: Real>(beta: &T, q: &T) -> T {
    let root = (one_minus(q).square() + beta.clone() * 4.0).sqrt();
    (q.clone() - beta) * 2.0 / (root + q + 1.0)
}

/// The a of `q = a sqrt(beta)`. `sharp` has fixed numbers instead.
pub(super) fn slope(method: Method) -> Option<Rational> {
    match method {
        Method::Sharp => None,
        Method::Exact => Some((45, 100).into()),
        _ => Some((43, 100).into()),
    }
}

pub(super) fn sharp_c_beta() -> Rational {
    (12, 125).into()
}

fn default_beta(method: Method) -> Rational {
    match method {
        Method::Sharp => (1, 20).into(),
        Method::Exact => (45_864, 1_000_000).into(),
        _ => (42_231, 1_000_000).into(),
    }
}

/// The largest beta that the method's theory covers.
pub(crate) fn beta_limit(method: Method) -> Rational {
    match method {
        Method::Sharp => default_beta(method),
        Method::Exact => (116_764, 1_000_000).into(),
        _ => (1, 9).into(),
    }
}

/// The user's beta or the method's own. One beyond [`beta_limit`] passes while the formulas make sense.
pub(crate) fn chosen_beta(method: Method, given: Option<&Rational>) -> Result<Rational> {
    match given {
        None => Ok(default_beta(method)),
        Some(beta) if *beta <= 0 || *beta >= 1 => Err(Error::Usage(format!(
            "beta must be above 0 and at most {}",
            beta_limit(method)
        ))),
        Some(beta) if method == Method::Sharp && *beta != default_beta(method) => {
            Err(Error::Usage(
                "the method `sharp` has beta = 1/20; to choose beta, use `paper` or `exact`".into(),
            ))
        }
        Some(beta) => Ok(beta.clone()),
    }
}
