//! A sum of terms on disjoint entries, whose prox is taken term by term.

use std::sync::Arc;

use super::helpers::{bits, origin, rounding};
use super::term::Term;
use crate::num::{Matrix, Real, vector, zeros};

/// A term of `v = x[on] - center`.
#[derive(Clone)]
pub(super) struct Part<T: Real> {
    pub(super) on: Vec<usize>,
    pub(super) center: Vec<T>,
    pub(super) term: Arc<dyn Term<T>>,
}

impl<T: Real> Part<T> {
    fn argument(&self, x: &[T]) -> Vec<T> {
        let shifted = |(&i, center): (&usize, &T)| x[i].clone() - center;
        self.on.iter().zip(&self.center).map(shifted).collect()
    }

    /// The argument; or, if rounding alone has put it outside the domain, a point beside it that is inside.
    fn admitted(&self, x: &[T]) -> Option<Vec<T>> {
        let v = self.argument(x);
        if self.term.value(&v).is_some() {
            return Some(v);
        }
        let allowed = rounding(x) + rounding(&self.center);
        let near = self.term.prox(&v, &allowed.epsilon().square());
        (vector::max_abs(&vector::difference(&near, &v), bits(x)) <= allowed).then_some(near)
    }
}

/// The sum of parts that share no entry.
#[derive(Clone)]
pub(crate) struct Separable<T: Real> {
    pub(super) parts: Vec<Part<T>>,
}

impl<T: Real> Separable<T> {
    /// The entries of each part.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = &[usize]> {
        self.parts.iter().map(|part| part.on.as_slice())
    }

    /// The prox with a step for each entry. The steps within a block are equal.
    pub(crate) fn scaled_prox(&self, x: &[T], steps: &[T]) -> Vec<T> {
        let mut z = x.to_vec();
        for part in &self.parts {
            let image = part.term.prox(&part.argument(x), &steps[part.on[0]]);
            for ((&i, center), entry) in part.on.iter().zip(&part.center).zip(image) {
                z[i] = entry + center;
            }
        }
        z
    }

    /// The Jacobian of [`Self::scaled_prox`] on each block. On the other entries it is the identity.
    pub(crate) fn jacobians(&self, x: &[T], steps: &[T]) -> Vec<(&[usize], Matrix<T>)> {
        let jacobian = |part: &Part<T>| part.term.jacobian(&part.argument(x), &steps[part.on[0]]);
        self.blocks().zip(self.parts.iter().map(jacobian)).collect()
    }
}

impl<T: Real> Term<T> for Separable<T> {
    fn value(&self, x: &[T]) -> Option<T> {
        let add = |sum: T, part: &Part<T>| Some(sum + part.term.value(&part.admitted(x)?)?);
        self.parts.iter().try_fold(T::zero(bits(x)), add)
    }

    fn prox(&self, x: &[T], step: &T) -> Vec<T> {
        self.scaled_prox(x, &vec![step.clone(); x.len()])
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        let (mut sum, mut rest) = (T::zero(bits(y)), y.to_vec());
        for part in &self.parts {
            let take = |&i: &usize| std::mem::replace(&mut rest[i], sum.like(0.0));
            let block: Vec<T> = part.on.iter().map(take).collect();
            sum += part.term.conjugate(&block)? + vector::dot(&block, &part.center, bits(y));
        }
        (vector::max_abs(&rest, bits(y)) <= rounding(y)).then_some(sum)
    }

    fn subgradient(&self, x: &[T]) -> Option<Vec<T>> {
        let mut y = origin(x);
        for part in &self.parts {
            let block = part.term.subgradient(&part.admitted(x)?)?;
            part.on
                .iter()
                .zip(block)
                .for_each(|(&i, entry)| y[i] = entry);
        }
        Some(y)
    }

    fn jacobian(&self, x: &[T], step: &T) -> Matrix<T> {
        let mut whole = zeros(x.len(), x.len(), bits(x));
        (0..x.len()).for_each(|i| whole[(i, i)] = step.like(1.0));
        for (on, block) in self.jacobians(x, &vec![step.clone(); x.len()]) {
            for (k, entry) in block.iter().enumerate() {
                whole[(on[k % on.len()], on[k / on.len()])] = entry.clone();
            }
        }
        whole
    }

    fn active(&self, x: &[T]) -> Vec<usize> {
        let of_part = |part: &Part<T>| -> Vec<usize> {
            let places = part.term.active(&part.argument(x));
            places.into_iter().map(|k| part.on[k]).collect()
        };
        let mut active: Vec<usize> = self.parts.iter().flat_map(of_part).collect();
        active.sort_unstable();
        active
    }
}
