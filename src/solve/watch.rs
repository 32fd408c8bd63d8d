//! The limits of a solve, and its observer.

use std::sync::atomic::Ordering;
use std::time::Instant;

use super::Progress;
use crate::options::Options;

type Observer<'a> = &'a mut dyn FnMut(&Progress);

/// Counts the steps of one solve, reports each to the observer, and says when to stop.
pub(crate) struct Watch<'a> {
    pub(crate) options: &'a Options,
    /// The number of steps so far; whoever takes a step adds to it.
    pub(crate) steps: usize,
    pub(crate) observer: &'a mut dyn FnMut(&Progress),
    start: Instant,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(options: &'a Options, observer: &'a mut dyn FnMut(&Progress)) -> Self {
        Self {
            options,
            steps: 0,
            observer,
            start: Instant::now(),
        }
    }

    /// Runs `work` under the same limits, with `show` between its steps and the observer.
    pub(crate) fn through<R>(
        &mut self,
        show: &mut dyn FnMut(Observer, &Progress),
        work: impl FnOnce(&mut Watch) -> R,
    ) -> R {
        let mut inner = Watch {
            observer: &mut |progress| show(self.observer, progress),
            ..*self
        };
        let result = work(&mut inner);
        self.steps = inner.steps;
        result
    }

    /// Why no more steps may be taken, if that is so.
    pub(crate) fn stop(&self) -> Option<String> {
        if self.options.interrupt.load(Ordering::Relaxed) {
            Some("interrupted".into())
        } else if self.options.steps.is_some_and(|limit| self.steps >= limit) {
            Some(format!("reached the limit of {} steps", self.steps))
        } else {
            let limit = self
                .options
                .time_limit
                .filter(|limit| self.start.elapsed() >= *limit)?;
            Some(format!(
                "reached the time limit of {} s",
                limit.as_secs_f64()
            ))
        }
    }
}
