//! The limits of an MPS file's rows and columns, with the defaults on which tools disagree.

use rug::Rational;

use crate::error::Result;
use crate::format::constraints::Interval;
use crate::format::notes::Notes;
use crate::format::text::{Line, power_of_ten, quoted};

/// From this power of ten on, a limit is infinite.
pub(super) const INFINITE: i32 = 30;
/// From this one on, some tools take it to be.
const HUGE: i32 = 20;

/// A right-hand side, a range or a bound.
#[derive(Clone, PartialEq)]
pub(super) enum Level {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

impl Level {
    pub(super) fn read(line: Line, word: &str, notes: &mut Notes) -> Result<Self> {
        let infinity = |negative| {
            if negative {
                Self::MinusInfinity
            } else {
                Self::PlusInfinity
            }
        };
        let name = word.trim_start_matches(['+', '-', '−']);
        if name.eq_ignore_ascii_case("inf") || name.eq_ignore_ascii_case("infinity") {
            return Ok(infinity(word.starts_with(['-', '−'])));
        }
        let value = line.number(word)?;
        if value.cmp_abs(&power_of_ten(INFINITE)).is_ge() {
            notes.add(
                line,
                "a limit of size 1e30 or more is taken as infinite, as MPS writers mean it",
            );
            return Ok(infinity(value < 0));
        }
        if value.cmp_abs(&power_of_ten(HUGE)).is_ge() {
            notes.add(
                line,
                "a limit of size 1e20 or more is taken as written; some tools take it as infinite",
            );
        }
        Ok(Self::Finite(value))
    }

    pub(super) fn finite(self) -> Option<Rational> {
        match self {
            Self::Finite(value) => Some(value),
            _ => None,
        }
    }
}

fn interval(lower: Level, upper: Level, line: Line) -> Result<Interval> {
    if lower == Level::PlusInfinity || upper == Level::MinusInfinity {
        return Err(line.error("this limit is infinite on the side where no number can meet it"));
    }
    Ok((lower.finite(), upper.finite()))
}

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
    pub(super) fn interval(&self) -> Result<Interval> {
        let (rhs, line) = self
            .rhs
            .clone()
            .unwrap_or((Level::Finite(Rational::new()), self.line));
        let range = self.range.as_ref().map(|(range, _)| range);
        let upward = match (self.kind, range) {
            ('E', None) => return interval(rhs.clone(), rhs, line),
            ('E', Some(Level::Finite(range))) => *range > 0,
            ('E', Some(infinite)) => *infinite == Level::PlusInfinity,
            (kind, _) => kind == 'G',
        };
        let far = match (&rhs, range, upward) {
            (Level::Finite(rhs), Some(Level::Finite(range)), true) => {
                Level::Finite(rhs + range.clone().abs())
            }
            (Level::Finite(rhs), Some(Level::Finite(range)), false) => {
                Level::Finite(rhs - range.clone().abs())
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
    pub(super) line: Line<'a>,
    /// The line that makes it an integer.
    pub(super) integer: Option<Line<'a>>,
    lower: Option<(Level, Line<'a>)>,
    upper: Option<(Level, Line<'a>)>,
}

impl<'a> Column<'a> {
    pub(super) fn new(name: &'a str, line: Line<'a>, integer: bool) -> Self {
        Self {
            name,
            line,
            integer: integer.then_some(line),
            lower: None,
            upper: None,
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
        let (lower, upper) = match kind {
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
        for (side, level) in [(&mut self.lower, lower), (&mut self.upper, upper)] {
            if let Some(level) = level
                && side
                    .replace((level.clone(), line))
                    .is_some_and(|(old, _)| old != level)
            {
                notes.add(
                    line,
                    "a bound is given twice, and the later one is used; some tools keep the first",
                );
            }
        }
        Ok(())
    }

    pub(super) fn interval(&self, notes: &mut Notes) -> Result<Interval> {
        let zero = || Level::Finite(Rational::new());
        let (lower, upper, line) = match (self.lower.clone(), self.upper.clone()) {
            (None, None) if self.integer.is_some() => {
                notes.add(self.line, "an integer variable with no bounds is taken to lie between 0 and 1; some tools give it no upper bound");
                (zero(), Level::Finite(1.into()), self.line)
            }
            (None, None) => (zero(), Level::PlusInfinity, self.line),
            (None, Some((Level::Finite(upper), line))) if upper < 0 => {
                notes.add(line, "a negative upper bound (UP) with no lower bound makes the lower bound minus infinity; some tools keep it at 0");
                (Level::MinusInfinity, Level::Finite(upper), line)
            }
            (None, Some((upper, line))) => (zero(), upper, line),
            (Some((lower, line)), None) => {
                if lower == Level::MinusInfinity {
                    notes.add(line, "MI with no upper bound leaves the variable free; some tools make the upper bound 0");
                }
                (lower, Level::PlusInfinity, line)
            }
            (Some((lower, _)), Some((upper, line))) => (lower, upper, line),
        };
        interval(lower, upper, line)
    }
}
