//! Writing SDPA's sparse and dense forms.

use std::collections::BTreeMap;

use rug::Rational;

use crate::error::Result;
use crate::format::export::{Rewrite, cannot_hold, check_length};
use crate::format::text::{exact, joined};
use crate::format::{Format, Written};
use crate::problem::conic::{Block, Cone};
use crate::problem::{Sense, packed};

/// By `(matrix, block, i, j)`, from 0, with `i <= j`.
type Entries = BTreeMap<(usize, usize, usize, usize), Rational>;

pub(in crate::format) fn write(mut rewrite: Rewrite, format: Format) -> Result<Written> {
    let is_semidefinite = |block: &Block| match block.cone {
        Cone::Nonnegative | Cone::Lorentz | Cone::Psd(_) => true,
        Cone::Exp | Cone::Power(_) => false,
    };
    if !rewrite.conic.blocks.iter().all(is_semidefinite) {
        return Err(cannot_hold(
            format,
            "an exponential cone or a power cone; use .cbf or .json",
        ));
    }
    if rewrite.sense == Sense::Max {
        rewrite.changes.push(
            "SDPA files minimise, so the objective is negated, and the optimum changes its sign"
                .into(),
        );
    }
    rewrite.remove_quadratic();
    rewrite.make_decimal(false);
    rewrite.remove_equalities();
    rewrite.remove_lorentz();
    rewrite.constrain_idle_variables();
    let conic = &rewrite.conic;
    let (m, blocks) = (conic.c.len(), &conic.blocks);
    let size = |block: &Block| match block.cone {
        Cone::Psd(size) => size.to_string(),
        _ => format!("-{}", block.map.rows),
    };
    let header = format!(
        "{m}\n{}\n{}\n{}\n",
        blocks.len(),
        joined(blocks.iter().map(size), " "),
        joined(conic.c.iter().map(exact), " ")
    );
    let body = match format {
        Format::SdpaDense => dense(&entries(blocks), m, blocks)?,
        _ => sparse(entries(blocks), m),
    };
    Ok(rewrite.finish(header + &body))
}

fn entries(blocks: &[Block]) -> Entries {
    let mut entries = Entries::new();
    for (place, Block { cone, map }) in blocks.iter().enumerate() {
        let constant = map
            .constant
            .iter()
            .map(|(row, value)| (0, *row, -value.clone()));
        let linear = map
            .linear
            .iter()
            .map(|(row, j, value)| (j + 1, *row, value.clone()));
        for (k, row, value) in constant.chain(linear) {
            let (j, i) = if *cone == Cone::Nonnegative {
                (row, row)
            } else {
                packed::position(row)
            };
            entries.insert((k, place, i, j), value);
        }
    }
    entries
}

fn sparse(mut entries: Entries, m: usize) -> String {
    // A file in which the last matrix does not appear looks truncated.
    if entries.last_key_value().is_none_or(|((k, ..), _)| *k < m) {
        entries.insert((m, 0, 0, 0), Rational::new());
    }
    let line = |((k, block, i, j), value): ((usize, usize, usize, usize), Rational)| {
        format!("{k} {} {} {} {}\n", block + 1, i + 1, j + 1, exact(&value))
    };
    entries.into_iter().map(line).collect()
}

fn dense(entries: &Entries, m: usize, blocks: &[Block]) -> Result<String> {
    check_length(
        Format::SdpaDense,
        blocks
            .iter()
            .map(|block| 2.0 * (m + 1) as f64 * block.map.rows as f64)
            .sum(),
    )?;
    let braced = |items: String| format!("{{{items}}}");
    let mut text = String::new();
    for k in 0..=m {
        text += "{\n";
        for (place, block) in blocks.iter().enumerate() {
            let entry = |i: usize, j: usize| {
                entries
                    .get(&(k, place, i.min(j), i.max(j)))
                    .map_or("0".into(), exact)
            };
            text += &braced(match block.cone {
                Cone::Psd(size) => joined(
                    (0..size).map(|i| braced(joined((0..size).map(|j| entry(i, j)), ", "))),
                    ",\n ",
                ),
                _ => joined((0..block.map.rows).map(|i| entry(i, i)), ", "),
            });
            text += "\n";
        }
        text += "}\n";
    }
    Ok(text)
}
