//! Constraints in the conic form that most solvers take.

use rug::Rational;

use super::entry::{Place, fitted};
use super::number::{Checked, check_entries, limits, not_finite};
use super::{Builder, Entry, Number, SparseMatrix};
use crate::error::Result;
use crate::format::limits::MATRIX_SIZE;
use crate::format::rules;
use crate::format::text::counted;
use crate::problem::{Affine, Kind, Piece, Problem, Sense, packed};

/// A cone of [`Problem::conic`], which holds some consecutive rows of s.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cone {
    /// This many rows are zero.
    Zero(usize),
    /// This many rows are not negative. A row whose b is infinite always holds.
    Nonnegative(usize),
    /// Of this many rows, the first is at least the norm of the rest.
    Lorentz(usize),
    /// Three rows, in the closure of `s1 exp(s0/s1) <= s2`, `s1 > 0`.
    Exp,
    /// A positive semidefinite matrix with this many rows: its lower triangle, row by row. The order is Clarabel's, but
    /// no entry is scaled by the root of 2, which would round it.
    Psd(usize),
    /// Three rows, with `s0^alpha s1^(1 - alpha) >= |s2|` and `s0, s1 >= 0`, for this alpha between 0 and 1.
    Power(Rational),
}

impl Cone {
    fn rows(&self) -> Checked<usize> {
        Ok(match *self {
            Self::Zero(rows) | Self::Nonnegative(rows) | Self::Lorentz(rows) => rows,
            Self::Exp | Self::Power(_) => 3,
            Self::Psd(size @ ..=MATRIX_SIZE) => packed::len(size),
            Self::Psd(_) => {
                return Err(format!(
                    "a semidefinite cone has more rows than the limit of {MATRIX_SIZE}"
                ));
            }
        })
    }

    /// `None` for equalities.
    fn kind(&self) -> Checked<Option<Kind>> {
        Ok(Some(match self {
            Self::Zero(_) => return Ok(None),
            Self::Nonnegative(_) => Kind::Nonnegative,
            Self::Lorentz(_) => Kind::Lorentz,
            Self::Exp => Kind::Exp,
            Self::Psd(size) => Kind::Psd { size: *size },
            Self::Power(alpha) => rules::power(alpha.clone())?,
        }))
    }
}

impl Problem {
    /// Minimise `<x, P x>/2 + <q, x>`, subject to `A x + s = b` with s in the product of the cones.
    ///
    /// P is as for [`Entry::quadratic`]. An answer's `dual` is a z in the dual cones, in the order of the rows, with
    /// `P x + q + A' z = 0`; in that sum, an entry of a matrix that is off its diagonal counts twice.
    ///
    /// ```
    /// use proxpath::{Cone, Options, Problem, SparseMatrix, solve};
    ///
    /// // Minimise x^2 + y^2, subject to x <= 1/4 and x + y = 1.
    /// let p = SparseMatrix::from_rows(&[[2, 0], [0, 2]])?;
    /// let a = SparseMatrix::new(2, 2, [(0, 0, 1), (1, 0, 1), (1, 1, 1)])?;
    /// let problem = Problem::conic(p, &[0, 0], a, &[0.25, 1.0], &[Cone::Nonnegative(1), Cone::Zero(1)])?;
    /// let answer = solve(&problem, &Options::default())?;
    /// assert!(answer.lower.unwrap() <= 0.625 && answer.upper.unwrap() >= 0.625);
    /// assert!((answer.dual.unwrap()[1].to_f64() + 1.5).abs() < 1e-4);
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the shapes do not fit, a number is not finite, or P is not positive semidefinite.
    pub fn conic(
        p: SparseMatrix,
        q: &[impl Number],
        a: SparseMatrix,
        b: &[impl Number],
        cones: &[Cone],
    ) -> Result<Self> {
        let objective = Builder::new(Sense::Min, q).term(Entry::quadratic(p));
        objective.cones(a, b, cones).build()
    }
}

impl Builder {
    /// Adds the constraints `A x + s = b`, with s in the product of the cones, as in [`Problem::conic`].
    pub fn cones(self, a: SparseMatrix, b: &[impl Number], cones: &[Cone]) -> Self {
        self.then(|draft| {
            let a = a.acting_on("A", draft.variables(), "variable")?;
            check_entries("b", b.len(), a.rows, "row")?;
            let b = limits("b", b, f64::INFINITY)?;
            let heights = cones.iter().map(Cone::rows).collect::<Checked<Vec<_>>>()?;
            let held = heights.iter().copied().fold(0, usize::saturating_add);
            if held != a.rows {
                let held = counted(held, "row");
                return Err(format!("the cones hold {held}, and A has {}", a.rows));
            }
            let (first, mut start) = (draft.reserve_duals(a.rows), 0);
            for (cone, height) in cones.iter().zip(heights) {
                let (rows, free): (Vec<_>, Vec<_>) =
                    (start..start + height).partition(|&i| b[i].is_some());
                start += height;
                if let Some(i) = free.first()
                    && !matches!(cone, Cone::Nonnegative(_))
                {
                    return Err(not_finite(&format!("b[{i}]"), f64::INFINITY));
                }
                let product = Affine::selection(rows.iter().copied()).after(&a);
                let map = (product.negated()).plus(rows.iter().flat_map(|&i| b[i].clone()));
                let duals = rows.iter().map(|i| (first + i, 1));
                match cone.kind()? {
                    _ if rows.is_empty() => {}
                    None => draft.equate(map, duals),
                    Some(kind) => {
                        let kind = fitted(kind, Place::Set, map.rows)?;
                        draft.constrain(Piece { kind, map }, duals);
                    }
                }
            }
            Ok(())
        })
    }

    /// Adds `lower <= x <= upper`, where an infinite bound is none. `dual` gets one value for each variable, which is
    /// positive at an upper bound and negative at a lower one.
    pub fn bounds(self, lower: &[impl Number], upper: &[impl Number]) -> Self {
        self.then(|draft| {
            let n = draft.variables();
            check_entries("the lower bound", lower.len(), n, "variable")?;
            check_entries("the upper bound", upper.len(), n, "variable")?;
            let lower = limits("lower", lower, f64::NEG_INFINITY)?;
            let upper = limits("upper", upper, f64::INFINITY)?;
            // `(j, sign, level)` stands for `sign (x_j - level)`.
            let (mut fixed, mut sides) = (Vec::new(), Vec::new());
            for (j, ends) in lower.into_iter().zip(upper).enumerate() {
                match ends {
                    (Some(low), Some(high)) if low == high => fixed.push((j, 1, low)),
                    (low, high) => {
                        sides.extend(low.map(|low| (j, 1, low)));
                        sides.extend(high.map(|high| (j, -1, high)));
                    }
                }
            }
            let first = draft.reserve_duals(n);
            let dual = |(j, sign, _): &(usize, i32, Rational)| (first + j, -sign);
            draft.equate(shifted(&fixed), fixed.iter().map(dual));
            let (kind, map) = (Kind::Nonnegative, shifted(&sides));
            draft.constrain(Piece { kind, map }, sides.iter().map(dual));
            Ok(())
        })
    }
}

/// The rows `sign (x_j - level)`.
fn shifted(rows: &[(usize, i32, Rational)]) -> Affine {
    let linear = rows.iter().enumerate().map(|(i, row)| (i, row.0, row.1));
    let levels = rows.iter().map(|(_, sign, level)| level.clone() * -sign);
    Affine::small(rows.len(), linear).plus(levels)
}
