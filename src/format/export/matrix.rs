//! A problem in one matrix variable, as one with a vector variable and the same optimum.

use rug::Rational;

use crate::error::{Error, Result};
use crate::format::limits;
use crate::problem::{Affine, Body, Elliptope, Kind, Piece, Problem, Sense, Template, packed};

/// The problem, and a sentence on what its variables are.
pub(crate) fn as_vector_problem(problem: &Problem) -> Result<(Problem, &'static str)> {
    let Some(elliptope) = problem.application() else {
        if packed::len(problem.size()) > limits::DIMENSION {
            return Err(Error::Limit(format!(
                "a matrix of size {} has too many entries to be written as a vector",
                problem.size()
            )));
        }
        return Ok((
            problem.vector_form(),
            "the variables are the entries of X on and below its diagonal, row by row",
        ));
    };
    if let Elliptope::MaxCut(_) = elliptope {
        let dual = Problem::new(
            Sense::Min,
            Rational::new(),
            Body::Vector(max_cut_dual(elliptope)),
        );
        return Ok((
            dual,
            "Max-Cut is written as its dual, which has the same optimum: minimise the sum of y with Diag(y) - L/4 positive semidefinite",
        ));
    }
    let size = elliptope.size();
    if !(1..=limits::DIMENSION).contains(&packed::len(size - 1)) {
        return Err(Error::Limit(format!(
            "a matrix of size {size} must have from 1 to {} entries below its diagonal to be written as a vector",
            limits::DIMENSION
        )));
    }
    limits::reserve_entries(2 * packed::len(size), "converting this problem")?;
    let template = entrywise(elliptope);
    let offset = -Rational::from(Rational::sum(template.c.iter()));
    Ok((
        Problem::new(problem.sense, offset, Body::Vector(template)),
        "the variables are the entries of X below its diagonal, row by row",
    ))
}

fn max_cut_dual(elliptope: &Elliptope) -> Template {
    let size = elliptope.size();
    let diagonal = (0..size).map(|i| (packed::index(i, i), i, Rational::from(1)));
    let laplacian = elliptope.costs().into_iter().flat_map(|(i, j, cost)| {
        let quarter: Rational = cost / 2;
        [
            (packed::index(i, i), -quarter.clone()),
            (packed::index(j, j), -quarter.clone()),
            (packed::index(i, j), quarter),
        ]
    });
    let map = Affine::new(packed::len(size), diagonal, laplacian);
    Template {
        c: vec![Rational::from(1); size],
        set: vec![Piece {
            kind: Kind::Psd { size },
            map,
        }],
        ..Template::default()
    }
}

/// One variable for each entry below the diagonal.
fn entrywise(elliptope: &Elliptope) -> Template {
    let size = elliptope.size();
    let (n, one) = (packed::len(size - 1), || Rational::from(1));
    let variable = |i: usize, j| packed::index(i - 1, j);
    let mut c = vec![Rational::new(); n];
    for (i, j, cost) in elliptope.costs() {
        c[variable(i, j)] = cost;
    }
    let below = packed::positions(size).filter(|(i, j)| i > j);
    let map = Affine::new(
        packed::len(size),
        below.map(|(i, j)| (packed::index(i, j), variable(i, j), one())),
        (0..size).map(|i| (packed::index(i, i), one())),
    );
    let term = match elliptope {
        Elliptope::Cluster(affinity) => {
            let p = affinity.len();
            let on = (0..p).flat_map(|i| (0..p).map(move |j| variable(p + j, i)));
            let map =
                Affine::selection(on).plus(affinity.iter().flatten().map(|value| -value.clone()));
            Piece {
                kind: Kind::L1 {
                    weights: vec![one(); p * p],
                },
                map,
            }
        }
        _ => {
            let floor = elliptope.floor().unwrap_or_else(|| -one());
            Piece {
                kind: Kind::Nonnegative,
                map: Affine::selection(0..n).plus(vec![-floor; n]),
            }
        }
    };
    Template {
        c,
        set: vec![Piece {
            kind: Kind::Psd { size },
            map,
        }],
        g: vec![term],
        ..Template::default()
    }
}
