//! What a run gives to the rest of a solve: a certificate, and its progress.

use crate::certificate::{Certificate, Conclusion};
use crate::engine::Progress;
use crate::num::{Real, vector};
use crate::paper::run::Run;
use crate::solve::long::certify_point;

impl Run {
    /// Proves bounds on the optimum from this iterate, in exact arithmetic, or says why it cannot.
    pub fn certify(&self) -> Result<(Certificate, Conclusion), String> {
        if !self.setup.custom.is_plain() {
            return Err("the exact checker does not know the added barriers and terms".into());
        }
        let x = vector::exact(&self.x()).ok_or("the iterate is not finite")?;
        let certificate = match self.problem().model() {
            // Multipliers from a little further down the path leave room within t psi.
            None => certify_point(
                self.problem(),
                &x,
                &(self.t() / 16),
                &self.deadline.as_options(),
            ),
            Some(_) => crate::matrix::certify_point(self.problem(), &x, &self.t())
                .map(|found| (found.clone(), found.claim)),
        };
        certificate.ok_or_else(|| "no certificate was found from this iterate".into())
    }

    /// Shows this iterate to `observer`, as [`solve_observed`](crate::solve_observed) would.
    pub fn observe(&self, observer: &mut dyn FnMut(&Progress)) {
        self.show(observer, self.done());
    }

    pub(crate) fn show(&self, observer: &mut dyn FnMut(&Progress), done: f64) {
        let t = self.t();
        observer(&Progress {
            k: self.k(),
            objective: self.objective().unwrap_or_else(|| t.like(f64::NAN)),
            gap: self
                .gap()
                .unwrap_or_else(|| t.clone() * &self.schedule().nu),
            done,
            t,
            x: &|| self.x(),
            state: &Vec::new,
            run: Some(self),
        });
    }
}
