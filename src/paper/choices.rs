//! What Algorithm 1 leaves to its user, read from the options.

use rug::{Float, Rational};

use super::start::Start;
use super::theory::parameters::{Parameters, chosen_beta};
use super::theory::start::{default_t0, kappa_bound};
use crate::error::Result;
use crate::num::Real;
use crate::options::{Method, Options};

/// The choices of one run, at its precision.
pub(crate) struct Choices {
    /// The method, which is `two-phase` where no single-phase start exists.
    pub(super) method: Method,
    pub(super) parameters: Parameters<Float>,
    pub(super) nu: Float,
    pub(super) eta: Float,
    pub(super) t0: Option<Float>,
    pub(super) sigma: Option<Float>,
}

impl Choices {
    pub(super) fn new<T: Real>(options: &Options, start: &Start<T>) -> Result<Self> {
        let kappa = &start.kappa;
        let round = |value: &Rational| Float::with_val(kappa.prec(), value);
        let given = |value: &Option<Rational>| value.as_ref().map(round);
        let beta = |method| chosen_beta(method, options.beta.as_ref()).map(|beta| round(&beta));
        let nu = given(&options.nu).unwrap_or_else(|| kappa.like(start.x0.geometry.nu()));

        let is_near = *kappa < kappa_bound(&beta(options.method)?, &nu);
        let method = match options.method.is_single_phase() && start.centre_is_outside && !is_near {
            true => Method::TwoPhase,
            false => options.method,
        };
        let mut parameters = Parameters::new(method, beta(method)?);
        parameters.delta = given(&options.delta).unwrap_or(parameters.delta);

        // Any t0 above the bound will do, so a bound that is zero or does not exist is replaced.
        let safe_t0 = || {
            let c0 = match start.is_flat() {
                true => Real::max(start.c0_rounding() / kappa.epsilon(), kappa.like(1.0)),
                false => start.c0(),
            };
            let kappa = kappa.clone() * u8::from(is_near);
            default_t0(method, &parameters.beta, &nu, &kappa, &c0)
        };
        Ok(Self {
            t0: given(&options.t0).or_else(|| (start.is_flat() || !is_near).then(safe_t0)),
            eta: match method.is_single_phase() {
                true => given(&options.eta).unwrap_or(kappa.like(1.0)),
                false => kappa.like(0.0),
            },
            sigma: given(&options.sigma),
            method,
            parameters,
            nu,
        })
    }
}
