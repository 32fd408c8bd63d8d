//! Cutting an MPS line into fields, and telling a section's header from its data.

use std::ops::Range;

use crate::error::Result;
use crate::format::text::{Line, quoted};

/// The columns of the six fields of the fixed layout.
const FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];
/// Where card decks keep a sequence number.
const SEQUENCE: Range<usize> = 72..80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// Fields lie between spaces.
    Free,
    /// Fields lie in fixed columns, so names may hold spaces.
    Fixed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    /// Rows that a solver may use or leave out.
    Cuts,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    /// One triangle of Q.
    Triangle,
    /// The whole of Q.
    Square,
    End,
}

impl Layout {
    /// The fields that are not blank. From the third on, one that starts with `$` opens a comment unless it `is_name`.
    pub(super) fn fields(
        self,
        line: Line<'_>,
        is_name: impl Fn(&str) -> bool,
    ) -> Result<Vec<&str>> {
        let is_comment = |field: &str| field.starts_with('$') && !is_name(field);
        if self == Self::Free {
            let mut fields = line.words();
            let comment = (2..fields.len()).find(|&k| is_comment(fields[k]));
            fields.truncate(comment.unwrap_or(usize::MAX));
            return Ok(fields);
        }
        let blank = |columns| match cut(line.text, columns) {
            "" => Ok(()),
            _ => Err(line.expected("fields in the columns of fixed MPS")),
        };
        let (mut fields, mut end) = (Vec::new(), 0);
        for columns in FIELDS {
            blank(end..columns.start)?;
            end = columns.end;
            match cut(line.text, columns) {
                "" => {}
                field if fields.len() >= 2 && is_comment(field) => return Ok(fields),
                field => fields.push(field),
            }
        }
        blank(end..SEQUENCE.start)?;
        blank(SEQUENCE.end..usize::MAX)?;
        Ok(fields)
    }

    /// Whether the line's first name holds a space in the fixed layout, so that the layouts may disagree.
    pub(super) fn matters_to(line: Line) -> bool {
        line.text.starts_with(' ') && cut(line.text, FIELDS[1].clone()).contains(' ')
    }
}

/// The text in these columns, without the spaces around it.
fn cut(text: &str, columns: Range<usize>) -> &str {
    let is_ascii = text.is_ascii();
    let byte = |column: usize| match is_ascii {
        true => column.min(text.len()),
        false => (text.char_indices().nth(column)).map_or(text.len(), |(at, _)| at),
    };
    text[byte(columns.start)..byte(columns.end)].trim()
}

impl Section {
    /// The section that this line opens, with the rest of the line.
    pub(super) fn opened_by(line: Line<'_>, current: Option<Self>) -> Result<Option<(Self, &str)>> {
        let opened = Self::named_by(line, current)?;
        let word = line.text.trim_end();
        let takes_a_word = matches!(current, Some(Self::Sense | Self::ObjectiveName));
        if opened.is_none() && !takes_a_word && !word.contains(char::is_whitespace) {
            return Err(line.error(format!("{} is not a section of an MPS file", quoted(word))));
        }
        Ok(opened)
    }

    /// The same, where a line that is neither a section nor data is no fault. Data may start in the first column too,
    /// and a set is often called `RHS`, so a keyword counts only with the words that it takes.
    pub(super) fn named_by(line: Line<'_>, current: Option<Self>) -> Result<Option<(Self, &str)>> {
        let text = line.text.trim();
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let rest = rest.trim_start();
        let flush = !line.text.starts_with(char::is_whitespace);
        let short = !rest.contains(char::is_whitespace);
        let may_be_named = matches!(current, None | Some(Self::Sense | Self::ObjectiveName));
        if !(flush || short || may_be_named) {
            return Ok(None);
        }
        let unsupported = |what: &str| {
            Err(line.error(format!(
                "the section {word} holds {what}, which proxpath does not read"
            )))
        };
        let section = match &*word.to_ascii_uppercase() {
            "NAME" if may_be_named => Self::Name,
            "OBJSENSE" | "OBJSENS" | "OBJSEN" if short => Self::Sense,
            "OBJNAME" if short => Self::ObjectiveName,
            // Gurobi's number says how lazily to enforce them.
            "LAZYCONS" if short && matches!(current, Some(Self::Rows | Self::Cuts)) => Self::Rows,
            "QSECTION" if short => Self::Triangle,
            "QCMATRIX" if short => return unsupported("a quadratic constraint"),
            "CSECTION" if flush => return unsupported("a cone in MOSEK's notation"),
            _ if !rest.is_empty() => return Ok(None),
            "ROWS" | "LAZYCONS" | "DELAYEDROWS" => Self::Rows,
            "USERCUTS" | "MODELCUTS" => Self::Cuts,
            "COLUMNS" => Self::Columns,
            "RHS" => Self::Rhs,
            "RANGES" => Self::Ranges,
            "BOUNDS" => Self::Bounds,
            "QUADOBJ" | "QUADS" | "HESSIAN" => Self::Triangle,
            "QMATRIX" => Self::Square,
            "ENDATA" => Self::End,
            "SOS" | "SETS" | "INDICATORS" => return unsupported("discrete constraints"),
            "GENCONS" => return unsupported("general constraints"),
            "PWLOBJ" => return unsupported("a piecewise linear objective"),
            _ => return Ok(None),
        };
        Ok(Some((section, rest)))
    }
}
