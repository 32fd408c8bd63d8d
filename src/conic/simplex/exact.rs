//! The primal simplex method in rationals.
//!
//! While a basic variable is outside its bounds, the objective is the sum of the violations. After a pivot that does not
//! move, Bland's rule chooses the next, so no basis comes twice.

use rug::Rational;

use super::program::{Bounds, Place, Program};
use super::vertex::Vertex;
use crate::problem::conic::Finding;
use crate::solve::Watch;

/// Pivots from `places` until the basis proves optimality, infeasibility or unboundedness.
pub(super) fn finish(
    program: &Program,
    mut places: Vec<Place>,
    watch: &Watch,
) -> Result<Finding, String> {
    let mut stalled = false;
    loop {
        if let Some(reason) = watch.stop() {
            return Err(reason);
        }
        let vertex = Vertex::new(program, places);
        let mut values = vertex.values();
        let violations: Vec<Rational> = program.bounds.iter().zip(&values).map(violation).collect();
        let feasible = violations.iter().all(Rational::is_zero);
        let mut costs = if feasible {
            program.conic.c.clone()
        } else {
            violations
        };
        costs.resize(values.len(), Rational::new());
        let reduced = vertex.reduced(&costs);
        let Some(entering) = entering(program, &vertex.places, &reduced, stalled) else {
            values.truncate(program.size());
            let prices = reduced.into_iter().enumerate();
            return Ok(match feasible {
                true => Finding::Optimal {
                    x: values,
                    dual: program.dual(prices),
                },
                false => Finding::Infeasible(
                    program.dual(prices.map(|(k, price)| (k, price - &costs[k]))),
                ),
            });
        };
        let mut unit = vec![Rational::new(); values.len()];
        unit[entering] = -reduced[entering].clone().signum();
        let mut ray = vertex.complete(&unit);
        let Some((length, leaving, place)) = ratio_test(program, &values, &ray) else {
            values.truncate(program.size());
            ray.truncate(program.size());
            return Ok(Finding::Unbounded { x: values, ray });
        };
        stalled = length.is_zero();
        places = vertex.places;
        places[entering] = Place::Basic;
        places[leaving] = place;
    }
}

/// The slope of a variable's distance from its bounds: -1 below them, 1 above, and 0 within.
fn violation((bounds, value): (&Bounds, &Rational)) -> Rational {
    let below = bounds.at(Place::Lower).is_some_and(|lower| value < lower);
    let above = bounds.at(Place::Upper).is_some_and(|upper| value > upper);
    (i32::from(above) - i32::from(below)).into()
}

/// A variable whose move lowers the objective: the steepest, or under Bland's rule the first.
fn entering(
    program: &Program,
    places: &[Place],
    reduced: &[Rational],
    bland: bool,
) -> Option<usize> {
    let improves = |k: &usize| {
        let blocked = program.bounds[*k].at(if reduced[*k] > 0 {
            Place::Lower
        } else {
            Place::Upper
        });
        !reduced[*k].is_zero()
            && (blocked.is_none() || blocked != program.bounds[*k].at(places[*k]))
    };
    let mut candidates = (0..places.len()).filter(improves);
    match bland {
        true => candidates.next(),
        false => candidates.max_by(|a, b| reduced[*a].cmp_abs(&reduced[*b])),
    }
}

/// How far the ray leads before a variable meets a bound, the first such variable, and the bound.
fn ratio_test(
    program: &Program,
    values: &[Rational],
    ray: &[Rational],
) -> Option<(Rational, usize, Place)> {
    let meeting = |k: usize| {
        let (bounds, value, rate) = (&program.bounds[k], &values[k], &ray[k]);
        let (near, far) = if *rate > 0 {
            (Place::Lower, Place::Upper)
        } else {
            (Place::Upper, Place::Lower)
        };
        let length = |place| Some((Rational::from(bounds.at(place)? - value) / rate, k, place));
        let arrival = length(near).filter(|(length, ..)| *length > 0);
        arrival.or_else(|| length(far).filter(|(length, ..)| *length >= 0))
    };
    let moving = (0..ray.len()).filter(|k| !ray[*k].is_zero());
    moving.filter_map(meeting).min_by(|a, b| a.0.cmp(&b.0))
}
