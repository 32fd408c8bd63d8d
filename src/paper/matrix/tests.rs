//! The solvers of the step against each other, and against the definition of the model.

use rug::{Float, Rational};

use super::MatrixSet;
use crate::num::{Real, vector};
use crate::options::Inner;
use crate::paper::geometry::{Step, Subproblem};
use crate::problem::elliptope::Graph;
use crate::problem::matrix::{L1, MatrixForm, Symmetric};
use crate::problem::{Affine, Elliptope, packed};

/// Max-Cut, which has no g; Max-5-Cut; clustering; and a problem with rows, a fixed entry, a bound and two kinks.
fn problems() -> [MatrixSet; 4] {
    let pairs = (0..7).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges = pairs.map(|(i, j)| (i, j, Rational::from((i * i + 3 * j) as i32 % 5 - 1)));
    let graph = Graph {
        nodes: 7,
        edges: edges.collect(),
    };
    let affinity = |i: i32| (0..4).map(move |j| Rational::from(((i * j + i + j) % 4, 3)));
    let trace = (0..7).map(|i| (0, packed::index(i, i), 1));
    let first_row = (0..7).map(|i| (1, packed::index(i, 0), 1));
    let equalities = Affine::small(
        3,
        trace.chain(first_row).chain([(2, packed::index(3, 2), 5)]),
    );
    let mut general = MatrixForm::new(7, equalities.plus([-7, -1, -1].map(Rational::from)));
    general.c = Symmetric::sparse(graph.edges.iter().map(|(i, j, w)| (*i, *j, w.clone() / 4)));
    general.lower = Some(Symmetric::constant((-1, 4)));
    general.l1.extend([0, 1].map(|center| L1 {
        weight: Symmetric::constant((1, 8)),
        center: Symmetric::constant((center, 3)),
    }));
    let forms = [
        Elliptope::MaxCut(graph.clone()).into(),
        Elliptope::MaxKCut(graph, 5).into(),
        Elliptope::Cluster((0..4).map(|i| affinity(i).collect()).collect()).into(),
        general,
    ];
    forms.map(|form| MatrixSet::new(&form, &Default::default()).unwrap())
}

/// Follows the path for a while, then solves one model to this gap. Also gives the model's value at the result.
fn last_step<T: Real>(problem: &MatrixSet, inner: Inner, gap: f64, bits: u32) -> (Step<T>, T) {
    let [exact, tested] =
        [Inner::Newton, inner].map(|inner| problem.geometry::<T>(inner, bits, &Default::default()));
    let model = |t: f64| Subproblem {
        pull: T::from_f64(1.0, bits),
        linear: vector::scaled(&T::from_f64(t, bits).recip(), exact.c()),
        t: T::from_f64(t, bits),
        tolerance: T::from_f64(gap, bits),
        warm: None,
    };
    let mut x = problem.inside::<T>(bits).0;
    for k in 0..20 {
        x = exact
            .clone()
            .at(&x)
            .unwrap()
            .minimise(&model(8.0 * 0.85f64.powi(k)))
            .z;
    }
    let (at, model) = (tested.clone().at(&x).unwrap(), model(0.25));
    let step = at.minimise(&model);
    assert!(problem.is_on_slice(
        &vector::exact(&step.z).unwrap(),
        &Rational::from((1, 1u64 << 40))
    ));
    let change = vector::difference(&step.z, &x);
    let smooth = vector::dot(&at.gradient(), &change, bits) + at.norm(&change).square() / 2.0;
    let value = smooth + tested.objective(&step.z).unwrap() / &model.t;
    (step, value)
}

#[test]
fn the_model_gap_bounds_the_excess_of_every_solver() {
    for problem in problems() {
        let (_, least) = last_step::<f64>(&problem, Inner::Newton, 0.0, 53);
        for inner in [Inner::Fista, Inner::Admm] {
            for gap in [1e-2, 1e-9] {
                let (step, value) = last_step::<f64>(&problem, inner, gap, 53);
                assert!(step.gap <= gap, "{inner:?} stopped at {}", step.gap);
                assert!((-1e-11..=step.gap + 1e-11).contains(&(value - least)));
            }
        }
    }
}

#[test]
fn the_exact_step_uses_the_whole_precision() {
    for problem in problems() {
        let (exact, _) = last_step::<Float>(&problem, Inner::Newton, 0.0, 200);
        let (split, _) = last_step::<Float>(&problem, Inner::Admm, 1e-60, 200);
        assert!(exact.gap < 1e-100);
        assert!(vector::max_abs(&vector::difference(&exact.z, &split.z), 200) < 1e-28);
    }
}

#[test]
fn entries_at_a_kink_are_there_exactly() {
    for problem in &problems()[1..] {
        let active = |inner| {
            let z = last_step::<f64>(problem, inner, 1e-14, 53).0.z;
            problem
                .geometry::<f64>(inner, 53, &Default::default())
                .active(&z)
        };
        assert!(!active(Inner::Newton).is_empty());
        assert_eq!(active(Inner::Newton), active(Inner::Admm));
    }
}
