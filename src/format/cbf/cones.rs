//! CBF's cones, as rational images of the template's.

use std::ops::Range;

use rug::Rational;

use super::power::Power;
use crate::error::Result;
use crate::format::constraints::Constraints;
use crate::format::text::{Line, quoted};
use crate::problem::{Affine, Kind};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Domain {
    Free,
    Nonnegative,
    Nonpositive,
    Zero,
    Quadratic,
    /// `2 r0 r1 >= |(r2, ...)|^2`, with `r0, r1 >= 0`.
    Rotated,
    /// `r0 >= r1 exp(r2 / r1)`.
    Exp,
    /// `r0 >= -r2 exp(r1 / r2 - 1)`.
    DualExp,
    Power(Power),
    Psd(usize),
}

impl Domain {
    /// `powers` holds the cones of POWCONES, then those of POW*CONES.
    pub(super) fn named(
        line: Line,
        name: &str,
        length: usize,
        powers: &[Vec<Power>; 2],
    ) -> Result<Self> {
        let (index, base) = match name.strip_prefix('@').and_then(|rest| rest.split_once(':')) {
            Some((index, base @ ("POW" | "POW*"))) => (index, base),
            _ => ("", name),
        };
        let (domain, lengths) = match base {
            "POW" | "POW*" if !index.is_empty() => {
                let listed = &powers[usize::from(base == "POW*")];
                let what = format!("{base}CONES entry");
                let power = &listed[line.index(index, &what, 0, listed.len())?];
                (Self::Power(power.clone()), power.weights.len()..usize::MAX)
            }
            "F" => (Self::Free, 0..usize::MAX),
            "L+" => (Self::Nonnegative, 0..usize::MAX),
            "L-" | "L−" => (Self::Nonpositive, 0..usize::MAX),
            "L=" => (Self::Zero, 0..usize::MAX),
            "Q" => (Self::Quadratic, 1..usize::MAX),
            "QR" => (Self::Rotated, 2..usize::MAX),
            "EXP" => (Self::Exp, 3..4),
            "EXP*" => (Self::DualExp, 3..4),
            _ => return Err(line.error(format!(
                "the cone {} is not one that proxpath reads: F, L+, L-, L=, Q, QR, EXP, EXP*, @k:POW and @k:POW*",
                quoted(name)
            ))),
        };
        if !lengths.contains(&length) {
            return Err(line.error(format!("the cone {name} cannot have length {length}")));
        }
        Ok(domain)
    }

    /// Keeps these rows in the domain. `end` is the number of rows and variables, which a power cone may raise.
    pub(super) fn impose(self, rows: Range<usize>, constraints: &mut Constraints, end: &mut usize) {
        let zero = |present: bool| present.then(Rational::new);
        // The rows' image under a matrix of halves, which is the identity after its first `head` rows.
        let image = |head: usize, halves: &[(usize, usize, i32)]| {
            let mixed = halves
                .iter()
                .map(|&(i, j, half)| (i, rows.start + j, Rational::from((half, 2))));
            let kept = (head..rows.len()).map(|i| (i, rows.start + i, Rational::from(1)));
            Affine::new(rows.len(), mixed.chain(kept), [])
        };
        match self {
            Self::Free => {}
            Self::Nonnegative | Self::Nonpositive | Self::Zero => {
                for row in rows {
                    constraints.bound(
                        row,
                        (
                            zero(self != Self::Nonpositive),
                            zero(self != Self::Nonnegative),
                        ),
                    );
                }
            }
            Self::Quadratic => constraints.cone(Kind::Lorentz, image(0, &[])),
            // (r0 + r1/2)^2 - (r0 - r1/2)^2 = 2 r0 r1.
            Self::Rotated => constraints.cone(
                Kind::Lorentz,
                image(2, &[(0, 0, 2), (0, 1, 1), (1, 0, 2), (1, 1, -1)]),
            ),
            Self::Exp => constraints.cone(Kind::Exp, image(3, &[(0, 2, 2), (1, 1, 2), (2, 0, 2)])),
            Self::DualExp => constraints.cone(
                Kind::Exp,
                image(3, &[(0, 2, 2), (0, 1, -2), (1, 2, -2), (2, 0, 2)]),
            ),
            Self::Power(power) => power.impose(rows, constraints, end),
            Self::Psd(size) => constraints.cone(Kind::Psd { size }, image(0, &[])),
        }
    }
}
