//! A list of edges with no count before it, as networkx, igraph, pandas and SNAP write it.

use std::collections::BTreeSet;

use foldhash::HashMap;
use rug::Rational;

use crate::error::Result;
use crate::format::limits;
use crate::format::notes::Notes;
use crate::format::table::Table;
use crate::format::text::{Line, Source, is_number, parse_number};

const COMMENTS: [char; 2] = ['#', '%'];
/// What a header may call an edge's two ends.
const ENDS: [[&str; 2]; 5] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["node1", "node2"],
    ["node_1", "node_2"],
];

/// A line: two nodes, then a weight or networkx's dictionary of attributes.
struct Edge<'a> {
    line: Line<'a>,
    fields: Vec<&'a str>,
    attributes: Option<&'a str>,
}

impl<'a> Edge<'a> {
    /// The first `skipped` fields are an index.
    fn of(line: Line<'a>, separator: Option<char>, skipped: usize) -> Self {
        let (text, attributes) = match line.text.split_once('{') {
            Some((text, attributes)) => (text, Some(attributes)),
            None => (line.text.split(" #").next().unwrap_or_default(), None),
        };
        let fields = text.split(|c: char| separator.map_or(c.is_whitespace(), |mark| c == mark));
        let fields = fields.map(|field| field.trim().trim_matches('"'));
        let mut fields: Vec<_> = match separator {
            Some(_) => fields.skip(skipped).take(8).collect(),
            None => fields.filter(|field| !field.is_empty()).take(8).collect(),
        };
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        Self {
            line,
            fields,
            attributes,
        }
    }

    fn is_header(&self) -> bool {
        let names = |ends: &[&str; 2]| {
            (ends.iter().zip(&self.fields)).all(|(end, field)| end.eq_ignore_ascii_case(field))
        };
        matches!(self.fields.len(), 2 | 3)
            && self.attributes.is_none()
            && self.fields.get(2).is_none_or(|weight| !is_number(weight))
            && ENDS.iter().any(names)
    }

    /// `width` is the number of fields that every line has.
    fn weight(&self, width: usize, notes: &mut Notes) -> Result<Rational> {
        let line = self.line;
        match (&self.fields[..], self.attributes) {
            ([_, _], Some(attributes)) if width == 2 => weight_among(attributes, line, notes),
            ([_, _], None) if width == 2 => Ok(1.into()),
            ([_, _, weight], None) if width == 3 => line.number(weight),
            _ if width == 2 => Err(line.expected("an edge of two nodes, like the first")),
            _ => Err(line.expected("an edge, `node node weight`")),
        }
    }
}

/// The weight in what follows the brace of `{'weight': 2.5}`. It is 1 if there is none.
fn weight_among(attributes: &str, line: Line, notes: &mut Notes) -> Result<Rational> {
    let Some(inside) = attributes.trim_end().strip_suffix('}') else {
        return Err(line.expected("`}` at the end of an edge's attributes"));
    };
    let mut weight = None;
    for member in inside.split(',').filter(|member| !member.trim().is_empty()) {
        match member.split_once(':') {
            Some((key, value)) if key.trim().trim_matches(['\'', '"']) == "weight" => {
                // numpy's numbers print as `np.float64(2.5)`.
                let bare = value
                    .trim()
                    .strip_prefix("np.")
                    .and_then(|call| call.split_once('('));
                let bare = bare.and_then(|(_, rest)| rest.strip_suffix(')'));
                if weight
                    .replace(line.number(bare.unwrap_or(value.trim()))?)
                    .is_some()
                {
                    return Err(line.error("this edge has two weights"));
                }
            }
            _ => notes.add(line, "attributes other than `weight` are left out"),
        }
    }
    Ok(weight.unwrap_or_else(|| 1.into()))
}

fn edges(source: &Source) -> impl Iterator<Item = Edge<'_>> {
    let first = source.lines(&COMMENTS).next();
    let start = first.map_or("", |line| line.before(&['{']).text);
    let separator = [';', ','].into_iter().find(|mark| start.contains(*mark));
    // pandas and R write an index, under an empty name.
    let has_index = separator.is_some()
        && first.is_some_and(|line| {
            let header = Edge::of(line, separator, 0);
            header.fields.first() == Some(&"") && Edge::of(line, separator, 1).is_header()
        });
    (source.lines(&COMMENTS)).map(move |line| Edge::of(line, separator, has_index.into()))
}

/// Whether the first line says that edges follow, by a header such as `source,target` or by networkx's attributes.
pub(in crate::format) fn is_announced(source: &Source) -> bool {
    let first = edges(source).next();
    let has_attributes = |edge: &Edge| {
        let is_closed = edge
            .attributes
            .is_some_and(|rest| rest.trim_end().ends_with('}'));
        is_closed && edge.fields.len() == 2 && !edge.line.text.starts_with(['"', '*'])
    };
    first.is_some_and(|edge| edge.is_header() || has_attributes(&edge))
}

/// The nodes are those that appear: in rising order if all are whole numbers, and else in the order of the file.
pub(in crate::format) fn read(source: &Source) -> Result<Table<'_>> {
    let mut edges = edges(source).peekable();
    let width = edges.peek().map_or(2, |first| first.fields.len());
    edges.next_if(Edge::is_header);
    let (mut table, mut notes) = (Table::new(0, true), Notes::default());
    let (mut names, mut places) = (Vec::new(), HashMap::default());
    for edge in edges {
        let weight = edge.weight(width, &mut notes)?;
        let [i, j] = [0, 1].map(|end| {
            *places.entry(edge.fields[end]).or_insert_with(|| {
                names.push(edge.fields[end]);
                names.len() - 1
            })
        });
        if edge.fields[0].is_empty() || edge.fields[1].is_empty() {
            return Err(edge.line.expected("an edge of two nodes"));
        }
        if names.len() > limits::MATRIX_SIZE {
            let limit = limits::MATRIX_SIZE;
            return Err(edge
                .line
                .error(format!("there are more nodes than the limit of {limit}")));
        }
        table.entries.push((i, j, weight, edge.line));
    }
    let numbers: Vec<_> = names.iter().map(|name| node_number(name)).collect();
    match numbers.iter().copied().collect::<Option<Vec<_>>>() {
        Some(numbers) => renumber(&mut table, &numbers),
        None => table.names = names.into_iter().map(String::from).collect(),
    }
    if let Some((i, j, _, line)) = table.entries.first()
        && numbers.len() > 2
        && i != j
        && numbers[..2] == [None, None]
        && numbers[2..].iter().all(Option::is_some)
    {
        return Err(line.error("this line has names and all others have numbers; if it is a header, call the columns `source` and `target`"));
    }
    (table.size, table.warnings) = (table.names.len(), notes.into_warnings());
    table.merge_directions();
    Ok(table)
}

/// The whole number that a name spells, as `3` and numpy's `3.0e+00` do.
pub(in crate::format) fn node_number(name: &str) -> Option<i64> {
    /// Enough for numpy's 19 digits, with an exponent too short to be costly.
    const LONGEST: usize = 26;
    let short_exponent = name
        .split(['e', 'E', 'd', 'D'])
        .skip(1)
        .all(|exponent| exponent.len() <= 3);
    let value = (name.len() <= LONGEST && short_exponent).then(|| parse_number(name).ok())??;
    value.is_integer().then(|| value.numer().to_i64())?
}

/// Puts the nodes in the order of their numbers.
fn renumber(table: &mut Table, numbers: &[i64]) {
    let sorted = Vec::from_iter(BTreeSet::from_iter(numbers.iter().copied()));
    let place = |node: usize| sorted.partition_point(|number| *number < numbers[node]);
    for (i, j, ..) in &mut table.entries {
        (*i, *j) = (place(*i), place(*j));
    }
    table.names = sorted.iter().map(i64::to_string).collect();
}
