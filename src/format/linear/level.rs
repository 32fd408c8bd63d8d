//! The limits of rows and columns, which may be infinite.

use rug::Rational;

use crate::error::Result;
use crate::format::constraints::Interval;
use crate::format::notes::Notes;
use crate::format::text::{Line, reaches};

/// From this power of ten on, a limit is infinite.
pub(super) const INFINITE: i32 = 30;
/// From this one on, some tools take it to be.
pub(super) const HUGE: i32 = 20;

/// A right-hand side, a range or a bound.
#[derive(Clone, PartialEq)]
pub(in crate::format) enum Level {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

impl Level {
    pub(in crate::format) fn zero() -> Self {
        Self::Finite(Rational::new())
    }

    /// Whether the word spells an infinity, of either sign.
    pub(in crate::format) fn is_infinity(word: &str) -> bool {
        let name = word.trim_start_matches(['+', '-', '−']);
        name.eq_ignore_ascii_case("inf") || name.eq_ignore_ascii_case("infinity")
    }

    pub(in crate::format) fn read(line: Line, word: &str, notes: &mut Notes) -> Result<Self> {
        if Self::is_infinity(word) {
            return Ok(Self::infinity(word.starts_with(['-', '−'])));
        }
        let value = line.number(word)?;
        if reaches(&value, INFINITE) {
            notes.add(
                line,
                "a limit of size 1e30 or more is taken as infinite, as this format's writers mean it",
            );
            return Ok(Self::infinity(value < 0));
        }
        if reaches(&value, HUGE) {
            notes.add(
                line,
                "a limit of size 1e20 or more is taken as written; some tools take it as infinite",
            );
        }
        Ok(Self::Finite(value))
    }

    fn infinity(is_negative: bool) -> Self {
        match is_negative {
            true => Self::MinusInfinity,
            false => Self::PlusInfinity,
        }
    }

    pub(in crate::format) fn negated(self) -> Self {
        match self {
            Self::Finite(value) => Self::Finite(-value),
            infinite => Self::infinity(infinite == Self::PlusInfinity),
        }
    }

    pub(in crate::format) fn finite(self) -> Option<Rational> {
        match self {
            Self::Finite(value) => Some(value),
            _ => None,
        }
    }
}

pub(in crate::format) fn interval(lower: Level, upper: Level, line: Line) -> Result<Interval> {
    if lower == Level::PlusInfinity || upper == Level::MinusInfinity {
        return Err(line.error("this limit is infinite on the side where no number can meet it"));
    }
    Ok((lower.finite(), upper.finite()))
}

/// The bounds that a file gives a column, each with its line.
#[derive(Default)]
pub(in crate::format) struct Bounds<'a> {
    pub(in crate::format) lower: Option<(Level, Line<'a>)>,
    pub(in crate::format) upper: Option<(Level, Line<'a>)>,
}

impl<'a> Bounds<'a> {
    /// Sets those of the lower and the upper bound that are given, for the column of this name.
    pub(in crate::format) fn set(
        &mut self,
        name: &str,
        (lower, upper): (Option<Level>, Option<Level>),
        line: Line<'a>,
        notes: &mut Notes,
    ) {
        for (side, level) in [(&mut self.lower, lower), (&mut self.upper, upper)] {
            let Some(level) = level else { continue };
            if side.as_ref().is_some_and(|(old, _)| *old != level) {
                notes.add_about(
                    line,
                    name,
                    "a bound is given twice, and the later one is used; some tools keep the first",
                );
            }
            *side = Some((level, line));
        }
    }

    /// The interval, which by default is from 0 up.
    pub(in crate::format) fn interval(self) -> Result<Interval> {
        match (self.lower, self.upper) {
            (None, None) => Ok((Some(Rational::new()), None)),
            (None, Some((upper, line))) => interval(Level::zero(), upper, line),
            (Some((lower, line)), None) => interval(lower, Level::PlusInfinity, line),
            (Some((lower, _)), Some((upper, line))) => interval(lower, upper, line),
        }
    }

    /// The line of a negative upper bound that comes with no lower bound. Tools disagree on what that means.
    pub(in crate::format) fn lone_negative_upper(&self) -> Option<Line<'a>> {
        match (&self.lower, &self.upper) {
            (None, Some((Level::Finite(upper), line))) if *upper < 0 => Some(*line),
            _ => None,
        }
    }
}
