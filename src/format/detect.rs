//! Telling the formats apart. A file with two readings is settled by its extension and its model, or is refused.

use std::path::Path;

use super::graph::{counted, edges};
use super::text::{Line, Source, is_number};
use super::{Format, Loaded, algebra, lp};
use crate::error::{Remedy, Result};
use crate::problem::Model;

/// A text whose format is not given, and the means to read it in any.
pub(super) struct Unnamed<'a> {
    pub(super) source: &'a Source,
    pub(super) model: Option<Model>,
    pub(super) read: &'a dyn Fn(Format) -> Result<Loaded>,
}

impl Unnamed<'_> {
    pub(super) fn load(&self) -> Result<Loaded> {
        let (source, read) = (self.source, self.read);
        match Format::named_by(Path::new(source.name())) {
            Some(Format::Csv) if edges::is_announced(source) => read(Format::EdgeList),
            // All kinds of data have these extensions.
            Some(Format::SdpaDense) => match marked(source) {
                Some(format) => read(format),
                None if self.model.is_some() || opens_a_graph(source) => self.table(),
                None => read(Format::SdpaDense),
            },
            Some(named @ (Format::Metis | Format::EdgeList)) if !has_banner(source) => {
                match (read(named), read(Format::Graph)) {
                    (Ok(loaded), Ok(other)) => Ok(preferring(loaded, &other, "its extension")),
                    (Ok(loaded), _) => Ok(loaded),
                    (Err(_), Ok(loaded)) => Ok(warned(loaded, "does not fit its extension")),
                    (Err(error), _) => self.marked().map_or(Err(error), read),
                }
            }
            Some(Format::Metis | Format::EdgeList) | None => match self.marked() {
                Some(format) => read(format),
                None => self.table(),
            },
            Some(format) => read(format),
        }
    }

    /// The format that the start of the text shows. A lone number is SDPA's count of variables.
    fn marked(&self) -> Option<Format> {
        let opens_sdpa = || {
            let words = first_line(self.source).map(fields).unwrap_or_default();
            matches!(words[..], [count, ref rest @ ..]
                if is_number(count) && !rest.first().is_some_and(|word| is_number(word)))
        };
        let sdpa = || (self.model.is_none() && opens_sdpa()).then_some(Format::SdpaDense);
        marked(self.source).or_else(sdpa)
    }

    /// A graph or a matrix with no mark of its format.
    fn table(&self) -> Result<Loaded> {
        let (source, read) = (self.source, self.read);
        let first =
            first_line(source).ok_or_else(|| source.error(None, "the file holds only comments"))?;
        let is_clustering = self.model == Some(Model::Cluster);
        let has_header = could_be_header(source);
        let are_nodes = |words: &[&str]| {
            words[..2]
                .iter()
                .all(|word| edges::node_number(word).is_some())
        };
        let words = fields(first);
        let opens_an_edge = matches!(words.len(), 2 | 3) && are_nodes(&words);
        // Alone, `n 0` is the header of a graph with no edges.
        let is_edgeless =
            words.get(1..) == Some(&["0"]) && source.lines(&counted::COMMENTS).nth(1).is_none();
        let list = (opens_an_edge && !has_header && !is_clustering && !is_edgeless)
            .then(|| read(Format::EdgeList));
        let is_list = matches!(list, Some(Ok(_)));
        let matrix = (self.model.is_some() || is_list).then(|| read(Format::Csv));
        let mut outcomes = [
            matrix,
            list,
            Some(read(Format::Graph)),
            Some(read(Format::Metis)),
        ];
        let mut readings = (outcomes.iter_mut())
            .filter_map(|outcome| outcome.take_if(|outcome| outcome.is_ok())?.ok());
        let Some(reading) = readings.next() else {
            let [matrix, list, rudy, _] = outcomes;
            let matrix = matrix.filter(|_| is_clustering || words.len() > 3);
            let rudy = rudy.filter(|_| list.is_none() && opens_a_graph(source));
            let fault = rudy.or(list).or(matrix).and_then(Result::err);
            return Err(fault.map(|fault| fault.with(Remedy::Format)).unwrap_or_else(|| {
                let wanted = "a graph's `nodes edges` or first edge, or the start of a JSON, SDPA, MPS, LP, CBF or Matrix Market file (a matrix needs the extension .csv, or a model)";
                first.expected(wanted).with(Remedy::Model)
            }));
        };
        match readings.find(|other| other.problem.body != reading.problem.body) {
            Some(other) if is_clustering && reading.format == Format::Csv => {
                Ok(preferring(reading, &other, "the model"))
            }
            Some(other) => {
                let (one, other) = (described(&reading), described(&other));
                let cause = format!("the file has two readings: as {one}, and as {other}");
                Err(source.error(None, cause).with(Remedy::Format))
            }
            None if reading.format == Format::EdgeList => Ok(warned(reading, "has no header")),
            None => Ok(self.with_header_in_doubt(reading, &words)),
        }
    }

    /// A Rudy graph with no weights and fewer edges than nodes has a header that could be an edge.
    fn with_header_in_doubt(&self, reading: Loaded, header: &[&str]) -> Loaded {
        let [nodes, edges] =
            [0, 1].map(|k| header.get(k).and_then(|word| edges::node_number(word)));
        let is_in_doubt = reading.format == Format::Graph && edges < nodes;
        match is_in_doubt.then(|| (self.read)(Format::EdgeList)) {
            Some(Ok(other)) => {
                preferring(reading, &other, "its first line, which counts the rest,")
            }
            _ => reading,
        }
    }
}

/// "a METIS graph (Max-Cut, 6 nodes, 6 edges)".
fn described(loaded: &Loaded) -> String {
    let name = match loaded.format {
        Format::Graph => "a Rudy or DIMACS graph",
        Format::Metis => "a METIS graph",
        Format::EdgeList => "an edge list",
        _ => "a matrix",
    };
    format!("{name} ({})", loaded.summary)
}

fn warned(mut loaded: Loaded, why: &str) -> Loaded {
    let warning = format!("the file {why}, and is read as {}", described(&loaded));
    loaded.warnings.insert(0, warning);
    loaded
}

/// The reading that `reason` chooses, with a warning if the other one differs.
fn preferring(mut loaded: Loaded, other: &Loaded, reason: &str) -> Loaded {
    if loaded.problem.body != other.problem.body {
        let (one, other) = (described(&loaded), described(other));
        let warning =
            format!("the file is read as {one}, as {reason} suggests; it could also be {other}");
        loaded.warnings.insert(0, warning);
    }
    loaded
}

/// The format whose keyword or bracket the text starts with.
fn marked(source: &Source) -> Option<Format> {
    if has_banner(source) {
        return Some(Format::MatrixMarket);
    }
    if source.text().trim_start().starts_with(['{', '[']) {
        return Some(Format::Json);
    }
    if algebra::opens(source.text()) {
        return Some(Format::Algebra);
    }
    if lp::opens_a_file(source) {
        return Some(Format::Lp);
    }
    if edges::is_announced(source) {
        return Some(Format::EdgeList);
    }
    let opens_mps = |word: &str| {
        let word = word.to_uppercase();
        matches!(&*word, "NAME" | "ROWS" | "OBJNAME") || word.starts_with("OBJSEN")
    };
    match fields(first_line(source)?)[..] {
        ["p", ..] => Some(Format::Graph),
        ["VER"] => Some(Format::Cbf),
        [word, ..] if opens_mps(word) => Some(Format::Mps),
        _ => None,
    }
}

fn has_banner(source: &Source) -> bool {
    let start = source.text().trim_start().trim_start_matches('%');
    start
        .get(..12)
        .is_some_and(|mark| mark.eq_ignore_ascii_case("MatrixMarket"))
}

/// The first line that no format takes for a comment.
fn first_line(source: &Source) -> Option<Line<'_>> {
    source.lines(&['#', '%', '*', '"', 'c']).next()
}

fn fields(line: Line<'_>) -> Vec<&str> {
    line.before(&['#'])
        .words_between(&[',', ';', '='])
        .take(4)
        .collect()
}

fn opens_a_graph(source: &Source) -> bool {
    let words = first_line(source).map(fields).unwrap_or_default();
    words.len() == 2 && words.into_iter().all(is_number)
}

/// Whether the first line could give the sizes of what follows. Then the file is never taken for a bare list of edges,
/// since it may be another kind of file with a fault.
fn could_be_header(source: &Source) -> bool {
    let mut lines = source.lines(&counted::COMMENTS).map(fields);
    let first = lines.next().unwrap_or_default();
    let numbers: Option<Vec<_>> = first.iter().map(|word| edges::node_number(word)).collect();
    let is_within = |size: i64, words: Vec<&str>| {
        (words.iter().take(2)).all(|word| edges::node_number(word).is_some_and(|node| node <= size))
    };
    match numbers.as_deref() {
        Some(&[nodes, edges]) => {
            let has_weights = lines.clone().next().is_some_and(|next| next.len() != 2);
            has_weights
                || nodes >= 2
                    && (lines.clone().count() as i64 == edges
                        || lines.all(|words| is_within(nodes, words)))
        }
        Some(&[rows, columns, _]) => {
            rows == columns && rows >= 2 && lines.all(|words| is_within(rows, words))
        }
        _ => false,
    }
}
