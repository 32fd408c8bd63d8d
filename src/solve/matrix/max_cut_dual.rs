//! Vector problems that are the dual of a Max-Cut relaxation, as SDPLIB's `mcp` and `maxG` families are.
//!
//! Such a problem minimises a multiple of the trace of `B + Diag(a x)`, over the x that make it positive semidefinite.
//! Its multiplier is that multiple of a matrix in the elliptope, and its matrix is a multiple of that problem's slack.

use rug::{Float, Integer, Rational};

use crate::certificate::{Certificate, Conclusion, Evidence, Multiplier, Multipliers, Point};
use crate::engine::{Progress, Watch};
use crate::error::Result;
use crate::matrix;
use crate::options::Accuracy;
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Body, Elliptope, Kind, Problem, Sense, packed};
use crate::solve::answer::{Answer, Status};
use crate::solve::reduction::Reduction;

/// Up to this size the general solver is as quick.
const SMALL: usize = 20;

/// The Max-Cut relaxation that a vector problem is the dual of.
struct MaxCutDual<'a> {
    original: &'a Problem,
    accuracy: &'a Accuracy,
    /// For each row: the variable on its diagonal, that variable's coefficient a, and `B_ii`.
    diagonal: Vec<(usize, Rational, Rational)>,
    /// The objective is this times the trace, plus a constant.
    multiple: Rational,
    /// Its weights are `4 multiple B_ij`.
    graph: Graph,
    /// The relaxation, with the sense and the constant that give it the same optimum.
    reduced: Problem,
}

/// Solves `problem` as a matrix problem; `None` if it has another shape, or if that search decides nothing.
pub(in crate::solve) fn solve_as_dual(
    problem: &Problem,
    watch: &mut Watch,
) -> Result<Option<Answer>> {
    let options = watch.options;
    let is_plain = options.x0.is_none() && options.t0.is_none() && options.radius.is_none();
    let Some(dual) = is_plain
        .then(|| MaxCutDual::recognise(problem, &options.accuracy))
        .flatten()
    else {
        return Ok(None);
    };
    let Body::Matrix(form) = &*dual.reduced().body else {
        return Ok(None);
    };
    let mut show = |observer: &mut dyn FnMut(&Progress), step: &Progress| {
        observer(&Progress {
            t: step.t.clone(),
            objective: step.objective.clone(),
            gap: step.gap.clone(),
            x: &|| dual.estimate(&step.x(), &step.t),
            ..*step
        });
    };
    let mut report = watch.through(&mut show, |watch| {
        matrix::solve(dual.reduced(), form, watch)
    })?;
    report.certificate = dual.lift(report.certificate);
    Ok(
        Some(Answer::of(problem, report, watch))
            .filter(|answer| answer.status != Status::Undecided),
    )
}

impl Reduction for MaxCutDual<'_> {
    type Problem = Problem;
    type Evidence = Option<Certificate>;

    fn reduced(&self) -> &Problem {
        &self.reduced
    }

    fn lift(&self, found: Option<Certificate>) -> Option<Certificate> {
        let Certificate {
            evidence:
                Evidence::Bounds {
                    point,
                    multipliers: Some(Multipliers::Slack { slack, .. }),
                    ..
                },
            claim: Conclusion::Bounds { lower, upper, .. },
            ..
        } = found?
        else {
            return None;
        };
        let room = |(lower, upper): (Rational, Rational)| {
            self.accuracy
                .gap(&lower.clone().abs().min(upper.clone().abs()))
                - upper
                + lower
        };
        let evidence = Evidence::Bounds {
            point: Some(self.point(&slack)),
            multipliers: point.map(|x| self.multipliers(&x, lower.zip(upper).map(room))),
            radius: None,
        };
        Some(Certificate::seal(self.original, evidence).ok()?.0)
    }
}

impl<'a> MaxCutDual<'a> {
    fn recognise(original: &'a Problem, accuracy: &'a Accuracy) -> Option<Self> {
        let Body::Vector(template) = &*original.body else {
            return None;
        };
        let ([piece], [], 0) = (&template.set[..], &template.g[..], template.equalities.rows)
        else {
            return None;
        };
        let n = template.c.len();
        if piece.kind != (Kind::Psd { size: n }) || piece.map.linear.len() != n || n <= SMALL {
            return None;
        }
        let (mut diagonal, mut is_used) = (Vec::new(), vec![false; n]);
        let (_, first, coefficient) = &piece.map.linear[0];
        let multiple = Rational::from(&template.c[*first] / coefficient);
        for (i, (row, k, a)) in piece.map.linear.iter().enumerate() {
            let fits =
                *row == packed::index(i, i) && Rational::from(a * &multiple) == template.c[*k];
            if !fits || std::mem::replace(&mut is_used[*k], true) {
                return None;
            }
            diagonal.push((*k, a.clone(), Rational::new()));
        }
        let mut edges = Vec::new();
        for (row, value) in &piece.map.constant {
            match packed::position(*row) {
                (i, j) if i == j => diagonal[i].2.clone_from(value),
                (i, j) => edges.push((i, j, Rational::from(value * &multiple) * 4)),
            }
        }
        let trace: Rational = diagonal.iter().map(|row| &row.2).sum();
        let weight: Rational = edges.iter().map(|edge| &edge.2).sum();
        let offset = trace * &multiple + weight / 2u8 - &original.offset;
        let sense = if original.sense == Sense::Min {
            Sense::Max
        } else {
            Sense::Min
        };
        let graph = Graph { nodes: n, edges };
        multiple.is_positive().then(|| Self {
            reduced: Problem::new(
                sense,
                offset,
                Body::Matrix(Elliptope::MaxCut(graph.clone()).into()),
            ),
            original,
            accuracy,
            diagonal,
            multiple,
            graph,
        })
    }

    /// The x that gives the slack this diagonal.
    fn variables(&self, slack: Vec<Rational>) -> Vec<Rational> {
        let mut x = vec![Rational::new(); slack.len()];
        for ((k, a, b), entry) in self.diagonal.iter().zip(slack) {
            x[*k] = (entry / &self.multiple - b) / a;
        }
        x
    }

    /// The x that goes with an iterate X, for which `S X = t I` on the diagonal.
    fn estimate(&self, x: &[Float], t: &Float) -> Vec<Float> {
        let n = self.graph.nodes;
        let mut slack = vec![t.clone(); n];
        for (i, j, weight) in &self.graph.edges {
            let term = Float::with_val(t.prec(), &x[i * n + j] * weight) >> 2u32;
            slack[*i] -= &term;
            slack[*j] -= &term;
        }
        let exact = slack.iter().map(|s| s.to_rational().unwrap_or_default());
        let x = self.variables(exact.collect());
        x.iter().map(|x| Float::with_val(t.prec(), x)).collect()
    }

    /// The point whose matrix is this slack, plus a diagonally dominant matrix that restores B off the diagonal.
    fn point(&self, slack: &[(usize, usize, Rational)]) -> Point {
        let n = self.graph.nodes;
        let costs = self
            .graph
            .edges
            .iter()
            .map(|(i, j, weight)| (*i, *j, -Rational::from(weight >> 2u32)));
        let mut diagonal = vec![Rational::new(); n];
        for (i, j, value) in Affine::new(n, costs.chain(slack.iter().cloned()), []).linear {
            if i == j {
                diagonal[i] += value;
            } else {
                diagonal[i] += &*value.as_abs();
                diagonal[j] += value.abs();
            }
        }
        Point::Vector {
            nearby: None,
            x: self.variables(diagonal),
            witnesses: vec![Vec::new()],
        }
    }

    /// The multiplier for X. The matrix of a cut is singular, which is slow to check: it gives up half of `room`, the
    /// accuracy that is to spare, to move towards I.
    fn multipliers(&self, x: &Point, room: Option<Rational>) -> Multipliers {
        let mut factor = Rational::from(&self.multiple * 2);
        if let (Point::Gram { shift: 0, .. }, Some(room)) = (x, room.filter(Rational::is_positive))
        {
            let weight: Rational = self
                .graph
                .edges
                .iter()
                .map(|edge| edge.2.clone().abs())
                .sum();
            let places = Integer::from((weight / room).ceil_ref()).significant_bits() + 1;
            factor -= Rational::from(&factor >> places);
        }
        let entry = |(i, j)| match i == j {
            true => self.multiple.clone(),
            false => matrix::entry(x, i, j) * &factor,
        };
        let z = packed::positions(self.graph.nodes).map(entry).collect();
        let witness = Vec::new();
        Multipliers::Vector {
            nearby: None,
            equalities: Vec::new(),
            pieces: vec![Multiplier { z, witness }],
        }
    }
}
