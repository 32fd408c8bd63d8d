//! The textbook form of each dense kernel, for any scalar.

use super::{Eigen, Matrix, Op, Real};

/// The zero matrix.
pub(crate) fn zeros<T: Real>(rows: usize, columns: usize, bits: u32) -> Matrix<T> {
    Matrix::from_element(rows, columns, T::zero(bits))
}

/// The identity matrix.
pub(crate) fn identity<T: Real>(size: usize, bits: u32) -> Matrix<T> {
    Matrix::from_fn(size, size, |i, j| T::from_f64(f64::from(i == j), bits))
}

/// The precision of a matrix's entries.
pub(super) fn bits<T: Real>(a: &Matrix<T>) -> u32 {
    a.as_slice().first().map_or(f64::MANTISSA_DIGITS, T::bits)
}

fn entry<T: Real>(a: &Matrix<T>, op: Op, i: usize, j: usize) -> &T {
    if op == Op::Plain {
        &a[(i, j)]
    } else {
        &a[(j, i)]
    }
}

fn shape<T: Real>(a: &Matrix<T>, op: Op) -> (usize, usize) {
    if op == Op::Plain {
        a.shape()
    } else {
        (a.ncols(), a.nrows())
    }
}

pub(super) fn product<T: Real>(a: &Matrix<T>, op_a: Op, b: &Matrix<T>, op_b: Op) -> Matrix<T> {
    let ((rows, inner), (_, columns)) = (shape(a, op_a), shape(b, op_b));
    let transposed =
        (op_a == Op::Transposed).then(|| Matrix::from_fn(rows, inner, |i, k| a[(k, i)].clone()));
    let left = transposed.as_ref().unwrap_or(a).as_slice();
    let mut c = zeros::<T>(rows, columns, bits(a));
    for (j, column) in c.as_mut_slice().chunks_mut(rows.max(1)).enumerate() {
        for k in (0..inner).filter(|k| *entry(b, op_b, *k, j) != 0.0) {
            T::add_multiple(column, entry(b, op_b, k, j), &left[k * rows..]);
        }
    }
    c
}

pub(super) fn cholesky<T: Real>(a: &Matrix<T>) -> Option<Matrix<T>> {
    let n = a.nrows();
    let mut lower = zeros::<T>(n, n, bits(a));
    for j in 0..n {
        let (earlier, later) = lower.as_mut_slice().split_at_mut(j * n);
        let column = &mut later[j..n];
        column.clone_from_slice(&a.as_slice()[j * n + j..][..n - j]);
        for other in earlier.chunks(n).filter(|other| other[j] != 0.0) {
            T::add_multiple(column, &-other[j].clone(), &other[j..]);
        }
        column[0] = (column[0] > 0.0 && column[0].is_finite()).then(|| column[0].clone().sqrt())?;
        let pivot = column[0].clone();
        column[1..].iter_mut().for_each(|entry| *entry /= &pivot);
    }
    Some(lower)
}

pub(super) fn solve_triangular<T: Real>(lower: &Matrix<T>, op: Op, b: &mut Matrix<T>) {
    let n = lower.nrows();
    for x in b.as_mut_slice().chunks_mut(n.max(1)) {
        for step in 0..n {
            let j = if op == Op::Plain { step } else { n - 1 - step };
            let (below, (known, rest)) =
                (&lower.as_slice()[j * n + j + 1..], x.split_at_mut(j + 1));
            if op == Op::Transposed {
                known[j] -= super::vector::dot(below, rest, bits(lower));
            }
            known[j] /= &lower[(j, j)];
            if op == Op::Plain && known[j] != 0.0 {
                T::add_multiple(rest, &-known[j].clone(), below);
            }
        }
    }
}

/// Cyclic Jacobi rotations.
pub(super) fn eigen<T: Real>(a: &Matrix<T>) -> Option<Eigen<T>> {
    const MAX_SWEEPS: usize = 100;
    if !a.iter().all(T::is_finite) {
        return None;
    }
    let n = a.nrows();
    let (mut a, mut vectors) = (a.clone(), identity::<T>(n, bits(a)));
    let size = super::vector::max_abs(a.as_slice(), bits(&a));
    let negligible = size.epsilon() * &size / 16.0;
    for _ in 0..MAX_SWEEPS {
        let mut rotated = false;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if a[(p, q)].clone().abs() <= negligible {
                continue;
            }
            rotated = true;
            let theta = (a[(q, q)].clone() - &a[(p, p)]) / &a[(p, q)] / 2.0;
            let tangent = ((theta.clone().square() + 1.0).sqrt() + theta.clone().abs()).recip();
            let tangent = if theta < 0.0 { -tangent } else { tangent };
            let cosine = (tangent.clone().square() + 1.0).sqrt().recip();
            let sine = tangent * &cosine;
            let rotate = |m: &mut Matrix<T>, first, second| {
                let (u, v): (T, T) = (T::clone(&m[first]), T::clone(&m[second]));
                m[first] = u.clone() * &cosine - v.clone() * &sine;
                m[second] = u * &sine + v * &cosine;
            };
            (0..n).for_each(|k: usize| rotate(&mut a, (k, p), (k, q)));
            (0..n).for_each(|k: usize| rotate(&mut a, (p, k), (q, k)));
            (0..n).for_each(|k: usize| rotate(&mut vectors, (k, p), (k, q)));
            (a[(p, q)], a[(q, p)]) = (size.like(0.0), size.like(0.0));
        }
        if !rotated {
            break;
        }
    }
    let mut order: Vec<usize> = (0..n).collect();
    order.sort_by(|&i, &j| {
        a[(i, i)]
            .partial_cmp(&a[(j, j)])
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    Some(Eigen {
        values: order.iter().map(|&i| a[(i, i)].clone()).collect(),
        vectors: Matrix::from_fn(n, n, |i, j| vectors[(i, order[j])].clone()),
    })
}
