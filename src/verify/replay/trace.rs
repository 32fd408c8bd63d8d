//! The iterates of an implementation under test.

use std::sync::Arc;

use rug::{Float, Rational};

use crate::error::{Error, Result};
use crate::format::text::Source;
use crate::format::trace::{self, Entry, Header};
use crate::num::vector;
use crate::problem::Problem;

/// The iterates of some implementation on one problem, from a file or from memory. Cloning it is cheap.
///
/// ```
/// use proxpath::{Float, Method, Options, Problem, Rational, Ruling, Trace};
///
/// let problem = Problem::parse(r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#)?;
/// let iterates = [(7.0, 0.0), (6.7726925226096562, -0.0023973107196026129)];
/// let float = |value| Float::with_val(53, value);
/// let trace = Trace::new(&problem, iterates.map(|(t, x)| (float(t), vec![float(x)])))?;
/// let (tol, mut options) = (Rational::from((1, 1_000_000)), Options::default());
/// options.method = Method::Paper;
/// assert_eq!(trace.replay(&tol, &options, &mut |_| {})?.verdict, Ruling::Confirmed);
/// for run in trace.runs(&tol, &options)? {
///     assert!(run?.violations().is_empty());
/// }
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Clone)]
pub struct Trace {
    pub(super) problem: Problem,
    pub(super) header: Header,
    lines: Arc<Lines>,
}

enum Lines {
    /// A line is parsed when it is needed, since its exact numbers take far more room than its text.
    Text(Source),
    Held(Vec<Entry>),
}

/// The number of entries of x.
fn len(problem: &Problem) -> usize {
    problem.size().pow(1 + u32::from(problem.model().is_some()))
}

impl Trace {
    /// The trace in a file of JSON Lines.
    ///
    /// # Errors
    ///
    /// If its first line is malformed. A later one is reported when it is reached.
    pub fn read(problem: &Problem, source: Source) -> Result<Self> {
        Ok(Self {
            problem: problem.clone(),
            header: trace::header(&source, len(problem))?,
            lines: Arc::new(Lines::Text(source)),
        })
    }

    /// The trace of these `(t, x)`, from k = 0 on; a matrix variable is given row by row. Their precision is taken for that
    /// of the program.
    ///
    /// # Errors
    ///
    /// Unless there is an iterate, each t is positive, and each x is finite and as long as the problem's.
    pub fn new(
        problem: &Problem,
        iterates: impl IntoIterator<Item = (Float, Vec<Float>)>,
    ) -> Result<Self> {
        let entry = |(k, (t, x)): (usize, (Float, Vec<Float>))| {
            let exact = || {
                Some(Entry {
                    bits: x.iter().map(Float::prec).fold(t.prec(), u32::min),
                    t: t.to_rational().filter(|t| *t > 0)?,
                    x: vector::exact(&x).filter(|x| x.len() == len(problem))?,
                    grain: Rational::new(),
                })
            };
            let needs = format!(
                "a positive t, and an x with {} finite entries",
                len(problem)
            );
            exact().ok_or_else(|| Error::Usage(format!("iterate {k} needs {needs}")))
        };
        let entries: Vec<_> = iterates
            .into_iter()
            .enumerate()
            .map(entry)
            .collect::<Result<_>>()?;
        if entries.is_empty() {
            return Err(Error::Usage("a trace needs an iterate".into()));
        }
        Ok(Self {
            problem: problem.clone(),
            header: Header::default(),
            lines: Arc::new(Lines::Held(entries)),
        })
    }

    /// Gives the subgradient of g at x0 that the program took. Its nu and its radius go in the options.
    ///
    /// # Errors
    ///
    /// Unless it is as long as x.
    pub fn with_xi0(mut self, xi0: Vec<Rational>) -> Result<Self> {
        let (given, needed) = (xi0.len(), len(&self.problem));
        if given != needed {
            return Err(Error::Usage(format!(
                "xi0 has {given} entries, and x has {needed}"
            )));
        }
        self.header.xi0 = Some(xi0);
        Ok(self)
    }

    /// The number of steps, which is one less than that of iterates.
    pub fn steps(&self) -> usize {
        let count = match &*self.lines {
            Lines::Text(source) => source
                .text()
                .lines()
                .filter(|line| !line.trim().is_empty())
                .count(),
            Lines::Held(entries) => entries.len(),
        };
        count.saturating_sub(1)
    }

    /// Each `(t, x)`, as it was given.
    pub fn iterates(&self) -> impl Iterator<Item = Result<(Rational, Vec<Rational>)>> {
        self.entries()
            .map(|entry| entry.map(|entry| (entry.t, entry.x)))
    }

    pub(super) fn entries(&self) -> Box<dyn Iterator<Item = Result<Entry>> + '_> {
        match &*self.lines {
            Lines::Text(source) => {
                source.rewind();
                Box::new(trace::entries(source, len(&self.problem)))
            }
            Lines::Held(entries) => Box::new(entries.iter().cloned().map(Ok)),
        }
    }

    pub(super) fn first(&self) -> Result<Entry> {
        let mut entries = self.entries();
        let none = || Error::Usage("a trace needs an iterate".into());
        let mut first = entries.next().ok_or_else(none)??;
        // The first iterate is often spelt short, being exact.
        let second = entries.next().and_then(Result::ok);
        first.bits = (first.bits).max(second.map_or(f64::MANTISSA_DIGITS, |second| second.bits));
        Ok(first)
    }
}
