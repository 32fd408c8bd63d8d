//! The history of a run. Some states are kept; any other is computed again from the last one kept before it, which
//! gives the same bits since a step is a function of the state.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use proxpath::Run;

use super::settings::Settings;
use crate::line::{self, Fault, Outcome};
use crate::terminal::{interrupt, progress::Bar};

/// The most checkpoints, however small they are.
const MOST_CHECKPOINTS: usize = 2048;

/// The most states that are kept only because they were looked at.
const MOST_SEEN: usize = 6;

type Source = Rc<dyn Fn(usize) -> Result<Run, String>>;

/// A state that the user made out of the one that a step gave.
#[derive(Clone)]
struct Change {
    line: String,
    settings_before: Settings,
    state: Run,
}

#[derive(Clone)]
pub struct Timeline {
    start: Run,
    now: Run,
    /// In order of k. Whoever reaches that k again meets the change again.
    changes: Vec<Change>,
    /// The states at the multiples of `spacing` that have been reached.
    checkpoints: BTreeMap<usize, Run>,
    spacing: usize,
    /// The bytes that the checkpoints may take.
    budget: usize,
    /// Gives each state by its k, where they do not come from steps of the method.
    source: Option<Source>,
    /// What looking at other steps has found, since the last change.
    seen: Rc<RefCell<Seen>>,
}

#[derive(Default)]
struct Seen {
    /// The states that were last asked for.
    states: VecDeque<Run>,
    end: Option<usize>,
    first_failure: Option<Option<usize>>,
}

impl Timeline {
    pub fn new(start: Run, budget: usize) -> Self {
        Self {
            now: start.clone(),
            start,
            changes: Vec::new(),
            checkpoints: BTreeMap::new(),
            spacing: 1,
            budget,
            source: None,
            seen: Rc::default(),
        }
    }

    /// The same, but for where the states come from.
    pub fn following(self, source: Source) -> Self {
        Self {
            source: Some(source),
            ..self
        }
    }

    pub fn now(&self) -> &Run {
        &self.now
    }

    /// The k and the line of each change.
    pub fn changes(&self) -> impl Iterator<Item = (usize, &str)> {
        self.changes
            .iter()
            .map(|change| (change.state.k(), change.line.as_str()))
    }

    /// The number of checkpoints, their spacing and their bytes.
    pub fn load(&self) -> (usize, usize, usize) {
        (
            self.checkpoints.len(),
            self.spacing,
            self.checkpoints.values().map(Run::bytes).sum(),
        )
    }

    pub fn set_budget(&mut self, budget: usize) {
        self.budget = budget;
        self.thin();
    }

    /// The state after `state`, or why there is none.
    fn next(&self, state: &Run) -> Result<Run, String> {
        let k = state.k() + 1;
        let kept = self.kept(k);
        if kept.k() == k {
            return Ok(kept.clone());
        }
        match &self.source {
            Some(source) => source(k),
            None => state.step().map_err(|halt| halt.to_string()),
        }
    }

    /// The last state that is kept at or before step k.
    pub fn kept(&self, k: usize) -> &Run {
        let checkpoint = self
            .checkpoints
            .range(..=k)
            .next_back()
            .map(|(_, state)| state);
        let change = self
            .changes
            .iter()
            .map(|change| &change.state)
            .rfind(|state| state.k() <= k);
        // Of equals the last one wins, so a change hides the state that it was made from.
        let latest = checkpoint
            .into_iter()
            .chain(change)
            .max_by_key(|state| state.k());
        latest.unwrap_or(&self.start)
    }

    /// The state at step k, whether that lies behind or ahead, or why there is none. The present one stays.
    pub fn state_at(&self, k: usize) -> Outcome<Result<Run, String>> {
        let seen = self.seen.borrow();
        let known = seen
            .states
            .iter()
            .chain([&self.now, self.kept(k)])
            .filter(|state| state.k() <= k);
        let first = known
            .max_by_key(|state| state.k())
            .unwrap_or(&self.start)
            .clone();
        drop(seen);
        let (state, halt) = self.search(first, |state| state.k() == k)?;
        Ok(halt.map_or(Ok(state), Err))
    }

    /// The step at which the run meets its stop rule, or can go no further.
    pub fn end(&self) -> Outcome<usize> {
        if let Some(k) = self.seen.borrow().end {
            return Ok(k);
        }
        let (last, _) = self.search(self.kept(0).clone(), |state| state.ending().is_some())?;
        Ok(*self.seen.borrow_mut().end.insert(last.k()))
    }

    /// The first step up to that one at which a check fails.
    pub fn first_failure(&self) -> Outcome<Option<usize>> {
        if let Some(found) = self.seen.borrow().first_failure {
            return Ok(found);
        }
        let fails = |state: &Run| !state.violations().is_empty();
        let (last, _) = self.search(self.kept(0).clone(), |state| {
            fails(state) || state.ending().is_some()
        })?;
        Ok(*self
            .seen
            .borrow_mut()
            .first_failure
            .insert(fails(&last).then(|| last.k())))
    }

    /// The first state from `state` on that is wanted; or else the last that there is, and why.
    fn search(
        &self,
        mut state: Run,
        is_wanted: impl Fn(&Run) -> bool,
    ) -> Outcome<(Run, Option<String>)> {
        let halt = loop {
            if is_wanted(&state) {
                break None;
            } else if interrupt::is_raised() {
                return Err(line::interrupted());
            }
            match self.next(&state) {
                Ok(next) => state = next,
                Err(why) => break Some(format!("the run cannot go past k = {}: {why}", state.k())),
            }
        };
        let states = &mut self.seen.borrow_mut().states;
        states.retain(|other| other.k() != state.k());
        states.truncate(MOST_SEEN - 1);
        states.push_front(state.clone());
        Ok((state, halt))
    }

    /// Takes a step, or says why there is none.
    pub fn advance(&mut self) -> Result<(), String> {
        self.now = self.next(&self.now)?;
        if self.now.k().is_multiple_of(self.spacing) {
            self.checkpoints.insert(self.now.k(), self.now.clone());
            self.thin();
        }
        Ok(())
    }

    /// Doubles the spacing until the checkpoints fit their budget.
    fn thin(&mut self) {
        while self.checkpoints.len() > MOST_CHECKPOINTS || self.load().2 > self.budget {
            self.spacing *= 2;
            self.checkpoints
                .retain(|k, _| k.is_multiple_of(self.spacing));
        }
    }

    /// Goes to step k, or as far as Ctrl-C allows.
    pub fn go_to(&mut self, k: usize) -> Outcome<()> {
        if !(self.kept(k).k()..=k).contains(&self.now.k()) {
            self.now = self.kept(k).clone();
        }
        let mut bar = Bar::start();
        while self.now.k() < k && !interrupt::is_raised() {
            let last = self.now.k();
            self.advance()
                .map_err(|why| format!("the run cannot go past k = {last}: {why}"))?;
            bar.count(last, k);
        }
        Ok(())
    }

    /// Shows `visit` each state from `first` to step `last`, all of which have been reached before.
    pub fn replay(
        &self,
        first: &Run,
        last: usize,
        mut visit: impl FnMut(&Run) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut state = first.clone();
        loop {
            visit(&state)?;
            if state.k() >= last {
                return Ok(());
            } else if interrupt::is_raised() {
                return Err(line::interrupted());
            }
            state = self.next(&state)?;
        }
    }

    /// Shows `visit` each state from the start to the present one.
    pub fn survey(&self, mut visit: impl FnMut(&Run) -> Outcome<()>) -> Outcome<()> {
        let mut bar = Bar::start();
        self.replay(self.kept(0), self.now.k(), |state| {
            bar.count(state.k(), self.now.k());
            visit(state)
        })
    }

    /// Puts `state` in place of the present one, which has the same k. What lay ahead is forgotten.
    pub fn change(&mut self, line: String, settings_before: Settings, state: Run) {
        self.changes.retain(|change| change.state.k() <= state.k());
        self.checkpoints.split_off(&state.k());
        self.seen = Rc::default();
        self.now = state.clone();
        self.changes.push(Change {
            line,
            settings_before,
            state,
        });
    }

    /// Takes back the last change, and gives its line and the settings before it. If it had been passed, the run goes back to its step.
    pub fn undo(&mut self) -> Outcome<(String, Settings)> {
        let Change {
            line,
            settings_before,
            state,
        } = self
            .changes
            .pop()
            .ok_or_else(|| Fault::new("this run has no change to take back"))?;
        self.checkpoints.split_off(&state.k());
        self.seen = Rc::default();
        if self.now.k() >= state.k() {
            self.now = self.kept(state.k()).clone();
            self.go_to(state.k())?;
        }
        Ok((line, settings_before))
    }
}

#[cfg(test)]
mod tests {
    use proxpath::{Method, Options, Problem};

    use super::*;

    #[test]
    fn history_keeps_to_its_budget_and_gives_the_same_bits() {
        let mut options = Options::default();
        options.method = Method::Paper;
        let start = Run::start(
            &Problem::parse("3 3\n1 2 1\n2 3 2\n1 3 4").unwrap(),
            &options,
        )
        .unwrap();
        let budget = 8 * start.step().unwrap().bytes();
        let mut timeline = Timeline::new(start, budget);
        let mut objectives = vec![timeline.now().objective()];
        for _ in 0..200 {
            timeline.advance().unwrap();
            objectives.push(timeline.now().objective());
            assert!(timeline.load().2 <= budget);
        }
        assert!(timeline.spacing >= 16);
        for k in [199, 3, 0, 77, 76, 200] {
            timeline.go_to(k).unwrap();
            assert_eq!(timeline.now().objective(), objectives[k]);
        }
    }
}
