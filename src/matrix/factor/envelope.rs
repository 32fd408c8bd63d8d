//! The Moreau envelope of g about the multipliers y, as a function of V.

use super::costs::Costs;
use super::panels::{PANEL, Panels};
use super::sweep::totals;
use crate::num::{Matrix, add_product, columns, multiply_into, wide};
use crate::paper::elliptope::{Kinks, Places};

/// The block of X that g depends on: all of X, which then has a linear term too, or else its corner K.
pub(super) struct Envelope {
    c: Option<Panels>,
    kinks: Panels,
    slopes: (f64, f64),
    y: Panels,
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
                (Some(costs.dense()), Panels::from_fn(n, |_, _| *floor))
            }
            Places::Corner(a) => (None, Panels::from_fn(a.nrows(), |i, j| a[(i, j)])),
        };
        Self {
            y: Panels::zeros(kinks.size()),
            slopes: g.slopes,
            c,
            kinks,
        }
    }

    /// The number of entries in the block.
    pub(super) fn entries(&self) -> usize {
        self.y.entries.len()
    }

    /// The number of times that X holds the block.
    fn copies(&self) -> f64 {
        if self.c.is_some() { 1.0 } else { 2.0 }
    }

    /// Storage for a block.
    pub(super) fn blank(&self) -> Panels {
        Panels::zeros(self.y.size())
    }

    /// The columns of V that make the block's rows, and those that make its columns.
    fn sides<'a>(&self, v: &'a Matrix<f64>) -> (&'a [f64], &'a [f64]) {
        let (entries, side) = (v.as_slice(), self.y.size() * v.nrows());
        (&entries[..side], &entries[entries.len() - side..])
    }

    /// Sets `slopes` to the envelope's gradient on the block, which is a subgradient of g; and `gradient` to
    /// `V (c + slopes)`, which is half the gradient in V.
    pub(super) fn at(
        &self,
        v: &Matrix<f64>,
        stiffness: f64,
        gradient: &mut Matrix<f64>,
        slopes: &mut Panels,
    ) -> Sample {
        let ((rank, n), p, (left, right)) = (v.shape(), self.y.size(), self.sides(v));
        let (upper, lower) = gradient.as_mut_slice().split_at_mut((n - p) * rank);
        let panels = (slopes.entries.chunks_mut(PANEL * p))
            .zip(
                lower
                    .chunks_mut(PANEL * rank)
                    .zip(right.chunks(PANEL * rank)),
            )
            .enumerate();
        let sums = Vec::from_iter(IntoIterator::into_iter(panels).map(|(index, panel)| {
            let (slopes, (gradient, own)) = panel;
            let mut block = products(left, own, rank);
            let sums = self.panel(index * PANEL * p, &mut block, slopes, stiffness);
            let block = columns(&block, own.len() / rank).transpose();
            multiply_into(gradient, columns(left, rank), block);
            sums
        }));
        let panels = upper.chunks_mut(PANEL * rank).enumerate();
        Vec::from_iter(IntoIterator::into_iter(panels).map(|(index, gradient)| {
            gradient.fill(0.0);
            for (own, slopes) in right
                .chunks(PANEL * rank)
                .zip(slopes.entries.chunks(PANEL * p))
            {
                let slopes = columns(slopes, own.len() / rank);
                let slopes = slopes.subcols(index * PANEL, gradient.len() / rank);
                add_product(gradient, 1.0, columns(own, rank), slopes);
            }
        }));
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
        let [kinks, y] = [&self.kinks, &self.y].map(|m| &m.entries[places.clone()]);
        let c = self.c.as_ref().map(|c| &c.entries[places]);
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
    pub(super) fn advance(&mut self, v: &Matrix<f64>, slopes: &Panels) -> Slackness {
        self.y.entries.copy_from_slice(&slopes.entries);
        let ((left, right), rank, p) = (self.sides(v), v.nrows(), self.y.size());
        let panels = right.chunks(PANEL * rank).enumerate();
        let parts = Vec::from_iter(
            IntoIterator::into_iter(panels)
                .map(|(index, own)| self.slackness(index * PANEL * p, &products(left, own, rank))),
        );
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
        let [kinks, y] = [&self.kinks, &self.y].map(|m| &m.entries[first..]);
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

/// A panel of X: the dot products of each column in `all` with each in `own`.
fn products(all: &[f64], own: &[f64], rank: usize) -> Vec<f64> {
    let width = own.len() / rank;
    let mut rows = vec![0.0; own.len()];
    for (k, row) in rows.chunks_exact_mut(width).enumerate() {
        (row.iter_mut().zip(own.chunks_exact(rank))).for_each(|(entry, column)| *entry = column[k]);
    }
    let mut panel = vec![0.0; all.len() / rank * width];
    multiply_into(&mut panel, columns(&rows, width), columns(all, rank));
    panel
}
