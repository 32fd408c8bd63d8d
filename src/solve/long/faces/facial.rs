//! Facial reduction: the program on the face that one side lies in, and the way back.
//!
//! The thin side comes back as it is. The other side has been relaxed, but a point strictly inside the relaxed cone
//! enters the true one once enough of the exposing element is added, and that changes neither its equations nor its value.
//! Multipliers that no such sum brings back stay on the face, at the end of a chain.

use rug::Rational;

use super::expose::Exposer;
use super::face::Face;
use crate::problem::Affine;
use crate::problem::conic::{Conic, Dual};
use crate::solve::long::outcome::{Links, Outcome, in_cones, in_dual_cones};
use crate::solve::reduction::Reduction;

/// The exposing element is added up to `2^(2^DOUBLINGS)` times, or as many more as the answer has bits.
const DOUBLINGS: u32 = 12;

pub(in crate::solve::long) struct Facial<'a> {
    program: &'a Conic,
    /// The problem on the faces, in the program's variables.
    restricted: Conic,
    faces: Vec<Face>,
    exposer: Exposer,
    /// The bits that the answer should have.
    wanted: u32,
}

impl<'a> Facial<'a> {
    pub(in crate::solve::long) fn new(
        program: &'a Conic,
        faces: Vec<Face>,
        exposer: Exposer,
        wanted: u32,
    ) -> Self {
        let (mut equalities, mut blocks) = (Affine::default(), Vec::new());
        for (face, block) in faces.iter().zip(&program.blocks) {
            equalities.append(face.equalities.after(&block.map));
            blocks.push(face.rest.after(&block.map));
        }
        let restricted = Conic {
            c: program.c.clone(),
            quadratic: program.quadratic.clone(),
            offset: program.offset.clone(),
            equalities,
            blocks,
        };
        Self {
            program,
            restricted,
            faces,
            exposer,
            wanted,
        }
    }

    fn lift_point(
        &self,
        w: Vec<Rational>,
        image: fn(&Affine, &[Rational]) -> Vec<Rational>,
    ) -> Option<Vec<Rational>> {
        let Exposer::Direction(direction) = &self.exposer else {
            return Some(w);
        };
        let blocks = &self.program.blocks;
        self.exponents()
            .map(|exponent| pushed(&w, direction, exponent))
            .find(|w| in_cones(blocks, blocks.iter().map(|block| image(&block.map, w))))
    }

    /// The multipliers of the blocks that those of the faces amount to. They lie in the dual cones.
    fn in_blocks(&self, rest: &[Vec<Rational>]) -> Vec<Vec<Rational>> {
        let blocks = self.faces.iter().zip(&self.program.blocks).zip(rest);
        blocks
            .map(|((face, block), z)| face.rest.map.transposed_product(z, block.map.rows))
            .collect()
    }

    fn lift_dual(&self, dual: &Dual) -> Option<Dual> {
        let (mut blocks, mut start) = (self.in_blocks(&dual.blocks), 0);
        for (face, z) in self.faces.iter().zip(&mut blocks) {
            face.equalities.add_transposed(&dual.equalities[start..], z);
            start += face.equalities.rows;
        }
        if let Exposer::Multipliers(exposer) = &self.exposer {
            let push = |exponent| {
                let pairs = blocks.iter().zip(exposer);
                Vec::from_iter(pairs.map(|(z, exposer)| pushed(z, exposer, exponent)))
            };
            blocks = self
                .exponents()
                .map(push)
                .find(|z| in_dual_cones(&self.program.blocks, z))?;
        }
        Some(Dual {
            equalities: Vec::new(),
            blocks,
            tangent: dual.tangent.clone(),
        })
    }

    /// An outcome at the end of these links, with this face put before them.
    fn chain(&self, links: &Links, last: Outcome) -> Outcome {
        let own = match &self.exposer {
            Exposer::Multipliers(z) => Some(z.clone()),
            Exposer::Direction(_) => None,
        };
        let lift = |dual: Dual| Dual {
            blocks: self.in_blocks(&dual.blocks),
            ..dual
        };
        let last = match last {
            Outcome::Bounds(w, dual) => Outcome::Bounds(
                w.and_then(|w| self.lift_point(w, Affine::apply)),
                dual.map(lift),
            ),
            Outcome::Infeasible(dual) => Outcome::Infeasible(lift(dual)),
            other => other,
        };
        let later = links.iter().map(|link| self.in_blocks(link));
        Outcome::OnFaces(own.into_iter().chain(later).collect(), last.into())
    }

    fn exponents(&self) -> impl Iterator<Item = u32> {
        (2..=DOUBLINGS + self.wanted.div_ceil(256).max(1).ilog2()).map(|doublings| 1 << doublings)
    }
}

impl Reduction for Facial<'_> {
    type Problem = Conic;
    type Evidence = Outcome;

    fn reduced(&self) -> &Conic {
        &self.restricted
    }

    fn lift(&self, outcome: Outcome) -> Outcome {
        let lifted = match &outcome {
            Outcome::Bounds(_, Some(dual)) | Outcome::Infeasible(dual) => {
                match self.lift_dual(dual) {
                    None => return self.chain(&Links::new(), outcome),
                    lifted => lifted,
                }
            }
            _ => None,
        };
        match outcome {
            Outcome::Bounds(w, _) => {
                Outcome::Bounds(w.and_then(|w| self.lift_point(w, Affine::apply)), lifted)
            }
            Outcome::Infeasible(_) => lifted.map_or(Outcome::NOTHING, Outcome::Infeasible),
            Outcome::OnFaces(links, last) => self.chain(&links, *last),
            Outcome::Ray(ray) | Outcome::Unbounded(_, ray) => self
                .lift_point(ray, Affine::apply_linear)
                .map_or(Outcome::NOTHING, Outcome::Ray),
        }
    }
}

/// `v + 2^exponent direction`.
fn pushed(v: &[Rational], direction: &[Rational], exponent: u32) -> Vec<Rational> {
    v.iter()
        .zip(direction)
        .map(|(v, direction)| (direction.clone() << exponent) + v)
        .collect()
}
