//! Turns what was found on a chain of faces into the certificate's multipliers.
//!
//! The search keeps only the multipliers of the cones. Those of the equalities, the checker's own among them, are what
//! then balances the gradient.

use rug::Rational;

use crate::certificate::{Multipliers, Narrowed};
use crate::problem::conic::{Conic, Dual};
use crate::problem::{Affine, Echelon, Kind, Template};
use crate::solve::long::outcome::Links;

/// `last`, at the end of these links. `convert` takes multipliers of the conic form to the template's, with or without
/// the objective.
pub(in crate::solve::long) fn chained(
    template: &Template,
    conic: &Conic,
    links: Links,
    (last, with_objective): (Dual, bool),
    convert: impl Fn(&Dual, bool) -> Multipliers,
) -> Option<Multipliers> {
    let balanced = |narrowed: &Template, mut dual: Dual, with_objective: bool| {
        let gradient = match with_objective {
            true => conic.gradient(&dual.tangent),
            false => vec![Rational::new(); conic.c.len()],
        };
        let added = Affine::selection(template.equalities.rows..narrowed.equalities.rows);
        let mut equations = conic.equalities.clone();
        equations.append(added.after(&narrowed.equalities));
        let echelon = Echelon::new(&equations, conic.c.len());
        dual.equalities = match echelon.root(&equations) {
            Ok(_) => echelon.solve_transposed(&conic.residual(gradient, &dual.blocks)),
            Err(contradiction) if !with_objective => {
                dual.blocks
                    .iter_mut()
                    .flatten()
                    .for_each(|z| *z = Rational::new());
                contradiction
            }
            Err(_) => return None,
        };
        let mut multipliers = convert(&dual, with_objective);
        if let Multipliers::Vector {
            equalities, pieces, ..
        } = &mut multipliers
        {
            equalities.extend(dual.equalities.split_off(conic.equalities.rows));
            // On its flat face an exponential cone has become an orthant, with its first entry negated.
            for ((old, new), multiplier) in template.set.iter().zip(&narrowed.set).zip(pieces) {
                if old.kind == Kind::Exp && new.kind == Kind::Nonnegative {
                    multiplier.z[0] *= -1;
                }
            }
        }
        Some(multipliers)
    };
    let (mut narrowed, mut faces) = (Narrowed::new(template), Vec::new());
    for blocks in links {
        let link = Dual {
            blocks,
            ..Dual::default()
        };
        let exposing = balanced(&narrowed.template, link, false)?;
        narrowed.expose(&exposing, 0).ok()?;
        faces.push(exposing);
    }
    let last = balanced(&narrowed.template, last, with_objective)?.into();
    Some(Multipliers::OnFaces { faces, last })
}
