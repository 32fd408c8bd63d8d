//! A solver that is a function in this process.

use std::time::Instant;

use rug::Rational;

use super::campaign::Campaign;
use super::record::{Outcome, Record};
use super::trial::Trial;
use crate::error::Result;
use crate::format::{Format, PeerAnswer, PeerStatus};
use crate::problem::{Body, Lowered, Problem, Sense};

/// A solver's answer; or the outcome, such as [`Outcome::Crashed`], and the reason that its lack leads to.
type Reply = std::result::Result<PeerAnswer, (Outcome, String)>;

impl Campaign {
    /// Runs a function on the generator's problem with this index, and shrinks the problem if that is a failure. Gives
    /// the record, and the problem that it is about. No file is written, and the function has no time limit.
    ///
    /// Each problem that the function gets has a vector variable, and its objective is that of its
    /// [`StandardForm`](super::StandardForm).
    ///
    /// ```
    /// use proxpath::fuzz::{Campaign, Family, Outcome};
    /// use proxpath::{PeerAnswer, PeerStatus};
    ///
    /// let mut campaign = Campaign::new("unused");
    /// (campaign.generator.families, campaign.generator.infeasible) = (vec![Family::Lp], 0);
    /// let (record, shrunk) = campaign.try_function(0, &mut |_| Ok(PeerAnswer::new(PeerStatus::Infeasible)))?;
    /// assert_eq!((record.outcome, shrunk.size()), (Outcome::Wrong, 1));
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a setting is bad.
    pub fn try_function(
        &self,
        index: u64,
        solver: &mut dyn FnMut(&Problem) -> Reply,
    ) -> Result<(Record, Problem)> {
        self.validate()?;
        let (start, planted) = (Instant::now(), self.generator.problem(index)?);
        let mut run = |problem, claim| self.call(solver, problem, claim);
        let mut trial = run(planted.problem, None)?;
        if trial.outcome.fails(self.strict) {
            trial = trial.shrunk(self, run).unwrap_or(trial);
        }
        let problem = plain(&trial.problem)?;
        let record = Record {
            index,
            family: planted.family,
            dials: planted.dials,
            outcome: trial.outcome,
            reason: trial.reason,
            variables: problem.size(),
            seconds: start.elapsed().as_secs_f64(),
            saved: None,
            unread: trial.unread,
        };
        Ok((record, problem))
    }

    /// Calls the solver, and judges its answer. Given a `claim`, an answer with another status is left unjudged.
    fn call(
        &self,
        solver: &mut dyn FnMut(&Problem) -> Reply,
        problem: Problem,
        claim: Option<PeerStatus>,
    ) -> Result<Trial> {
        let (asked, trial) = (plain(&problem)?, Trial::new(problem, Format::Json)?);
        Ok(match solver(&asked) {
            Err((outcome, reason)) => trial.ended(outcome, reason),
            Ok(answer) if answer.status == PeerStatus::Unknown => {
                trial.ended(Outcome::GaveUp, "it claims nothing".into())
            }
            Ok(answer) if claim.is_some_and(|claim| claim != answer.status) => trial,
            Ok(answer) => trial.judged(self, &asked, &answer, 0),
        })
    }
}

/// The problem that its JSON file gives, as a minimisation over a vector, whose conic form has no constant.
fn plain(problem: &Problem) -> Result<Problem> {
    let mut plain = Problem::parse(&problem.write_whole(Format::Json)?.text)?.vector_form();
    if let Body::Vector(template) = &*plain.body {
        plain.offset = -Lowered::new(template, &Rational::new()).conic.offset;
    }
    plain.sense = Sense::Min;
    Ok(plain)
}
