//! The keyword arguments that say what a file means.

use proxpath::text::Source;
use proxpath::{Error, Loaded, Model, Problem, Rational, ReadOptions, Remedy};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::options::{Setting, misfit, unknown};

#[derive(Default)]
pub struct Reading {
    pub options: ReadOptions,
    pub loosen: Option<Rational>,
}

impl Reading {
    pub fn new(given: &Bound<PyDict>) -> PyResult<Self> {
        let (mut reading, mut model, mut k) = (Self::default(), None, None);
        for it in Setting::all(given) {
            match it.key.as_str() {
                "loosen" => reading.loosen = Some(it.positive()?),
                "relax" => reading.options.relax = it.flag()?,
                "input_format" => {
                    let format = it.text().parse();
                    reading.options.format = Some(format.map_err(crate::task::exception)?);
                }
                "model" => model = Some(it.text()),
                "k" => k = Some(it.whole(2, u32::MAX.into())?),
                key => return Err(unknown(key)),
            }
        }
        reading.options.model = match (model.as_deref(), k) {
            (None, None) => None,
            (Some("maxcut"), None) => Some(Model::MaxCut),
            (Some("maxkcut") | None, Some(k)) => Some(Model::MaxKCut(k)),
            (Some("cluster"), None) => Some(Model::Cluster),
            _ => return Err(misfit("model", "maxcut, cluster, or maxkcut with a k")),
        };
        Ok(reading)
    }

    pub fn load(&self, source: &Source) -> proxpath::Result<Loaded> {
        let loaded = match &self.loosen {
            Some(e) => Problem::load_loosened(source, &self.options, e),
            None => Problem::load(source, &self.options),
        };
        loaded.map_err(with_keyword)
    }
}

/// Adds to a fault of a file the keyword that may get past it.
fn with_keyword(mut error: Error) -> Error {
    if let Error::Input { cause, remedy, .. } = &mut error {
        *cause += match remedy {
            Some(Remedy::Relax) => "; read it with relax=True to solve that",
            Some(Remedy::Format) => "; input_format= names the format",
            Some(Remedy::Model) => "; read it with model='cluster', or input_format=",
            Some(Remedy::Loosen) => ", with loosen=",
            _ => "",
        };
    }
    error
}

/// The error, without the file and the line of a text that was made from Python's objects.
pub fn without_place(error: Error) -> Error {
    match error {
        Error::Input { cause, .. } => Error::Usage(cause),
        error => error,
    }
}
