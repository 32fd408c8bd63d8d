//! The verdict on a trace, and its diagnosis.

use rug::{Float, Rational};

use super::deviation::deviation;
use super::follower::{Flaw, Follower, Outcome};
use super::report::{Mistake, Replay};
use super::trace::Trace;
use super::{explain, schedule};
use crate::engine::{Progress, Watch};
use crate::error::Result;
use crate::format::text::counted;
use crate::format::trace::Entry;
use crate::num::Real;
use crate::options::Options;
use crate::paper::checks::check::{Check, Verdict, brief};
use crate::paper::iterate::Fault;
use crate::paper::run::{Run, each};
use crate::verify::judge::Ruling;

/// The checks whose least margins are reported.
const INVARIANTS: [&str; 7] = [
    "kappa",
    "t0",
    "Delta",
    "lambda",
    "delta",
    "neighbourhood",
    "gap",
];
const GIVE_XI0: &str = "g has a kink at x0, so the program may take another xi0 than the least; give it as `xi0` on line 0 of the trace";
const GIVE_NU: &str = "if the program takes another nu, give it as `nu` on line 0 of the trace; another beta or eta goes in the setting of that name";

impl Trace {
    /// As [`replay_observed`](crate::replay_observed).
    pub fn replay(
        &self,
        tol: &Rational,
        options: &Options,
        observer: &mut dyn FnMut(&Progress),
    ) -> Result<Replay> {
        let mut watch = Watch::new(options, observer);
        let (follower, outcome) = Follower::new(self, tol, options)?;
        let mut review = Review {
            trace: self,
            first: follower.run.clone(),
            follower,
            closest: Default::default(),
            last: None,
        };
        let mut outcome = outcome.and_then(|()| review.check());
        let (mut entries, steps) = (self.entries().skip(1), self.steps().max(1));
        while outcome.is_ok() {
            let run = &review.follower.run;
            watch.steps = run.k();
            run.show(watch.observer, run.k() as f64 / steps as f64);
            let Some(entry) = entries.next() else { break };
            outcome = match watch.stop() {
                Some(why) => Err(Flaw::Unclear(why)),
                None => review.step(entry?),
            };
        }
        if review.first.deadline.has_passed() {
            outcome = watch.stop().map_or(outcome, |why| Err(Flaw::Unclear(why)));
        }
        Ok(review.conclude(outcome))
    }

    /// Each iterate as a [`Run`], right or wrong, up to the first that is outside the set. There [`Run::checks`] gives the
    /// margins of the step that led to it, and [`Run::step`] the iterate that the method would take next.
    ///
    /// # Errors
    ///
    /// As for [`replay`](crate::replay).
    pub fn runs<'a>(
        &'a self,
        tol: &Rational,
        options: &Options,
    ) -> Result<impl Iterator<Item = Result<Run>> + use<'a>> {
        let (mut follower, _) = Follower::new(self, tol, options)?;
        let first = follower.run.clone();
        first.deadline.lift_time_limit();
        let later = self.entries().skip(1).map_while(move |entry| {
            let is_inside =
                each!(follower.run, state => state.now.fault != Some(Fault::OutsideSet));
            is_inside.then(|| {
                follower.run = follower.follow(&entry?).0;
                Ok(follower.run.clone())
            })
        });
        Ok([Ok(first)].into_iter().chain(later))
    }
}

/// A replay under way.
struct Review<'a> {
    trace: &'a Trace,
    follower: Follower,
    first: Run,
    /// For each invariant, the largest share of its room that a step has used, and the run there.
    closest: [Option<(Float, Run)>; INVARIANTS.len()],
    /// The last step that was tried: the run before it, and its line.
    last: Option<(Run, Entry)>,
}

impl Review<'_> {
    fn step(&mut self, entry: Entry) -> Outcome {
        let (next, outcome) = self.follower.follow(&entry);
        self.last = Some((self.follower.run.clone(), entry));
        outcome?;
        self.follower.run = next;
        self.check()
    }

    fn check(&mut self) -> Outcome {
        let run = &self.follower.run;
        let mut checks = run.screened();
        // A trace may end where it likes. A step that is not one of the method's explains whatever else fails.
        checks.retain(|check| check.name != "k_max");
        checks.sort_by_key(|check| !matches!(check.name, "interior" | "delta"));
        if let Some(failure) = checks.iter().find(|check| check.fails()) {
            return Err(Flaw::Fails(failure.clone().into()));
        } else if let Some(open) = checks
            .iter()
            .find(|check| check.verdict == Verdict::Undecided)
        {
            self.follower.doubt.get_or_insert_with(|| open.to_string());
        }
        for (name, closest) in INVARIANTS.iter().zip(&mut self.closest) {
            let check = checks.iter().find(|check| check.name == *name);
            if let Some(used) = check.and_then(share_used)
                && closest.as_ref().is_none_or(|(most, _)| used > *most)
            {
                *closest = Some((used, run.clone()));
            }
        }
        Ok(())
    }

    /// The inexplain at their closest steps, measured in full.
    fn margins(&self) -> Vec<Check> {
        let margin = |(name, closest): (&&str, &Option<(Float, Run)>)| {
            let mut checks = closest.as_ref()?.1.checks().into_iter();
            checks.find(|check| check.name == *name && check.margin().is_some())
        };
        INVARIANTS
            .iter()
            .zip(&self.closest)
            .filter_map(margin)
            .collect()
    }

    fn conclude(self, outcome: Outcome) -> Replay {
        let (run, inferred) = (&self.follower.run, &self.follower.inferred);
        let unjudged = |why| format!("no step is shown to be wrong, but not all are judged: {why}");
        let mut found = Replay {
            verdict: Ruling::Undecided,
            first_bad_step: None,
            check: None,
            reason: String::new(),
            steps: run.k(),
            mistakes: Vec::new(),
            deviation: None,
            margins: self.margins(),
            inferred_nu: inferred.nu.clone(),
            inferred_xi0: inferred.xi0.clone(),
        };
        match (outcome, &self.follower.doubt) {
            (Err(Flaw::Unclear(why)), _) => found.reason = unjudged(&why),
            (Ok(()), Some(why)) => found.reason = unjudged(why),
            (Ok(()), None) => {
                let gap = run
                    .gap()
                    .map(|gap| format!("; at the last, t psi = {}", brief(&gap)));
                let steps = counted(run.k(), "step");
                found.verdict = Ruling::Confirmed;
                found.reason = format!(
                    "every check holds at the start and over {steps}{}",
                    gap.unwrap_or_default()
                );
                found.mistakes.extend(explain::mistake(
                    &self.first,
                    &self.follower,
                    self.trace,
                    None,
                ));
                found.mistakes.extend(schedule::early_end(run));
            }
            (Err(Flaw::Schedule(step, reason)), _) => {
                found.reason = reason;
                self.refute(&mut found, step, "schedule");
            }
            (Err(Flaw::Fails(mut check)), _) => {
                self.refute(&mut found, check.step, check.name);
                // The usual advice would mislead beside a diagnosis.
                if check.name == "delta" && !found.mistakes.is_empty() {
                    check.advice.clear();
                }
                found.reason = check.to_string();
                found.margins.retain(|other| other.name != check.name);
                found.margins.extend(check.margin().map(|_| *check));
            }
        }
        let remarks = self.remarks(&found);
        found.reason = [vec![found.reason], remarks].concat().join("; ");
        found
    }

    /// Records that `check` fails at `step`, and looks for the cause.
    fn refute(&self, found: &mut Replay, step: usize, check: &'static str) {
        if check == "t0" {
            found.mistakes.extend(schedule::low_t0(&self.first));
        }
        if let Some((before, entry)) = &self.last {
            let now = self.follower.iterate(entry);
            if check == "schedule" {
                let fall = 1.0 - now.t.clone() / before.t();
                found
                    .mistakes
                    .extend(schedule::mistake(before, &fall, &self.follower.tol));
                if step == 1
                    && found.mistakes.is_empty()
                    && self.follower.inferred.may_explain(&fall)
                {
                    let [fall, sigma] = [&fall, &before.schedule().sigma].map(brief);
                    found.reason = format!(
                        "no step is shown to be wrong, but none is judged: t falls by the share {fall}, and sigma is {sigma} with the least xi0; {GIVE_XI0}"
                    );
                    return;
                }
            }
            found.deviation = deviation(before, &now, check == "schedule");
        }
        (found.verdict, found.first_bad_step, found.check) =
            (Ruling::Refuted, Some(step), Some(check));
        let of_steps = explain::mistake(&self.first, &self.follower, self.trace, Some(step));
        let near = found
            .deviation
            .as_ref()
            .filter(|near| check == "delta" && near.distance <= near.delta);
        found.mistakes.extend(of_steps.or(near.map(|_| Mistake {
            name: "erratum 11",
            description: "the step is within the distance delta of the exact one, but its model gap is too large, which at a kink of g breaks Lemma 8 (erratum 11): end each step with a prox, and stop on the model gap".into(),
        })));
    }

    /// What follows the verdict in its reason.
    fn remarks(&self, found: &Replay) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some(nu) = &found.inferred_nu {
            remarks.push(format!(
                "the trace is taken to have nu = {nu}, which gives its sigma"
            ));
        }
        if found.inferred_xi0.is_some() {
            remarks.push(
                "the trace is taken to have another xi0 than the least, which gives its sigma"
                    .into(),
            );
        }
        let lead = match found.verdict {
            Ruling::Confirmed => "all the same, ",
            _ => "",
        };
        remarks.extend(
            (found.mistakes.iter()).map(|mistake| format!("{lead}{}", mistake.description)),
        );
        if found.mistakes.is_empty()
            && found
                .check
                .is_some_and(|check| matches!(check, "schedule" | "t0" | "delta"))
        {
            let has_choice = self.follower.inferred.sigmas.is_some();
            remarks.extend(has_choice.then(|| GIVE_XI0.into()));
            let may_be_nu = found.check == Some("schedule")
                && found.first_bad_step > Some(0)
                && self.first.options().nu.is_none();
            remarks.extend(may_be_nu.then(|| GIVE_NU.into()));
        }
        remarks
    }
}

/// The share of a bound that its value reaches.
fn share_used(check: &Check) -> Option<Float> {
    let share = check.value.clone()? / check.bound.as_ref()?;
    Some(if check.relation.starts_with('>') {
        share.recip()
    } else {
        share
    })
    .filter(Real::is_finite)
}
