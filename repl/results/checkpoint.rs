//! The file from which a solve goes on.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use proxpath::text::{Source, parse_number, write_file};
use proxpath::{Error, Float, Options, Progress, Result, Resume};
use serde_json::{Value, json};

use super::numbers;
use crate::arguments::{BITS, method_name};
use crate::input::Input;

const FORMAT: &str = "proxpath checkpoint";
const VERSION: u64 = 1;
/// The least time between two writes.
const PAUSE: Duration = Duration::from_secs(2);
/// The solve works at least this many times as long as a write took, before the next one.
const WORK_PER_WRITE: u32 = 20;

/// Keeps the latest iterate of a solve, and writes it now and then.
pub struct Checkpoint {
    path: PathBuf,
    heading: Value,
    unwritten: Option<Resume>,
    due: Instant,
}

impl Checkpoint {
    pub fn new(path: &Path, input: &Input, options: &Options) -> Self {
        Self {
            path: path.into(),
            heading: json!({
                "format": FORMAT,
                "version": VERSION,
                "problem": input.fingerprint,
                "method": method_name(options.method),
            }),
            unwritten: None,
            due: Instant::now() + PAUSE,
        }
    }

    pub fn record(&mut self, progress: &Progress) -> Result<()> {
        self.unwritten = Some(progress.resume());
        if Instant::now() < self.due {
            Ok(())
        } else {
            self.write()
        }
    }

    /// Writes the latest iterate, unless the file has it.
    pub fn write(&mut self) -> Result<()> {
        let Some(iterate) = self.unwritten.take() else {
            return Ok(());
        };
        let started = Instant::now();
        let bits = iterate
            .x
            .iter()
            .map(Float::prec)
            .fold(iterate.t.prec(), u32::max);
        let full = |value: &Float| numbers::float(value, numbers::digits_of(bits));
        let mut file = self.heading.clone();
        file["k"] = iterate.k.into();
        file["bits"] = bits.into();
        file["t"] = full(&iterate.t).into();
        file["x"] = iterate.x.iter().map(full).collect();
        file["state"] = iterate.state.iter().map(full).collect();
        write_file(&self.path, format!("{file}\n"))?;
        self.due = Instant::now() + PAUSE.max(started.elapsed() * WORK_PER_WRITE);
        Ok(())
    }
}

/// The iterate in a checkpoint, which must be of this problem and this method.
pub fn read(path: &Path, input: &Input, options: &Options) -> Result<Resume> {
    let refuse = |cause: &str| Error::Usage(format!("{}: {cause}", path.display()));
    let file: Value = serde_json::from_str(Source::read(path)?.text())
        .map_err(|error| refuse(&format!("this is not a whole checkpoint: {error}")))?;
    let method = method_name(options.method);
    if file["format"] != FORMAT {
        Err(refuse("this is not a checkpoint; --checkpoint writes one"))
    } else if file["version"] != VERSION {
        Err(refuse(&format!(
            "this proxpath reads checkpoints of version {VERSION} only"
        )))
    } else if file["problem"] != *input.fingerprint {
        Err(refuse("the checkpoint is of another problem"))
    } else if file["method"] != method {
        Err(refuse(&format!(
            "the checkpoint is of the method {}, not of \"{method}\"; give the same --method",
            file["method"]
        )))
    } else {
        iterate(&file).ok_or_else(|| refuse("the checkpoint's k, bits, t, x or state is damaged"))
    }
}

fn iterate(file: &Value) -> Option<Resume> {
    let count = |key: &str| u32::try_from(file[key].as_u64()?).ok();
    let bits = count("bits").filter(|bits| BITS.contains(bits))?;
    let real = |value: &Value| Some(Float::with_val(bits, parse_number(value.as_str()?).ok()?));
    let list = |key: &str| {
        file[key]
            .as_array()?
            .iter()
            .map(real)
            .collect::<Option<_>>()
    };
    let mut resume = Resume::new(
        count("k")? as usize,
        real(&file["t"]).filter(|t| *t > 0)?,
        list("x")?,
    );
    resume.state = list("state")?;
    Some(resume)
}
