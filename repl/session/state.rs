//! All that a session holds.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use proxpath::Run;
use proxpath::algebra::Data;

use super::settings::Settings;
use super::sheet::Sheet;
use super::stops::Stops;
use super::subject::Subject;
use super::timeline::Timeline;
use crate::expression::Value;
use crate::input::Input;
use crate::line::{Fault, Outcome};

/// Cloning a session is cheap, so each line works on a copy, and one that fails changes nothing.
#[derive(Clone)]
pub struct Session {
    pub(super) settings: Settings,
    pub(super) subject: Option<Subject>,
    /// The run, or why there is none.
    pub(super) timeline: Outcome<Timeline>,
    /// Whether the problem has changed, and its run starts with the next word that needs one.
    pub(super) is_pending: bool,
    /// What that start had to say.
    pub(super) opening: Option<String>,
    pub(super) stops: Stops,
    pub(super) lets: Lets,
    /// The trace that the timeline follows, if it is not the method's own run.
    pub(super) traced: Option<Rc<Traced>>,
    /// The last sweep.
    pub(super) sweep: Option<Rc<Sheet>>,
    /// A line that replays the one at work, where that one would not.
    pub(super) replayed_by: Option<String>,
    /// The lines that replay the session. Its copies share them.
    pub(super) script: Rc<RefCell<Vec<String>>>,
    pub has_ended: bool,
}

/// What `replay` has loaded.
pub struct Traced {
    /// Its arguments.
    pub words: Vec<String>,
    pub path: PathBuf,
    pub first_bad_step: Option<usize>,
    /// The method's own run from the trace's start.
    pub reference: Timeline,
}

/// The values that `let` has named. No name is in both maps.
#[derive(Clone, Default)]
pub struct Lets {
    pub exact: Data,
    pub rounded: BTreeMap<String, Rc<Value>>,
}

pub fn nothing_loaded() -> Fault {
    Fault::new("no problem is loaded").hint("type `variable x`, `example box` or `load FILE`")
}

impl Default for Session {
    fn default() -> Self {
        Self {
            settings: Settings::default(),
            subject: None,
            timeline: Err(nothing_loaded()),
            is_pending: false,
            opening: None,
            stops: Stops::default(),
            lets: Lets::default(),
            traced: None,
            sweep: None,
            replayed_by: None,
            script: Rc::default(),
            has_ended: false,
        }
    }
}

impl Session {
    /// The step that the session stands at.
    pub fn k(&self) -> Option<usize> {
        self.now().ok().map(Run::k)
    }

    pub(super) fn subject(&self) -> Outcome<&Subject> {
        self.subject.as_ref().ok_or_else(nothing_loaded)
    }

    pub(super) fn input(&self) -> Outcome<&Input> {
        Ok(&self.subject()?.input)
    }

    pub(super) fn timeline(&self) -> Outcome<&Timeline> {
        self.timeline.as_ref().map_err(Fault::clone)
    }

    pub(super) fn timeline_mut(&mut self) -> Outcome<&mut Timeline> {
        self.timeline.as_mut().map_err(|fault| fault.clone())
    }

    pub(super) fn now(&self) -> Outcome<&Run> {
        Ok(self.timeline()?.now())
    }

    /// Takes a changed problem, or none. Its run does not start yet, since more lines may follow.
    pub(super) fn adopt(&mut self, subject: Option<Subject>) {
        (self.is_pending, self.opening, self.traced) = (subject.is_some(), None, None);
        (self.subject, self.timeline) = (subject, Err(nothing_loaded()));
    }
}

impl Lets {
    pub fn has(&self, name: &str) -> bool {
        self.exact.contains_key(name) || self.rounded.contains_key(name)
    }

    /// The constants of a problem. A rounded value stands for its decimal.
    pub fn data(&self) -> Data {
        let decimal =
            |(name, value): (&String, &Rc<Value>)| Some((name.clone(), value.decimals()?.into()));
        let rounded = self.rounded.iter().filter_map(decimal);
        self.exact.clone().into_iter().chain(rounded).collect()
    }
}
