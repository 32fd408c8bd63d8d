//! The constants of one run: Algorithm 1's initialisation.

use rug::Float;

use super::central::Path;
use super::start::{Origin, Seed};
use crate::error::Result;
use crate::num::{Real, vector};
use crate::options::{Method, Options};
use crate::paper::theory::{Parameters, Schedule, beta_limit, chosen_beta, schedule, start};

/// The numbers that are fixed before the first step, at the run's precision.
#[derive(Clone)]
pub(crate) struct Plan {
    /// The method that is followed, which is `two-phase` where no single-phase start exists.
    pub(crate) method: Method,
    pub(crate) parameters: Parameters<Float>,
    /// Whether beta is within the method's range, decided exactly.
    pub(crate) beta_is_in_range: bool,
    pub(crate) nu: Float,
    pub(crate) kappa: Float,
    pub(crate) c0: Float,
    pub(crate) eta: Float,
    pub(crate) t0: Float,
    /// Lemma 4's residual, `|1 - eta| |zeta0|*`.
    pub(crate) gamma: Float,
    /// Corollary 1's m-bar-0, measured at the centre.
    pub(crate) m0: Float,
    /// The bound on it that the method uses.
    pub(crate) m: Float,
    pub(crate) sigma: Float,
    pub(crate) psi: Float,
    /// Where c0 is zero but for rounding, a bound on `G(x0) - G*`.
    pub(crate) first_gap: Option<Float>,
}

/// A plan, with the vectors that go with it.
pub(crate) struct Course<T: Real> {
    pub(crate) plan: Plan,
    pub(crate) origin: Origin<T>,
    /// The path that the iterates follow.
    pub(crate) path: Path<T>,
    /// The barrier parameter, before rounding.
    nu: f64,
}

impl<T: Real> Course<T> {
    /// The course from `origin`, for a barrier whose parameter is at most `nu`.
    pub(crate) fn new(origin: Origin<T>, nu: f64, options: &Options) -> Result<Self> {
        let (kappa, c0) = (origin.kappa.clone(), origin.c0());
        let round = |value| Float::with_val(kappa.prec(), value);
        let (exact_nu, nu, zero) = (nu, kappa.like(nu), kappa.like(0.0));
        let asked = chosen_beta(options.method, options.beta.as_ref())?;
        let is_near = kappa < start::kappa_bound(&round(&asked), &nu);
        let falls_back = is_single_phase(options.method) && origin.centre_is_outside && !is_near;
        let method = if falls_back {
            Method::TwoPhase
        } else {
            options.method
        };
        let beta = chosen_beta(method, options.beta.as_ref())?;
        let parameters = Parameters::new(method, round(&beta));

        let rounding = origin.c0_rounding();
        let is_flat = c0 <= rounding;
        let t0 = options.t0.as_ref().map(round).unwrap_or_else(|| {
            // Any t0 above the bound will do, so a bound that is zero or does not exist is replaced.
            let c0 = if is_flat {
                Real::max(rounding.clone() / kappa.epsilon(), kappa.like(1.0))
            } else {
                c0.clone()
            };
            start::default_t0(
                method,
                &parameters.beta,
                &nu,
                if is_near { &kappa } else { &zero },
                &c0,
            )
        });
        let eta = match is_single_phase(method) {
            true => options.eta.as_ref().map_or(kappa.like(1.0), round),
            false => zero.clone(),
        };
        let zeta0 = origin.zeta0(&t0);
        let m0 = origin.centre.dual_norm(&zeta0) * start::n_nu(&nu) * eta.clone().abs();
        let m = match method {
            _ if kappa >= 0.5 => m0.clone(),
            Method::Printed => start::m_hat_printed(&nu, &kappa, &c0, &t0),
            _ => start::m_hat(&nu, &eta, &kappa, &c0, &t0),
        };
        let path = Path {
            shift: (eta != 0.0).then(|| vector::scaled(&origin.point.round(&eta), &zeta0)),
        };
        let plan = Plan {
            method,
            beta_is_in_range: beta <= beta_limit(method),
            gamma: origin.point.dual_norm(&zeta0) * (eta.clone() - 1.0_f64).abs(),
            sigma: schedule::sigma(method, &parameters.c_beta, &nu, &m),
            psi: schedule::psi(&parameters, &nu, &m),
            // With kappa below 1/8, the set lies within 2n of x0.
            first_gap: (is_flat && kappa < 0.125)
                .then(|| (rounding + &c0) * start::n_nu(&nu) * 2.0),
            parameters,
            nu,
            kappa,
            c0,
            eta,
            t0,
            m0,
            m,
        };
        Ok(Self {
            plan,
            origin,
            path,
            nu: exact_nu,
        })
    }

    pub(crate) fn seed(&self) -> Seed {
        let floats = |v: &[T]| v.iter().map(T::to_float).collect();
        Seed {
            x0: floats(&self.origin.point.x),
            xi0: floats(&self.origin.xi0),
            nu: self.nu,
            is_centre: self.origin.kappa == 0.0,
            centre_is_outside: self.origin.centre_is_outside,
        }
    }
}

fn is_single_phase(method: Method) -> bool {
    !matches!(method, Method::TwoPhase | Method::Long)
}

impl Plan {
    /// Whether the path is shifted so that x0 lies on it.
    pub(crate) fn is_single_phase(&self) -> bool {
        is_single_phase(self.method)
    }

    /// Whether Lemma 8's psi is defined.
    pub(crate) fn psi_is_meaningful(&self) -> bool {
        self.method != Method::Long && schedule::psi_is_meaningful(&self.parameters, &self.m)
    }

    /// Lemma 5's bound on t0; `None` if kappa is too large for any t0.
    pub(crate) fn t0_bound(&self) -> Option<Float> {
        let beta = &self.parameters.beta;
        (self.kappa < start::kappa_bound(beta, &self.nu))
            .then(|| start::t0_bound(beta, &self.nu, &self.kappa, &self.c0))
    }

    /// The bound on lambda before a step (Lemma 6).
    pub(crate) fn lambda_bound(&self) -> Float {
        let ninth = self.nu.like(9.0).recip();
        if self.method == Method::Printed {
            ninth
        } else {
            Real::max(ninth, self.parameters.q.clone())
        }
    }

    /// The largest local length that counts as nothing beside beta.
    pub(crate) fn negligible(&self) -> Float {
        self.parameters.beta.clone() / 128.0
    }

    /// The constants that an answer reports.
    pub(crate) fn schedule(&self) -> Schedule {
        let Self {
            nu,
            sigma,
            m,
            psi,
            t0,
            parameters,
            ..
        } = self.clone();
        Schedule {
            nu,
            c_beta: parameters.c_beta,
            sigma,
            m,
            psi,
            t0,
        }
    }
}
