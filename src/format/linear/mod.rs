//! A linear or quadratic program by rows and columns, as MPS and LP files hold it.

mod export;
mod level;
mod names;
mod peers;

use std::sync::Arc;

use rug::Rational;

use super::constraints::{Constraints, Interval};
use super::text::{Line, counted};
use super::{Format, Loaded, convexity};
use crate::error::{Remedy, Result};
use crate::problem::{Affine, Kind, Names, Piece, Sense, Template};
pub(super) use level::{Bounds, Level, interval};
pub(super) use names::Spelling;

/// Optimise `<c,x> + <x, Q x> / 2 + offset`, with each row of `A x` and each entry of x in an interval.
pub(super) struct Linear {
    pub(super) sense: Sense,
    pub(super) offset: Rational,
    pub(super) c: Vec<Rational>,
    /// Both triangles.
    pub(super) q: Affine,
    pub(super) a: Affine,
    pub(super) rows: Vec<Interval>,
    pub(super) columns: Vec<Interval>,
    pub(super) names: Names,
}

impl Linear {
    /// The problem. Its file has `listed` entries, and starts to give Q on the line `quadratic`.
    pub(super) fn load(
        self,
        format: Format,
        listed: usize,
        quadratic: Option<Line>,
    ) -> Result<Loaded> {
        let (m, n) = (self.rows.len(), self.columns.len());
        let mut summary = [(m, "row"), (n, "column"), (listed, "entry")]
            .map(|(count, noun)| counted(count, noun))
            .join(", ");
        let mut template = Template {
            c: self.c,
            ..Template::default()
        };
        if let Some(line) = quadratic.filter(|_| !self.q.linear.is_empty()) {
            let term = quadratic_term(self.q, self.sense, line)?;
            summary += &format!("; quadratic in {}", counted(term.map.rows, "column"));
            template.g.push(term);
        }
        let mut constraints = Constraints::default();
        for (i, interval) in self.rows.into_iter().chain(self.columns).enumerate() {
            constraints.bound(i, interval);
        }
        let mut loaded = constraints.load(format, (self.sense, self.offset), template, self.a);
        (loaded.problem.names, loaded.summary) = (Arc::new(self.names), summary);
        Ok(loaded)
    }
}

/// The term of g, on the columns that Q touches.
fn quadratic_term(mut p: Affine, sense: Sense, line: Line) -> Result<Piece> {
    let mut on: Vec<_> = p.linear.iter().map(|(i, ..)| *i).collect();
    on.dedup();
    let mut places = vec![0; p.rows];
    (0..).zip(&on).for_each(|(place, j)| places[*j] = place);
    p.rows = on.len();
    for (i, j, _) in &mut p.linear {
        (*i, *j) = (places[*i], places[*j]);
    }
    if sense == Sense::Max {
        p = p.negated();
    }
    convexity::check(&p, line.source.loosening())
        .map_err(|cause| line.error(cause).with(Remedy::Loosen))?;
    Ok(Piece {
        kind: Kind::Quadratic { p },
        map: Affine::selection(on),
    })
}
