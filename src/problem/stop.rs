//! Asking long work to stop.

/// Says whether the work should stop. It is asked often, so it must be quick.
#[derive(Clone, Copy)]
pub(crate) struct Stop<'a>(pub(crate) &'a dyn Fn() -> bool);

/// The work was stopped before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

impl Stop<'_> {
    /// Fails if the work should stop.
    pub(crate) fn poll(self) -> Result<(), Stopped> {
        if self.0() { Err(Stopped) } else { Ok(()) }
    }

    /// Polls at every sixty-fourth of many short steps.
    pub(crate) fn poll_at(self, step: usize) -> Result<(), Stopped> {
        match step % 64 {
            63 => self.poll(),
            _ => Ok(()),
        }
    }

    /// Does `work` to its end.
    pub(crate) fn never<T>(work: impl FnOnce(Stop) -> Result<T, Stopped>) -> T {
        work(Stop(&|| false)).expect("nothing asks the work to stop")
    }
}
