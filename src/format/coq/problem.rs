//! A problem as a term of the type `problem` of `proofs/Checker/Claims.v`, in `Q_scope`.

use rug::Rational;

use super::parts::{Part, Shape, parts};
use super::syntax::{argument, column, list, rational, triangle};
use crate::error::Result;
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Body, Elliptope, Problem, Sense, Template, packed};

pub(super) fn problem(problem: &Problem) -> Result<String> {
    let graph = |graph: &Graph| {
        let edges = graph.edges.iter();
        let edges = edges.map(|(i, j, weight)| format!("({i}%N, {j}%N, {})", rational(weight)));
        format!("{}\n   {}", graph.nodes, column(edges))
    };
    Ok(match (&*problem.body, problem.application()) {
        (Body::Matrix(_), None) => return Err(crate::Error::Usage("the Coq checker knows cuts and clustering, but no other matrix problem; write this one with a vector variable first, as CBF or SDPA".into())),
        (Body::Vector(body), _) => template(problem, body)?,
        (_, Some(Elliptope::MaxCut(edges))) => format!("MaxCut {}", graph(edges)),
        (_, Some(Elliptope::MaxKCut(edges, k))) => format!("MaxKCut {k} {}", graph(edges)),
        (_, Some(Elliptope::Cluster(affinity))) => {
            let rows = affinity.iter().map(|row| list(row.iter().map(rational)));
            format!("Cluster\n   {}", column(rows))
        }
    })
}

fn template(problem: &Problem, template: &Template) -> Result<String> {
    let costs = (template.c.iter().cloned().enumerate()).map(|(j, cost)| (0, j, cost));
    let minimised = Affine::new(1, costs, [(0, problem.offset.clone())]);
    let (goal, linear) = match problem.sense {
        Sense::Min => ("Minimise", minimised),
        Sense::Max => ("Maximise", minimised.negated()),
    };
    let (terms, constraints): (Vec<_>, _) =
        (parts(template, None)?.into_iter()).partition(Part::is_term);
    Ok(format!(
        "Template {{|\n  variables := {};\n  goal := {goal};\n  linear := {};\n  \
         penalties :=\n   {};\n  constraints :=\n   {} |}}",
        template.c.len(),
        functions(&linear).concat(),
        column(terms.iter().flat_map(entries)),
        column(constraints.iter().flat_map(entries)),
    ))
}

/// The constraints or the terms that a part stands for.
fn entries(part: &Part) -> Vec<String> {
    let us = functions(&part.map);
    let each = |head: &dyn Fn(usize) -> String| {
        let rows = us.iter().enumerate();
        rows.map(|(i, u)| format!("{} ({u})", head(i))).collect()
    };
    let whole = |head: String| vec![format!("{head} {}", list(us.clone()))];
    match part.shape {
        Shape::Zero => each(&|_| "Zero".into()),
        Shape::Nonnegative => each(&|_| "Nonnegative".into()),
        Shape::Between(lower, upper) => {
            each(&|i| format!("Between {} {}", argument(&lower[i]), argument(&upper[i])))
        }
        Shape::Abs(weights) => each(&|i| format!("Abs {}", argument(&weights[i]))),
        Shape::Ball(radius) => whole(format!("Ball {}", argument(radius))),
        Shape::Norm(weight) => whole(format!("Norm {}", argument(weight))),
        Shape::MaxAbs(weight) => whole(format!("MaxAbs {}", argument(weight))),
        Shape::Quadratic(p) => {
            let p = lower_triangle(p);
            let rows = triangle(us.len(), |place| rational(&p[place]));
            whole(format!("Quadratic {rows}"))
        }
        Shape::Lorentz => vec![format!("Lorentz ({}) {}", us[0], list(us[1..].to_vec()))],
        Shape::Semidefinite(size) => {
            let rows = triangle(size, |place| us[place].clone());
            vec![format!("Semidefinite {rows}")]
        }
    }
}

/// The symmetric linear part of a map, packed.
pub(super) fn lower_triangle(p: &Affine) -> Vec<Rational> {
    let mut matrix = vec![Rational::new(); packed::len(p.rows)];
    for (i, j, value) in p.linear.iter().filter(|(i, j, _)| i >= j) {
        matrix[packed::index(*i, *j)].clone_from(value);
    }
    matrix
}

/// Each row of the map, as an `affine`.
fn functions(map: &Affine) -> Vec<String> {
    let mut terms = vec![Vec::new(); map.rows];
    for (i, j, value) in &map.linear {
        terms[*i].push(format!("({}, {j}%N)", rational(value)));
    }
    let rows = map.dense_constant().into_iter().zip(terms);
    rows.map(|(constant, terms)| format!("Affine {} {}", argument(&constant), list(terms)))
        .collect()
}
