//! What a reader gives back.

use rug::Rational;

use super::Format;
use super::text::{Line, counted};
use crate::error::{Remedy, Result};
use crate::problem::{Body, Kind, Problem, Sense, Template};

/// A problem, and what there is to tell about its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The problem.
    pub problem: Problem,
    /// The format that the file was read in.
    pub format: Format,
    /// The counts of what was read, on one line.
    pub summary: String,
    /// Each choice that was made where tools disagree, and all that was left out.
    pub warnings: Vec<String>,
}

impl Loaded {
    /// The problem with a vector variable, where `offset` and `template.c` are still in the file's own sense.
    pub(super) fn vector(
        format: Format,
        sense: Sense,
        mut offset: Rational,
        mut template: Template,
    ) -> Self {
        if sense == Sense::Max {
            offset = -offset;
            template.c.iter_mut().for_each(|cost| *cost *= -1);
        }
        Self {
            summary: summary(&template),
            problem: Problem::new(sense, offset, Body::Vector(template)),
            format,
            warnings: Vec::new(),
        }
    }

    /// Refuses the integer variables that a line declares, unless they are to be relaxed.
    pub(super) fn relaxing(self, integers: Option<Line>, relax: bool) -> Result<Self> {
        let fate = "the integer variables are made continuous";
        self.dropping(integers, ("integer variables", fate), relax)
    }

    /// The same for any condition that is not convex: what it is, and what relaxing does to it.
    pub(super) fn dropping(
        mut self,
        line: Option<Line>,
        (condition, fate): (&str, &str),
        relax: bool,
    ) -> Result<Self> {
        if let Some(line) = line {
            if !relax {
                let cause = format!(
                    "the problem has {condition}, so only its convex relaxation can be solved"
                );
                return Err(line.error(cause).with(Remedy::Relax));
            }
            self.problem.relaxed = true;
            (self.warnings).push(format!("{fate}, so all results are about the relaxation"));
        }
        Ok(self)
    }
}

/// "3 variables, 1 equality; set: box (3); g: 2 x l2 (3)", with the rows of each kind in brackets.
fn summary(template: &Template) -> String {
    let mut text = counted(template.c.len(), "variable");
    if template.equalities.rows > 0 {
        text += &format!(", {}", counted(template.equalities.rows, "equality"));
    }
    for (name, pieces) in [("set", &template.set), ("g", &template.g)] {
        let mut kinds: Vec<(&str, usize, usize)> = Vec::new();
        for piece in pieces {
            let rows = match piece.kind {
                Kind::Psd { size } | Kind::PsdInterval { size, .. } => size,
                _ => piece.map.rows,
            };
            match kinds
                .iter_mut()
                .find(|(kind, ..)| *kind == piece.kind.name())
            {
                Some((_, count, total)) => (*count, *total) = (*count + 1, *total + rows),
                None => kinds.push((piece.kind.name(), 1, rows)),
            }
        }
        for (place, (kind, count, rows)) in kinds.into_iter().enumerate() {
            let lead = if place == 0 {
                format!("; {name}:")
            } else {
                ",".into()
            };
            let times = if count == 1 {
                String::new()
            } else {
                format!("{count} x ")
            };
            text += &format!("{lead} {times}{kind} ({})", counted(rows, "row"));
        }
    }
    text
}
