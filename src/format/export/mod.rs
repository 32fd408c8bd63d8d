//! From a problem to a file. No number is rounded: what a format cannot hold is rewritten exactly, or refused.

mod matrix;
mod rewrite;
mod written;

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::template::Matrices;
use super::text::{OutputFile, exact, printable, write_file};
use super::{Format, algebra, cbf, lp, mps, sdpa, table, template};
use crate::error::{Error, Result};
use crate::problem::{Body, Problem};
pub(crate) use matrix::as_vector_problem;
pub(super) use rewrite::{Rewrite, scaling_note};
pub use written::Written;
pub(super) use written::{cannot_hold, check_length};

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
        self.write_with(format, Matrices::SparseIfShorter)
    }

    /// The same with every JSON matrix in whole rows, for a program that reads no others.
    pub(crate) fn write_whole(&self, format: Format) -> Result<Written> {
        self.write_with(format, Matrices::Whole)
    }

    fn write_with(&self, format: Format, matrices: Matrices) -> Result<Written> {
        let mut written = match (&*self.body, format) {
            (_, Format::Algebra) => algebra::write(self)?,
            (_, Format::Metis | Format::EdgeList | Format::FixedMps) => {
                return Err(Error::Usage(format!(
                    "proxpath reads the {format} format, but does not write it"
                )));
            }
            (_, Format::Graph | Format::MatrixMarket | Format::Csv) => {
                let other = || {
                    cannot_hold(
                        format,
                        "a problem that is not a graph or a matrix of affinities",
                    )
                };
                table::write(self.application().ok_or_else(other)?, format)?
            }
            (Body::Matrix(form), Format::Json) if form.application.is_none() => Written {
                text: template::write_matrix(self, form),
                changes: Vec::new(),
            },
            (Body::Matrix(_), _) => {
                let (problem, change) = matrix::as_vector_problem(self)?;
                let mut written = problem.write_with(format, matrices)?;
                written.changes.insert(0, change.into());
                written
            }
            (Body::Vector(template), Format::Json) => Written {
                text: template::write(self, template, matrices)?,
                changes: Vec::new(),
            },
            (Body::Vector(template), Format::Mps | Format::FreeMps) => mps::write(self, template)?,
            (Body::Vector(template), Format::Lp) => lp::write(self, template)?,
            (Body::Vector(template), Format::Cbf) => cbf::write(Rewrite::new(self, template)?),
            (Body::Vector(template), Format::Sdpa | Format::SdpaDense) => {
                sdpa::write(Rewrite::new(self, template)?, format)?
            }
        };
        if let Some(e) = &self.loosening {
            let change = format!("the problem is written as loosened by {}", exact(e));
            written.changes.push(change);
        }
        if self.relaxed {
            let change =
                "the file holds the relaxation, with no integer variables and no limits on a rank";
            written.changes.push(change.into());
        }
        written
            .changes
            .extend(self.lost_names(format).map(String::from));
        Ok(written)
    }

    fn lost_names(&self, format: Format) -> Option<&'static str> {
        let (has_rows, has_columns) = (!self.row_names().is_empty(), !self.names().is_empty());
        match (&*self.body, format) {
            (Body::Vector(_), Format::Mps | Format::FreeMps | Format::Lp) => None,
            (Body::Vector(_), Format::Json | Format::Algebra) => {
                has_rows.then_some("the names of the rows are not kept")
            }
            _ => (has_rows || has_columns).then_some("the names are not kept"),
        }
    }

    /// Writes the problem in the format that the path's extension names, gzipped if it ends in `.gz`. The file appears
    /// whole or not at all. See [`Problem::write`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Written> {
        let path = path.as_ref();
        let format = Format::for_output(path, self.application().is_some()).ok_or_else(|| {
            Error::Usage(format!(
                "the extension of {} names no format; use .json, .prox, .dat-s, .dat, .mps, .qps, .lp or .cbf, or for a graph or a matrix .txt, .mtx or .csv",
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
