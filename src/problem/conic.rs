//! The template rewritten over five cones.

use std::collections::HashSet;

use rug::Rational;

use super::sum::sum_of_products;
use super::{Affine, Kind, packed};

/// Up to this many variables, a dense matrix costs less than a sparse one.
pub(crate) const FEW: usize = 64;

/// Minimise `<c,x> + <x, P x>/2 + offset`, subject to `equalities(x) = 0` and each block.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Conic {
    pub(crate) c: Vec<Rational>,
    /// P is the linear part, with both triangles.
    pub(crate) quadratic: Affine,
    pub(crate) offset: Rational,
    pub(crate) equalities: Affine,
    pub(crate) blocks: Vec<Block>,
}

impl Conic {
    /// The objective at `x`.
    pub(crate) fn objective(&self, x: &[Rational]) -> Rational {
        dot(&self.c, x) + self.curve(x) + &self.offset
    }

    /// The lower bound that feasible multipliers give.
    pub(crate) fn bound(&self, dual: &Dual) -> Rational {
        let blocks = self.blocks.iter().zip(&dual.blocks);
        let constants: Rational = blocks.map(|(block, z)| block.map.constant_dot(z)).sum();
        &self.offset
            - constants
            - self.equalities.constant_dot(&dual.equalities)
            - self.curve(&dual.tangent)
    }

    /// `<x, P x>/2`.
    fn curve(&self, x: &[Rational]) -> Rational {
        dot(x, &self.quadratic.apply_linear(x)) / 2
    }

    /// `c + P x`.
    pub(crate) fn gradient(&self, x: &[Rational]) -> Vec<Rational> {
        let mut gradient = self.c.clone();
        self.quadratic.add_transposed(x, &mut gradient);
        gradient
    }

    /// The sum of `A' z` over the blocks.
    pub(crate) fn transposed_product(&self, z: &[Vec<Rational>]) -> Vec<Rational> {
        let mut sum = vec![Rational::new(); self.c.len()];
        (self.blocks.iter().zip(z)).for_each(|(block, z)| block.map.add_transposed(z, &mut sum));
        sum
    }

    /// `gradient`, less that sum.
    pub(crate) fn residual(&self, gradient: Vec<Rational>, z: &[Vec<Rational>]) -> Vec<Rational> {
        let pulls = gradient.into_iter().zip(self.transposed_product(z));
        pulls.map(|(gradient, pull)| gradient - pull).collect()
    }

    /// The blocks' maps, one below another.
    pub(crate) fn stacked(&self) -> Affine {
        let mut stacked = Affine::default();
        self.blocks
            .iter()
            .for_each(|block| stacked.append(block.map.clone()));
        stacked
    }

    /// Cuts the front of `stacked` into one vector for each block.
    pub(crate) fn split<T>(&self, stacked: &mut impl Iterator<Item = T>) -> Vec<Vec<T>> {
        self.blocks
            .iter()
            .map(|block| stacked.take(block.map.rows).collect())
            .collect()
    }

    /// The parameter of the sum of the cones' barriers.
    pub(crate) fn nu(&self) -> usize {
        let nu = |block: &Block| match block.cone {
            Cone::Nonnegative => block.map.rows,
            Cone::Lorentz => 2,
            Cone::Exp | Cone::Power(_) => 3,
            Cone::Psd(size) => size,
        };
        self.blocks.iter().map(nu).sum()
    }

    /// Whether this is a linear program.
    pub(crate) fn is_linear(&self) -> bool {
        self.quadratic.linear.is_empty() && self.is_polyhedral()
    }

    /// Whether every constraint is linear.
    pub(crate) fn is_polyhedral(&self) -> bool {
        (self.blocks.iter()).all(|block| block.cone == Cone::Nonnegative)
    }

    /// The number of entries of P, of the equalities and of the blocks' matrices.
    pub(crate) fn nonzeros(&self) -> usize {
        let maps = self.blocks.iter().map(|block| &block.map);
        let maps = maps.chain([&self.quadratic, &self.equalities]);
        maps.map(|map| map.linear.len()).sum()
    }

    /// Whether the variables are few, or semidefinite cones tie most pairs of them together.
    pub(crate) fn is_dense(&self) -> bool {
        let pairs = |block: &Block| {
            let columns = block.map.linear.iter().map(|entry| entry.1);
            columns.collect::<HashSet<_>>().len().pow(2)
        };
        let matrices = (self.blocks.iter()).filter(|block| matches!(block.cone, Cone::Psd(_)));
        self.c.len() <= FEW || 4 * matrices.map(pairs).sum::<usize>() >= self.c.len().pow(2)
    }

    /// The problem in w, where `x = chart(w)` has this many columns and meets the equalities.
    pub(crate) fn in_chart(&self, chart: &Affine, columns: usize) -> Self {
        let base = chart.dense_constant();
        let quadratic = self.quadratic.after(&chart.linear_part());
        Self {
            c: chart.transposed_product(&self.gradient(&base), columns),
            quadratic: chart.transposed(columns).after(&quadratic),
            offset: self.objective(&base),
            equalities: Affine::default(),
            blocks: self.blocks.iter().map(|block| block.after(chart)).collect(),
        }
    }
}

/// `<a, b>`.
pub(crate) fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    sum_of_products(a.iter().zip(b))
}

/// `log2 |value|`, roughly, whatever its size; minus infinity at zero.
pub(crate) fn log2_abs(value: &Rational) -> f64 {
    let [above, below] = [value.numer(), value.denom()].map(|part| {
        let (significand, exponent) = part.to_f64_exp();
        significand.abs().log2() + f64::from(exponent)
    });
    above - below
}

/// The point's side of the problem, or the multipliers'.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Primal,
    Dual,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Primal, Self::Dual];
}

/// The constraint that `map(x)` lies in `cone`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub(crate) cone: Cone,
    pub(crate) map: Affine,
}

impl Block {
    /// The constraint in the simplest cone that expresses it.
    pub(crate) fn new(cone: Cone, map: Affine) -> Self {
        let cone = if map.rows <= 1 {
            Cone::Nonnegative
        } else {
            cone
        };
        Self { cone, map }
    }

    /// The constraint on y, where `x = inner(y)`.
    pub(crate) fn after(&self, inner: &Affine) -> Self {
        Self {
            cone: self.cone.clone(),
            map: self.map.after(inner),
        }
    }

    /// A point inside both the cone and its dual, close to the one with `-f'(e) = e`.
    pub(crate) fn unit(&self) -> Vec<Rational> {
        let rows = 0..self.map.rows;
        match self.cone {
            Cone::Nonnegative => rows.map(|_| Rational::from(1)).collect(),
            Cone::Lorentz => rows
                .map(|i| Rational::from((7 * u32::from(i == 0), 5)))
                .collect(),
            Cone::Exp => [(-5, 6), (4, 5), (9, 7)].map(Rational::from).into(),
            Cone::Power(_) => [(6, 5), (6, 5), (0, 1)].map(Rational::from).into(),
            Cone::Psd(size) => packed::positions(size)
                .map(|(i, j)| Rational::from(i == j))
                .collect(),
        }
    }
}

/// The cones, with the layouts of the set kinds of the same names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cone {
    Nonnegative,
    Lorentz,
    Exp,
    /// With this alpha.
    Power(Rational),
    /// Packed matrices of this size.
    Psd(usize),
}

impl Cone {
    /// The same set, as a kind of piece.
    pub(crate) fn kind(&self) -> Kind {
        match self.clone() {
            Self::Nonnegative => Kind::Nonnegative,
            Self::Lorentz => Kind::Lorentz,
            Self::Exp => Kind::Exp,
            Self::Power(alpha) => Kind::Power { alpha },
            Self::Psd(size) => Kind::Psd { size },
        }
    }

    /// A linear map that takes the dual cone onto the cone.
    pub(crate) fn mirror(&self, rows: usize) -> Affine {
        match self {
            Self::Nonnegative | Self::Lorentz => Affine::selection(0..rows),
            Self::Exp => Affine::small(3, [(0, 0, 1), (0, 1, -1), (1, 0, -1), (2, 2, 1)]),
            Self::Power(alpha) => {
                let shares = [alpha.clone(), 1 - alpha.clone(), 1.into()];
                Affine::diagonal(shares.map(Rational::recip))
            }
            Self::Psd(size) => {
                let entries = packed::positions(*size).enumerate();
                Affine::new(
                    rows,
                    entries.map(|(k, (i, j))| (k, k, Rational::from((1, 1 + u32::from(i != j))))),
                    [],
                )
            }
        }
    }
}

/// Multipliers of a [`Conic`] problem: `c + P tangent = E' equalities + sum of A' blocks`, with each of `blocks` in the
/// dual cone. In a proof of infeasibility the left side is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Dual {
    pub(crate) equalities: Vec<Rational>,
    pub(crate) blocks: Vec<Vec<Rational>>,
    /// The point at which the quadratic is replaced by its tangent; zero in a proof of infeasibility.
    pub(crate) tangent: Vec<Rational>,
}

/// What a search found for a [`Conic`] problem.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Finding {
    /// A feasible point and feasible multipliers.
    Optimal { x: Vec<Rational>, dual: Dual },
    /// Multipliers whose bound on the zero objective is positive.
    Infeasible(Dual),
    /// A feasible point, and a feasible direction along which the objective falls.
    Unbounded {
        x: Vec<Rational>,
        ray: Vec<Rational>,
    },
}
