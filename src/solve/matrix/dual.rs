//! A matrix inequality, solved through its multiplier.
//!
//! Minimising `<c, x>` under `B + sum x_k A_k >= 0` is dual to minimising `<B, X>` under `<A_k, X> = c_k`, which is a
//! problem in one matrix variable. That engine is the quicker one where nearly every equality fixes one entry of X.

use rug::{Integer, Rational};

use super::inequality::{Face, Inequality};
use crate::certificate::{Certificate, Conclusion, Evidence, Multiplier, Multipliers, Point};
use crate::engine::Watch;
use crate::error::Result;
use crate::matrix;
use crate::options::Accuracy;
use crate::problem::elliptope::Graph;
use crate::problem::matrix::{MatrixForm, Symmetric, copies};
use crate::problem::{Body, Elliptope, Kind, Problem, Sense, Template, packed};
use crate::solve::answer::{Answer, Status};
use crate::solve::reduction::Reduction;

/// Up to this size of X the general solver is as quick.
const SMALL: usize = 20;
/// The most equalities that may hold several entries of X.
const FEW_ROWS: usize = 8;

/// The problem of a vector problem's multiplier.
struct Dual<'a> {
    original: &'a Problem,
    template: &'a Template,
    accuracy: &'a Accuracy,
    inequality: Inequality<'a>,
    face: Face,
    /// The problem in `Y / multiple`, with an equality for each variable. Its diagonal is 1 if that of Y is constant.
    form: MatrixForm,
    multiple: Rational,
    /// The same, with the sense and the constant that give it the original's optimum.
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
        .then(|| Dual::recognise(problem, &options.accuracy))
        .flatten()
    else {
        return Ok(None);
    };
    let Body::Matrix(form) = &*dual.reduced().body else {
        return Ok(None);
    };
    let variables = |multipliers: &Multipliers| dual.variables(multipliers).unwrap_or_default();
    let mut report = matrix::solve(dual.reduced(), form, watch, Some(&variables))?;
    report.certificate = dual.lift(report.certificate);
    let answer = Answer::of(problem, report, watch);
    Ok(Some(answer).filter(|answer| answer.status != Status::Undecided))
}

impl Reduction for Dual<'_> {
    type Problem = Problem;
    type Evidence = Option<Certificate>;

    fn reduced(&self) -> &Problem {
        &self.reduced
    }

    fn lift(&self, found: Option<Certificate>) -> Option<Certificate> {
        let Certificate {
            evidence,
            claim: Conclusion::Bounds { lower, upper, .. },
            ..
        } = found?
        else {
            return None;
        };
        let room = lower.zip(upper).map(|(lower, upper)| {
            let size = lower.clone().abs().min(upper.clone().abs());
            self.accuracy.gap(&size) - upper + lower
        });
        let (y, slack) = evidence.sides();
        let point = |x| Point::Vector {
            nearby: None,
            x,
            witnesses: vec![Vec::new(); self.template.set.len()],
        };
        let evidence = Evidence::Bounds {
            point: slack.and_then(|slack| self.variables(slack)).map(point),
            multipliers: y.map(|y| self.multipliers(y, room)),
            radius: None,
        };
        Some(Certificate::seal(self.original, evidence).ok()?.0)
    }
}

impl<'a> Dual<'a> {
    fn recognise(original: &'a Problem, accuracy: &'a Accuracy) -> Option<Self> {
        let Body::Vector(template) = &*original.body else {
            return None;
        };
        let sizes = template.set.iter().filter_map(|piece| match piece.kind {
            Kind::Psd { size } => Some(size),
            _ => None,
        });
        let largest = sizes.max().filter(|size| *size > SMALL)?;
        // An implied row may add a second entry to an equality.
        let inequality = Inequality::new(template)
            .filter(|inequality| inequality.variables_beyond(2) <= FEW_ROWS)?;
        let face = inequality.face(&template.c);
        let constraints = inequality.constraints(&face);
        let rows = constraints.linear.chunk_by(|a, b| a.0 == b.0);
        if face.size > largest + FEW_ROWS || rows.filter(|row| row.len() > 1).count() > FEW_ROWS {
            return None;
        }
        let equalities = |multiple: &Rational| {
            let sides = template.c.iter().map(|c| -c.clone() / multiple);
            constraints.clone().plus(sides)
        };
        let mut form = MatrixForm::new(face.size, equalities(Rational::ONE));
        let fixed = |i: usize| form.fixed().get(&(i, i));
        let multiple = fixed(0)
            .filter(|first| first.is_positive() && (0..face.size).all(|i| fixed(i) == Some(first)))
            .map_or(1.into(), Rational::clone);
        form.set_equalities(equalities(&multiple));
        form.radius().filter(Rational::is_positive)?;
        let costs = inequality.objective(&face).linear.into_iter();
        form.c = Symmetric::sparse(costs.map(|(_, place, cost)| {
            let (i, j) = packed::position(place);
            (i, j, cost * &multiple / copies(i, j))
        }));
        let sense = match original.sense {
            Sense::Min => Sense::Max,
            Sense::Max => Sense::Min,
        };
        let (body, constant) = as_max_cut(&form).unwrap_or_else(|| (form.clone(), 0.into()));
        Some(Self {
            reduced: Problem::new(sense, constant - &original.offset, Body::Matrix(body)),
            original,
            template,
            accuracy,
            inequality,
            face,
            form,
            multiple,
        })
    }

    /// The x whose matrix is this slack on the face. Where it cannot match an entry, a fixed diagonal makes up for that.
    fn variables(&self, multipliers: &Multipliers) -> Option<Vec<Rational>> {
        let Multipliers::Slack { slack, equalities } = multipliers else {
            return None;
        };
        let (form, map) = (&self.form, self.form.equalities());
        let mut x = Vec::from_iter(equalities.iter().map(|y| -y.clone()));
        x.resize(map.rows, Rational::new());
        let coefficient = |place: usize, a: &Rational| {
            let (i, j) = packed::position(place);
            (i, j, Rational::from(a / copies(i, j)))
        };
        let pulls = map.linear.iter().filter(|term| !x[term.0].is_zero());
        let pulls = pulls.map(|(k, place, a)| coefficient(*place, &(-x[*k].clone() * a)));
        let costs = form.c.listed().map(|(i, j, cost)| (i, j, -cost.clone()));
        let misses = Symmetric::sparse(slack.iter().cloned().chain(costs).chain(pulls));
        let mut dominance = vec![Rational::new(); form.size];
        for (i, j, miss) in misses.listed() {
            if i != j && !form.fixed().contains_key(&(i, j)) {
                dominance[i] += &*miss.as_abs();
                dominance[j] += &*miss.as_abs();
            }
        }
        let mut unmatched = form.fixed().clone();
        for row in map.linear.chunk_by(|a, b| a.0 == b.0) {
            if let [(k, place, a)] = row
                && let (i, j, a) = coefficient(*place, a)
                && unmatched.remove(&(i, j)).is_some()
            {
                let extra = if i == j {
                    &dominance[i]
                } else {
                    Rational::ZERO
                };
                x[*k] += Rational::from(misses.at(i, j) + extra) / a;
            }
        }
        x.iter_mut().for_each(|x| *x /= &self.multiple);
        if let Some((k, coefficient)) = &self.face.exposing {
            // By its Schur complement, the matrix is semidefinite once the square outweighs its norm squared, over its
            // least eigenvalue on the face. The slack was rounded to far finer steps than that eigenvalue.
            let places = slack.iter().map(|entry| entry.2.denom().significant_bits());
            let weight = self.inequality.norm(&x).square() * &self.multiple;
            let bits = Integer::from(weight.ceil_ref()).significant_bits() + places.max()?;
            x[*k] = (Rational::from(1) << bits) / coefficient;
        }
        Some(x)
    }

    /// The multipliers for Y. The matrix of a cut is singular, which is slow to check: it gives up half of `room`, the
    /// accuracy that is to spare, to move towards I.
    fn multipliers(&self, y: &Point, room: Option<Rational>) -> Multipliers {
        let mut shrunk = self.multiple.clone();
        if let (Point::Gram { shift: 0, .. }, Some(room)) = (y, room.filter(Rational::is_positive))
        {
            let weight: Rational = self.form.c.values().map(|cost| cost.clone().abs()).sum();
            let places = Integer::from((weight / room).ceil_ref()).significant_bits() + 3;
            shrunk -= Rational::from(&shrunk >> places);
        }
        let scaled = |p, q| match if p == q { &self.multiple } else { &shrunk } {
            factor if *factor == 1 => matrix::entry(y, p, q),
            factor => matrix::entry(y, p, q) * factor,
        };
        let pieces = self.template.set.iter().zip(self.inequality.starts());
        let pieces = pieces.map(|(piece, first)| {
            let entry = |(i, j): (usize, usize)| {
                self.face.entry(first + i, first + j, scaled) << u32::from(i != j)
            };
            let z = match piece.kind {
                Kind::Psd { size } => packed::positions(size).map(entry).collect(),
                _ => (0..piece.map.rows).map(|i| entry((i, i))).collect(),
            };
            let witness = Vec::new();
            Multiplier { z, witness }
        });
        Multipliers::Vector {
            nearby: None,
            equalities: Vec::new(),
            pieces: pieces.collect(),
        }
    }
}

/// A form with a unit diagonal and no other equality as a Max-Cut relaxation, whose search also tries cuts; and what its
/// objective is less by.
fn as_max_cut(form: &MatrixForm) -> Option<(MatrixForm, Rational)> {
    if !(form.has_unit_diagonal() && form.equalities().rows == form.size) {
        return None;
    }
    let costs = || form.c.listed();
    let edges = costs().filter(|(i, j, _)| i != j);
    let graph = Graph {
        nodes: form.size,
        edges: Vec::from_iter(edges.map(|(i, j, cost)| (i, j, cost.clone() * 4))),
    };
    let constant = costs().map(|(i, j, cost)| cost.clone() * copies(i, j));
    Some((Elliptope::MaxCut(graph).into(), constant.sum()))
}
