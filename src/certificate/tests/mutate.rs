//! Changes to evidence. Most are made to pass the checker's linear equations, so that they reach the tests behind them.

use rug::Rational;

use super::planted::Case;
use crate::certificate::{Evidence, Multiplier, Multipliers, Nearby, Point};
use crate::problem::{Body, Kind, Problem, Template};
use crate::random::Random;

fn pick<'a, T>(
    items: impl IntoIterator<Item = &'a mut T>,
    random: &mut Random,
) -> Option<&'a mut T> {
    let items: Vec<_> = items.into_iter().collect();
    let place = random.bits() as usize % items.len().max(1);
    items.into_iter().nth(place)
}

/// Moves one of the numbers by much, or by less than a double or a machine word can show; or scales them all.
pub(super) fn nudge<'a>(numbers: impl IntoIterator<Item = &'a mut Rational>, random: &mut Random) {
    let sign = [-1, 1][random.range(0..=1) as usize];
    let step = Rational::from(sign) >> [0u32, 2, 40, 90, 300][random.range(0..=4) as usize];
    if random.range(0..=4) == 0 {
        let factor = step * 2u8 + 1u8;
        numbers.into_iter().for_each(|number| *number *= &factor);
    } else if let Some(number) = pick(numbers, random) {
        *number += step;
    }
}

/// Changes values, and keeps every length and index.
pub(crate) fn values(problem: &Problem, evidence: &mut Evidence, random: &mut Random) {
    let first = random.range(0..=1) == 0;
    match evidence {
        Evidence::Bounds { point: Some(x), .. } | Evidence::Unbounded { point: x, .. } if first => {
            point(x, random);
        }
        Evidence::Unbounded { ray, .. } => point(ray, random),
        Evidence::Bounds {
            multipliers: Some(z),
            ..
        }
        | Evidence::Infeasible(z) => {
            multipliers(problem, z, random);
        }
        Evidence::Bounds { .. } => {}
    }
}

fn point(point: &mut Point, random: &mut Random) {
    match point {
        Point::Vector { x, witnesses, .. } => {
            nudge(x.iter_mut().chain(witnesses.iter_mut().flatten()), random);
        }
        Point::Dense(x) => nudge(x, random),
        Point::Gram { rows, .. } => {
            if let Some(entry) = pick(rows.iter_mut().flatten(), random) {
                *entry += i128::from(random.range(-1..=1)) << (32 * random.range(0..=2));
            }
        }
    }
}

fn multipliers(problem: &Problem, multipliers: &mut Multipliers, random: &mut Random) {
    match (multipliers, &*problem.body) {
        (Multipliers::Slack { slack: entries, .. }, _) => {
            nudge(entries.iter_mut().map(|e| &mut e.2), random)
        }
        (
            Multipliers::Vector {
                equalities, pieces, ..
            },
            Body::Vector(template),
        ) => {
            let numbers = pieces
                .iter_mut()
                .flat_map(|m| m.z.iter_mut().chain(&mut m.witness));
            nudge(numbers.chain(equalities.iter_mut()), random);
            mend(template, equalities, pieces);
        }
        _ => {}
    }
}

/// Restores `z = -P w`, and `c = sum of A' z` where the equalities fix x.
fn mend(template: &Template, equalities: &mut Vec<Rational>, pieces: &mut [Multiplier]) {
    let mut sum = vec![Rational::new(); template.c.len()];
    for (piece, multiplier) in template.pieces().zip(pieces) {
        if let Kind::Quadratic { p } = &piece.kind {
            multiplier.z = p.negated().apply(&multiplier.witness);
        }
        piece.map.add_transposed(&multiplier.z, &mut sum);
    }
    if template.equalities.rows == sum.len() {
        *equalities = template.c.iter().zip(sum).map(|(c, sum)| c - sum).collect();
    }
}

/// Changes one word of a certificate's text, or its brackets.
pub(super) fn text(text: &str, random: &mut Random) -> String {
    const WORDS: [&str; 22] = [
        "0",
        "-1",
        "1",
        "2",
        "63",
        "1e30",
        "1e-30",
        "1/0",
        "4294967296",
        "18446744073709551615",
        "1e999999999999",
        "null",
        "true",
        "[]",
        "[[]]",
        "{}",
        "0,0",
        "gram",
        "triangle",
        "bounds",
        "infeasible",
        "é\u{1b}",
    ];
    let is_mark = |c| "[]{},:\" \n".contains(c);
    let mut words: Vec<_> = text.split_inclusive(is_mark).map(String::from).collect();
    let place = random.bits() as usize % words.len().max(1);
    let Some(word) = words.get(place).cloned() else {
        return String::new();
    };
    match random.range(0..=9) {
        0 => words.truncate(place),
        1 | 2 => words[place].clear(),
        3 => words[place] += &word,
        _ => {
            let new = WORDS[random.bits() as usize % WORDS.len()];
            let filled = words.iter_mut().filter(|word| !word.starts_with(is_mark));
            if let Some(word) = pick(filled, random) {
                *word = new.to_owned() + word.trim_start_matches(|c| !is_mark(c));
            }
        }
    }
    words.concat()
}

/// Moves some entries by up to 3, and gives radii that often reach back to where they were. Then the evidence may well
/// look better than the optimum, and only the allowance for the radii keeps the conclusion true.
fn blur(entries: Vec<&mut Rational>, rows: usize, random: &mut Random) -> Nearby {
    let (unit, share) = (
        Rational::from(1) >> (random.bits() % 6) as u32,
        1 + random.bits() % 4,
    );
    let moved = |entry: &mut Rational| {
        if !random.bits().is_multiple_of(share) {
            return Rational::new();
        }
        *entry += unit.clone() * (random.bits() % 7) - unit.clone() * 3;
        unit.clone() * [1, 3, 8, 30][random.bits() as usize % 4]
    };
    Nearby {
        radii: entries.into_iter().map(moved).collect(),
        order: (0..rows).collect(),
        ..Nearby::default()
    }
}

/// One side of a vector problem's evidence, made nearby.
pub(crate) fn blurred(case: &Case, of_point: bool, random: &mut Random) -> Option<Evidence> {
    let Body::Vector(template) = &*case.problem.body else {
        return None;
    };
    let (size, equalities) = (template.c.len(), &template.equalities);
    let mut evidence = case.evidence.clone();
    let (point, multipliers) = match &mut evidence {
        Evidence::Bounds {
            point, multipliers, ..
        } if of_point => (point.as_mut(), multipliers.take().and(None)),
        Evidence::Bounds {
            point, multipliers, ..
        } => (point.take().and(None), multipliers.as_mut()),
        Evidence::Infeasible(multipliers) => (None, Some(multipliers)),
        Evidence::Unbounded { point, .. } => (Some(point), None),
    };
    if let Some(Point::Vector { x, nearby, .. }) = point {
        *nearby = Some(blur(x.iter_mut().collect(), equalities.rows, random));
    }
    if let Some(Multipliers::Vector {
        equalities,
        pieces,
        nearby,
    }) = multipliers
    {
        let entries = equalities
            .iter_mut()
            .chain(pieces.iter_mut().flat_map(|piece| &mut piece.z));
        *nearby = Some(blur(entries.collect(), size, random));
    }
    Some(evidence)
}
