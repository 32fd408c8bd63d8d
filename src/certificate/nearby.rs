//! Proves that linear equations have an exact solution near a vector that just misses them.
//!
//! Let r be the residual of `G v + h = 0`, with m entries that are not zero, and let B be G with each column multiplied
//! by its radius. If `B B' - m Diag(r)^2` is positive semidefinite, then `<y,r>^2 <= m sum (y_i r_i)^2 <= |B' y|^2` for
//! every y. So `r = B e` for some e with `|e| <= 1`, and the solution `v - Diag(radii) e` is within each radius of v.

use rug::{Integer, Rational};

use super::evidence::Nearby;
use super::exact::{Checked, image, is_nonnegative, require, require_len, require_verdict};
use super::psd::is_semidefinite_in;
use crate::problem::Affine;

/// The most products that forming `B B'` may take.
const WORK_LIMIT: usize = 1 << 32;

/// Succeeds if some solution of `equations = 0` is within the radii of `v`.
pub(super) fn require_solution(equations: &Affine, v: &[Rational], nearby: &Nearby) -> Checked<()> {
    let Nearby {
        radii,
        order,
        dependent,
        ..
    } = nearby;
    require_len("the list of radii", radii, v.len())?;
    require(is_nonnegative(radii), "a radius is negative")?;
    let moving = equations
        .linear
        .iter()
        .filter(|(_, j, _)| !radii[*j].is_zero());
    // The map `e -> B e + r`.
    let system = Affine {
        linear: Vec::from_iter(moving.map(|(i, j, a)| (*i, *j, Rational::from(a * &radii[*j])))),
        ..image(equations, v, true)
    };
    let mut listed = Vec::from_iter(
        order
            .iter()
            .chain(dependent.iter().map(|(row, _)| row))
            .copied(),
    );
    listed.sort_unstable();
    require(
        listed.into_iter().eq(0..system.rows),
        "the equations are not each listed once",
    )?;
    let mut is_kept = vec![true; system.rows];
    dependent.iter().for_each(|(row, _)| is_kept[*row] = false);
    for (row, combination) in dependent {
        let is_sound = combination
            .iter()
            .all(|(i, _)| is_kept.get(*i) == Some(&true));
        let terms = combination.iter().map(|(i, share)| (0, *i, share.clone()));
        let miss = Affine::new(1, terms.chain([(0, *row, Rational::from(-1))]), []).after(&system);
        if !(is_sound && miss.linear.is_empty() && miss.constant.is_empty()) {
            return Err(format!(
                "equation {row} is not the combination that is given for it"
            ));
        }
    }
    let matrix = test_matrix(&system, &is_kept, v.len())?;
    let entries = matrix.iter().map(|(i, j, value)| (*i, *j, value)).collect();
    require_verdict(
        "the radii are too small: B B' - m Diag(r)^2",
        is_semidefinite_in(order, entries),
    )
}

/// The nonzero entries of the lower triangle of `B B' - m Diag(r)^2` on the kept rows. Each equation is first multiplied
/// by the common denominator of its row of B, which changes nothing.
fn test_matrix(
    system: &Affine,
    is_kept: &[bool],
    columns: usize,
) -> Checked<Vec<(usize, usize, Rational)>> {
    let residual = system.dense_constant();
    let count = system.constant.iter().filter(|(i, _)| is_kept[*i]).count();
    let mut columns: Vec<Vec<(usize, Integer)>> = vec![Vec::new(); columns];
    let (mut sums, mut entries, mut work) = (vec![Integer::new(); system.rows], Vec::new(), 0);
    for i in (0..system.rows).filter(|i| is_kept[*i]) {
        let (row, mut met) = (system.row_entries(i), Vec::new());
        let common = (row.iter()).fold(Integer::from(1), |common, entry| {
            common.lcm(entry.2.denom())
        });
        for (_, j, value) in row {
            let value = Integer::from(&common / value.denom()) * value.numer();
            columns[*j].push((i, value.clone()));
            for (k, other) in &columns[*j] {
                met.extend(sums[*k].is_zero().then_some(*k));
                sums[*k] += &value * other;
            }
            work += columns[*j].len();
        }
        require(
            work <= WORK_LIMIT,
            "the equations are too dense to test within the checker's limit on work",
        )?;
        let margin = (common * residual[i].clone()).square() * count;
        entries.push((i, i, std::mem::take(&mut sums[i]) - margin));
        entries.extend(
            met.into_iter()
                .map(|k| (i, k, std::mem::take(&mut sums[k]).into())),
        );
    }
    entries.retain(|entry| !entry.2.is_zero());
    Ok(entries)
}
