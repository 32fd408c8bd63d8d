//! Reading the sections of an MPS file.

use std::collections::HashMap;

use super::bounds::{Column, Level, Row};
use super::layout::{Layout, Section};
use super::program::Program;
use crate::error::{Error, Result};
use crate::format::text::{Line, Source, quoted};
use crate::format::{Loaded, limits};
use crate::problem::Sense;

/// Tries the free layout, then the fixed one. If both fail, the fault is that of the one that got further.
pub(in crate::format) fn read(source: &Source, relax: bool) -> Result<Loaded> {
    let reach = |error: &Error| match error {
        Error::Input { line, .. } => *line,
        _ => None,
    };
    let program = Reader::run(source, Layout::Free).or_else(|free| {
        source.rewind();
        Reader::run(source, Layout::Fixed).map_err(|fixed| {
            if reach(&fixed) > reach(&free) {
                fixed
            } else {
                free
            }
        })
    })?;
    program.load(source, relax)
}

#[derive(Default)]
struct Reader<'a> {
    program: Program<'a>,
    rows: HashMap<&'a str, usize>,
    columns: HashMap<&'a str, usize>,
    /// Whether the last marker opened a run of integer columns.
    integers: bool,
    /// The first named set of this section.
    set: Option<&'a str>,
}

impl<'a> Reader<'a> {
    fn run(source: &'a Source, layout: Layout) -> Result<Program<'a>> {
        let (mut reader, mut section) = (Self::default(), None);
        let mut lines = source.lines(&['*']);
        while let Some(line) = lines.next() {
            if let Some((opened, rest)) = Section::opened_by(line, section)? {
                (section, reader.set) = (Some(opened), None);
                match opened {
                    Section::End => return match lines.next() {
                        Some(line) => Err(line.error(
                            "there is more here after ENDATA; tools disagree on whether it counts",
                        )),
                        None => Ok(reader.program),
                    },
                    Section::Sense | Section::ObjectiveName if !rest.is_empty() => {
                        reader.data(opened, line, layout, rest)?
                    }
                    Section::Triangle if !rest.is_empty() => {
                        reader.program.quadratic_row = Some((rest, line))
                    }
                    _ => {}
                }
            } else {
                let section = section.ok_or_else(|| line.expected("NAME or ROWS"))?;
                reader.data(section, line, layout, line.text.trim())?;
            }
        }
        Err(source.truncated("ENDATA"))
    }

    fn data(
        &mut self,
        section: Section,
        line: Line<'a>,
        layout: Layout,
        text: &'a str,
    ) -> Result<()> {
        match section {
            Section::Name | Section::End => return Err(line.expected("a section, such as ROWS")),
            Section::Sense => self.program.sense = Some(sense(line, text)?),
            Section::ObjectiveName => self.program.objective = Some((text, line)),
            Section::Rows => self.row(line, &self.fields(line, layout)?)?,
            Section::Columns => self.column(line, &self.fields(line, layout)?)?,
            Section::Rhs | Section::Ranges => {
                self.levels(section, line, &self.fields(line, layout)?)?
            }
            Section::Bounds => self.bound(line, &self.fields(line, layout)?)?,
            Section::Triangle | Section::Square => {
                self.quadratic(section, line, &self.fields(line, layout)?)?
            }
        }
        Ok(())
    }

    /// The fields before any `$` comment.
    fn fields(&self, line: Line<'a>, layout: Layout) -> Result<Vec<&'a str>> {
        let mut fields = layout.fields(line)?;
        let is_name = |word| self.rows.contains_key(word) || self.columns.contains_key(word);
        let comment =
            (2..fields.len()).find(|&k| fields[k].starts_with('$') && !is_name(fields[k]));
        fields.truncate(comment.unwrap_or(usize::MAX));
        Ok(fields)
    }

    fn row(&mut self, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        let kind = fields
            .first()
            .and_then(|kind| kind.to_ascii_uppercase().parse().ok());
        let (Some(kind @ ('N' | 'E' | 'L' | 'G')), &[_, name]) = (kind, fields) else {
            return Err(line.expected("a row's type (N, E, L or G) and its name"));
        };
        let rows = &mut self.program.rows;
        if let Some(first) = self.rows.insert(name, rows.len()) {
            let first = rows[first].line.place;
            return Err(line.error(format!(
                "the row {} was already declared on line {first}",
                quoted(name)
            )));
        }
        rows.push(Row {
            name,
            kind,
            line,
            rhs: None,
            range: None,
        });
        within_limit(line, rows.len(), "rows")
    }

    fn column(&mut self, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        let is = |word: &str, keyword| word.trim_matches(['\'', '"']).eq_ignore_ascii_case(keyword);
        if let &[_, marker, kind] = fields
            && is(marker, "MARKER")
            && !self.rows.contains_key(marker)
        {
            self.integers = is(kind, "INTORG");
            return match self.integers || is(kind, "INTEND") {
                true => Ok(()),
                false => Err(line.expected("the marker 'INTORG' or 'INTEND'")),
            };
        }
        let (3 | 5, [name, pairs @ ..]) = (fields.len(), fields) else {
            return Err(
                line.expected("a column's name, then one or two pairs of a row and a value")
            );
        };
        let columns = &mut self.program.columns;
        let j = *self.columns.entry(name).or_insert_with(|| {
            columns.push(Column::new(name, line, self.integers));
            columns.len() - 1
        });
        for pair in pairs.chunks(2) {
            let i = find(&self.rows, line, pair[0], "ROWS")?;
            self.program
                .entries
                .push((i, j), line.number(pair[1])?, line);
        }
        within_limit(line, j + 1, "columns")
    }

    /// Whether a line that names this set counts. Only the first set of a section does.
    fn in_use(&mut self, line: Line, set: Option<&'a str>) -> bool {
        let used = set.is_none_or(|set| *self.set.get_or_insert(set) == set);
        if !used {
            self.program.notes.add(line, "only the first named set of RHS, RANGES or BOUNDS is used, and this one is left out; some tools merge them");
        }
        used
    }

    fn levels(&mut self, section: Section, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        if !(2..=5).contains(&fields.len()) {
            return Err(line.expected("a set's name, then one or two pairs of a row and a value"));
        }
        let (set, pairs) = fields.split_at(fields.len() % 2);
        for pair in pairs.chunks(2) {
            let i = find(&self.rows, line, pair[0], "ROWS")?;
            let level = match self.program.rows[i].kind {
                'N' => Level::Finite(line.number(pair[1])?),
                _ => Level::read(line, pair[1], &mut self.program.notes)?,
            };
            if !self.in_use(line, set.first().copied()) {
                continue;
            }
            let row = &mut self.program.rows[i];
            let slot = if section == Section::Rhs {
                &mut row.rhs
            } else {
                &mut row.range
            };
            if let Some((_, first)) = slot.replace((level, line)) {
                return Err(line.error(format!(
                    "the row {} is given twice, on line {} and on line {}; tools disagree on which counts, so give it once",
                    quoted(row.name), first.place, line.place
                )));
            }
        }
        Ok(())
    }

    fn bound(&mut self, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        let kind = fields
            .first()
            .map(|kind| kind.to_ascii_uppercase())
            .unwrap_or_default();
        let known = |name| self.columns.contains_key(name);
        let (set, name, value) = match (Column::takes_value(&kind), fields) {
            (true, &[_, set, name, value]) => (Some(set), name, Some(value)),
            (true, &[_, name, value]) if known(name) => (None, name, Some(value)),
            (false, &[_, name, _]) if known(name) && !known(fields[2]) => (None, name, None),
            (false, &[_, set, name] | &[_, set, name, _]) => (Some(set), name, None),
            (false, &[_, name]) => (None, name, None),
            _ => return Err(line.expected("a bound's type, a set's name, a column and a value")),
        };
        let j = find(&self.columns, line, name, "COLUMNS")?;
        let value = value
            .map(|word| Level::read(line, word, &mut self.program.notes))
            .transpose()?;
        if self.in_use(line, set) {
            self.program.columns[j].bound(&kind, value, line, &mut self.program.notes)?;
        }
        Ok(())
    }

    fn quadratic(&mut self, section: Section, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        let (3 | 5, [name, pairs @ ..]) = (fields.len(), fields) else {
            return Err(line.expected("two columns and a value"));
        };
        let i = find(&self.columns, line, name, "COLUMNS")?;
        self.program.quadratic_line.get_or_insert(line);
        for pair in pairs.chunks(2) {
            let (j, value) = (
                find(&self.columns, line, pair[0], "COLUMNS")?,
                line.number(pair[1])?,
            );
            if section == Section::Triangle && i != j {
                self.program.quadratic.push((j, i), value.clone(), line);
            }
            self.program.quadratic.push((i, j), value, line);
        }
        Ok(())
    }
}

fn sense(line: Line, word: &str) -> Result<Sense> {
    match &*word.to_ascii_uppercase() {
        "MIN" | "MINIMIZE" | "MINIMISE" => Ok(Sense::Min),
        "MAX" | "MAXIMIZE" | "MAXIMISE" => Ok(Sense::Max),
        _ => Err(line.expected("the sense, MIN or MAX")),
    }
}

fn find(names: &HashMap<&str, usize>, line: Line, name: &str, section: &str) -> Result<usize> {
    let place = names.get(name).copied();
    place.ok_or_else(|| line.error(format!("{} is not declared in {section}", quoted(name))))
}

fn within_limit(line: Line, count: usize, what: &str) -> Result<()> {
    if count > limits::DIMENSION {
        return Err(line.error(format!(
            "there are more {what} than the limit of {}",
            limits::DIMENSION
        )));
    }
    Ok(())
}
