//! The search in factored form, `X = V' V` with few rows in V (Burer and Monteiro), in `f64`.
//!
//! An optimal X has low rank, and a product with V costs far less than a factorisation of X. Each round minimises a
//! Lagrangian roughly, moves the multipliers of g by its prox, and lowers t. The barrier keeps every row of V in use, so
//! that the spare rows follow the least eigenvectors of the slack. V gains rows when it has too few.

mod costs;
mod descent;
mod envelope;
mod lagrangian;
mod panels;
mod state;
mod sweep;

use super::search::Estimate;
use super::{Iterate, Search, evidence, face, gram};
use crate::certificate::{Multipliers, Point};
use crate::num::Real;
use state::{Gaps, State};

/// A relative gap that `f64` reaches with ease; for less, the face is needed.
const EASY: f64 = 1e-10;
/// The relative gap at which `f64` is spent.
const SPENT: f64 = 1e-14;
/// The relative gaps below which labels, and the face, are first tried.
const TRIES: [f64; 2] = [1e-3, 1e-6];
/// The search has stalled when its gap has not fallen for this many iterations, nor in the later two thirds of them.
const PATIENCE: usize = 5000;

/// Searches until the search is over or stalls, and leaves it the best bounds found. Gives the number of entries
/// held at a kink.
pub(super) fn follow(search: &mut Search, from: Option<&Iterate>) -> Option<usize> {
    let mut state = State::new(&search.scaled.body, from)?;
    search.watch.steps = from.map_or(0, |from| from.k);
    let mut gaps = state.advance();
    report(search, &state, &gaps);
    let scale = search.scaled.sensitivity + state.v().ncols() as f64 / 10.0;
    let [mut labels_below, mut face_below] = TRIES.map(|gap| gap * scale);
    let (mut prove_below, mut face_tried) = (f64::INFINITY, None);
    let (mut least, mut found) = (f64::INFINITY, 0);
    while !search.is_stopped() && search.inner < 3 * found + PATIENCE && least > SPENT * scale {
        search.inner += state.descend(&|| search.is_stopped());
        search.watch.steps += 1;
        gaps = state.advance();
        let estimate = report(search, &state, &gaps);
        let (gap, target) = (estimate.gap, search.target(&estimate).to_f64());
        if gap < 0.7 * least {
            (least, found) = (gap, search.inner);
        }
        if gap < labels_below {
            labels_below = gap / 100.0;
            search.offer_labels(state.v(), &estimate);
        }
        let is_face_due = match face_tried {
            _ if target < EASY * scale && (face_tried.is_none() || gap < EASY * scale) => true,
            tried => search.inner > tried.unwrap_or(0) + state.face_cost(&gaps),
        };
        let mut is_refused = false;
        if search.is_proved() {
            return Some(gaps.held);
        } else if gaps.primal + 1.5 * gaps.dual < 0.9 * target && gap < prove_below {
            prove_below = gap / 2.0;
            is_refused = prove(search, &state, &gaps, target).is_none();
        } else if gap < face_below && is_face_due {
            (face_below, face_tried) = (gap / 10.0, Some(search.inner));
            let v = state.live_rows((gap / scale).sqrt())?;
            face::finish(search, &v, &state.dual(), &estimate);
        }
        if search.is_proved() {
            return Some(gaps.held);
        }
        state.adapt(&gaps, target, is_refused)?;
    }
    let lift = 1.5 * gaps.dual / state.v().ncols() as f64 + 1e-15;
    let slack = (0..32).find_map(|raises| slack(search, &state, lift * 4f64.powi(raises)));
    search.offer(point(search, &state, &gaps, SPENT), slack);
    Some(gaps.held)
}

fn report(search: &mut Search, state: &State, gaps: &Gaps) -> Estimate<f64> {
    let estimate = Estimate {
        objective: gaps.value + gaps.primal,
        gap: gaps.total(),
    };
    let t = (estimate.gap / state.v().ncols() as f64).max(estimate.gap.epsilon().square());
    let x = || gram::entries(&gram::square(state.v(), 0));
    search.report(&t, &estimate, &x);
    estimate
}

/// The exact `S + lift I`, if it seems positive definite.
fn slack(search: &Search, state: &State, lift: f64) -> Option<Multipliers> {
    let dual = state.is_definite(0.95 * lift).then(|| state.dual())?;
    dual.exact(search.scaled, &lift, &(0.05 * lift))
}

/// A feasible point near X, shrunk by `margin` more than it seems to need.
fn point(search: &Search, state: &State, gaps: &Gaps, margin: f64) -> Option<Point> {
    let shrink = (1.01 * gaps.shrink + margin).min(1.0);
    evidence::shrunk(search.scaled, state.v(), &shrink)
}

/// Offers bounds that are within `target`; `None` if the slack is further from positive semidefinite than it seemed.
fn prove(search: &mut Search, state: &State, gaps: &Gaps, target: f64) -> Option<()> {
    let room = 0.9 * target - gaps.primal.max(0.0);
    let slack = slack(search, state, room.min(1e9) / state.v().ncols() as f64)?;
    let margin = (0.01 * target / search.scaled.sensitivity).clamp(1e-15, 1e-3);
    search.offer(point(search, state, gaps, margin), Some(slack));
    Some(())
}
