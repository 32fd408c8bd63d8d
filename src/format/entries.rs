//! The entries of a sparse array, in the order that a file lists them.

use rug::Rational;

use super::text::Line;
use crate::error::Result;

/// Entries by place, each with the line that gave it.
pub(super) struct Entries<'a, K>(Vec<(K, Rational, Line<'a>)>);

impl<K> Default for Entries<'_, K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'a, K: Ord + Copy> Entries<'a, K> {
    pub(super) fn push(&mut self, place: K, value: Rational, line: Line<'a>) {
        self.0.push((place, value, line));
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The entries, sorted by place. A place that is given twice is refused; `name` says which it is.
    pub(super) fn distinct(
        mut self,
        name: impl Fn(K) -> String,
    ) -> Result<impl Iterator<Item = (K, Rational)>> {
        self.0.sort_by_key(|entry| entry.0);
        let repeats = self.0.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        if let Some([(place, _, first), (_, _, second)]) =
            repeats.min_by_key(|pair| pair[1].2.place)
        {
            return Err(second.error(format!(
                "{} is given twice, on line {} and on line {}; tools disagree on whether to add or overwrite, so give it once",
                name(*place),
                first.place,
                second.place
            )));
        }
        Ok(self.0.into_iter().map(|(place, value, _)| (place, value)))
    }
}
