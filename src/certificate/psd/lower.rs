//! The lower triangle of a sparse symmetric matrix, in the order of its elimination.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMat;
use faer::sparse::linalg::amd;
use rug::Rational;

use super::factor::Tree;

/// The most multiplications of machine words that one pass may take: a few minutes' worth.
pub(super) const WORK_LIMIT: f64 = 1e11;

/// An entry `(i, j, value)` of a symmetric matrix.
pub(crate) type Entry<'a> = (usize, usize, &'a Rational);

/// A lower triangle with a positive diagonal.
pub(super) struct Lower<'a> {
    /// The nonzero entries `(column, value)` of each row, sorted, and so ending at the diagonal.
    pub(super) rows: Vec<Vec<(usize, &'a Rational)>>,
    /// The row that each was at first.
    pub(super) origins: Vec<usize>,
    /// The products that a factorisation takes, or more than the limit on work.
    products: f64,
}

impl<'a> Lower<'a> {
    /// The principal submatrix on the rows of `order`, which has none twice, less its rows of zeros. `None` if another
    /// of its rows has a diagonal entry that is not positive, since the matrix is then not positive semidefinite.
    pub(super) fn new(order: &[usize], entries: &[Entry<'a>]) -> Option<Self> {
        let size = order.iter().max().map_or(0, |last| last + 1);
        let (mut is_kept, mut is_positive) = (vec![false; size], vec![false; size]);
        order.iter().for_each(|i| is_kept[*i] = true);
        let entries = entries
            .iter()
            .filter(|(i, j, _)| [i, j].into_iter().all(|i| is_kept.get(*i) == Some(&true)));
        for (i, j, value) in entries.clone() {
            is_positive[*i] |= i == j && value.is_positive();
        }
        let origins = Vec::from_iter(order.iter().copied().filter(|i| is_positive[*i]));
        let (mut ranks, mut rows) = (vec![None; size], vec![Vec::new(); origins.len()]);
        (origins.iter().enumerate()).for_each(|(rank, i)| ranks[*i] = Some(rank));
        for (i, j, value) in entries {
            let (i, j) = (ranks[*i]?, ranks[*j]?);
            rows[i.max(j)].push((i.min(j), *value));
        }
        Some(Self::of_rows(rows, origins))
    }

    fn of_rows(mut rows: Vec<Vec<(usize, &'a Rational)>>, origins: Vec<usize>) -> Self {
        let (mut tree, mut heights, mut products) = (Tree::default(), vec![0.0; rows.len()], 0.0);
        for row in &mut rows {
            row.sort_unstable_by_key(|entry| entry.0);
            if products <= WORK_LIMIT {
                for j in tree.push(row.iter().map(|entry| entry.0)) {
                    heights[j] += 1.0;
                    products += heights[j];
                }
            }
        }
        Self {
            rows,
            origins,
            products,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = Entry<'a>> {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(i, row)| row.iter().map(move |(j, value)| (i, *j, *value)))
    }

    /// The principal submatrix without these rows.
    pub(super) fn without(&self, dropped: impl Iterator<Item = usize>) -> Self {
        let mut groups = vec![0; self.size()];
        dropped.for_each(|i| groups[i] = 1);
        self.split(&groups, 2).swap_remove(0)
    }

    /// The diagonal blocks, between which no entry lies.
    pub(super) fn blocks(&self) -> Vec<Self> {
        let mut tree = Tree::default();
        (self.rows.iter()).for_each(|row| drop(tree.push(row.iter().map(|entry| entry.0))));
        let (mut groups, mut count) = (vec![0; self.size()], 0);
        for i in (0..self.size()).rev() {
            groups[i] = tree.parent(i).map_or(count, |parent| groups[parent]);
            count += usize::from(tree.parent(i).is_none());
        }
        self.split(&groups, count)
    }

    /// The principal submatrix on each group of rows.
    fn split(&self, groups: &[usize], count: usize) -> Vec<Self> {
        let (mut parts, mut ranks) = (vec![(Vec::new(), Vec::new()); count], Vec::new());
        for (i, row) in self.rows.iter().enumerate() {
            let (rows, origins) = &mut parts[groups[i]];
            ranks.push(rows.len());
            let inside = row.iter().filter(|(j, _)| groups[*j] == groups[i]);
            rows.push(inside.map(|(j, value)| (ranks[*j], *value)).collect());
            origins.push(self.origins[i]);
        }
        (parts
            .into_iter()
            .map(|(rows, origins)| Self::of_rows(rows, origins)))
        .collect()
    }

    pub(super) fn is_affordable(&self, bits: u32) -> bool {
        self.products * product_cost(bits) <= WORK_LIMIT
    }
}

/// About this many products of machine words make one product of this many bits.
pub(super) fn product_cost(bits: u32) -> f64 {
    f64::from(bits.div_ceil(64)).powi(2)
}

/// Every row once, in an order that keeps the factor of this pattern sparse. Nothing else is trusted of faer's ordering.
pub(crate) fn minimum_degree(
    size: usize,
    places: impl Iterator<Item = (usize, usize)>,
) -> Vec<usize> {
    let places = Vec::from_iter(places.map(|(col, row)| faer::sparse::Pair { row, col }));
    let (mut order, mut ranks) = (Vec::from_iter(0..size), vec![0; size]);
    if places.len() < size * size / 4
        && let Ok((pattern, _)) = SymbolicSparseColMat::try_new_from_indices(size, size, &places)
    {
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(size, places.len()));
        let (stack, control) = (MemStack::new(&mut scratch), Default::default());
        if amd::order(
            &mut order.clone(),
            &mut ranks,
            pattern.as_ref(),
            control,
            stack,
        )
        .is_ok()
        {
            order.sort_by_key(|i| ranks[*i]);
        }
    }
    order
}
