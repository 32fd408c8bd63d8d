//! A problem as a term of the type `problem` of `proofs/Checker/Claims.v`, in `Q_scope`.

use super::algebra::Algebra;
use super::names::{self, labelled};
use super::parts::{Part, Shape, parts};
use super::syntax::{argument, column, list, rational, triangle};
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Body, Elliptope, Problem, Sense, Template};

/// The most variables that get a definition each.
const NAMED_VARIABLES: usize = 2000;

/// The problem under the name `subject`, after the numbers of its variables in the module `var` if they have names.
pub(super) fn definition(problem: &Problem, subject: &str) -> String {
    let (mut text, mut variables) = (String::new(), Vec::new());
    if problem.model().is_none() && (1..=NAMED_VARIABLES).contains(&problem.names().len()) {
        text += "Module var.\n";
        for (j, name) in names::variables(problem).iter().enumerate() {
            text += &format!("  Definition {name} := {j}%N.\n");
            variables.push(format!("var.{name}"));
        }
        text += "End var.\n\n";
    }
    format!(
        "{text}Definition {subject} : problem := {}.\n",
        term(problem, &variables)
    )
}

pub(super) fn in_algebra(problem: &Problem) -> Option<Algebra> {
    let Body::Vector(template) = &*problem.body else {
        return None;
    };
    let (linear, parts) = (linear(problem, template), named_parts(problem, template));
    Algebra::new(names::variables(problem), problem.sense, &linear, &parts)
}

fn term(problem: &Problem, variables: &[String]) -> String {
    let graph = |graph: &Graph| {
        let edges = graph.edges.iter();
        let edges = edges.map(|(i, j, weight)| format!("({i}%N, {j}%N, {})", rational(weight)));
        format!("{}\n   {}", graph.nodes, column(edges))
    };
    match (&*problem.body, problem.application()) {
        (Body::Vector(body), _) => template(problem, body, variables),
        (Body::Matrix(_), None) => term(&problem.vector_form(), &[]),
        (_, Some(Elliptope::MaxCut(edges))) => format!("MaxCut {}", graph(edges)),
        (_, Some(Elliptope::MaxKCut(edges, k))) => format!("MaxKCut {k} {}", graph(edges)),
        (_, Some(Elliptope::Cluster(affinity))) => {
            let rows = affinity.iter().map(|row| list(row.iter().map(rational)));
            format!("Cluster\n   {}", column(rows))
        }
    }
}

/// The linear part of the objective, in the problem's own sense.
fn linear(problem: &Problem, template: &Template) -> Affine {
    let costs = (template.c.iter().cloned().enumerate()).map(|(j, cost)| (0, j, cost));
    let minimised = Affine::new(1, costs, [(0, problem.offset.clone())]);
    match problem.sense {
        Sense::Min => minimised,
        Sense::Max => minimised.negated(),
    }
}

/// A linear constraint takes the name of its row, and anything else that of its piece.
fn named_parts<'a>(problem: &'a Problem, template: &'a Template) -> Vec<Part<'a>> {
    let (rows, mut parts) = (names::rows(problem), parts(template, None));
    let mut starts = vec![template.equalities.rows];
    for piece in &template.set {
        starts.push(starts[starts.len() - 1] + piece.map.rows);
    }
    for part in &mut parts {
        let (start, whole) = match part.piece.map(|k| (k, k.checked_sub(template.set.len()))) {
            None => (Some(0), None),
            Some((k, None)) => (Some(starts[k]), problem.names.of_set(k)),
            Some((_, Some(k))) => (None, problem.names.of_term(k)),
        };
        let start = start.filter(|_| {
            matches!(
                part.shape,
                Shape::Zero | Shape::Nonnegative | Shape::Between(..)
            )
        });
        let own = |i: usize| {
            start
                .and_then(|start| rows.get(start + i).copied())
                .filter(|name| !name.is_empty())
        };
        part.names = (0..part.map.rows)
            .map(|i| own(i).or(whole).unwrap_or_default())
            .collect();
    }
    parts
}

fn template(problem: &Problem, template: &Template, variables: &[String]) -> String {
    let goal = match problem.sense {
        Sense::Min => "Minimise",
        Sense::Max => "Maximise",
    };
    let (terms, constraints): (Vec<_>, _) = named_parts(problem, template)
        .into_iter()
        .partition(Part::is_term);
    let entries = |part: &Part| {
        let entries = entries(part, variables).into_iter().enumerate();
        Vec::from_iter(entries.map(|(i, entry)| labelled(part.name(i), entry)))
    };
    format!(
        "Template {{|\n  variables := {};\n  goal := {goal};\n  linear := {};\n  \
         penalties :=\n   {};\n  constraints :=\n   {} |}}",
        template.c.len(),
        functions(&linear(problem, template), variables).concat(),
        column(terms.iter().flat_map(entries)),
        column(constraints.iter().flat_map(entries)),
    )
}

/// The constraints or the terms that a part stands for.
fn entries(part: &Part, variables: &[String]) -> Vec<String> {
    let us = functions(&part.map, variables);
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

/// Each row of the map, as an `affine`. A variable with no name has its number.
pub(super) fn functions(map: &Affine, variables: &[String]) -> Vec<String> {
    let mut terms = vec![Vec::new(); map.rows];
    for (i, j, value) in &map.linear {
        let variable = variables
            .get(*j)
            .cloned()
            .unwrap_or_else(|| format!("{j}%N"));
        terms[*i].push(format!("({}, {variable})", rational(value)));
    }
    let rows = map.dense_constant().into_iter().zip(terms);
    rows.map(|(constant, terms)| format!("Affine {} {}", argument(&constant), list(terms)))
        .collect()
}
