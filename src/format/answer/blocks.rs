//! When the blocks in a semidefinite solver's file are the problem's own.

use crate::format::text::is_decimal;
use crate::problem::{Body, Kind, Piece, Problem};

/// The set, if an SDPA file holds it as it is. A rewritten problem has other multipliers.
pub(super) fn blocks(problem: &Problem) -> Option<&[Piece]> {
    let Body::Vector(template) = &*problem.body else {
        return None;
    };
    let is_block = |Piece { kind, map }: &Piece| {
        matches!(kind, Kind::Nonnegative | Kind::Psd { .. })
            && map.linear.iter().all(|(.., value)| is_decimal(value))
            && map.constant.iter().all(|(_, value)| is_decimal(value))
    };
    let is_plain = problem.dual_order.is_none() && template.equalities.rows == 0;
    (is_plain && template.g.is_empty() && template.set.iter().all(is_block))
        .then_some(&template.set)
}
