//! Long work, with the GIL released and Ctrl-C obeyed; and the library's errors as exceptions.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use proxpath::Error;
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// The bytes of stack for a worker: as many as a main thread usually has.
const STACK: usize = 8 << 20;
/// How often Python's signal handlers get their turn.
const PATIENCE: Duration = Duration::from_millis(20);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Io { source, .. } => std::io::Error::new(source.kind(), message).into(),
        Error::Limit(_) => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<()> {
    std::thread::Builder::new().stack_size(STACK).spawn(work)?;
    Ok(())
}

/// The next message from a worker, or the exception that a signal handler raises first.
pub fn receive<T: Send>(py: Python, receiver: &mut Receiver<T>) -> PyResult<T> {
    loop {
        let receiver = &mut *receiver;
        match py.detach(move || receiver.recv_timeout(PATIENCE)) {
            Ok(message) => return Ok(message),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                let message = "proxpath panicked, which is a bug in it; stderr has the place";
                return Err(PyRuntimeError::new_err(message));
            }
        }
    }
}

/// Does the work on another thread. Ctrl-C returns at once and raises `interrupt`, so that the thread soon ends too.
pub fn interruptible<T: Send + 'static>(
    py: Python,
    interrupt: Arc<AtomicBool>,
    work: impl FnOnce() -> proxpath::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    spawn(move || drop(sender.send(work())))?;
    let result = receive(py, &mut receiver);
    let result = result.inspect_err(|_| interrupt.store(true, Ordering::Relaxed))?;
    result.map_err(exception)
}

/// The same for work that cannot be told to stop: after Ctrl-C it runs to its end, unseen.
pub fn released<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> proxpath::Result<T> + Send + 'static,
) -> PyResult<T> {
    interruptible(py, Arc::default(), work)
}
