//! The formats, and the names and extensions that stand for them.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::text::{joined, quoted};
use crate::error::{Error, Result};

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
    /// A matrix from a spreadsheet, or between spaces: `.csv`, `.tsv`.
    Csv,
    /// CPLEX's LP format, perhaps with a quadratic objective: `.lp`.
    Lp,
    /// A METIS graph: `.graph`, `.metis`. It is only read.
    Metis,
    /// Edges with no count before them: `.edgelist`, `.edges`. It is only read.
    EdgeList,
    /// MPS that must be read in fixed columns.
    FixedMps,
    /// MPS that must be read as fields between spaces.
    FreeMps,
    /// Statements in ordinary [algebra](super::algebra): `.prox`.
    Algebra,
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
            Self::Lp => "LP",
            Self::Algebra => "algebra",
            Self::Metis => "METIS",
            Self::EdgeList => "edge list",
            Self::FixedMps => "fixed MPS",
            Self::FreeMps => "free MPS",
        })
    }
}

/// A format is known by any of its [names](Format::NAMES), or by its extension.
///
/// ```
/// use proxpath::Format;
///
/// assert_eq!("METIS".parse::<Format>()?, Format::Metis);
/// assert_eq!("dat-s".parse::<Format>()?, Format::Sdpa);
/// # Ok::<(), proxpath::Error>(())
/// ```
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let plain = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
        let mut known = Self::NAMES.iter().chain(EXTENSIONS);
        let found = known.find(|(known, _)| plain(known) == plain(name));
        found.map(|(_, format)| *format).ok_or_else(|| {
            let names = joined(Self::NAMES.iter().map(|(name, _)| name.to_string()), ", ");
            Error::Usage(format!(
                "{} is not a format; those are {names}",
                quoted(name)
            ))
        })
    }
}

const EXTENSIONS: &[(&str, Format)] = &[
    ("json", Format::Json),
    ("dat-s", Format::Sdpa),
    ("dat", Format::SdpaDense),
    ("mps", Format::Mps),
    ("qps", Format::Mps),
    ("lp", Format::Lp),
    ("cbf", Format::Cbf),
    ("prox", Format::Algebra),
    ("mtx", Format::MatrixMarket),
    ("csv", Format::Csv),
    ("tsv", Format::Csv),
    ("rudy", Format::Graph),
    ("graph", Format::Metis),
    ("metis", Format::Metis),
    ("edgelist", Format::EdgeList),
    ("edges", Format::EdgeList),
];

impl Format {
    /// The names by which a user asks for a format.
    pub const NAMES: &[(&str, Self)] = &[
        ("json", Self::Json),
        ("mps", Self::Mps),
        ("fixed-mps", Self::FixedMps),
        ("free-mps", Self::FreeMps),
        ("lp", Self::Lp),
        ("sdpa", Self::Sdpa),
        ("dense-sdpa", Self::SdpaDense),
        ("cbf", Self::Cbf),
        ("algebra", Self::Algebra),
        ("rudy", Self::Graph),
        ("dimacs", Self::Graph),
        ("metis", Self::Metis),
        ("edgelist", Self::EdgeList),
        ("matrix-market", Self::MatrixMarket),
        ("csv", Self::Csv),
        ("matrix", Self::Csv),
    ];

    /// The usual extension.
    pub(crate) fn extension(self) -> &'static str {
        let found = EXTENSIONS.iter().find(|(_, format)| *format == self);
        match (self, found) {
            (Self::Graph, _) => "txt",
            (_, Some((extension, _))) => extension,
            // The two layouts of MPS have none of their own.
            (_, None) => "mps",
        }
    }

    /// The format that a file's extension names.
    pub(super) fn named_by(path: &Path) -> Option<Self> {
        let extension = extension(path)?;
        let found = EXTENSIONS.iter().find(|(known, _)| *known == extension);
        found.map(|(_, format)| *format)
    }

    /// As [`Self::named_by`]; a `.txt` file, which could hold anything when read, is written as a Rudy graph,
    /// or in algebra if the problem is no graph.
    pub(super) fn for_output(path: &Path, is_graph: bool) -> Option<Self> {
        let plain = if is_graph { Self::Graph } else { Self::Algebra };
        Self::named_by(path).or((extension(path)? == "txt").then_some(plain))
    }
}

/// The extension in lower case, before any `.gz`.
fn extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let (_, extension) = name.trim_end_matches(".gz").rsplit_once('.')?;
    Some(extension.into())
}
