//! A problem as a term of the type `problem` of `proofs/Checker/Claims.v`, in `Q_scope`.

use super::parts::{Part, Shape, parts};
use super::syntax::{argument, column, list, rational, triangle};
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Body, Elliptope, Problem, Sense, Template};

pub(super) fn problem(problem: &Problem) -> String {
    let graph = |graph: &Graph| {
        let edges = graph.edges.iter();
        let edges = edges.map(|(i, j, weight)| format!("({i}%N, {j}%N, {})", rational(weight)));
        format!("{}\n   {}", graph.nodes, column(edges))
    };
    match (&*problem.body, problem.application()) {
        (Body::Vector(body), _) => template(problem, body),
        (Body::Matrix(form), None) => template(problem, &form.template()),
        (_, Some(Elliptope::MaxCut(edges))) => format!("MaxCut {}", graph(edges)),
        (_, Some(Elliptope::MaxKCut(edges, k))) => format!("MaxKCut {k} {}", graph(edges)),
        (_, Some(Elliptope::Cluster(affinity))) => {
            let rows = affinity.iter().map(|row| list(row.iter().map(rational)));
            format!("Cluster\n   {}", column(rows))
        }
    }
}

fn template(problem: &Problem, template: &Template) -> String {
    let costs = (template.c.iter().cloned().enumerate()).map(|(j, cost)| (0, j, cost));
    let minimised = Affine::new(1, costs, [(0, problem.offset.clone())]);
    let (goal, linear) = match problem.sense {
        Sense::Min => ("Minimise", minimised),
        Sense::Max => ("Maximise", minimised.negated()),
    };
    let (terms, constraints): (Vec<_>, _) =
        parts(template, None).into_iter().partition(Part::is_term);
    format!(
        "Template {{|\n  variables := {};\n  goal := {goal};\n  linear := {};\n  \
         penalties :=\n   {};\n  constraints :=\n   {} |}}",
        template.c.len(),
        functions(&linear).concat(),
        column(terms.iter().flat_map(entries)),
        column(constraints.iter().flat_map(entries)),
    )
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
        Shape::Form(p) => {
            let entries = p.linear.iter();
            let entries =
                entries.map(|(i, j, value)| format!("({i}%N, {j}%N, {})", rational(value)));
            whole(format!("Form {}", list(entries)))
        }
        Shape::Squares(weight) => whole(format!("Squares {}", argument(weight))),
        Shape::Nuclear(weight, rows) => whole(format!(
            "Nuclear {} {rows} {}",
            argument(weight),
            us.len() / rows
        )),
        Shape::Exponential => vec![format!("Exponential ({})", us.join(") ("))],
        Shape::Power(alpha) => vec![format!("Power {} ({})", argument(alpha), us.join(") ("))],
        Shape::Lorentz => vec![format!("Lorentz ({}) {}", us[0], list(us[1..].to_vec()))],
        Shape::Semidefinite(size) => {
            let rows = triangle(size, |place| us[place].clone());
            vec![format!("Semidefinite {rows}")]
        }
    }
}

/// Each row of the map, as an `affine`.
pub(super) fn functions(map: &Affine) -> Vec<String> {
    let mut terms = vec![Vec::new(); map.rows];
    for (i, j, value) in &map.linear {
        terms[*i].push(format!("({}, {j}%N)", rational(value)));
    }
    let rows = map.dense_constant().into_iter().zip(terms);
    rows.map(|(constant, terms)| format!("Affine {} {}", argument(&constant), list(terms)))
        .collect()
}
