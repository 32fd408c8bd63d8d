//! Matrices `V D V'` with V of full column rank are positive semidefinite exactly when D is.

use quickcheck::{Arbitrary, Gen};
use rug::{Integer, Rational};

use super::{is_semidefinite, kernel_of};
use crate::problem::packed;

fn decide(size: usize, entry: impl Fn(usize, usize) -> Rational) -> Option<bool> {
    let entries: Vec<_> = packed::positions(size)
        .map(|(i, j)| (i, j, entry(i, j)))
        .collect();
    is_semidefinite(size, entries.iter().map(|(i, j, value)| (*i, *j, value)))
}

/// `V D V'` for a unit lower triangular V with entries of `words` words, and rows scaled far apart.
fn decide_congruent(random: &mut Gen, d: &[Rational], words: usize) -> Option<bool> {
    let mut draw = |i, j| match u8::arbitrary(random) % 3 {
        _ if i == j => Rational::from(1),
        0 => Rational::new(),
        _ if words == 0 => Rational::from((i8::arbitrary(random) % 3, 3)),
        _ => (0..words).fold(Rational::new(), |sum, _| {
            (sum + i64::arbitrary(random)) >> 64
        }),
    };
    let v: Vec<Vec<_>> = (0..d.len())
        .map(|i| (0..=i).map(|j| draw(i, j)).collect())
        .collect();
    let scales: Vec<_> = d.iter().map(|_| i32::from(i8::arbitrary(random))).collect();
    decide(d.len(), |i, j| {
        let terms = v[i].iter().zip(&v[j]).zip(d);
        let sum: Rational = terms.map(|((a, b), d)| Rational::from(a * b) * d).sum();
        sum << (scales[i] + scales[j])
    })
}

#[test]
fn the_signs_of_the_pivots_decide() {
    let mut random = Gen::from_size_and_seed(100, 1);
    let tiny = |bits: u32| Rational::from((1, 3)) >> bits;
    let pivots = [
        tiny(0),
        tiny(0),
        tiny(55),
        tiny(250),
        tiny(1400),
        Rational::new(),
    ];
    for round in 0..900 {
        let mut d: Vec<_> = (0..1 + round % 7)
            .map(|_| random.choose(&pivots).unwrap().clone())
            .collect();
        let words = [0, 1, 4][round % 3];
        assert_eq!(
            decide_congruent(&mut random, &d, words),
            Some(true),
            "{d:?}"
        );
        let place = usize::arbitrary(&mut random) % d.len();
        d[place] = -random.choose(&pivots[..5]).unwrap().clone();
        assert_eq!(
            decide_congruent(&mut random, &d, words),
            Some(false),
            "{d:?}"
        );
    }
}

#[test]
fn a_laplacian_is_on_the_boundary() {
    let size = 150;
    let weight = |i: usize, j: usize| {
        let long = Integer::from(Integer::u_pow_u(3 + (i * j % 5) as u32, 100));
        Rational::from(if (i + j).is_multiple_of(3) {
            Integer::new()
        } else {
            long
        }) >> 200u32
    };
    let degree = |i| {
        (0..size)
            .filter(|j| *j != i)
            .map(|j| weight(i, j))
            .sum::<Rational>()
    };
    for (sign, expected) in [(0, true), (1, true), (-1, false)] {
        for bits in [20u32, 300] {
            let nudge = Rational::from(sign) >> bits;
            let entry = |i, j| {
                if i == j {
                    degree(i) + &nudge
                } else {
                    -weight(i, j)
                }
            };
            assert_eq!(decide(size, entry), Some(expected));
        }
    }
}

#[test]
fn a_long_band_is_cheap() {
    let (two, minus_one, size) = (Rational::from(2), Rational::from(-1), 20_000);
    let band = (0..size)
        .map(|i| (i, i, &two))
        .chain((1..size).map(|i| (i, i - 1, &minus_one)));
    assert_eq!(is_semidefinite(size, band), Some(true));
}

#[test]
fn a_zero_on_the_diagonal_needs_a_zero_row() {
    assert_eq!(decide(0, |_, _| Rational::new()), Some(true));
    assert_eq!(decide(2, |i, j| Rational::from(i * j)), Some(true));
    assert_eq!(decide(2, |i, _| Rational::from(i)), Some(false));
}

#[test]
fn the_kernel_is_given_in_the_rows_of_the_whole_matrix() {
    // (2 x0 - x2)^2 + x3^2, in which x1 does not appear.
    let entries = [(0, 0, 4), (2, 0, -2), (2, 2, 1), (3, 3, 1)].map(|(i, j, v)| (i, j, v.into()));
    let kernel = kernel_of(4, entries.iter().map(|(i, j, value)| (*i, *j, value)));
    let v = [(1, 2), (0, 1), (1, 1), (0, 1)].map(Rational::from);
    assert_eq!(kernel, [(2, v.to_vec())]);
}
