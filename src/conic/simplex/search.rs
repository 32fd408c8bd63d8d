//! The primal simplex method in `f64`, with steepest edges and Harris's ratio test. It only proposes a basis.

use rug::Rational;

use super::program::{Bounds, Place, Program};
use super::rounded::Rounded;
use super::tableau::{Column, Tableau};
use crate::random::Random;
use crate::solve::Watch;

/// The most entries of a tableau.
const CAPACITY: usize = 1 << 27;
/// How far a variable may pass a bound, and a reduced cost may have the wrong sign.
const TOLERANCE: f64 = 1e-10;
/// A smaller rate never blocks a move.
const LEAST_RATE: f64 = 1e-9;
/// How far the bounds are widened at first, at random, so that no vertex is degenerate.
const PERTURBATION: f64 = 1e-7;
/// How near a bound a hinted variable is taken to rest on it.
const NEAR: f64 = 1e-6;
/// How many times the tableau may be built afresh, in each of the two passes.
const REBUILDS: usize = 30;

/// A basis that is likely to be the last one.
pub(super) fn basis(
    program: &Program,
    watch: &Watch,
    hint: Option<&[Rational]>,
) -> Result<Vec<Place>, String> {
    let rounded = Rounded::new(program);
    if rounded.rows() * rounded.size > CAPACITY {
        return Err(format!(
            "{} rows and {} columns are too many for the exact simplex method",
            rounded.rows(),
            rounded.size
        ));
    }
    let mut places = match hint {
        Some(x) => rounded
            .scale(&program.variables(x.to_vec()))
            .into_iter()
            .zip(&rounded.bounds)
            .map(hinted)
            .collect(),
        None => first_places(program),
    };
    for bounds in [widened(&rounded.bounds), rounded.bounds.clone()] {
        for _ in 0..REBUILDS {
            let mut search = Search::new(&rounded, &bounds, places);
            let moves = search.run(watch)?;
            places = search.places;
            if moves == 0 {
                break;
            }
        }
    }
    Ok(places)
}

/// The basis of all the rows.
fn first_places(program: &Program) -> Vec<Place> {
    let place = |(k, bounds): (usize, &Bounds)| {
        if k < program.size() {
            bounds.rest()
        } else {
            Place::Basic
        }
    };
    program.bounds.iter().enumerate().map(place).collect()
}

fn hinted((value, (lower, upper)): (f64, &(f64, f64))) -> Place {
    let near = NEAR * (1.0 + value.abs());
    match value {
        _ if value - lower <= near => Place::Lower,
        _ if upper - value <= near => Place::Upper,
        _ => Place::Basic,
    }
}

fn widened(bounds: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut random = Random::new(0);
    let mut margin = |bound: f64| PERTURBATION * random.uniform(1.0, 2.0) * (1.0 + bound.abs());
    let widen = |&(lower, upper): &(f64, f64)| match lower < upper {
        true => (lower - margin(lower), upper + margin(upper)),
        false => (lower, upper),
    };
    bounds.iter().map(widen).collect()
}

struct Search<'a> {
    program: &'a Rounded,
    bounds: &'a [(f64, f64)],
    tableau: Tableau,
    places: Vec<Place>,
    values: Vec<f64>,
    /// The objective for which the tableau's costs stand.
    costs: Vec<f64>,
}

/// A variable that meets a bound along a move.
#[derive(Clone, Copy)]
struct Meeting {
    row: usize,
    length: f64,
    speed: f64,
    place: Place,
}

impl<'a> Search<'a> {
    fn new(program: &'a Rounded, bounds: &'a [(f64, f64)], mut places: Vec<Place>) -> Self {
        let wanted: Vec<bool> = places.iter().map(|place| *place == Place::Basic).collect();
        let tableau = Tableau::new(program, &wanted);
        tableau.basic.iter().for_each(|k| places[*k] = Place::Basic);
        let mut values = vec![0.0; places.len()];
        for Column {
            variable, rates, ..
        } in &tableau.columns
        {
            let (place, value) = match (places[*variable], bounds[*variable]) {
                (Place::Upper, (_, upper)) => (Place::Upper, upper),
                (_, (lower, _)) if lower.is_finite() => (Place::Lower, lower),
                (_, (_, upper)) if upper.is_finite() => (Place::Upper, upper),
                _ => (Place::Zero, 0.0),
            };
            (places[*variable], values[*variable]) = (place, value);
            tableau
                .basic
                .iter()
                .zip(rates)
                .for_each(|(k, rate)| values[*k] += rate * value);
        }
        Self {
            program,
            bounds,
            tableau,
            costs: vec![0.0; places.len()],
            places,
            values,
        }
    }

    /// Moves until no move helps, or until the tableau is due to be built afresh. Gives the number of moves.
    fn run(&mut self, watch: &Watch) -> Result<usize, String> {
        let limit = 100 + self.places.len();
        for moves in 0..limit {
            if let Some(reason) = watch.stop() {
                return Err(reason);
            }
            self.set_objective();
            if self
                .entering()
                .and_then(|column| self.advance(column))
                .is_none()
            {
                return Ok(moves);
            }
        }
        Ok(limit)
    }

    /// -1 if a variable is below its bounds, 1 if it is above, and otherwise 0.
    fn violation(&self, k: usize) -> f64 {
        let (value, (lower, upper)) = (self.values[k], self.bounds[k]);
        let allowed = TOLERANCE * (1.0 + value.abs());
        f64::from(value > upper + allowed) - f64::from(value < lower - allowed)
    }

    /// Makes the objective the sum of the violations, or the program's own if there are none.
    fn set_objective(&mut self) {
        let mut costs: Vec<f64> = (0..self.values.len()).map(|k| self.violation(k)).collect();
        if costs.iter().all(|cost| *cost == 0.0) {
            costs.clone_from(&self.program.costs);
        }
        let change = |k: usize| costs[k] - self.costs[k];
        let rows = self.tableau.basic.iter().map(|k| change(*k)).enumerate();
        let rows: Vec<(usize, f64)> = rows.filter(|(_, change)| *change != 0.0).collect();
        for column in &mut self.tableau.columns {
            let through_rows: f64 = rows
                .iter()
                .map(|(row, change)| change * column.rates[*row])
                .sum();
            column.cost += change(column.variable) + through_rows;
        }
        self.costs = costs;
    }

    /// The column of the steepest edge that descends.
    fn entering(&self) -> Option<usize> {
        let slope = |(index, column): (usize, &Column)| {
            let (value, (lower, upper)) =
                (self.values[column.variable], self.bounds[column.variable]);
            let open = (column.cost > TOLERANCE && value > lower)
                || (column.cost < -TOLERANCE && value < upper);
            open.then(|| (index, column.cost * column.cost / (1.0 + column.square)))
        };
        let slopes = self.tableau.columns.iter().enumerate().filter_map(slope);
        slopes
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    /// Moves along an edge to its end; `None` if it has none.
    fn advance(&mut self, index: usize) -> Option<()> {
        let column = &self.tableau.columns[index];
        let (entering, sign) = (column.variable, -column.cost.signum());
        let span = self.bounds[entering].1 - self.bounds[entering].0;
        let meeting = self.leaving(column).filter(|meeting| meeting.length < span);
        let length = Some(meeting.map_or(span, |meeting| meeting.length.max(0.0)))
            .filter(|length| length.is_finite())?;
        for (k, rate) in self.tableau.basic.iter().zip(&column.rates) {
            self.values[*k] += sign * length * rate;
        }
        self.values[entering] += sign * length;
        let (leaving, place) = match meeting {
            Some(Meeting { row, place, .. }) => {
                let leaving = self.tableau.basic[row];
                self.tableau.pivot(row, index);
                self.places[entering] = Place::Basic;
                (leaving, place)
            }
            None => (
                entering,
                if sign > 0.0 {
                    Place::Upper
                } else {
                    Place::Lower
                },
            ),
        };
        let (lower, upper) = self.bounds[leaving];
        (self.places[leaving], self.values[leaving]) =
            (place, if place == Place::Lower { lower } else { upper });
        Some(())
    }

    /// The variable that ends an edge. Violated bounds are passed for as long as the sum of the violations falls.
    fn leaving(&self, column: &Column) -> Option<Meeting> {
        let (mut arrivals, exits) = self.meetings(column);
        let reach = exits
            .iter()
            .map(|exit| exit.length + TOLERANCE / exit.speed)
            .fold(f64::INFINITY, f64::min);
        arrivals.retain(|arrival| arrival.length <= reach);
        arrivals.sort_by(|a, b| a.length.total_cmp(&b.length));
        let mut descent = column.cost.abs();
        let flat = arrivals.iter().find(|arrival| {
            descent -= arrival.speed;
            descent <= TOLERANCE
        });
        let firmest = exits
            .iter()
            .filter(|exit| exit.length <= reach)
            .max_by(|a, b| a.speed.total_cmp(&b.speed));
        flat.or(firmest).or(arrivals.last()).copied()
    }

    /// Where basic variables come within their bounds along an edge, and where they go out of them.
    fn meetings(&self, column: &Column) -> (Vec<Meeting>, Vec<Meeting>) {
        let (mut arrivals, mut exits) = (Vec::new(), Vec::new());
        for (row, rate) in column
            .rates
            .iter()
            .enumerate()
            .filter(|(_, rate)| rate.abs() > LEAST_RATE)
        {
            let (k, rate) = (self.tableau.basic[row], -column.cost.signum() * rate);
            let at = |place, bound: f64| Meeting {
                row,
                length: (bound - self.values[k]) / rate,
                speed: rate.abs(),
                place,
            };
            let (lower, upper) = (
                at(Place::Lower, self.bounds[k].0),
                at(Place::Upper, self.bounds[k].1),
            );
            let (near, far) = if rate > 0.0 {
                (lower, upper)
            } else {
                (upper, lower)
            };
            let heading = self.violation(k) * rate;
            arrivals.extend((heading < 0.0).then_some(near));
            exits.extend((heading <= 0.0 && far.length.is_finite()).then_some(far));
        }
        (arrivals, exits)
    }
}
