//! The temporary files and folders that exist now, so that a process that is ending can remove them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a path on the list until it is dropped.
#[derive(Debug)]
pub(crate) struct Listed(PathBuf);

impl Listed {
    /// Makes a temporary file or folder, and lists it in the same step.
    pub(crate) fn new<T: AsRef<Path>>(
        make: impl FnOnce() -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        let mut paths = paths();
        let made = make()?;
        paths.push(made.as_ref().into());
        let listed = Self(made.as_ref().into());
        Ok((made, listed))
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        paths().retain(|path| *path != self.0);
    }
}

/// Removes the unfinished [`OutputFile`](super::OutputFile)s, and the folders of a campaign's running solvers. Call it only
/// just before the process ends without unwinding, as on a signal: any thread that then starts or ends such a file waits
/// for ever.
pub fn remove_temporary_files() {
    // The list may be held by the very thread that is failing.
    for _ in 0..100 {
        let paths = match PATHS.try_lock() {
            Ok(paths) => paths,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => {
                std::thread::sleep(Duration::from_millis(10));
                continue;
            }
        };
        for path in paths.iter() {
            // A solver that still runs may add a file to its folder meanwhile.
            let folder = |_| std::fs::remove_dir_all(path);
            let _ = std::fs::remove_file(path).or_else(folder).or_else(folder);
        }
        return std::mem::forget(paths);
    }
}
