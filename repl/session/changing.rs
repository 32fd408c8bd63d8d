//! `set`, `precision` and `undo`: the words that change a run.

use proxpath::text::{exact, parse_number, printable};

use super::settings::{self, Effect, is_switch, name_of};
use super::state::Session;
use crate::expression::{Expression, Value, ascii, is_name_character};
use crate::line::{Fault, Outcome, Piece};
use crate::terminal::table::{table, wrapped};

/// The settings whose value may be an expression, such as `t0_bound / 2`.
const COMPUTED: &[&str] = &["beta", "t0", "eta", "radius", "eps", "sigma", "delta", "nu"];

impl Session {
    pub(super) fn set(&mut self, rest: Piece) -> Outcome<String> {
        if rest.is_empty() {
            return Ok(self.list_settings());
        }
        let head = rest.split(|c| c == '[' || c == '=' || c.is_whitespace()).0;
        match settings::find(&ascii(head.text)) {
            _ if head.text == "c" => self.set_costs(rest),
            Ok(flag) => {
                let (name, value) = (
                    name_of(&flag),
                    rest.part(head.text.len()..rest.text.len()).after("="),
                );
                let text = self.setting_value(name, value)?;
                self.assign(name, &text)
                    .map_err(|fault| fault.at(&value.place()))
            }
            Err(_)
                if matches!(head.text, "x" | "X")
                    || self.scope().variable(&ascii(head.text)).is_some() =>
            {
                self.set_entry(rest)
            }
            Err(_) if self.lets.has(&ascii(head.text)) => Err(head
                .fault("this name is not a setting")
                .hint("give it another value with `let`")),
            Err(fault) => Err(fault.at(&head.place())),
        }
    }

    /// The text of a setting's flag, for what was typed as its value.
    pub(super) fn setting_value(&mut self, name: &str, value: Piece) -> Outcome<String> {
        let is_vector = name == "x0" && (value.text.starts_with('[') || self.lets.has(value.text));
        Ok(match value.text {
            "" if is_switch(&settings::find(name)?) => "on".into(),
            "" => return Err(value.fault(format!("a value for {name} is missing"))),
            text if text == "default" || parse_number(text).is_ok() => text.into(),
            _ if COMPUTED.contains(&name) => exact(&self.number(value)?),
            _ if is_vector => {
                let entries: Vec<_> = self.numbers(value)?.entries.iter().map(exact).collect();
                format!("[{}]", entries.join(", "))
            }
            _ => value.path()?,
        })
    }

    fn set_costs(&mut self, rest: Piece) -> Outcome<String> {
        let (target, value) = target_and_value(rest);
        let costs = (Expression::one(target)?.tree, self.numbers(value)?);
        self.subject()?;
        self.edit(format!("set {}", rest.text), Some(costs))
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
        let is_changed = self
            .timeline()
            .is_ok_and(|timeline| timeline.changes().next().is_some());
        if !is_changed
            && self.traced.is_none()
            && let Some(reply) = self.undo_edit()?
        {
            return Ok(reply);
        }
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
            (Effect::Reads, _) => return self.start_on(self.subject_as_set()?),
            (Effect::Alters, _) if self.traced.is_some() => {
                return self.follow(
                    self.traced
                        .iter()
                        .flat_map(|traced| traced.words.clone())
                        .collect(),
                );
            }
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
                    self.brief(value),
                    self.place()?
                ));
            }
        }
        Ok(String::new())
    }

    fn set_entry(&mut self, rest: Piece) -> Outcome<String> {
        self.start_if_pending()?;
        if self.traced.is_some() {
            return Err(Fault::new("a trace cannot be changed").hint("`reset` leaves it"));
        }
        let (target, value) = target_and_value(rest);
        let (now, expression) = (self.now()?.clone(), Expression::one(target)?);
        let entry = match expression.name() {
            Some(_) => matches!(expression.value(&self.scope())?, Value::Number(_)).then_some(0),
            None => expression.entry(&self.scope())?,
        };
        let entry =
            entry.ok_or_else(|| target.fault("expected one entry, as in x[0] or X[0, 1]"))?;
        let variable = self
            .scope()
            .variable(&ascii(target.split(|c| c == '[').0.text));
        let index = variable.map_or(entry, |columns| columns.entries[entry]);
        let state = now.with_entry(index, &self.number(value)?)?;
        let settings = self.settings.clone();
        self.timeline_mut()?
            .change(format!("set {}", rest.text), settings, state);
        self.place()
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
                self.brief(set.map_or("default", |(_, value)| value)),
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

/// `name` or `name[...]`, and what follows it and any `=`. A bracket after a space starts the value, unless more follows it.
fn target_and_value(rest: Piece) -> (Piece, Piece) {
    let name = rest
        .text
        .find(|c| !is_name_character(c))
        .unwrap_or(rest.text.len());
    let after = &rest.text[name..];
    let is_indexed =
        after.starts_with('[') || after.trim_start().starts_with('[') && !after.ends_with(']');
    let end = after
        .find(']')
        .filter(|_| is_indexed)
        .map_or(name, |at| name + at + 1);
    (
        rest.part(0..end),
        rest.part(end..rest.text.len()).after("="),
    )
}
