//! Facial reduction: the program on the face that one side lies in, and the way back.
//!
//! The thin side comes back as it is. The other side has been relaxed, but a point strictly inside the relaxed cone
//! enters the true one once enough of the exposing element is added, and that changes neither its equations nor its value.

use rug::Rational;

use super::expose::Exposer;
use super::face::Face;
use crate::problem::Affine;
use crate::problem::conic::{Conic, Dual};
use crate::solve::long::outcome::{Outcome, in_cones, in_dual_cones};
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

    fn lift_dual(&self, dual: Dual) -> Option<Dual> {
        let (mut blocks, mut start) = (Vec::new(), 0);
        for ((face, block), rest) in self
            .faces
            .iter()
            .zip(&self.program.blocks)
            .zip(&dual.blocks)
        {
            let mut z = face.rest.map.transposed_product(rest, block.map.rows);
            face.equalities
                .add_transposed(&dual.equalities[start..], &mut z);
            start += face.equalities.rows;
            blocks.push(z);
        }
        if let Exposer::Multipliers(exposer) = &self.exposer {
            let push = |exponent| {
                blocks
                    .iter()
                    .zip(exposer)
                    .map(|(z, exposer)| pushed(z, exposer, exponent))
                    .collect::<Vec<_>>()
            };
            blocks = self
                .exponents()
                .map(push)
                .find(|z| in_dual_cones(&self.program.blocks, z))?;
        }
        Some(Dual {
            equalities: Vec::new(),
            blocks,
            tangent: dual.tangent,
        })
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
        match outcome {
            Outcome::Bounds(w, dual) => Outcome::Bounds(
                w.and_then(|w| self.lift_point(w, Affine::apply)),
                dual.and_then(|dual| self.lift_dual(dual)),
            ),
            Outcome::Infeasible(dual) => self
                .lift_dual(dual)
                .map_or(Outcome::NOTHING, Outcome::Infeasible),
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
