//! A problem in one matrix variable, as a template over the lower triangle of a symmetric X.

use rug::Rational;

use super::array::Shape;
use super::variables::{Variables, too_many};
use crate::error::{Error, Result};
use crate::format::limits;
use crate::problem::{Affine, Elliptope, Kind, Piece, Template, packed};

/// The variable, the template, and the constant that its objective lacks.
pub(super) fn entrywise(elliptope: &Elliptope) -> Result<(Variables, Template, Rational)> {
    let size = elliptope.size();
    let len = packed::len(size);
    if len > limits::DIMENSION {
        return Err(Error::Limit(format!(
            "with each entry of X as a variable, {}",
            too_many()
        )));
    }
    let mut c = vec![Rational::new(); len];
    for (i, j, cost) in elliptope.costs() {
        c[packed::index(i, j)] = cost;
    }
    let offset = -Rational::from(Rational::sum(c.iter()));
    let all = || Affine::selection(0..len);
    let floor = elliptope.floor().map(|floor| Piece {
        kind: Kind::Nonnegative,
        map: all().plus(vec![-floor; len]),
    });
    let distance = match elliptope {
        Elliptope::Cluster(affinity) => {
            let p = affinity.len();
            let on = (0..p * p).map(|k| packed::index(k / p, p + k % p));
            let map =
                Affine::selection(on).plus(affinity.iter().flatten().map(|entry| -entry.clone()));
            Some(Piece {
                kind: Kind::L1 {
                    weights: vec![1.into(); p * p],
                },
                map,
            })
        }
        _ => None,
    };
    let diagonal = Affine::selection((0..size).map(|i| packed::index(i, i)));
    let template = Template {
        c,
        equalities: diagonal.plus(vec![Rational::from(-1); size]),
        set: vec![Piece {
            kind: Kind::Psd { size },
            map: all(),
        }],
        g: floor.into_iter().chain(distance).collect(),
    };
    Ok((
        Variables::only("X", Shape::Matrix(size, size), true),
        template,
        offset,
    ))
}
