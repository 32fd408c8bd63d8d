//! `load`, `example` and `reset`: the words that start a run.

use std::rc::Rc;

use proxpath::Run;
use proxpath::text::{Source, printable};

use super::settings::{self, is_switch, name_of};
use super::{Session, Timeline};
use crate::arguments::method_name;
use crate::examples::{self, EXAMPLES, Example};
use crate::input::Input;
use crate::line::{Fault, Outcome, Piece};
use crate::terminal::table::{table, wrapped};

pub fn nothing_loaded() -> Fault {
    Fault::new("no problem is loaded").hint("type `example box`, or `load FILE`")
}

impl Session {
    pub(super) fn input(&self) -> Outcome<&Input> {
        Ok(&self.subject.as_ref().ok_or_else(nothing_loaded)?.1)
    }

    pub(super) fn load(&mut self, rest: Piece) -> Outcome<String> {
        let (path, flags) = name_and_flags(rest)?;
        self.open(Source::read(path)?, None, &flags)
    }

    pub(super) fn example(&mut self, rest: Piece) -> Outcome<String> {
        if rest.is_empty() {
            let rows: Vec<_> = EXAMPLES
                .iter()
                .map(|example| [example.name.into(), example.about.into()])
                .collect();
            return Ok(table(&rows));
        }
        let (name, flags) = name_and_flags(rest)?;
        let names = EXAMPLES.iter().map(|example| example.name);
        let example = examples::find(&name)
            .ok_or_else(|| Fault::unknown("example", &name, names, "example"))?;
        let own = example
            .flags
            .iter()
            .map(|(name, value)| ((*name).into(), (*value).into()));
        let reply = self.open(
            example.source(),
            Some(example),
            &own.chain(flags).collect::<Vec<_>>(),
        )?;
        let lines: Vec<_> = example
            .to_try
            .iter()
            .map(|line| format!("`{line}`"))
            .collect();
        let advice = wrapped(&format!("Try {}.", lines.join(", then ")));
        Ok(format!(
            "{}\n{reply}\n{advice}",
            wrapped(&format!("{name}: {}", example.about))
        ))
    }

    fn open(
        &mut self,
        source: Source,
        example: Option<&'static Example>,
        flags: &[(String, String)],
    ) -> Outcome<String> {
        if self.subject.is_some() {
            self.settings.leave_problem()?;
        }
        flags
            .iter()
            .try_for_each(|(name, value)| self.settings.lend(name, value))?;
        self.read(source.into(), example)
    }

    /// Reads the problem again, under the present settings.
    pub(super) fn read_again(&mut self) -> Outcome<String> {
        let (source, input) = self.subject.clone().ok_or_else(nothing_loaded)?;
        self.read(source, input.example)
    }

    fn read(&mut self, source: Rc<Source>, example: Option<&'static Example>) -> Outcome<String> {
        let input = Input::new(&source, example, &self.settings.flags().problem)?;
        let summary = wrapped(&printable(&input.loaded.summary));
        self.subject = Some((source, input));
        Ok(format!("{summary}\n{}", self.try_to_start()?))
    }

    /// Starts a run. A problem on which none can start stays loaded, since `solve` may yet decide it.
    pub(super) fn try_to_start(&mut self) -> Outcome<String> {
        let options = self.settings.options()?;
        match self.input()?.start(&options) {
            Ok(start) => self.begin(start),
            Err(_) if crate::terminal::interrupt::is_raised() => Err(Fault::interrupted()),
            Err(error) => {
                let message = format!("no run can start: {error}");
                self.timeline = Err(Fault::new(&message).hint("change a setting, or type `solve`"));
                Ok(wrapped(&printable(&message)))
            }
        }
    }

    pub(super) fn reset(&mut self, rest: Piece) -> Outcome<String> {
        rest.nothing()?;
        let start = self.input()?.start(&self.settings.options()?)?;
        self.begin(start)
    }

    /// Makes `start` the beginning of history.
    pub(super) fn begin(&mut self, start: Run) -> Outcome<String> {
        let others = self.settings.in_force().filter(|(name, _)| {
            !matches!(*name, "method" | "precision")
                && settings::effect(name) == settings::Effect::Alters
        });
        let others: String = others
            .map(|(name, value)| format!(", {name} {}", printable(value)))
            .collect();
        let mut lines = vec![wrapped(&format!(
            "method {}, {} bits{others}",
            method_name(start.method()),
            start.bits()
        ))];
        lines.extend(
            start
                .notes()
                .iter()
                .map(|note| wrapped(&format!("note: {note}"))),
        );
        self.timeline = Ok(Timeline::new(start, self.settings.budget()));
        self.stops.has_refused_start = false;
        lines.push(self.place()?);
        Ok(lines.join("\n"))
    }
}

/// A name among flags such as `--model maxkcut --k=4`, and those flags as settings.
fn name_and_flags(rest: Piece) -> Outcome<(String, Vec<(String, String)>)> {
    let (mut names, mut flags) = (Vec::new(), Vec::new());
    let mut words = rest.words()?.into_iter();
    while let Some(word) = words.next() {
        let Some(flag) = word.strip_prefix("--") else {
            names.push(word);
            continue;
        };
        let (name, joined) = flag
            .split_once('=')
            .map_or((flag, None), |(name, value)| (name, Some(value.into())));
        let flag = settings::find(name)?;
        let value = joined.or_else(|| {
            if is_switch(&flag) {
                Some("on".into())
            } else {
                words.next()
            }
        });
        flags.push((
            name_of(&flag).into(),
            value.ok_or_else(|| format!("--{name} needs a value"))?,
        ));
    }
    match <[String; 1]>::try_from(names) {
        Ok([name]) => Ok((name, flags)),
        Err(names) if names.is_empty() => Err(rest.fault("a name is missing")),
        Err(_) => Err(rest
            .fault("expected one name")
            .hint("put a name with spaces in quotes")),
    }
}
