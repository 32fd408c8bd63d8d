//! The corrected conclusions of the lemmas, each where its hypotheses hold.

use rug::Float;

use super::check::Check;
use super::checker::{Absent, Checker, Sides, between, found, given};
use super::rules::{LEMMA1, LEMMA2, LEMMA3, LEMMA4, LEMMA6, LEMMA6_MOVE, LEMMA7};
use crate::num::Real;
use crate::paper::measure::Estimate;
use crate::paper::theory::distance::{
    inexactness, moved_distance, path_distance, plain_distance, sharp_estimate, start_distance,
};
use crate::paper::theory::{one_minus, schedule};

impl<T: Real> Checker<'_, T> {
    pub(super) fn lemma_checks(&self) -> Vec<Check> {
        vec![
            self.check(&LEMMA1, || self.lemma1()),
            self.check(&LEMMA2, || self.lemma2()),
            self.check(&LEMMA3, || self.lemma3()),
            self.check(&LEMMA4, || self.lemma4()),
            self.check(&LEMMA6, || self.lemma6()),
            self.check(&LEMMA6_MOVE, || self.lemma6_move()),
            self.check(&LEMMA7, || self.lemma7()),
        ]
    }

    /// m-bar-0, under the hypothesis of the lemmas that compare the two paths.
    fn m0_below(&self, limit: f64, otherwise: &'static str) -> Result<&Float, Absent> {
        let algorithm = &self.state.now.algorithm;
        given(
            !algorithm.shift.is_empty(),
            "with eta = 0 the two paths are one",
        )?;
        given(algorithm.m0 < limit, otherwise).map(|()| &algorithm.m0)
    }

    fn lemma1(&self) -> Sides {
        self.m0_below(
            1.0,
            "it is tested between the two paths, which needs m-bar-0 < 1",
        )?;
        found(self.state.now.cocoercivity(self.effort))
    }

    fn lemma2(&self) -> Sides {
        let bound = path_distance(self.m0_below(1.0, "it needs m-bar-0 < 1")?);
        Ok((found(self.state.now.path_distance(self.effort))?, bound))
    }

    fn lemma3(&self) -> Sides {
        let (now, m0) = (
            &self.state.now,
            self.m0_below(0.5, "it needs m-bar-0 < 1/2")?,
        );
        let bound = found(now.lambda(self.effort))?.map(|lambda| plain_distance(lambda, m0));
        between(found(now.plain_lambda(self.effort))?, bound)
    }

    fn lemma4(&self) -> Sides {
        let now = &self.state.now;
        let elsewhere = Absent::NotApplicable("it speaks of the point at which t begins to fall");
        let gamma = Estimate::rounded(
            self.state.gamma.as_ref().ok_or(elsewhere)?,
            &now.x_rounding(),
        );
        given(gamma.upper() < 0.5, "it needs gamma < 1/2")?;
        between(found(now.lambda(self.effort))?, gamma.map(start_distance))
    }

    fn lemma6(&self) -> Sides {
        let last = self.short_step()?;
        let before = found(self.state.lambda_before(self.effort))?;
        given(
            before.upper() < 0.5,
            "it needs lambda < 1/2 before the step",
        )?;
        let allowed = self.schedule.parameters.model_gap() + &last.allowance;
        given(last.gap <= allowed, "it needs a step within delta")?;
        let delta = inexactness(&(allowed + &last.allowance));
        let bound = before.map(|lambda| sharp_estimate(&delta, lambda));
        between(found(self.state.now.lambda(self.effort))?, bound)
    }

    fn lemma6_move(&self) -> Sides {
        let lambda = found(self.short_step()?.from.lambda(self.effort))?;
        let moved = found(self.state.big_delta(self.effort))?;
        given(moved.upper() < 1.0, "it needs Delta < 1")?;
        let value = moved_distance(&lambda.value, &moved.value);
        let error = moved_distance(&lambda.upper(), &moved.upper()) - &value;
        let before = found(self.state.lambda_before(self.effort))?;
        between(before, Estimate { value, error })
    }

    fn lemma7(&self) -> Sides {
        let now = &self.state.now;
        let sigma = one_minus(&(now.t.clone() / &self.short_step()?.from.t)).abs();
        let speed = schedule::speed(&self.schedule.nu, &now.algorithm.m0);
        let bound = Estimate::rounded(&sigma, &sigma.epsilon()).map(|sigma| speed.clone() * sigma);
        let moved = found(self.state.big_delta(self.effort))?;
        between(
            moved.map(|moved| moved.clone() / (moved.clone() + 1.0)),
            bound,
        )
    }
}
