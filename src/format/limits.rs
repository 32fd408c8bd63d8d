//! The stated limits. Each is tested before the memory that it guards is taken.

use std::fs;

use crate::error::{Error, Result};

/// The most variables, and the most rows of constraints.
pub(crate) const DIMENSION: usize = 10_000_000;
/// The most nodes of a graph, and the most rows of a semidefinite block.
pub(crate) const MATRIX_SIZE: usize = 20_000;
/// The most digits that a result may be asked for.
pub(crate) const DIGITS: u32 = 100_000;
/// The largest decimal exponent, of either sign.
pub(crate) const EXPONENT: u32 = 2 * DIGITS;
/// The most characters in one number.
pub(crate) const NUMBER_LENGTH: usize = 2_000_000;
/// The deepest nesting of JSON lists and objects.
pub(crate) const NESTING: usize = 64;
/// The most bytes of a plain file.
pub(crate) const FILE_BYTES: u64 = 2 << 30;
/// The most bytes taken from a gzipped file or a pipe, whose length is not known beforehand.
pub(crate) const UNPACKED_BYTES: u64 = 256 << 20;

/// The most entries that a file of this length may imply without spelling them out, as a scalar that stands for a vector
/// does.
pub(crate) fn implied_entries(bytes: usize) -> usize {
    bytes.saturating_mul(4).max(4_000_000)
}

/// Refuses work that is estimated to need more memory than this process can get. `what` is the subject of the message.
pub(crate) fn reserve(bytes: f64, what: &str) -> Result<()> {
    const NEGLIGIBLE: f64 = 16e6;
    if bytes < NEGLIGIBLE {
        return Ok(());
    }
    match free_memory() {
        Some(free) if bytes > free => Err(Error::Limit(format!(
            "{what} needs about {} of memory, and {} is available",
            readable(bytes),
            readable(free)
        ))),
        _ => Ok(()),
    }
}

/// As [`reserve`], for exact entries of sparse maps and the copies that working on them takes.
pub(crate) fn reserve_entries(entries: usize, what: &str) -> Result<()> {
    const BYTES_PER_ENTRY: f64 = 300.0;
    reserve(BYTES_PER_ENTRY * entries as f64, what)
}

fn readable(bytes: f64) -> String {
    match bytes {
        ..1e9 => format!("{:.0} MB", bytes / 1e6),
        ..1e12 => format!("{:.1} GB", bytes / 1e9),
        _ => format!("{:.1} TB", bytes / 1e12),
    }
}

/// The least of what the machine, the control group and the process's own limits leave. Only Linux tells.
fn free_memory() -> Option<f64> {
    let kilobytes = |file, key| number_after(file, key).map(|count| 1024.0 * count);
    let unused = |limit, used| {
        Some(number_after("/proc/self/limits", limit)? - kilobytes("/proc/self/status", used)?)
    };
    [
        kilobytes("/proc/meminfo", "MemAvailable:"),
        number_after("/sys/fs/cgroup/memory.max", ""),
        unused("Max address space", "VmSize:"),
        unused("Max data size", "VmData:"),
    ]
    .into_iter()
    .flatten()
    .reduce(f64::min)
}

fn number_after(file: &str, key: &str) -> Option<f64> {
    let text = fs::read_to_string(file).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}
