//! The problem that a command works on, and where it came from.

use std::path::PathBuf;

use proxpath::text::Source;
use proxpath::{Loaded, Result};

use crate::arguments::ProblemArguments;
use crate::examples::Example;

#[derive(Clone)]
pub struct Input {
    pub loaded: Loaded,
    /// The file, unless the problem is built in.
    pub path: Option<PathBuf>,
    /// Tells this problem from another, barring chance.
    pub fingerprint: String,
}

impl Input {
    /// Reads `source`, which is the text of `example` or else of a file.
    pub fn new(
        source: &Source,
        example: Option<&Example>,
        flags: &ProblemArguments,
    ) -> Result<Self> {
        let loaded = flags.load(source, example.and_then(|example| example.model))?;
        let mut sum = flate2::Crc::new();
        source
            .text()
            .split_whitespace()
            .for_each(|word| sum.update(word.as_bytes()));
        sum.update(format!("{:?}", loaded.problem.model()).as_bytes());
        Ok(Self {
            loaded,
            path: example.is_none().then(|| source.name().into()),
            fingerprint: format!("{:08x}", sum.sum()),
        })
    }
}
