//! The constants of a method, to any number of digits.

use rug::{Float, Rational};

use super::parameters::{Parameters, beta_limit, chosen_beta, sharp_c_beta, slope};
use super::schedule::{self, Schedule};
use super::start;
use crate::error::{Error, Result};
use crate::num::Real;
use crate::options::Method;

/// The most digits that [`Constants::new`] computes.
const MOST_DIGITS: u32 = 1_000_000;

/// The constants of a short-step method.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constants {
    /// The radius of the path's neighbourhood.
    pub beta: Float,
    /// The distance from the new central point at which a step may start.
    pub q: Float,
    /// The inexactness of a step.
    pub delta: Float,
    /// How far the central point may move in one step.
    pub c_beta: Float,
    /// The maximum of c_beta over the method's range of beta, found by search.
    pub c_beta_max: Float,
    /// The beta at which the search ended.
    pub beta_star: Float,
    /// The maximum in closed form: `a^2/(a^2 + 4)` where `q = a sqrt(beta)`.
    pub c_beta_max_exact: Rational,
    /// Its place in closed form: `(2a/(a^2 + 4))^2`.
    pub beta_star_exact: Rational,
    /// Given nu, the schedule from the analytic centre at the default t0, for `c0 = 1`.
    pub schedule: Option<Schedule>,
}

impl Constants {
    /// The constants of `method`, good to `digits` digits, at `beta` or else the method's own.
    ///
    /// ```
    /// use proxpath::{Constants, Method, Rational};
    ///
    /// let constants = Constants::new(Method::Paper, None, None, 80)?;
    /// let error = constants.c_beta_max - Rational::from((1849, 41849));
    /// assert!(error.abs() < 1e-82);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    pub fn new(
        method: Method,
        beta: Option<&Rational>,
        nu: Option<&Rational>,
        digits: u32,
    ) -> Result<Self> {
        let refuse = |cause: String| Err(Error::Usage(cause));
        let beta = chosen_beta(method, beta)?;
        if method == Method::Long {
            return refuse("the method `long` adapts its steps, and has no constants".into());
        } else if beta > beta_limit(method) {
            return refuse(format!(
                "beta must be above 0 and at most {}",
                beta_limit(method)
            ));
        } else if nu.is_some_and(|nu| *nu < 1) {
            return refuse("nu must be at least 1, as it is for every barrier".into());
        } else if digits > MOST_DIGITS {
            return refuse(format!(
                "constants are computed to at most {MOST_DIGITS} digits"
            ));
        }
        let bits = digits * 10 / 3 + 64;
        let at = |beta: &Rational| Parameters::new(method, Float::with_val(bits, beta));
        let (c_beta_max_exact, beta_star_exact, beta_star) = match slope(method) {
            Some(a) => {
                let denominator = a.clone().square() + 4;
                let place = Rational::from(&a / &denominator) * 2u32;
                (
                    a.square() / denominator,
                    place.square(),
                    search(method, bits),
                )
            }
            None => (sharp_c_beta(), beta.clone(), at(&beta).beta),
        };
        let parameters = at(&beta);
        Ok(Self {
            schedule: nu.map(|nu| default_schedule(method, &parameters, Float::with_val(bits, nu))),
            c_beta_max: Parameters::new(method, beta_star.clone()).c_beta,
            beta: parameters.beta,
            q: parameters.q,
            delta: parameters.delta,
            c_beta: parameters.c_beta,
            beta_star,
            c_beta_max_exact,
            beta_star_exact,
        })
    }
}

/// The beta that maximises c_beta, from its values alone: the best of a grid, then the peaks of parabolas through
/// three points whose spacing shrinks with the error. A peak is flat, so this works in twice the precision.
fn search(method: Method, bits: u32) -> Float {
    const GRID: u32 = 1 << 12;
    let c_beta = |beta: Float| Parameters::new(method, beta).c_beta;
    let spacing = beta_limit(method) / GRID;
    let height = |i: &u32| Parameters::new(method, spacing.to_f64() * f64::from(*i)).c_beta;
    let best = (1..=GRID).max_by(|i, j| height(i).total_cmp(&height(j)));
    let mut beta = Float::with_val(2 * bits, &spacing) * best.unwrap_or(GRID);
    let mut known = 14;
    while known < bits {
        let h = beta.like(1.0) >> known;
        let (left, middle, right) = (
            c_beta(beta.clone() - &h),
            c_beta(beta.clone()),
            c_beta(beta.clone() + &h),
        );
        let curvature = middle * 2 - &left - &right;
        beta += (right - left) * h / curvature / 2;
        known = 2 * known - 8;
    }
    Float::with_val(bits, beta)
}

fn default_schedule(method: Method, parameters: &Parameters<Float>, nu: Float) -> Schedule {
    let (zero, one) = (nu.like(0.0), nu.like(1.0));
    let t0 = start::default_t0(method, &parameters.beta, &nu, &zero, &one);
    let eta = nu.like(f64::from(method.is_single_phase()));
    let m = start::m_bound(method, &nu, &eta, &zero, &one, &t0).unwrap_or(zero);
    Schedule {
        sigma: schedule::sigma(method, &parameters.c_beta, &nu, &m),
        psi: schedule::psi(parameters, &nu, &m),
        c_beta: parameters.c_beta.clone(),
        nu,
        m,
        t0,
        method,
        parameters: parameters.clone(),
    }
}
