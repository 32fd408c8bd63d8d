//! Every solver, on every term, along a central path.

use std::sync::Arc;

use rug::{Float, Rational};

use super::super::geometry::{Step, Subproblem, Warm};
use super::minimise;
use crate::num::{Real, vector};
use crate::options::Inner;
use crate::paper::barrier::{Set, SetAt};
use crate::paper::prox::tests::{LEN, catalogue, piece};
use crate::paper::prox::{Sum, Term};
use crate::problem::{Affine, Kind, Piece, Slice};
use crate::random::Random;

/// `delta^2 / 2` at the default beta.
const TOLERANCE: f64 = 3.4e-6;

/// A problem, with a point that is strictly inside the set, on the slice and in dom g.
struct Case<T: Real> {
    set: Arc<Set<T>>,
    g: Sum<T>,
    c: Vec<T>,
    x: Vec<T>,
}

impl<T: Real> Case<T> {
    /// A box with `cuts` inequalities and `equalities` equalities through a point of dom g.
    fn new(pieces: &[Piece], cuts: usize, equalities: usize, seed: u64, bits: u32) -> Self {
        let mut random = Random::new(seed);
        let g = Sum::<T>::new(pieces, LEN, bits).unwrap();
        let x = inside(pieces, &mut random);
        let mut rows = |count: usize, margin: i32| {
            let places = (0..count * LEN).map(|k| (k / LEN, k % LEN));
            let a = Affine::new(
                count,
                places.map(|(i, j)| (i, j, random.range(-4..=4).into())),
                [],
            );
            let at_x = a.apply(&x);
            a.plus(at_x.into_iter().map(|value| margin - value))
        };
        let bounds = Kind::Box {
            lower: vec![(-2).into(); LEN],
            upper: vec![3.into(); LEN],
        };
        let set = [
            piece(bounds, 0..LEN, 0.into()),
            Piece {
                kind: Kind::Nonnegative,
                map: rows(cuts, 1),
            },
        ];
        let mut all = rows(equalities, 0);
        all.append(g.hull());
        let set = Arc::new(Set::new(
            &set,
            Vec::new(),
            &Slice::new(&all, LEN).unwrap(),
            bits,
        ));
        let c = (0..LEN)
            .map(|_| T::from_f64(random.uniform(-2.0, 2.0), bits))
            .collect();
        Self {
            set,
            g,
            c,
            x: vector::round(&x, bits),
        }
    }

    fn model<'a>(&self, t: &T, tolerance: f64, warm: Option<&'a Warm<T>>) -> Subproblem<'a, T> {
        let linear = vector::scaled(&t.clone().recip(), &self.c);
        Subproblem {
            pull: t.like(1.0),
            linear,
            t: t.clone(),
            tolerance: t.like(tolerance),
            warm,
        }
    }

    /// Checks a step against the definition of the gap, with the barrier's own operations.
    fn verify(
        &self,
        at: &SetAt<T>,
        model: &Subproblem<T>,
        step: &Step<T>,
        bound: f64,
    ) -> Result<(), String> {
        let (bits, y) = (self.set.bits, &step.warm.y);
        let mut r = vector::sum(
            &at.gradient,
            &at.hessian_product(&vector::difference(&step.z, &self.x)),
        );
        vector::add_scaled(&mut r, &model.t.clone().recip(), &vector::sum(&self.c, y));
        let gap = at.dual_norm(&r).unwrap().square() / 2.0;
        let rough = vector::difference(y, &self.g.smooth_gradient(&step.z));
        let back = self
            .g
            .nonsmooth()
            .prox(&vector::sum(&step.z, &rough), &gap.like(1.0));
        let miss = vector::max_abs(&vector::difference(&back, &step.z), bits);
        let off = vector::max_abs(&self.set.equalities.apply(&step.z), bits);
        let quadratic = self
            .g
            .smooth_gradient(&step.z)
            .iter()
            .any(|slope| *slope != 0.0);
        let sound = (quadratic || gap <= bound * 1.01) && miss <= gap.epsilon().sqrt() * 100.0;
        match sound
            && step.gap <= bound
            && off <= gap.epsilon() * 1e5
            && self.g.value(&step.z).is_some()
        {
            true => Ok(()),
            false => Err(format!(
                "t {:e}: gap {:e}, claimed {:e}, subgradient off by {:e}, slice off by {:e}",
                model.t.to_f64(),
                gap.to_f64(),
                step.gap.to_f64(),
                miss.to_f64(),
                off.to_f64()
            )),
        }
    }

    /// Follows the path by damped steps down to `last_t`, and verifies each. Gives the number of inner iterations.
    fn follow(
        &mut self,
        solver: Inner,
        last_t: f64,
        tolerance: f64,
        bound: f64,
    ) -> Result<usize, String> {
        let (mut t, mut warm, mut iterations) = (T::from_f64(1.0, self.set.bits), None, 0);
        while t > last_t {
            let at = self.set.at(&self.x).ok_or("left the set")?;
            let model = self.model(&t, tolerance, warm.as_ref());
            let step = minimise(&at, &self.x, &self.g, solver, &model, &Default::default());
            self.verify(&at, &model, &step, bound)?;
            let length = at.norm(&step.warm.direction);
            if length < 0.5 {
                (self.x, t) = (step.z, t / 4.0);
            } else {
                vector::add_scaled(&mut self.x, &(length + 1.0).recip(), &step.warm.direction);
            }
            iterations += step.iterations;
            warm = Some(step.warm);
        }
        Ok(iterations)
    }
}

/// An exact point of the relative interior of dom g: the mean of many prox points, moved onto the hull.
fn inside(pieces: &[Piece], random: &mut Random) -> Vec<Rational> {
    let g = Sum::<f64>::new(pieces, LEN, 53).unwrap();
    let slice = Slice::new(&g.hull(), LEN).unwrap();
    let mut mean = vec![0.0; LEN];
    for _ in 0..64 {
        let v: Vec<f64> = (0..LEN).map(|_| random.uniform(-0.5, 0.7)).collect();
        vector::add_scaled(&mut mean, &(1.0 / 64.0), &g.nonsmooth().prox(&v, &1e-3));
    }
    slice
        .chart
        .apply(&slice.coordinates(&vector::exact(&mean).unwrap()))
}

/// The catalogue, and a singular quadratic alone and with an overlapping term.
fn terms() -> Vec<Vec<Piece>> {
    let p = Affine::new(
        2,
        [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| (i, j, 3.into())),
        [],
    );
    let quadratic = piece(Kind::Quadratic { p }, 1..3, 1.into());
    let mut all = catalogue();
    let mixed = [all[0].clone(), vec![quadratic.clone()]].concat();
    all.extend([Vec::new(), vec![quadratic], mixed]);
    all
}

fn every_case<T: Real>(
    bits: u32,
    seeds: u64,
    follow: impl Fn(&mut Case<T>) -> Result<usize, String>,
) {
    let mut failures = Vec::new();
    for (number, pieces) in terms().iter().enumerate() {
        for (seed, (cuts, equalities)) in
            (0..seeds).zip([(5, 2), (0, 0), (5, 0), (0, 3)].into_iter().cycle())
        {
            let mut case = Case::new(pieces, cuts, equalities, seed + 100 * number as u64, bits);
            if let Err(cause) = follow(&mut case) {
                failures.push(format!("term {number}, seed {seed}: {cause}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn newton_meets_the_gap_down_to_small_t() {
    every_case::<f64>(53, 4, |case| {
        case.follow(Inner::Auto, 1e-6, TOLERANCE, TOLERANCE)
    });
    every_case::<Float>(192, 1, |case| {
        case.follow(Inner::Newton, 1e-12, TOLERANCE, TOLERANCE)
    });
}

#[test]
fn a_zero_tolerance_reaches_the_working_precision() {
    every_case::<f64>(53, 4, |case| case.follow(Inner::Auto, 1e-3, 0.0, 1e-16));
    every_case::<Float>(192, 1, |case| case.follow(Inner::Auto, 0.1, 0.0, 1e-100));
}

#[test]
fn fista_meets_the_gap() {
    every_case::<f64>(53, 4, |case| {
        case.follow(Inner::Fista, 1e-2, TOLERANCE, TOLERANCE)
    });
}

#[test]
fn admm_meets_the_gap() {
    every_case::<f64>(53, 4, |case| {
        case.follow(Inner::Admm, 1e-2, TOLERANCE, TOLERANCE)
    });
}

#[test]
fn entrywise_terms_over_a_box_need_no_iteration() {
    let mut case = Case::<f64>::new(&catalogue()[0], 0, 0, 1, 53);
    assert_eq!(case.follow(Inner::Auto, 1e-10, TOLERANCE, TOLERANCE), Ok(0));
}

#[test]
fn a_loose_step_fails_the_verification() {
    let mut case = Case::<f64>::new(&catalogue()[0], 5, 0, 1, 53);
    assert!(case.follow(Inner::Fista, 1e-2, 0.1, TOLERANCE).is_err());
}
