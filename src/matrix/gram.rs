//! X as `V' V`, where V has a column for each row of X.

use crate::num::{Matrix, Op, Real, vector};
use crate::paper::matrix::products::column;

/// A V with few rows: Cholesky's factorisation with pivoting, ended when no pivot is above `least`.
pub(crate) fn factor<T: Real>(x: &Matrix<T>, least: &T) -> Matrix<T> {
    let n = x.nrows();
    let mut rest: Vec<T> = (0..n).map(|i| x[(i, i)].clone()).collect();
    let mut rows: Vec<Vec<T>> = Vec::new();
    while let Some(pivot) = (0..n).reduce(|a, b| if rest[b] > rest[a] { b } else { a })
        && rest[pivot] > *least
        && rows.len() < n
    {
        let mut row = column(x, pivot).to_vec();
        for earlier in &rows {
            vector::add_scaled(&mut row, &-earlier[pivot].clone(), earlier);
        }
        let row = vector::scaled(&rest[pivot].clone().sqrt().recip(), &row);
        (rest.iter_mut().zip(&row)).for_each(|(rest, entry)| rest.sub_product(entry, entry));
        rows.push(row);
    }
    Matrix::from_fn(rows.len(), n, |k, i| rows[k][i].clone())
}

/// The columns of V.
pub(super) fn columns<T>(v: &Matrix<T>) -> impl Iterator<Item = &[T]> {
    (0..v.ncols()).map(|i| column(v, i))
}

/// `V' V`.
pub(super) fn square<T: Real>(v: &Matrix<T>, bits: u32) -> Matrix<T> {
    match v.nrows() {
        0 => crate::num::zeros(v.ncols(), v.ncols(), bits),
        _ => T::symmetric_product(v, Op::Transposed, v, Op::Plain),
    }
}

/// The nearest matrix in another scalar.
pub(super) fn convert<T: Real, U: Real>(a: &Matrix<T>, bits: u32) -> Matrix<U> {
    Matrix::from_vec(a.nrows(), a.ncols(), vector::convert(a.as_slice(), bits))
}

/// The nearest matrix in `f64`.
pub(super) fn rough<T: Real>(a: &Matrix<T>) -> Matrix<f64> {
    Matrix::from_iterator(a.nrows(), a.ncols(), a.as_slice().iter().map(T::to_f64))
}
