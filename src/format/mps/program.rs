//! What an MPS file says, and the problem that it means.

use std::sync::Arc;

use rug::Rational;

use super::bounds::{Column, Row};
use crate::error::Result;
use crate::format::constraints::Constraints;
use crate::format::entries::Entries;
use crate::format::notes::Notes;
use crate::format::text::{Line, Source, counted, quoted};
use crate::format::{Format, Loaded, symmetric};
use crate::problem::{Affine, Kind, Names, Piece, Sense, Template};

#[derive(Default)]
pub(super) struct Program<'a> {
    pub(super) sense: Option<Sense>,
    /// The row that `OBJNAME` names.
    pub(super) objective: Option<(&'a str, Line<'a>)>,
    pub(super) rows: Vec<Row<'a>>,
    pub(super) columns: Vec<Column<'a>>,
    /// By row and column.
    pub(super) entries: Entries<'a, (usize, usize)>,
    /// Both triangles of the Q in the objective's `<x, Q x> / 2`.
    pub(super) quadratic: Entries<'a, (usize, usize)>,
    pub(super) quadratic_line: Option<Line<'a>>,
    /// The row that `QSECTION` names.
    pub(super) quadratic_row: Option<(&'a str, Line<'a>)>,
    pub(super) notes: Notes,
}

impl Program<'_> {
    pub(super) fn load(mut self, source: &Source, relax: bool) -> Result<Loaded> {
        if self.columns.is_empty() {
            return Err(source.error(None, "there are no columns"));
        }
        let sense = self.sense(source);
        let objective = self.objective_row()?;
        let offset = self.free_rows(objective);
        let g = Vec::from_iter(self.quadratic_term(sense)?);
        let listed = self.entries.len();
        let (c, rows) = self.matrix(objective)?;

        let mut constraints = Constraints::default();
        for (i, row) in self.rows.iter().filter(|row| row.kind != 'N').enumerate() {
            constraints.bound(i, row.interval()?);
        }
        for (j, column) in self.columns.iter().enumerate() {
            constraints.bound(rows.rows + j, column.interval(&mut self.notes)?);
        }
        let mut summary = [(rows.rows, "row"), (c.len(), "column"), (listed, "entry")]
            .map(|(count, noun)| counted(count, noun))
            .join(", ");
        if let Some(piece) = g.first() {
            summary += &format!("; quadratic in {}", counted(piece.map.rows, "column"));
        }
        let template = Template {
            c,
            g,
            ..Template::default()
        };
        let mut loaded = constraints.load(Format::Mps, (sense, offset), template, rows);
        loaded.problem.names = Arc::new(self.names());
        (loaded.summary, loaded.warnings) = (summary, self.notes.into_warnings());
        loaded.relaxing(self.columns.iter().find_map(|column| column.integer), relax)
    }

    fn names(&self) -> Names {
        let rows = self.rows.iter().filter(|row| row.kind != 'N');
        Names {
            rows: rows.map(|row| row.name.into()).collect(),
            columns: self
                .columns
                .iter()
                .map(|column| column.name.into())
                .collect(),
        }
    }

    fn sense(&mut self, source: &Source) -> Sense {
        let first = source.lines(&[]).next();
        if let (None, Some(line)) = (self.sense, first)
            && line.text.trim() == "*SENSE:Maximize"
        {
            self.notes.add(line, "this comment asks to maximise, but only OBJSENSE counts, so the objective is minimised");
        }
        self.sense.unwrap_or(Sense::Min)
    }

    /// The N row that `OBJNAME` names, or else the first.
    fn objective_row(&self) -> Result<Option<usize>> {
        let named = |row: &Row| self.objective.is_none_or(|(name, _)| name == row.name);
        let place = self
            .rows
            .iter()
            .position(|row| row.kind == 'N' && named(row));
        if let (None, Some((name, line))) = (place, self.objective) {
            return Err(line.error(format!("there is no N row called {}", quoted(name))));
        }
        match self.quadratic_row {
            Some((name, line)) if place.is_none_or(|i| self.rows[i].name != name) => Err(line
                .error("this section holds a quadratic constraint, which proxpath does not read")),
            _ => Ok(place),
        }
    }

    /// Notes what is left out of the N rows, and gives the objective's constant.
    fn free_rows(&mut self, objective: Option<usize>) -> Rational {
        let mut offset = Rational::new();
        for (i, row) in self
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.kind == 'N')
        {
            if Some(i) != objective {
                self.notes.add(
                    row.line,
                    "an N row that is not the objective constrains nothing, and is left out",
                );
            } else if let Some((level, line)) = row.rhs.clone() {
                offset = -level.finite().unwrap_or_default();
                if !offset.is_zero() {
                    self.notes.add(line, "the objective's constant is taken as minus its right-hand side; some tools take the other sign");
                }
            }
            if let Some((_, line)) = row.range {
                self.notes
                    .add(line, "a range on an N row means nothing, and is left out");
            }
        }
        offset
    }

    /// The costs, and the rows that are not of kind N.
    fn matrix(&mut self, objective: Option<usize>) -> Result<(Vec<Rational>, Affine)> {
        let name = |(i, j): (usize, usize)| {
            format!(
                "the entry of column {} in row {}",
                quoted(self.columns[j].name),
                quoted(self.rows[i].name)
            )
        };
        let kept: Vec<_> = (0..self.rows.len())
            .filter(|&i| self.rows[i].kind != 'N')
            .collect();
        let (mut c, mut linear) = (vec![Rational::new(); self.columns.len()], Vec::new());
        for ((i, j), value) in std::mem::take(&mut self.entries).distinct(name)? {
            match kept.binary_search(&i) {
                Ok(row) => linear.push((row, j, value)),
                Err(_) if Some(i) == objective => c[j] = value,
                Err(_) => {}
            }
        }
        Ok((c, Affine::new(kept.len(), linear, [])))
    }

    /// The term of g, on the columns that Q touches.
    fn quadratic_term(&mut self, sense: Sense) -> Result<Option<Piece>> {
        let name = |(i, j): (usize, usize)| {
            format!(
                "the quadratic entry of {} and {}",
                quoted(self.columns[i].name),
                quoted(self.columns[j].name)
            )
        };
        let entries = std::mem::take(&mut self.quadratic).distinct(name)?;
        let q = Affine::new(
            self.columns.len(),
            entries.map(|((i, j), value)| (i, j, value)),
            [],
        );
        let Some(line) = self.quadratic_line.filter(|_| !q.linear.is_empty()) else {
            return Ok(None);
        };
        if let Some((i, j, ..)) = symmetric::flaw(&q) {
            return Err(line.error(format!("QMATRIX must be symmetric, but {} differs from its mirror image; QUADOBJ takes one triangle", name((i, j)))));
        }
        let mut on: Vec<_> = q.linear.iter().map(|(i, ..)| *i).collect();
        on.dedup();
        let place = |column: usize| on.partition_point(|known| *known < column);
        let sign = if sense == Sense::Max { -1 } else { 1 };
        let p = Affine::new(
            on.len(),
            q.linear
                .into_iter()
                .map(|(i, j, value)| (place(i), place(j), value * sign)),
            [],
        );
        symmetric::check_convex(&p).map_err(|cause| line.error(cause))?;
        Ok(Some(Piece {
            kind: Kind::Quadratic { p },
            map: Affine::selection(on),
        }))
    }
}
