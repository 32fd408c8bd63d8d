//! The formats, and telling them apart.

use std::fmt;
use std::path::Path;

use super::text::{Source, is_number};
use crate::error::Result;

/// A format of problem files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The paper's whole template: `.json`.
    Json,
    /// SDPA's sparse form: `.dat-s`.
    Sdpa,
    /// SDPA's dense form: `.dat`.
    SdpaDense,
    /// MPS, fixed or free, perhaps with a quadratic objective: `.mps`, `.qps`.
    Mps,
    /// The Conic Benchmark Format: `.cbf`.
    Cbf,
    /// A Rudy or DIMACS edge list.
    Graph,
    /// A Matrix Market matrix: `.mtx`.
    MatrixMarket,
    /// A matrix from a spreadsheet: `.csv`, `.tsv`.
    Csv,
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Json => "JSON",
            Self::Sdpa => "SDPA",
            Self::SdpaDense => "dense SDPA",
            Self::Mps => "MPS",
            Self::Cbf => "CBF",
            Self::Graph => "graph",
            Self::MatrixMarket => "Matrix Market",
            Self::Csv => "CSV",
        })
    }
}

impl Format {
    /// The format that a file's extension names.
    pub(super) fn named_by(path: &Path) -> Option<Self> {
        match &*extension(path)? {
            "json" => Some(Self::Json),
            "dat-s" => Some(Self::Sdpa),
            "dat" => Some(Self::SdpaDense),
            "mps" | "qps" => Some(Self::Mps),
            "cbf" => Some(Self::Cbf),
            "mtx" => Some(Self::MatrixMarket),
            "csv" | "tsv" => Some(Self::Csv),
            _ => None,
        }
    }

    /// As [`Self::named_by`]; a `.txt` file, which could hold anything when read, is written as an edge list.
    pub(super) fn for_output(path: &Path) -> Option<Self> {
        Self::named_by(path).or((extension(path)? == "txt").then_some(Self::Graph))
    }

    pub(super) fn of(source: &Source) -> Result<Self> {
        match Self::named_by(Path::new(source.name())) {
            // All kinds of data are called `.dat`.
            Some(Self::SdpaDense) => Self::shown_by(source).or(Ok(Self::SdpaDense)),
            Some(format) => Ok(format),
            None => Self::shown_by(source),
        }
    }

    fn shown_by(source: &Source) -> Result<Self> {
        let start = source.text().trim_start();
        let mark: String = start.trim_start_matches('%').chars().take(12).collect();
        if mark.eq_ignore_ascii_case("MatrixMarket") {
            return Ok(Self::MatrixMarket);
        }
        if start.starts_with(['{', '[']) {
            return Ok(Self::Json);
        }
        let first = source.lines(&['#', '%', '*', '"', 'c']).next();
        let first = first.ok_or_else(|| source.error(None, "the file holds only comments"))?;
        let words = first.before(&['#']).words_between(&[',', ';', '=']);
        let words: Vec<_> = words.take(3).collect();
        let opens_mps = |word: &str| ["NAME", "ROWS", "OBJSENSE"].contains(&&*word.to_uppercase());
        match words[..] {
            ["p", ..] => Ok(Self::Graph),
            ["VER"] => Ok(Self::Cbf),
            [word, ..] if opens_mps(word) => Ok(Self::Mps),
            [nodes, edges] if is_number(nodes) && is_number(edges) => Ok(Self::Graph),
            // The reader tells the two forms apart.
            [count, ref rest @ ..] if is_number(count) && !rest.first().is_some_and(|word| is_number(word)) => Ok(Self::SdpaDense),
            _ => Err(first.expected(
                "a graph's `nodes edges`, or the start of a JSON, SDPA, MPS, CBF or Matrix Market file (a matrix needs the extension .csv, or --model cluster)",
            )),
        }
    }
}

/// The extension in lower case, before any `.gz`.
fn extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let (_, extension) = name.trim_end_matches(".gz").rsplit_once('.')?;
    Some(extension.into())
}
