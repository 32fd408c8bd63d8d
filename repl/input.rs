//! The problem that a command works on, and where it came from.

use std::path::PathBuf;

use proxpath::text::Source;
use proxpath::{Answer, Custom, Loaded, Method, Options, Progress, Result, Run, solve_observed};

use crate::arguments::ProblemArguments;
use crate::examples::Example;

#[derive(Clone)]
pub struct Input {
    pub loaded: Loaded,
    pub example: Option<&'static Example>,
    /// The file, unless the problem is built in.
    pub path: Option<PathBuf>,
    /// Tells this problem from another, barring chance.
    pub fingerprint: String,
}

impl Input {
    /// Reads `source`, which is the text of `example` or else of a file.
    pub fn new(
        source: &Source,
        example: Option<&'static Example>,
        flags: &ProblemArguments,
    ) -> Result<Self> {
        let loaded = flags.load(source, example.and_then(|example| example.model))?;
        let mut sum = flate2::Crc::new();
        // One long update is far faster than one for each word.
        sum.update(&without_space(source.text()));
        sum.update(format!("{:?}", loaded.problem.model()).as_bytes());
        if let Some(e) = loaded.problem.loosening() {
            sum.update(e.to_string().as_bytes());
        }
        Ok(Self {
            loaded,
            example,
            path: example.is_none().then(|| source.name().into()),
            fingerprint: format!("{:08x}", sum.sum()),
        })
    }

    /// What some changes, each given as a text, have made of `before` or of nothing.
    pub fn changed(
        before: Option<&Self>,
        loaded: Loaded,
        changes: impl Iterator<Item = String>,
    ) -> Self {
        let mut sum = flate2::Crc::new();
        let texts = before
            .map(|before| before.fingerprint.clone())
            .into_iter()
            .chain(changes);
        texts.for_each(|text| sum.update(text.as_bytes()));
        Self {
            loaded,
            example: None,
            path: before.and_then(|before| before.path.clone()),
            fingerprint: format!("{:08x}", sum.sum()),
        }
    }

    pub fn has_custom_barrier(&self) -> bool {
        self.example.is_some_and(|example| example.custom.is_some())
    }

    pub fn start(&self, options: &Options) -> Result<Run> {
        match self.custom() {
            Some(custom) => custom.start(options),
            None => Run::start(&self.loaded.problem, options),
        }
    }

    /// Long steps do not depend on the barrier, and without an example's own they end in a proof.
    pub fn solve(
        &self,
        options: &Options,
        observer: &mut (dyn FnMut(&Progress) + Send),
    ) -> Result<Answer> {
        match self.custom().filter(|_| options.method != Method::Long) {
            Some(custom) => custom.solve_observed(options, observer),
            None => solve_observed(&self.loaded.problem, options, observer),
        }
    }

    fn custom(&self) -> Option<Custom> {
        self.example?.custom.map(|make| make())
    }
}

fn without_space(text: &str) -> Vec<u8> {
    if !text.is_ascii() {
        return String::from_iter(text.split_whitespace()).into();
    }
    // With no branch for each byte, this is several times faster.
    let (mut kept, mut length) = (vec![0; text.len()], 0);
    for byte in text.bytes() {
        kept[length] = byte;
        length += usize::from((byte != b' ') & !(b'\t'..=b'\r').contains(&byte));
    }
    kept.truncate(length);
    kept
}
