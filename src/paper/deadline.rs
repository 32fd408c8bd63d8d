//! When work within a step must be given up.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::options::Options;

/// A run stops between steps. Only work that outlasts a time limit or an interrupt by this much is cut short.
const GRACE: Duration = Duration::from_millis(500);

/// A time limit and an interrupt, as the set-up, the inner solvers and the checks see them. Clones share both.
#[derive(Clone, Default)]
pub(crate) struct Deadline {
    interrupt: Arc<AtomicBool>,
    times: Arc<Mutex<Times>>,
}

#[derive(Default)]
struct Times {
    limit: Option<Instant>,
    /// When the interrupt was first seen.
    interrupted: Option<Instant>,
}

impl Deadline {
    /// The limits of `options`.
    pub(crate) fn new(options: &Options) -> Self {
        let deadline = Self {
            interrupt: Arc::clone(&options.interrupt),
            times: Arc::default(),
        };
        let start = options.started.unwrap_or_else(Instant::now);
        deadline.times().limit = (options.time_limit).and_then(|limit| start.checked_add(limit));
        deadline
    }

    /// Leaves only the interrupt.
    pub(crate) fn lift_time_limit(&self) {
        self.times().limit = None;
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        let limit = self.times().limit?;
        Some(limit.saturating_duration_since(Instant::now()))
    }

    /// The default options, with the interrupt and the time that is left.
    pub(crate) fn as_options(&self) -> Options {
        Options {
            time_limit: self.time_left(),
            interrupt: Arc::clone(&self.interrupt),
            ..Options::default()
        }
    }

    pub(crate) fn has_passed(&self) -> bool {
        let mut times = self.times();
        times.interrupted = (self.interrupt.load(Ordering::Relaxed))
            .then(|| times.interrupted.unwrap_or_else(Instant::now));
        let mut ends = times.limit.iter().chain(&times.interrupted);
        ends.any(|end| end.elapsed() >= GRACE)
    }

    /// The result of exact arithmetic that has no place to stop, unless the deadline passes first. It is then left to end on
    /// its thread.
    pub(crate) fn wait_for<R: Send + 'static>(
        &self,
        work: impl FnOnce() -> R + Send + 'static,
    ) -> Option<R> {
        let (sender, receiver) = mpsc::channel();
        let worker = thread::Builder::new()
            .spawn(move || drop(sender.send(work())))
            .ok()?;
        while !self.has_passed() {
            match receiver.recv_timeout(GRACE / 8) {
                Ok(result) => return Some(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => resume_unwind(worker.join().err()?),
            }
        }
        None
    }

    fn times(&self) -> MutexGuard<'_, Times> {
        self.times.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
