//! One property test, which every term and every supported overlap passes.

use rug::{Float, Rational};

use super::helpers::norm;
use super::separable::Separable;
use super::sum::Sum;
use super::term::Term;
use crate::num::{Matrix, Real, vector};
use crate::problem::{Affine, Kind, Piece};
use crate::random::Random;

/// The length of the variable in [`catalogue`].
pub(crate) const LEN: usize = 6;

fn ratio(numerator: i32, denominator: i32) -> Rational {
    Rational::from((numerator, denominator))
}

/// `kind` of `x[on] - center`.
pub(crate) fn piece(kind: Kind, on: std::ops::Range<usize>, center: Rational) -> Piece {
    let linear = Affine::selection(on.clone()).linear;
    let map = Affine::new(
        on.len(),
        linear,
        (0..on.len()).map(|k| (k, -center.clone())),
    );
    Piece { kind, map }
}

/// Every nonsmooth kind, and each way in which they may overlap.
pub(crate) fn catalogue() -> Vec<Vec<Piece>> {
    let l1 = |len: i32| Kind::L1 {
        weights: (0..len).map(|k| ratio(k, 3)).collect(),
    };
    let boxed = |len| Kind::Box {
        lower: vec![ratio(-1, 3); len],
        upper: vec![ratio(2, 5); len],
    };
    let (l2, linf) = (
        Kind::L2 {
            weight: ratio(7, 5),
        },
        Kind::Linf {
            weight: ratio(5, 3),
        },
    );
    let ball = Kind::Ball {
        radius: ratio(2, 3),
    };
    let nuclear = |rows| Kind::Nuclear {
        weight: ratio(2, 3),
        rows,
    };
    let at = |kind: &Kind, on| piece(kind.clone(), on, ratio(-1, 7));
    let whole = [
        &l1(6),
        &boxed(6),
        &Kind::Nonnegative,
        &l2,
        &linf,
        &ball,
        &Kind::Lorentz,
    ];
    let mut all: Vec<_> = whole
        .into_iter()
        .map(|kind| vec![at(kind, 0..LEN)])
        .collect();
    all.extend([
        vec![at(&Kind::Simplex, 0..LEN)],
        vec![at(&nuclear(2), 0..LEN)],
        vec![at(&nuclear(3), 0..LEN)],
        vec![at(&Kind::PsdSquare { size: 2 }, 1..5)],
        vec![at(&l2, 0..2), at(&l2, 2..5)],
        vec![
            at(&l1(6), 0..6),
            at(&boxed(4), 2..6),
            piece(l1(5), 0..5, ratio(1, 9)),
        ],
        vec![at(&l1(6), 0..6), at(&Kind::Nonnegative, 0..4)],
        vec![at(&l2, 0..6), at(&l1(6), 0..6), at(&l2, 0..3)],
        vec![
            at(&ball, 0..6),
            at(&Kind::Lorentz, 0..3),
            at(&Kind::Nonnegative, 3..5),
        ],
        vec![
            at(&linf, 0..6),
            at(&Kind::Nonnegative, 0..3),
            at(&l1(4), 2..6),
        ],
        vec![at(&nuclear(2), 0..4), at(&l2, 0..5)],
        vec![at(&Kind::Simplex, 0..4), at(&boxed(6), 0..6)],
    ]);
    all
}

/// A term that gives only what the trait requires.
struct Bare<T: Real>(Separable<T>);

impl<T: Real> Term<T> for Bare<T> {
    fn value(&self, v: &[T]) -> Option<T> {
        self.0.value(v)
    }
    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        self.0.prox(v, step)
    }
}

/// The names of the properties that fail at one random pair of points.
fn failures<T: Real>(h: &dyn Term<T>, random: &mut Random, bits: u32) -> Vec<&'static str> {
    let size = 4f64.powi(random.range(-1..=1) as i32);
    let mut draw = || T::from_f64(size * random.uniform(-1.0, 1.0), bits);
    let [v, other] = [(); 2].map(|()| (0..LEN).map(|_| draw()).collect::<Vec<T>>());
    let step = T::from_f64(2f64.powi(random.range(-2..=1) as i32), bits);
    let slack = step.epsilon() * 1e5;
    let dot = |a: &[T], b: &[T]| vector::dot(a, b, bits);
    let (z, rival) = (h.prox(&v, &step), h.prox(&other, &step));
    let y = vector::scaled(&step.clone().recip(), &vector::difference(&v, &z));
    let (Some(value), Some(rival_value)) = (h.value(&z), h.value(&rival)) else {
        return vec!["domain"];
    };
    let apart = vector::difference(&rival, &z);
    let supports = |y: &[T]| rival_value.clone() + &slack >= dot(y, &apart) + &value;
    let firm = dot(&apart, &apart) <= dot(&apart, &vector::difference(&other, &v)) + &slack;
    // Shrinking y a little keeps rounding from pushing it out of the conjugate's domain, unless that is a cone.
    let inward = vector::scaled(&(-slack.clone() / 100.0 + 1.0), &y);
    let fenchel = |conjugate: T| (conjugate + &value - dot(&y, &z)).abs() <= slack;
    let young = |conjugate: T| conjugate + &value + &slack >= dot(&other, &z);
    let clean = |y: &T| {
        if y.clone().abs() < slack {
            y.like(0.0)
        } else {
            y.clone()
        }
    };
    let inward: Vec<T> = inward.iter().map(clean).collect();
    let least = |xi: Vec<T>| supports(&xi) && norm(&xi) <= norm(&y) + &slack;
    // A y that is small beside v is mostly the rounding of v.
    let noisy = norm(&y) * &step * 32.0 < norm(&v);
    let checks = [
        ("optimality", supports(&y)),
        ("firmness", firm),
        (
            "conjugate",
            noisy || h.conjugate(&inward).is_some_and(fenchel),
        ),
        ("young", h.conjugate(&other).is_none_or(young)),
        ("subgradient", h.subgradient(&z).is_some_and(least)),
    ];
    checks
        .into_iter()
        .filter(|(_, holds)| !holds)
        .map(|(name, _)| name)
        .collect()
}

fn each_term_passes<T: Real>(bits: u32) {
    for pieces in catalogue() {
        let g = Sum::<T>::new(&pieces, LEN, bits).unwrap();
        let mut random = Random::new(1);
        for _ in 0..60 {
            let failed = failures(g.nonsmooth(), &mut random, bits);
            assert!(failed.is_empty(), "{failed:?} at {bits} bits: {pieces:?}");
        }
    }
}

#[test]
fn every_term_has_the_properties_of_a_prox() {
    each_term_passes::<f64>(53);
    each_term_passes::<Float>(200);
}

#[test]
fn a_wrong_prox_is_caught() {
    struct Timid(Separable<f64>);
    impl Term<f64> for Timid {
        fn value(&self, v: &[f64]) -> Option<f64> {
            self.0.value(v)
        }
        fn prox(&self, v: &[f64], step: &f64) -> Vec<f64> {
            self.0.prox(v, &(step * 0.5))
        }
    }
    let timid = Timid(Sum::new(&catalogue()[0], LEN, 53).unwrap().nonsmooth);
    let mut random = Random::new(1);
    assert!((0..60).any(|_| failures(&timid, &mut random, 53).contains(&"optimality")));
}

#[test]
fn closed_forms_match_the_defaults_by_differences() {
    let bits = 200;
    for pieces in catalogue() {
        let h = Sum::<Float>::new(&pieces, LEN, bits).unwrap().nonsmooth;
        let (bare, step) = (Bare(h.clone()), Float::with_val(bits, 0.3));
        let mut random = Random::new(2);
        for _ in 0..10 {
            let draw = |_| Float::with_val(bits, random.uniform(-1.0, 1.0));
            let v: Vec<Float> = (0..LEN).map(draw).collect();
            let apart = |a: &[Float], b: &[Float]| norm(&vector::difference(a, b));
            let [closed, default]: [Matrix<Float>; 2] =
                [h.jacobian(&v, &step), bare.jacobian(&v, &step)];
            assert!(
                apart(closed.as_slice(), default.as_slice()) < 1e-20,
                "{pieces:?}"
            );
            if let (Some(closed), Some(default)) = (h.subgradient(&v), bare.subgradient(&v)) {
                assert!(apart(&closed, &default) < 1e-20, "{pieces:?}");
            }
        }
    }
}

#[test]
fn kinks_are_hit_exactly() {
    let l1 = Kind::L1 {
        weights: vec![1.into(); 3],
    };
    let g = Sum::<f64>::new(&[piece(l1, 0..3, ratio(1, 10))], 3, 53).unwrap();
    let z = g.nonsmooth().prox(&[0.7, 3.0, -0.3], &1.0);
    assert_eq!((z[0], z[2]), (0.1, 0.1));
    assert_eq!(g.active(&z), [0, 2]);
}

#[test]
fn the_hull_holds_sums_and_fixed_entries() {
    let fixed = Kind::Box {
        lower: vec![2.into()],
        upper: vec![2.into()],
    };
    let pieces = [
        piece(Kind::Simplex, 0..2, 1.into()),
        piece(fixed, 2..3, 1.into()),
    ];
    let hull = Sum::<f64>::new(&pieces, 3, 53).unwrap().hull();
    assert_eq!(hull.apply(&[1.into(), 2.into(), 3.into()]), [0, 0]);
    assert_eq!(hull.apply(&[1.into(), 1.into(), 1.into()]), [-2, -1]);
}

#[test]
fn an_overlap_without_a_cheap_prox_is_refused_by_name() {
    let l2 = |on| piece(Kind::L2 { weight: 1.into() }, on, 0.into());
    let error = Sum::<f64>::new(&[l2(0..3), l2(2..5)], 5, 53).err().unwrap();
    assert!(
        error
            .to_string()
            .starts_with("g[0] (l2) and g[1] (l2) overlap at x[2]")
    );
}
