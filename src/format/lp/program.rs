//! What an LP file says, and the problem that it means.

use foldhash::HashMap;
use rug::Rational;

use crate::error::Result;
use crate::format::constraints::Interval;
use crate::format::linear::{Bounds, Linear};
use crate::format::notes::Notes;
use crate::format::text::{Line, Source};
use crate::format::{Format, Loaded};
use crate::problem::{Affine, Names, Sense};

/// A sum of terms. Those in the same variables add up.
#[derive(Default)]
pub(super) struct Expression<'a> {
    pub(super) constant: Rational,
    pub(super) linear: Vec<(usize, Rational)>,
    /// Both triangles of the Q in `<x, Q x> / 2`.
    pub(super) quadratic: Vec<(usize, usize, Rational)>,
    pub(super) quadratic_line: Option<Line<'a>>,
}

pub(super) struct Column<'a> {
    pub(super) name: &'a str,
    pub(super) bounds: Bounds<'a>,
    pub(super) is_binary: bool,
}

#[derive(Default)]
pub(super) struct Program<'a> {
    pub(super) objective: Expression<'a>,
    pub(super) columns: Vec<Column<'a>>,
    places: HashMap<&'a str, usize>,
    entries: Vec<(usize, usize, Rational)>,
    rows: Vec<Interval>,
    row_names: Vec<String>,
    /// The first line that makes a variable an integer.
    pub(super) integer: Option<Line<'a>>,
    pub(super) notes: Notes,
}

impl<'a> Program<'a> {
    pub(super) fn is_column(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    /// The place of a variable, which may be new.
    pub(super) fn column(&mut self, name: &'a str, line: Line) -> Result<usize> {
        let place = *self.places.entry(name).or_insert_with(|| {
            if name.contains('/') || name.ends_with(';') {
                let text =
                    "this whole word is the name of a variable, as names may hold `/` and `;`";
                self.notes.add_about(line, name, text);
            }
            self.columns.push(Column {
                name,
                bounds: Bounds::default(),
                is_binary: false,
            });
            self.columns.len() - 1
        });
        line.check_dimension(place + 1, "columns").map(|()| place)
    }

    /// The same, after the rows.
    pub(super) fn late_column(&mut self, name: &'a str, line: Line) -> Result<usize> {
        if !self.is_column(name) {
            let text = "a variable that is in neither the objective nor a row is added; is its name misspelt?";
            self.notes.add_about(line, name, text);
        }
        self.column(name, line)
    }

    /// Keeps a linear expression in an interval. A row with no name is called `c1`, `c2` and so on by its place.
    pub(super) fn add_row(
        &mut self,
        name: Option<&str>,
        expression: Expression,
        (lower, upper): Interval,
        line: Line,
    ) -> Result<()> {
        let i = self.rows.len();
        let entries = expression.linear.into_iter();
        self.entries.extend(entries.map(|(j, value)| (i, j, value)));
        let shifted = |end: Option<Rational>| end.map(|end| end - &expression.constant);
        self.rows.push((shifted(lower), shifted(upper)));
        self.row_names
            .push(name.map_or_else(|| format!("c{}", i + 1), String::from));
        line.check_dimension(i + 1, "rows")
    }

    pub(super) fn load(mut self, source: &Source, sense: Sense, relax: bool) -> Result<Loaded> {
        let (m, n) = (self.rows.len(), self.columns.len());
        if n == 0 {
            return Err(source.error(None, "there are no variables"));
        }
        let listed = self.entries.len() + self.objective.linear.len();
        let mut c = vec![Rational::new(); n];
        for (j, cost) in self.objective.linear {
            c[j] += cost;
        }
        let names = Names {
            rows: self.row_names,
            columns: (self.columns.iter().map(|column| column.name.into())).collect(),
            ..Names::default()
        };
        let linear = Linear {
            sense,
            offset: self.objective.constant,
            c,
            q: Affine::new(n, self.objective.quadratic, []),
            a: Affine::new(m, self.entries, []),
            rows: self.rows,
            columns: (self.columns.into_iter())
                .map(|column| column.interval(&mut self.notes))
                .collect::<Result<_>>()?,
            names,
        };
        let mut loaded = linear.load(Format::Lp, listed, self.objective.quadratic_line)?;
        loaded.warnings = self.notes.into_warnings();
        loaded.relaxing(self.integer, relax)
    }
}

impl Column<'_> {
    fn interval(self, notes: &mut Notes) -> Result<Interval> {
        if let Some(line) = self.bounds.lone_negative_upper() {
            notes.add_about(line, self.name, "a negative upper bound with no lower bound leaves the lower bound at 0, so no point is feasible; some tools make it minus infinity");
        }
        let (lower, upper) = self.bounds.interval()?;
        if !self.is_binary {
            return Ok((lower, upper));
        }
        let (zero, one) = (Rational::new(), Rational::from(1));
        let lower = lower.filter(|lower| *lower > zero).unwrap_or(zero);
        Ok((
            Some(lower),
            Some(upper.filter(|upper| *upper < one).unwrap_or(one)),
        ))
    }
}
