//! Reading the sections of an MPS file.

use super::bounds::Column;
use super::comments::{is_value, is_word};
use super::layout::{Layout, Section};
use super::program::Program;
use crate::error::{Error, Remedy, Result};
use crate::format::linear::Level;
use crate::format::text::{Line, Source, quoted};
use crate::format::{Format, Loaded};
use crate::problem::Sense;

/// Reads the layout that `format` names, or else the one that the file fits.
pub(in crate::format) fn read(source: &Source, format: Format, relax: bool) -> Result<Loaded> {
    let program = match format {
        Format::FreeMps => Reader::run(source, Layout::Free)?,
        Format::FixedMps => Reader::run(source, Layout::Fixed)?,
        _ => in_either_layout(source)?,
    };
    program.load(source, relax)
}

/// A fixed reading that must invent a column is no rival to a free one. If both layouts fail, the fault is that of the one that got further.
fn in_either_layout(source: &Source) -> Result<Program<'_>> {
    let fixed = || {
        source.rewind();
        Reader::run(source, Layout::Fixed)
    };
    let reach = |error: &Error| match error {
        Error::Input { line, .. } => *line,
        _ => None,
    };
    match Reader::run(source, Layout::Free) {
        Ok(free) => match free.layout_matters {
            Some(line) if fixed().is_ok_and(|fixed| !fixed.has_late_column) => Err(line
                .error("the file has two readings: as fixed MPS this line has a name with a space in it, and as free MPS it has more fields")
                .with(Remedy::Format)),
            _ => Ok(free),
        },
        Err(free) => fixed().map_err(|fixed| match reach(&fixed) > reach(&free) {
            true => fixed,
            false => free,
        }),
    }
}

struct Reader<'a> {
    program: Program<'a>,
    layout: Layout,
    /// Whether the last marker opened a run of integer columns.
    integers: bool,
    /// The first named set of this section.
    set: Option<&'a str>,
}

impl<'a> Reader<'a> {
    fn run(source: &'a Source, layout: Layout) -> Result<Program<'a>> {
        let mut reader = Self {
            program: Program::default(),
            layout,
            integers: false,
            set: None,
        };
        let (mut lines, mut section) = (source.lines(&[]), None);
        while let Some(line) = lines.next() {
            if line.text.trim_start().starts_with('*')
                && !reader.program.is_starred_data(line, section)?
            {
                continue;
            }
            let Some((opened, rest)) = Section::opened_by(line, section)? else {
                let section = section.ok_or_else(|| line.expected("NAME or ROWS"))?;
                reader.data(section, line, line.text.trim())?;
                continue;
            };
            (section, reader.set) = (Some(opened), None);
            match opened {
                Section::End => return reader.program.close(lines).map(|()| reader.program),
                Section::Sense | Section::ObjectiveName if !rest.is_empty() => {
                    reader.data(opened, line, rest)?
                }
                Section::Triangle if !rest.is_empty() => {
                    reader.program.quadratic_rows.push((rest, line))
                }
                _ => {}
            }
        }
        Err(source.truncated("ENDATA"))
    }

    fn data(&mut self, section: Section, line: Line<'a>, text: &'a str) -> Result<()> {
        let program = &mut self.program;
        match section {
            Section::Name | Section::End => Err(line.expected("a section, such as ROWS")),
            Section::Sense => {
                let sense = sense(line, text)?;
                match program.sense.replace(sense) {
                    Some(old) if old != sense => Err(line.error("the sense is both MIN and MAX")),
                    _ => Ok(()),
                }
            }
            Section::ObjectiveName => match program.objective.replace((text, line)) {
                Some((old, _)) if old != text => Err(line.error("two objectives are named")),
                _ => Ok(()),
            },
            _ => self.record(section, line),
        }
    }

    /// A line with fields.
    fn record(&mut self, section: Section, line: Line<'a>) -> Result<()> {
        let program = &mut self.program;
        let fields = (self.layout).fields(line, |word| program.is_declared(word))?;
        program.has_flush_data |= !line.text.starts_with(char::is_whitespace);
        if program.layout_matters.is_none() && Layout::matters_to(line) {
            program.layout_matters = Some(line);
        }
        match section {
            Section::Rows | Section::Cuts => self.row(section, line, &fields),
            Section::Columns => self.column(line, &fields),
            Section::Rhs | Section::Ranges => self.levels(section, line, &fields),
            Section::Bounds => self.bound(line, &fields),
            _ => self.quadratic(section, line, &fields),
        }
    }

    fn row(&mut self, section: Section, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        let kind = fields.first().and_then(|kind| kind.parse::<char>().ok());
        let kind = kind.map(|kind| kind.to_ascii_uppercase());
        let (Some(kind @ ('N' | 'E' | 'L' | 'G')), &[_, name]) = (kind, fields) else {
            return Err(line.expected("a row's type (N, E, L or G) and its name"));
        };
        if section == Section::Cuts {
            let text = "a cut is kept as a constraint; some tools leave it out";
            self.program.notes.add_about(line, name, text);
        }
        self.program.declare_row(name, kind, line)
    }

    fn column(&mut self, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        let program = &mut self.program;
        if let &[_, marker, kind] = fields
            && is_word(marker, "MARKER")
            && !program.is_declared(marker)
        {
            self.integers = is_word(kind, "INTORG");
            return match self.integers || is_word(kind, "INTEND") {
                true => Ok(()),
                false => Err(line.expected("the marker 'INTORG' or 'INTEND'")),
            };
        }
        let (3 | 5, [name, pairs @ ..]) = (fields.len(), fields) else {
            return Err(
                line.expected("a column's name, then one or two pairs of a row and a value")
            );
        };
        let j = program.declare_column(name, line)?;
        if self.integers {
            program.columns[j].integer.get_or_insert(line);
        }
        for pair in pairs.chunks(2) {
            let i = program.row(pair[0], line)?;
            program.entries.push((i, j), line.number(pair[1])?, line);
        }
        Ok(())
    }

    /// Whether a line that names this set counts. Only the first set of a section does.
    fn in_use(&mut self, line: Line, set: Option<&'a str>) -> bool {
        let Some(set) = set.filter(|set| self.set.get_or_insert(set) != set) else {
            return true;
        };
        self.program.notes.add_about(line, set, "only the first named set of RHS, RANGES or BOUNDS is used, and this one is left out; some tools merge them");
        false
    }

    fn levels(&mut self, section: Section, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        if !(2..=5).contains(&fields.len()) {
            return Err(line.expected("a set's name, then one or two pairs of a row and a value"));
        }
        let (set, pairs) = fields.split_at(fields.len() % 2);
        for pair in pairs.chunks(2) {
            let i = self.program.row(pair[0], line)?;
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
        let known = |name| self.program.is_column(name);
        // The set's name may be absent. A type that takes no value may have one all the same.
        let lacks_set = |name, last| self.set != Some(name) && is_value(last) && !known(last);
        let (set, name, value) = match (Column::takes_value(&kind), fields) {
            (true, &[_, set, name, value]) => (Some(set), name, Some(value)),
            (true, &[_, name, value]) if known(name) || lacks_set(name, value) => {
                (None, name, Some(value))
            }
            (false, &[_, name, value]) if known(name) && lacks_set(name, value) => {
                (None, name, None)
            }
            (false, &[_, set, name]) => (Some(set), name, None),
            (false, &[_, set, name, value]) if is_value(value) => (Some(set), name, None),
            (false, &[_, name]) if self.set != Some(name) || known(name) => (None, name, None),
            _ => return Err(line.expected("a bound's type, a set's name, a column and a value")),
        };
        let value = value
            .map(|word| Level::read(line, word, &mut self.program.notes))
            .transpose()?;
        if self.in_use(line, set) {
            let j = self.program.column(name, line)?;
            self.program.columns[j].bound(&kind, value, line, &mut self.program.notes)?;
        }
        Ok(())
    }

    fn quadratic(&mut self, section: Section, line: Line<'a>, fields: &[&'a str]) -> Result<()> {
        let (3 | 5, [name, pairs @ ..]) = (fields.len(), fields) else {
            return Err(line.expected("two columns and a value"));
        };
        let program = &mut self.program;
        let i = program.column(name, line)?;
        program.quadratic_line.get_or_insert(line);
        for pair in pairs.chunks(2) {
            let (j, value) = (program.column(pair[0], line)?, line.number(pair[1])?);
            if section == Section::Triangle && i != j {
                program.quadratic.push((j, i), value.clone(), line);
            }
            program.quadratic.push((i, j), value, line);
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
