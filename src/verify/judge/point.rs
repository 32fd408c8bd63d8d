//! An answer's point: its constraints, and its objective whether or not it is feasible.

use rug::{Float, Rational};

use super::feasibility::Inspection;
use super::nearness::Scale;
use crate::certificate::piece_value;
use crate::num::{Kernels, Matrix, Real};
use crate::problem::matrix::MatrixForm;
use crate::problem::{Body, Elliptope, Kind, Piece, Problem, packed};

/// The bits, beyond those of the tolerance, to which the two irrational norms are found.
const GUARD_BITS: u32 = 384;

/// The point with the partial means that the problem adds to its file's variables, each as large as its cone allows.
pub(super) fn completed(problem: &Problem, x: &[Rational], tol: &Rational) -> Vec<Rational> {
    let mut x = x.to_vec();
    let Body::Vector(template) = &*problem.body else {
        return x;
    };
    let bits = tol.denom().significant_bits() + GUARD_BITS;
    for Piece { kind, map } in &template.set {
        if let Kind::Power { alpha } = kind
            && map.linear.last().is_some_and(|(_, j, _)| *j == x.len())
        {
            x.push(Rational::new());
            let u = map.apply(&x);
            let log = |i: usize| Float::with_val(bits, &u[i]).ln();
            let mean = (log(0) * alpha + log(1) * (1u32 - alpha.clone())).exp();
            x.pop();
            x.push(mean.to_rational().unwrap_or_default());
        }
    }
    x
}

/// Finds the constraint that x misses by most.
pub(super) fn inspect<'a>(
    problem: &Problem,
    x: &[Rational],
    tol: &'a Rational,
    scale: Scale,
) -> Inspection<'a> {
    let mut inspection = Inspection::new(tol, scale);
    match &*problem.body {
        Body::Vector(template) => inspection.template(problem, template, x),
        Body::Matrix(form) => inspect_matrix(form, x, &mut inspection),
    }
    inspection
}

fn inspect_matrix(form: &MatrixForm, x: &[Rational], inspection: &mut Inspection) {
    let size = form.size;
    let triangle = Vec::from_iter(packed::positions(size).map(|(i, j)| x[i * size + j].clone()));
    let equalities = form.equalities();
    let rows = inspection.image(equalities, &triangle);
    let name = |row: usize| {
        let terms = equalities.linear.iter().filter(|term| term.0 == row);
        match Vec::from_iter(terms.map(|term| packed::position(term.1)))[..] {
            [(i, j)] => format!("X[{i},{j}] = {}", form.fixed()[&(i, j)]),
            _ => format!("equality {row}"),
        }
    };
    inspection.rows(rows.map(|(row, miss, size)| (row, miss.abs(), size)), name);
    for (bounds, sign, relation) in [(&form.lower, 1, ">="), (&form.upper, -1, "<=")] {
        let Some(bounds) = bounds else { continue };
        let rows = packed::positions(size)
            .zip(&triangle)
            .map(|((i, j), entry)| {
                let bound = bounds.at(i, j);
                let excess = Rational::from(bound - entry) * sign;
                ((i, j), excess, bound.clone().abs())
            });
        inspection.rows(rows, |(i, j)| {
            format!("X[{i},{j}] {relation} {}", bounds.at(i, j))
        });
    }
    let entries = x.iter().cloned().enumerate().collect();
    inspection.cone(&Kind::PsdSquare { size }, x.len(), entries, || {
        "X is symmetric and positive semidefinite".into()
    });
}

/// The terms that add up to the body's objective at x. The sets in g count as zero.
pub(super) fn terms(problem: &Problem, x: &[Rational], tol: &Rational) -> Vec<Rational> {
    match &*problem.body {
        Body::Vector(template) => {
            let bits = tol.denom().significant_bits() + GUARD_BITS;
            let linear = template.c.iter().zip(x).map(|(c, x)| Rational::from(c * x));
            let finite = template.g.iter().filter(|piece| !piece.kind.is_indicator());
            linear
                .chain(finite.map(|piece| term(piece, x, bits)))
                .collect()
        }
        Body::Matrix(form) => {
            let at = |i: usize, j: usize| &x[i * form.size + j];
            let Some(elliptope) = &form.application else {
                let terms = form.terms(|i, j| Rational::from(at(i, j) + at(j, i)) >> 1);
                return terms.chain([form.constant.clone()]).collect();
            };
            if let Elliptope::Cluster(affinity) = elliptope {
                let (p, places) = (affinity.len(), affinity.iter().flatten().enumerate());
                return places
                    .map(|(k, a)| Rational::from(at(k / p, p + k % p) - a).abs())
                    .collect();
            }
            let edge = |(i, j, cost): (usize, usize, Rational)| {
                (Rational::from(at(i, j) + at(j, i)) - at(i, i) - at(j, j)) * cost / 2
            };
            elliptope.costs().into_iter().map(edge).collect()
        }
    }
}

fn term(Piece { kind, map }: &Piece, x: &[Rational], bits: u32) -> Rational {
    let u = map.apply(x);
    match kind {
        Kind::Nuclear { weight, rows } => nuclear_norm(&u, *rows, bits) * weight,
        _ => piece_value(kind, &u, &[], bits).expect("the other finite terms need no witness"),
    }
}

/// The eigenvalues of `[0 U; U' 0]` are the singular values of U, with both signs.
fn nuclear_norm(u: &[Rational], rows: usize, bits: u32) -> Rational {
    let columns = u.len() / rows;
    let entry = |i: usize, j: usize| match (i.min(j), i.max(j)) {
        (row, column) if row < rows && column >= rows => {
            Float::from_rational(&u[row * columns + column - rows], bits)
        }
        _ => Float::zero(bits),
    };
    let values = Float::eigenvalues(&Matrix::from_fn(rows + columns, rows + columns, entry));
    let sizes = values
        .expect("a finite symmetric matrix has eigenvalues")
        .into_iter()
        .filter_map(|value| value.abs().to_rational());
    sizes.sum::<Rational>() / 2
}
