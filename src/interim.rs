//! What a solve has proved while it is still at work, and which engine found it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::certificate::Certificate;
use crate::problem::Problem;

/// The search that found an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The paper's prox-Newton step, on the schedule of a short-step method.
    ShortStep,
    /// The same step, with t falling as fast as the step allows.
    ProxNewton,
    /// Primal-dual steps on the problem's conic form.
    PrimalDual,
    /// The simplex method, which ends at an exact vertex.
    Simplex,
    /// Descent on a thin factor of a matrix variable.
    LowRank,
}

impl Engine {
    /// The name that results print.
    pub fn name(self) -> &'static str {
        match self {
            Self::ShortStep => "short-step",
            Self::ProxNewton => "prox-newton",
            Self::PrimalDual => "primal-dual",
            Self::Simplex => "simplex",
            Self::LowRank => "low-rank",
        }
    }
}

/// The best certificate so far for one problem, as another thread can read it. Clones share it.
///
/// A solve ends at its limits only where it looks at them, and one factorisation or exact check can take long. A program
/// that cannot wait sets [`Options::interim`](crate::Options::interim), and takes [`Interim::answer`].
#[derive(Clone, Debug)]
pub struct Interim {
    pub(crate) problem: Problem,
    best: Arc<Mutex<(Engine, Option<Certificate>)>>,
}

impl Interim {
    /// Nothing is proved about `problem` yet.
    pub fn new(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            best: Arc::new(Mutex::new((Engine::PrimalDual, None))),
        }
    }

    /// Keeps the better sides of a certificate that `engine` has sealed for `problem`. What is
    /// about another problem, such as a solve makes on its way, is passed over.
    pub(crate) fn offer(&self, problem: &Problem, engine: Engine, sealed: Option<&Certificate>) {
        let subject = &self.problem;
        if sealed.is_none()
            || !Arc::ptr_eq(&subject.body, &problem.body)
            || (subject.sense, &subject.offset) != (problem.sense, &problem.offset)
        {
            return;
        }
        let (new, mut best) = (sealed.cloned(), self.best());
        let both = best.1.take().into_iter().chain(new);
        *best = (
            engine,
            both.reduce(|old, new| old.merge(new, subject.sense).0),
        );
    }

    pub(crate) fn best(&self) -> MutexGuard<'_, (Engine, Option<Certificate>)> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
