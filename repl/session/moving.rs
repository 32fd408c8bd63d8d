//! `step`, `run`, `back`, `goto` and `run back`.

use std::time::Instant;

use proxpath::text::printable;
use proxpath::{OnViolation, Run};

use super::state::Session;
use crate::line::{Outcome, Piece};
use crate::results::checks::Tally;
use crate::terminal::table::{packed, wrapped};
use crate::terminal::{self, interrupt, progress::Bar, style::Style};

/// `step N` shows the watches at each step, up to this many.
const SHOWN_STEPS: usize = 50;
const FAILED: &str = "stopped: a check failed";

/// What a move forward met on its way.
#[derive(Default)]
struct Journey {
    lines: Vec<String>,
    /// The failures that did not stop it.
    passed: Tally,
}

impl Session {
    pub(super) fn step(&mut self, rest: Piece) -> Outcome<String> {
        let steps = if rest.is_empty() { 1 } else { rest.count()? };
        self.forward(Some(steps))
    }

    pub(super) fn run(&mut self, rest: Piece) -> Outcome<String> {
        match rest.text {
            "back" | "backward" | "backwards" => return self.run_back(),
            _ => rest.nothing()?,
        }
        let now = self.now()?;
        if now.k() == 0 && !self.stops.has_refused_start && self.is_violated(now) {
            self.stops.has_refused_start = true;
            return self.arrive(
                vec!["stopped: the start fails its checks; `run` again goes on regardless".into()],
                0,
            );
        }
        let reply = self.forward(None)?;
        self.write_outputs()?;
        Ok(reply)
    }

    pub(super) fn reverse(&mut self, rest: Piece) -> Outcome<String> {
        rest.nothing()?;
        self.run_back()
    }

    pub(super) fn back(&mut self, rest: Piece) -> Outcome<String> {
        let steps = if rest.is_empty() { 1 } else { rest.count()? };
        let target = self.now()?.k().checked_sub(steps);
        self.jump(
            target.unwrap_or(0),
            target
                .is_none()
                .then(|| "stopped: this is the start".into()),
        )
    }

    pub(super) fn goto(&mut self, rest: Piece) -> Outcome<String> {
        self.jump(rest.count()?, None)
    }

    /// Goes to step k, whatever lies between.
    fn jump(&mut self, k: usize, why: Option<String>) -> Outcome<String> {
        let from = self.now()?.k();
        self.timeline_mut()?.go_to(k)?;
        let why = if self.now()?.k() == k {
            why
        } else {
            self.cut_short("interrupted")
        };
        let mut lines = Vec::from_iter(why);
        lines.extend(self.crossed(from)?);
        self.arrive(lines, from)
    }

    /// Ends a move for a reason that will not recur, so that a script names the step instead.
    fn cut_short(&mut self, why: &str) -> Option<String> {
        self.replayed_by = self.k().map(|k| format!("goto {k}"));
        Some(format!("stopped: {why}"))
    }

    /// Takes this many steps, or runs to the end, unless something stops it.
    fn forward(&mut self, steps: Option<usize>) -> Outcome<String> {
        let (first, clock, mut bar) = (self.now()?.clone(), Instant::now(), Bar::start());
        let mut watched = self.watched(&first)?;
        let mut journey = Journey::default();
        let target = steps.map(|steps| first.k() + steps);
        let why = loop {
            let state = self.now()?.clone();
            if state.k() > first.k() {
                let stop = self.stop_at(&state, &mut watched)?;
                if let Some(why) = stop.or_else(|| self.failure(&state)) {
                    break Some(why);
                }
            }
            match target {
                Some(target) if state.k() == target => break None,
                Some(target) => bar.count(state.k() - first.k(), target - first.k()),
                None => match self.end_at(&state, first.k()) {
                    Some(why) => break Some(why),
                    None => bar.show(state.done(), || format!("k = {}", state.k())),
                },
            }
            if interrupt::is_raised() {
                break self.cut_short("interrupted");
            } else if self
                .settings
                .limits()
                .1
                .is_some_and(|limit| clock.elapsed() >= limit)
            {
                break self.cut_short("reached the time limit");
            } else if let Err(why) = self.timeline_mut()?.advance() {
                break Some(format!("stopped: {why}"));
            } else if state.k() > first.k() {
                self.pass(
                    &state,
                    steps.is_some_and(|steps| steps <= SHOWN_STEPS),
                    &mut journey,
                )?;
            }
        };
        let Journey { mut lines, passed } = journey;
        lines.extend(self.crossed(first.k())?);
        lines.extend(
            passed
                .lines()
                .map(|line| format!("{} {line}", Style::Doubtful.paint("on the way:"))),
        );
        lines.extend(why);
        self.arrive(lines, first.k())
    }

    /// Notes a state that a move goes through without stopping.
    fn pass(&self, state: &Run, shows_watches: bool, journey: &mut Journey) -> Outcome<()> {
        journey.passed.add(state.violations());
        let watches = if shows_watches {
            self.watches(state)?
        } else {
            Vec::new()
        };
        if !watches.is_empty() {
            let k = format!("k = {}:", state.k());
            journey.lines.push(packed(
                [k].into_iter().chain(watches),
                "  ",
                terminal::columns(),
            ));
        }
        Ok(())
    }

    /// Why a `run` that began at step `first` ends at `state`.
    fn end_at(&self, state: &Run, first: usize) -> Option<String> {
        let limit = self
            .settings
            .limits()
            .0
            .filter(|limit| state.k() == *limit && first < *limit);
        let ending = state.ending().map(|why| format!("ended: {why}"));
        ending.or_else(|| limit.map(|limit| format!("stopped: reached the limit of {limit} steps")))
    }

    /// Why something wrong at `state` stops a run, if it does.
    fn failure(&self, state: &Run) -> Option<String> {
        match self
            .traced
            .as_ref()
            .and_then(|traced| traced.first_bad_step)
        {
            Some(k) if k == state.k() => Some("stopped: this is the trace's first bad step".into()),
            _ => self.is_violated(state).then(|| FAILED.into()),
        }
    }

    /// Whether a check fails at `state`, and failures stop the run.
    fn is_violated(&self, state: &Run) -> bool {
        let chosen = self.settings.flags().method.on_violation;
        let stops = chosen.map_or(state.stops_on_violation(), |chosen| {
            chosen == OnViolation::Stop
        });
        stops && !state.violations().is_empty()
    }

    /// Goes to the last earlier step at which a run would stop. Each stretch between kept states is replayed forward.
    fn run_back(&mut self) -> Outcome<String> {
        let (timeline, mut bar) = (self.timeline()?, Bar::start());
        let from = timeline.now().k();
        let (mut last, mut found) = (from.saturating_sub(1), None);
        while found.is_none() && from > 0 {
            let first = timeline.kept(last.saturating_sub(1));
            let mut watched = self.watched(first)?;
            timeline.replay(first, last, |state| {
                let stop = self.stop_at(state, &mut watched)?;
                let stop = stop.or_else(|| self.failure(state));
                found = stop.map(|why| (state.k(), why)).or(found.take());
                Ok(())
            })?;
            found = found.filter(|(k, _)| *k > first.k() || *k == 0);
            last = first.k();
            bar.count(from - last, from);
            if last == 0 {
                break;
            }
        }
        drop(bar);
        let (k, why) = found.unwrap_or((0, "stopped: this is the start".into()));
        self.jump(k, Some(why))
    }

    /// A note on each of the user's changes that lies between step `from` and the present one.
    fn crossed(&self, from: usize) -> Outcome<Vec<String>> {
        let to = self.now()?.k();
        let note = |(k, line): (usize, &str)| match (from < k, to < k) {
            (true, false) => Some(format!("replayed `{}` at k = {k}", printable(line))),
            (false, true) => Some(format!("this is before `{}` at k = {k}", printable(line))),
            _ => None,
        };
        Ok(self.timeline()?.changes().filter_map(note).collect())
    }

    /// Ends a move that began at step `from`. The failures there have been told already.
    fn arrive(&self, lines: Vec<String>, from: usize) -> Outcome<String> {
        let mut lines: Vec<_> = lines.iter().map(|line| wrapped(line)).collect();
        lines.push(self.describe(self.k() != Some(from))?);
        Ok(lines.join("\n"))
    }
}
