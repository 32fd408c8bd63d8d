//! The MPFR kernels: factorisations that halve their matrix, so that most of their work is in the fast product.

use std::ops::Range;

use rug::Float;

use super::block::Block;
use super::sliced::{self, Wanted};
use super::{Eigen, Kernels, Matrix, Op, fused, mirror_lower, mpfr, plain, tridiagonal};

/// Up to this size the plain loops are the faster.
fn small(bits: u32) -> usize {
    if bits <= fused::MOST_BITS { 32 } else { 12 }
}

/// Subtracts `product`, which has this many rows, from the block of `target` whose first entry is `corner`.
fn subtract(target: &mut Matrix<Float>, corner: (usize, usize), rows: usize, product: &[Float]) {
    let height = target.nrows();
    let columns = target.as_mut_slice().chunks_mut(height).skip(corner.1);
    for (column, terms) in columns.zip(product.chunks(rows)) {
        for (entry, term) in column[corner.0..].iter_mut().zip(terms) {
            *entry -= term;
        }
    }
}

fn halves(range: &Range<usize>) -> (Range<usize>, Range<usize>) {
    let middle = range.start + range.len() / 2;
    (range.start..middle, middle..range.end)
}

/// Turns these columns of `a` into those of its Cholesky factor, the earlier columns having been subtracted.
fn factor_columns(a: &mut Matrix<Float>, columns: Range<usize>) -> Option<()> {
    let n = a.nrows();
    if columns.len() > small(plain::bits(a)) {
        let (first, second) = halves(&columns);
        factor_columns(a, first.clone())?;
        let whole = Block::new(a, Op::Plain);
        let below = whole.part(second.start..n, first.clone());
        let beside = whole.part(second.clone(), first).transposed();
        let product = sliced::product(below, beside, Wanted::Lower, plain::bits(a));
        subtract(a, (second.start, second.start), n - second.start, &product);
        return factor_columns(a, second);
    }
    for j in columns.clone() {
        let (earlier, rest) = a.as_mut_slice().split_at_mut(j * n);
        let column = &mut rest[j..n];
        let known: Vec<_> = (earlier.chunks(n).skip(columns.start))
            .map(|known| &known[j..])
            .filter(|known| !known[0].is_zero())
            .collect();
        for (i, entry) in column.iter_mut().enumerate() {
            mpfr::accumulate(
                entry,
                known.iter().map(|known| (&known[i], &known[0])),
                true,
            );
        }
        if !(column[0] > 0.0 && column[0].is_finite()) {
            return None;
        }
        column[0].sqrt_mut();
        let reciprocal = column[0].clone().recip();
        column[1..]
            .iter_mut()
            .for_each(|entry| *entry *= &reciprocal);
    }
    Some(())
}

/// Solves for these rows of `b`, the rows that they depend on having been subtracted.
fn solve_rows(triangle: Block, op: Op, b: &mut Matrix<Float>, rows: Range<usize>) {
    if rows.is_empty() {
        return;
    }
    if rows.len() > small(plain::bits(b)) && b.ncols() > 8 {
        let (first, second) = match (op, halves(&rows)) {
            (Op::Plain, (top, bottom)) => (top, bottom),
            (Op::Transposed, (top, bottom)) => (bottom, top),
        };
        solve_rows(triangle, op, b, first.clone());
        let known = Block::new(b, Op::Plain).part(first.clone(), 0..b.ncols());
        let coupling = triangle.part(second.clone(), first);
        let product = sliced::product(coupling, known, Wanted::All, plain::bits(b));
        subtract(b, (second.start, 0), second.len(), &product);
        return solve_rows(triangle, op, b, second);
    }
    let (n, triangle) = (b.nrows(), triangle.part(rows.clone(), rows.clone()));
    let reciprocals: Vec<_> = (0..rows.len())
        .map(|k| triangle.at(k, k).clone().recip())
        .collect();
    for column in b.as_mut_slice().chunks_mut(n) {
        let column = &mut column[rows.clone()];
        match op {
            Op::Plain => {
                let first = column.iter().take_while(|entry| entry.is_zero()).count();
                for (i, reciprocal) in reciprocals.iter().enumerate().skip(first) {
                    let (known, rest) = column.split_at_mut(i);
                    mpfr::accumulate(
                        &mut rest[0],
                        (first..i).map(|k| (triangle.at(i, k), &known[k])),
                        true,
                    );
                    rest[0] *= reciprocal;
                }
            }
            Op::Transposed => {
                for i in (0..column.len()).rev() {
                    let (rest, known) = column.split_at_mut(i + 1);
                    let terms = (i + 1..).zip(&*known).map(|(k, x)| (triangle.at(i, k), x));
                    mpfr::accumulate(&mut rest[i], terms, true);
                    rest[i] *= &reciprocals[i];
                }
            }
        }
    }
}

fn multiply(
    a: &Matrix<Float>,
    op_a: Op,
    b: &Matrix<Float>,
    op_b: Op,
    wanted: Wanted,
) -> Matrix<Float> {
    let (left, right) = (Block::new(a, op_a), Block::new(b, op_b));
    assert_eq!(left.columns, right.rows, "the operands do not fit");
    let entries = sliced::product(left, right, wanted, plain::bits(a));
    Matrix::from_vec(left.rows, right.columns, entries)
}

impl Kernels for Float {
    fn add_dot(sum: &mut Float, a: &[Float], b: &[Float]) {
        mpfr::accumulate(sum, a.iter().zip(b), false);
    }

    fn product(a: &Matrix<Float>, op_a: Op, b: &Matrix<Float>, op_b: Op) -> Matrix<Float> {
        multiply(a, op_a, b, op_b, Wanted::All)
    }

    fn symmetric_product(
        a: &Matrix<Float>,
        op_a: Op,
        b: &Matrix<Float>,
        op_b: Op,
    ) -> Matrix<Float> {
        let mut c = multiply(a, op_a, b, op_b, Wanted::Lower);
        mirror_lower(&mut c);
        c
    }

    fn cholesky(a: &Matrix<Float>) -> Option<Matrix<Float>> {
        let n = a.nrows();
        let mut lower = a.clone();
        factor_columns(&mut lower, 0..n)?;
        let zero = Float::new(plain::bits(a));
        (0..n).for_each(|j| lower.as_mut_slice()[j * n..j * n + j].fill(zero.clone()));
        Some(lower)
    }

    fn solve_triangular(lower: &Matrix<Float>, op: Op, b: &mut Matrix<Float>) {
        solve_rows(Block::new(lower, op), op, b, 0..lower.nrows());
    }

    fn eigen(a: &Matrix<Float>) -> Option<Eigen<Float>> {
        tridiagonal::eigen(a, true)
    }

    fn eigenvalues(a: &Matrix<Float>) -> Option<Vec<Float>> {
        Some(tridiagonal::eigen(a, false)?.values)
    }
}
