//! Sparse linear systems, solved exactly.

use rug::{Integer, Rational};

use super::lifting;
use super::modular::Residue;
use crate::problem::{Field, Lu, Pivoting, Sparse, Stop, Stopped};

/// A factored matrix A.
pub(super) enum System {
    /// For a matrix that is nearly triangular, whose factors are no longer than its entries.
    Rational(Lu<Rational>),
    /// For any other, whose factors would be far longer than a solution.
    Modular {
        /// The factor that makes each row whole.
        scales: Vec<Integer>,
        /// A, with its rows scaled.
        whole: Sparse<Integer>,
        lu: Lu<Residue>,
    },
}

impl System {
    /// Factors a matrix with this many columns.
    pub(super) fn new(a: &Sparse<&Rational>, columns: usize, stop: Stop) -> Result<Self, Stopped> {
        let scale = |row: &[(usize, &Rational)]| {
            (row.iter()).fold(Integer::from(1), |scale, (_, a)| scale.lcm(a.denom()))
        };
        let scales: Vec<Integer> = a.iter().map(scale).collect();
        let whole =
            a.map_entries(|i, _, a| Integer::from(scales[i].div_exact_ref(a.denom())) * a.numer());
        let residues = whole.map(Residue::new);
        // The prime can divide a denominator, and so all but one of a row's entries.
        let is_faithful = residues.values().all(|a| !a.is_zero());
        if is_faithful {
            let lu = Lu::new(&residues, columns, Pivoting::ANY, stop)?;
            if lu.work > a.rows() / 4 {
                return Ok(Self::Modular { scales, whole, lu });
            }
        }
        let a = a.map(|a| Rational::clone(a));
        Lu::new(&a, columns, Pivoting::ANY, stop).map(Self::Rational)
    }

    /// Which rows, and which columns, make up a largest invertible part.
    pub(super) fn independent(&self) -> (Vec<bool>, Vec<bool>) {
        match self {
            Self::Rational(lu) => lu.independent(),
            Self::Modular { lu, .. } => lu.independent(),
        }
    }

    /// The x with `A x = b`, where A is invertible.
    pub(super) fn solve(&self, b: Vec<Rational>, stop: Stop) -> Result<Vec<Rational>, Stopped> {
        match self {
            Self::Rational(lu) => lu.solve(b, stop),
            Self::Modular { scales, whole, lu } => {
                lifting::solve(whole, scaled(b, scales), |b| lu.solve(b, stop), stop)
            }
        }
    }

    /// The y with `A' y = c`, where A is invertible.
    pub(super) fn solve_transposed(
        &self,
        c: Vec<Rational>,
        stop: Stop,
    ) -> Result<Vec<Rational>, Stopped> {
        match self {
            Self::Rational(lu) => lu.solve_transposed(c, stop),
            Self::Modular { scales, whole, lu } => {
                let transposed = whole.transposed(lu.columns, Integer::clone);
                let y = lifting::solve(&transposed, c, |c| lu.solve_transposed(c, stop), stop)?;
                Ok(scaled(y, scales))
            }
        }
    }
}

fn scaled(v: Vec<Rational>, scales: &[Integer]) -> Vec<Rational> {
    (v.into_iter().zip(scales).map(|(v, scale)| v * scale)).collect()
}
