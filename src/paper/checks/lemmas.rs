//! The corrected conclusions of the lemmas, each where its hypotheses hold.

use super::rules::{LEMMA1, LEMMA2, LEMMA3, LEMMA4, LEMMA6, LEMMA6_MOVE, LEMMA7};
use super::{Absent, Check, Checker, Sides, between, found, given};
use crate::num::Real;
use crate::paper::central::inexactness;
use crate::paper::measure::Estimate;
use crate::paper::theory::distance::{
    moved_distance, path_distance, plain_distance, sharp_estimate, start_distance,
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

    /// The hypothesis of the lemmas that compare the two paths.
    fn shift_below(&self, limit: f64, otherwise: &'static str) -> Result<(), Absent> {
        given(
            self.state.course().path.shift.is_some(),
            "with eta = 0 the two paths are one",
        )?;
        given(self.state.plan().m0 < limit, otherwise)
    }

    fn lemma1(&self) -> Sides {
        self.shift_below(
            1.0,
            "it is tested between the two paths, which needs m-bar-0 < 1",
        )?;
        found(self.state.here.cocoercivity(self.effort))
    }

    fn lemma2(&self) -> Sides {
        self.shift_below(1.0, "it needs m-bar-0 < 1")?;
        Ok((
            found(self.state.here.path_distance(self.effort))?,
            path_distance(&self.state.plan().m0),
        ))
    }

    fn lemma3(&self) -> Sides {
        self.shift_below(0.5, "it needs m-bar-0 < 1/2")?;
        let (here, m0) = (&self.state.here, &self.state.plan().m0);
        let bound = found(here.lambda(self.effort))?.map(|lambda| plain_distance(lambda, m0));
        between(found(here.plain_lambda(self.effort))?, bound)
    }

    fn lemma4(&self) -> Sides {
        let here = &self.state.here;
        let gamma = self.state.gamma.as_ref().ok_or(Absent::NotApplicable(
            "it speaks of the point at which t begins to fall",
        ))?;
        let gamma = Estimate::rounded(gamma, &here.blur());
        given(gamma.upper() < 0.5, "it needs gamma < 1/2")?;
        between(found(here.lambda(self.effort))?, gamma.map(start_distance))
    }

    fn lemma6(&self) -> Sides {
        let (_, stride) = self.stride()?;
        let before = found(self.state.lambda_before(self.effort))?;
        given(
            before.upper() < 0.5,
            "it needs lambda < 1/2 before the step",
        )?;
        let allowed = self.state.plan().parameters.model_gap() + &stride.allowance;
        given(stride.gap <= allowed, "it needs a step within delta")?;
        let delta = inexactness(&(allowed + &stride.allowance));
        between(
            found(self.state.here.lambda(self.effort))?,
            before.map(|lambda| sharp_estimate(&delta, lambda)),
        )
    }

    fn lemma6_move(&self) -> Sides {
        let (from, _) = self.stride()?;
        let (lambda, moved) = (
            found(from.lambda(self.effort))?,
            found(self.state.big_delta(self.effort))?,
        );
        given(moved.upper() < 1.0, "it needs Delta < 1")?;
        let value = moved_distance(&lambda.value, &moved.value);
        let error = moved_distance(&lambda.upper(), &moved.upper()) - &value;
        between(
            found(self.state.lambda_before(self.effort))?,
            Estimate { value, error },
        )
    }

    fn lemma7(&self) -> Sides {
        let (plan, (from, _)) = (self.state.plan(), self.stride()?);
        let sigma = one_minus(&(self.state.here.t.clone() / &from.t)).abs();
        let moved = found(self.state.big_delta(self.effort))?;
        let bound = Estimate::rounded(&sigma, &sigma.epsilon())
            .map(|sigma| schedule::speed(&plan.nu, &plan.m0) * sigma);
        between(
            moved.map(|moved| moved.clone() / (moved.clone() + 1.0)),
            bound,
        )
    }
}
