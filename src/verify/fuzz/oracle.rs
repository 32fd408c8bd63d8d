//! What a campaign asks of proxpath itself.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::campaign::Campaign;
use super::record::Outcome;
use crate::error::Result;
use crate::format::text::magnitude;
use crate::format::{PeerAnswer, PeerStatus};
use crate::options::{Accuracy, Options};
use crate::problem::Problem;
use crate::solve::{Status, solve};
use crate::verify::judge::{Judgement, Ruling, has_ray, judge, judge_against};

/// The digits that a solve gets beyond those of the tolerance.
const SPARE_DIGITS: u32 = 2;

/// A result, or the outcome and the reason that its lack leads to.
type Guarded<T> = std::result::Result<T, (Outcome, String)>;

/// Does the work with the campaign's options, so that neither an error nor a panic ends the campaign.
pub(super) fn guarded<T>(
    campaign: &Campaign,
    work: impl FnOnce(&Options) -> Result<T>,
) -> Guarded<T> {
    let options = Options {
        accuracy: Accuracy::Digits(magnitude(&campaign.tol).unsigned_abs() + SPARE_DIGITS),
        time_limit: Some(campaign.oracle_time_limit),
        threads: Some(1),
        interrupt: campaign.interrupt.clone(),
        ..Options::default()
    };
    match catch_unwind(AssertUnwindSafe(|| work(&options))) {
        Ok(result) => result.map_err(|error| (Outcome::Undecided, error.to_string())),
        Err(_) => Err((Outcome::OracleFault, "proxpath panicked".into())),
    }
}

/// As [`judge`], without the solves that would only count digits or grade multipliers.
pub(super) fn judged(
    campaign: &Campaign,
    problem: &Problem,
    answer: &PeerAnswer,
) -> Guarded<Judgement> {
    guarded(campaign, |options| {
        let judgement = judge_against(problem, answer, &campaign.tol, solve(problem, options)?)?;
        let more_may_tell = judgement.oracle.status == Status::Optimal
            || answer.status == PeerStatus::DualInfeasible;
        if judgement.verdict == Ruling::Undecided && more_may_tell {
            let mut answer = answer.clone();
            answer.dual = None;
            return judge(problem, &answer, &campaign.tol, options);
        }
        Ok(judgement)
    })
}

/// Whether it is proved that no ray improves the objective and keeps every constraint.
pub(super) fn has_no_ray(campaign: &Campaign, problem: &Problem) -> bool {
    guarded(campaign, |options| Ok(has_ray(problem, options))) == Ok(Some(false))
}
