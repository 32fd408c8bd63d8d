//! What a graph or matrix file holds, and the models that it can mean.

mod write;

use rug::Rational;

use super::text::{Line, Source, counted, exact};
use super::{Format, Loaded, symmetric};
use crate::error::Result;
use crate::problem::elliptope::Graph;
use crate::problem::{Elliptope, Model};
pub(super) use write::write;

/// A square matrix, entry by entry.
pub(super) struct Table<'a> {
    pub(super) size: usize,
    /// `(row, column, value, line)`, counted from 0.
    pub(super) entries: Vec<(usize, usize, Rational, Line<'a>)>,
    /// Whether each entry also stands for its mirror image, as an edge does.
    pub(super) mirrored: bool,
    pub(super) warnings: Vec<String>,
}

impl Table<'_> {
    pub(super) fn new(size: usize, mirrored: bool) -> Self {
        Self {
            size,
            entries: Vec::new(),
            mirrored,
            warnings: Vec::new(),
        }
    }

    /// The problem that the table means under a model.
    pub(super) fn load(mut self, source: &Source, format: Format, model: Model) -> Result<Loaded> {
        if self.size == 0 {
            return Err(source.error(None, "there are no nodes"));
        }
        self.sort()?;
        let size = self.size;
        let elliptope = match model {
            Model::MaxCut => Elliptope::MaxCut(self.graph()?),
            Model::MaxKCut(k) => Elliptope::MaxKCut(self.graph()?, k),
            Model::Cluster => Elliptope::Cluster(self.affinity(source)?),
        };
        let counts = |graph: &Graph| {
            format!(
                "{}, {}",
                counted(size, "node"),
                counted(graph.edges.len(), "edge")
            )
        };
        let summary = match &elliptope {
            Elliptope::MaxCut(graph) => format!("Max-Cut, {}", counts(graph)),
            Elliptope::MaxKCut(graph, k) => format!("Max-{k}-Cut, {}", counts(graph)),
            Elliptope::Cluster(_) => format!("clustering, {size} x {size} affinities"),
        };
        Ok(Loaded {
            problem: elliptope.into(),
            format,
            summary,
            warnings: self.warnings,
        })
    }

    /// Sorts the entries, with mirrored ones below the diagonal, and refuses a place that is given twice.
    fn sort(&mut self) -> Result<()> {
        for (i, j, ..) in self
            .entries
            .iter_mut()
            .filter(|(i, j, ..)| self.mirrored && i < j)
        {
            std::mem::swap(i, j);
        }
        (self.entries).sort_unstable_by_key(|(i, j, _, line)| (*i, *j, line.place));
        for pair in self.entries.windows(2) {
            let ((i, j, _, first), (k, l, _, second)) = (&pair[0], &pair[1]);
            if (i, j) == (k, l) {
                return Err(second.error(format!(
                    "the pair of {} and {} is listed twice, on line {} and on line {}; tools differ on whether the weights add, so list it once",
                    j + 1, i + 1, first.place, second.place
                )));
            }
        }
        Ok(())
    }

    /// The first `(i, j, entry, mirrored entry)` at which the sorted entries are not symmetric.
    fn flaw(&self) -> Option<(usize, usize, Rational, Rational)> {
        symmetric::flaw_among(self.size, &self.entries, |(i, j, value, _)| (*i, *j, value))
    }

    fn graph(&mut self) -> Result<Graph> {
        if !self.mirrored
            && let Some((i, j, here, there)) = self.flaw()
            && let Some((.., line)) = self
                .entries
                .iter()
                .find(|entry| (entry.0, entry.1) == (i, j))
        {
            let (i, j) = (i + 1, j + 1);
            return Err(line.error(format!(
                "a graph's matrix must be symmetric, but ({i}, {j}) is {} and ({j}, {i}) is {}",
                exact(&here),
                exact(&there)
            )));
        }
        self.entries.retain(|(_, _, weight, _)| !weight.is_zero());
        let loops = self.entries.iter().filter(|(i, j, ..)| i == j).count();
        if loops > 0 {
            let loops = counted(loops, "edge");
            self.warnings.push(format!(
                "left out {loops} from a node to itself, which no cut can hold"
            ));
        }
        let edges = self.entries.drain(..).filter(|(i, j, ..)| i > j);
        Ok(Graph {
            nodes: self.size,
            edges: edges.map(|(i, j, weight, _)| (i, j, weight)).collect(),
        })
    }

    fn affinity(&mut self, source: &Source) -> Result<Vec<Vec<Rational>>> {
        let absent = self.size * self.size - self.entries.len();
        source
            .imply(absent)
            .map_err(|cause| source.error(None, cause))?;
        if !self.mirrored
            && let Some((i, j, ..)) = self.flaw()
        {
            let (i, j) = (i + 1, j + 1);
            self.warnings.push(format!(
                "the affinities are not symmetric: ({i}, {j}) differs from ({j}, {i}); they are used as written"
            ));
        }
        if self.mirrored && self.entries.iter().all(|(i, j, ..)| i != j) {
            self.warnings
                .push("no node is joined to itself, so the affinities have a zero diagonal".into());
        }
        if absent == 0 {
            let mut values = self.entries.drain(..).map(|entry| entry.2);
            let row = |_| values.by_ref().take(self.size).collect();
            return Ok((0..self.size).map(row).collect());
        }
        let mut rows = vec![vec![Rational::new(); self.size]; self.size];
        for (i, j, value, _) in self.entries.drain(..) {
            if self.mirrored {
                rows[j][i] = value.clone();
            }
            rows[i][j] = value;
        }
        Ok(rows)
    }
}
