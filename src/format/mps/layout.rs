//! Cutting an MPS line into fields, and telling a section's header from its data.

use std::ops::Range;

use crate::error::Result;
use crate::format::text::{Line, quoted};

/// The columns of the six fields of the fixed layout.
const FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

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
    /// The fields that are not blank.
    pub(super) fn fields(self, line: Line<'_>) -> Result<Vec<&str>> {
        if self == Self::Free {
            return Ok(line.words());
        }
        let text = line.text;
        let byte = |column| {
            text.char_indices()
                .nth(column)
                .map_or(text.len(), |(at, _)| at)
        };
        let cut = |columns: Range<usize>| text[byte(columns.start)..byte(columns.end)].trim();
        let (mut fields, mut end) = (Vec::new(), 0);
        for columns in FIELDS {
            if !cut(end..columns.start).is_empty() {
                return Err(line.expected("fields in the columns of fixed MPS"));
            }
            end = columns.end;
            match cut(columns) {
                "" => {}
                comment if comment.starts_with('$') && fields.len() >= 2 => return Ok(fields),
                field => fields.push(field),
            }
        }
        // Card decks keep a sequence number from column 73 on.
        match cut(end..72) {
            "" => Ok(fields),
            _ => Err(line.expected("fields in the columns of fixed MPS")),
        }
    }
}

impl Section {
    /// The section that this line opens, with the rest of the line. Data may start in the first column too, and a set
    /// is often called `RHS`, so a keyword counts only with the words that it takes.
    pub(super) fn opened_by(line: Line<'_>, current: Option<Self>) -> Result<Option<(Self, &str)>> {
        let text = line.text.trim();
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let rest = rest.trim();
        let flush = !line.text.starts_with(char::is_whitespace);
        let short = !rest.contains(char::is_whitespace);
        let unsupported = |what: &str| {
            Err(line.error(format!(
                "the section {word} holds {what}, which proxpath does not read"
            )))
        };
        let section = match &*word.to_ascii_uppercase() {
            "NAME" if current.is_none_or(|section| section == Self::Sense) => Self::Name,
            "OBJSENSE" | "OBJSENS" if short => Self::Sense,
            "OBJNAME" if short => Self::ObjectiveName,
            "QSECTION" if short => Self::Triangle,
            "QCMATRIX" if short => return unsupported("a quadratic constraint"),
            "CSECTION" if flush => return unsupported("a cone in MOSEK's notation"),
            _ if !rest.is_empty() => return Ok(None),
            "ROWS" | "LAZYCONS" => Self::Rows,
            "COLUMNS" => Self::Columns,
            "RHS" => Self::Rhs,
            "RANGES" => Self::Ranges,
            "BOUNDS" => Self::Bounds,
            "QUADOBJ" | "QUADS" | "HESSIAN" => Self::Triangle,
            "QMATRIX" => Self::Square,
            "ENDATA" => Self::End,
            "SOS" | "SETS" | "INDICATORS" | "GENCONS" | "PWLOBJ" | "USERCUTS" => {
                return unsupported("discrete constraints");
            }
            _ if flush && !matches!(current, Some(Self::Sense | Self::ObjectiveName)) => {
                return Err(line.error(format!("{} is not a section of an MPS file", quoted(word))));
            }
            _ => return Ok(None),
        };
        Ok(Some((section, rest)))
    }
}
