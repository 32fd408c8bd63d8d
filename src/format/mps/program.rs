//! What an MPS file says, and the problem that it means.

use foldhash::HashMap;
use rug::Rational;

use super::bounds::{Column, Row};
use crate::error::Result;
use crate::format::entries::Entries;
use crate::format::linear::Linear;
use crate::format::notes::Notes;
use crate::format::text::{Line, Source, quoted};
use crate::format::{Format, Loaded, symmetric};
use crate::problem::{Affine, Names, Sense};

#[derive(Default)]
pub(super) struct Program<'a> {
    pub(super) sense: Option<Sense>,
    /// The row that `OBJNAME` names.
    pub(super) objective: Option<(&'a str, Line<'a>)>,
    pub(super) rows: Vec<Row<'a>>,
    pub(super) columns: Vec<Column<'a>>,
    row_places: HashMap<&'a str, usize>,
    column_places: HashMap<&'a str, usize>,
    /// By row and column.
    pub(super) entries: Entries<'a, (usize, usize)>,
    /// Both triangles of the Q in the objective's `<x, Q x> / 2`.
    pub(super) quadratic: Entries<'a, (usize, usize)>,
    pub(super) quadratic_line: Option<Line<'a>>,
    /// The row that each `QSECTION` names.
    pub(super) quadratic_rows: Vec<(&'a str, Line<'a>)>,
    /// Whether a line of data has started in the first column.
    pub(super) has_flush_data: bool,
    /// Whether a column has first appeared after `COLUMNS`.
    pub(super) has_late_column: bool,
    /// The first line that the fixed layout would cut differently.
    pub(super) layout_matters: Option<Line<'a>>,
    pub(super) notes: Notes,
}

impl<'a> Program<'a> {
    pub(super) fn is_column(&self, name: &str) -> bool {
        self.column_places.contains_key(name)
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.row_places.contains_key(name) || self.is_column(name)
    }

    pub(super) fn declare_row(&mut self, name: &'a str, kind: char, line: Line<'a>) -> Result<()> {
        if let Some(first) = self.row_places.insert(name, self.rows.len()) {
            return Err(line.error(format!(
                "the row {} was already declared on line {}",
                quoted(name),
                self.rows[first].line.place
            )));
        }
        self.rows.push(Row {
            name,
            kind,
            line,
            rhs: None,
            range: None,
        });
        line.check_dimension(self.rows.len(), "rows")
    }

    /// The place of a column, which may be new.
    pub(super) fn declare_column(&mut self, name: &'a str, line: Line) -> Result<usize> {
        if self.columns.last().is_some_and(|last| last.name == name) {
            return Ok(self.columns.len() - 1);
        }
        let place = *self.column_places.entry(name).or_insert_with(|| {
            self.columns.push(Column::new(name));
            self.columns.len() - 1
        });
        line.check_dimension(place + 1, "columns").map(|()| place)
    }

    pub(super) fn row(&self, name: &str, line: Line) -> Result<usize> {
        let place = self.row_places.get(name).copied();
        place.ok_or_else(|| line.error(format!("{} is not declared in ROWS", quoted(name))))
    }

    /// The place of a column that is named after `COLUMNS`. Some writers leave out of that section a column with no entry.
    pub(super) fn column(&mut self, name: &'a str, line: Line) -> Result<usize> {
        if let Some(place) = self.column_places.get(name) {
            return Ok(*place);
        }
        let text = "a column that COLUMNS does not have is added, in no row and with no linear cost; is its name misspelt?";
        self.notes.add_about(line, name, text);
        self.has_late_column = true;
        self.declare_column(name, line)
    }

    pub(super) fn load(mut self, source: &Source, relax: bool) -> Result<Loaded> {
        if self.columns.is_empty() {
            return Err(source.error(None, "there are no columns"));
        }
        let sense = self.sense(source);
        let objective = self.objective_row()?;
        let offset = self.free_rows(objective);
        let (q, listed) = (self.quadratic()?, self.entries.len());
        let (c, a) = self.matrix(objective)?;
        self.rows.retain(|row| row.kind != 'N');
        let names = Names {
            rows: self.rows.iter().map(|row| row.name.into()).collect(),
            columns: (self.columns.iter().map(|column| column.name.into())).collect(),
            ..Names::default()
        };
        let integer = self.columns.iter().find_map(|column| column.integer);
        let linear = Linear {
            sense,
            offset,
            c,
            q,
            a,
            rows: (self.rows.into_iter().map(Row::interval)).collect::<Result<_>>()?,
            columns: (self.columns.into_iter())
                .map(|column| column.interval(&mut self.notes))
                .collect::<Result<_>>()?,
            names,
        };
        let mut loaded = linear.load(Format::Mps, listed, self.quadratic_line)?;
        loaded.warnings = self.notes.into_warnings();
        loaded.relaxing(integer, relax)
    }

    /// Some writers record a maximum only in a comment at the top.
    fn sense(&mut self, source: &Source) -> Sense {
        let mut comments = (source.lines(&[])).take_while(|line| line.text.starts_with('*'));
        let asks_for_max = |line: &Line| {
            let text = line.text.to_ascii_lowercase().replace(' ', "");
            text.contains("sense:max") || text.contains("directionwasmax")
        };
        if let (None, Some(line)) = (self.sense, comments.find(asks_for_max)) {
            self.notes.add(line, "this comment speaks of a maximum, but only OBJSENSE counts, so the objective is minimised");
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
        let is_constraint = |name| place.is_none_or(|i| self.rows[i].name != name);
        match (self.quadratic_rows.iter()).find(|(name, _)| is_constraint(*name)) {
            Some((_, line)) => Err(line
                .error("this section holds a quadratic constraint, which proxpath does not read")),
            None => Ok(place),
        }
    }

    /// Notes what is left out of the N rows, and gives the objective's constant.
    fn free_rows(&mut self, objective: Option<usize>) -> Rational {
        let mut offset = Rational::new();
        let rows = self.rows.iter().enumerate();
        for (i, row) in rows.filter(|(_, row)| row.kind == 'N') {
            if Some(i) != objective {
                self.notes.add_about(
                    row.line,
                    row.name,
                    "an N row that is not the objective constrains nothing, and is left out",
                );
            } else if let Some((level, line)) = row.rhs.clone() {
                offset = -level.finite().unwrap_or_default();
                if !offset.is_zero() {
                    self.notes.add(line, "the objective's constant is taken as minus its right-hand side; some tools take the other sign");
                }
            }
            if let Some((_, line)) = row.range {
                let text = "a range on an N row means nothing, and is left out";
                self.notes.add_about(line, row.name, text);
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
        let mut kept = 0..;
        let places: Vec<_> = (self.rows.iter())
            .map(|row| (row.kind != 'N').then(|| kept.next()).flatten())
            .collect();
        let mut c = vec![Rational::new(); self.columns.len()];
        let mut linear = Vec::with_capacity(self.entries.len());
        for ((i, j), value) in std::mem::take(&mut self.entries).distinct(name)? {
            match places[i] {
                Some(row) => linear.push((row, j, value)),
                None if Some(i) == objective => c[j] = value,
                None => {}
            }
        }
        Ok((c, Affine::new(kept.start, linear, [])))
    }

    fn quadratic(&mut self) -> Result<Affine> {
        let name = |(i, j): (usize, usize)| {
            format!(
                "the quadratic entry of {} and {}",
                quoted(self.columns[i].name),
                quoted(self.columns[j].name)
            )
        };
        let entries = std::mem::take(&mut self.quadratic).distinct(name)?;
        let entries = entries.map(|((i, j), value)| (i, j, value));
        let q = Affine::new(self.columns.len(), entries, []);
        match (self.quadratic_line, symmetric::flaw(&q)) {
            (Some(line), Some((i, j, ..))) => Err(line.error(format!(
                "QMATRIX must be symmetric, but {} differs from its mirror image; QUADOBJ takes one triangle",
                name((i, j))
            ))),
            _ => Ok(q),
        }
    }
}
