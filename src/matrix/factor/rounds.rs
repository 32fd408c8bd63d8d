//! The rounds of the factored search, and when they try for a proof.

use super::state::{Gaps, State};
use crate::certificate::{Multipliers, Point};
use crate::engine::Engine;
use crate::matrix::search::{Estimate, Search};
use crate::matrix::start::Iterate;
use crate::matrix::{face, gram, primal};
use crate::num::{Kernels, Matrix};

/// A relative gap that `f64` reaches with ease; for less, the face is needed.
const EASY: f64 = 1e-10;
/// The relative gap at which `f64` is spent.
const SPENT: f64 = 1e-14;
/// The relative gaps below which labels, and the face, are first tried.
const TRIES: [f64; 2] = [1e-3, 1e-6];
/// Within this many times the target, more rounds are cheaper than the face.
const NEARLY: f64 = 10.0;
/// The search has stalled when its gap has not fallen for this many iterations, nor in the later two thirds of them.
const PATIENCE: usize = 5000;

/// Searches until the search is over or stalls, and leaves it the best bounds found. Gives the number of entries that are
/// fixed or held at a kink.
pub(in crate::matrix) fn follow(search: &mut Search, from: Option<&Iterate>) -> Option<usize> {
    let (scaled, n) = (search.scaled, search.scaled.form.size);
    let mut state = State::new(scaled, from.map(|from| gram::rough(&from.x)))?;
    (search.watch.steps, search.found.engine) = (from.map_or(0, |from| from.k), Engine::LowRank);
    let mut gaps = state.advance();
    report(search, &state, &gaps);
    let scale = scaled.sensitivity + n as f64 / 10.0;
    let [mut labels_below, mut face_below] = TRIES.map(|gap| gap * scale);
    let (mut prove_below, mut face_tried) = (f64::INFINITY, None);
    let (mut least, mut found, mut inner) = (f64::INFINITY, 0, 0);
    while !search.is_stopped() && inner < 3 * found + PATIENCE && least > SPENT * scale {
        search.found.inner_iterations += state.descend(&|| search.is_stopped());
        inner = search.found.inner_iterations;
        search.watch.steps += 1;
        gaps = state.advance();
        let estimate = report(search, &state, &gaps);
        if search.is_stopped() {
            break;
        }
        let (gap, target) = (estimate.gap, search.target(&estimate).to_f64());
        if gap < 0.7 * least {
            (least, found) = (gap, inner);
        }
        if gap < labels_below {
            labels_below = gap / 100.0;
            search.offer_labels(state.v(), &estimate);
        }
        let is_face_due = match face_tried {
            _ if gaps.held > face::MOST_HELD[0] + n => false,
            _ if target < EASY * scale && (face_tried.is_none() || gap < EASY * scale) => true,
            tried => gap > NEARLY * target && inner > tried.unwrap_or(0) + state.face_cost(&gaps),
        };
        let mut is_refused = false;
        if search.is_proved() {
            return Some(gaps.held);
        } else if gaps.primal + 1.5 * gaps.dual < 0.9 * target && gap < prove_below {
            prove_below = gap / 2.0;
            is_refused = prove(search, &mut state, &gaps, target).is_none();
        } else if gap < face_below && is_face_due {
            (face_below, face_tried) = (gap / 10.0, Some(inner));
            face::finish(
                search,
                &scaled.data,
                &state.live_rows((gap / scale).sqrt())?,
                &state.dual,
                &estimate,
            );
        }
        if search.is_proved() {
            return Some(gaps.held);
        }
        state.adapt(&gaps, target, is_refused)?;
    }
    // The exact check of a slack takes about as long as four products.
    let (work, lift) = (
        4.0 * (n as f64).powi(3),
        1.5 * gaps.dual / state.trace() + 1e-15,
    );
    let raises =
        (0..32).take_while(|raises| search.has_time_for(work * (1.0 + f64::from(*raises) / 16.0)));
    let slack = raises
        .map(|raises| lift * 4f64.powi(raises))
        .find_map(|lift| slack(search, &state, lift));
    let point_work = if scaled.interior.is_some() {
        work
    } else {
        5000.0 * scaled.data.places().len() as f64
    };
    let point = search
        .has_time_for(point_work)
        .then(|| point(search, &mut state, &gaps, SPENT));
    search.offer(point.flatten().map(|point| point.0), slack);
    Some(gaps.held)
}

fn report(search: &mut Search, state: &State, gaps: &Gaps) -> Estimate<f64> {
    let estimate = Estimate {
        objective: gaps.value + gaps.primal,
        gap: gaps.total(),
    };
    let t = (estimate.gap / state.v().ncols() as f64).max(f64::EPSILON.powi(2));
    let (data, x) = (&search.scaled.data, || {
        gram::square(state.v(), 0).data.into()
    });
    search.report(&t, &estimate, &x, (data, &|| Some(state.dual.clone())));
    estimate
}

/// The exact `S + lift I`, if it seems positive definite.
fn slack(search: &Search, state: &State, lift: f64) -> Option<Multipliers> {
    let dual = state.is_definite(0.95 * lift).then(|| state.dual.clone())?;
    dual.exact(search.scaled, &search.scaled.data, &lift, &(0.05 * lift))
}

/// A feasible point near X, shrunk by `margin` more than it seems to need; and how far it was shrunk.
fn point(search: &Search, state: &mut State, gaps: &Gaps, margin: f64) -> Option<(Point, f64)> {
    let (scaled, data) = (search.scaled, &search.scaled.data);
    if scaled.interior.is_none() {
        return Some((
            primal::factored(scaled, state.v(), &gaps.lengths, &margin)?,
            margin,
        ));
    }
    let mut x: Matrix<f64> = data.project(&gram::square(state.v(), 0))?;
    let deficit = 1e-14 * state.trace() - f64::eigenvalues(&x)?[0].min(0.0);
    let needed = deficit / (deficit + scaled.margin);
    if gaps.shrink > 0.0 {
        state.repair *= (needed / gaps.shrink).clamp(0.1, 10.0);
    }
    let shrink = (1.01 * needed + margin).min(1.0);
    primal::shrink_dense(scaled, &mut x, &shrink);
    Some((primal::dense(scaled, data, &x)?, shrink))
}

/// Offers bounds that are within `target`; `None` if the slack is further from positive semidefinite than it seemed.
fn prove(search: &mut Search, state: &mut State, gaps: &Gaps, target: f64) -> Option<()> {
    let scaled = search.scaled;
    let margin = (0.01 * target / scaled.sensitivity).clamp(1e-15, 1e-3);
    let Some((point, shrink)) = point(search, state, gaps, margin) else {
        return Some(());
    };
    let primal = gaps.primal + (shrink - gaps.shrink - margin) * (scaled.depth - gaps.value).abs();
    let room = 0.9 * target - primal.max(0.0);
    if room > gaps.dual {
        let slack = slack(
            search,
            state,
            (room.min(1e9) / state.trace()).min(state.most_lift()),
        )?;
        search.offer(Some(point), Some(slack));
    }
    Some(())
}
