//! Every cone goes through one test, of the identities that the method relies on.

use rug::{Float, Rational};

use super::{At, Scaling, of};
use crate::num::packing::{pack_multiplier, unpack_point};
use crate::num::{Kernels, Op, Real, Sparse, vector};
use crate::problem::Affine;
use crate::problem::conic::{Block, Cone as Kind};
use crate::random::Random;

const BITS: u32 = 200;

fn kinds() -> Vec<(Kind, usize)> {
    vec![
        (Kind::Nonnegative, 4),
        (Kind::Lorentz, 2),
        (Kind::Lorentz, 4),
        (Kind::Lorentz, 7),
        (Kind::Exp, 3),
        (Kind::Power(Rational::from((1, 2))), 3),
        (Kind::Power(Rational::from((1, 30))), 3),
        (Kind::Psd(3), 6),
    ]
}

fn noise(rows: usize, size: f64, random: &mut Random) -> Vec<Float> {
    let entry = |_| Float::with_val(BITS, random.bits() % 2001) / 1000 - 1;
    (0..rows).map(entry).map(|x: Float| x * size).collect()
}

/// Runs `test` on each cone, at pairs near its unit.
fn each(test: impl Fn(&At<Float>, &[Float], &[Float], &mut Random)) {
    let mut random = Random::new(5);
    for (cone, rows) in kinds().into_iter().cycle().take(10 * kinds().len()) {
        let at = of(Some(&cone), BITS);
        let map = Affine::selection(0..rows);
        let unit = vector::round(&Block { cone, map }.unit(), BITS);
        let [s, z] = [(); 2].map(|()| vector::sum(&unit, &noise(rows, 0.25, &mut random)));
        test(&at, &s, &z, &mut random);
    }
}

/// `W v`, through the rows that the Newton system is given.
fn scaled(scaling: &Scaling<Float>, v: &[Float]) -> Vec<Float> {
    if let Scaling::Congruence(left, right) = scaling {
        let half = Float::product(left, Op::Plain, &unpack_point(left.nrows(), v), Op::Plain);
        return pack_multiplier(&Float::product(&half, Op::Plain, right, Op::Plain));
    }
    let (mut rows, mut diagonal, mut whole) = (Sparse::default(), Vec::new(), v.to_vec());
    scaling.add_rows(0, &mut v.len(), &mut rows, &mut diagonal);
    if let Scaling::Axial { axis, .. } = scaling {
        whole.push(vector::dot(axis, &v[1..], BITS));
    }
    let mut image = rows.added_to(vector::zeros(rows.rows(), BITS), &whole);
    (image.iter_mut().zip(diagonal)).for_each(|(image, entry)| *image /= entry);
    let mut sum = vector::zeros(whole.len(), BITS);
    rows.add_transposed(&image, &mut sum);
    sum.truncate(v.len());
    let mut coordinates = Vec::new();
    scaling.add_coordinates(&sum, &mut coordinates);
    assert_near(&coordinates, &image, 1e-40);
    sum
}

#[track_caller]
fn assert_near(a: &[Float], b: &[Float], tolerance: f64) {
    let error = vector::max_abs(&vector::difference(a, b), BITS);
    assert!(a.len() == b.len() && error < tolerance, "{error}");
}

#[test]
fn the_scaling_takes_the_slack_to_the_multiplier() {
    each(|at, s, z, _| assert_near(&scaled(at(s, z).unwrap().scaling(), s), z, 1e-11));
}

/// On the central path the scaling and the curvature are the first two derivatives of the gradient.
#[test]
fn the_derivatives_agree_with_differences() {
    each(|at, s, z, random| {
        let gradient = |s: &[Float]| at(s, z).unwrap().gradient().to_vec();
        let (centre, d) = (gradient(s), noise(s.len(), 1.0, random));
        let cone = at(s, &centre).unwrap();
        assert!(cone.proximity(s, &centre, &s[0].like(1.0)) < 1e-40);
        assert!(at(s, z).unwrap().proximity(s, z, &s[0].like(1.0)) > 1e-9);
        let h = s[0].like(1e-15);
        let [ahead, behind] = [h.clone(), -h.clone()].map(|h| {
            let moved = gradient(&vector::sum(s, &vector::scaled(&h, &d)));
            vector::scaled(&h.recip(), &vector::difference(&centre, &moved))
        });
        let bent = scaled(cone.scaling(), &d);
        assert_near(&bent, &ahead, 1e-10);
        let second = vector::scaled(&(h.recip() / 2), &vector::difference(&behind, &ahead));
        assert_near(&cone.curvature(&d, &bent), &second, 1e-10);
    });
}

#[test]
fn the_longest_step_ends_at_the_boundary() {
    each(|at, s, z, random| {
        let [ds, dz] = [(); 2].map(|()| noise(s.len(), 3.0, random));
        let mut steps = [2.0; 2];
        at(s, z).unwrap().limit_steps(&ds, &dz, &mut steps);
        for (share, is_inside) in [(0.999, true), (1.002, false)] {
            let moved =
                |v, d, step: f64| vector::sum(v, &vector::scaled(&s[0].like(share * step), d));
            assert!(steps[0] == 2.0 || at(&moved(s, &ds, steps[0]), z).is_some() == is_inside);
            assert!(steps[1] == 2.0 || at(s, &moved(z, &dz, steps[1])).is_some() == is_inside);
        }
    });
}
