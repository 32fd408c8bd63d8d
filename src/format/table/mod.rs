//! What a graph or matrix file holds, and the models that it can mean.

mod affinity;
mod write;

use std::sync::Arc;

use rug::Rational;

use super::text::{Line, Source, counted, exact, quoted};
use super::{Format, Loaded, symmetric};
use crate::error::Result;
use crate::problem::elliptope::Graph;
use crate::problem::{Elliptope, Model, Names};
pub(super) use affinity::clustering;
pub(super) use write::write;

/// A square matrix, entry by entry.
pub(super) struct Table<'a> {
    pub(super) size: usize,
    /// `(row, column, value, line)`, counted from 0.
    pub(super) entries: Vec<(usize, usize, Rational, Line<'a>)>,
    /// Whether each entry also stands for its mirror image, as an edge does.
    pub(super) mirrored: bool,
    /// Of the nodes, if the file has them.
    pub(super) names: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl<'a> Table<'a> {
    pub(super) fn new(size: usize, mirrored: bool) -> Self {
        Self {
            size,
            entries: Vec::new(),
            mirrored,
            names: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The first entry whose mirror image is not listed with the same value.
    pub(super) fn one_way_entry(&mut self) -> Option<(usize, usize, Line<'a>)> {
        (self.entries).sort_unstable_by_key(|(i, j, _, line)| (*i, *j, line.place));
        let entries = &self.entries;
        let lacks_mirror = |(i, j, value, _): &&(usize, usize, Rational, Line)| {
            let mirror = entries.binary_search_by_key(&(*j, *i), |(i, j, ..)| (*i, *j));
            !mirror.is_ok_and(|place| entries[place].2 == *value)
        };
        let (i, j, _, line) = entries.iter().find(lacks_mirror)?;
        Some((*i, *j, *line))
    }

    /// If every edge is listed once in each direction, keeps one of the two.
    pub(super) fn merge_directions(&mut self) {
        let count = |is_kept: fn(&usize, &usize) -> bool| {
            (self.entries.iter().filter(|(i, j, ..)| is_kept(i, j))).count()
        };
        let (above, below) = (count(usize::lt), count(usize::gt));
        if above > 0 && above == below && self.one_way_entry().is_none() {
            self.entries.retain(|(i, j, ..)| i >= j);
            (self.warnings)
                .push("every edge is listed in both directions, and is counted once".into());
        }
    }

    /// The problem that the table means under a model.
    pub(super) fn load(self, source: &Source, format: Format, model: Model) -> Result<Loaded> {
        let names = Names {
            columns: self.names.clone(),
            ..Names::default()
        };
        let mut loaded = self.under(source, format, model)?;
        loaded.problem.names = Arc::new(names);
        Ok(loaded)
    }

    fn under(mut self, source: &Source, format: Format, model: Model) -> Result<Loaded> {
        if self.size == 0 {
            return Err(source.error(None, "there are no nodes"));
        }
        self.sort()?;
        let parts = match model {
            Model::MaxCut | Model::Matrix => None,
            Model::MaxKCut(k) => Some(k),
            Model::Cluster => return Ok(clustering(self.rows(source)?, format, self.warnings)),
        };
        let graph = self.graph()?;
        let nodes = counted(graph.nodes, "node");
        let edges = counted(graph.edges.len(), "edge");
        let (name, elliptope) = match parts {
            None => ("Max-Cut".into(), Elliptope::MaxCut(graph)),
            Some(k) => (format!("Max-{k}-Cut"), Elliptope::MaxKCut(graph, k)),
        };
        Ok(Loaded {
            problem: elliptope.into(),
            format,
            summary: format!("{name}, {nodes}, {edges}"),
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
                    self.node(*j), self.node(*i), first.place, second.place
                )));
            }
        }
        Ok(())
    }

    /// What the file calls a node.
    fn node(&self, place: usize) -> String {
        (self.names.get(place)).map_or_else(|| (place + 1).to_string(), |name| quoted(name))
    }

    fn graph(&mut self) -> Result<Graph> {
        if !self.mirrored
            && let Some((i, j, here, there)) =
                symmetric::flaw_among(self.size, &self.entries, |(i, j, value, _)| (*i, *j, value))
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

    /// The whole matrix, as affinities.
    fn rows(&mut self, source: &Source) -> Result<Vec<Vec<Rational>>> {
        let absent = self.size * self.size - self.entries.len();
        source
            .imply(absent)
            .map_err(|cause| source.error(None, cause))?;
        if self.mirrored && self.entries.iter().all(|(i, j, ..)| i != j) {
            self.warnings
                .push("no node is joined to itself, so the affinities have a zero diagonal".into());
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
