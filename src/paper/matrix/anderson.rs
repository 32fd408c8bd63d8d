//! Anderson's acceleration of a fixed-point iteration.

use crate::num::{Cholesky, Matrix, Op, Real, vector, zeros};

/// The number of steps that are remembered.
const MEMORY: usize = 10;
/// The least-squares problem gains this share of its trace on its diagonal.
const RIDGE: f64 = 1e-9;

/// Mixes the latest images `w + f(w)` with the weights that make the same mixture of the residuals `f(w)` least.
pub(super) struct Anderson<T> {
    /// The differences of successive residuals, and of successive images, as columns.
    residuals: Matrix<T>,
    images: Matrix<T>,
    /// `residuals' residuals`.
    gram: Matrix<T>,
    /// The latest residual, its norm and its image.
    latest: Option<(Vec<T>, T, Vec<T>)>,
    count: usize,
    bits: u32,
}

impl<T: Real> Anderson<T> {
    pub(super) fn new(len: usize, bits: u32) -> Self {
        Self {
            residuals: zeros(len, MEMORY, bits),
            images: zeros(len, MEMORY, bits),
            gram: zeros(MEMORY, MEMORY, bits),
            latest: None,
            count: 0,
            bits,
        }
    }

    /// The point to try after `w`, whose residual is given.
    pub(super) fn next(&mut self, w: &[T], residual: Vec<T>) -> Vec<T> {
        let (mut image, norm) = (
            vector::sum(w, &residual),
            vector::norm(&residual, self.bits),
        );
        let latest = (residual.clone(), norm.clone(), image.clone());
        let Some((old_residual, old_norm, old_image)) = self.latest.replace(latest) else {
            return image;
        };
        if norm > old_norm * 2.0 {
            // The mixture did harm: forget it, and take the plain step that it replaced.
            *self = Self::new(w.len(), self.bits);
            return old_image;
        }
        let (len, slot) = (w.len(), self.count % MEMORY);
        self.count += 1;
        let change = vector::difference(&residual, &old_residual);
        self.residuals.as_mut_slice()[slot * len..][..len].clone_from_slice(&change);
        self.images.as_mut_slice()[slot * len..][..len]
            .clone_from_slice(&vector::difference(&image, &old_image));
        for (i, product) in self.against_residuals(change).into_iter().enumerate() {
            (self.gram[(i, slot)], self.gram[(slot, i)]) = (product.clone(), product);
        }
        if let Some(weights) = self.least_squares(residual) {
            let mixture = T::product(&self.images, Op::Plain, &weights, Op::Plain);
            (image.iter_mut().zip(mixture.as_slice())).for_each(|(entry, term)| *entry -= term);
        }
        image
    }

    fn against_residuals(&self, v: Vec<T>) -> Vec<T> {
        let v = Matrix::from_vec(v.len(), 1, v);
        (T::product(&self.residuals, Op::Transposed, &v, Op::Plain).data).into()
    }

    /// The weights whose mixture of the stored differences is nearest to `residual`.
    fn least_squares(&self, residual: Vec<T>) -> Option<Matrix<T>> {
        let mut system = self.gram.clone();
        let ridge = (0..MEMORY).fold(T::zero(self.bits), |sum, i| sum + &system[(i, i)]) * RIDGE;
        (0..MEMORY).for_each(|i| system[(i, i)] += &ridge);
        let weights = Cholesky::new(&system)?.solve(&self.against_residuals(residual));
        Some(Matrix::from_vec(MEMORY, 1, weights))
    }
}
