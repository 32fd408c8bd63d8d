//! The time limit and Ctrl-C while a command reads its files. Nothing has been written yet, so the process can end.

use std::sync::LazyLock;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::report::{Exit, Report};
use crate::terminal::{interrupt, table::table};

/// When the process started. A command's time limit counts from here.
pub static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

/// How often the limits are looked at.
const PAUSE: Duration = Duration::from_millis(50);
/// Reading may pass the time limit by this much, so that what a short limit gives does not rest on a race.
const GRACE: Duration = Duration::from_secs(1);

/// What ends a command before its problem is read.
pub struct Limits {
    pub time: Option<Duration>,
    /// Whether the result is printed as JSON.
    pub json: bool,
    /// The key that holds the command's outcome, and its value then.
    pub outcome: (&'static str, &'static str),
    /// The rest of the result, but for the reason.
    pub blank: Value,
}

impl Limits {
    /// What `read` gives. If a limit comes first, the result says so, and the process ends.
    pub fn guard<T>(self, read: impl FnOnce() -> T) -> T {
        let (is_interrupted, (reading, finished)) = (interrupt::flag(), mpsc::channel::<()>());
        let watch = move || {
            while finished.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
                if is_interrupted.load(Ordering::Relaxed) {
                    self.end("interrupted");
                }
                if let Some(limit) = self
                    .time
                    .filter(|limit| STARTED.elapsed() >= *limit + GRACE)
                {
                    self.end(&format!(
                        "reached the time limit of {} s",
                        limit.as_secs_f64()
                    ));
                }
            }
        };
        std::thread::scope(|scope| {
            // Where no thread can be had, the reading runs to its end.
            let _ = std::thread::Builder::new().spawn_scoped(scope, watch);
            let result = read();
            drop(reading);
            result
        })
    }

    fn end(mut self, cause: &str) -> ! {
        let (reason, (key, word)) = (format!("{cause} while reading the problem"), self.outcome);
        let text = table(&[[key.into(), word.into()], ["reason".into(), reason.clone()]]);
        (self.blank[key], self.blank["reason"]) = (word.into(), reason.into());
        let report = Report {
            text,
            json: self.blank,
            exit: Exit::Negative,
        };
        std::process::exit(report.print(self.json) as i32)
    }
}
