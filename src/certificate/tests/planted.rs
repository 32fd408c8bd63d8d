//! Problems whose answer is known by construction, each with evidence that leaves no gap. No solver is involved.

use rug::{Integer, Rational};

use super::pieces::{KINDS, SETS, Tape, piece, scaled};
use crate::certificate::exact::dot;
use crate::certificate::{Evidence, Multipliers, Point};
use crate::problem::elliptope::Graph;
use crate::problem::{Affine, Body, Elliptope, Kind, Piece, Problem, Sense, Template, packed};
use crate::random::Random;

const VARIABLES: usize = 3;
/// Every planted minimiser lies within this radius.
pub(super) const RADIUS: u32 = 8;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Truth {
    /// In the problem's own sense.
    Optimum(Rational),
    Infeasible,
    Unbounded,
}

pub(crate) struct Case {
    pub(crate) problem: Problem,
    pub(crate) truth: Truth,
    /// It proves the truth, unless it is for a verdict that the problem just misses.
    pub(crate) evidence: Evidence,
}

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Free,
    /// The equalities fix x, so their multipliers can make up for any change in the others.
    Pinned,
    /// An equality asks for the optimal value, or for less.
    Cut,
    /// The minimiser is also a ray, along which the objective is level or falls.
    Ray,
}

impl Case {
    /// The case of this seed. A `change` alters one of the numbers that it is made from.
    pub(crate) fn new(seed: u64, change: Option<&mut Random>) -> Self {
        let mut random = Random::new(seed);
        let mut numbers: Vec<_> = (0..41).map(|_| random.range(-3..=3)).collect();
        if let Some(change) = change {
            numbers[change.range(0..=40) as usize] = change.range(-3..=3);
        }
        let tape = &mut Tape(numbers.iter().cycle());
        let size = [2, 3, 3, 5][random.range(0..=3) as usize];
        let family = match seed % 5 {
            0 => Family::Free,
            1 => Family::Pinned,
            2 => Family::Cut,
            3 => Family::Ray,
            _ => return on_the_elliptope(seed / 5, size + 1, tape),
        };
        let known = if family == Family::Cut { SETS } else { KINDS };
        let mut kinds = vec![seed as usize / 5 % known];
        kinds.extend((0..random.range(0..=1)).map(|_| random.bits() as usize % known));
        kinds.sort_unstable();
        let sense = [Sense::Min, Sense::Max][random.range(0..=1) as usize];
        in_a_vector(family, &kinds, size, sense, tape)
    }
}

/// A map that takes x to u, and whose linear part takes x to `slope`. The first entry of x is 1.
fn through(x: &[Rational], u: &[Rational], slope: &[Rational], tape: &mut Tape) -> Affine {
    let mut linear = Vec::new();
    for (i, slope) in slope.iter().enumerate() {
        let mut row = tape.list(VARIABLES);
        row[0] = slope - dot(&row[1..], &x[1..]);
        linear.extend(row.into_iter().enumerate().map(|(j, a)| (i, j, a)));
    }
    let constant = u.iter().zip(slope).map(|(u, slope)| u.clone() - slope);
    Affine::new(u.len(), linear, constant.enumerate())
}

fn in_a_vector(
    family: Family,
    kinds: &[usize],
    size: usize,
    sense: Sense,
    tape: &mut Tape,
) -> Case {
    let x = [vec![Rational::from(1)], tape.list(VARIABLES - 1)].concat();
    let (offset, excess) = (tape.any(), tape.any().max(Rational::new()) >> 70u32);
    let mut template = Template::default();
    let (mut value, mut witnesses, mut pieces) = (Rational::new(), Vec::new(), Vec::new());
    let mut c = vec![Rational::new(); VARIABLES];
    for kind in kinds {
        let planted = piece(*kind, size, tape);
        let slope = match planted.kind {
            _ if family != Family::Ray => tape.list(planted.u.len()),
            Kind::Box { .. }
            | Kind::Ball { .. }
            | Kind::PsdInterval { .. }
            | Kind::Simplex
            | Kind::Quadratic { .. }
            | Kind::Squares { .. } => {
                vec![Rational::new(); planted.u.len()]
            }
            _ => planted.u.clone(),
        };
        let map = through(&x, &planted.u, &slope, tape);
        map.add_transposed(&planted.multiplier.z, &mut c);
        let list = if *kind < 8 {
            &mut template.set
        } else {
            &mut template.g
        };
        list.push(Piece {
            kind: planted.kind,
            map,
        });
        value += planted.value;
        witnesses.push(planted.witness);
        pieces.push(planted.multiplier);
    }
    let mut equalities = Vec::new();
    if family == Family::Pinned {
        template.equalities = Affine::selection(0..VARIABLES).plus(x.iter().map(|x| -x.clone()));
        equalities = tape.list(VARIABLES);
        template.equalities.add_transposed(&equalities, &mut c);
    } else if family == Family::Cut {
        let row = c.iter().cloned().enumerate().map(|(j, c)| (0, j, c));
        template.equalities = Affine::new(1, row, [(0, excess.clone() - dot(&c, &x))]);
        equalities = vec![Rational::from(-1)];
    }
    value += dot(&c, &x) + &offset;
    if family == Family::Ray {
        c[0] -= &excess;
    }
    let truth = match family {
        Family::Cut if excess > 0 => Truth::Infeasible,
        Family::Ray if excess > 0 => Truth::Unbounded,
        _ => Truth::Optimum(if sense == Sense::Min { value } else { -value }),
    };
    let point = Point::Vector {
        x,
        witnesses,
        nearby: None,
    };
    let multipliers = Multipliers::Vector {
        equalities,
        pieces,
        nearby: None,
    };
    let evidence = match family {
        Family::Cut => Evidence::Infeasible(multipliers),
        Family::Ray => {
            let ray = point.clone();
            Evidence::Unbounded { point, ray }
        }
        _ => bounds(point, multipliers, (offset > 0).then(|| RADIUS.into())),
    };
    template.c = c;
    let problem = Problem::new(sense, offset, Body::Vector(template));
    Case {
        problem,
        truth,
        evidence,
    }
}

fn bounds(point: Point, multipliers: Multipliers, radius: Option<Rational>) -> Evidence {
    Evidence::Bounds {
        point: Some(point),
        multipliers: Some(multipliers),
        radius,
    }
}

fn on_the_elliptope(family: u64, n: usize, tape: &mut Tape) -> Case {
    let pairs = || packed::positions(n).filter(|(i, j)| i > j);
    let graph = |edges| Graph { nodes: n, edges };
    let signs: Vec<_> = (0..n)
        .map(|_| if tape.any() < 0 { -1 } else { 1 })
        .collect();
    let shift = if tape.any() < 0 { 62 } else { 70 };
    let rows = signs.iter().map(|sign| vec![Integer::from(*sign) << shift]);
    let split = Point::Gram {
        rows: rows.collect(),
        shift,
    };
    let simplex = |parts: usize| {
        let entry = |(i, j)| match i % parts == j % parts {
            true => Rational::from(1),
            false => Rational::from((-1, parts - 1)),
        };
        Point::Dense(packed::positions(n).map(entry).collect())
    };
    let no_slack = (0..n).map(|i| (i, i / 2, Rational::new())).collect();
    let (problem, optimum, point, slack) = match family % 4 {
        // The split cuts every positive edge and no negative one. The slack is a signed Laplacian.
        0 => {
            let weighted = pairs().map(|(i, j)| (i, j, tape.positive() * -signs[i] * signs[j]));
            let edges: Vec<(_, _, Rational)> = weighted.collect();
            let cut = edges.iter().map(|e| &e.2).filter(|w| w.is_positive()).sum();
            let slack = edges.iter().flat_map(|(i, j, weight)| {
                let (entry, size) = (weight.clone() / 4, weight.clone().abs() / 4u8);
                [(*i, *j, entry), (*i, *i, size.clone()), (*j, *j, size)]
            });
            let slack = slack.collect();
            (Elliptope::MaxCut(graph(edges)), cut, split, slack)
        }
        // The complete graph, whose value is n^2/4.
        1 => {
            let weight = tape.positive();
            let edges = pairs().map(|(i, j)| (i, j, weight.clone())).collect();
            let slack = packed::positions(n).map(|(i, j)| (i, j, weight.clone() / 4));
            let optimum = weight.clone() * n * n / 4;
            (
                Elliptope::MaxCut(graph(edges)),
                optimum,
                simplex(n),
                slack.collect(),
            )
        }
        // Three parts cut every edge.
        2 => {
            let across = pairs().filter(|(i, j)| i % 3 != j % 3);
            let edges: Vec<_> = across.map(|(i, j)| (i, j, tape.positive())).collect();
            let cut = edges.iter().map(|e| &e.2).sum();
            (
                Elliptope::MaxKCut(graph(edges), 3),
                cut,
                simplex(3),
                no_slack,
            )
        }
        // A sign pattern of rank one, stretched past the range of K.
        _ => {
            let (p, stretch) = (n / 2, tape.any().abs());
            let right: Vec<_> = signs[p..2 * p].iter().map(|s| Rational::from(*s)).collect();
            let row = |i: usize| scaled(&right, &((stretch.clone() + 1) * signs[i]));
            let rows = signs[..2 * p]
                .iter()
                .map(|sign| vec![Integer::from(*sign) << shift]);
            let point = Point::Gram {
                rows: rows.collect(),
                shift,
            };
            let slack = packed::positions(2 * p).map(|(i, j)| (i, j, Rational::new()));
            (
                Elliptope::Cluster((0..p).map(row).collect()),
                stretch * p * p,
                point,
                slack.collect(),
            )
        }
    };
    Case {
        problem: problem.into(),
        truth: Truth::Optimum(optimum),
        evidence: bounds(
            point,
            Multipliers::Slack {
                slack,
                equalities: Vec::new(),
            },
            None,
        ),
    }
}
