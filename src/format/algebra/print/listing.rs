//! A whole problem as statements.

use rug::Rational;

use super::inequalities::Row;
use super::pieces::Text;
use super::spelling::Spelling;
use crate::format::algebra::array::Shape;
use crate::format::algebra::form::{Form, rows};
use crate::format::algebra::variables::{Variable, Variables};
use crate::problem::{Sense, Template};

/// The most lines of one kind in a row that an abridged listing has, and the most lines of constraints in all.
const SHOWN_ALIKE: usize = 10;
const SHOWN_LINES: usize = 40;
/// Comments line up, unless a statement is longer than this.
const COMMENT_COLUMN: usize = 56;

/// A template and the names of its variables. c and the offset are in the problem's own sense.
pub(in crate::format::algebra) struct Listing {
    pub(in crate::format::algebra) variables: Variables,
    /// The number of columns before those that lowering added.
    pub(in crate::format::algebra) declared: usize,
    pub(in crate::format::algebra) sense: Sense,
    pub(in crate::format::algebra) offset: Rational,
    pub(in crate::format::algebra) template: Template,
}

#[derive(Clone)]
struct Line {
    statement: String,
    comment: String,
}

impl Listing {
    /// Statements that read back to this problem.
    pub(in crate::format::algebra) fn whole(&self) -> String {
        aligned(&self.lines(false).concat())
    }

    /// The same with long lists and long runs of lines cut short.
    pub(in crate::format::algebra) fn shown(&self) -> String {
        let [variables, objective, constraints] = self.lines(true);
        let alike = constraints.chunk_by(|a, b| a.comment == b.comment);
        let constraints: Vec<_> = alike
            .flat_map(|lines| abridged(lines, SHOWN_ALIKE))
            .collect();
        aligned(
            &[
                abridged(&variables, SHOWN_ALIKE),
                objective,
                abridged(&constraints, SHOWN_LINES),
            ]
            .concat(),
        )
    }

    /// The declarations, the objective and the constraints.
    fn lines(&self, is_abridged: bool) -> [Vec<Line>; 3] {
        let spelling = Spelling {
            variables: &self.variables,
            is_abridged,
        };
        let Template {
            c,
            equalities,
            set,
            g,
        } = &self.template;
        let constraints = |texts: Vec<String>, end: &str, comment: String| {
            let line = |text| Line {
                statement: format!("subject to {text}{end}"),
                comment: comment.clone(),
            };
            texts.into_iter().map(line).collect::<Vec<_>>()
        };
        let equalities: Vec<_> = rows(equalities)
            .into_iter()
            .map(|u| Row::against_zero(u, "=="))
            .collect();
        let mut lines = constraints(spelling.inequalities(&equalities), "", "an equality".into());

        let linear = c
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, cost)| !cost.is_zero());
        let linear = spelling.summands(&Form {
            linear: linear.collect(),
            constant: self.offset.clone(),
        });
        let (word, sign) = if self.sense == Sense::Max {
            ("maximize", -1)
        } else {
            ("minimize", 1)
        };
        let (mut terms, mut kinds) = (Vec::new(), Vec::new());
        for (pieces, end, place) in [(set, "", "f"), (g, " by prox", "g")] {
            for piece in pieces {
                let kind = piece.kind.name();
                match spelling.piece(piece) {
                    Text::Constraints(texts) => {
                        lines.extend(constraints(texts, end, format!("in {place}: {kind}")))
                    }
                    Text::Summands(summands) => {
                        kinds.extend(
                            (!kinds.contains(&kind) && !summands.is_empty()).then_some(kind),
                        );
                        terms.extend(
                            summands
                                .into_iter()
                                .map(|(weight, text)| (weight * sign, text)),
                        );
                    }
                }
            }
        }
        // c and g are abridged apart, so that neither hides the other.
        let sum = match (spelling.sum(&linear), spelling.sum(&terms)) {
            (linear, _) if terms.is_empty() => linear,
            (_, terms) if linear.is_empty() => terms,
            (linear, terms) => terms.strip_prefix('-').map_or_else(
                || format!("{linear} + {terms}"),
                |terms| format!("{linear} - {terms}"),
            ),
        };
        let comment = if kinds.is_empty() {
            "linear".into()
        } else {
            format!("in g: {}", kinds.join(", "))
        };
        [
            self.declarations(&spelling),
            vec![Line {
                statement: format!("{word} {sum}"),
                comment,
            }],
            lines,
        ]
    }

    /// Scalars in a row share a line.
    fn declarations(&self, spelling: &Spelling) -> Vec<Line> {
        let sized = |variable: &Variable| match variable.shape {
            Shape::Scalar => variable.name.clone(),
            Shape::Vector(length) => format!("{}[{length}]", variable.name),
            Shape::Matrix(rows, columns) => format!("{}[{rows},{columns}]", variable.name),
        };
        let line = |group: &[Variable]| Line {
            statement: format!(
                "variable {}{}",
                spelling.items(group, sized),
                if group[0].is_symmetric {
                    " symmetric"
                } else {
                    ""
                }
            ),
            comment: if group[0].start < self.declared {
                ""
            } else {
                "added to fit the template"
            }
            .into(),
        };
        let groups = self
            .variables
            .all()
            .chunk_by(|a, b| a.shape == Shape::Scalar && b.shape == Shape::Scalar);
        groups.map(line).collect()
    }
}

/// At most `most` lines: the first ones, a comment for those left out, and the last.
fn abridged(lines: &[Line], most: usize) -> Vec<Line> {
    if lines.len() <= most {
        return lines.to_vec();
    }
    let kept = most / 2;
    let gap = Line {
        statement: "...".into(),
        comment: format!("{} more lines", lines.len() - kept - 1),
    };
    [&lines[..kept], &[gap], &lines[lines.len() - 1..]].concat()
}

fn aligned(lines: &[Line]) -> String {
    let lengths = lines.iter().map(|line| line.statement.chars().count());
    let column = lengths
        .filter(|length| *length <= COMMENT_COLUMN)
        .max()
        .unwrap_or(0);
    let text = |Line { statement, comment }: &Line| match comment.is_empty() {
        true => statement.clone(),
        false => format!("{statement:column$}  # {comment}"),
    };
    lines.iter().map(text).collect::<Vec<_>>().join("\n")
}
