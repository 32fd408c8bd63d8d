//! `set`, `precision` and `undo`: the words that change a run.

use proxpath::text::{parse_number, printable};

use super::Session;
use super::settings::{self, Effect, is_switch, name_of};
use crate::expression::{Expression, Value, ascii};
use crate::line::{Fault, Outcome, Piece};
use crate::terminal::table::{table, wrapped};

/// The settings whose value may be an expression, such as `t0_bound / 2`.
const COMPUTED: [&str; 5] = ["beta", "t0", "eta", "radius", "eps"];

impl Session {
    pub(super) fn set(&mut self, rest: Piece) -> Outcome<String> {
        if rest.is_empty() {
            return Ok(self.list_settings());
        }
        if let (head, _) = rest.split(|c| c == '[')
            && matches!(head.text, "x" | "X")
        {
            return self.set_entry(rest);
        }
        let (name, value) = rest.split(|c| c.is_whitespace() || c == '=');
        let flag = settings::find(&ascii(name.text)).map_err(|fault| fault.at(&name.place()))?;
        let (name, value) = (name_of(&flag), value.after("="));
        let text = match value {
            _ if is_switch(&flag) && value.is_empty() => "on".into(),
            _ if value.is_empty() => {
                return Err(value.fault(format!("a value for {name} is missing")));
            }
            _ if COMPUTED.contains(&name) && value.text != "default" => self.number(value)?,
            _ => value.path()?,
        };
        self.assign(name, &text)
            .map_err(|fault| fault.at(&value.place()))
    }

    pub(super) fn precision(&mut self, rest: Piece) -> Outcome<String> {
        if !rest.is_empty() {
            return self.assign("precision", rest.text);
        }
        let setting = self
            .settings
            .in_force()
            .find(|(name, _)| *name == "precision");
        let now = self
            .now()
            .map(|run| format!("; this step has {} bits", run.bits()));
        Ok(format!(
            "precision {}{}",
            setting.map_or("auto", |(_, value)| value),
            now.unwrap_or_default()
        ))
    }

    pub(super) fn undo(&mut self, rest: Piece) -> Outcome<String> {
        rest.nothing()?;
        let (line, settings) = self.timeline_mut()?.undo()?;
        self.settings.take_back(&settings)?;
        Ok(format!(
            "took back `{}`\n{}",
            printable(&line),
            self.place()?
        ))
    }

    fn assign(&mut self, name: &str, value: &str) -> Outcome<String> {
        let before = self.settings.clone();
        self.settings.set(name, value)?;
        let budget = self.settings.budget();
        let options = self.settings.options()?;
        match (settings::effect(name), &mut self.timeline) {
            (Effect::Observes, Ok(timeline)) => timeline.set_budget(budget),
            (Effect::Observes, Err(_)) => {}
            _ if self.subject.is_none() => {}
            (Effect::Reads, _) if self.settings.flags().problem.lacks_k() => {
                self.timeline =
                    Err(Fault::new("the model maxkcut needs k").hint("type `set k 3`, say"));
                return Ok("now give the number of parts, as in `set k 3`".into());
            }
            (Effect::Reads, _) => return self.read_again(),
            (Effect::Alters, Err(_)) => return self.try_to_start(),
            (Effect::Alters, Ok(timeline)) => {
                let (k, state) = (timeline.now().k(), timeline.now().with_options(&options)?);
                if state.k() == 0 {
                    let again = if k > 0 || timeline.changes().next().is_some() {
                        "the run starts again\n"
                    } else {
                        ""
                    };
                    return Ok(format!("{again}{}", self.begin(state)?));
                }
                let bits = state.bits();
                timeline.change(format!("set {name} {value}"), before, state);
                return Ok(format!(
                    "{name} {} from here on; {bits} bits\n{}",
                    printable(value),
                    self.place()?
                ));
            }
        }
        Ok(String::new())
    }

    fn set_entry(&mut self, rest: Piece) -> Outcome<String> {
        let end = rest.text.find(']').map_or(rest.text.len(), |at| at + 1);
        let (target, value) = (
            rest.part(0..end),
            rest.part(end..rest.text.len()).after("="),
        );
        let now = self.now()?;
        let entry = Expression::one(target)?.entry(&self.scope())?;
        let index =
            entry.ok_or_else(|| target.fault("expected one entry, as in x[0] or X[0, 1]"))?;
        let state = now.with_entry(index, &parse_number(&self.number(value)?)?)?;
        let settings = self.settings.clone();
        self.timeline_mut()?
            .change(format!("set {}", rest.text), settings, state);
        self.place()
    }

    /// A number as it was typed, so that it stays exact, or else the value of an expression, with all its digits.
    fn number(&self, source: Piece) -> Outcome<String> {
        if parse_number(source.text).is_ok() {
            return Ok(source.text.into());
        }
        match Expression::one(source)?.value(&self.scope())? {
            Value::Number(number) if number.is_finite() => {
                Ok(crate::results::numbers::full(&number))
            }
            other => Err(source.fault(format!(
                "expected a number, and this is {}",
                other.inline(6, 20)
            ))),
        }
    }

    fn list_settings(&self) -> String {
        let row = |flag: &clap::Arg| {
            let set = self
                .settings
                .in_force()
                .find(|(name, _)| *name == name_of(flag));
            let about = flag.get_help().map(ToString::to_string).unwrap_or_default();
            let about = about
                .split(" [default")
                .next()
                .unwrap_or_default()
                .to_owned();
            [
                name_of(flag).into(),
                printable(set.map_or("default", |(_, value)| value)),
                about,
            ]
        };
        let rows: Vec<_> = settings::all().iter().map(row).collect();
        format!(
            "{}\n{}",
            table(&rows),
            wrapped("`help set NAME` gives a setting's values and its default.")
        )
    }
}
