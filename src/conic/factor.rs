//! Factors the Newton matrix. Variables that meet few others go first, one by one, so that the epigraph of a norm or a
//! sparse program costs little. The rest is dense.

use crate::num::{Cholesky, Matrix, Real};
use crate::problem::conic::{Cone, Conic};

/// A variable goes first if it meets no more than one in this many of those that are left.
const SPARSITY: usize = 5;

/// The order of elimination, by minimum degree.
pub(super) struct Order {
    /// Each early variable, with those that it meets when its turn comes, sorted.
    early: Vec<(usize, Vec<usize>)>,
    /// The other variables, sorted.
    dense: Vec<usize>,
}

impl Order {
    pub(super) fn new(conic: &Conic) -> Self {
        let size = conic.c.len();
        let mut graph = Graph {
            meets: vec![vec![false; size]; size],
            degrees: vec![0; size],
        };
        conic
            .quadratic
            .linear
            .iter()
            .for_each(|(i, j, _)| graph.join(&[*i, *j]));
        for block in &conic.blocks {
            for entries in block
                .map
                .linear
                .chunk_by(|a, b| block.cone != Cone::Nonnegative || a.0 == b.0)
            {
                let mut columns: Vec<usize> = entries.iter().map(|entry| entry.1).collect();
                columns.sort_unstable();
                columns.dedup();
                graph.join(&columns);
            }
        }
        let (mut early, mut dense): (_, Vec<usize>) = (Vec::new(), (0..size).collect());
        while let Some(pivot) = dense.iter().copied().min_by_key(|j| graph.degrees[*j])
            && SPARSITY * graph.degrees[pivot] <= dense.len()
        {
            dense.retain(|j| *j != pivot);
            let neighbours: Vec<usize> = dense
                .iter()
                .copied()
                .filter(|j| graph.meets[pivot][*j])
                .collect();
            neighbours.iter().for_each(|j| graph.degrees[*j] -= 1);
            graph.join(&neighbours);
            early.push((pivot, neighbours));
        }
        Self { early, dense }
    }
}

struct Graph {
    meets: Vec<Vec<bool>>,
    degrees: Vec<usize>,
}

impl Graph {
    /// Makes each of these variables meet every other.
    fn join(&mut self, clique: &[usize]) {
        for &i in clique {
            for &j in clique.iter().filter(|j| **j != i) {
                self.degrees[i] += usize::from(!std::mem::replace(&mut self.meets[i][j], true));
            }
        }
    }
}

/// `L D L'` for the early variables, and the Cholesky factor of what they leave.
pub(super) struct Factor<'a, T> {
    order: &'a Order,
    /// For each early variable, its entry of D and its column of L.
    early: Vec<(T, Vec<T>)>,
    dense: Cholesky<T>,
}

impl<'a, T: Real> Factor<'a, T> {
    /// Factors the lower triangle of `matrix`; `None` unless it is positive definite.
    pub(super) fn new(order: &'a Order, mut matrix: Matrix<T>) -> Option<Self> {
        let mut early = Vec::with_capacity(order.early.len());
        for &(pivot, ref neighbours) in &order.early {
            let diagonal = Some(matrix[(pivot, pivot)].clone())
                .filter(|entry| *entry > 0.0 && entry.is_finite())?;
            let column: Vec<T> = neighbours
                .iter()
                .map(|&i| matrix[(i.max(pivot), i.min(pivot))].clone())
                .collect();
            let shares: Vec<T> = column
                .iter()
                .map(|entry| entry.clone() / &diagonal)
                .collect();
            for (start, (j, share)) in neighbours.iter().zip(&shares).enumerate() {
                for (i, entry) in neighbours.iter().zip(&column).skip(start) {
                    matrix[(*i, *j)].sub_product(entry, share);
                }
            }
            early.push((diagonal, shares));
        }
        if !early.is_empty() {
            let rest = &order.dense;
            matrix = Matrix::from_fn(rest.len(), rest.len(), |i, j| {
                matrix[(rest[i], rest[j])].clone()
            });
        }
        Some(Self {
            order,
            early,
            dense: Cholesky::new(&matrix)?,
        })
    }

    /// `matrix^-1 b`.
    pub(super) fn solve(&self, b: &[T]) -> Vec<T> {
        let mut x = b.to_vec();
        let steps = || self.order.early.iter().zip(&self.early);
        for ((pivot, neighbours), (_, shares)) in steps() {
            let value = x[*pivot].clone();
            neighbours
                .iter()
                .zip(shares)
                .for_each(|(i, share)| x[*i].sub_product(share, &value));
        }
        let rest: Vec<T> = self.order.dense.iter().map(|j| x[*j].clone()).collect();
        self.order
            .dense
            .iter()
            .zip(self.dense.solve(&rest))
            .for_each(|(j, value)| x[*j] = value);
        for ((pivot, neighbours), (diagonal, shares)) in steps().rev() {
            let mut value = x[*pivot].clone() / diagonal;
            neighbours
                .iter()
                .zip(shares)
                .for_each(|(i, share)| value.sub_product(share, &x[*i]));
            x[*pivot] = value;
        }
        x
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::paper::barrier::Rounded;
    use crate::problem::Affine;
    use crate::random::Random;

    #[test]
    fn it_agrees_with_the_dense_factorisation() {
        let (size, mut random) = (40, Random::new(1));
        let edges: Vec<_> = (0..70)
            .map(|_| [0; 2].map(|_| random.bits() as usize % size))
            .collect();
        let laplacian = edges
            .iter()
            .flat_map(|&[i, j]| [(i, i, 1), (j, j, 1), (i, j, -1), (j, i, -1)]);
        let quadratic = Affine::small(size, laplacian.chain((0..size).map(|i| (i, i, 1))));
        let mut matrix = Rounded::<f64>::new(&quadratic, 53).dense(size);
        let order = Order::new(&Conic {
            c: vec![Rational::new(); size],
            quadratic,
            ..Conic::default()
        });
        assert!(!order.early.is_empty() && !order.dense.is_empty());
        let b: Vec<f64> = (0..size).map(|i| (i as f64).sin()).collect();
        let plain = Cholesky::new(&matrix).unwrap().solve(&b);
        let sparse = Factor::new(&order, matrix.clone()).unwrap().solve(&b);
        assert!(plain.iter().zip(sparse).all(|(a, b)| (a - b).abs() < 1e-13));
        matrix[(order.early[0].0, order.early[0].0)] = -1.0;
        assert!(Factor::new(&order, matrix).is_none());
    }
}
