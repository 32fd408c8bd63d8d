//! The first state of a run, at the lowest precision that serves.

use std::cell::LazyCell;
use std::sync::Arc;

use rug::{Float, Rational};

use super::{Run, State};
use crate::error::Error;
use crate::num::vector;
use crate::options::{Accuracy, Method, Options, Precision};
use crate::paper::carry::Snapshot;
use crate::paper::iterate::Iterate;
use crate::paper::own::{Own, Scalar};
use crate::paper::plan::Course;
use crate::paper::point::Point;
use crate::paper::setting::{Refusal, Scout, Setting};
use crate::paper::start::{Origin, Seed};
use crate::problem::{Problem, Template};
use crate::solve::{Progress, Status, Watch, interior, is_bounded, solve};

/// The most bits at which a start is looked for.
const MOST_BITS: u32 = 4096;
/// The fewest bits that a run may have.
const FEWEST_BITS: u32 = 8;
/// x0 may miss the equalities by one part in this many.
const SLICE_PARTS: u32 = 1_000_000_000;

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Input(error) => error,
            Refusal::NoStart(why) => Self::Usage(why),
        }
    }
}

/// What a course is made from, apart from its precision.
pub(crate) struct Recipe<'a> {
    pub(crate) setting: &'a Setting,
    pub(crate) options: &'a Options,
    /// The start of an earlier course, which is to be kept.
    pub(crate) seed: Option<&'a Seed>,
}

impl Run {
    pub(crate) fn begin(problem: &Problem, own: &Own, options: &Options) -> Result<Self, Refusal> {
        Self::begin_in(Arc::new(setting(problem, own, options)?), options)
    }

    /// The first state at `precision`, from `seed` if there is one.
    pub(crate) fn seeded(
        setting: Arc<Setting>,
        options: &Options,
        precision: Precision,
        seed: Option<&Seed>,
    ) -> Result<Self, Refusal> {
        validate(&setting, options)?;
        let state = Recipe {
            setting: &setting,
            options,
            seed,
        }
        .state(precision, None)?;
        Ok(Self {
            setting,
            options: Arc::new(options.clone()),
            state,
        })
    }

    pub(crate) fn begin_in(setting: Arc<Setting>, options: &Options) -> Result<Self, Refusal> {
        let mut precision = options.precision;
        let limits = Options {
            accuracy: Accuracy::Digits(1),
            time_limit: options.time_limit,
            threads: options.threads,
            interrupt: options.interrupt.clone(),
            ..Options::default()
        };
        let mut silent = |_: &Progress| {};
        let watch = Watch::new(&limits, &mut silent);
        let is_infeasible = LazyCell::new(|| {
            solve(&setting.problem, &limits).is_ok_and(|answer| answer.status == Status::Infeasible)
        });
        loop {
            let run = Self::seeded(Arc::clone(&setting), options, precision, None);
            let is_final = match &run {
                Ok(run) => {
                    each!(run.state, iterate => *iterate.here.rounding() <= run.rounding_limit())
                }
                Err(refusal) => matches!(refusal, Refusal::Input(_)),
            };
            let bits = next_bits(bits_of(precision));
            // A centre that is lost in rounding shows in the data's length; more bits than that find nothing new.
            let most = if run.is_ok() {
                MOST_BITS
            } else {
                setting.useful_bits().min(MOST_BITS)
            };
            if is_final || options.precision != Precision::Auto || bits > most {
                return run;
            }
            // A search for a start that does not exist is slow at many bits.
            if run.is_err()
                && (watch.stop().is_some() || (setting.own.is_empty() && *is_infeasible))
            {
                return run;
            }
            precision = Precision::Bits(bits);
        }
    }
}

/// The problem, made ready for the method.
pub(crate) fn setting(problem: &Problem, own: &Own, options: &Options) -> Result<Setting, Refusal> {
    crate::solve::memory::reserve(problem, options)?;
    let options = Options {
        steps: None,
        ..options.clone()
    };
    Setting::new(
        problem,
        own,
        &options,
        &mut Watch::new(&options, &mut |_| {}),
    )
}

impl Scout for Watch<'_> {
    fn interior(&mut self, template: &Template) -> Result<Vec<Rational>, String> {
        interior(template, self)
    }

    fn is_bounded(&self, template: &Template) -> bool {
        is_bounded(template, self) == Some(true)
    }
}

impl Recipe<'_> {
    /// The state that `snapshot` records, or else the first. `Auto` stands for `f64`.
    pub(crate) fn state(
        &self,
        precision: Precision,
        snapshot: Option<&dyn Fn(bool) -> Snapshot>,
    ) -> Result<State, Refusal> {
        fn iterate<T: Scalar>(
            course: Course<T>,
            snapshot: Option<&dyn Fn(bool) -> Snapshot>,
        ) -> Iterate<T> {
            match snapshot.map(|snapshot| snapshot(course.plan.is_single_phase())) {
                Some(snapshot) => Iterate::restored(course, &snapshot),
                None => Iterate::first(course),
            }
        }
        Ok(match precision {
            Precision::Bits(bits) => iterate(self.course::<Float>(bits)?, snapshot).into(),
            _ => iterate(self.course::<f64>(f64::MANTISSA_DIGITS)?, snapshot).into(),
        })
    }

    fn course<T: Scalar>(&self, bits: u32) -> Result<Course<T>, Refusal> {
        let origin = self.origin::<T>(bits)?;
        let nu = self.seed.map_or(origin.point.geometry.nu(), |seed| seed.nu);
        Ok(Course::new(origin, nu, self.options)?)
    }

    fn origin<T: Scalar>(&self, bits: u32) -> Result<Origin<T>, Refusal> {
        let Self {
            setting,
            options,
            seed,
        } = *self;
        let geometry = setting.geometry::<T>(options.inner, bits)?;
        if options.method == Method::Exact && !geometry.has_exact_step() {
            let cause = "the method `exact` needs a step in closed form or from a finite solver, and there is none for this g and inner solver; use `sharp`";
            return Err(Error::Usage(cause.into()).into());
        }
        let lost = |what: &str| Refusal::NoStart(format!("{what} at {bits} bits"));
        let (inside, is_known) = setting.inside::<T>(bits);
        let inside = Point::new(&geometry, &inside)
            .ok_or_else(|| lost("the set has no interior that shows"))?;
        let centre = if is_known {
            Some(inside)
        } else {
            inside.centre()
        };
        let centre = centre.ok_or_else(|| lost("the analytic centre of the set was not found"))?;
        match (seed, &options.x0) {
            (Some(seed), _) => {
                Origin::restored(seed, &centre).ok_or_else(|| lost("x0 is not inside the set"))
            }
            (None, Some(x0)) => Origin::at(
                &vector::round(&setting.onto_slice(x0), bits),
                &centre,
                is_known,
            )
            .ok_or_else(|| {
                Error::Usage("x0 must be strictly inside the set, and in dom g".into()).into()
            }),
            (None, None) => Origin::near(&centre, is_known)
                .ok_or_else(|| lost("no point of dom g was found strictly inside the set")),
        }
    }
}

/// Refuses settings that make no sense. Those that only break a lemma are left to the checks.
pub(crate) fn validate(setting: &Setting, options: &Options) -> Result<(), Error> {
    let refuse = |cause: String| Err(Error::Usage(cause));
    if options.t0.as_ref().is_some_and(|t0| *t0 <= 0) {
        return refuse("t0 must be positive".into());
    } else if matches!(&options.accuracy, Accuracy::Eps(eps) if *eps <= 0) {
        return refuse("eps must be positive".into());
    } else if bits_of(options.precision) < FEWEST_BITS {
        return refuse(format!("the precision must be at least {FEWEST_BITS} bits"));
    }
    match &options.x0 {
        Some(x0) if x0.len() != setting.len() => refuse(format!(
            "x0 has {} entries, and x has {}",
            x0.len(),
            setting.len()
        )),
        Some(x0) if !setting.is_on_slice(x0, &Rational::from((1, SLICE_PARTS))) => {
            refuse(match setting.problem.model() {
                Some(_) => "x0 must be symmetric, with a unit diagonal".into(),
                None => "x0 must meet the equalities, and those that hold throughout dom g".into(),
            })
        }
        _ => Ok(()),
    }
}

fn bits_of(precision: Precision) -> u32 {
    match precision {
        Precision::Bits(bits) => bits,
        _ => f64::MANTISSA_DIGITS,
    }
}

/// The precision that follows this one.
pub(crate) fn next_bits(bits: u32) -> u32 {
    (2 * bits).next_multiple_of(128)
}
