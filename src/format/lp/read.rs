//! Reading the sections of an LP file.

use rug::Rational;

use super::cursor::Cursor;
use super::program::{Expression, Program};
use super::tokens::{Kind, Section, Token};
use crate::error::Result;
use crate::format::Loaded;
use crate::format::linear::{Level, interval};
use crate::format::text::Source;
use crate::problem::Sense;

/// A lower and an upper limit, where they are given.
type Limits = (Option<Level>, Option<Level>);

pub(in crate::format) fn read(source: &Source, relax: bool) -> Result<Loaded> {
    let mut reader = Reader {
        cursor: Cursor::new(source),
        program: Program::default(),
    };
    let sense = reader.objective()?;
    reader.sections()?;
    reader.program.load(source, sense, relax)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    program: Program<'a>,
}

impl<'a> Reader<'a> {
    fn objective(&mut self) -> Result<Sense> {
        let first = self.cursor.peek()?;
        let Some(Section::Objective(sense)) = self.heading()? else {
            if self.cursor.is_at_label() || first.kind == Kind::Mark('/') {
                return Err(first.line.error("this looks like lp_solve's LP format, and proxpath reads CPLEX's, which starts with `Minimize` or `Maximize`"));
            }
            return first.expected("`Minimize` or `Maximize`");
        };
        self.cursor.label()?;
        self.program.objective = self.expression(true)?;
        Ok(sense)
    }

    /// The section whose keyword comes next. An indented word that names a variable is that variable, unless it is last.
    fn section(&self) -> Option<(Section, usize)> {
        let (section, length) = self.cursor.section()?;
        let word = self.cursor.ahead[0];
        let is_variable = length == 1
            && self.cursor.ahead.len() > 1
            && word.line.text.starts_with(char::is_whitespace)
            && self.program.is_column(word.text);
        (!is_variable).then_some((section, length))
    }

    /// Takes the keyword of a section, if one comes next.
    fn heading(&mut self) -> Result<Option<Section>> {
        let Some((section, length)) = self.section() else {
            return Ok(None);
        };
        (0..length).try_for_each(|_| self.cursor.take().map(drop))?;
        Ok(Some(section))
    }

    fn sections(&mut self) -> Result<()> {
        let mut current = None;
        loop {
            let next = self.cursor.peek()?;
            match (self.heading()?, current) {
                (Some(Section::Objective(_)), _) => {
                    return Err(next.line.error("a second objective starts here"));
                }
                (Some(Section::End), _) => return self.close(),
                (Some(section), _) => current = Some(section),
                (None, Some(section @ (Section::Constraints | Section::Cuts))) => {
                    self.row(section)?
                }
                (None, Some(Section::Bounds)) => self.bound()?,
                (None, Some(section @ (Section::Integers | Section::Binaries))) => {
                    let name = self.cursor.need(Kind::Name, "the name of a variable")?;
                    let j = self.program.late_column(name.text, name.line)?;
                    self.program.columns[j].is_binary |= section == Section::Binaries;
                    self.program.integer.get_or_insert(name.line);
                }
                (None, Some(Section::Unread(what))) => {
                    return Err(next.line.error(format!("proxpath does not read {what}")));
                }
                (None, _) => return next.expected("a sign, or a section such as `Subject To`"),
            }
        }
    }

    /// Leaves out the text after `End`, unless it could be more of the problem.
    fn close(&mut self) -> Result<()> {
        while let Ok(token) = self.cursor.peek() {
            if token.is_comparison() || self.cursor.section().is_some() || token.text == "free" {
                return Err(token.line.error(
                    "this comes after `End` and could be data; move it before `End`, or remove it",
                ));
            }
            if token.starts_line {
                (self.program.notes).add(token.line, "the text after `End` is left out");
            }
            self.cursor.take()?;
        }
        Ok(())
    }

    /// `name: expression <= limit`, perhaps with another limit before the expression.
    fn row(&mut self, section: Section) -> Result<()> {
        let line = self.cursor.peek()?.line;
        let name = self.cursor.label()?;
        let before = self.limit_before()?;
        let expression = self.expression(false)?;
        let (lower, upper) = self.limit_after(before)?;
        match self.cursor.peek()? {
            next if next.kind == Kind::Mark('>') => {
                return Err(next
                    .line
                    .error("proxpath does not read indicator constraints"));
            }
            next if next.starts_line || self.cursor.is_at_label() => {}
            next => return next.expected("the end of the line after a row's right-hand side"),
        }
        if section == Section::Cuts {
            let text = "a cut is kept as a constraint; some tools leave it out";
            self.program.notes.add(line, text);
        }
        let lower = lower.unwrap_or(Level::MinusInfinity);
        let interval = interval(lower, upper.unwrap_or(Level::PlusInfinity), line)?;
        self.program.add_row(name, expression, interval, line)
    }

    /// `x free`, or a variable with a limit on one side or on both.
    fn bound(&mut self) -> Result<()> {
        let before = self.limit_before()?;
        let name = self.cursor.need(Kind::Name, "a bound on one variable")?;
        let next = self.cursor.peek()?;
        let limits = match before {
            (None, None) if next.text.eq_ignore_ascii_case("free") => {
                self.cursor.take()?;
                (Some(Level::MinusInfinity), Some(Level::PlusInfinity))
            }
            (None, None) if !next.is_comparison() => {
                return next.expected("a comparison or `free`");
            }
            _ if next.is_comparison() => self.limit_after(before)?,
            _ => before,
        };
        let next = self.cursor.peek()?;
        if !next.starts_line {
            return next.expected("the end of the line after a bound");
        }
        let j = self.program.late_column(name.text, name.line)?;
        let Program { columns, notes, .. } = &mut self.program;
        columns[j].bounds.set(name.text, limits, name.line, notes);
        Ok(())
    }

    /// Takes `limit <=` or the like, if that comes next.
    fn limit_before(&mut self) -> Result<Limits> {
        if !self.cursor.is_at_limit() {
            return Ok((None, None));
        }
        let level = self.cursor.level(&mut self.program.notes)?;
        let (upper, lower) = limits(self.cursor.comparison()?, level);
        Ok((lower, upper))
    }

    /// Takes `<= limit` or the like, and joins it to the limit `before`.
    fn limit_after(&mut self, before: Limits) -> Result<Limits> {
        let comparison = self.cursor.comparison()?;
        let after = limits(comparison, self.cursor.level(&mut self.program.notes)?);
        match (before, after) {
            ((None, None), after) => Ok(after),
            ((lower, None), (None, upper)) | ((None, upper), (lower, None)) => Ok((lower, upper)),
            _ => Err((comparison.line).error("two comparisons must both be `<=`, or both be `>=`")),
        }
    }

    /// Terms with signs between them. There may be none.
    fn expression(&mut self, is_objective: bool) -> Result<Expression<'a>> {
        let mut sum = Expression::default();
        let mut has_term = !self.cursor.peek()?.is_comparison() && self.section().is_none();
        while has_term {
            let sign = self.cursor.sign()?;
            match self.cursor.accept(Kind::Mark('[')) {
                Some(bracket) if is_objective => self.quadratic(bracket, sign, &mut sum)?,
                Some(bracket) => {
                    return Err(bracket
                        .line
                        .error("proxpath does not read quadratic constraints"));
                }
                None => self.term(sign, &mut sum)?,
            }
            has_term = self.cursor.peek()?.is_sign();
        }
        Ok(sum)
    }

    /// A number, a variable, or their product.
    fn term(&mut self, sign: i32, sum: &mut Expression) -> Result<()> {
        let factor = match self.cursor.number()? {
            Some(number) if self.cursor.accept(Kind::Mark('*')).is_some() => number,
            Some(number) if self.cursor.peek()?.kind != Kind::Name || self.section().is_some() => {
                sum.constant += number * sign;
                return Ok(());
            }
            number => number.unwrap_or_else(|| 1.into()),
        };
        sum.linear.push((self.variable()?, factor * sign));
        match self.cursor.peek()? {
            next if matches!(next.kind, Kind::Mark('^' | '*')) => Err(next
                .line
                .error("a square or a product must stand in `[ ... ] / 2`")),
            _ => Ok(()),
        }
    }

    fn variable(&mut self) -> Result<usize> {
        let name = self.cursor.need(Kind::Name, "a variable")?;
        if name.is_level() || name.text.eq_ignore_ascii_case("nan") {
            return name.expected("a finite number or a variable");
        }
        self.program.column(name.text, name.line)
    }

    /// What follows the bracket of `[ 2 x ^ 2 + 3 x * y ] / 2`.
    fn quadratic(&mut self, bracket: Token<'a>, sign: i32, sum: &mut Expression<'a>) -> Result<()> {
        sum.quadratic_line.get_or_insert(bracket.line);
        while self.cursor.accept(Kind::Mark(']')).is_none() {
            let sign = sign * self.cursor.sign()?;
            let half: Rational = self.cursor.number()?.unwrap_or_else(|| 1.into()) * sign / 2;
            let i = self.variable()?;
            let j = match self.cursor.take()? {
                mark if mark.kind == Kind::Mark('*') => self.variable()?,
                mark if mark.kind == Kind::Mark('^') && self.is_two()? => i,
                other => return other.expected("a square, `x ^ 2`, or a product, `x * y`"),
            };
            sum.quadratic.extend([(i, j, half.clone()), (j, i, half)]);
            let next = self.cursor.peek()?;
            if !next.is_sign() && next.kind != Kind::Mark(']') {
                return next.expected("a sign or `]`");
            }
        }
        if self.cursor.accept(Kind::Mark('/')).is_some() && self.is_two()? {
            return Ok(());
        }
        Err(bracket.line.error(
            "`/ 2` must follow the brackets; without it, tools disagree on whether to halve them",
        ))
    }

    fn is_two(&mut self) -> Result<bool> {
        Ok(self.cursor.number()?.is_some_and(|number| number == 2))
    }
}

/// The limits that `comparison level` puts on what stands before it.
fn limits(comparison: Token, level: Level) -> Limits {
    match comparison.kind {
        Kind::AtMost => (None, Some(level)),
        Kind::AtLeast => (Some(level), None),
        _ => (Some(level.clone()), Some(level)),
    }
}
