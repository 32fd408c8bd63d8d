//! The symmetric eigenproblem in MPFR: Householder's reduction, then QR steps with Wilkinson's shift.

use rug::{Assign, Float};

use super::{Eigen, Matrix, Real, identity, plain, vector, zeros};

/// The eigenvalues of `a`, with its eigenvectors if they are wanted; `None` unless it is finite.
pub(super) fn eigen(a: &Matrix<Float>, with_vectors: bool) -> Option<Eigen<Float>> {
    if !a.iter().all(Float::is_finite) {
        return None;
    }
    let (n, bits) = (a.nrows(), plain::bits(a));
    let (mut form, reflections) = Tridiagonal::reduce(a.clone());
    let mut vectors = match with_vectors {
        true => accumulate(&reflections, n, bits),
        false => zeros(0, n, bits),
    };
    form.diagonalise(&mut vectors, bits)?;
    let mut order: Vec<usize> = (0..n).collect();
    order.sort_by(|&i, &j| form.diagonal[i].total_cmp(&form.diagonal[j]));
    Some(Eigen {
        values: order.iter().map(|&i| form.diagonal[i].clone()).collect(),
        vectors: Matrix::from_fn(vectors.nrows(), n, |i, j| vectors[(i, order[j])].clone()),
    })
}

struct Tridiagonal {
    diagonal: Vec<Float>,
    /// `beside[i]` joins `i` and `i + 1`.
    beside: Vec<Float>,
}

impl Tridiagonal {
    /// Also gives the v of each reflection `I - v v'`, which acts on the last `v.len()` coordinates.
    fn reduce(mut a: Matrix<Float>) -> (Self, Vec<Vec<Float>>) {
        let (n, bits) = (a.nrows(), plain::bits(&a));
        let (mut beside, mut reflections) = (Vec::new(), Vec::new());
        for k in 1..n {
            let (done, rest) = a.as_mut_slice().split_at_mut(k * n);
            let mut v = done[(k - 1) * n + k..].to_vec();
            if v[1..].iter().all(Float::is_zero) {
                beside.push(v.swap_remove(0));
                continue;
            }
            let length = vector::norm(&v, bits).copysign(&v[0]);
            v[0] += &length;
            let v = vector::scaled(&(length.clone() * &v[0]).recip_sqrt(), &v);
            reflect_both_sides(rest, n, &v, bits);
            beside.push(-length);
            reflections.push(v);
        }
        let diagonal = (0..n).map(|i| a[(i, i)].clone()).collect();
        (Self { diagonal, beside }, reflections)
    }

    /// Drives the off-diagonal to zero, and applies each rotation to the columns of `vectors`.
    fn diagonalise(&mut self, vectors: &mut Matrix<Float>, bits: u32) -> Option<()> {
        let size = vector::max_abs(&self.diagonal, bits).max(&vector::max_abs(&self.beside, bits));
        // Below a last place of the diagonal, an entry moves no shift, and the steps would stand still.
        let negligible = size << 2u32 >> bits;
        for last in (1..self.diagonal.len()).rev() {
            for step in 0.. {
                let joined = |&i: &usize| *self.beside[i].as_abs() > negligible;
                let Some(first) = (0..last).rev().take_while(joined).last() else {
                    break;
                };
                if step > 100 + bits {
                    return None;
                }
                self.qr_step(first, last, vectors);
            }
        }
        Some(())
    }

    /// One implicit QR step on the rows from `first` to `last`: a bulge is chased down the band.
    fn qr_step(&mut self, first: usize, last: usize, vectors: &mut Matrix<Float>) {
        let (d, e) = (&mut self.diagonal, &mut self.beside);
        let half = (d[last - 1].clone() - &d[last]) >> 1u32;
        let root = half.clone().hypot(&e[last - 1]).copysign(&half);
        let shift = d[last].clone() - e[last - 1].clone().square() / (half + root);
        let (mut lead, mut bulge) = (d[first].clone() - shift, e[first].clone());
        for k in first..last {
            let length = (lead.clone().square() + bulge.clone().square()).sqrt();
            if length.is_zero() {
                return;
            }
            let (cosine, sine) = (lead / &length, bulge.clone() / &length);
            if k > first {
                e[k - 1] = length;
            }
            let mixed = (d[k + 1].clone() - &d[k]) * &sine + e[k].clone() * &cosine * 2.0;
            d[k].add_product(&sine, &mixed);
            d[k + 1].sub_product(&sine, &mixed);
            e[k] = mixed * &cosine - &e[k];
            lead = e[k].clone();
            if k + 1 < last {
                bulge = e[k + 1].clone() * &sine;
                e[k + 1] *= &cosine;
            }
            rotate(vectors, k, &cosine, &sine);
        }
    }
}

/// Replaces the lower triangle of the trailing block A, in these columns of height `n`, by that of `H A H`.
fn reflect_both_sides(columns: &mut [Float], n: usize, v: &[Float], bits: u32) {
    let top = n - v.len();
    let mut w = vector::zeros::<Float>(v.len(), bits);
    for (j, column) in columns.chunks(n).enumerate() {
        let column = &column[top + j..];
        w[j] += vector::dot(column, &v[j..], bits);
        vector::add_scaled(&mut w[j + 1..], &v[j], &column[1..]);
    }
    let half = vector::dot(v, &w, bits) / -2.0;
    vector::add_scaled(&mut w, &half, v);
    for (j, column) in columns.chunks_mut(n).enumerate() {
        vector::add_scaled(&mut column[top + j..], &w[j].as_neg(), &v[j..]);
        vector::add_scaled(&mut column[top + j..], &v[j].as_neg(), &w[j..]);
    }
}

/// The product of the reflections.
fn accumulate(reflections: &[Vec<Float>], n: usize, bits: u32) -> Matrix<Float> {
    let mut q = identity::<Float>(n, bits);
    for v in reflections.iter().rev() {
        let top = n - v.len();
        for column in q.as_mut_slice().chunks_mut(n).skip(top) {
            let along = -vector::dot(v, &column[top..], bits);
            vector::add_scaled(&mut column[top..], &along, v);
        }
    }
    q
}

/// Rotates columns `k` and `k + 1`.
fn rotate(vectors: &mut Matrix<Float>, k: usize, cosine: &Float, sine: &Float) {
    let n = vectors.nrows();
    let (left, right) = vectors.as_mut_slice()[k * n..(k + 2) * n].split_at_mut(n);
    let mut old = sine.clone();
    for (u, v) in left.iter_mut().zip(right) {
        old.assign(&*u);
        *u *= cosine;
        u.add_product(sine, v);
        *v *= cosine;
        v.sub_product(sine, &old);
    }
}
