//! How fast t falls, and when to stop (Lemmas 7 and 8, Theorem 3).

use rug::Float;

use super::distance::plain_distance;
use super::one_minus;
use super::parameters::Parameters;
use crate::num::Real;
use crate::options::Method;

/// The constants of one run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schedule {
    /// The barrier parameter.
    pub nu: Float,
    /// How far the central point may move in one step.
    pub c_beta: Float,
    /// The share by which t falls in a step.
    pub sigma: Float,
    /// The bound on the size of the shift.
    pub m: Float,
    /// The objective is within `t psi` of the optimum.
    pub psi: Float,
    /// The first value of t.
    pub t0: Float,
    pub(crate) method: Method,
    pub(crate) parameters: Parameters<Float>,
}

impl Schedule {
    /// Whether psi has a meaning: the method has a theory, and the denominators of [`psi`] are positive.
    pub(crate) fn has_stop_rule(&self) -> bool {
        self.method != Method::Long
            && self.m < 0.5
            && plain_distance(&self.parameters.q, &self.m) < 1.0
    }

    /// The largest local length that counts as nothing beside beta.
    pub(crate) fn negligible(&self) -> Float {
        self.parameters.beta.clone() / 128.0
    }
}

/// Lemma 7: `Delta/(1 + Delta)` is at most sigma times this. The paper leaves m out.
pub(crate) fn speed<T: Real>(nu: &T, m: &T) -> T {
    nu.clone().sqrt() + m
}

/// Lemma 7: the share by which t may fall while `Delta <= c_beta`. As printed, it ignores the shift.
pub(crate) fn sigma<T: Real>(method: Method, c_beta: &T, nu: &T, m: &T) -> T {
    let m = if method == Method::Printed {
        m.like(0.0)
    } else {
        m.clone()
    };
    c_beta.clone() / ((c_beta.clone() + 1.0) * speed(nu, &m))
}

/// Lemma 8: after a step, `G(x) - G* <= t psi`, provided that `m < 1/2` and `g0 < 1`.
pub(crate) fn psi<T: Real>(parameters: &Parameters<T>, nu: &T, m: &T) -> T {
    let g1 = plain_distance(&parameters.beta, m);
    let g0 = plain_distance(&parameters.q, m);
    let rest = one_minus(&g0);
    nu.clone()
        + nu.clone().sqrt() * &g1 / &rest
        + (g0.clone() + &g1 + &parameters.delta) * g0 / rest.square()
        + parameters.model_gap()
        + g1 * m
}

/// The first whole number of steps that shrinks t by more than `ratio`.
fn steps(ratio: Float, sigma: &Float) -> Float {
    (ratio.ln() / -(-sigma.clone()).ln_1p()).floor() + 1
}

/// Theorem 3: the steps that bring `t psi` down to eps. In MPFR, since eps may be far below the range of `f64`.
pub(crate) fn k_max(t0: &Float, psi: &Float, eps: &Float, sigma: &Float) -> Float {
    Real::max(steps(t0.clone() * psi / eps, sigma), t0.like(1.0))
}

/// Theorem 3's bound, which divides by t0.
pub(crate) fn k_max_printed(t0: &Float, psi: &Float, eps: &Float, sigma: &Float) -> Float {
    steps(psi.clone() / t0 / eps, sigma)
}

/// Section 4.7: the iterations that FISTA needs for one step, at a Hessian of this condition number.
pub(crate) fn fista_bound<T: Real>(parameters: &Parameters<T>, condition: &T) -> f64 {
    let reduction = (condition.clone() + 1.0) * &parameters.beta / &parameters.delta;
    (condition.clone().sqrt() * reduction.ln()).to_f64().floor() + 1.0
}
