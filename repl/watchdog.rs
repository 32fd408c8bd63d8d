//! Holds a command to its time limit and to Ctrl-C where the work does not look at them: in reading a file, or within one
//! long factorisation or exact check. A second thread then reports what there is, and ends the process.

use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{LazyLock, OnceLock};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::report::{Exit, Report};
use crate::terminal::{interrupt, table::table};

/// When the process started. A command's time limit counts from here.
pub static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);
/// When Ctrl-C was first seen.
static INTERRUPTED: OnceLock<Instant> = OnceLock::new();

/// How often the limits are looked at.
const PAUSE: Duration = Duration::from_millis(50);
/// Work may pass a limit by this much, to end in good order.
const GRACE: Duration = Duration::from_millis(1250);

#[derive(Clone, Copy)]
pub struct Watchdog {
    pub time_limit: Option<Duration>,
    /// Whether the result is printed as JSON.
    pub json: bool,
}

impl Watchdog {
    /// What `work` gives. If it outlasts a limit, the process ends with what `give_up` makes of the cause.
    pub fn guard<T>(
        self,
        work: impl FnOnce() -> T,
        give_up: impl FnOnce(&str) -> Report + Send,
    ) -> T {
        let (is_interrupted, (working, finished)) = (interrupt::flag(), mpsc::channel::<()>());
        let watch = move || {
            let cause = loop {
                if finished.recv_timeout(PAUSE) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
                if is_interrupted.load(Ordering::Relaxed)
                    && INTERRUPTED.get_or_init(Instant::now).elapsed() >= GRACE
                {
                    break "interrupted".into();
                }
                if let Some(limit) =
                    (self.time_limit).filter(|limit| STARTED.elapsed() >= *limit + GRACE)
                {
                    break format!("reached the time limit of {} s", limit.as_secs_f64());
                }
            };
            // The threads of the shared pool are taken.
            let alone = rayon::ThreadPoolBuilder::new().num_threads(1);
            let _pool = alone.use_current_thread().build();
            let exit = give_up(&cause).print(self.json);
            proxpath::text::remove_temporary_files();
            std::process::exit(exit as i32)
        };
        std::thread::scope(|scope| {
            // Where no thread can be had, the work runs to its end.
            let _ = std::thread::Builder::new().spawn_scoped(scope, watch);
            let result = work();
            drop(working);
            result
        })
    }

    /// The same for reading the files. See [`unfinished`].
    pub fn read<T>(self, outcome: (&str, &str), blank: Value, read: impl FnOnce() -> T) -> T {
        self.guard(read, |cause| {
            unfinished(
                outcome,
                blank,
                &format!("{cause} while reading the problem"),
            )
        })
    }
}

/// The result `blank`, with a reason, and this word under the key that holds the command's outcome.
pub fn unfinished((key, word): (&str, &str), mut blank: Value, reason: &str) -> Report {
    (blank[key], blank["reason"]) = (word.into(), reason.into());
    Report {
        text: table(&[[key.into(), word.into()], ["reason".into(), reason.into()]]),
        json: blank,
        exit: Exit::Negative,
    }
}

/// The reason of a result whose work was cut off.
pub fn given_up(cause: &str) -> String {
    format!("{cause}, and the work in hand was given up")
}
