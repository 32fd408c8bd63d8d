//! The Moreau envelope of g about the multipliers y, as a function of V.

use super::costs::Costs;
use super::sweep::totals;
use crate::num::{Matrix, columns, multiply_into, wide};
use crate::path::elliptope::{Kinks, Places};
use crate::threads;

/// The columns of X that are worked on together, in one thread and its cache.
const PANEL: usize = 24;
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
    /// The distance of its gradient from y.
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
    pub(super) fn new(costs: &Costs, g: &Kinks<f64>) -> Self {
        let (c, kinks) = match &g.at {
            Places::Floor(floor) => {
                let n = costs.rows.len();
                (Some(costs.dense()), Matrix::repeat(n, n, *floor))
            }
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

    /// Storage for a block.
    pub(super) fn blank(&self) -> Matrix<f64> {
        self.y.clone()
    }

    /// Whether a product with `v` is worth sharing among threads.
    pub(super) fn is_large(&self, v: &Matrix<f64>) -> bool {
        self.entries() * v.nrows() >= LARGE
    }

    /// The columns of V that make the block's rows, as rows; and those that make its columns.
    fn sides<'a>(&self, v: &'a Matrix<f64>) -> (Matrix<f64>, &'a [f64]) {
        let (rank, p) = (v.nrows(), self.y.nrows());
        let left = v.columns(0, p).transpose();
        (left, &v.as_slice()[(v.ncols() - p) * rank..])
    }

    /// Sets `slopes` to the envelope's gradient on the block, which is a subgradient of g; and `gradient` to
    /// `V (c + slopes)`, which is half the gradient in V.
    pub(super) fn at(
        &self,
        v: &Matrix<f64>,
        stiffness: f64,
        gradient: &mut Matrix<f64>,
        slopes: &mut Matrix<f64>,
    ) -> Sample {
        let ((rank, n), p, (rows, right)) = (v.shape(), self.y.nrows(), self.sides(v));
        let (rows, left) = (columns(rows.as_slice(), p), &v.as_slice()[..p * rank]);
        let (upper, lower) = gradient.as_mut_slice().split_at_mut((n - p) * rank);
        let panels = (slopes.as_mut_slice().chunks_mut(PANEL * p))
            .zip(
                lower
                    .chunks_mut(PANEL * rank)
                    .zip(right.chunks(PANEL * rank)),
            )
            .enumerate();
        let sums = threads::map(self.is_large(v), panels, |(index, panel)| {
            let (slopes, (gradient, own)) = panel;
            let mut block = vec![0.0; slopes.len()];
            multiply_into(&mut block, rows, columns(own, rank));
            let sums = self.panel(index * PANEL * p, &mut block, slopes, stiffness);
            multiply_into(gradient, columns(left, rank), columns(&block, p));
            sums
        });
        let across = columns(slopes.as_slice(), p).transpose();
        let panels = upper.chunks_mut(PANEL * rank).enumerate();
        threads::map(self.is_large(v), panels, |(index, gradient)| {
            let slopes = across.subcols(index * PANEL, gradient.len() / rank);
            multiply_into(gradient, columns(right, rank), slopes);
        });
        let [value, squares] = totals(sums);
        Sample {
            value: self.copies() * value,
            moved: (self.copies() * squares).sqrt(),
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
        let ((rows, right), rank, p) = (self.sides(v), v.nrows(), self.y.nrows());
        let panels = right.chunks(PANEL * rank).enumerate();
        let parts = threads::map(self.is_large(v), panels, |(index, own)| {
            let mut block = vec![0.0; own.len() / rank * p];
            multiply_into(&mut block, columns(rows.as_slice(), p), columns(own, rank));
            self.slackness(index * PANEL * p, &block)
        });
        let total =
            |part: fn(&Slackness) -> f64| self.copies() * parts.iter().map(part).sum::<f64>();
        let held: usize = parts.iter().map(|part| part.held).sum();
        Slackness {
            gap: total(|part| part.gap),
            violation: parts.iter().map(|part| part.violation).fold(0.0, f64::max),
            conjugate: total(|part| part.conjugate),
            held: if self.c.is_some() { held / 2 } else { held },
        }
    }

    /// The sums over the entries of X that begin at `first`, each counted once.
    fn slackness(&self, first: usize, block: &[f64]) -> Slackness {
        let (mut sums, (left, right)) = (Slackness::default(), self.slopes);
        let [kinks, y] = [&self.kinks, &self.y].map(|m| &m.as_slice()[first..]);
        for (x, (kink, y)) in block.iter().zip(kinks.iter().zip(y)) {
            let (above, below) = ((x - kink).max(0.0), (kink - x).max(0.0));
            sums.gap += right * above - y * (x - kink);
            match left.is_finite() {
                true => sums.gap -= left * below,
                false => sums.violation = sums.violation.max(below),
            }
            sums.conjugate += y * kink;
            sums.held += usize::from((left < *y) & (*y < right));
        }
        sums
    }
}
