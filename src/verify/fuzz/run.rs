//! Many problems through one solver, on all cores.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::time::Instant;

use super::campaign::Campaign;
use super::journal::Journal;
use super::record::{Outcome, Record, Summary};
use super::self_test::self_test;
use super::{case, command};
use crate::error::{Error, Result};
use crate::format::text::{printable, write_file};

impl Campaign {
    /// Runs the problems that an unfinished campaign in `out` has not, and writes the [JUnit file](Self::junit_file).
    /// After each problem, `observer` is shown its record and the share of the campaign that is done.
    ///
    /// # Errors
    ///
    /// If a setting is bad, the solver cannot be started, or `out` cannot be written or is another campaign's.
    pub fn run(&self, observer: &mut dyn FnMut(&Record, f64)) -> Result<Summary> {
        self.validate()?;
        let script = self.script()?;
        let (mut journal, mut records) = Journal::open(self)?;
        let (resumed, planned) = (records.clone(), self.planned());
        let queue = Mutex::new(self.indices().filter(|index| !resumed.contains_key(index)));
        let cores = self
            .threads
            .or(std::thread::available_parallelism().ok())
            .map_or(1, NonZero::get);
        let (sender, receiver) = mpsc::sync_channel(0);
        let started = AtomicBool::new(!resumed.is_empty());
        std::thread::scope(|scope| {
            // An early return drops it, which ends the threads.
            let receiver = receiver;
            for sender in vec![sender; planned.min(cores as u64) as usize] {
                let (queue, script, started) = (&queue, script.as_deref(), &started);
                let work = move || {
                    while let Some(index) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                        let Some(record) = self.attempt(index, script, started).transpose() else {
                            break;
                        };
                        if sender.send(record).is_err() {
                            break;
                        }
                    }
                };
                let spawned = std::thread::Builder::new().spawn_scoped(scope, work);
                spawned.map_err(|error| {
                    Error::Limit(format!("no thread could be started: {error}"))
                })?;
            }
            receiver.into_iter().try_for_each(|record| {
                let record = record?;
                journal.append(&record.json())?;
                observer(&record, (records.len() + 1) as f64 / planned as f64);
                records.insert(record.index, record);
                Ok::<_, Error>(())
            })
        })?;
        let summary = Summary {
            records: records.into_values().collect(),
            planned,
            resumed: resumed.len(),
        };
        write_file(self.junit_file(), summary.junit(self.strict))?;
        Ok(summary)
    }

    /// One problem, from its generation to its saved files. `None` if an interrupt cut it short.
    fn attempt(
        &self,
        index: u64,
        script: Option<&str>,
        started: &AtomicBool,
    ) -> Result<Option<Record>> {
        let (start, planted) = (Instant::now(), self.generator.problem(index)?);
        let mut trial = match script {
            Some(script) => command::run(self, script, planted.problem.clone(), None)?,
            None => self_test(self, &planted)?,
        };
        if !trial.not_started {
            started.store(true, Ordering::Relaxed);
        } else if !started.load(Ordering::Relaxed) {
            return Err(Error::Usage(format!(
                "the solver could not be started: {}",
                printable(&trial.reason)
            )));
        }
        if let Some(fault) = trial
            .oracle
            .as_ref()
            .and_then(|oracle| planted.contradiction(oracle))
        {
            trial = trial.ended(Outcome::OracleFault, fault);
        }
        let shrinks = match trial.outcome {
            Outcome::Wrong | Outcome::IllConditioned | Outcome::Crashed | Outcome::Malformed => {
                true
            }
            Outcome::GaveUp => self.strict,
            _ => false,
        };
        let smaller = script.filter(|_| shrinks).and_then(|script| {
            trial.shrunk(self, |problem, claim| {
                command::run(self, script, problem, claim)
            })
        });
        if self.is_interrupted() {
            return Ok(None);
        }
        let last = smaller.as_ref().unwrap_or(&trial);
        let mut record = Record {
            index,
            family: planted.family,
            dials: planted.dials,
            outcome: last.outcome,
            reason: last.reason.clone(),
            variables: last.variables,
            seconds: start.elapsed().as_secs_f64(),
            saved: None,
            unread: last.unread,
        };
        if self.keep_all || record.outcome != Outcome::Confirmed {
            record.saved = Some(case::save(
                self,
                &record,
                last,
                smaller.as_ref().map(|_| &trial),
            )?);
        }
        Ok(Some(record))
    }
}
