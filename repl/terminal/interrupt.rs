//! Ctrl-C. A press stops the work at its next step. If that takes too long, another press ends the process.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// What a shell reports for a process that an interrupt ended.
const INTERRUPTED: i32 = 130;
/// Presses this close together count as one: some senders signal both the process and its group.
const PATIENCE: Duration = Duration::from_secs(2);

static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    let mut since = Instant::now();
    let handler = move || {
        if !raised.swap(true, Ordering::Relaxed) {
            since = Instant::now();
        } else if since.elapsed() >= PATIENCE {
            proxpath::text::remove_temporary_files();
            std::process::exit(INTERRUPTED);
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        super::warning(&format!("Ctrl-C will end the process at once: {error}"));
    }
    flag
});

/// The flag that Ctrl-C raises. Until it is first asked for, Ctrl-C ends the process.
pub fn flag() -> Arc<AtomicBool> {
    Arc::clone(&FLAG)
}

pub fn is_raised() -> bool {
    FLAG.load(Ordering::Relaxed)
}

/// Forgets a press, before new work starts.
pub fn lower() {
    FLAG.store(false, Ordering::Relaxed);
}
