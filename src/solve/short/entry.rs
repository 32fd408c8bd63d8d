//! The ways in to a [`Run`].

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::oracle::DefaultMethod;
use super::steps;
use crate::engine::{Progress, Watch};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::paper::custom::Custom;
use crate::paper::run::Run;
use crate::paper::setup::oracle::Refusal;
use crate::problem::Problem;
use crate::solve::answer::Answer;
use crate::solve::dispatch::solve;

impl Run {
    /// The run at its first iterate. The time limit in `options` bounds this call; beyond it, the limits on steps and time
    /// are the caller's to apply.
    ///
    /// # Errors
    ///
    /// If an option does not suit the problem, or no point inside the set and in dom g is found.
    pub fn start(problem: &Problem, options: &Options) -> Result<Self> {
        Custom::new(problem).start(options)
    }

    /// This iterate under other settings. A new t0, x0 or radius starts the run again, as does any change at step 0.
    ///
    /// # Errors
    ///
    /// As for [`Run::start`].
    pub fn with_options(&self, options: &Options) -> Result<Self> {
        let old = self.options();
        if (&old.x0, &old.radius) != (&options.x0, &options.radius) {
            return self.setup.custom.start(options);
        }
        limited(options, |default| {
            let builder = default.builder(&self.setup);
            match self.k() == 0 || old.t0 != options.t0 {
                true => builder.begin(default),
                false => Ok(self.continued(builder)?),
            }
        })
    }
}

impl Custom {
    /// As [`Run::start`].
    pub fn start(&self, options: &Options) -> Result<Run> {
        limited(options, |default| default.begin(self))
    }

    /// As [`solve`](crate::solve). Only a short-step method, with its stop rule, can end as optimal.
    pub fn solve(&self, options: &Options) -> Result<Answer> {
        self.solve_observed(options, &mut |_| {})
    }

    /// The same, and shows `observer` the start and every step.
    pub fn solve_observed(
        &self,
        options: &Options,
        observer: &mut dyn FnMut(&Progress),
    ) -> Result<Answer> {
        steps::solve(self, &mut Watch::new(options, observer), solve)
    }
}

/// Makes a run within the time limit, which does not bind its later steps.
fn limited(
    options: &Options,
    make: impl FnOnce(&DefaultMethod) -> std::result::Result<Run, Refusal>,
) -> Result<Run> {
    let default = DefaultMethod::new(solve, options);
    let run = make(&default);
    let is_late = default.deadline.time_left() == Some(Duration::ZERO);
    default.deadline.lift_time_limit();
    let stopped = |why| Error::Limit(format!("{why} before a start was found"));
    run.map_err(|refusal| match refusal {
        Refusal::NoStart(_) if options.interrupt.load(Ordering::Relaxed) => stopped("interrupted"),
        Refusal::NoStart(_) if is_late => stopped("reached the time limit"),
        refusal => refusal.into(),
    })
}
