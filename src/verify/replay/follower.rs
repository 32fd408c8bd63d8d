//! A run that takes a trace's iterates in place of its steps.

use std::sync::Arc;

use rug::{Float, Rational};

use super::infer::{Inferred, infer};
use super::trace::Trace;
use crate::error::{Error, Result};
use crate::format::trace::Entry;
use crate::num::{Real, vector};
use crate::options::{Inner, Method, Options, Precision};
use crate::paper::checks::check::{Check, brief};
use crate::paper::custom::Custom;
use crate::paper::geometry::Geometry;
use crate::paper::iterate::SavedIterate;
use crate::paper::run::build::{Builder, FEWEST_BITS};
use crate::paper::run::{Run, each};
use crate::paper::state::{Phase, State};
use crate::paper::theory::one_minus;
use crate::solve::short::DefaultMethod;

/// The working precision has this many bits more than the trace.
const GUARD_BITS: u32 = 64;

/// Why a replay ends before its trace does.
pub(super) enum Flaw {
    Fails(Box<Check>),
    /// A t or an x0 that is not the method's, at this step.
    Schedule(usize, String),
    Unclear(String),
}

pub(super) type Outcome = std::result::Result<(), Flaw>;

pub(super) struct Follower {
    /// The run at the last iterate that was taken.
    pub(super) run: Run,
    pub(super) inferred: Inferred,
    /// The first thing that could not be decided.
    pub(super) doubt: Option<String>,
    pub(super) tol: Rational,
    /// The most bits that a line has shown.
    bits: u32,
    /// The problem as a program of the trace's precision sees it.
    coarse: Arc<dyn Geometry<Float>>,
}

impl Follower {
    /// A follower at the trace's start, and whether that can be one.
    pub(super) fn new(trace: &Trace, tol: &Rational, given: &Options) -> Result<(Self, Outcome)> {
        if given.method == Method::Long {
            let cause =
                "`long` has no rule for a step to be checked against; name a short-step method";
            return Err(Error::Usage(cause.into()));
        }
        let (first, header) = (trace.first()?, &trace.header);
        let bits = first.bits.max(FEWEST_BITS);
        let mut options = Options {
            radius: header.radius.clone().or(given.radius.clone()),
            nu: header.nu.clone().or(given.nu.clone()),
            t0: Some(first.t.clone()),
            x0: Some(first.x.clone()),
            inner: Inner::Auto,
            checks: true,
            ..given.clone()
        };
        let default = DefaultMethod::new(crate::solve::solve, &options);
        let (setup, deadline) = (
            default.set_up(&Custom::new(&trace.problem))?,
            default.deadline,
        );
        options.x0 = None;
        let builder = Builder {
            setup: &setup,
            options: &options,
            deadline: &deadline,
            saved: None,
        };
        let run = builder.build(match given.precision {
            Precision::Auto => Precision::Bits((bits + GUARD_BITS).next_multiple_of(64)),
            fixed => fixed,
        })?;
        let mut follower = Self {
            coarse: coarse(&run, bits)?,
            run,
            inferred: Inferred::default(),
            doubt: None,
            tol: tol.clone(),
            bits,
        };
        let outcome = follower.begin(trace, &first)?;
        let outcome = follower.compare_start(&first, given).and(outcome);
        Ok((follower, outcome))
    }

    fn compare_start(&self, first: &Entry, given: &Options) -> Outcome {
        let is_off = |ours: &Rational, theirs: &Rational, least: u32| {
            Rational::from(ours - theirs).abs() > ours.clone().abs().max(least.into()) * &self.tol
        };
        let differs = |x0: &Vec<Rational>| {
            x0.len() != first.x.len() || x0.iter().zip(&first.x).any(|(a, b)| is_off(a, b, 1))
        };
        let name = match &given.t0 {
            Some(t0) if is_off(t0, &first.t, 0) => "t0",
            _ if given.x0.iter().any(differs) => "x0",
            _ => return Ok(()),
        };
        Err(Flaw::Schedule(
            0,
            format!("the trace does not start at the {name} that was given"),
        ))
    }

    /// Moves from the method's start to the trace's.
    fn begin(&mut self, trace: &Trace, first: &Entry) -> Result<Outcome> {
        let (first, bits) = (self.iterate(first), self.run.bits());
        let there = self
            .run
            .with_state(each!(self.run, state => state.moved_to(&first).into()));
        // Whether x0 sits at a kink is decided at the trace's precision.
        let x0 = vector::convert(&first.x, self.coarse.bits());
        let xi0 = match &trace.header.xi0 {
            Some(xi0) => Some(vector::round(xi0, bits)),
            None => self
                .coarse
                .subgradient(&x0)
                .map(|xi0| vector::convert(&xi0, bits)),
        };
        let (Some(xi0), None) = (xi0, each!(there, state => state.now.fault)) else {
            let interior = there
                .checks()
                .into_iter()
                .find(|check| check.name == "interior");
            self.run = there;
            return Ok(Err(match interior.filter(Check::fails) {
                Some(check) => Flaw::Fails(check.into()),
                None => Flaw::Unclear("no subgradient of g at x0 is known; give xi0".into()),
            }));
        };
        let mut saved = each!(self.run, state => state.now.algorithm.start.saved());
        let is_centre = saved.x0.is_none() && self.run.x() == first.x;
        (saved.x0, saved.xi0) = ((!is_centre).then(|| first.x.clone()), xi0);
        let mut options = self.run.options().clone();
        let mut run = Builder {
            saved: Some(&saved),
            ..self.run.builder()
        }
        .build(self.run.precision())?;

        let has_choice = trace.header.xi0.is_none() && !self.coarse.active(&x0).is_empty();
        self.inferred = infer(&run, trace, has_choice, self.bits);
        if self.inferred.nu.is_some() || self.inferred.xi0.is_some() {
            options.nu = self.inferred.nu.clone().or(options.nu);
            saved.xi0 = self.inferred.xi0.clone().unwrap_or(saved.xi0);
            let (options, saved) = (&options, Some(&saved));
            run = Builder {
                options,
                saved,
                ..self.run.builder()
            }
            .build(self.run.precision())?;
        }
        self.run = run.with_state(each!(run, state => State {
            gamma: state.gamma.clone(),
            ..state.moved_to(&first)
        }.into()));
        self.doubt = Some(self.run.overrides().join(", and ")).filter(|doubt| !doubt.is_empty());
        Ok(Ok(()))
    }

    /// The run at `entry`, and whether t has fallen as it should.
    pub(super) fn follow(&mut self, entry: &Entry) -> (Run, Outcome) {
        let precision = self.keep_ahead_of(entry.bits);
        let (last, now) = (&self.run, self.iterate(entry));
        let (k, schedule) = (last.k() + 1, last.schedule());
        let allowed = (now.t.like(2.0) >> self.bits) + &self.tol;
        let miss = |t: &Float| (now.t.clone() / t - 1u8).abs();
        let expected = one_minus(&schedule.sigma) * last.t();
        let in_first_phase = !schedule.method.is_single_phase()
            && each!(last, state => state.short_step().is_none());
        let is_short = !in_first_phase
            || miss(&last.t()) > Real::min(allowed.clone(), schedule.sigma.clone() / 2u8);
        let outcome = if !is_short || miss(&expected) <= allowed {
            if is_short && in_first_phase {
                self.handover()
            } else {
                Ok(())
            }
        } else if miss(&expected) <= expected.clone().recip() * &entry.grain + &allowed {
            // This t and the last may each be off by half of the last decimal.
            Err(Flaw::Unclear(format!(
                "from step {k} on, t has too few decimals to be held to the tolerance; print more digits"
            )))
        } else {
            let fall = one_minus(&(now.t.clone() / last.t()));
            let [t, expected, fall, sigma] = [&now.t, &expected, &fall, &schedule.sigma].map(brief);
            Err(Flaw::Schedule(
                k,
                format!(
                    "check `schedule` fails at step {k} (Algorithm 1, Lemma 7: t falls by the share sigma): t is {t} and should be {expected}; it fell by {fall}, and sigma is {sigma}"
                ),
            ))
        };
        // The trace's program may have used the t that it should have written.
        let slack = Real::min(miss(&expected), allowed) * (schedule.nu.clone().sqrt() + 1u8);
        let next =
            last.with_state(each!(last, state => state.stepped_to(&now, is_short, &slack).into()));
        let outcome = precision.and(outcome).and_then(|()| self.has_digits(&next));
        (next, outcome)
    }

    fn has_digits(&mut self, run: &Run) -> Outcome {
        let lost = each!(run, state => state.now.x_rounding()) / run.schedule().negligible();
        let why = || {
            format!(
                "from step {} on, the trace's digits or the precision are too few to judge a step",
                run.k()
            )
        };
        if lost > 64 {
            return Err(Flaw::Unclear(why()));
        } else if lost > 1 {
            self.doubt.get_or_insert_with(why);
        }
        Ok(())
    }

    /// The second phase may begin only in the neighbourhood of the path.
    fn handover(&self) -> Outcome {
        let (run, step) = (&self.run, self.run.k() + 1);
        let phase = Phase::new(true, run.k(), &run.t());
        let there = run.with_state(each!(run, state => State { phase, ..state.clone() }.into()));
        let failure = there
            .violations()
            .into_iter()
            .find(|check| check.name == "neighbourhood");
        failure.map_or(Ok(()), |check| {
            let advice = "t falls before the first phase has reached the path".into();
            Err(Flaw::Fails(
                Check {
                    step,
                    advice,
                    ..check
                }
                .into(),
            ))
        })
    }

    /// Follows a trace whose precision rises.
    fn keep_ahead_of(&mut self, bits: u32) -> Outcome {
        let lost = || Flaw::Unclear("the precision could not be raised to the trace's".into());
        if bits > self.bits {
            (self.bits, self.coarse) = (bits, coarse(&self.run, bits).map_err(|_| lost())?);
        }
        while self.run.options().precision == Precision::Auto
            && self.run.bits() < self.bits + GUARD_BITS / 2
        {
            self.run = self.run.raised().ok_or_else(lost)?;
        }
        Ok(())
    }

    /// The entry, moved onto the slice if it is within `tol` of it. That move counts as rounding.
    pub(super) fn iterate(&self, entry: &Entry) -> SavedIterate {
        let (setup, bits) = (&self.run.setup, self.run.bits());
        let is_on_slice =
            setup.is_on_slice(&entry.x, &((Rational::from(4) >> self.bits) + &self.tol));
        let given = vector::round::<Float>(&entry.x, bits);
        let x = if is_on_slice {
            vector::round(&setup.onto_slice(&entry.x), bits)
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
            objective_at(&*self.coarse).or_else(|| objective_at(&*coarse(&self.run, x_bits).ok()?));
        SavedIterate {
            t: Float::with_val(bits, &entry.t),
            objective: objective.map(|value| Float::with_val(bits, value)),
            x,
            x_bits,
            is_off_slice: !is_on_slice,
        }
    }
}

/// The problem at a little less than `bits`, so that what they round to one number is one number.
fn coarse(run: &Run, bits: u32) -> Result<Arc<dyn Geometry<Float>>> {
    let bits = bits.saturating_sub(2).max(FEWEST_BITS);
    run.setup.geometry(Inner::Auto, bits, &run.deadline)
}
