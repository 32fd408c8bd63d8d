//! Reading an SDPA file: its header, and the problem that it means.

use rug::Rational;

use super::comments::{Comments, MARKS};
use super::fields::{Block, Place, numbers, words};
use super::matrices::Shape;
use crate::error::Result;
use crate::format::text::{Line, Source, counted, exact};
use crate::format::{Format, Loaded, limits};
use crate::problem::{Affine, Kind, Piece, Sense, Template, packed};

/// The content decides the form, unless `format` names it.
pub(in crate::format) fn read(
    source: &Source,
    format: Option<Format>,
    relax: bool,
) -> Result<Loaded> {
    let mut lines = source
        .lines(&MARKS)
        .filter(|line| words(*line).next().is_some());
    let mut count = |what| {
        let (line, word) = header(source, &mut lines, 1, what)?[0];
        match line.count(word, what, limits::DIMENSION)? {
            0 => Err(line.error(format!("{what} is 0"))),
            count => Ok(count),
        }
    };
    let (m, block_count) = (
        count("the number of variables")?,
        count("the number of blocks")?,
    );
    let sizes = header(source, &mut lines, block_count, "the block sizes")?;
    let blocks = blocks(&sizes)?;
    let costs = header(source, &mut lines, m, "the costs")?;
    let mut warnings = Vec::from_iter(swallowed_entry(&costs));
    let comments = Comments::of(source, sizes[0].0);
    let c = costs
        .into_iter()
        .map(|(line, word)| line.number(word))
        .collect::<Result<_>>()?;

    let shape = Shape {
        source,
        m,
        blocks: &blocks,
    };
    let (format, entries) = shape.entries(lines, format, &mut warnings)?;
    let listed = entries.len();
    let entries: Vec<_> = entries.distinct(entry_name)?.collect();
    let last = entries.iter().map(|((_, k, ..), _)| *k).max().unwrap_or(0);
    if last < m && format == Format::Sdpa {
        let cause = format!(
            "no matrix after F{last} has an entry, though there are {m}; is the file truncated? If F{m} is meant to be zero, add the line `{m} 1 1 1 0`"
        );
        if last + 1 < m {
            return Err(source.error(source.text().trim_end().lines().count(), cause));
        }
        warnings.push(cause);
    }
    let template = Template {
        c,
        set: pieces(&blocks, entries),
        ..Template::default()
    };
    let mut loaded = Loaded::vector(format, Sense::Min, Rational::new(), template);
    loaded.summary += &format!("; {}", counted(listed, "entry"));
    loaded.warnings = [warnings, comments.notes.into_warnings()].concat();
    let rank = (
        "blocks that must have rank one",
        "the limits on the rank are dropped",
    );
    (loaded.relaxing(comments.integers, relax)?).dropping(comments.rank_one, rank, relax)
}

/// The next `count` numbers, which must end a line.
fn header<'a>(
    source: &Source,
    lines: &mut impl Iterator<Item = Line<'a>>,
    count: usize,
    what: &str,
) -> Result<Vec<(Line<'a>, &'a str)>> {
    let mut found: Vec<(Line, &str)> = Vec::new();
    while found.len() < count {
        let line = lines
            .next()
            .ok_or_else(|| source.truncated(&format!("the end of {what}")))?;
        let before = found.len();
        found.extend(numbers(line).take(count + 1).map(|word| (line, word)));
        if let Some(word) = words(line)
            .nth(found.len() - before)
            .filter(|_| found.len() < count)
        {
            return Err(line
                .number(word)
                .err()
                .unwrap_or_else(|| line.expected(what)));
        }
        if found.len() > count {
            let start = found[0].0;
            let given = if before > 0 {
                before
            } else {
                numbers(line).count()
            };
            return Err(start.error(format!(
                "expected {} for {what}, found {given}",
                counted(count, "number")
            )));
        }
    }
    Ok(found)
}

/// Warns if the costs are five short, and were made up from a line that looks like the first entry.
fn swallowed_entry(costs: &[(Line, &str)]) -> Option<String> {
    let (first, last) = (costs.first()?.0, costs.last()?.0);
    let indices = numbers(last)
        .take(4)
        .all(|word| word.parse::<usize>().is_ok());
    (first.place != last.place
        && numbers(last).count() == 5
        && numbers(first).count() != 5
        && indices)
        .then(|| {
            format!(
                "line {} looks like an entry, but is read as the last five costs",
                last.place
            )
        })
}

fn blocks(sizes: &[(Line, &str)]) -> Result<Vec<Block>> {
    let blocks: Vec<_> = sizes.iter().copied().map(block).collect::<Result<_>>()?;
    if blocks.iter().map(|block| block.size).sum::<usize>() > limits::DIMENSION {
        let cause = format!(
            "the blocks have more rows than the limit of {}",
            limits::DIMENSION
        );
        return Err(sizes[0].0.error(cause));
    }
    Ok(blocks)
}

fn block((line, word): (Line, &str)) -> Result<Block> {
    let signed = line.number(word)?;
    let diagonal = signed < 0;
    let limit = if diagonal {
        limits::DIMENSION
    } else {
        limits::MATRIX_SIZE
    };
    match line.count(&exact(&signed.abs()), "the size of a block", limit)? {
        0 => Err(line.error("a block has size 0")),
        size => Ok(Block {
            size,
            diagonal: diagonal || size == 1,
        }),
    }
}

fn entry_name((block, k, i, j): Place) -> String {
    let mirror = if i == j { "" } else { ", in either triangle," };
    format!(
        "entry ({}, {}) of block {} of F{k}{mirror}",
        j + 1,
        i + 1,
        block + 1
    )
}

/// One piece for each block. The entries are sorted.
fn pieces(blocks: &[Block], entries: Vec<(Place, Rational)>) -> Vec<Piece> {
    let mut entries = entries.into_iter().peekable();
    let piece = |(block, &Block { size, diagonal }): (usize, &Block)| {
        let (mut linear, mut constant) = (Vec::new(), Vec::new());
        while let Some(((_, k, i, j), value)) = entries.next_if(|(place, _)| place.0 == block) {
            let row = if diagonal { i } else { packed::index(i, j) };
            match k {
                0 => constant.push((row, -value)),
                _ => linear.push((row, k - 1, value)),
            }
        }
        let (kind, rows) = match diagonal {
            true => (Kind::Nonnegative, size),
            false => (Kind::Psd { size }, packed::len(size)),
        };
        Piece {
            kind,
            map: Affine::new(rows, linear, constant),
        }
    };
    blocks.iter().enumerate().map(piece).collect()
}
