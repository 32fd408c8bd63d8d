//! Another solver's answer, as a guess for the conic form.

use rug::Rational;

use crate::conic::Guess;
use crate::options::Start;
use crate::problem::conic::dot;
use crate::problem::{Kind, Lowered, Problem, Template, packed};

/// `None` if the start does not fit the problem, or the problem has no cone to be near.
pub(super) fn of(
    problem: &Problem,
    template: &Template,
    lowered: &Lowered,
    start: &Start,
) -> Option<Guess> {
    let conic = &lowered.conic;
    let mut x = Some(start.x.clone()).filter(|x| x.len() == template.c.len() && conic.nu() > 0)?;
    let given = start
        .dual
        .as_ref()
        .and_then(|dual| problem.multipliers_of(template, dual, None).ok());
    let (mut given, mut z) = (given.unwrap_or_default().into_iter(), Vec::new());
    let mut equalities = Vec::from_iter(given.by_ref().take(template.equalities.rows));
    for (piece, part) in template.pieces().zip(&lowered.parts) {
        let mut further = further_variables(&piece.kind, piece.map.apply(&start.x));
        further.resize(part.variables.len(), Rational::new());
        x.extend(further);
        let multipliers = Vec::from_iter(given.by_ref().take(piece.map.rows));
        let blocks = conic.blocks[part.blocks.clone()].iter();
        let rows = z.len() + blocks.map(|block| block.map.rows).sum::<usize>();
        z.extend(block_multipliers(&piece.kind, multipliers));
        z.resize(rows, None);
    }
    equalities.resize(conic.equalities.rows, None);
    z.extend(equalities);
    Some(Guess { x, z })
}

/// The variables that a piece adds to the conic form, at this u.
fn further_variables(kind: &Kind, u: Vec<Rational>) -> Vec<Rational> {
    let sizes = u.iter().map(|entry| entry.clone().abs());
    match kind {
        Kind::L1 { weights } => sizes
            .zip(weights)
            .map(|(size, weight)| size * weight)
            .collect(),
        Kind::Linf { weight } => Vec::from_iter(sizes.max().map(|size| size * weight)),
        Kind::L2 { weight } => Vec::from_iter(
            Rational::from_f64(dot(&u, &u).to_f64().sqrt()).map(|norm| norm * weight),
        ),
        Kind::Squares { .. } => u,
        _ => Vec::new(),
    }
}

/// The multipliers of a piece's blocks, as far as they follow from the piece's own.
fn block_multipliers(kind: &Kind, z: Vec<Option<Rational>>) -> Vec<Option<Rational>> {
    match kind {
        Kind::Nonnegative | Kind::Lorentz | Kind::Exp | Kind::Power { .. } => z,
        Kind::Psd { size } => {
            let doubled = |(z, (i, j)): (Option<Rational>, _)| Some(z? << u32::from(i != j));
            z.into_iter()
                .zip(packed::positions(*size))
                .map(doubled)
                .collect()
        }
        Kind::Box { lower, upper } => {
            let free = (0..z.len()).filter(|i| lower[*i] != upper[*i]);
            let side = |sign: i32| free.clone().map(move |i| (i, sign));
            let part = |(i, sign): (usize, i32)| Some((z[i].clone()? * sign).max(Rational::new()));
            side(1).chain(side(-1)).map(part).collect()
        }
        _ => Vec::new(),
    }
}
