//! CSDP's solution file: x on the first line, then `1 block i j value` for the slack Z and `2 ...` for the dual Y.
//!
//! The file has no status. In place of a solution CSDP may store a ray, scaled so that its objective is 1 in size.

use rug::Rational;

use super::{PeerAnswer, PeerStatus};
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
        return Err(
            first.expected("a JSON answer, SDPA's output, or the first line of a CSDP solution")
        );
    }
    let entries: Vec<_> = lines.map(entry).collect::<Result<_>>()?;
    check_complete(source, &entries)?;
    let Body::Vector(template) = &*problem.body else {
        return matrix_answer(source, problem.size(), &entries);
    };
    let answer = PeerAnswer::at_point(first, &words, problem)?;
    let ray = answer
        .x
        .as_ref()
        .and_then(|x| ray_status(template, x, &entries));
    Ok(ray.map_or(answer, PeerAnswer::new))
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

/// What the file claims, if it holds a ray.
fn ray_status(template: &Template, x: &[Rational], entries: &[Entry]) -> Option<PeerStatus> {
    let mut map = Affine::default();
    let mut starts = Vec::new();
    for piece in &template.set {
        starts.push(map.rows);
        map.append(piece.map.clone());
    }
    let (mut z, mut y) = (Vec::new(), Vec::new());
    for Entry {
        dual,
        block,
        i,
        j,
        value,
        ..
    } in entries
    {
        let piece = template.set.get(*block)?;
        let row = if piece.kind == Kind::Nonnegative {
            *i
        } else {
            packed::index(*i, *j)
        };
        let row = starts[*block] + (row < piece.map.rows).then_some(row)?;
        match dual {
            true => y.push((row, value.clone() << u32::from(i != j))),
            false => z.push((row, value.clone())),
        }
    }
    let is_one = |value: Rational| (value.to_f64() - 1.0).abs() <= RAY_TOLERANCE;
    let descent: Rational = template
        .c
        .iter()
        .zip(x)
        .map(|(c, x)| -Rational::from(c * x))
        .sum();
    let dense = |entries| Affine::new(map.rows, [], entries).dense_constant();
    if is_one(descent) && !z.is_empty() && is_nearer(&dense(z), &map.apply_linear(x), &map.apply(x))
    {
        return Some(PeerStatus::Unbounded);
    }
    let (y, zero) = (dense(y), vec![Rational::new(); x.len()]);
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
