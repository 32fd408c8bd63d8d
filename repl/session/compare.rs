//! `compare`: one problem under two settings, step by step.

use proxpath::text::printable;
use proxpath::{Float, Run};

use super::series::{Kind, Series, against_k};
use super::state::Session;
use crate::arguments::{METHODS, method_name};
use crate::expression::{Expression, Scope, Value};
use crate::line::{self, Outcome, Piece};
use crate::results::numbers::digits_of;
use crate::terminal::table::{table, wrapped};
use crate::terminal::{interrupt, progress::Bar, style::Style};

/// The table has a row for every step up to this many, and as many evenly spaced rows beyond.
const ROWS: usize = 20;

/// What the line asks for.
struct Request<'a> {
    sides: Vec<Piece<'a>>,
    steps: Option<usize>,
    shown: Expression,
}

struct Side {
    label: String,
    session: Session,
    state: Run,
    /// Whether its checks are watched, and the first that has failed.
    is_checked: bool,
    failure: Option<String>,
    /// Why it has taken its last step.
    end: Option<String>,
}

/// One step of the comparison. A run that has ended has no value.
struct Row {
    values: [Option<Value>; 2],
    /// The digits in which the values agree, and those in which the iterates do.
    digits: [Option<f64>; 2],
}

impl Session {
    pub(super) fn compare(&mut self, rest: Piece) -> Outcome<String> {
        let (rest, file) = rest.file_at_end(&["svg"])?;
        let request = Request::read(rest)?;
        let now = self.now()?;
        let steps = request.steps.or(Some(now.k()).filter(|k| *k > 0));
        let (first, second) = match request.sides[..] {
            [second] => (None, second),
            [first, second] => (Some(first), second),
            _ => return Err(rest.fault("expected one or two settings, precisions or methods")),
        };
        let mut sides = [
            self.side(first, second, &request.shown)?,
            self.side(Some(second), second, &request.shown)?,
        ];
        let rows = self.side_by_side(&mut sides, steps, &request.shown)?;
        let parting = parting(&rows, &sides);
        let mut lines = vec![
            self.tabulated(&rows, &sides, &request.shown, parting.0),
            wrapped(&parting.1),
        ];
        let ended = |side: &Side| {
            Some(wrapped(&format!(
                "{} ends at k = {}: {}",
                side.label,
                side.state.k(),
                side.end.as_ref()?
            )))
        };
        lines.extend(
            sides
                .iter()
                .filter_map(|side| side.failure.as_deref().map(wrapped)),
        );
        lines.extend(sides.iter().filter_map(ended));
        if self.timeline()?.changes().next().is_some() {
            lines.push("both runs are from the start, without the changes made in mid-run".into());
        }
        if let Some(file) = file {
            let values = rows
                .iter()
                .map(|row| Float::with_val(53, row.digits[1].unwrap_or(f64::NAN)))
                .collect();
            let series = Series {
                label: "digits of x that agree".into(),
                kind: Kind::Quantity,
                values,
            };
            let chart = against_k(
                format!("{} against {}", sides[0].label, sides[1].label),
                &[series],
            )?;
            lines.push(self.write_picture(&chart, &file)?);
        }
        Ok(lines.join("\n"))
    }

    /// The start under the present settings and `choice`. With no choice, it is labelled by what `other` chooses.
    fn side(&mut self, choice: Option<Piece>, other: Piece, shown: &Expression) -> Outcome<Side> {
        let (mut session, kind) = (self.unstarted(), choice.unwrap_or(other));
        let is_method = METHODS.iter().any(|(name, _)| *name == kind.text);
        let is_named = kind.text.contains('=');
        match choice {
            Some(choice) if is_named => {
                for (name, value) in choice
                    .between_commas()
                    .into_iter()
                    .map(|part| part.split(|c| c == '='))
                {
                    let parameter = self.parameter(name, std::slice::from_ref(shown))?;
                    let text = self.value_for(&parameter, value)?;
                    session
                        .vary(&parameter, &text)
                        .map_err(|fault| fault.at(&value.place()))?;
                }
            }
            Some(choice) => {
                let set = session
                    .settings
                    .set(if is_method { "method" } else { "precision" }, choice.text);
                set.map_err(|_| {
                    choice
                        .fault("expected NAME=VALUE, f64, a number of bits or a method")
                        .hint("as in `compare beta=0.01 beta=0.1`, or `compare f64 256`")
                })?;
            }
            None => {}
        }
        session.start_if_pending()?;
        let state = session.now()?.clone();
        let label = match state.options().precision {
            _ if is_named => choice.map_or("as set".into(), |choice| printable(choice.text)),
            _ if is_method => method_name(state.options().method).into(),
            proxpath::Precision::F64 => "f64".into(),
            proxpath::Precision::Bits(bits) => format!("{bits} bits"),
            _ => "auto".into(),
        };
        Ok(Side {
            label,
            session,
            state,
            end: None,
            is_checked: is_named,
            failure: None,
        })
    }

    fn side_by_side(
        &self,
        sides: &mut [Side; 2],
        steps: Option<usize>,
        shown: &Expression,
    ) -> Outcome<Vec<Row>> {
        let (mut rows, mut bar) = (Vec::new(), Bar::start());
        while sides.iter().any(|side| side.state.k() == rows.len()) {
            let (mut values, mut points) = ([None, None], [None, None]);
            for (place, side) in sides
                .iter_mut()
                .enumerate()
                .filter(|(_, side)| side.state.k() == rows.len())
            {
                values[place] = Some(shown.value(&side.session.scope_at(&side.state))?);
                points[place] = Some(side.session.scope_at(&side.state).name("x")?);
                bar.show(side.state.done(), || format!("k = {}", rows.len()));
                side.advance(steps);
            }
            rows.push(Row {
                digits: [agreement(&values), agreement(&points)],
                values,
            });
            if interrupt::is_raised() {
                return Err(line::interrupted());
            }
        }
        Ok(rows)
    }

    fn tabulated(
        &self,
        rows: &[Row],
        sides: &[Side; 2],
        shown: &Expression,
        parting: Option<usize>,
    ) -> String {
        let spacing = (rows.len() - 1).div_ceil(ROWS).max(1);
        let marked = [parting, Some(sides[0].state.k()), Some(sides[1].state.k())];
        let picked = rows
            .iter()
            .enumerate()
            .filter(|(k, _)| k % spacing == 0 || marked.contains(&Some(*k)));
        let line = |(k, row): (usize, &Row)| {
            let [first, second] = row.values.each_ref().map(|value| match value {
                Some(Value::Undefined(_)) | None => "-".into(),
                Some(value) => value.inline(self.settings.digits(), 24),
            });
            let [of_value, of_x] = row.digits.map(|digits| match digits {
                Some(f64::INFINITY) => "all".into(),
                Some(digits) => format!("{digits:.1}"),
                None => "-".into(),
            });
            [k.to_string(), first, second, of_value, of_x]
        };
        let [first, second] = sides
            .each_ref()
            .map(|side| format!("{}, {}", shown.text, side.label));
        let heading =
            ["k", &first, &second, "digits", "digits of x"].map(|word| Style::Heading.paint(word));
        table(
            &[heading]
                .into_iter()
                .chain(picked.map(line))
                .collect::<Vec<_>>(),
        )
    }
}

impl<'a> Request<'a> {
    fn read(mut rest: Piece<'a>) -> Outcome<Self> {
        let mut request = Self {
            sides: Vec::new(),
            steps: None,
            shown: Expression::fixed("$objective"),
        };
        while !rest.is_empty() {
            let (word, after) = first_side(rest);
            rest = after;
            match word.text {
                "precision" | "method" | "bits" | "steps" | "and" | "with" | "vs" => {}
                "on" => return Expression::one(rest).map(|shown| Self { shown, ..request }),
                "for" => {
                    (request.steps, rest) =
                        (Some(rest.first_word().0.count()?), rest.first_word().1)
                }
                _ if request.sides.len() == 2 => request.steps = Some(word.count()?),
                _ => request.sides.push(word),
            }
        }
        Ok(request)
    }
}

/// The first word, with any spaces inside its brackets or around its `=`, and the rest.
fn first_side(rest: Piece) -> (Piece, Piece) {
    let mut depth = 0;
    let end = rest.text.char_indices().find(|&(at, c)| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        let (before, after) = rest.text.split_at(at);
        c.is_whitespace()
            && depth <= 0
            && !before.trim_end().ends_with(['=', ','])
            && !after.trim_start().starts_with('=')
    });
    let end = end.map_or(rest.text.len(), |(at, _)| at);
    (rest.part(0..end), rest.part(end..rest.text.len()))
}

impl Side {
    fn advance(&mut self, steps: Option<usize>) {
        if self.is_checked && self.failure.is_none() {
            let names: Vec<_> = self
                .state
                .violations()
                .iter()
                .map(|check| check.name)
                .collect();
            self.failure = (!names.is_empty()).then(|| {
                format!(
                    "{} first fails a check at k = {}: {}",
                    self.label,
                    self.state.k(),
                    names.join(", ")
                )
            });
        }
        self.end = if steps.is_none() {
            self.state.ending()
        } else {
            None
        };
        if self.end.is_none() && steps != Some(self.state.k()) {
            match self.state.step() {
                Ok(next) => self.state = next,
                Err(halt) => self.end = Some(halt.to_string()),
            }
        }
    }
}

/// The decimal digits in which two values agree, measured against their largest entry.
fn agreement(values: &[Option<Value>; 2]) -> Option<f64> {
    let [first, second] = [values[0].as_ref()?.entries(), values[1].as_ref()?.entries()];
    let size = |number: Float| Float::with_val(53, number.abs());
    let differences = first
        .iter()
        .zip(second)
        .map(|(a, b)| size(Float::with_val(53, a - b)));
    let error = differences
        .max_by(Float::total_cmp)
        .filter(|_| first.len() == second.len())?;
    let scale = first
        .iter()
        .chain(second)
        .cloned()
        .map(size)
        .max_by(Float::total_cmp)?;
    Some(if error.is_zero() {
        f64::INFINITY
    } else {
        (scale / error).log10().to_f64().max(0.0)
    })
}

/// The first step at which the iterates share fewer than half the digits of the lower precision, and a sentence on it.
fn parting(rows: &[Row], sides: &[Side; 2]) -> (Option<usize>, String) {
    let half = (digits_of(sides[0].state.bits().min(sides[1].state.bits())) - 1) / 2;
    let digits = rows.iter().map_while(|row| row.digits[1]);
    let parting = digits.clone().position(|digits| digits < half as f64);
    let sentence = match (parting, digits.fold(f64::INFINITY, f64::min)) {
        (Some(k), _) => {
            format!("the runs part at k = {k}, where fewer than {half} digits of x agree")
        }
        (None, f64::INFINITY) => {
            "the runs do not part: x is the same at every step that both take".into()
        }
        (None, least) => format!(
            "the runs do not part: x agrees to {} digits or more at every step that both take",
            least.floor()
        ),
    };
    (parting, sentence)
}
