//! One generated problem through a Python function, with the shrinking of a failure.
//!
//! The trial runs on a thread of its own, and asks Python for each answer. So the function is called on the user's
//! thread, and Ctrl-C or an exception needs no way through the library.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use proxpath::fuzz::{Campaign, Family, Outcome, Record};
use proxpath::text::Source;
use proxpath::{Error, PeerAnswer};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::options::{Setting, chosen, unknown};
use crate::problem::Problem;
use crate::reading::without_place;
use crate::task::{exception, receive, spawn};

#[pyclass(module = "proxpath._native")]
pub struct Trial {
    requests: Mutex<Receiver<Request>>,
    /// `None` once the trial is closed.
    replies: Option<Sender<Reply>>,
    interrupt: Arc<AtomicBool>,
    strict: bool,
}

enum Request {
    Solve(proxpath::Problem),
    Finish(proxpath::Result<(Record, proxpath::Problem)>),
}

/// The JSON text of an answer, or why there is none.
type Reply = Result<String, (Outcome, String)>;

#[derive(IntoPyObject)]
enum Next {
    Solve(Problem),
    /// `(outcome, whether that is a failure, reason, the problem after shrinking)`.
    Finished((&'static str, bool, String, Problem)),
}

#[pymethods]
impl Trial {
    #[new]
    fn start(families: Vec<String>, index: u64, settings: &Bound<PyDict>) -> PyResult<Self> {
        let campaign = campaign(&families, settings)?;
        let ((asks, requests), (replies, answers)) = (mpsc::channel(), mpsc::channel::<Reply>());
        let (interrupt, strict) = (campaign.interrupt.clone(), campaign.strict);
        spawn(move || {
            let found = campaign.try_function(index, &mut |problem| {
                drop(asks.send(Request::Solve(problem.clone())));
                let closed = |_| (Outcome::GaveUp, "interrupted".into());
                let source = Source::new("", answers.recv().map_err(closed)??);
                let unread = |error: Error| (Outcome::Malformed, without_place(error).to_string());
                PeerAnswer::read(&source, problem).map_err(unread)
            });
            drop(asks.send(Request::Finish(found)));
        })?;
        Ok(Self {
            requests: requests.into(),
            replies: Some(replies),
            interrupt,
            strict,
        })
    }

    /// The next problem to answer, or the result.
    fn next(&mut self, py: Python) -> PyResult<Next> {
        let requests = self.requests.get_mut().expect("it is never locked");
        Ok(match receive(py, requests)? {
            Request::Solve(problem) => Next::Solve(problem.into()),
            Request::Finish(found) => {
                let (record, problem) = found.map_err(exception)?;
                let (name, fails) = (record.outcome.name(), record.fails(self.strict));
                Next::Finished((name, fails, record.reason, problem.into()))
            }
        })
    }

    /// Gives the answer as JSON, or why it has no such form.
    fn answered(&self, text: String, is_json: bool) {
        self.reply(match is_json {
            true => Ok(text),
            false => Err((Outcome::Malformed, text)),
        });
    }

    fn crashed(&self, reason: String) {
        self.reply(Err((Outcome::Crashed, reason)));
    }

    /// Lets the thread end.
    fn close(&mut self) {
        self.interrupt.store(true, Ordering::Relaxed);
        self.replies = None;
    }
}

impl Trial {
    fn reply(&self, reply: Reply) {
        // If the thread has gone, `next` says so.
        drop(self.replies.as_ref().map(|replies| replies.send(reply)));
    }
}

fn campaign(families: &[String], given: &Bound<PyDict>) -> PyResult<Campaign> {
    const MOST: u64 = u32::MAX as u64;
    let family = |name: &String| chosen("family", name, Family::ALL, |it| it.name().into());
    let mut campaign = Campaign::new("");
    campaign.generator.families = families.iter().map(family).collect::<PyResult<_>>()?;
    for it in Setting::all(given) {
        let generator = &mut campaign.generator;
        match it.key.as_str() {
            "seed" => generator.seed = it.whole(0, u64::MAX)?,
            "size" => generator.size = it.whole(0, MOST)?,
            "conditioning" => generator.conditioning = it.whole(0, MOST)?,
            "scaling" => generator.scaling = it.whole(0, MOST)?,
            "thinness" => generator.thinness = it.whole(0, MOST)?,
            "degeneracy" => generator.degeneracy = it.whole(0, 100)?,
            "infeasible" => generator.infeasible = it.whole(0, 100)?,
            "unbounded" => generator.unbounded = it.whole(0, 100)?,
            "tol" => campaign.tol = it.positive()?,
            "strict" => campaign.strict = it.flag()?,
            "shrink_runs" => campaign.shrink_runs = it.whole(0, MOST)?,
            "oracle_time_limit" => campaign.oracle_time_limit = it.seconds()?,
            key => return Err(unknown(key)),
        }
    }
    Ok(campaign)
}
