//! Names that a format can hold, no two the same.

use std::collections::{HashMap, HashSet};

use crate::format::text::{counted, quoted};

/// The most characters of a name that are kept. Tools take 255 bytes.
const LONGEST: usize = 240;

/// A format's rules for names.
pub(in crate::format) struct Spelling {
    /// What stands for a character: itself, if a name may hold it.
    pub(in crate::format) letter: fn(char) -> char,
    /// Whether some tool would take the word for a keyword, a number or a comment.
    pub(in crate::format) is_reserved: fn(&str) -> bool,
}

impl Spelling {
    /// A name for each of `given`: that one if it may stand, else one like it. An empty one becomes `stem` and its place.
    /// `changes` is told of the names that had to change, which are those of `noun`s.
    pub(super) fn apply(
        &self,
        given: &[&str],
        (stem, noun): (&str, &str),
        changes: &mut Vec<String>,
    ) -> Vec<String> {
        let mut taken = HashSet::new();
        let mut stands = |name: &&str| {
            (!name.is_empty() && self.legal(name) == *name && taken.insert(name.to_string()))
                .then(|| name.to_string())
        };
        let kept: Vec<_> = given.iter().map(&mut stands).collect();
        let (mut repeats, mut changed) = (HashMap::new(), Vec::new());
        let mut invent = |place: usize| {
            let base = match given[place] {
                "" => format!("{stem}{place}"),
                name => {
                    changed.push(place);
                    self.legal(name)
                }
            };
            let mut name = base.clone();
            while !taken.insert(name.clone()) {
                let count = repeats.entry(base.clone()).or_insert(1);
                *count += 1;
                name = format!("{base}_{count}");
            }
            name
        };
        let names: Vec<_> = (kept.into_iter().enumerate())
            .map(|(place, name)| name.unwrap_or_else(|| invent(place)))
            .collect();
        if let Some(&first) = changed.first() {
            changes.push(format!(
                "{} renamed, so that other tools can read the file: {} is written as {}",
                counted(changed.len(), noun),
                quoted(given[first]),
                quoted(&names[first])
            ));
        }
        names
    }

    fn legal(&self, name: &str) -> String {
        let mut name: String = name.chars().map(self.letter).collect();
        while name.len() > LONGEST {
            name.pop();
        }
        if (self.is_reserved)(&name) {
            name.insert(0, '_');
        }
        name
    }
}
