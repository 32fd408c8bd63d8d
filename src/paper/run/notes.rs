//! What a user should know of a run, in words.

use rug::Float;

use super::Run;
use crate::num::Real;
use crate::options::Method;
use crate::paper::checks::check::brief;
use crate::paper::theory::parameters::Parameters;
use crate::paper::theory::schedule::{self, Schedule};

impl Run {
    /// What a user should know of how the run began, a sentence each.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(radius) = self.radius() {
            let why =
                (self.options.radius.as_ref()).map_or("no analytic centre was found, so ", |_| "");
            notes.push(format!("{why}the set is cut to the ball |x| <= {radius}"));
        }
        if self.method() != self.options.method {
            notes.push("the centre of the set is outside dom g, so no single-phase start exists and the method is two-phase".into());
        }
        if self.method() != Method::Long && !self.schedule().has_stop_rule() {
            let [psi, m] = [&self.schedule().psi, &self.schedule().m].map(brief);
            notes.push(format!(
                "psi = {psi} is meaningless at m = {m}, so there is no stop rule"
            ));
        }
        if !self.overrides().is_empty() {
            let overrides = self.overrides().join(", and ");
            notes.push(format!(
                "{overrides}, so no theorem covers this run and t psi need not bound its gap"
            ));
        }
        if self.options.delta.is_some()
            && each!(self, state => state.now.base.geometry.has_exact_step())
        {
            notes.push("a step in closed form is exact whatever delta allows; the inner solver `fista` stops at delta".into());
        }
        notes
    }

    /// Why the method ends here, if it does.
    pub fn ending(&self) -> Option<String> {
        let within = (self.radius())
            .map(|radius| format!(", for the problem cut to the ball |x| <= {radius}"));
        Some(format!(
            "{}{}",
            self.end()?.reason(),
            within.unwrap_or_default()
        ))
    }

    /// That of the ball that was added to the set.
    pub(crate) fn radius(&self) -> Option<String> {
        Some(brief(&Float::with_val(
            u64::BITS,
            self.setup.radius.as_ref()?,
        )))
    }

    /// The settings that go beyond what the theory allows, a clause each.
    pub(crate) fn overrides(&self) -> Vec<String> {
        let Schedule {
            method,
            parameters,
            nu,
            c_beta,
            sigma,
            m,
            ..
        } = self.schedule();
        let (delta, mut clauses) = (&parameters.delta, Vec::new());
        let mut beyond = |is_beyond: bool, name: &str, value, side: &str, limit| {
            if is_beyond && *method != Method::Long {
                clauses.push(format!(
                    "{name} = {} is {side} {}",
                    brief(value),
                    brief(limit)
                ));
            }
        };
        let most = schedule::sigma(*method, c_beta, nu, m);
        beyond(*sigma > most, "sigma", sigma, "above the theory's", &most);
        let most = Parameters::new(*method, parameters.beta.clone()).delta;
        beyond(*delta > most, "delta", delta, "above the theory's", &most);
        let least = nu.like(each!(self, state => state.now.base.geometry.nu()));
        beyond(*nu < least, "nu", nu, "below the barrier's", &least);
        clauses
    }
}
