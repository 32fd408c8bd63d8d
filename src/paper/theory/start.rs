//! The conditions on x0, eta and t0 (Corollary 1, Lemma 5).

use super::one_minus;
use crate::num::Real;
use crate::options::Method;

/// The set lies within this local distance of its analytic centre.
pub(crate) fn n_nu<T: Real>(nu: &T) -> T {
    nu.clone().sqrt() * 2.0 + nu
}

/// Lemma 5: m stays below this.
pub(crate) fn m_limit<T: Real>(beta: &T) -> T {
    one_minus(beta) / (beta.clone() + 3.0)
}

/// Lemma 5: the largest residual `|1 - eta| |zeta0|*` that puts x0 in the neighbourhood.
pub(crate) fn residual_limit<T: Real>(beta: &T) -> T {
    one_minus(beta) * beta / (beta.clone() + 1.0)
}

/// The residual at which the two-phase method ends its first phase. By Lemma 4 it gives `lambda <= beta`.
pub(crate) fn handover_residual<T: Real>(beta: &T) -> T {
    beta.clone() / (beta.clone() * 2.0 + 1.0)
}

/// Lemma 5.
pub(crate) fn a0<T: Real>(beta: &T, nu: &T) -> T {
    m_limit(beta) / n_nu(nu)
}

/// Lemma 5: `|f'(x0)|*` stays below this.
pub(crate) fn kappa_bound<T: Real>(beta: &T, nu: &T) -> T {
    let twice = a0(beta, nu) * 2.0;
    (twice.clone() + 1.0 - (twice.square() + 1.0).sqrt()) / 2.0
}

/// Lemma 5: t0 stays above this, for kappa within its bound.
pub(crate) fn t0_bound<T: Real>(beta: &T, nu: &T, kappa: &T, c0: &T) -> T {
    c0.clone() / (a0(beta, nu) * (one_minus(kappa) - kappa) / one_minus(kappa) - kappa)
}

/// Algorithm 1's bound on t0, whose fraction is upside down.
pub(crate) fn t0_bound_printed<T: Real>(beta: &T, nu: &T, c0: &T) -> T {
    a0(beta, nu) * c0
}

/// Twice the method's bound. `long` needs no bound, and starts where the objective and the barrier pull equally.
pub(crate) fn default_t0<T: Real>(method: Method, beta: &T, nu: &T, kappa: &T, c0: &T) -> T {
    match method {
        Method::Long => c0.clone(),
        Method::Printed => t0_bound_printed(beta, nu, c0) * 2.0,
        _ => t0_bound(beta, nu, kappa, c0) * 2.0,
    }
}

/// Lemma 5: a bound on `|zeta0|*` at the centre, for `kappa < 1/2`.
fn shift_bound<T: Real>(kappa: &T, c0: &T, t0: &T) -> T {
    (c0.clone() / t0 + kappa) * one_minus(kappa) / (one_minus(kappa) - kappa)
}

/// Lemma 5: m-hat-0, called m, a bound on Corollary 1's m-bar-0.
pub(crate) fn m_hat<T: Real>(nu: &T, eta: &T, kappa: &T, c0: &T, t0: &T) -> T {
    shift_bound(kappa, c0, t0) * n_nu(nu) * eta.clone().abs()
}

/// Lemma 5's m-hat-0, which divides by n.
pub(crate) fn m_hat_printed<T: Real>(nu: &T, kappa: &T, c0: &T, t0: &T) -> T {
    shift_bound(kappa, c0, t0) / n_nu(nu)
}

/// The method's m-hat-0; `None` unless `kappa < 1/2`.
pub(crate) fn m_bound<T: Real>(
    method: Method,
    nu: &T,
    eta: &T,
    kappa: &T,
    c0: &T,
    t0: &T,
) -> Option<T> {
    (*kappa < 0.5).then(|| match method {
        Method::Printed => m_hat_printed(nu, kappa, c0, t0),
        _ => m_hat(nu, eta, kappa, c0, t0),
    })
}
