//! What a search can find for a conic problem.

use rug::{Float, Rational};

use crate::certificate::piece_value;
use crate::conic::Iterate;
use crate::engine::Watch;
use crate::num::vector;
use crate::problem::Affine;
use crate::problem::conic::{Block, Conic, Dual, Finding, Side};

/// Is shown an outcome that just misses its equations, and says whether the search may end.
pub(super) type Certify<'a> = &'a mut dyn FnMut(Outcome, &Watch) -> bool;

/// The multipliers of the blocks that expose each face of a chain, from the largest face on.
pub(super) type Links = Vec<Vec<Vec<Rational>>>;

#[derive(Clone, Debug)]
pub(super) enum Outcome {
    /// A feasible point and feasible multipliers, as far as they were found.
    Bounds(Option<Vec<Rational>>, Option<Dual>),
    /// Multipliers whose bound on the zero objective is positive.
    Infeasible(Dual),
    /// A feasible point, and a feasible direction along which the objective falls.
    Unbounded(Vec<Rational>, Vec<Rational>),
    /// A feasible direction along which the objective falls. There may be no feasible point to follow it from.
    Ray(Vec<Rational>),
    /// Bounds or infeasibility at the end of a chain of faces. All the multipliers lie in their cones, but balance the
    /// gradient only with the help of the faces' equations; those of the equalities mean nothing.
    OnFaces(Links, Box<Self>),
}

impl Outcome {
    pub(super) const NOTHING: Self = Self::Bounds(None, None);

    /// Only the point, of bounds that rest on a chain of faces.
    pub(super) fn without_faces(self) -> Self {
        if let Self::OnFaces(_, last) = &self
            && let Self::Bounds(x, _) = &**last
        {
            return Self::Bounds(x.clone(), None);
        }
        self
    }

    /// The chosen sides of an iterate, as they are.
    pub(super) fn estimate(
        program: &Conic,
        iterate: &Iterate<Float>,
        is_chosen: impl Fn(Side) -> bool,
    ) -> Self {
        let x = vector::exact(&iterate.x);
        let dual = (x.clone().filter(|_| is_chosen(Side::Dual)))
            .and_then(|x| multipliers(program, iterate, x));
        Self::Bounds(x.filter(|_| is_chosen(Side::Primal)), dual)
    }

    /// While a side is empty the other runs off along a ray, which soon dwarfs the data. This is that ray, roughly.
    pub(super) fn divergence(program: &Conic, iterate: &Iterate<Float>, empty: Side) -> Self {
        let origin = vec![Rational::new(); program.c.len()];
        let ray = match empty {
            Side::Primal => multipliers(program, iterate, origin).map(Self::Infeasible),
            Side::Dual => vector::exact(&iterate.x).map(Self::Ray),
        };
        ray.unwrap_or(Self::NOTHING)
    }

    /// The outcome for `original`, from that of its restriction to the image of `chart`. `equalities` is given the
    /// restriction's multipliers and what the blocks leave of the gradient, and gives the multipliers of the equalities.
    pub(super) fn in_chart(
        self,
        original: &Conic,
        chart: &Affine,
        equalities: impl Fn(&Dual, Vec<Rational>) -> Vec<Rational>,
    ) -> Self {
        let lift = |dual: Dual, gradient: Vec<Rational>, tangent| Dual {
            equalities: equalities(&dual, original.residual(gradient, &dual.blocks)),
            blocks: dual.blocks,
            tangent,
        };
        match self {
            Self::Bounds(w, dual) => {
                let dual = dual.map(|dual| {
                    let tangent = chart.apply(&dual.tangent);
                    lift(dual, original.gradient(&tangent), tangent)
                });
                Self::Bounds(w.map(|w| chart.apply(&w)), dual)
            }
            Self::Infeasible(dual) => {
                let zero = vec![Rational::new(); original.c.len()];
                Self::Infeasible(lift(dual, zero.clone(), zero))
            }
            Self::Ray(ray) | Self::Unbounded(_, ray) => Self::Ray(chart.apply_linear(&ray)),
            Self::OnFaces(links, last) => {
                Self::OnFaces(links, last.in_chart(original, chart, equalities).into())
            }
        }
    }
}

fn multipliers(program: &Conic, iterate: &Iterate<Float>, tangent: Vec<Rational>) -> Option<Dual> {
    let mut z = vector::exact(&iterate.z)?.into_iter();
    Some(Dual {
        blocks: program.split(&mut z),
        equalities: z.collect(),
        tangent,
    })
}

impl From<Finding> for Outcome {
    fn from(finding: Finding) -> Self {
        match finding {
            Finding::Optimal { x, dual } => Self::Bounds(Some(x), Some(dual)),
            Finding::Infeasible(dual) => Self::Infeasible(dual),
            Finding::Unbounded { x, ray } => Self::Unbounded(x, ray),
        }
    }
}

/// Whether each of `slacks` lies in its block's cone, exactly.
pub(super) fn in_cones(blocks: &[Block], slacks: impl IntoIterator<Item = Vec<Rational>>) -> bool {
    blocks
        .iter()
        .zip(slacks)
        .all(|(block, s)| piece_value(&block.cone.kind(), &s, &[], 0).is_ok())
}

/// Whether each of `multipliers` lies in the dual of its block's cone, exactly.
pub(super) fn in_dual_cones(blocks: &[Block], multipliers: &[Vec<Rational>]) -> bool {
    in_cones(
        blocks,
        blocks
            .iter()
            .zip(multipliers)
            .map(|(block, z)| block.cone.mirror(z.len()).apply(z)),
    )
}
