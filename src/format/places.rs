//! A constraint, as its file calls it.

use super::text::quoted;
use crate::problem::{Affine, Problem, Template};

/// Where a template has a constraint. Pieces are counted as in [`Template::pieces`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Equality(usize),
    Piece(usize),
    /// One row of a piece whose rows are separate constraints.
    Row(usize, usize),
}

impl Problem {
    /// The constraint's name in a message, such as `set[2] (psd)`. `template` is this problem's.
    pub(crate) fn constraint_name(&self, template: &Template, place: Place) -> String {
        let (index, row) = match place {
            Place::Equality(row) => {
                let in_file = self.file_row(&template.equalities, row, row);
                return in_file.unwrap_or(format!("equalities[{row}]"));
            }
            Place::Piece(index) => (index, None),
            Place::Row(index, row) => (index, Some(row)),
        };
        let (list, name, pieces, place) = match index.checked_sub(template.set.len()) {
            None => ("set", self.names.of_set(index), &template.set, index),
            Some(place) => ("g", self.names.of_term(place), &template.g, place),
        };
        let name = name.map_or(format!("{list}[{place}]"), quoted);
        let whole = format!("{name} ({})", pieces[place].kind.name());
        let Some(row) = row else { return whole };
        let above: usize = template
            .pieces()
            .take(index)
            .map(|piece| piece.map.rows)
            .sum();
        let stacked = template.equalities.rows + above + row;
        let in_file = (list == "set").then(|| self.file_row(&pieces[place].map, row, stacked));
        in_file
            .flatten()
            .unwrap_or(format!("entry {row} of {whole}"))
    }

    /// The variable's name in a message.
    pub(crate) fn variable_name(&self, j: usize) -> String {
        self.names
            .columns
            .get(j)
            .map_or(format!("x[{j}]"), |name| quoted(name))
    }

    /// What a file with an order of its own calls row `i` of a map, whose multiplier is the `stacked`th of all.
    fn file_row(&self, map: &Affine, i: usize, stacked: usize) -> Option<String> {
        let order = &self.dual_order.as_ref()?.linear;
        if let Some((row, ..)) = order.iter().find(|(_, column, _)| *column == stacked) {
            return Some(match self.names.rows.get(*row) {
                Some(name) => format!("row {}", quoted(name)),
                None => format!("row {row} (from 0)"),
            });
        }
        let (_, j, _) = map.linear.iter().find(|entry| entry.0 == i)?;
        Some(format!("a bound on column {}", self.variable_name(*j)))
    }
}
