//! From a problem to a file. No number is rounded: what a format cannot hold is rewritten exactly, or refused.

mod matrix;
mod rewrite;

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::text::{OutputFile, printable, write_file};
use super::{Format, cbf, mps, sdpa, table, template};
use crate::error::{Error, Result};
use crate::problem::{Body, Problem};
pub(super) use rewrite::Rewrite;

/// A problem as the text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The text.
    pub text: String,
    /// Each way in which the file differs from the problem, such as a scaled row or an added variable.
    pub changes: Vec<String>,
}

impl Problem {
    /// The problem in a format. Unless [`Written::changes`] says otherwise, the optimum stays exactly the same, and the
    /// first variables are the problem's own.
    ///
    /// ```
    /// use proxpath::{Format, Problem};
    ///
    /// let problem = Problem::parse(r#"{"c": [1], "set": [{"kind": "nonnegative", "b": "-1/3"}]}"#)?;
    /// let written = problem.write(Format::Mps)?;
    /// assert!(written.changes[0].contains("multiplied"));
    /// assert_eq!(Problem::parse(&written.text)?.size(), 1);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the format cannot hold the problem, as MPS cannot hold a cone.
    pub fn write(&self, format: Format) -> Result<Written> {
        let mut written = match (&*self.body, format) {
            (Body::Matrix(elliptope), Format::Graph | Format::MatrixMarket | Format::Csv) => {
                table::write(elliptope, format)?
            }
            (Body::Vector(_), Format::Graph | Format::MatrixMarket | Format::Csv) => {
                return Err(cannot_hold(
                    format,
                    "a problem that is not a graph or a matrix",
                ));
            }
            (Body::Matrix(elliptope), _) => {
                let (problem, change) = matrix::as_vector_problem(self, elliptope)?;
                let mut written = problem.write(format)?;
                written.changes.insert(0, change.into());
                written
            }
            (Body::Vector(template), Format::Json) => Written {
                text: template::write(self, template)?,
                changes: Vec::new(),
            },
            (Body::Vector(template), Format::Mps) => mps::write(Rewrite::new(self, template)?)?,
            (Body::Vector(template), Format::Cbf) => cbf::write(Rewrite::new(self, template)?),
            (Body::Vector(template), Format::Sdpa | Format::SdpaDense) => {
                sdpa::write(Rewrite::new(self, template)?, format)?
            }
        };
        if self.relaxed {
            written
                .changes
                .push("the integer variables are written as continuous".into());
        }
        Ok(written)
    }

    /// Writes the problem in the format that the path's extension names, gzipped if it ends in `.gz`. The file appears
    /// whole or not at all. See [`Problem::write`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Written> {
        let path = path.as_ref();
        let format = Format::for_output(path).ok_or_else(|| {
            Error::Usage(format!(
                "the extension of {} names no format; use .json, .dat-s, .dat, .mps, .qps or .cbf, or for a graph or a matrix .txt, .mtx or .csv",
                printable(&path.display().to_string())
            ))
        })?;
        let written = self.write(format)?;
        if path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("gz"))
        {
            let mut packer = GzEncoder::new(OutputFile::create(path)?, Compression::default());
            let packed = packer
                .write_all(written.text.as_bytes())
                .and_then(|()| packer.finish());
            packed
                .map_err(|source| Error::Io {
                    path: path.into(),
                    source,
                })?
                .commit()?;
        } else {
            write_file(path, &written.text)?;
        }
        Ok(written)
    }
}

pub(super) fn cannot_hold(format: Format, what: &str) -> Error {
    Error::Usage(format!("the {format} format cannot hold {what}"))
}

/// Refuses to spell out more numbers, zeros included, than a file that proxpath reads can have.
pub(super) fn check_length(format: Format, numbers: f64) -> Result<()> {
    const BYTES_PER_NUMBER: f64 = 3.0;
    if BYTES_PER_NUMBER * numbers > super::limits::FILE_BYTES as f64 {
        return Err(Error::Limit(format!(
            "the {format} format spells out every zero, which here makes {numbers:.1e} numbers; use .dat-s or .cbf"
        )));
    }
    super::limits::reserve(4.0 * BYTES_PER_NUMBER * numbers, "writing the file")
}
