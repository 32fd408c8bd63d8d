//! Reading SDPA's sparse and dense forms.

use rug::Rational;

use crate::error::Result;
use crate::format::entries::Entries;
use crate::format::text::{Line, Source, counted, exact, is_number};
use crate::format::{Format, Loaded, limits};
use crate::problem::{Affine, Kind, Piece, Sense, Template, packed};

const COMMENTS: [char; 4] = ['"', '*', '#', '%'];
const PUNCTUATION: [char; 7] = [',', '{', '}', '(', ')', '=', ';'];

#[derive(Clone, Copy)]
struct Block {
    size: usize,
    diagonal: bool,
}

/// `(block, matrix, i, j)` with `i >= j`. All count from 0, and matrix 0 is F0.
type Place = (usize, usize, usize, usize);

/// A dense file that is laid out as a sparse one, and cannot be dense, is read as sparse.
pub(in crate::format) fn read(source: &Source, format: Format, relax: bool) -> Result<Loaded> {
    let mut lines = source
        .lines(&COMMENTS)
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
    let blocks: Vec<_> = sizes.into_iter().map(block).collect::<Result<_>>()?;
    let costs = header(source, &mut lines, m, "the costs")?;
    let mut warnings = Vec::from_iter(swallowed_entry(&costs));
    let c = costs
        .into_iter()
        .map(|(line, word)| line.number(word))
        .collect::<Result<_>>()?;

    let dense = format == Format::SdpaDense && !seems_sparse(lines.clone(), m, &blocks);
    let (format, entries) = match dense {
        true => (Format::SdpaDense, dense_entries(source, lines, m, &blocks)?),
        false => (Format::Sdpa, sparse_entries(source, lines, m, &blocks)?),
    };
    let listed = entries.len();
    let entries: Vec<_> = entries.distinct(entry_name)?.collect();
    let last = entries.iter().map(|((_, k, ..), _)| *k).max().unwrap_or(0);
    if last < m && !dense {
        warnings.push(format!(
            "no matrix after F{last} has an entry, though there are {m}; is the file truncated?"
        ));
    }
    let template = Template {
        c,
        set: pieces(&blocks, entries),
        ..Template::default()
    };
    let mut loaded = Loaded::vector(format, Sense::Min, Rational::new(), template);
    loaded.summary += &format!("; {}", counted(listed, "entry"));
    loaded.warnings = warnings;
    let marks_integers = |line: &Line| line.text.trim() == "*INTEGER";
    loaded.relaxing(source.lines(&[]).find(marks_integers), relax)
}

fn words(line: Line<'_>) -> impl Iterator<Item = &str> + Clone {
    line.words_between(&PUNCTUATION)
}

/// The numbers at the start of a line. Any text after them is a comment.
fn numbers(line: Line<'_>) -> impl Iterator<Item = &str> + Clone {
    words(line).take_while(|word| is_number(word))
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

fn sparse_entries<'a>(
    source: &Source,
    lines: impl Iterator<Item = Line<'a>>,
    m: usize,
    blocks: &[Block],
) -> Result<Entries<'a, Place>> {
    let mut entries = Entries::default();
    for line in lines {
        let fields: Vec<_> = words(line).take(6).collect();
        let (&[k, block, i, j, value], false) = (
            &fields[..fields.len().min(5)],
            fields.get(5).is_some_and(|word| is_number(word)),
        ) else {
            return Err(line.expected("an entry, `matrix block row column value`"));
        };
        let k = line.index(k, "matrix", 0, m + 1)?;
        let block = line.index(block, "block", 1, blocks.len())?;
        let Block { size, diagonal } = blocks[block];
        let (i, j) = (
            line.index(i, "row", 1, size)?,
            line.index(j, "column", 1, size)?,
        );
        if diagonal && i != j {
            return Err(line.error(format!(
                "block {} is diagonal, and this entry is off its diagonal",
                block + 1
            )));
        }
        entries.push((block, k, i.max(j), i.min(j)), line.number(value)?, line);
    }
    if entries.len() == 0 {
        return Err(source.truncated("the first entry"));
    }
    Ok(entries)
}

/// The number of values in the matrices of a dense file.
fn dense_length(m: usize, blocks: &[Block]) -> usize {
    let length = |block: &Block| {
        if block.diagonal {
            block.size
        } else {
            block.size.pow(2)
        }
    };
    blocks
        .iter()
        .map(length)
        .sum::<usize>()
        .saturating_mul(m + 1)
}

fn seems_sparse<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
    m: usize,
    blocks: &[Block],
) -> bool {
    let is_entry = |line: Line| numbers(line).count() == 5 && !line.text.contains('{');
    let fills_dense = lines.clone().flat_map(words).count() == dense_length(m, blocks);
    !fills_dense && lines.clone().next().is_some_and(is_entry)
}

fn dense_entries<'a>(
    source: &Source,
    lines: impl Iterator<Item = Line<'a>>,
    m: usize,
    blocks: &[Block],
) -> Result<Entries<'a, Place>> {
    let mut values = lines.flat_map(|line| words(line).map(move |word| (line, word)));
    let mut entries = Entries::default();
    for (k, (block, &Block { size, diagonal })) in
        (0..=m).flat_map(|k| blocks.iter().enumerate().map(move |block| (k, block)))
    {
        let mut square = Vec::new();
        for (i, j) in
            (0..size).flat_map(|i| if diagonal { i..i + 1 } else { 0..size }.map(move |j| (i, j)))
        {
            let (line, word) = values
                .next()
                .ok_or_else(|| source.truncated(&format!("the end of F{k}")))?;
            let value = line.number(word)?;
            if i > j && value != square[j * size + i] {
                return Err(line.error(format!(
                    "block {} of F{k} is not symmetric: ({}, {}) differs from its mirror image",
                    block + 1,
                    i + 1,
                    j + 1
                )));
            }
            if i >= j && !value.is_zero() {
                entries.push((block, k, i, j), value.clone(), line);
            }
            square.push(value);
        }
    }
    match values.next() {
        Some((line, _)) => {
            Err(line.error(format!("there is more here after the last matrix, F{m}")))
        }
        None => Ok(entries),
    }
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
