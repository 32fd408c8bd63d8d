//! From a file to a problem.

use std::path::Path;

use super::detect::Unnamed;
use super::text::{Source, printable};
use super::{Format, Loaded, algebra, cbf, csv, graph, limits, lp, market, mps, sdpa, template};
use crate::error::Result;
use crate::problem::{Model, Problem};

/// What a file leaves unsaid. Start from [`ReadOptions::default`] and assign the fields that differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What a graph or a matrix means. By default a CSV file is clustered, and any other is cut in two.
    pub model: Option<Model>,
    /// Whether integer variables are made continuous, and limits on a rank are dropped. By default they are refused.
    pub relax: bool,
    /// The file's format. By default its extension or its content shows it.
    pub format: Option<Format>,
}

impl Problem {
    /// Reads a problem file in any [`Format`], gzipped or not. [`Problem::load`] also takes options and gives warnings.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::load(&Source::read(path)?, &ReadOptions::default())?.problem)
    }

    /// Reads a problem from text, in the [`Format`] that its content shows.
    ///
    /// ```
    /// let text = r#"{"c": [1, "-1/3"], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#;
    /// assert_eq!(proxpath::Problem::parse(text)?.size(), 2);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Ok(Self::load(&Source::new("text", text), &ReadOptions::default())?.problem)
    }

    /// Reads a problem, in the [`Format`] that the options name, or else the source's extension, or else its content.
    ///
    /// ```
    /// use proxpath::{Model, Problem, ReadOptions, text::Source};
    ///
    /// let mut options = ReadOptions::default();
    /// options.model = Some(Model::MaxKCut(3));
    /// let loaded = Problem::load(&Source::new("path.txt", "3 2\n1 2 1\n2 3 0.5"), &options)?;
    /// assert_eq!(loaded.summary, "Max-3-Cut, 3 nodes, 2 edges");
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    pub fn load(source: &Source, options: &ReadOptions) -> Result<Loaded> {
        options.model.map(super::rules::check_model).transpose()?;
        if source.text().trim().is_empty() {
            return Err(source.error(None, "the file is empty"));
        }
        let read = |format| read_as(source, format, options);
        match options.format {
            Some(format) => read(format),
            None => Unnamed {
                source,
                model: options.model,
                read: &read,
            }
            .load(),
        }
    }
}

fn read_as(source: &Source, format: Format, options: &ReadOptions) -> Result<Loaded> {
    source.rewind();
    reserve_for(source, format)?;
    let model = |default| options.model.unwrap_or(default);
    if options.model == Some(Model::Matrix) && format != Format::Json {
        return Err(source.error(
            None,
            "only a JSON file can state a problem of the model `matrix`",
        ));
    }
    let cut = model(Model::MaxCut);
    match format {
        Format::Graph => graph::counted::read(source)?.load(source, format, cut),
        Format::Metis => graph::metis::read(source)?.load(source, format, cut),
        Format::EdgeList => graph::edges::read(source)?.load(source, format, cut),
        Format::MatrixMarket => market::read(source)?.load(source, format, cut),
        Format::Csv => csv::read(source, model(Model::Cluster)),
        _ if options.model.is_some_and(|model| model != Model::Matrix) => Err(source.error(
            None,
            format!(
                "a model is for a graph or a matrix, and this {format} file is a whole problem"
            ),
        )),
        Format::Json => template::read(source),
        Format::Algebra => algebra::Draft::load(source),
        // Sparse files are often named `.dat`, or not at all.
        Format::SdpaDense if options.format.is_none() => sdpa::read(source, None, options.relax),
        Format::Sdpa | Format::SdpaDense => sdpa::read(source, Some(format), options.relax),
        Format::Mps | Format::FixedMps | Format::FreeMps => {
            mps::read(source, format, options.relax)
        }
        Format::Lp => lp::read(source, options.relax),
        Format::Cbf => cbf::read(source, options.relax),
    }
}

/// Refuses a text whose numbers would not fit in memory.
pub(super) fn reserve_for(source: &Source, format: Format) -> Result<()> {
    // Where a line is one entry, several numbers share its cost. Only a spreadsheet's zeros are stored.
    let (numbers_per_entry, stores_zeros) = match format {
        Format::Csv => (1, true),
        Format::Json => (1, false),
        _ => (3, false),
    };
    let what = format!("reading {}", printable(source.name()));
    // A number and its separator take two bytes at least, so most texts need no counting.
    if limits::reserve_entries(source.text().len() / 2 / numbers_per_entry, &what).is_ok() {
        return Ok(());
    }
    let words = source
        .text()
        .as_bytes()
        .split(|byte| b" \t\n,;|".contains(byte));
    let stored = words.filter(|word| !word.is_empty() && (stores_zeros || *word != b"0"));
    limits::reserve_entries(stored.count() / numbers_per_entry, &what)
}
