//! The `f64` kernels, by faer. Nothing that calls faer is generic, so its code is compiled once.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt;
use faer::linalg::matmul::triangular::BlockStructure;
use faer::linalg::{evd, matmul, triangular_inverse, triangular_solve};
use faer::{Accum, ColMut, MatMut, MatRef, Par};

use super::{Eigen, Kernels, Matrix, Op, mirror_lower, plain, wide};

/// Up to this many multiplications, a plain loop ends before faer has begun.
const TINY: usize = 64;
/// From this length, a vector repays the choice of vector instructions.
const LONG: usize = 24;
/// A plain product skips the zeros of its second factor, and wins if no more than one entry in this many is left.
const SPARSE: usize = 12;
/// From this many multiplications, a second thread repays its start.
const LARGE: usize = 1 << 24;

/// The columns that are factored between two looks at the clock.
const PANEL: usize = 512;

/// The threads for a job of this many multiplications: those of the current rayon pool, or one.
fn threads(multiplications: usize) -> Par {
    if multiplications >= LARGE && rayon::current_num_threads() > 1 {
        Par::rayon(0)
    } else {
        Par::Seq
    }
}

fn view(a: &Matrix<f64>, op: Op) -> MatRef<'_, f64> {
    let view = MatRef::from_column_major_slice(a.as_slice(), a.nrows(), a.ncols());
    match op {
        Op::Plain => view,
        Op::Transposed => view.transpose(),
    }
}

fn view_mut(a: &mut Matrix<f64>) -> MatMut<'_, f64> {
    let (rows, columns) = a.shape();
    MatMut::from_column_major_slice_mut(a.as_mut_slice(), rows, columns)
}

/// `c = a b`.
fn multiply(c: MatMut<f64>, a: MatRef<f64>, b: MatRef<f64>, par: Par) {
    matmul::matmul(c, Accum::Replace, a, b, 1.0, par);
}

/// The matrix whose columns, of `rows` entries each, these are.
pub(crate) fn columns(entries: &[f64], rows: usize) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(entries, rows, entries.len() / rows)
}

/// Sets the columns in `c` to those of `a b`, on one thread.
pub(crate) fn multiply_into(c: &mut [f64], a: MatRef<f64>, b: MatRef<f64>) {
    let c = MatMut::from_column_major_slice_mut(c, a.nrows(), b.ncols());
    multiply(c, a, b, Par::Seq);
}

/// Adds `factor a b` to the columns in `c`, on one thread.
pub(crate) fn add_product(c: &mut [f64], factor: f64, a: MatRef<f64>, b: MatRef<f64>) {
    let c = MatMut::from_column_major_slice_mut(c, a.nrows(), b.ncols());
    matmul::matmul(c, Accum::Add, a, b, factor, Par::Seq);
}

/// Whether the symmetric matrix with this lower triangle has a Cholesky factor.
pub(crate) fn is_definite(mut a: Matrix<f64>) -> bool {
    factor(view_mut(&mut a))
}

/// Overwrites the lower triangle of a symmetric matrix with its Cholesky factor, and says whether it has one.
fn factor(mut a: MatMut<f64>) -> bool {
    let (n, par) = (a.nrows(), threads(a.nrows().pow(3) / 6));
    let scratch = llt::factor::cholesky_in_place_scratch::<f64>(n, par, Default::default());
    let outcome = llt::factor::cholesky_in_place(
        a.as_mut(),
        Default::default(),
        par,
        MemStack::new(&mut MemBuffer::new(scratch)),
        Default::default(),
    );
    outcome.is_ok() && (0..n).all(|i| a[(i, i)] > 0.0 && a[(i, i)].is_finite())
}

/// The Cholesky factor, made this many columns at a time; `None` on a breakdown, or if `halt` says so between panels.
fn by_panels(mut a: Matrix<f64>, width: usize, halt: &dyn Fn() -> bool) -> Option<Matrix<f64>> {
    let n = a.nrows();
    for first in (0..n).step_by(width) {
        let (width, par) = (width.min(n - first), threads(width * n * n / 4));
        let (left, right) = view_mut(&mut a)
            .subrows_mut(first, n - first)
            .split_at_col_mut(first);
        let (left, mut panel) = (left.as_ref(), right.subcols_mut(0, width));
        matmul::matmul(
            panel.as_mut(),
            Accum::Add,
            left,
            left.subrows(0, width).transpose(),
            -1.0,
            par,
        );
        let (mut top, rest) = panel.split_at_row_mut(width);
        if (first > 0 && halt()) || !factor(top.as_mut()) {
            return None;
        }
        triangular_solve::solve_lower_triangular_in_place(top.as_ref(), rest.transpose_mut(), par);
    }
    a.fill_upper_triangle(0.0, 1);
    Some(a)
}

/// The eigenvalues of `a`, and its eigenvectors if there is a place for them.
fn spectrum(a: &Matrix<f64>, vectors: Option<&mut Matrix<f64>>) -> Option<Vec<f64>> {
    if !a.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    // faer's tolerances suit entries near 1.
    let size = a.amax().max(f64::MIN_POSITIVE).log2().floor().exp2();
    let (n, a) = (a.nrows(), a / size);
    let par = threads(n * n * n / 4);
    let wanted = match vectors {
        Some(_) => evd::ComputeEigenvectors::Yes,
        None => evd::ComputeEigenvectors::No,
    };
    let scratch = evd::self_adjoint_evd_scratch::<f64>(n, wanted, par, Default::default());
    let mut values = vec![0.0; n];
    evd::self_adjoint_evd(
        view(&a, Op::Plain),
        ColMut::from_slice_mut(&mut values).as_diagonal_mut(),
        vectors.map(view_mut),
        par,
        MemStack::new(&mut MemBuffer::new(scratch)),
        Default::default(),
    )
    .ok()?;
    values.iter_mut().for_each(|value| *value *= size);
    values.iter().all(|v| v.is_finite()).then_some(values)
}

impl Kernels for f64 {
    fn add_dot(sum: &mut f64, a: &[f64], b: &[f64]) {
        match a.len().min(b.len()) {
            len @ LONG.. => *sum += wide::dot(&a[..len], &b[..len]),
            _ => a.iter().zip(b).for_each(|(a, b)| *sum += a * b),
        }
    }

    fn add_multiple(y: &mut [f64], factor: &f64, x: &[f64]) {
        match y.len() {
            LONG.. => wide::add_scaled(y, *factor, x),
            _ => y.iter_mut().zip(x).for_each(|(y, x)| *y += factor * x),
        }
    }

    fn product(a: &Matrix<f64>, op_a: Op, b: &Matrix<f64>, op_b: Op) -> Matrix<f64> {
        let (left, right) = (view(a, op_a), view(b, op_b));
        let work = a.len() * right.ncols();
        let is_sparse = || {
            b.iter()
                .filter(|entry| **entry != 0.0)
                .nth(b.len() / SPARSE)
                .is_none()
        };
        if work <= TINY || (op_a, op_b) == (Op::Plain, Op::Plain) && is_sparse() {
            return plain::product(a, op_a, b, op_b);
        }
        let mut c = Matrix::zeros(left.nrows(), right.ncols());
        multiply(view_mut(&mut c), left, right, threads(work));
        c
    }

    fn symmetric_product(a: &Matrix<f64>, op_a: Op, b: &Matrix<f64>, op_b: Op) -> Matrix<f64> {
        let (left, right) = (view(a, op_a), view(b, op_b));
        let mut c = Matrix::zeros(left.nrows(), right.ncols());
        matmul::triangular::matmul(
            view_mut(&mut c),
            BlockStructure::TriangularLower,
            Accum::Replace,
            left,
            BlockStructure::Rectangular,
            right,
            BlockStructure::Rectangular,
            1.0,
            threads(a.len() * right.ncols() / 2),
        );
        mirror_lower(&mut c);
        c
    }

    fn cholesky(a: &Matrix<f64>) -> Option<Matrix<f64>> {
        if a.len() <= TINY {
            return plain::cholesky(a);
        }
        by_panels(a.clone(), a.nrows(), &|| false)
    }

    fn cholesky_until(a: &Matrix<f64>, halt: &dyn Fn() -> bool) -> Option<Matrix<f64>> {
        by_panels(a.clone(), PANEL, halt)
    }

    fn solve_triangular(lower: &Matrix<f64>, op: Op, b: &mut Matrix<f64>) {
        let work = lower.len() * b.ncols() / 2;
        if work <= TINY {
            return plain::solve_triangular(lower, op, b);
        }
        let (triangle, b, par) = (view(lower, op), view_mut(b), threads(work));
        match op {
            Op::Plain => triangular_solve::solve_lower_triangular_in_place(triangle, b, par),
            Op::Transposed => triangular_solve::solve_upper_triangular_in_place(triangle, b, par),
        }
    }

    fn invert_triangular(lower: &Matrix<f64>) -> Matrix<f64> {
        let n = lower.nrows();
        let mut inverse = Matrix::zeros(n, n);
        triangular_inverse::invert_lower_triangular(
            view_mut(&mut inverse),
            view(lower, Op::Plain),
            threads(n * n * n / 6),
        );
        inverse
    }

    fn triangular_gram(lower: &Matrix<f64>) -> Matrix<f64> {
        let n = lower.nrows();
        let mut gram = Matrix::zeros(n, n);
        matmul::triangular::matmul(
            view_mut(&mut gram),
            BlockStructure::TriangularLower,
            Accum::Replace,
            view(lower, Op::Transposed),
            BlockStructure::TriangularUpper,
            view(lower, Op::Plain),
            BlockStructure::TriangularLower,
            1.0,
            threads(n * n * n / 6),
        );
        mirror_lower(&mut gram);
        gram
    }

    fn eigen(a: &Matrix<f64>) -> Option<Eigen<f64>> {
        if a.nrows() <= 2 {
            return plain::eigen(a);
        }
        let mut vectors = Matrix::zeros(a.nrows(), a.nrows());
        match spectrum(a, Some(&mut vectors)) {
            Some(values) => Some(Eigen { values, vectors }),
            None => plain::eigen(a),
        }
    }

    fn eigenvalues(a: &Matrix<f64>) -> Option<Vec<f64>> {
        let fast = (a.nrows() > 2).then(|| spectrum(a, None)).flatten();
        fast.or_else(|| Some(plain::eigen(a)?.values))
    }
}
