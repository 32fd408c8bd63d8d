//! The choice of a step.
//!
//! Far from the optimum it is Mehrotra's predictor and corrector, worth a digit or two. Near the optimum the path is
//! almost a parabola in `sqrt(mu)`, and from within `offset` of it one step along that can divide mu by `offset^-2`.
//! Each centring step squares the offset. So there the walk centres a few times and leaps. That doubles its digits at
//! a strictly complementary optimum, and adds half as many again at most others.

use std::sync::Arc;

use super::newton::{Direction, Newton};
use super::state::{Iterate, Pacing, State};
use crate::num::Real;
use crate::problem::conic::Side;

/// Until both sides are feasible, a step aims at no less than this share of mu, so that the residuals go first.
const INFEASIBLE_SHARE: f64 = 0.2;
/// A step shorter than this goes only this fraction of the way to the boundary.
const SHORT: f64 = 0.2;
const CAUTIOUS_FRACTION: f64 = 0.7;
/// A leap is tried once mu is below this share of the objective.
const LEAP_FROM: f64 = 1e-6;
/// The same in `f64`, whose ordinary steps are cheap for as long as they last.
const DOUBLE_LEAP_FROM: f64 = 1e-9;
/// A leap that cannot take mu below this share of itself is not worth its centring steps.
const LEAP_SHARE: f64 = 1e-3;
/// A leap lands within this offset, from which Newton's method converges quadratically.
const LANDING: f64 = 0.5;
const LEAP_TRIALS: usize = 6;
/// The ordinary steps that follow a leap that failed; each failure in a row doubles them.
const WAIT: usize = 2;

/// The next state, with mu not far below `floor`; `None` if the precision does not allow a step.
pub(super) fn step<T: Real>(state: &State<T>, floor: &T, may_leap: bool) -> Option<State<T>> {
    let newton = Newton::new(state)?;
    let next = match leap_share(state, floor).filter(|_| may_leap) {
        Some(share) => centre_or_leap(state, &newton, floor, &share)?,
        None => predict_and_correct(state, &newton, floor)?,
    };
    State::new(Arc::clone(&state.program), next)
}

fn predict_and_correct<T: Real>(
    state: &State<T>,
    newton: &Newton<T>,
    floor: &T,
) -> Option<Iterate<T>> {
    let State {
        program,
        iterate,
        mu,
        ..
    } = state;
    let predictor = newton.direction(&mu.like(0.0), None);
    let lengths = lengths(state, &predictor, 1.0);
    let shortest = lengths[0].min(lengths[1]);
    let predicted = iterate.moved(&predictor, lengths, program.bits);
    let ratio = (program.mu(&predicted.s, &predicted.z) / mu)
        .to_f64()
        .clamp(0.0, 1.0);
    let least = if is_feasible(iterate) {
        0.0
    } else {
        INFEASIBLE_SHARE
    };
    let share = ratio.powf((3.0 * shortest * shortest).max(1.0)).max(least);
    let target = (mu.clone() * share)
        .max(floor.clone() / 8.0)
        .min(mu.clone());
    let fraction = 0.9 + 0.09 * shortest;
    let reached = target.clone().max(mu.clone() * (1.0 - fraction));
    corrected(
        state,
        newton,
        (&target, &reached),
        (&predictor, shortest),
        fraction,
    )
}

/// The step to `target`, with the second-order term of a guess along which a step of the given length was possible.
/// That term misleads when the guess was far too long, so if it cuts the step short it is scaled down to fit.
fn corrected<T: Real>(
    state: &State<T>,
    newton: &Newton<T>,
    (target, reached): (&T, &T),
    (guess, length): (&Direction<T>, f64),
    fraction: f64,
) -> Option<Iterate<T>> {
    let attempt = |weight: f64| {
        let direction = newton.refined(newton.direction(target, Some((guess, weight))), reached)?;
        let lengths = lengths(state, &direction, fraction);
        Some((lengths[0].min(lengths[1]), lengths, direction))
    };
    let mut best = attempt(1.0)?;
    for weight in [length * length / 2.0, 0.0] {
        if best.0 < length * fraction {
            best = std::cmp::max_by(best, attempt(weight)?, |a, b| a.0.total_cmp(&b.0));
        }
    }
    // Short steps that go nearly to the boundary make the next ones shorter still.
    if best.0 < SHORT {
        best.1 = lengths(state, &best.2, CAUTIOUS_FRACTION);
    }
    Some(state.iterate.moved(&best.2, best.1, state.program.bits))
}

/// The share of mu that a leap might reach, if it is time for one.
fn leap_share<T: Real>(state: &State<T>, floor: &T) -> Option<T> {
    let State {
        program,
        iterate,
        mu,
        ..
    } = state;
    let relative = mu.clone() / program.objective(&iterate.w).abs().max(mu.like(1.0));
    let wanted = floor.clone() / mu;
    let from = if program.bits > f64::MANTISSA_DIGITS {
        LEAP_FROM
    } else {
        DOUBLE_LEAP_FROM
    };
    let ready = is_feasible(iterate) && iterate.pacing.wait == 0 && relative < from;
    (ready && wanted < LEAP_SHARE).then(|| wanted.max(relative))
}

fn centre_or_leap<T: Real>(
    state: &State<T>,
    newton: &Newton<T>,
    floor: &T,
    share: &T,
) -> Option<Iterate<T>> {
    let State {
        program,
        iterate,
        mu,
        ..
    } = state;
    let offset = iterate.offset(program, mu)?;
    let centring = newton.refined(newton.direction(mu, None), mu)?;
    if offset > LANDING {
        let [primal, dual] = lengths(state, &centring, 1.0);
        return corrected(state, newton, (mu, mu), (&centring, primal.min(dual)), 0.9);
    }
    if offset.clone().square() > *share {
        let next = iterate.moved(&centring, [1.0; 2], program.bits);
        // Rounding alone can stop the offset from falling twice in a row.
        let is_slow = next.offset(program, mu)? > offset / 2.0;
        let pacing = Pacing {
            is_slow,
            ..next.pacing
        };
        return (!is_slow || !iterate.pacing.is_slow).then_some(Iterate { pacing, ..next });
    }
    if program.bits == f64::MANTISSA_DIGITS {
        // A leap would land among the rounding errors.
        return None;
    }
    let tangent = newton.direction(&mu.like(0.0), None);
    let mut bend = newton.direction(&mu.like(0.0), Some((&tangent, 1.0)));
    bend.add_scaled(&mu.like(-1.0), &tangent);
    let mut share = (floor.clone() / mu / 2.0).max(share.clone() / 16.0);
    for _ in 0..LEAP_TRIALS {
        let target = mu.clone() * &share;
        let mut direction = tangent.clone();
        direction.add_scaled(&-share.clone(), &tangent);
        direction.add_scaled(&share, &centring);
        direction.add_scaled(&((share.clone().sqrt() - 1.0).square() * 4.0), &bend);
        let next = iterate.moved(&newton.refined(direction, &target)?, [1.0; 2], program.bits);
        // The offset after the leap is inversely proportional to its share.
        share = match next.offset(program, &target) {
            Some(offset) if offset <= LANDING => {
                return Some(Iterate {
                    pacing: Pacing::default(),
                    ..next
                });
            }
            Some(offset) => share * offset * (1.5 / LANDING),
            None => share.sqrt(),
        };
        if share > LEAP_SHARE {
            break;
        }
    }
    let last_wait = WAIT.max(2 * iterate.pacing.last_wait);
    let pacing = Pacing {
        wait: last_wait,
        last_wait,
        is_slow: false,
    };
    Some(Iterate {
        pacing,
        ..predict_and_correct(state, newton, floor)?
    })
}

/// The lengths of the two sides' steps: whole, or else this fraction of the way to the boundary.
fn lengths<T: Real>(state: &State<T>, direction: &Direction<T>, fraction: f64) -> [f64; 2] {
    let mut reach = [fraction; 2];
    for (pair, (ds, dz)) in state.pairs.iter().zip(direction.s.iter().zip(&direction.z)) {
        let [primal, dual] = pair.reach(ds, dz);
        reach = [reach[0].max(primal), reach[1].max(dual)];
    }
    if state.program.is_coupled() {
        reach = [reach[0].max(reach[1]); 2];
    }
    reach.map(|reach| fraction / reach)
}

fn is_feasible<T: Real>(iterate: &Iterate<T>) -> bool {
    Side::BOTH.into_iter().all(|side| iterate.is_feasible(side))
}
