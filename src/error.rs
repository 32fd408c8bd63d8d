//! Faults in what the user gave. An outcome, such as "infeasible" or "undecided", is not an error.

use std::path::PathBuf;

/// The result of an operation that can meet bad input.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an input was refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is malformed.
    #[error("{file}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file's name.
        file: String,
        /// The line at fault, counted from 1, where one line is to blame.
        line: Option<usize>,
        /// What is wrong, and what to change.
        cause: String,
        /// An option of reading that may get past the fault.
        remedy: Option<Remedy>,
    },
    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The system's reason.
        source: std::io::Error,
    },
    /// An option is out of range, or does not suit the problem.
    #[error("{0}")]
    Usage(String),
    /// The work would pass a stated limit.
    #[error("{0}")]
    Limit(String),
}

/// One of the [`ReadOptions`](crate::ReadOptions), for a program to suggest under its own name for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Name the file's format.
    Format,
    /// Name the model of a matrix.
    Model,
    /// Take the continuous relaxation.
    Relax,
    /// Load the problem [loosened](crate::Problem::load_loosened).
    Loosen,
}

impl Error {
    /// Makes a fault of the system that of this path.
    pub(crate) fn at(path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        let path = path.into();
        |source| Self::Io { path, source }
    }

    /// The same fault of a file, with a remedy.
    pub(crate) fn with(mut self, suggested: Remedy) -> Self {
        if let Self::Input { remedy, .. } = &mut self {
            *remedy = Some(suggested);
        }
        self
    }
}
