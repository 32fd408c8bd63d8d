//! CSDP's solution file: x on the first line, then `1 block i j value` for the slack Z and `2 ...` for the dual Y.
//!
//! The file has no status. In place of a solution CSDP may store a ray, scaled so that its objective is 1 in size.

use rug::Rational;

use super::blocks::blocks;
use super::peer::{PeerAnswer, PeerStatus};
use crate::error::Result;
use crate::format::limits;
use crate::format::text::{Line, Source, is_number};
use crate::problem::{Affine, Body, Kind, Problem, Template, packed};

/// How nearly a ray must meet its scaling and its equation to be taken for one.
const RAY_TOLERANCE: f64 = 1e-5;

struct Entry<'a> {
    line: Line<'a>,
    dual: bool,
    block: usize,
    i: usize,
    j: usize,
    value: Rational,
}

pub(super) fn read(source: &Source, problem: &Problem) -> Result<PeerAnswer> {
    let mut lines = source.lines(&['"', '*', '#']);
    let first = lines.next().ok_or_else(|| source.truncated("the point"))?;
    let words: Vec<_> = first.words_between(&[]).collect();
    if !is_number(words[0]) {
        return Err(first.expected("a JSON answer, or a solution file of CSDP, SDPA or HiGHS"));
    }
    let entries: Vec<_> = lines.map(entry).collect::<Result<_>>()?;
    check_complete(source, &entries)?;
    let Body::Vector(template) = &*problem.body else {
        return matrix_answer(source, problem.size(), &entries);
    };
    let mut answer = PeerAnswer::at_point(first, &words, problem)?;
    let (Some(x), Some([z, y])) = (&answer.x, stacked(template, &entries)) else {
        return Ok(answer);
    };
    if let Some(status) = ray_status(template, x, &z, &y) {
        answer = PeerAnswer::new(status);
    }
    let has_dual = !y.constant.is_empty() && answer.status != PeerStatus::DualInfeasible;
    answer.dual = (has_dual && blocks(problem).is_some()).then(|| y.dense_constant());
    Ok(answer)
}

fn entry(line: Line) -> Result<Entry> {
    let [matrix, block, i, j, value] = line.words()[..] else {
        return Err(line.expected("an entry of a CSDP solution, `matrix block row column value`"));
    };
    let index = |word, what| line.index(word, what, 1, limits::DIMENSION);
    Ok(Entry {
        line,
        dual: line.index(matrix, "matrix", 1, 2)? == 1,
        block: index(block, "block")?,
        i: index(i, "row")?,
        j: index(j, "column")?,
        value: line.number(value)?,
    })
}

/// Refuses a file that has matrices, unless the second reaches the last row of the first. CSDP's diagonals are positive.
fn check_complete(source: &Source, entries: &[Entry]) -> Result<()> {
    let last = |dual| {
        let diagonal = entries
            .iter()
            .filter(|entry| entry.dual == dual && entry.i == entry.j);
        diagonal.map(|entry| (entry.block, entry.i)).max()
    };
    match last(false) {
        Some((block, row)) if last(true) < Some((block, row)) => Err(source.truncated(&format!(
            "row {} of block {} of the second matrix",
            row + 1,
            block + 1
        ))),
        _ => Ok(()),
    }
}

/// A graph is written for CSDP as its dual, so Y is the matrix variable.
fn matrix_answer(source: &Source, size: usize, entries: &[Entry]) -> Result<PeerAnswer> {
    let duals = || entries.iter().filter(|entry| entry.dual);
    if !duals().any(|entry| entry.i + 1 == size) {
        return Err(source.truncated(&format!("row {size} of the second matrix")));
    }
    limits::reserve(100.0 * (size * size) as f64, "the answer's matrix")?;
    let mut x = vec![Rational::new(); size * size];
    for Entry {
        line,
        block,
        i,
        j,
        value,
        ..
    } in duals()
    {
        if *block > 0 || *i.max(j) >= size {
            return Err(line.error(format!(
                "this entry lies outside the problem's {size} x {size} matrix"
            )));
        }
        x[i * size + j].clone_from(value);
        x[j * size + i].clone_from(value);
    }
    Ok(PeerAnswer {
        x: Some(x),
        ..PeerAnswer::new(PeerStatus::Optimal)
    })
}

/// Z and Y as constant maps, each block's lower triangle below the last; `None` if they do not fit the set.
fn stacked(template: &Template, entries: &[Entry]) -> Option<[Affine; 2]> {
    let mut starts = vec![0];
    for (place, piece) in template.set.iter().enumerate() {
        starts.push(starts[place] + piece.map.rows);
    }
    let mut sides = [Vec::new(), Vec::new()];
    for entry in entries {
        let piece = template.set.get(entry.block)?;
        let row = match piece.kind {
            Kind::Nonnegative => entry.i,
            _ => packed::index(entry.i, entry.j),
        };
        let row = starts[entry.block] + (row < piece.map.rows).then_some(row)?;
        sides[usize::from(entry.dual)].push((row, entry.value.clone()));
    }
    Some(sides.map(|side| Affine::new(starts[template.set.len()], [], side)))
}

/// What the file claims, if it holds a ray. CSDP calls the file's problem its dual, and says of it no more than this.
fn ray_status(template: &Template, x: &[Rational], z: &Affine, y: &Affine) -> Option<PeerStatus> {
    let is_one = |value: Rational| (value.to_f64() - 1.0).abs() <= RAY_TOLERANCE;
    let (mut map, mut y) = (Affine::default(), y.dense_constant());
    for piece in &template.set {
        if let Kind::Psd { size } = piece.kind {
            let block = y[map.rows..].iter_mut().zip(packed::positions(size));
            block.for_each(|(entry, (i, j))| *entry <<= u32::from(i != j));
        }
        map.append(piece.map.clone());
    }
    if x.len() != template.c.len() {
        return None;
    }
    let descent: Rational = template
        .c
        .iter()
        .zip(x)
        .map(|(c, x)| -Rational::from(c * x))
        .sum();
    let is_ray = || is_nearer(&z.dense_constant(), &map.apply_linear(x), &map.apply(x));
    if is_one(descent) && !z.constant.is_empty() && is_ray() {
        return Some(PeerStatus::DualInfeasible);
    }
    let zero = vec![Rational::new(); x.len()];
    let balanced = || is_nearer(&map.transposed_product(&y, x.len()), &zero, &template.c);
    (is_one(-map.constant_dot(&y)) && balanced()).then_some(PeerStatus::Infeasible)
}

/// Whether `found` is far nearer to what a ray has than to what a solution has, or the two are the same.
fn is_nearer(found: &[Rational], ray: &[Rational], solution: &[Rational]) -> bool {
    let distance = |other: &[Rational]| {
        found
            .iter()
            .zip(other)
            .map(|(a, b)| Rational::from(a - b).to_f64().abs())
            .fold(0.0, f64::max)
    };
    ray == solution || distance(ray) <= RAY_TOLERANCE.sqrt() * distance(solution)
}
