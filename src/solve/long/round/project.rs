//! Moves a vector onto linear equations, and keeps it within linear inequalities.

use rug::Rational;

use super::exact::{self, Budget, Failure};
use super::nearby;
use crate::certificate::Nearby;
use crate::problem::conic::log2_abs;
use crate::problem::{Affine, Stop};

/// An inequality is held at its bound unless its room is this many bits above the largest miss.
const ROOM: f64 = 8.0;
/// An exact solution is of no use if it moves this many bits further than that.
const FARTHEST: f64 = 26.0;
/// A ray is worth rounding once it is this many bits longer than its largest miss.
const DIVERGENCE: f64 = 26.0;
/// The times that more inequalities may be held, after a solution has broken some.
const ROUNDS: usize = 4;
/// A column with more entries costs too much in nearby evidence: at first, and as a last resort.
const DENSEST: [usize; 2] = [1000, 4000];

/// How hard to try.
#[derive(Clone, Copy)]
pub(in crate::solve::long) struct Effort<'a> {
    /// Whether a long exact solve is allowed, as a last resort.
    pub(in crate::solve::long) is_patient: bool,
    pub(in crate::solve::long) stop: Stop<'a>,
}

/// A vector that nearly has `equations = 0`, `implied = 0` and `bounds >= 0`.
pub(super) struct System {
    vector: Vec<Rational>,
    equations: Affine,
    /// Equations that only an exact solution can meet, since a certificate of a nearby one cannot list them.
    pub(super) implied: Affine,
    pub(super) bounds: Affine,
    /// The entries that may not move at all, and those that only an exact solution may move.
    is_held: Vec<bool>,
    pub(super) is_rigid: Vec<bool>,
    /// Whether the vector is a direction, for which the equations are homogeneous.
    pub(super) is_ray: bool,
}

#[derive(Clone, Copy)]
enum Method {
    Exact(Budget),
    /// By columns with at most this many entries.
    Nearby(usize),
}

/// A solution, the bounds on several entries that it holds, and the evidence if it is not exact.
type Solution = (Vec<Rational>, Vec<usize>, Option<Nearby>);

impl System {
    pub(super) fn new(equations: Affine, vector: Vec<Rational>) -> Self {
        Self {
            equations,
            implied: Affine::default(),
            bounds: Affine::default(),
            is_held: vec![false; vector.len()],
            is_rigid: vec![false; vector.len()],
            is_ray: false,
            vector,
        }
    }

    /// Adds entries to the vector, and gives the map that selects them.
    pub(super) fn extend(&mut self, entries: &[Rational], is_rigid: bool) -> Affine {
        let first = self.vector.len();
        self.vector.extend_from_slice(entries);
        self.is_held.resize(self.vector.len(), false);
        self.is_rigid.resize(self.vector.len(), is_rigid);
        Affine::selection(first..self.vector.len())
    }

    /// Sets an entry for good, so that this row of `map`, which holds no other, is zero.
    pub(super) fn hold(&mut self, map: &Affine, row: usize) {
        set(&mut self.vector, &mut self.is_held, map, row);
    }

    /// Shows `accept` solutions, the cheapest first, until it takes one.
    pub(super) fn round(
        &self,
        effort: Effort,
        mut accept: impl FnMut(Vec<Rational>, Vec<usize>, Option<Nearby>) -> bool,
    ) -> bool {
        let rooms = relative(&self.bounds, &self.vector);
        let violations = rooms.iter().filter(|room| room.0);
        let misses = [&self.equations, &self.implied].map(|map| relative(map, &self.vector));
        let miss = (misses.iter().flatten().chain(violations))
            .fold(f64::NEG_INFINITY, |most, miss| most.max(miss.1));
        if self.is_ray
            && self
                .vector
                .iter()
                .all(|entry| log2_abs(entry) < miss + DIVERGENCE)
        {
            return false;
        }
        let methods = [
            Method::Exact(Budget::Cheap),
            Method::Nearby(DENSEST[usize::from(effort.is_patient)]),
            Method::Exact(Budget::Generous),
        ];
        for method in methods.into_iter().take(2 + usize::from(effort.is_patient)) {
            match self.solve(method, &rooms, miss + ROOM, effort.stop) {
                Ok((vector, held, nearby)) => {
                    if accept(vector, held, nearby) {
                        return true;
                    }
                }
                Err(Failure::Inconsistent) => break,
                Err(_) => {}
            }
        }
        false
    }

    /// A solution that holds every bound whose room is below `2^least`, and more if it must.
    fn solve(
        &self,
        method: Method,
        rooms: &[(bool, f64)],
        mut least: f64,
        stop: Stop,
    ) -> Result<Solution, Failure> {
        for _ in 0..ROUNDS {
            let (mut vector, mut is_held) = (self.vector.clone(), self.is_held.clone());
            let is_tight = |row: &usize| rooms[*row].1 <= least;
            let mut held = Vec::from_iter((0..rooms.len()).filter(is_tight));
            held.retain(|row| !set(&mut vector, &mut is_held, &self.bounds, *row));
            let mut equations = self.equations.clone();
            equations.append(Affine::selection(held.clone()).after(&self.bounds));
            match method {
                Method::Exact(_) => equations.append(self.implied.clone()),
                Method::Nearby(_) => (is_held.iter_mut().zip(&self.is_rigid))
                    .for_each(|(held, rigid)| *held |= rigid),
            }
            // The equations of the change.
            let residual = equations.apply(&vector);
            equations.linear.retain(|(_, j, _)| !is_held[*j]);
            equations.constant.clear();
            let equations = equations.plus(residual);
            let (change, nearby) = match method {
                _ if equations.constant.is_empty() => (Vec::new(), None),
                Method::Exact(budget) => {
                    (exact::solve(&equations, vector.len(), budget, stop)?, None)
                }
                Method::Nearby(densest) => nearby::solve(&equations, vector.len(), densest, stop)
                    .map(|(d, proof)| (d, Some(proof)))?,
            };
            // An ill-conditioned basis can move far more than the equations ask.
            if matches!(method, Method::Exact(_))
                && change
                    .iter()
                    .any(|entry| log2_abs(entry) > least + FARTHEST)
            {
                return Err(Failure::GaveUp);
            }
            (vector.iter_mut().zip(change)).for_each(|(entry, change)| *entry += change);
            let after = relative(&self.bounds, &vector);
            let broken = (0..rooms.len()).filter(|row| after[*row].0 && !is_tight(row));
            match broken
                .map(|row| rooms[row].1.max(after[row].1))
                .reduce(f64::max)
            {
                None => return Ok((vector, held, nearby)),
                Some(reach) => least = reach + ROOM / 2.0,
            }
        }
        Err(Failure::GaveUp)
    }
}

/// Makes a row of `map` zero by its one entry, and holds that; `false` if it has several.
fn set(vector: &mut [Rational], is_held: &mut [bool], map: &Affine, row: usize) -> bool {
    let entries = map.row_entries(row);
    if let [(_, j, value)] = entries {
        let place = map.constant.binary_search_by_key(&row, |entry| entry.0);
        vector[*j] = place.map_or(Rational::new(), |place| {
            -(map.constant[place].1.clone() / value)
        });
        is_held[*j] = true;
    }
    entries.len() <= 1
}

/// For each row of `map(vector)`: whether it is negative, and log2 of its size over the row's largest coefficient.
fn relative(map: &Affine, vector: &[Rational]) -> Vec<(bool, f64)> {
    let mut sizes = vec![None::<f64>; map.rows];
    for (i, _, value) in &map.linear {
        let size = log2_abs(value);
        sizes[*i] = Some(sizes[*i].map_or(size, |other| other.max(size)));
    }
    let values = map.apply(vector).into_iter().zip(sizes);
    (values.map(|(value, size)| (value.is_negative(), log2_abs(&value) - size.unwrap_or(0.0))))
        .collect()
}
