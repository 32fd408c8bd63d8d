//! METIS and Chaco: `nodes edges`, then a line for each node with its neighbours.

use rug::Rational;

use super::counted::check_count;
use crate::error::Result;
use crate::format::limits;
use crate::format::table::Table;
use crate::format::text::{Line, Source};

/// What each line holds, as the header's optional `format` and `weights` say.
struct Layout {
    /// The numbers about the node itself, which come first.
    leading: usize,
    /// Whether each neighbour is followed by the edge's weight.
    is_weighted: bool,
}

pub(in crate::format) fn read(source: &Source) -> Result<Table<'_>> {
    let mut lines = source.lines(&[]).skip_while(is_comment);
    let header = lines
        .next()
        .ok_or_else(|| source.truncated("the line `nodes edges`"))?;
    let [nodes, edges, ref options @ ..] = header.words()[..] else {
        return Err(header.expected("a graph's first line, `nodes edges`"));
    };
    let nodes = header.count(nodes, "the number of nodes", limits::MATRIX_SIZE)?;
    let edges = header.count(edges, "the number of edges", limits::MATRIX_SIZE.pow(2))?;
    let layout = Layout::of(header, options)?;
    let mut table = Table::new(nodes, true);
    if layout.leading > 0 {
        (table.warnings).push("the sizes and weights of nodes are left out".into());
    }
    // A blank line is a node with no neighbour, unless every node has a line without them.
    let filled = lines.clone().filter(|line| !is_comment(line));
    let blanks_count = filled.take(nodes).count() < nodes;
    let (mut node, mut place) = (0, header.place);
    for line in lines {
        if blanks_count {
            node += line.place - place - 1;
        }
        place = line.place;
        if is_comment(&line) {
            continue;
        }
        if node >= nodes {
            return Err(line.error(format!("there are more lines than the {nodes} nodes")));
        }
        layout.neighbours(line, node, &mut table)?;
        node += 1;
    }
    if let Some((i, j, line)) = table.one_way_entry() {
        let (i, j) = (i + 1, j + 1);
        return Err(line.error(format!(
            "node {i} lists {j}, but node {j} does not list {i} with the same weight; is the file truncated?"
        )));
    }
    table.entries.retain(|(i, j, ..)| i > j);
    check_count(header, edges, table.entries.len(), "edge")?;
    Ok(table)
}

fn is_comment(line: &Line) -> bool {
    line.text.trim_start().starts_with(['%', '#'])
}

impl Layout {
    fn of(header: Line, options: &[&str]) -> Result<Self> {
        let (format, weights) = match *options {
            [] => ("0", "1"),
            [format] => (format, "1"),
            [format, weights] => (format, weights),
            _ => return Err(header.expected("`nodes edges`, then at most `format weights`")),
        };
        if format.len() > 3 || !format.bytes().all(|digit| b"01".contains(&digit)) {
            return Err(header.expected("`nodes edges`, then a format such as 001"));
        }
        let has = |place| format.bytes().rev().nth(place) == Some(b'1');
        let weights = header.count(weights, "the number of weights", limits::MATRIX_SIZE)?;
        Ok(Self {
            leading: usize::from(has(2)) + if has(1) { weights.max(1) } else { 0 },
            is_weighted: has(0),
        })
    }

    fn neighbours<'a>(&self, line: Line<'a>, node: usize, table: &mut Table<'a>) -> Result<()> {
        let mut words = line.text.split_whitespace();
        let number =
            |word: Option<&str>, wanted| line.number(word.ok_or_else(|| line.expected(wanted))?);
        for _ in 0..self.leading {
            number(words.next(), "the node's own weights first")?;
        }
        while let Some(word) = words.next() {
            let other = line.index(word, "node", 1, table.size)?;
            if other == node {
                return Err(line.error(format!("node {word} lists itself as a neighbour")));
            }
            let weight = match self.is_weighted {
                true => number(words.next(), "a weight after each neighbour")?,
                false => Rational::from(1),
            };
            table.entries.push((node, other, weight, line));
        }
        Ok(())
    }
}
