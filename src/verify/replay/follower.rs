//! A run that takes a trace's iterates for its own, and checks each.

use std::sync::Arc;

use rug::{Float, Rational};

use super::Replay;
use crate::error::Result;
use crate::format::text::counted;
use crate::format::trace::{Entry, Header};
use crate::num::{Real, vector};
use crate::options::{Inner, Options, Precision};
use crate::paper::checks::{Check, Verdict, brief};
use crate::paper::geometry::Geometry;
use crate::paper::iterate::Stage;
use crate::paper::own::Own;
use crate::paper::setting::Setting;
use crate::paper::start::Seed;
use crate::paper::station::Place;
use crate::paper::theory::one_minus;
use crate::problem::Problem;
use crate::solve::Run;
use crate::solve::run::{each, start};
use crate::verify::Ruling;

/// The working precision has this many bits more than the trace.
const GUARD_BITS: u32 = 64;
/// No trace counts as having fewer bits.
const FEWEST_BITS: u32 = 8;

/// Why a replay ends before its trace does.
pub(super) enum Flaw {
    Wrong {
        step: usize,
        check: &'static str,
        reason: String,
    },
    Unclear(String),
}

type Outcome = std::result::Result<(), Flaw>;

impl From<Check> for Flaw {
    fn from(check: Check) -> Self {
        Self::Wrong {
            step: check.step,
            check: check.name,
            reason: check.to_string(),
        }
    }
}

/// A run that takes the trace's iterates for its own.
pub(super) struct Follower<'a> {
    pub(super) run: Run,
    tol: &'a Rational,
    /// The most bits that a line has shown.
    bits: u32,
    /// The problem as a program of the trace's precision sees it.
    coarse: Arc<dyn Geometry<Float>>,
    /// The first thing that could not be decided.
    doubt: Option<String>,
}

impl<'a> Follower<'a> {
    /// A follower at the method's own start.
    pub(super) fn new(
        problem: &Problem,
        header: &Header,
        first: &Entry,
        tol: &'a Rational,
        given: &Options,
    ) -> Result<Self> {
        let bits = first.bits.max(FEWEST_BITS);
        let radius = header.radius.clone().or(given.radius.clone());
        let options = Options {
            radius,
            x0: Some(first.x.clone()),
            inner: Inner::Auto,
            checks: true,
            ..given.clone()
        };
        let setting = Arc::new(start::setting(problem, &Own::default(), &options)?);
        let options = Options {
            x0: None,
            t0: Some(first.t.clone()),
            ..options
        };
        let precision = match given.precision {
            Precision::Auto => Precision::Bits((bits + GUARD_BITS).next_multiple_of(64)),
            fixed => fixed,
        };
        let coarse = coarse(&setting, bits)?;
        Ok(Self {
            run: Run::seeded(setting, &options, precision, None)?,
            tol,
            bits,
            coarse,
            doubt: None,
        })
    }

    /// Moves to the trace's own start, and checks it.
    pub(super) fn begin(
        &mut self,
        header: &Header,
        first: &Entry,
        given: &Options,
    ) -> Result<Outcome> {
        let is_off = |ours: &Rational, theirs: &Rational, least: u32| {
            Rational::from(ours - theirs).abs() > ours.clone().abs().max(least.into()) * self.tol
        };
        let wrong = |check, reason: &str| {
            Ok(Err(Flaw::Wrong {
                step: 0,
                check,
                reason: reason.into(),
            }))
        };
        if given.t0.as_ref().is_some_and(|t0| is_off(t0, &first.t, 0)) {
            return wrong(
                "schedule",
                "the trace does not start at the t0 that was given",
            );
        } else if given.x0.iter().any(|x0| {
            x0.len() != first.x.len() || x0.iter().zip(&first.x).any(|(a, b)| is_off(a, b, 1))
        }) {
            return wrong(
                "schedule",
                "the trace does not start at the x0 that was given",
            );
        }
        let place = self.place(first);
        let there = self
            .run
            .with_state(each!(self.run.state, iterate => iterate.moved_to(&place).into()));
        if each!(there.state, iterate => iterate.here.fault.is_some()) {
            return Ok(there
                .checks()
                .into_iter()
                .find(|check| check.name == "interior")
                .map_or(Ok(()), |check| Err(check.into())));
        }
        let own = each!(self.run.state, iterate => iterate.course().seed());
        let xi0 = match &header.xi0 {
            Some(xi0) => Some(vector::round(xi0, self.run.bits())),
            None => self.subgradient(&place.x),
        };
        let Some(xi0) = xi0 else {
            return wrong("interior", "g has no subgradient at x0");
        };
        let nu = header.nu.as_ref().map_or(own.nu, Rational::to_f64);
        if nu < own.nu {
            self.doubt = Some(format!(
                "the trace takes nu = {nu}, and the barrier is only known to have nu = {}",
                own.nu
            ));
        }
        let seed = Seed {
            is_centre: own.is_centre && own.x0 == place.x,
            x0: place.x.clone(),
            xi0,
            nu,
            ..own
        };
        let run = Run::seeded(
            Arc::clone(&self.run.setting),
            self.run.options(),
            self.run.precision(),
            Some(&seed),
        )?;
        self.run = run.with_state(each!(run.state, iterate => iterate.blurred(&place).into()));
        Ok(self.check())
    }

    /// The least subgradient at x0. Whether x0 sits at a kink is decided at the trace's precision.
    fn subgradient(&self, x0: &[Float]) -> Option<Vec<Float>> {
        let xi0 = self
            .coarse
            .subgradient(&vector::convert(x0, self.coarse.bits()))?;
        Some(vector::convert(&xi0, self.run.bits()))
    }

    pub(super) fn step(&mut self, entry: &Entry) -> Outcome {
        self.keep_ahead_of(entry.bits)?;
        let (last, place) = (self.run.clone(), self.place(entry));
        let (k, plan) = (last.k() + 1, last.plan());
        let allowed = (place.t.like(2.0) >> self.bits) + self.tol;
        let miss = |t: Float| (place.t.clone() / t - 1u8).abs();
        let expected = one_minus(&plan.sigma) * last.t();
        let in_first_phase = !plan.is_single_phase()
            && each!(last.state, iterate => iterate.short_stride().is_none());
        let is_short = !in_first_phase
            || miss(last.t()) > Real::min(allowed.clone(), plan.sigma.clone() / 2u8);
        if is_short && miss(expected.clone()) > allowed {
            // This t and the last may each be off by half of the last decimal.
            if miss(expected.clone()) <= expected.clone().recip() * &entry.grain + &allowed {
                return Err(Flaw::Unclear(format!(
                    "from step {k} on, t has too few decimals to be held to the tolerance; print more digits"
                )));
            }
            let (found, sigma) = (
                brief(&one_minus(&(place.t.clone() / last.t()))),
                brief(&plan.sigma),
            );
            let reason = format!(
                "check `schedule` fails at step {k} (Algorithm 1, Lemma 7: t falls by the share sigma): t is {} and should be {}; it fell by {found}, and sigma is {sigma}",
                brief(&place.t),
                brief(&expected)
            );
            return Err(Flaw::Wrong {
                step: k,
                check: "schedule",
                reason,
            });
        } else if is_short && in_first_phase {
            self.require_handover()?;
        }
        // The trace's program may have used the t that it should have written.
        let slack = Real::min(miss(expected), allowed) * (plan.nu.clone().sqrt() + 1u8);
        let next = last.with_state(
            each!(last.state, iterate => iterate.stepped_to(&place, is_short, &slack).into()),
        );
        let (blur, negligible) = (
            each!(next.state, iterate => iterate.here.blur()),
            plan.negligible(),
        );
        if blur > negligible {
            let why = format!(
                "from step {k} on, the trace's digits or the precision are too few to judge a step"
            );
            if blur > 64 * negligible {
                return Err(Flaw::Unclear(why));
            }
            self.doubt.get_or_insert(why);
        }
        self.run = next;
        self.check()
    }

    /// The second phase may begin only in the neighbourhood of the path.
    fn require_handover(&self) -> Outcome {
        let (k, stage) = (
            self.run.k(),
            Stage::Following {
                since: self.run.k(),
                t: self.run.t(),
            },
        );
        let there = self
            .run
            .with_state(each!(self.run.state, iterate => iterate.in_stage(stage).into()));
        match there
            .violations()
            .into_iter()
            .find(|check| check.name == "neighbourhood")
        {
            Some(check) => Err(Flaw::Wrong {
                step: k + 1,
                check: check.name,
                reason: format!(
                    "t falls at step {} before the first phase has reached the path: {check}",
                    k + 1
                ),
            }),
            None => Ok(()),
        }
    }

    /// Follows a trace whose precision rises.
    fn keep_ahead_of(&mut self, bits: u32) -> Outcome {
        let lost = || Flaw::Unclear("the precision could not be raised to the trace's".into());
        if bits > self.bits {
            (self.bits, self.coarse) = (bits, coarse(&self.run.setting, bits).map_err(|_| lost())?);
        }
        while self.run.options().precision == Precision::Auto
            && self.run.bits() < self.bits + GUARD_BITS / 2
        {
            self.run = self.run.raised().ok_or_else(lost)?;
        }
        Ok(())
    }

    /// The entry, moved onto the slice if it is within `tol` of it. That move counts as rounding.
    fn place(&self, entry: &Entry) -> Place {
        let (setting, bits) = (&self.run.setting, self.run.bits());
        let is_on_slice =
            setting.is_on_slice(&entry.x, &((Rational::from(4) >> self.bits) + self.tol));
        let given = vector::round::<Float>(&entry.x, bits);
        let x = if is_on_slice {
            vector::round(&setting.onto_slice(&entry.x), bits)
        } else {
            given.clone()
        };
        let moved = vector::max_abs(&vector::difference(&x, &given), bits)
            / Real::max(vector::max_abs(&x, bits), x[0].like(1.0));
        let x_bits = self.bits.min((-moved.log2_abs()) as u32).max(FEWEST_BITS);
        let objective_at = |geometry: &dyn Geometry<Float>| {
            geometry.objective(&vector::convert(&x, geometry.bits()))
        };
        let objective =
            objective_at(&*self.coarse).or_else(|| objective_at(&*coarse(setting, x_bits).ok()?));
        Place {
            t: Float::with_val(bits, &entry.t),
            objective: objective.map(|value| Float::with_val(bits, value)),
            x,
            x_bits,
            is_off_slice: !is_on_slice,
        }
    }

    fn check(&mut self) -> Outcome {
        // A trace may end where it likes.
        let mut doubts: Vec<_> = self
            .run
            .doubts()
            .into_iter()
            .filter(|check| check.name != "k_max")
            .collect();
        // A step that is not one of the method's explains whatever else fails.
        doubts.sort_by_key(|check| {
            (
                check.verdict != Verdict::Fails,
                !matches!(check.name, "interior" | "delta"),
            )
        });
        match doubts.into_iter().next() {
            Some(check) if check.verdict == Verdict::Fails => return Err(check.into()),
            Some(check) => self.doubt = self.doubt.take().or(Some(check.to_string())),
            None => {}
        }
        Ok(())
    }

    pub(super) fn conclude(self, outcome: Outcome) -> Replay {
        let steps = self.run.k();
        let unrefuted = |verdict, reason| Replay {
            verdict,
            first_bad_step: None,
            check: None,
            reason,
            steps,
        };
        match (outcome, self.doubt) {
            (
                Err(Flaw::Wrong {
                    step,
                    check,
                    reason,
                }),
                _,
            ) => Replay {
                first_bad_step: Some(step),
                check: Some(check),
                ..unrefuted(Ruling::Refuted, reason)
            },
            (Err(Flaw::Unclear(why)), _) | (Ok(()), Some(why)) => unrefuted(
                Ruling::Undecided,
                format!("no step is shown to be wrong, but not all are judged: {why}"),
            ),
            (Ok(()), None) => {
                let gap = self
                    .run
                    .gap()
                    .map(|gap| format!("; at the last, t psi = {}", brief(&gap)));
                unrefuted(
                    Ruling::Confirmed,
                    format!(
                        "every check holds at the start and over {}{}",
                        counted(steps, "step"),
                        gap.unwrap_or_default()
                    ),
                )
            }
        }
    }
}

/// The problem at a little less than `bits`, so that what they round to one number is one number.
fn coarse(setting: &Setting, bits: u32) -> Result<Arc<dyn Geometry<Float>>> {
    setting.geometry(Inner::Auto, bits.saturating_sub(2).max(FEWEST_BITS))
}
