//! The textbook form of each dense kernel, for any scalar.

use super::{Eigen, Matrix, Op, Real, identity, zeros};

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
    let mut c = zeros::<T>(rows, columns, bits(a));
    for j in 0..columns {
        for k in 0..inner {
            for i in 0..rows {
                c[(i, j)].add_product(entry(a, op_a, i, k), entry(b, op_b, k, j));
            }
        }
    }
    c
}

pub(super) fn cholesky<T: Real>(a: &Matrix<T>) -> Option<Matrix<T>> {
    let mut lower = zeros::<T>(a.nrows(), a.nrows(), bits(a));
    for j in 0..a.nrows() {
        for i in j..a.nrows() {
            let mut rest = a[(i, j)].clone();
            (0..j).for_each(|k| rest.sub_product(&lower[(i, k)], &lower[(j, k)]));
            lower[(i, j)] = if i > j {
                rest / &lower[(j, j)]
            } else if rest > 0.0 && rest.is_finite() {
                rest.sqrt()
            } else {
                return None;
            };
        }
    }
    Some(lower)
}

pub(super) fn solve_triangular<T: Real>(lower: &Matrix<T>, op: Op, b: &mut Matrix<T>) {
    let n = lower.nrows();
    for j in 0..b.ncols() {
        for step in 0..n {
            let (i, known) = if op == Op::Plain {
                (step, 0..step)
            } else {
                (n - 1 - step, n - step..n)
            };
            let mut rest = b[(i, j)].clone();
            known.for_each(|k| rest.sub_product(entry(lower, op, i, k), &b[(k, j)]));
            b[(i, j)] = rest / &lower[(i, i)];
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
