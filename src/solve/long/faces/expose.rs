//! Finds out why one side of a program has no interior point.
//!
//! By the theorem of the alternative, either a side is strictly feasible or an element of the other side's cone is
//! orthogonal to all of it. For the primal side that is a multiplier z with `A' z = 0` and `<b,z> <= 0`; for the dual
//! side, a direction d with `A d` in the cone, `P d = 0` and `<c,d> <= 0`. A strict inequality proves the side empty.
//! Both are found on the path of one auxiliary problem, which is strictly feasible on both sides.

use rug::{Float, Rational};

use super::face::{Face, Reading};
use crate::conic::{Iterate, Origin, Solver};
use crate::engine::Watch;
use crate::num::Real;
use crate::problem::Affine;
use crate::problem::conic::{Block, Cone, Conic, Dual, Side, dot};
use crate::solve::long::best::exact_point;
use crate::solve::long::eliminate::Eliminated;
use crate::solve::long::fixed::{fixed_point, onto};
use crate::solve::long::outcome::{Outcome, in_cones, in_dual_cones};
use crate::solve::long::stall::spread;

/// At a gap of `2^-first`, errors are taken to be below `2^-second`. The element converges like the gap, or like a root
/// of it when its face cannot be exposed in one step.
const LEVELS: [(u32, u32); 5] = [(24, 10), (44, 16), (90, 30), (180, 40), (360, 100)];
/// After this level has failed, cones are [`flattened`].
const FLATTENING_LEVEL: usize = 1;
/// The most steps from one level to the next.
const STEPS: usize = 250;
/// With data this many bits from 1, the set may be so far from the origin that its shape is lost in rounding.
const WIDE_SPREAD: u32 = 16;

/// What is true of one side.
pub(in crate::solve::long) enum Diagnosis {
    /// It seems to have an interior point.
    Interior,
    /// It is empty, as this outcome proves.
    Empty(Outcome),
    /// It lies in these faces, one for each block.
    Thin(Vec<Face>, Exposer),
    Unknown,
}

/// The element that exposes the faces.
pub(in crate::solve::long) enum Exposer {
    Multipliers(Vec<Vec<Rational>>),
    Direction(Vec<Rational>),
}

/// How hard to look before a face is believed. An empty side lies in many faces, and its proof may need more digits.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::solve::long) enum Scrutiny {
    Quick,
    /// Only emptiness is reported.
    ForEmptiness,
}

pub(in crate::solve::long) fn diagnose(
    program: &Conic,
    side: Side,
    scrutiny: Scrutiny,
    watch: &Watch,
) -> Diagnosis {
    match examine(program, side, scrutiny, watch) {
        Diagnosis::Unknown if side == Side::Primal && spread(program) > WIDE_SPREAD => {
            examine(&recentred(program), side, scrutiny, watch)
        }
        diagnosis => diagnosis,
    }
}

/// The same constraints about an origin at which as many rows as possible are zero. No multiplier sees the move.
fn recentred(program: &Conic) -> Conic {
    let size = program.c.len();
    let origin = onto(&program.stacked(), &vec![Rational::new(); size]);
    program.in_chart(&Affine::selection(0..size).plus(origin), size)
}

fn examine(program: &Conic, side: Side, scrutiny: Scrutiny, watch: &Watch) -> Diagnosis {
    let system = homogeneous(program, side);
    let auxiliary = auxiliary(&system);
    let Ok(reduced) = Eliminated::new(&auxiliary, watch) else {
        return Diagnosis::Unknown;
    };
    let Some(mut solver) = Solver::new(
        &reduced.program,
        Origin::Cold(0),
        watch.options.precision,
        LEVELS[2].0,
    ) else {
        return Diagnosis::Unknown;
    };
    for (level, (gap, noise)) in LEVELS.into_iter().enumerate() {
        let (gap, noise) = (
            Float::with_val(64, 1) >> gap,
            Float::with_val(64, 1) >> noise,
        );
        for _ in 0..STEPS {
            let position = solver.position();
            // A positive theta shows a point, or a ray, strictly inside the cones.
            if position.is_feasible(Side::Primal) && position.objective < -position.gap.clone() {
                if side == Side::Primal {
                    return Diagnosis::Interior;
                }
                let point = exact_point(&reduced.program, &solver.iterate(), solver.bits());
                if let Some(mut ray) = point.map(|w| reduced.chart.apply(&w))
                    && ray.pop().is_some_and(|theta| theta.is_positive())
                {
                    return Diagnosis::Empty(Outcome::Ray(ray));
                }
            }
            if position.gap < gap && position.is_on_both_sides() {
                break;
            }
            if watch.stop().is_some() || !solver.step(&gap) {
                return Diagnosis::Unknown;
            }
        }
        let iterate = solver.iterate();
        for reading in [Reading::Coarse(gap.sqrt()), Reading::Fine(noise.clone())] {
            let found = match side {
                Side::Primal => exact_multipliers(program, &system, &iterate, &reading),
                Side::Dual => exact_direction(program, &system, &iterate, &reduced.chart, &reading),
            };
            match found {
                Some(Diagnosis::Thin(..))
                    if scrutiny == Scrutiny::ForEmptiness
                        || matches!(reading, Reading::Coarse(_)) => {}
                Some(Diagnosis::Interior) if matches!(reading, Reading::Coarse(_)) => {}
                Some(diagnosis) => return diagnosis,
                None => {}
            }
        }
        if side == Side::Primal
            && level == FLATTENING_LEVEL
            && let Some(diagnosis) = flattened(program, &iterate, &noise, scrutiny, watch)
        {
            return diagnosis;
        }
    }
    Diagnosis::Unknown
}

/// Multipliers near a flat face of a dual exponential cone tend to it only like 1/log, and those of a power cone like a
/// high root. They hold back all the others. So the search is repeated with each such cone relaxed to the signs of two of
/// its entries, whose multipliers are that face.
fn flattened(
    program: &Conic,
    iterate: &Iterate<Float>,
    noise: &Float,
    scrutiny: Scrutiny,
    watch: &Watch,
) -> Option<Diagnosis> {
    let signs = |entries: [usize; 2]| Block::new(Cone::Nonnegative, Affine::selection(entries));
    let parts = program.split(&mut iterate.z.iter());
    let relaxation = |(block, z): (&Block, Vec<&Float>)| match block.cone {
        Cone::Exp if z[2] <= noise => signs([1, 2]),
        Cone::Power(_) if z[0] <= noise || z[1] <= noise => signs([0, 1]),
        _ => Face::of_zero(block.cone.clone(), z.len()).rest,
    };
    let relaxations = Vec::from_iter(program.blocks.iter().zip(parts).map(relaxation));
    let pairs = || relaxations.iter().zip(&program.blocks);
    pairs().find(|(relaxation, block)| relaxation.cone != block.cone)?;
    let relaxed = Conic {
        blocks: pairs()
            .map(|(relaxation, block)| relaxation.after(&block.map))
            .collect(),
        ..program.clone()
    };
    let lift =
        |z: &[Vec<Rational>]| {
            let parts = pairs().zip(z);
            Vec::from_iter(parts.map(|((relaxation, block), z)| {
                relaxation.map.transposed_product(z, block.map.rows)
            }))
        };
    match examine(&relaxed, Side::Primal, scrutiny, watch) {
        Diagnosis::Thin(_, Exposer::Multipliers(z)) => {
            let z = lift(&z);
            Some(Diagnosis::Thin(
                faces(program, Side::Dual, &z)?,
                Exposer::Multipliers(z),
            ))
        }
        Diagnosis::Empty(Outcome::Infeasible(dual)) => {
            Some(Diagnosis::Empty(Outcome::Infeasible(Dual {
                blocks: lift(&dual.blocks),
                ..dual
            })))
        }
        _ => None,
    }
}

/// The cone `{(w, tau): A w + tau b in K, tau >= 0}`, or `{d: A d in K, -<c,d> >= 0, P d = 0}`.
fn homogeneous(program: &Conic, side: Side) -> Conic {
    let size = program.c.len();
    let scaled = |map: &Affine| {
        let column = map
            .constant
            .iter()
            .filter(|_| side == Side::Primal)
            .map(|(i, value)| (*i, size, value.clone()));
        Affine::new(map.rows, map.linear.iter().cloned().chain(column), [])
    };
    let (columns, last, equalities) = match side {
        Side::Primal => (size + 1, Affine::selection([size]), Affine::default()),
        Side::Dual => (
            size,
            Affine::row(program.c.clone()).negated(),
            program.quadratic.clone(),
        ),
    };
    let blocks = program.blocks.iter().map(|block| Block {
        cone: block.cone.clone(),
        map: scaled(&block.map),
    });
    let blocks = blocks
        .chain([Block::new(Cone::Nonnegative, last)])
        .collect();
    Conic {
        c: vec![Rational::new(); columns],
        equalities,
        blocks,
        ..Conic::default()
    }
}

/// Maximise theta, with `B y - theta e` in the cone and `<e, B y> <= 1`.
fn auxiliary(system: &Conic) -> Conic {
    let theta = system.c.len();
    let units: Vec<_> = system.blocks.iter().map(Block::unit).collect();
    let trace = Affine::row(system.transposed_product(&units));
    let shifted = system.blocks.iter().zip(units).map(|(block, unit)| {
        let column = unit
            .into_iter()
            .enumerate()
            .map(|(i, value)| (i, theta, -value));
        Block {
            cone: block.cone.clone(),
            map: Affine::new(
                block.map.rows,
                block.map.linear.iter().cloned().chain(column),
                [],
            ),
        }
    });
    Conic {
        c: (0..=theta)
            .map(|j| Rational::from(-i32::from(j == theta)))
            .collect(),
        quadratic: Affine::small(theta + 1, []),
        blocks: shifted
            .chain([Block::new(
                Cone::Nonnegative,
                trace.negated().plus([1.into()]),
            )])
            .collect(),
        ..system.clone()
    }
}

/// For each block, a map that is zero on the face that its part of the element seems to lie in. A part with no rational
/// face is taken to be zero: it may be tending there slowly, and the rest may expose a face without it.
fn spans(system: &Conic, side: Side, element: &[Float], reading: &Reading) -> Vec<Affine> {
    let parts = system.split(&mut element.iter().cloned());
    let span = |(block, v): (&Block, Vec<Float>)| {
        let face = Face::of(block.cone.clone(), side, &v, reading);
        face.map_or_else(|| Affine::selection(0..v.len()), |face| face.span)
    };
    system.blocks.iter().zip(parts).map(span).collect()
}

/// The faces of an exact element.
fn faces(program: &Conic, side: Side, element: &[Vec<Rational>]) -> Option<Vec<Face>> {
    let parts = program.blocks.iter().zip(element);
    parts
        .map(|(block, v)| Face::of_exact(block.cone.clone(), side, v))
        .collect()
}

fn exact_multipliers(
    program: &Conic,
    system: &Conic,
    iterate: &Iterate<Float>,
    reading: &Reading,
) -> Option<Diagnosis> {
    let spans = spans(system, Side::Dual, &iterate.z, reading);
    let (mut equations, mut start) = (system.stacked().transposed(system.c.len()), 0);
    for (span, block) in spans.iter().zip(&system.blocks) {
        equations.append(span.after(&Affine::selection(start..start + block.map.rows)));
        start += block.map.rows;
    }
    let z = onto(
        &equations,
        &fixed_point(&iterate.z[..start], grid(reading))?,
    );
    let mut z = system.split(&mut z.into_iter());
    if !in_dual_cones(&system.blocks, &z) || z.iter().flatten().all(Rational::is_zero) {
        return None;
    }
    Some(if z.pop()?[0].is_positive() {
        Diagnosis::Empty(Outcome::Infeasible(Dual {
            equalities: Vec::new(),
            blocks: z,
            tangent: vec![Rational::new(); program.c.len()],
        }))
    } else {
        Diagnosis::Thin(faces(program, Side::Dual, &z)?, Exposer::Multipliers(z))
    })
}

fn exact_direction(
    program: &Conic,
    system: &Conic,
    iterate: &Iterate<Float>,
    chart: &Affine,
    reading: &Reading,
) -> Option<Diagnosis> {
    // The last slack is `1 - <e, B y>`, which tends to 1 only if the cone holds no direction.
    if iterate.s.last()?.clone() + reading.noise() > 1.0 {
        return Some(Diagnosis::Interior);
    }
    let spans = spans(system, Side::Primal, &iterate.s, reading);
    let mut equations = system.equalities.clone();
    spans
        .iter()
        .zip(&system.blocks)
        .for_each(|(span, block)| equations.append(span.after(&block.map)));
    let mut direction = chart.apply(&fixed_point(&iterate.x, grid(reading))?);
    direction.pop();
    let direction = onto(&equations, &direction);
    let slacks = Vec::from_iter(
        system
            .blocks
            .iter()
            .map(|block| block.map.apply(&direction)),
    );
    if !in_cones(&system.blocks, slacks.clone()) || direction.iter().all(Rational::is_zero) {
        return None;
    }
    Some(if dot(&program.c, &direction).is_negative() {
        Diagnosis::Empty(Outcome::Ray(direction))
    } else {
        Diagnosis::Thin(
            faces(program, Side::Primal, &slacks)?,
            Exposer::Direction(direction),
        )
    })
}

/// The bits that an element is worth keeping.
fn grid(reading: &Reading) -> u32 {
    (-3.0 * reading.noise().log2_abs()) as u32
}
