//! The nearby problem that rounding in the data cannot make infeasible or non-convex.

use std::sync::Arc;

use rug::Rational;

use super::text::{Source, exact};
use super::{Loaded, ReadOptions};
use crate::error::{Error, Result};
use crate::problem::{Body, Kind, Names, Problem};

impl Problem {
    /// The problem with each constraint widened, and each quadratic's diagonal raised, by `e` times the largest datum of
    /// that row, block or matrix. Equalities become ranges. All that is then proved is about the new problem, and a
    /// certificate records `e`.
    ///
    /// ```
    /// use proxpath::{Options, Problem, Status, solve, text::parse_number};
    ///
    /// let text = r#"{"c": [1], "equalities": {"A": [[1], [3]], "b": [0.3333333333333333, 1]}}"#;
    /// let (problem, options) = (Problem::parse(text)?, Options::default());
    /// let answer = solve(&problem, &options)?;
    /// assert!(answer.status == Status::Infeasible && answer.fragile.is_some());
    /// assert_eq!(solve(&problem.loosened(&parse_number("1e-12")?)?, &options)?.status, Status::Optimal);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless `e` is above zero, the variable is a vector, and the problem was not loosened before.
    pub fn loosened(&self, e: &Rational) -> Result<Self> {
        let refuse = |cause: &str| Err(Error::Usage(cause.into()));
        let template = match &*self.body {
            _ if !e.is_positive() => return refuse("a problem must be loosened by more than zero"),
            _ if self.loosening.is_some() => return refuse("the problem is loosened already"),
            Body::Vector(template) => template,
            _ => return refuse("only a problem with a vector variable can be loosened"),
        };
        let mut wider = template.widened(&|datum, _| datum.clone().abs() * e);
        for piece in &mut wider.g {
            if let Kind::Quadratic { p } = &mut piece.kind {
                *p = p.with_raised_diagonal(e);
            }
        }
        // Each entry of the set keeps the name that its old place gave it.
        let mut names = Names::clone(&self.names);
        if template.equalities.rows > 0 {
            let old = |place| {
                names
                    .of_set(place)
                    .map_or(format!("set[{place}]"), String::from)
            };
            let old: Vec<_> = (0..template.set.len()).map(old).collect();
            names.set = [vec!["equalities".into()], old].concat();
        }
        Ok(Self {
            body: Arc::new(Body::Vector(wider)),
            names: Arc::new(names),
            loosening: Some(e.clone()),
            ..self.clone()
        })
    }

    /// The `e` that this problem was [loosened](Self::loosened) by.
    pub fn loosening(&self) -> Option<&Rational> {
        self.loosening.as_ref()
    }

    /// As [`Self::load`] and then [`Self::loosened`], but a quadratic need only be convex once it is loosened.
    pub fn load_loosened(source: &Source, options: &ReadOptions, e: &Rational) -> Result<Loaded> {
        let mut loaded = Self::load(&source.to_loosen(e), options)?;
        loaded.problem = loaded.problem.loosened(e)?;
        let e = exact(e);
        loaded.summary += &format!("; loosened by {e}");
        (loaded.warnings).push(format!(
            "the problem is loosened by {e}, so all results are about that nearby problem"
        ));
        Ok(loaded)
    }
}
