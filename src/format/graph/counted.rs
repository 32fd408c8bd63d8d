//! Rudy (`nodes edges`, then `i j weight`) and DIMACS (`p edge nodes edges`, then `e i j weight`).

use rug::Rational;

use crate::error::Result;
use crate::format::limits;
use crate::format::notes::Notes;
use crate::format::table::Table;
use crate::format::text::{Line, Source, counted};

pub(in crate::format) const COMMENTS: [char; 3] = ['#', '%', 'c'];

pub(in crate::format) fn read(source: &Source) -> Result<Table<'_>> {
    let mut lines = source.lines(&COMMENTS).map(|line| line.before(&['#']));
    let header = lines
        .next()
        .ok_or_else(|| source.truncated("the line `nodes edges`"))?;
    // A comma separates only if the header says so: elsewhere it may be a decimal comma.
    let separators: &[char] = match (header.text.contains(';'), header.text.contains(',')) {
        (true, _) => &[';'],
        (false, true) => &[','],
        (false, false) => &[],
    };
    let words = |line| {
        Line::words_between(line, separators)
            .take(5)
            .collect::<Vec<_>>()
    };
    let (nodes, edges, dimacs) = match words(header)[..] {
        ["p", _, nodes, edges] => (nodes, edges, true),
        [nodes, edges] => (nodes, edges, false),
        _ => return Err(header.expected("a graph's first line, `nodes edges`")),
    };
    let nodes = header.count(nodes, "the number of nodes", limits::MATRIX_SIZE)?;
    let edges = header.count(edges, "the number of edges", limits::MATRIX_SIZE.pow(2))?;
    let mut table = Table::new(nodes, true);
    let (mut is_weighted, mut notes) = (None, Notes::default());
    for line in lines {
        let words = words(line);
        let fields = match (dimacs, &words[..]) {
            (true, ["e" | "a", fields @ ..]) | (false, fields) => fields,
            (true, ["n", _, _]) => {
                notes.add(line, "the weight of a node is left out");
                continue;
            }
            (true, _) => return Err(line.expected("an edge, `e i j` or `e i j weight`")),
        };
        let (i, j, weight) = match (fields, *is_weighted.get_or_insert(fields.len() != 2)) {
            ([i, j], false) => (i, j, Rational::from(1)),
            ([i, j, weight], true) => (i, j, line.number(weight)?),
            (_, false) => return Err(line.expected("an edge without a weight, like the first")),
            (_, true) => return Err(line.expected("an edge, `i j weight`")),
        };
        let node = |word| line.index(word, "node", 1, nodes);
        table.entries.push((node(i)?, node(j)?, weight, line));
    }
    table.warnings = notes.into_warnings();
    // Of a graph that is listed in both directions, some DIMACS files count the lines, and some the edges.
    let listed = table.entries.len();
    if dimacs {
        table.merge_directions();
    }
    if edges != table.entries.len() {
        check_count(header, edges, listed, "edge")?;
    }
    Ok(table)
}

/// Refuses a list that is not as long as its header says.
pub(in crate::format) fn check_count(
    header: Line,
    promised: usize,
    found: usize,
    noun: &str,
) -> Result<()> {
    if promised == found {
        return Ok(());
    }
    let hint = if found < promised {
        "; is it truncated?"
    } else {
        ""
    };
    Err(header.error(format!(
        "this line promises {}, but the file lists {found}{hint}",
        counted(promised, noun)
    )))
}
