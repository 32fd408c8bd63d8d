//! The Moreau envelope of g about the multipliers y, as a function of V.

use rayon::prelude::*;

use crate::num::{Kernels, Matrix, Op, multiply_into, wide};
use crate::path::elliptope::{Kinks, Places};

/// The columns of X that are worked on together, in one thread and its cache.
const PANEL: usize = 50;
/// From this many multiplications in a product, the panels are shared among threads.
const LARGE: usize = 1 << 19;

/// The block of X that g depends on: all of X, which then has a linear term too, or else its corner K.
pub(super) struct Envelope {
    c: Option<Matrix<f64>>,
    kinks: Matrix<f64>,
    slopes: (f64, f64),
    y: Matrix<f64>,
}

/// The envelope, and the linear term, at one V.
pub(super) struct Sample {
    pub(super) value: f64,
    /// `V (c + slopes)`, which is half the gradient.
    pub(super) gradient: Matrix<f64>,
    /// The envelope's gradient on the block, which is a subgradient of g; and its distance from y.
    pub(super) slopes: Matrix<f64>,
    pub(super) moved: f64,
}

/// How far a V is from meeting g.
#[derive(Default)]
pub(super) struct Slackness {
    /// `g(X) + g*(y) - <y, X>` without the indicator.
    pub(super) gap: f64,
    /// The most that an entry lies below the floor.
    pub(super) violation: f64,
    /// `<y, kinks>`.
    pub(super) conjugate: f64,
    /// The number of entries below the diagonal that are held at a kink.
    pub(super) held: usize,
}

impl Envelope {
    pub(super) fn new(c: &Matrix<f64>, g: &Kinks<f64>) -> Self {
        let (c, kinks) = match &g.at {
            Places::Floor(floor) => (Some(c.clone()), c.map(|_| *floor)),
            Places::Corner(a) => (None, a.clone()),
        };
        Self {
            y: kinks.map(|_| 0.0),
            slopes: g.slopes,
            c,
            kinks,
        }
    }

    /// The number of entries in the block.
    pub(super) fn entries(&self) -> usize {
        self.y.len()
    }

    /// The number of times that X holds the block.
    fn copies(&self) -> f64 {
        if self.c.is_some() { 1.0 } else { 2.0 }
    }

    /// The columns of V that make the block's rows, and those that make its columns.
    fn sides(&self, v: &Matrix<f64>) -> [Matrix<f64>; 2] {
        let (rank, p) = (v.nrows(), self.y.nrows());
        let side = |first: usize| &v.as_slice()[first * rank..][..p * rank];
        [0, v.ncols() - p].map(|first| Matrix::from_vec(rank, p, side(first).to_vec()))
    }

    pub(super) fn at(&self, v: &Matrix<f64>, stiffness: f64) -> Sample {
        let ((rank, n), p, [left, right]) = (v.shape(), self.y.nrows(), self.sides(v));
        let (mut slopes, mut gradient) = (Matrix::zeros(p, p), Matrix::zeros(rank, n));
        let (upper, lower) = gradient.as_mut_slice().split_at_mut((n - p) * rank);
        let panel = |(index, (slopes, gradient)): (usize, (&mut [f64], &mut [f64]))| {
            let mut block = vec![0.0; slopes.len()];
            let columns = &right.as_slice()[index * PANEL * rank..][..gradient.len()];
            multiply_into(&mut block, &left, Op::Transposed, columns);
            let sums = self.panel(index * PANEL * p, &mut block, slopes, stiffness);
            multiply_into(gradient, &left, Op::Plain, &block);
            sums
        };
        let parts = slopes.as_mut_slice().chunks_mut(PANEL * p);
        let parts: Vec<_> = parts
            .zip(lower.chunks_mut(PANEL * rank))
            .enumerate()
            .collect();
        let sums: Vec<_> = match p * p * rank >= LARGE {
            true => parts.into_par_iter().map(panel).collect(),
            false => parts.into_iter().map(panel).collect(),
        };
        if self.c.is_none() {
            upper.copy_from_slice(
                f64::product(&right, Op::Plain, &slopes, Op::Transposed).as_slice(),
            );
        }
        let [value, squares] = [0, 1].map(|k| sums.iter().map(|sum| sum[k]).sum::<f64>());
        Sample {
            value: self.copies() * value,
            moved: (self.copies() * squares).sqrt(),
            gradient,
            slopes,
        }
    }

    /// From the entries of X that begin at `first`: sets their `slopes`, and leaves `c + slopes` in their place. Gives
    /// their part of the value, and of the squared distance of the slopes from y.
    fn panel(
        &self,
        first: usize,
        block: &mut [f64],
        slopes: &mut [f64],
        stiffness: f64,
    ) -> [f64; 2] {
        let (places, (left, right)) = (first..first + block.len(), self.slopes);
        let [kinks, y] = [&self.kinks, &self.y].map(|m| &m.as_slice()[places.clone()]);
        let c = self.c.as_ref().map(|c| &c.as_slice()[places]);
        let linear = c.map_or(0.0, |c| wide::dot(c, block));
        wide::add_scaled(block, -1.0, kinks);
        // The prox of g, by Moreau's identity.
        wide::update(slopes, block, y, move |_, offset, y| {
            let slope = y + stiffness * offset;
            let slope = if slope > left { slope } else { left };
            if slope < right { slope } else { right }
        });
        let pairing = wide::dot(slopes, block);
        wide::update(block, slopes, y, |_, slope, y| slope - y);
        let squares = wide::dot(block, block);
        match c {
            Some(c) => wide::update(block, slopes, c, |_, slope, c| slope + c),
            None => block.copy_from_slice(slopes),
        }
        [linear + pairing - squares / (2.0 * stiffness), squares]
    }

    /// The step of the multipliers: y becomes the `slopes` that were found at `v`.
    pub(super) fn advance(&mut self, v: &Matrix<f64>, slopes: &Matrix<f64>) -> Slackness {
        self.y.copy_from(slopes);
        let ([rows, columns], (left, right)) = (self.sides(v), self.slopes);
        let block = f64::product(&rows, Op::Transposed, &columns, Op::Plain);
        let (mut sums, copies) = (Slackness::default(), self.copies());
        let data = self.kinks.as_slice().iter().zip(self.y.as_slice());
        for (x, (kink, y)) in block.as_slice().iter().zip(data) {
            let (above, below) = ((x - kink).max(0.0), (kink - x).max(0.0));
            sums.gap += copies * (right * above - y * (x - kink));
            match left.is_finite() {
                true => sums.gap -= copies * left * below,
                false => sums.violation = sums.violation.max(below),
            }
            sums.conjugate += copies * y * kink;
            sums.held += usize::from((left < *y) & (*y < right));
        }
        sums.held /= if self.c.is_some() { 2 } else { 1 };
        sums
    }
}
