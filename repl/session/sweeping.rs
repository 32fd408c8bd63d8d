//! `table`, `sweep`, `argmax` and `argmin`: values over the steps of this run, or over runs that differ in one parameter.

use proxpath::text::{Rounding, decimal, exact, printable, write_file};
use proxpath::{Float, Rational};
use rug::ops::Pow;

use super::series::charts_of;
use super::sheet::Sheet;
use super::state::Session;
use super::varying::Parameter;
use crate::expression::{Expression, Peak, Scope, Value, peak};
use crate::line::{Fault, Outcome, Piece};
use crate::results::counted;
use crate::terminal::{progress::Bar, table::wrapped};

const DEFAULT_COUNT: usize = 11;
const MOST_COUNT: usize = 100_000;
/// The most digits of a search, and the digits that it works with beyond twice those.
const MOST_DIGITS: usize = 2000;
const GUARD_DIGITS: usize = 12;
/// The digits of a value that is spaced by ratios.
const SPACED_DIGITS: usize = 10;

impl Session {
    pub(super) fn table(&mut self, rest: Piece) -> Outcome<String> {
        let (rest, file) = rest.file_at_end(&["csv"])?;
        let (rest, spacing) = counted_at_end(rest, "every", 1..=usize::MAX)?;
        let expressions = Expression::list(rest)?;
        let (mut sheet, last) = (
            Sheet::new(expressions.iter().map(|expression| &expression.text)),
            self.now()?.k(),
        );
        self.timeline()?.survey(|state| {
            if state.k() != last && !state.k().is_multiple_of(spacing.unwrap_or(1)) {
                return Ok(());
            }
            let values = expressions
                .iter()
                .map(|expression| expression.value(&self.scope_at(state)));
            sheet.push(values.collect::<Outcome<_>>()?)
        })?;
        self.deliver(&sheet, file)
    }

    /// The sheet as text, or what there is to say of writing it to a file.
    pub(super) fn deliver(&self, sheet: &Sheet, file: Option<String>) -> Outcome<String> {
        match file {
            None => Ok(sheet.text(self.settings.digits())),
            Some(file) if file.to_lowercase().ends_with(".svg") => {
                self.write_picture(&charts_of(sheet)?, &file)
            }
            Some(file) => {
                write_file(self.output(&file)?, sheet.csv(self.settings.digits()))?;
                Ok(format!(
                    "wrote {} to {}",
                    counted(sheet.rows.len(), "row"),
                    printable(&file)
                ))
            }
        }
    }

    pub(super) fn sweep(&mut self, rest: Piece) -> Outcome<String> {
        let (rest, file) = rest.file_at_end(&["csv", "svg"])?;
        let (sheet, notes) = self.swept(rest)?;
        let reply = self.deliver(&sheet, file)? + &notes;
        self.sweep = Some(sheet.into());
        Ok(reply)
    }

    /// The values, and a line on each kind of trouble among them.
    pub(super) fn swept(&mut self, rest: Piece) -> Outcome<(Sheet, String)> {
        let (head, shown) = rest.split(|c| c == ':');
        if shown.is_empty() {
            return Err(shown
                .fault("expected `:` and the values to show")
                .hint("as in `sweep beta from 0.01 to 0.11 count 11: c_beta`"));
        }
        let (expressions, (name, range)) = (Expression::list(shown)?, head.first_word());
        let parameter = self.parameter(name, &expressions)?;
        let points = self.points(&parameter, range)?;
        let mut sheet = Sheet::new(
            [name.text].into_iter().chain(
                expressions
                    .iter()
                    .map(|expression| expression.text.as_str()),
            ),
        );
        let (mut bar, mut undefined, mut failing) = (Bar::start(), Vec::new(), Vec::new());
        for (done, point) in points.iter().enumerate() {
            bar.show(done as f64 / points.len() as f64, || {
                format!("{} = {point}", name.text)
            });
            let (values, copy) =
                self.values_with(&parameter, point, self.k().unwrap_or(0), &expressions)?;
            let first = match proxpath::text::parse_number(point) {
                Ok(number) => Value::Number(Float::with_val(self.scope().bits(), number)),
                Err(_) => Value::Text(point.clone()),
            };
            let label = format!("{} = {}", name.text, first.inline(6, 0));
            if let Some(Value::Undefined(why)) = values
                .iter()
                .find(|value| matches!(value, Value::Undefined(_)))
            {
                undefined.push(format!("{label}: {why}"));
            }
            if let Ok(Value::Text(names)) = copy.scope().name("$failing")
                && copy.now().is_ok_and(|run| run.options().checks)
            {
                failing.push(format!("{label}: {names}"));
            }
            sheet.push([vec![first], values].concat())?;
        }
        if sheet
            .rows
            .iter()
            .flat_map(|row| &row[1..])
            .all(|value| matches!(value, Value::Undefined(_)))
        {
            return Err(Fault::new(format!(
                "the sweep has no value; at {}",
                undefined[0]
            )));
        }
        let note = |what: &str, cases: &[String]| {
            Some(format!(
                "\n{}",
                wrapped(&printable(&format!(
                    "note: {what} in {}, first at {}",
                    counted(cases.len(), "row"),
                    cases.first()?
                )))
            ))
        };
        let notes = [
            note("a value is undefined", &undefined),
            note("a check fails", &failing),
        ];
        Ok((sheet, notes.into_iter().flatten().collect()))
    }

    /// `in A, B, C`, or `from A to B [count N] [log]`.
    fn points(&mut self, parameter: &Parameter, range: Piece) -> Outcome<Vec<String>> {
        if let (Piece { text: "in", .. }, list) = range.first_word() {
            return list
                .between_commas()
                .into_iter()
                .map(|value| self.value_for(parameter, value))
                .collect();
        }
        let by_ratios = range.around("log").filter(|(_, after)| after.is_empty());
        let (range, count) = counted_at_end(
            by_ratios.map_or(range, |(before, _)| before),
            "count",
            2..=MOST_COUNT,
        )?;
        let ([from, to], last) = (self.ends(range)?, count.unwrap_or(DEFAULT_COUNT) - 1);
        if by_ratios.is_some() && (from <= 0 || to <= 0) {
            return Err(range.fault("with `log`, both ends must be positive"));
        }
        let point = |i: usize| match Rational::from((i, last)) {
            share if by_ratios.is_none() || share.is_integer() => {
                exact(&(share * Rational::from(&to - &from) + &from))
            }
            share => {
                let ratio = Float::with_val(128, Rational::from(&to / &from))
                    .pow(Float::with_val(128, share));
                decimal(
                    &(ratio.to_rational().unwrap_or_default() * &from),
                    SPACED_DIGITS,
                    Rounding::Nearest,
                )
            }
        };
        Ok((0..=last).map(point).collect())
    }

    /// `from A to B`.
    fn ends(&mut self, range: Piece) -> Outcome<[Rational; 2]> {
        let ends = range
            .around("to")
            .filter(|_| range.first_word().0.text == "from");
        let (from, to) = ends.ok_or_else(|| {
            range
                .fault("expected a range")
                .hint("as in `from 0 to 1/9`")
        })?;
        Ok([self.number(from.after("from"))?, self.number(to)?])
    }

    /// `argmax` if the sign is 1, and `argmin` if it is -1.
    pub(super) fn search(&mut self, rest: Piece, sign: i32) -> Outcome<String> {
        let (rest, digits) = counted_at_end(rest, "digits", 1..=MOST_DIGITS)?;
        let digits = digits.unwrap_or(self.settings.digits().min(MOST_DIGITS));
        let (shown, over) = rest.around("over").ok_or_else(|| {
            rest.fault("expected `over`, a name and its range")
                .hint("as in `argmax c_beta over beta from 0 to 1/9`")
        })?;
        let (expression, (name, range)) = ([Expression::one(shown)?], over.first_word());
        let (parameter, [from, to]) = (self.parameter(name, &expression)?, self.ends(range)?);
        if from >= to {
            return Err(range.fault("the range must rise"));
        }
        let (mut fine, working) = (self.clone(), 2 * digits + GUARD_DIGITS);
        fine.settings.set("show-digits", &working.to_string())?;
        fine.settings
            .set("precision", &(working * 10 / 3).max(64).to_string())?;
        let (mut bar, mut why) = (Bar::start(), String::new());
        let found = peak([&from, &to], digits as u32, |point, done| {
            bar.show(done, || {
                format!("{} = {}", name.text, decimal(point, 10, Rounding::Nearest))
            });
            match fine
                .values_with(
                    &parameter,
                    &exact(point),
                    self.k().unwrap_or(0),
                    &expression,
                )?
                .0
                .remove(0)
            {
                Value::Number(value) => Ok(Some(value * sign).filter(Float::is_finite)),
                Value::Undefined(cause) => {
                    why = format!(": {cause}");
                    Ok(None)
                }
                other => {
                    Err(shown.fault(format!("expected a number, and this is {}", other.shape())))
                }
            }
        })?;
        let Peak {
            place,
            height,
            is_at_an_end,
            is_strict,
        } = found.ok_or_else(|| shown.fault(format!("this has no value in the range{why}")))?;
        let line =
            |name: &str, value| format!("{name} = {}", Value::Number(value).inline(digits, 0));
        let mut lines = vec![
            line(name.text, place),
            line(&expression[0].text, height * sign),
        ];
        lines.extend(is_at_an_end.then(|| "note: this is an end of the range".into()));
        lines.extend((!is_strict).then(|| {
            wrapped(&format!(
                "note: values of {} nearby do as well, so not all of its digits count",
                name.text
            ))
        }));
        Ok(lines.join("\n"))
    }
}

/// All but a last `word N`, and N.
fn counted_at_end<'a>(
    rest: Piece<'a>,
    word: &str,
    allowed: std::ops::RangeInclusive<usize>,
) -> Outcome<(Piece<'a>, Option<usize>)> {
    let Some((before, number)) = rest
        .around(word)
        .filter(|(_, after)| !after.text.contains(' '))
    else {
        return Ok((rest, None));
    };
    match number.count()? {
        count if allowed.contains(&count) => Ok((before, Some(count))),
        count if count < *allowed.start() => {
            Err(number.fault(format!("this must be at least {}", allowed.start())))
        }
        _ => Err(number.fault(format!("this passes the limit of {}", allowed.end()))),
    }
}
