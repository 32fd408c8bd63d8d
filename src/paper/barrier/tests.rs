//! The one property test that every barrier passes.

use quickcheck::{Arbitrary, Gen};
use rug::{Float, Rational};

use super::derivatives::{Barrier, Derivatives};
use super::kinds::of_kind;
use super::rounded::Rounded;
use crate::num::{Cholesky, Matrix, Real, vector, zeros};
use crate::problem::{Affine, Kind};

const BITS: u32 = 1024;

fn random(source: &mut Gen, len: usize) -> Vec<Float> {
    (0..len)
        .map(|_| Float::with_val(BITS, u32::arbitrary(source) % 2001) / 1000 - 1)
        .collect()
}

fn moved(u: &[Float], step: &Float, v: &[Float]) -> Vec<Float> {
    vector::sum(u, &vector::scaled(step, v))
}

fn close(a: &Float, b: &Float) -> bool {
    (a.clone() - b).abs() <= (b.clone().abs() + 1.0) * 1e-50
}

/// Walks at random from `start` towards the boundary, and names the first property that fails.
fn first_fault(barrier: &dyn Barrier<Float>, start: &[f64]) -> Option<&'static str> {
    let mut source = Gen::from_size_and_seed(100, 2);
    let mut u: Vec<Float> = start.iter().map(|u| Float::with_val(BITS, *u)).collect();
    let h: Float = Float::with_val(BITS, 1) >> 300;
    for _ in 0..60 {
        let v = random(&mut source, u.len());
        let at = |step: Float| barrier.at(&moved(&u, &step, &v));
        let curvature =
            |at: &Derivatives<Float>| vector::dot(&at.hessian.apply(&v, BITS), &v, BITS);
        let (here, ahead, behind) = (
            barrier.at(&u).unwrap(),
            at(h.clone()).unwrap(),
            at(-h.clone()).unwrap(),
        );
        let rate = |ahead: &Float, behind: &Float| (ahead.clone() - behind) / &h / 2.0;
        if !close(
            &rate(&ahead.value, &behind.value),
            &vector::dot(&here.gradient, &v, BITS),
        ) {
            return Some("gradient");
        }
        let product = here.hessian.apply(&v, BITS);
        if !(0..u.len()).all(|i| close(&rate(&ahead.gradient[i], &behind.gradient[i]), &product[i]))
        {
            return Some("Hessian");
        }
        let norm = curvature(&here).sqrt();
        if rate(&curvature(&ahead), &curvature(&behind)).abs()
            > curvature(&here) * &norm * 2.000_000_001
        {
            return Some("self-concordance");
        }
        let mut hessian = zeros(u.len(), u.len(), BITS);
        here.hessian.add_pullback(
            &Rounded::new(&Affine::selection(0..u.len()), BITS),
            &mut hessian,
            BITS,
        );
        let factor = Cholesky::new(&hessian).unwrap();
        if !factor
            .solve(&product)
            .iter()
            .zip(&v)
            .all(|(a, b)| close(a, b))
        {
            return Some("assembly");
        }
        if vector::dot(&factor.solve(&here.gradient), &here.gradient, BITS)
            > barrier.nu() * 1.000_000_001
        {
            return Some("nu");
        }
        // The Dikin ellipsoid lies inside the set.
        u = moved(&u, &(norm.recip() * 0.95), &v);
    }
    let centred = barrier
        .centre()
        .is_none_or(|centre| vector::norm(&barrier.at(&centre).unwrap().gradient, BITS) < 1e-100);
    (!centred).then_some("centre")
}

#[test]
fn every_barrier_is_self_concordant_with_the_derivatives_it_states() {
    let exact = |v: &[i32]| v.iter().map(|v| Rational::from(*v)).collect::<Vec<_>>();
    let unit = [1.0, 0.0, 1.0, 0.0, 0.0, 1.0];
    let cases: [(Kind, &[f64]); 8] = [
        (Kind::Nonnegative, &[1.0, 2.0, 0.5]),
        (
            Kind::Box {
                lower: exact(&[-1, 2]),
                upper: exact(&[1, 7]),
            },
            &[0.0, 3.0],
        ),
        (
            Kind::Ball {
                radius: Rational::from(3),
            },
            &[0.0, 1.0, 1.0],
        ),
        (Kind::Lorentz, &[2.0, 1.0, 0.0, -1.0]),
        (Kind::Exp, &[-1.0, 1.0, 1.0]),
        (
            Kind::Power {
                alpha: (2, 7).into(),
            },
            &[1.0, 2.0, -0.5],
        ),
        (Kind::Psd { size: 3 }, &unit),
        (
            Kind::PsdInterval {
                size: 3,
                upper: exact(&[3, 1, 4, 0, -1, 5]),
            },
            &unit,
        ),
    ];
    for (kind, start) in cases {
        let barrier = of_kind(&kind, start.len(), BITS).unwrap();
        assert_eq!(first_fault(&*barrier, start), None, "{}", kind.name());
        assert!(
            barrier
                .at(&vec![Float::with_val(BITS, -9); start.len()])
                .is_none(),
            "{}",
            kind.name()
        );
    }
}

/// `-weights[0] log u`, with its derivatives weighted by the next two entries and nu the last.
struct Weighted([f64; 4]);

impl Barrier<Float> for Weighted {
    fn nu(&self) -> f64 {
        self.0[3]
    }

    fn at(&self, u: &[Float]) -> Option<Derivatives<Float>> {
        let inverse = Real::recip(u[0].clone());
        let hessian = Matrix::from_element(1, 1, inverse.clone().square() * self.0[2]);
        Some(Derivatives::new(
            inverse.clone().ln() * self.0[0],
            vec![-inverse * self.0[1]],
            hessian,
        ))
    }
}

#[test]
fn the_property_test_catches_each_kind_of_fault() {
    let fault = |weights| first_fault(&Weighted(weights), &[1.0]);
    assert_eq!(fault([1.0, 1.0, 1.0, 1.0]), None);
    assert_eq!(fault([1.0, 2.0, 2.0, 2.0]), Some("gradient"));
    assert_eq!(fault([1.0, 1.0, 2.0, 1.0]), Some("Hessian"));
    assert_eq!(fault([0.5, 0.5, 0.5, 1.0]), Some("self-concordance"));
    assert_eq!(fault([2.0, 2.0, 2.0, 1.0]), Some("nu"));
}
