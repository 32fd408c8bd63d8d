//! The terms of the augmented Lagrangian that depend on X: `<c, X>`, the Moreau envelope of g about the multipliers y,
//! and the multipliers and penalty of the rows. A fixed entry is a kink with infinite slopes.

use super::pattern::Pattern;
use crate::matrix::dual::Dual;
use crate::num::{Cholesky, Matrix, vector, wide};
use crate::paper::matrix::Rounded;

/// Each list of numbers has one for each slot of the pattern.
pub(super) struct Envelope {
    pub(super) pattern: Pattern,
    /// Whether some entries that g depends on are left out.
    pub(super) is_partial: bool,
    c: Vec<f64>,
    /// The leftmost slope of g.
    least: Vec<f64>,
    /// The first kink of each entry, the second, and so on.
    layers: Vec<Layer>,
    y: Vec<f64>,
    /// The index among the problem's places of each one that is taken in, and a slot of it.
    places: Vec<[u32; 2]>,
    /// `(slot, row, coefficient)`.
    terms: Vec<(u32, u32, f64)>,
    b: Vec<f64>,
    /// Of `A A*`. The penalty is on the distance from the rows, however they are written.
    gram: Cholesky<f64>,
    multipliers: Vec<f64>,
}

/// A kink of each entry, the value of g there, and the slope on its right. An entry with fewer kinks repeats its last.
struct Layer {
    kinks: Vec<f64>,
    heights: Vec<f64>,
    slopes: Vec<f64>,
}

/// The envelope at one V.
#[derive(Default)]
pub(super) struct Sample {
    pub(super) value: f64,
    /// The distance of the next multipliers from the present ones.
    pub(super) moved: f64,
    /// The next y, and the next multipliers of the rows.
    slopes: Vec<f64>,
    multipliers: Vec<f64>,
    x: Vec<f64>,
    work: Vec<f64>,
}

impl Envelope {
    /// The envelope about `dual`, on the places whose indices are `taken`. At the others g is taken to be zero.
    pub(super) fn new(data: &Rounded<f64>, dual: &Dual<f64>, taken: &[bool]) -> Option<Self> {
        let places = data.places().enumerate().filter(|(index, _)| taken[*index]);
        let linear = data
            .costs
            .iter()
            .chain(data.rows.terms.iter().map(|term| &term.1));
        let all = linear
            .map(|entry| (entry.0, entry.1))
            .chain(places.clone().map(|(_, place)| (place.0, place.1)));
        let pattern = Pattern::new(data.size, all);
        let zeros = || vec![0.0; pattern.len];
        let count = places
            .clone()
            .map(|(_, place)| place.2.kinks.len().max(1))
            .max()
            .unwrap_or(0);
        let mut layers: Vec<_> = (0..count)
            .map(|_| Layer {
                kinks: zeros(),
                heights: zeros(),
                slopes: zeros(),
            })
            .collect();
        let (mut c, mut least, mut y, mut slots) = (zeros(), zeros(), zeros(), Vec::new());
        for (i, j, cost) in &data.costs {
            pattern.slots(*i, *j).for_each(|slot| c[slot] = *cost);
        }
        for (index, (i, j, function)) in places {
            slots.extend(
                pattern
                    .slots(i, j)
                    .next()
                    .map(|slot| [index as u32, slot as u32]),
            );
            for slot in pattern.slots(i, j) {
                (least[slot], y[slot]) = (function.slopes[0], dual.y[index]);
                for (k, layer) in layers.iter_mut().enumerate() {
                    let kink = function
                        .kinks
                        .get(k)
                        .or(function.kinks.last())
                        .unwrap_or(&0.0);
                    (layer.kinks[slot], layer.heights[slot]) = (*kink, function.value(kink));
                    layer.slopes[slot] = function.slopes[function.kinks.len().min(k + 1)];
                }
            }
        }
        let terms = (data.rows.terms.iter()).flat_map(|&(row, (i, j, a))| {
            pattern
                .slots(i, j)
                .map(move |slot| (slot as u32, row as u32, a))
        });
        Some(Self {
            is_partial: taken[data.fixed.len()..].contains(&false),
            terms: terms.collect(),
            b: data.rows.b.clone(),
            gram: Cholesky::new(&data.rows.gram(|_, _| 1.0, data.bits))?,
            multipliers: dual.rows.clone(),
            places: slots,
            pattern,
            c,
            least,
            layers,
            y,
        })
    }

    /// Sets `gradient` to V times the envelope's gradient in X, which is half its gradient in V.
    pub(super) fn evaluate(
        &self,
        v: &Matrix<f64>,
        stiffness: f64,
        at: &mut Sample,
        gradient: &mut Matrix<f64>,
    ) {
        if self.layers.is_empty() && self.terms.is_empty() {
            self.pattern.times(v, &self.c, gradient);
            (at.value, at.moved) = (wide::dot(gradient.as_slice(), v.as_slice()), 0.0);
            return;
        }
        let Sample {
            slopes, x, work, ..
        } = at;
        x.resize(self.pattern.len, 0.0);
        work.resize(self.pattern.len, 0.0);
        self.pattern.sample(v, x);
        // The prox of g, by Moreau's identity.
        slopes.clone_from(&self.least);
        for layer in &self.layers {
            let inputs = [&x[..], &self.y, &layer.kinks, &layer.slopes];
            wide::update(slopes, inputs, |left, [x, y, kink, right]| {
                larger(left, smaller(y + stiffness * (x - kink), right))
            });
        }
        // `slope x - g*(slope)`, in terms that do not cancel.
        work.fill(if self.layers.is_empty() {
            0.0
        } else {
            f64::INFINITY
        });
        for layer in &self.layers {
            let inputs = [&x[..], slopes, &layer.kinks, &layer.heights];
            wide::update(work, inputs, |least, [x, slope, kink, height]| {
                smaller(least, slope * (x - kink) + height)
            });
        }
        let mut value = self.pattern.sum(work) + self.pattern.dot(&self.c, x);
        wide::update(work, [slopes, &self.y], |_, [slope, y]| slope - y);
        let mut squares = self.pattern.dot(work, work);
        value -= squares / (2.0 * stiffness);
        wide::update(work, [slopes, &self.c], |_, [slope, c]| slope + c);

        let mut misses = vector::scaled(&-1.0, &self.b);
        for &(slot, row, a) in &self.terms {
            misses[row as usize] += self.pattern.copies(slot as usize) * a * x[slot as usize];
        }
        let change = vector::scaled(&stiffness, &self.gram.solve(&misses));
        at.multipliers = vector::sum(&self.multipliers, &change);
        for &(slot, row, a) in &self.terms {
            work[slot as usize] += a * at.multipliers[row as usize];
        }
        squares += stiffness * wide::dot(&change, &misses);
        at.value =
            value + wide::dot(&self.multipliers, &misses) + wide::dot(&change, &misses) / 2.0;
        at.moved = squares.abs().sqrt();
        self.pattern.times(v, work, gradient);
    }

    /// The step of the multipliers: they become those of the sample, here and in `dual`.
    pub(super) fn advance(&mut self, at: &Sample, dual: &mut Dual<f64>) {
        if !(self.layers.is_empty() && self.terms.is_empty()) {
            self.y.clone_from(&at.slopes);
            self.multipliers.clone_from(&at.multipliers);
        }
        (self.places.iter())
            .for_each(|&[index, slot]| dual.y[index as usize] = self.y[slot as usize]);
        dual.rows.clone_from(&self.multipliers);
    }
}

// Unlike `f64::max` and `f64::min`, these are single vector instructions.
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
