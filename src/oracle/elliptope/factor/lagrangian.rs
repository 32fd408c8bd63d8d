//! The function that one round of the factored search minimises.
//!
//! Over the V with unit columns and `X = V' V`, it is `<c, X> + e(X) - t log det V V'`. Here e is the Moreau envelope of
//! g about the multipliers y, whose gradient comes from the prox; and the barrier is the part of `-log det X` that a
//! matrix of this rank has.

use super::super::evidence::Dual;
use crate::num::{Cholesky, Kernels, Matrix, Op, wide};
use crate::path::elliptope::{Places, Rounded};
use crate::problem::Elliptope;

pub(super) struct Lagrangian {
    terms: Terms,
    /// The weight of the barrier.
    pub(super) t: f64,
    /// The envelope's curvature at a kink.
    pub(super) stiffness: f64,
}

enum Terms {
    /// No g: each row of c, as its nonzero entries.
    Sparse(Vec<Vec<(usize, f64)>>),
    /// The entries that g depends on: all of X, which then has a c, or else its corner K.
    Kinked {
        c: Option<Matrix<f64>>,
        kinks: Matrix<f64>,
        slopes: (f64, f64),
        y: Matrix<f64>,
    },
}

/// The function at one V.
pub(super) struct Value {
    pub(super) v: Matrix<f64>,
    pub(super) value: f64,
    /// Half the gradient along the spheres: `V S`, less the barrier's part.
    pub(super) gradient: Matrix<f64>,
    /// The diagonal of S.
    pub(super) diagonal: Vec<f64>,
    /// The gradient of the envelope, which is a subgradient of g; and its distance from y.
    slopes: Option<Matrix<f64>>,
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

fn times(a: &Matrix<f64>, op_a: Op, b: &Matrix<f64>, op_b: Op) -> Matrix<f64> {
    f64::product(a, op_a, b, op_b)
}

/// The first half of the columns, and the second.
fn halves(v: &Matrix<f64>) -> [Matrix<f64>; 2] {
    let p = v.ncols() / 2;
    [0, p].map(|first| {
        Matrix::from_column_slice(
            v.nrows(),
            p,
            &v.as_slice()[first * v.nrows()..][..p * v.nrows()],
        )
    })
}

impl Lagrangian {
    pub(super) fn new(body: &Elliptope, rounded: &Rounded<f64>) -> Self {
        let n = body.size();
        let terms = match &rounded.g {
            None => {
                let mut rows = vec![Vec::new(); n];
                for (i, j, _) in body.costs() {
                    rows[i].push((j, rounded.c[(i, j)]));
                    rows[j].push((i, rounded.c[(i, j)]));
                }
                Terms::Sparse(rows)
            }
            Some(g) => {
                let (c, kinks) = match &g.at {
                    Places::Floor(floor) => (Some(rounded.c.clone()), Matrix::repeat(n, n, *floor)),
                    Places::Corner(a) => (None, a.clone()),
                };
                let y = Matrix::zeros(kinks.nrows(), kinks.ncols());
                let slopes = g.slopes;
                Terms::Kinked {
                    c,
                    kinks,
                    slopes,
                    y,
                }
            }
        };
        Self {
            terms,
            t: 0.0,
            stiffness: 0.0,
        }
    }

    /// The number of entries of X that an evaluation touches.
    pub(super) fn entries(&self) -> usize {
        match &self.terms {
            Terms::Sparse(rows) => rows.iter().map(|row| row.len() + 10).sum(),
            Terms::Kinked { c: Some(c), .. } => c.len(),
            Terms::Kinked { y, .. } => 4 * y.len(),
        }
    }

    /// The entries of X that g depends on.
    fn block(v: &Matrix<f64>, is_whole: bool) -> Matrix<f64> {
        if is_whole {
            return times(v, Op::Transposed, v, Op::Plain);
        }
        let [left, right] = halves(v);
        times(&left, Op::Transposed, &right, Op::Plain)
    }

    /// `None` if V has lost rank.
    pub(super) fn at(&self, v: Matrix<f64>) -> Option<Value> {
        let (rank, n) = v.shape();
        let (mut moved, mut slopes) = (0.0, None);
        let mut value;
        let mut gradient = match &self.terms {
            Terms::Sparse(rows) => {
                let product = wide::sparse_product(&v, rows);
                value = wide::dot(product.as_slice(), v.as_slice());
                product
            }
            Terms::Kinked {
                c,
                kinks,
                slopes: range,
                y,
            } => {
                let mut block = Self::block(&v, c.is_some());
                let linear = c
                    .as_ref()
                    .map_or(0.0, |c| wide::dot(c.as_slice(), block.as_slice()));
                let (envelope, squares) = self.envelope(&mut block, kinks, y, *range);
                let copies = if c.is_some() { 1.0 } else { 2.0 };
                (value, moved) = (linear + copies * envelope, (copies * squares).sqrt());
                let block = &*slopes.insert(block);
                match c {
                    Some(c) => times(&v, Op::Plain, &(c + block), Op::Plain),
                    None => {
                        let [left, right] = halves(&v);
                        let mut entries: Vec<f64> =
                            times(&right, Op::Plain, block, Op::Transposed).data.into();
                        entries.extend(times(&left, Op::Plain, block, Op::Plain).as_slice());
                        Matrix::from_vec(rank, n, entries)
                    }
                }
            }
        };
        if self.t > 0.0 {
            let factor = Cholesky::new(&times(&v, Op::Plain, &v, Op::Transposed))?;
            value -= self.t * factor.log_det();
            let pull = times(&factor.inverse(), Op::Plain, &v, Op::Plain);
            wide::add_scaled(gradient.as_mut_slice(), -self.t, pull.as_slice());
        }
        let diagonal = wide::remove_radial(&mut gradient, &v);
        value.is_finite().then_some(Value {
            v,
            value,
            gradient,
            diagonal,
            slopes,
            moved,
        })
    }

    /// Overwrites entries of X with the envelope's gradient. Gives the envelope, and the square of that gradient less y.
    fn envelope(
        &self,
        block: &mut Matrix<f64>,
        kinks: &Matrix<f64>,
        y: &Matrix<f64>,
        (left, right): (f64, f64),
    ) -> (f64, f64) {
        let stiffness = self.stiffness;
        let [pairing, squares] = wide::update_and_sum(
            block.as_mut_slice(),
            kinks.as_slice(),
            y.as_slice(),
            |x, kink, y| {
                let offset = x - kink;
                let slope = y + stiffness * offset;
                let slope = if slope > left { slope } else { left };
                let slope = if slope < right { slope } else { right };
                (slope, [slope * offset, (slope - y) * (slope - y)])
            },
        );
        (pairing - squares / (2.0 * stiffness), squares)
    }

    /// The step of the multipliers: y becomes the envelope's gradient at `at`.
    pub(super) fn advance(&mut self, at: &Value) -> Slackness {
        let (
            Terms::Kinked {
                c,
                kinks,
                slopes,
                y,
            },
            Some(new),
        ) = (&mut self.terms, &at.slopes)
        else {
            return Slackness::default();
        };
        y.copy_from(new);
        let (block, (left, right)) = (Self::block(&at.v, c.is_some()), *slopes);
        let (mut sums, copies) = (Slackness::default(), if c.is_some() { 1.0 } else { 2.0 });
        for ((x, kink), y) in block
            .as_slice()
            .iter()
            .zip(kinks.as_slice())
            .zip(y.as_slice())
        {
            let offset = x - kink;
            let slope = if offset < 0.0 && left.is_finite() {
                left
            } else {
                right
            };
            sums.gap += copies * (slope - y) * offset;
            sums.conjugate += copies * y * kink;
            sums.held += usize::from(left < *y && *y < right);
            if !left.is_finite() {
                sums.violation = sums.violation.max(-offset);
            }
        }
        sums.held /= if c.is_some() { 2 } else { 1 };
        sums
    }

    /// The multipliers at `at`.
    pub(super) fn dual(&self, at: &Value) -> Dual<f64> {
        let n = at.v.ncols();
        let whole = |block: &Matrix<f64>| {
            let p = n - block.nrows();
            Matrix::from_fn(n, n, |i, j| match (i.min(j), i.max(j)) {
                (row, column) if row < block.nrows() && column >= p => block[(row, column - p)],
                _ => 0.0,
            })
        };
        Dual {
            y: at.slopes.as_ref().map(whole),
            diagonal: at.diagonal.clone(),
        }
    }
}
