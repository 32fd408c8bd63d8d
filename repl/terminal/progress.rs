//! The progress bar: on stderr, on a terminal only, and only once the work has lasted a moment.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const PAUSE: Duration = Duration::from_millis(200);
const PARTS: u32 = 1000;

/// Dropping the bar clears it.
pub struct Bar {
    bar: ProgressBar,
    drawn: Instant,
}

impl Bar {
    pub fn start() -> Self {
        let style = ProgressStyle::with_template("[{bar:20}] {elapsed:>3}  {msg}")
            .expect("the template is well formed")
            .progress_chars("=> ");
        let bar = ProgressBar::new(PARTS.into()).with_style(style);
        Self {
            bar: bar.with_finish(ProgressFinish::AndClear),
            drawn: Instant::now(),
        }
    }

    /// Shows that `count` of `total` steps are behind.
    pub fn count(&mut self, count: usize, total: usize) {
        self.show(count as f64 / total as f64, || {
            format!("step {count} of {total}")
        });
    }

    /// Shows that the share `done` of the work, from 0 to 1, is behind.
    pub fn show(&mut self, done: f64, message: impl FnOnce() -> String) {
        if self.drawn.elapsed() >= PAUSE && !self.bar.is_hidden() {
            self.bar.set_position((done * f64::from(PARTS)) as u64);
            self.bar.set_message(message());
            self.drawn = Instant::now();
        }
    }
}
