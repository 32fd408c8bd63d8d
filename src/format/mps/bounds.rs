//! The limits of an MPS file's rows and columns, with the defaults on which tools disagree.

use crate::error::Result;
use crate::format::constraints::Interval;
use crate::format::linear::{Bounds, Level, interval};
use crate::format::notes::Notes;
use crate::format::text::{Line, quoted};

/// A row, as `ROWS`, `RHS` and `RANGES` describe it.
pub(super) struct Row<'a> {
    pub(super) name: &'a str,
    /// N, E, L or G.
    pub(super) kind: char,
    pub(super) line: Line<'a>,
    pub(super) rhs: Option<(Level, Line<'a>)>,
    pub(super) range: Option<(Level, Line<'a>)>,
}

impl Row<'_> {
    /// The values that a row which is not of kind N may take.
    pub(super) fn interval(self) -> Result<Interval> {
        let (rhs, line) = self.rhs.unwrap_or_else(|| (Level::zero(), self.line));
        let range = self.range.map(|(range, _)| range);
        let upward = match (self.kind, &range) {
            ('E', None) => return interval(rhs.clone(), rhs, line),
            ('E', Some(Level::Finite(range))) => *range > 0,
            ('E', Some(infinite)) => *infinite == Level::PlusInfinity,
            (kind, _) => kind == 'G',
        };
        let far = match (&rhs, range, upward) {
            (Level::Finite(rhs), Some(Level::Finite(range)), true) => {
                Level::Finite(rhs + range.abs())
            }
            (Level::Finite(rhs), Some(Level::Finite(range)), false) => {
                Level::Finite(rhs - range.abs())
            }
            (.., true) => Level::PlusInfinity,
            (.., false) => Level::MinusInfinity,
        };
        if upward {
            interval(rhs, far, line)
        } else {
            interval(far, rhs, line)
        }
    }
}

/// A column, as `COLUMNS` and `BOUNDS` describe it.
pub(super) struct Column<'a> {
    pub(super) name: &'a str,
    /// The line that makes it an integer.
    pub(super) integer: Option<Line<'a>>,
    bounds: Bounds<'a>,
}

impl<'a> Column<'a> {
    pub(super) fn new(name: &'a str) -> Self {
        Self {
            name,
            integer: None,
            bounds: Bounds::default(),
        }
    }

    /// Whether a bound of this type has a value.
    pub(super) fn takes_value(kind: &str) -> bool {
        !matches!(kind, "FR" | "MI" | "PL" | "BV")
    }

    /// Applies one line of `BOUNDS`.
    pub(super) fn bound(
        &mut self,
        kind: &str,
        value: Option<Level>,
        line: Line<'a>,
        notes: &mut Notes,
    ) -> Result<()> {
        let whole = |value: i32| Some(Level::Finite(value.into()));
        let ends = match kind {
            "LO" | "LI" => (value, None),
            "UP" | "UI" => (None, value),
            "FX" => (value.clone(), value),
            "FR" => (Some(Level::MinusInfinity), Some(Level::PlusInfinity)),
            "MI" => (Some(Level::MinusInfinity), None),
            "PL" => (None, Some(Level::PlusInfinity)),
            "BV" => (whole(0), whole(1)),
            "SC" | "SI" => {
                return Err(line.error(
                    "a semi-continuous variable is not convex, and proxpath does not read it",
                ));
            }
            _ => {
                return Err(line.error(format!(
                    "{} is not a bound type: those are LO, UP, FX, FR, MI, PL, BV, LI and UI",
                    quoted(kind)
                )));
            }
        };
        if matches!(kind, "LI" | "UI" | "BV") {
            self.integer.get_or_insert(line);
        }
        self.bounds.set(self.name, ends, line, notes);
        Ok(())
    }

    pub(super) fn interval(mut self, notes: &mut Notes) -> Result<Interval> {
        let bounds = &mut self.bounds;
        if let Some(line) = bounds.lone_negative_upper() {
            notes.add_about(line, self.name, "a negative upper bound (UP) with no lower bound makes the lower bound minus infinity; some tools keep it at 0");
            bounds.lower = Some((Level::MinusInfinity, line));
        }
        match (&bounds.lower, &bounds.upper, self.integer) {
            (None, None, Some(line)) => {
                notes.add_about(line, self.name, "an integer variable with no bounds is taken to lie between 0 and 1; some tools give it no upper bound");
                bounds.upper = Some((Level::Finite(1.into()), line));
            }
            (Some((Level::MinusInfinity, line)), None, _) => {
                notes.add_about(*line, self.name, "MI with no upper bound leaves the variable free; some tools make the upper bound 0");
            }
            _ => {}
        }
        self.bounds.interval()
    }
}
