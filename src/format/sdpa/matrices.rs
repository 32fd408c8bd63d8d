//! The matrices of an SDPA file, in the sparse form or the dense one.

use std::collections::HashMap;
use std::path::Path;

use super::fields::{Block, Place, numbers, words};
use crate::error::{Remedy, Result};
use crate::format::Format;
use crate::format::entries::Entries;
use crate::format::text::{Line, Source, is_number};

/// What the header declares.
pub(super) struct Shape<'a, 'b> {
    pub(super) source: &'a Source,
    pub(super) m: usize,
    pub(super) blocks: &'b [Block],
}

impl<'a> Shape<'a, '_> {
    /// The entries, and the form that they are in: the `named` one, or else the one that they fit.
    pub(super) fn entries(
        &self,
        lines: impl Iterator<Item = Line<'a>> + Clone,
        named: Option<Format>,
        warnings: &mut Vec<String>,
    ) -> Result<(Format, Entries<'a, Place>)> {
        let sparse = || Ok((Format::Sdpa, self.sparse(lines.clone())?));
        let dense = || Ok((Format::SdpaDense, self.dense(lines.clone())?));
        match named {
            Some(Format::Sdpa) => return sparse(),
            Some(_) => return dense(),
            None => {}
        }
        let is_entry = |line: Line| numbers(line).count() == 5 && !line.text.contains('{');
        if !lines.clone().next().is_some_and(is_entry) {
            return dense();
        }
        match (sparse(), dense()) {
            (Ok(_), Ok(dense)) => {
                let both = "the matrices fit both the sparse form of SDPA (.dat-s) and the dense one (.dat)";
                if Format::named_by(Path::new(self.source.name())) != Some(Format::SdpaDense) {
                    let cause = format!("the file has two readings: {both}");
                    return Err(self.source.error(None, cause).with(Remedy::Format));
                }
                warnings.push(format!(
                    "{both}, and are read as dense, as the extension suggests"
                ));
                Ok(dense)
            }
            (Err(_), Ok(dense)) => Ok(dense),
            (sparse, _) => sparse,
        }
    }

    fn sparse(&self, lines: impl Iterator<Item = Line<'a>>) -> Result<Entries<'a, Place>> {
        let Self { source, m, blocks } = *self;
        let mut entries = Entries::default();
        let mut fields = Vec::new();
        for line in lines {
            fields.clear();
            fields.extend(words(line).take(6));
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

    fn dense(&self, lines: impl Iterator<Item = Line<'a>>) -> Result<Entries<'a, Place>> {
        let Self { source, m, blocks } = *self;
        let mut values = lines.flat_map(|line| words(line).map(move |word| (line, word)));
        let mut entries = Entries::default();
        for (k, (block, &Block { size, diagonal })) in
            (0..=m).flat_map(|k| blocks.iter().enumerate().map(move |block| (k, block)))
        {
            let mut upper = HashMap::new();
            for (i, j) in (0..size)
                .flat_map(|i| if diagonal { i..i + 1 } else { 0..size }.map(move |j| (i, j)))
            {
                let (line, word) = values
                    .next()
                    .ok_or_else(|| source.truncated(&format!("the end of F{k}")))?;
                let value = line.number(word)?;
                if i > j && value != upper.remove(&(j, i)).unwrap_or_default() {
                    return Err(line.error(format!(
                        "block {} of F{k} is not symmetric: ({}, {}) differs from its mirror image",
                        block + 1,
                        i + 1,
                        j + 1
                    )));
                }
                match (value.is_zero(), i >= j) {
                    (true, _) => {}
                    (false, true) => entries.push((block, k, i, j), value, line),
                    (false, false) => _ = upper.insert((i, j), value),
                }
            }
        }
        match values.next() {
            Some((line, _)) => {
                Err(line.error(format!("there is more here after the last matrix, F{m}")))
            }
            None => Ok(entries),
        }
    }
}
