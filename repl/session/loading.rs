//! `load`, `example` and `reset`: the words that start a run.

use std::rc::Rc;

use proxpath::Run;
use proxpath::text::{Source, parse_number, printable};

use super::settings::{self, is_switch, name_of};
use super::state::Session;
use super::subject::{Origin, Subject};
use super::timeline::Timeline;
use crate::arguments::method_name;
use crate::examples::{self, EXAMPLES, Example};
use crate::input::Input;
use crate::line::{self, Fault, Outcome, Piece};
use crate::results::numbers;
use crate::terminal::table::{table, wrapped};

impl Session {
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
            .ok_or_else(|| line::unknown("example", &name, names, "example"))?;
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
        let subject = self.read(source.into(), example)?;
        self.start_on(subject)
    }

    /// The problem as the present settings read it.
    pub(super) fn subject_as_set(&self) -> Outcome<Subject> {
        match self.subject()? {
            Subject { origin: Some(origin), edits, .. } if edits.is_empty() => self.read(origin.source.clone(), origin.input.example),
            _ => Err(Fault::new("this setting says how a file is read, and the problem has been typed or changed here").hint("`write` it, and `load` it again")),
        }
    }

    fn read(&self, source: Rc<Source>, example: Option<&'static Example>) -> Outcome<Subject> {
        let input = Input::new(&source, example, &self.settings.flags().problem)?;
        Ok(Subject::new(Origin { source, input }))
    }

    pub(super) fn start_on(&mut self, subject: Subject) -> Outcome<String> {
        let summary = wrapped(&printable(&subject.input.loaded.summary));
        self.adopt(Some(subject));
        Ok(format!("{summary}\n{}", self.try_to_start()?))
    }

    /// Starts the run of a problem that has changed, and keeps what that has to say for the line's reply.
    pub(super) fn start_if_pending(&mut self) -> Outcome<()> {
        if self.is_pending {
            self.opening = Some(self.try_to_start()?);
        }
        Ok(())
    }

    /// Starts a run. A problem on which none can start stays loaded, since `solve` may yet decide it.
    pub(super) fn try_to_start(&mut self) -> Outcome<String> {
        let options = self.settings.options()?;
        (self.is_pending, self.opening) = (false, None);
        match self.input()?.start(&options) {
            Ok(start) => self.begin(start),
            Err(_) if crate::terminal::interrupt::is_raised() => Err(line::interrupted()),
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

    /// The value of a setting. A long number, such as a computed one, is shown as any other is.
    pub(super) fn brief(&self, value: &str) -> String {
        const LONGEST: usize = 60;
        match parse_number(value) {
            Ok(number) if value.len() > self.settings.digits() + 8 => {
                numbers::rational(&number, self.settings.digits())
            }
            Err(_) if value.starts_with('[') && value.len() > LONGEST => "[...]".into(),
            _ => printable(value),
        }
    }

    /// Makes `start` the beginning of history.
    pub(super) fn begin(&mut self, start: Run) -> Outcome<String> {
        let others = self.settings.in_force().filter(|(name, _)| {
            !matches!(*name, "method" | "precision")
                && settings::effect(name) == settings::Effect::Alters
        });
        let others: String = others
            .map(|(name, value)| format!(", {name} {}", self.brief(value)))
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
        (self.is_pending, self.opening, self.traced) = (false, None, None);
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
