//! Vector problems that are the dual of a Max-Cut relaxation, as SDPLIB's `mcp` and `maxG` families are.
//!
//! Such a problem minimises a multiple of the trace of `B + Diag(a x)`, over the x that make it positive semidefinite.
//! Its multiplier is that multiple of a matrix in the elliptope, and its matrix is a multiple of that problem's slack.

use rug::{Float, Integer, Rational};

use super::evidence;
use crate::certificate::{Certificate, Conclusion, Evidence, Multiplier, Multipliers, Point};
use crate::error::Result;
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Body, Elliptope, Kind, Problem, Sense, Template, packed};
use crate::solve::{Answer, Progress, Status, Watch};

/// Up to this size the general solver is as quick.
const SMALL: usize = 20;

struct Inequality {
    /// For each row: the variable on its diagonal, that variable's coefficient a, and `B_ii`.
    diagonal: Vec<(usize, Rational, Rational)>,
    /// The objective is this times the trace, plus a constant.
    multiple: Rational,
    /// Its weights are `4 multiple B_ij`.
    graph: Graph,
}

/// Solves `problem` through the elliptope; `None` if it has another shape, or if that search decides nothing.
pub(crate) fn solve_as_dual(problem: &Problem, watch: &mut Watch) -> Result<Option<Answer>> {
    let options = watch.options;
    let is_plain = options.x0.is_none() && options.t0.is_none() && options.radius.is_none();
    let inequality = match &*problem.body {
        Body::Vector(template) if is_plain => Inequality::recognise(template),
        _ => None,
    };
    let Some(inequality) = inequality else {
        return Ok(None);
    };
    let (body, dual) = inequality.dual(problem);
    let mut show = |observer: &mut dyn FnMut(&Progress), step: &Progress| {
        observer(&Progress {
            t: step.t.clone(),
            objective: step.objective.clone(),
            gap: step.gap.clone(),
            x: &|| inequality.estimate(&step.x(), &step.t),
            ..*step
        });
    };
    let found = watch.through(&mut show, |watch| super::solve(&dual, &body, watch))?;
    Ok(inequality.answer(problem, found, watch))
}

impl Inequality {
    fn recognise(template: &Template) -> Option<Self> {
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
        multiple.is_positive().then_some(Self {
            diagonal,
            multiple,
            graph: Graph { nodes: n, edges },
        })
    }

    /// The Max-Cut problem, with the sense and the constant that give it the same optimum.
    fn dual(&self, problem: &Problem) -> (Elliptope, Problem) {
        let trace: Rational = self.diagonal.iter().map(|row| &row.2).sum();
        let weight: Rational = self.graph.edges.iter().map(|edge| &edge.2).sum();
        let offset = trace * &self.multiple + weight / 2u8 - &problem.offset;
        let sense = match problem.sense {
            Sense::Min => Sense::Max,
            Sense::Max => Sense::Min,
        };
        let body = Elliptope::MaxCut(self.graph.clone());
        (
            body.clone(),
            Problem::new(sense, offset, Body::Matrix(body)),
        )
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
        let entry = |&(i, j): &_| match i == j {
            true => self.multiple.clone(),
            false => evidence::entry(x, i, j) * &factor,
        };
        let places: Vec<_> = packed::positions(self.graph.nodes).collect();
        let z = Vec::from_iter(places.iter().map(entry));
        let witness = Vec::new();
        Multipliers::Vector {
            nearby: None,
            equalities: Vec::new(),
            pieces: vec![Multiplier { z, witness }],
        }
    }

    /// The answer to `problem`, resting on a certificate that is checked against it.
    fn answer(&self, problem: &Problem, found: Answer, watch: &Watch) -> Option<Answer> {
        let accuracy = &watch.options.accuracy;
        let room = found
            .lower
            .as_ref()
            .zip(found.upper.as_ref())
            .map(|(lower, upper)| {
                accuracy.gap(&lower.clone().abs().min(upper.clone().abs())) - upper + lower
            });
        let Evidence::Bounds {
            point,
            multipliers: Some(Multipliers::Slack(slack)),
            ..
        } = &found.certificate.as_ref()?.evidence
        else {
            return None;
        };
        let (multipliers, point) = (
            point.as_ref().map(|x| self.multipliers(x, room)),
            Some(self.point(slack)),
        );
        let evidence = Evidence::Bounds {
            point,
            multipliers,
            radius: None,
        };
        let (certificate, conclusion) = Certificate::seal(problem, evidence).ok()?;
        let is_met = matches!(
            &conclusion,
            Conclusion::Bounds { lower: Some(lower), upper: Some(upper), .. } if accuracy.is_met(lower, upper)
        );
        let mut answer = match found.status {
            Status::Optimal if is_met => found,
            Status::Stopped => found,
            _ => return None,
        };
        answer.rest_on(problem, certificate);
        Some(answer)
    }
}
