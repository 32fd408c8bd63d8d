//! Rows or columns, listed by their numbers of entries.

/// A doubly linked ring for each count. The items are the first nodes, and the head of each ring follows them.
pub(super) struct Buckets {
    items: usize,
    next: Vec<usize>,
    previous: Vec<usize>,
}

impl Buckets {
    /// Lists the items with these counts, which never pass `most`.
    pub(super) fn new(counts: impl ExactSizeIterator<Item = usize>, most: usize) -> Self {
        let items = counts.len();
        let mut buckets = Self {
            items,
            next: (0..=items + most).collect(),
            previous: (0..=items + most).collect(),
        };
        (counts.enumerate()).for_each(|(item, count)| buckets.set(item, count));
        buckets
    }

    /// Lists an item under `count`, or nowhere if that is zero.
    pub(super) fn set(&mut self, item: usize, count: usize) {
        let (before, after) = (self.previous[item], self.next[item]);
        (self.next[before], self.previous[after]) = (after, before);
        let (before, after) = match count {
            0 => (item, item),
            _ => (self.items + count, self.next[self.items + count]),
        };
        (self.previous[item], self.next[item]) = (before, after);
        (self.next[before], self.previous[after]) = (item, item);
    }

    /// The first item with this count.
    pub(super) fn first(&self, count: usize) -> Option<usize> {
        self.after(self.items + count)
    }

    /// The next item with the same count.
    pub(super) fn after(&self, item: usize) -> Option<usize> {
        (self.next.get(item).copied()).filter(|next| *next < self.items)
    }
}
