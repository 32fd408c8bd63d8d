//! Whether the dual of a problem is infeasible, which is a question of its own where the problem is infeasible too.

use rug::Rational;

use crate::options::Options;
use crate::problem::conic::Block;
use crate::problem::{Body, Lowered, Piece, Problem, Sense, Template};
use crate::solve::{Status, solve};

/// Whether some ray keeps every constraint and improves the objective without end, if either is proved.
pub(in crate::verify) fn has_ray(problem: &Problem, options: &Options) -> Option<bool> {
    let Body::Vector(template) = &*problem.body else {
        return Some(false);
    };
    let conic = Lowered::new(template, &problem.offset).conic;
    let mut equalities = conic.equalities.linear_part();
    equalities.append(conic.quadratic);
    let cone = |block: &Block| Piece {
        kind: block.cone.kind(),
        map: block.map.linear_part(),
    };
    let blocks = conic.blocks.iter().filter(|block| block.map.rows > 0);
    let rays = Template {
        c: conic.c,
        equalities,
        set: blocks.map(cone).collect(),
        g: Vec::new(),
    };
    let rays = Problem::new(Sense::Min, Rational::new(), Body::Vector(rays));
    let answer = solve(&rays, &options.for_side_question()).ok()?;
    match answer.status {
        Status::Unbounded => Some(true),
        _ => answer.lower.map(|_| false),
    }
}
