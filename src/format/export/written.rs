//! What a writer gives back, and why it may refuse.

use crate::error::{Error, Result};
use crate::format::{Format, limits};

/// A problem as the text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The text.
    pub text: String,
    /// Each way in which the file differs from the problem, such as a scaled row or an added variable, and each in
    /// which a well-known solver would read it differently.
    pub changes: Vec<String>,
}

pub(in crate::format) fn cannot_hold(format: Format, what: &str) -> Error {
    Error::Usage(format!("the {format} format cannot hold {what}"))
}

/// Refuses to spell out more numbers, zeros included, than a file that proxpath reads can have.
pub(in crate::format) fn check_length(format: Format, numbers: f64) -> Result<()> {
    const BYTES_PER_NUMBER: f64 = 3.0;
    if BYTES_PER_NUMBER * numbers > limits::FILE_BYTES as f64 {
        return Err(Error::Limit(format!(
            "the {format} format spells out every zero, which here makes {numbers:.1e} numbers; use .dat-s or .cbf"
        )));
    }
    limits::reserve(4.0 * BYTES_PER_NUMBER * numbers, "writing the file")
}
