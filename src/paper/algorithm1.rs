//! Algorithm 1: the single-phase proximal path-following scheme, with the corrections of docs/errata.md.
//!
//! It minimises `G(x) = <c,x> + g(x)` over a set with a nu-self-concordant barrier f. The comments give the paper's step
//! numbers, and each formula is in [`theory`](super::theory) under the paper's name. The loop, steps 9 to 13, is
//!
//! ```text
//! repeat (t, x) = step(t, x) until terminates(t, eps)
//! ```
//!
//! `solve` and the REPL turn it one step at a time, through a [`Run`](crate::Run).

use rug::Float;

use super::choices::Choices;
use super::geometry::{Step, Subproblem, Warm};
use super::point::Point;
use super::start::Start;
use super::theory::schedule::{Schedule, psi, sigma};
use super::theory::start::{default_t0, m_bound, n_nu};
use crate::num::{Real, vector};

/// All that is fixed before the first step. Vectors are in the scalar `T`. Single numbers have the same precision but are
/// held in MPFR, so that t cannot underflow.
pub(crate) struct Algorithm1<T: Real> {
    pub(crate) start: Start<T>,
    pub(crate) c0: Float,
    pub(crate) eta: Float,
    pub(crate) zeta0: Vec<T>,
    /// `eta zeta0`, or nothing if eta is 0. The iterates follow the minimisers of `f - <shift, .> + G/t`.
    pub(crate) shift: Vec<T>,
    /// The size of the shift, Corollary 1's m-bar-0.
    pub(crate) m0: Float,
    pub(crate) schedule: Schedule,
}

impl<T: Real> Algorithm1<T> {
    /// Steps 2 to 8. A choice that is left open takes the value that the theory gives.
    #[rustfmt::skip]
    pub(crate) fn initialise(start: Start<T>, choices: Choices) -> Self {
        // Step 3. Choose beta, and with it delta = beta/16 and c_beta.
        let Choices { method, parameters, nu, eta, .. } = choices;
        let (beta, c_beta) = (&parameters.beta, parameters.c_beta.clone());

        // Step 4. x0 is so near the analytic centre that kappa = |f'(x0)|* is small.
        let Start { x0, kappa, xi0, centre, .. } = &start;

        // Step 5. xi0 is a subgradient of g at x0.
        let c0 = x0.dual_norm(&vector::sum(x0.geometry.c(), xi0));

        // Step 6. Choose t0 above Lemma 5's bound. The shift zeta0 = f'(x0) + (c + xi0)/t0 puts x0 on the path.
        let t0 = choices.t0.unwrap_or_else(|| default_t0(method, beta, &nu, kappa, &c0));
        let zeta0 = x0.residual(xi0, &t0);
        let shift = if eta == 0.0 { Vec::new() } else { vector::scaled(&x0.round(&eta), &zeta0) };

        // Step 7. m bounds the size of the shift (Lemma 5), and G(x) - G* <= t psi (Lemma 8).
        let m0 = centre.dual_norm(&zeta0) * n_nu(&nu) * eta.clone().abs();
        let m = m_bound(method, &nu, &eta, kappa, &c0, &t0).unwrap_or_else(|| m0.clone());
        let psi = psi(&parameters, &nu, &m);

        // Step 8. If t falls by the share sigma, the central point moves by at most c_beta (Lemma 7).
        let sigma = choices.sigma.unwrap_or_else(|| sigma(method, &c_beta, &nu, &m));

        let schedule = Schedule { nu, c_beta, sigma, m, psi, t0, method, parameters };
        Self { start, c0, eta, zeta0, shift, m0, schedule }
    }

    /// Step 10. After at least one step, this makes x an eps-solution.
    pub(crate) fn terminates(&self, t: &Float, eps: &Float) -> bool {
        t.clone() * &self.schedule.psi <= *eps
    }

    /// Steps 11 and 12: the next t and the next x. `warm` is what the inner solver kept from the last step.
    pub(crate) fn step(&self, t: &Float, x: &Point<T>, warm: Option<&Warm<T>>) -> (Float, Step<T>) {
        // Step 11. Lower t.
        let t = (1.0 - self.schedule.sigma.clone()) * t;

        // Step 12. Take one full prox-Newton step, to a model gap of delta^2/2.
        let tolerance = self.schedule.parameters.model_gap();
        let step = x
            .local
            .minimise(&model(x, &self.shift, &t, &tolerance, warm));
        (t, step)
    }
}

/// Step 12's subproblem, in z: `<f'(x) - shift + c/t, z - x> + |z - x|_x^2 / 2 + g(z)/t`.
pub(crate) fn model<'a, T: Real>(
    x: &Point<T>,
    shift: &[T],
    t: &Float,
    tolerance: &Float,
    warm: Option<&'a Warm<T>>,
) -> Subproblem<'a, T> {
    let t = x.round(t);
    let mut linear: Vec<T> = x.geometry.c().iter().map(|c| c.clone() / &t).collect();
    linear.iter_mut().zip(shift).for_each(|(a, b)| *a -= b);
    Subproblem {
        pull: t.like(1.0),
        linear,
        t,
        tolerance: x.round(tolerance),
        warm,
    }
}
