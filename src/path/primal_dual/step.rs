//! The choice of a step.
//!
//! Far from the optimum it is Mehrotra's predictor and corrector, worth a digit or two. Near a strictly complementary
//! optimum the path is almost straight, and from within `offset` of it one tangent step can divide mu by `offset^-2`.
//! Each centring step squares the offset. So there the walk centres a few times and leaps, which doubles its digits.

use std::sync::Arc;

use super::newton::{Direction, Newton};
use super::state::{Iterate, State};
use crate::num::Real;
use crate::problem::conic::Side;

/// Until both sides are feasible, a step aims at no less than this share of mu, so that the residuals go first.
const INFEASIBLE_SHARE: f64 = 0.2;
/// A leap is tried once mu is below this share of the objective.
const LEAP_FROM: f64 = 1e-6;
/// A leap that cannot take mu below this share of itself is not worth its centring steps.
const LEAP_SHARE: f64 = 1e-3;
/// A leap lands within this offset, from which Newton's method converges quadratically.
const LANDING: f64 = 0.5;
const LEAP_TRIALS: usize = 6;
/// The ordinary steps that follow a leap that failed.
const WAIT: usize = 10;

/// The next state, with mu not far below `floor`; `None` if the precision does not allow a step.
pub(super) fn step<T: Real>(state: &State<T>, floor: &T) -> Option<State<T>> {
    let newton = Newton::new(state)?;
    let next = match leap_share(state, floor) {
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
    let direction = newton.refined(newton.direction(&target, Some(&predictor)), &reached)?;
    Some(iterate.moved(
        &direction,
        self::lengths(state, &direction, fraction),
        program.bits,
    ))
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
    let ready = is_feasible(iterate) && iterate.wait == 0 && program.bits > f64::MANTISSA_DIGITS;
    (ready && relative < LEAP_FROM && wanted < LEAP_SHARE).then(|| wanted.max(relative))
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
    let mut centring = newton.refined(newton.direction(mu, None), mu)?;
    if offset > LANDING {
        centring = newton.refined(newton.direction(mu, Some(&centring)), mu)?;
        return Some(iterate.moved(&centring, lengths(state, &centring, 0.9), program.bits));
    }
    if offset.clone().square() > *share {
        let next = iterate.moved(&centring, [1.0; 2], program.bits);
        // Rounding alone can stop the offset from falling.
        return (offset > 0.1 || next.offset(program, mu)? < offset / 2.0).then_some(next);
    }
    let tangent = newton.direction(&mu.like(0.0), None);
    let mut share = (floor.clone() / mu / 2.0).max(share.clone() / 16.0);
    for _ in 0..LEAP_TRIALS {
        let target = mu.clone() * &share;
        let mut direction = tangent.clone();
        direction.add_scaled(&-share.clone(), &tangent);
        direction.add_scaled(&share, &centring);
        let next = iterate.moved(&newton.refined(direction, &target)?, [1.0; 2], program.bits);
        // The offset after the leap is inversely proportional to its share.
        share = match next.offset(program, &target) {
            Some(offset) if offset <= LANDING => return Some(next),
            Some(offset) => share * offset * (1.5 / LANDING),
            None => share.sqrt(),
        };
        if share > LEAP_SHARE {
            break;
        }
    }
    Some(Iterate {
        wait: WAIT,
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
