//! The primal simplex method in rationals.
//!
//! While a variable is outside its bounds, the objective is the distance of the first such variable from them, and no
//! other is allowed to leave its own. Bland's rule chooses the pivots, so no basis comes twice.

use rug::Rational;

use super::vertex::Vertex;
use crate::conic::simplex::program::{Place, Program};
use crate::problem::conic::Finding;
use crate::problem::{Stop, Stopped};

/// What comes of looking for a pivot.
pub(crate) enum Step {
    /// There is none.
    Proved(Finding),
    /// The next basis.
    Moved(Vec<Place>),
}

/// Pivots from `places` until the basis proves optimality, infeasibility or unboundedness.
pub(crate) fn finish(
    program: &Program,
    mut places: Vec<Place>,
    stop: Stop,
) -> Result<Finding, Stopped> {
    loop {
        stop.poll()?;
        match Vertex::new(program, places, stop)?.step(None)? {
            Step::Proved(finding) => return Ok(finding),
            Step::Moved(next) => places = next,
        }
    }
}

impl Vertex<'_> {
    /// One step. The `suspect` is tried first, as the variable that cannot be made feasible or that starts a ray.
    pub(crate) fn step(mut self, suspect: Option<usize>) -> Result<Step, Stopped> {
        let (count, size) = (self.places.len(), self.program.size());
        let variables = || suspect.into_iter().chain(0..count);
        let violation = variables().find_map(|k| match self.violated(k)? {
            Place::Lower => Some((k, -1)),
            _ => Some((k, 1)),
        });
        let mut reduced = match violation {
            Some((k, slope)) => self.reduced(unit(count, k, slope))?,
            None => self.reduced_costs()?,
        };
        let Some(entering) = variables().find(|k| self.improves(*k, &reduced)) else {
            let Some((k, slope)) = violation else {
                return Ok(Step::Proved(self.into_optimum(reduced)));
            };
            reduced[k] -= slope;
            let dual = self.program.dual(reduced.into_iter().enumerate());
            return Ok(Step::Proved(Finding::Infeasible(dual)));
        };
        let mut ray = self.complete(unit(count, entering, -(reduced[entering].cmp0() as i32)))?;
        let Some((leaving, place)) = self.ratio_test(&ray) else {
            self.values.truncate(size);
            ray.truncate(size);
            let x = self.values;
            return Ok(Step::Proved(Finding::Unbounded { x, ray }));
        };
        self.places[entering] = Place::Basic;
        self.places[leaving] = place;
        Ok(Step::Moved(self.places))
    }

    /// The first variable to meet a bound along the ray, and that bound.
    fn ratio_test(&self, ray: &[Rational]) -> Option<(usize, Place)> {
        let meeting = |k: usize| {
            let (bounds, value, rate) = (&self.program.bounds[k], &self.values[k], &ray[k]);
            let (near, far) = match rate.is_positive() {
                true => (Place::Lower, Place::Upper),
                false => (Place::Upper, Place::Lower),
            };
            let length = |place| Some((Rational::from(bounds.at(place)? - value) / rate, k, place));
            let arrival = length(near).filter(|(length, ..)| length.is_positive());
            arrival.or_else(|| length(far).filter(|(length, ..)| !length.is_negative()))
        };
        let moving = (0..ray.len()).filter(|k| !ray[*k].is_zero());
        let first = moving.filter_map(meeting).min_by(|a, b| a.0.cmp(&b.0));
        first.map(|(_, k, place)| (k, place))
    }
}

fn unit(len: usize, place: usize, value: i32) -> Vec<Rational> {
    let mut unit = vec![Rational::new(); len];
    unit[place] = value.into();
    unit
}
