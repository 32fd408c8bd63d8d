//! Each finding is a proof, so the tests verify it from the definition.

use std::cell::Cell;

use rug::Rational;

use super::program::{Bounds, Place, Program};
use super::{Hint, exact, solve};
use crate::problem::conic::{Block, Cone, Conic, Dual, Finding};
use crate::problem::{Affine, Stop, Stopped};
use crate::random::Random;

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(a, b)| Rational::from(a * b)).sum()
}

fn holds(conic: &Conic, image: impl Fn(&Affine) -> Vec<Rational>) -> bool {
    let nonnegative = |block: &Block| image(&block.map).iter().all(|slack| *slack >= 0);
    image(&conic.equalities).iter().all(Rational::is_zero) && conic.blocks.iter().all(nonnegative)
}

/// The lower bound that `dual` gives for the objective `c`, if it gives one.
fn bound(conic: &Conic, dual: &Dual, c: &[Rational]) -> Option<Rational> {
    let mut sum = conic
        .equalities
        .transposed_product(&dual.equalities, c.len());
    let mut bound = -conic.equalities.constant_dot(&dual.equalities);
    for (block, z) in conic.blocks.iter().zip(&dual.blocks) {
        block.map.add_transposed(z, &mut sum);
        bound -= block.map.constant_dot(z);
    }
    (sum == c && dual.blocks.iter().flatten().all(|z| *z >= 0)).then_some(bound)
}

/// The outcome, if the finding proves it.
fn proved(conic: &Conic, finding: &Finding) -> Option<&'static str> {
    let feasible = |x| holds(conic, |map| map.apply(x));
    match finding {
        Finding::Optimal { x, dual } => {
            (feasible(x) && bound(conic, dual, &conic.c)? == dot(&conic.c, x)).then_some("optimal")
        }
        Finding::Infeasible(dual) => {
            (bound(conic, dual, &vec![Rational::new(); conic.c.len()])? > 0).then_some("infeasible")
        }
        Finding::Unbounded { x, ray } => {
            (feasible(x) && holds(conic, |map| map.apply_linear(ray)) && dot(&conic.c, ray) < 0)
                .then_some("unbounded")
        }
    }
}

fn run(conic: &Conic, hint: Option<Hint>) -> Finding {
    Stop::never(|stop| solve(conic, hint, stop))
}

/// `rows` rows with about `fill` entries each, drawn by `number`.
fn sparse(
    random: &mut Random,
    rows: usize,
    size: usize,
    fill: usize,
    number: fn(&mut Random) -> Rational,
) -> Affine {
    let entry = |k| {
        (
            k / fill,
            random.range(0..=size as i64 - 1) as usize,
            number(random),
        )
    };
    Affine::new(rows, (0..rows * fill).map(entry).collect::<Vec<_>>(), [])
}

/// A problem with free variables, repeated and empty rows, and many ties.
fn small(random: &mut Random, number: fn(&mut Random) -> Rational) -> Conic {
    let size = random.range(1..=6) as usize;
    let mut map = |most, fill| {
        let rows = random.range(0..=most) as usize;
        let linear = sparse(random, rows, size, fill, number);
        linear.plus((0..rows).map(|_| number(random).abs() * random.range(-1..=5).signum()))
    };
    let equalities = map(2, 3);
    let blocks = [map(8, 3), map(6, 1)]
        .map(|map| Block {
            cone: Cone::Nonnegative,
            map,
        })
        .into();
    Conic {
        c: (0..size).map(|_| number(random)).collect(),
        equalities,
        blocks,
        ..Conic::default()
    }
}

fn tied(random: &mut Random) -> Rational {
    random.range(-2..=2).into()
}

/// Numbers that `f64` cannot tell apart, or cannot hold.
fn extreme(random: &mut Random) -> Rational {
    let nudged = tied(random) + (tied(random) >> 80u32);
    nudged << [0, 0, 0, 0, 30, -1500][random.range(0..=5) as usize]
}

#[test]
fn every_finding_is_a_proof() {
    for number in [tied, extreme] {
        let mut random = Random::new(1);
        let mut outcomes = Vec::new();
        for _ in 0..1500 {
            let conic = small(&mut random, number);
            let mut guess = || Vec::from_iter((0..16).map(|_| tied(&mut random).to_f64()));
            let (x, multipliers) = (&guess(), &guess());
            let outcome = proved(&conic, &run(&conic, None));
            assert!(
                outcome.is_some()
                    && outcome == proved(&conic, &run(&conic, Some(Hint { x, multipliers }))),
                "{conic:?}"
            );
            outcomes.extend(outcome);
        }
        for outcome in ["optimal", "infeasible", "unbounded"] {
            assert!(
                outcomes.iter().filter(|seen| **seen == outcome).count() > 100,
                "{outcome}"
            );
        }
    }
}

#[test]
fn the_exact_method_mends_a_singular_basis() {
    let mut random = Random::new(2);
    for _ in 0..500 {
        let conic = small(&mut random, tied);
        let program = Program::new(&conic);
        if program.crossed_bounds().is_none() {
            let place =
                |bounds: &Bounds| [Place::Basic, bounds.rest()][random.range(0..=1) as usize];
            let places = program.bounds.iter().map(place).collect();
            let finding = Stop::never(|stop| exact::finish(&program, places, stop));
            assert!(proved(&conic, &finding).is_some(), "{conic:?}");
        }
    }
}

/// A degenerate problem in standard form, and its optimum.
fn planted(rows: usize, size: usize, fill: usize) -> (Conic, Rational) {
    let mut random = Random::new(3);
    let a = sparse(&mut random, rows, size, fill, |random| {
        (random.range(-999..=999), 100).into()
    });
    let mut pair = |_| match random.range(0..=9) {
        0..=3 => (random.range(1..=9).into(), Rational::new()),
        4..=8 => (Rational::new(), random.range(1..=9).into()),
        _ => Default::default(),
    };
    let (x, mut c): (Vec<Rational>, Vec<Rational>) = (0..size).map(&mut pair).unzip();
    a.add_transposed(
        &(0..rows).map(|_| tied(&mut random)).collect::<Vec<_>>(),
        &mut c,
    );
    let (at_x, optimum) = (a.negated().apply(&x), dot(&c, &x));
    let blocks = vec![Block {
        cone: Cone::Nonnegative,
        map: Affine::selection(0..size),
    }];
    (
        Conic {
            c,
            equalities: a.plus(at_x),
            blocks,
            ..Conic::default()
        },
        optimum,
    )
}

#[test]
fn a_large_problem_reaches_its_planted_optimum() {
    let (conic, optimum) = planted(300, 600, 5);
    let finding = run(&conic, None);
    assert_eq!(proved(&conic, &finding), Some("optimal"));
    assert!(matches!(finding, Finding::Optimal { x, .. } if dot(&conic.c, &x) == optimum));
}

#[test]
fn a_false_finding_proves_nothing() {
    let (conic, _) = planted(5, 10, 4);
    let Finding::Optimal { x, mut dual } = run(&conic, None) else {
        panic!("not optimal")
    };
    dual.equalities[0] += 1;
    assert_eq!(proved(&conic, &Finding::Optimal { x, dual }), None);
}

#[test]
fn every_poll_can_stop_the_search() {
    let (conic, polls) = (planted(30, 60, 5).0, Cell::new(0));
    let stop_after = |allowed: usize| {
        polls.set(0);
        solve(
            &conic,
            None,
            Stop(&|| polls.replace(polls.get() + 1) >= allowed),
        )
    };
    assert!(stop_after(usize::MAX).is_ok() && polls.get() > 30);
    for allowed in 0..polls.get() {
        assert_eq!(stop_after(allowed), Err(Stopped));
        assert_eq!(polls.get(), allowed + 1);
    }
}
