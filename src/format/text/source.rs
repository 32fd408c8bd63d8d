//! The text of one input.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rug::Rational;

use super::decode::{decode, tidy};
use super::{number, printable};
use crate::error::{Error, Result};
use crate::format::limits;

/// The text of one input, under the name that errors give it. Every line end is `\n`.
///
/// ```
/// use proxpath::{Rational, text::Source};
///
/// let source = Source::new("start.txt", "0.5\r\n-1/3\r\n");
/// assert_eq!(source.numbers()?, [Rational::from((1, 2)), Rational::from((-1, 3))]);
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    /// The entries so far that the text stands for without spelling them out.
    implied: AtomicUsize,
    /// What the problem in the text will be loosened by.
    loosening: Option<Rational>,
}

impl Source {
    /// Text that is already in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: tidy(text.into()),
            implied: AtomicUsize::new(0),
            loosening: None,
        }
    }

    /// Reads a file, gzipped or not, in UTF-8, UTF-16 or a legacy code page.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let named = Self::new(path.display().to_string(), "");
        let failed = |source| Error::Io {
            path: path.into(),
            source,
        };
        let too_long = |limit: u64| {
            let cause = format!("the input is longer than the limit of {} MiB", limit >> 20);
            Err(named.error(None, cause))
        };
        let file = File::open(path).map_err(failed)?;
        let length = file.metadata().map_err(failed)?.len();
        if length > limits::FILE_BYTES {
            return too_long(limits::FILE_BYTES);
        }
        limits::reserve(2.0 * length as f64, &format!("reading {}", named.name))?;
        let limit = length.max(limits::UNPACKED_BYTES);
        let mut bytes = Vec::with_capacity(length as usize);
        let mut reader = file.take(limit);
        reader.read_to_end(&mut bytes).map_err(failed)?;
        if reader.limit() == 0 && reader.get_mut().read(&mut [0]).map_err(failed)? > 0 {
            return too_long(limit);
        }
        Self::from_bytes(named.name, bytes)
    }

    /// The same for a file's bytes.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self> {
        let named = Self::new(name, "");
        let text = decode(bytes).map_err(|cause| named.error(None, cause))?;
        Ok(Self::new(named.name, text))
    }

    /// The same text, as that of a problem which will be loosened by `e`.
    pub(crate) fn to_loosen(&self, e: &Rational) -> Self {
        Self {
            loosening: Some(e.clone()),
            ..Self::new(&self.name, &self.text)
        }
    }

    pub(crate) fn loosening(&self) -> Option<&Rational> {
        self.loosening.as_ref()
    }

    /// The name that errors give.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A fault in this text.
    pub(crate) fn error(&self, line: impl Into<Option<usize>>, cause: impl AsRef<str>) -> Error {
        Error::Input {
            file: printable(&self.name),
            line: line.into(),
            cause: printable(cause.as_ref()),
            remedy: None,
        }
    }

    /// The fault of a text that ends where `missing` should come.
    pub(crate) fn truncated(&self, missing: &str) -> Error {
        let cause = format!("the file ends before {missing}; is it truncated?");
        self.error(self.text.trim_end().lines().count().max(1), cause)
    }

    /// Counts entries that the text stands for without spelling them out, and refuses too many.
    pub(crate) fn imply(&self, entries: usize) -> std::result::Result<(), String> {
        /// The memory is looked at once for this many entries.
        const BATCH: usize = 100_000;
        let limit = limits::implied_entries(self.text.len());
        let entries = entries.min(limit + 1);
        let before = self.implied.fetch_add(entries, Ordering::Relaxed);
        if before + entries > limit {
            return Err(format!(
                "the file expands past the limit of {limit} entries that it does not spell out"
            ));
        }
        if before / BATCH < (before + entries) / BATCH {
            limits::reserve_entries(entries + BATCH, "expanding the file")
                .map_err(|error| error.to_string())?;
        }
        Ok(())
    }

    /// Forgets the implied entries, for another reading of the same text.
    pub(crate) fn rewind(&self) {
        self.implied.store(0, Ordering::Relaxed);
    }

    /// The value of a word of this text. The zeros of a huge exponent count as implied entries.
    pub(crate) fn number(&self, word: &str) -> std::result::Result<Rational, String> {
        const FREE_BITS: usize = 2048;
        const BITS_PER_ENTRY: usize = 128;
        let value = number::parse(word)?;
        let bits = (value.numer().significant_bits() + value.denom().significant_bits()) as usize;
        if let Some(unspelt) = bits.checked_sub(FREE_BITS + 16 * word.len()) {
            self.imply(unspelt / BITS_PER_ENTRY)?;
        }
        Ok(value)
    }
}
