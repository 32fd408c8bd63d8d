//! Writing CBF. Every variable is a free scalar.

use rug::Rational;

use crate::format::Written;
use crate::format::export::Rewrite;
use crate::format::text::{exact, is_decimal};
use crate::problem::conic::{Block, Cone};
use crate::problem::{Affine, Sense, packed};

pub(in crate::format) fn write(mut rewrite: Rewrite) -> Written {
    rewrite.remove_quadratic();
    rewrite.make_decimal(true);
    let conic = &rewrite.conic;
    let (mut rows, mut cones) = (conic.equalities.clone(), Vec::new());
    if rows.rows > 0 {
        cones.push(format!("L= {}", rows.rows));
    }
    let (mut sizes, mut h, mut d) = (Vec::new(), Vec::new(), Vec::new());
    let mut powers = Vec::new();
    for Block { cone, map } in &conic.blocks {
        let (name, map) = match cone {
            Cone::Nonnegative => ("L+", map.clone()),
            Cone::Lorentz => ("Q", map.clone()),
            Cone::Exp => ("EXP", Affine::selection([2, 1, 0]).after(map)),
            Cone::Power(alpha) => {
                cones.push(format!("@{}:POW 3", powers.len()));
                powers.push(parameters(alpha));
                rows.append(map.clone());
                continue;
            }
            Cone::Psd(size) => {
                let (block, place) = (sizes.len(), |row| {
                    let (i, j) = packed::position(row);
                    format!("{i} {j}")
                });
                h.extend(map.linear.iter().map(|(row, j, value)| {
                    format!("{block} {j} {} {}", place(*row), exact(value))
                }));
                d.extend(
                    map.constant
                        .iter()
                        .map(|(row, value)| format!("{block} {} {}", place(*row), exact(value))),
                );
                sizes.push(size.to_string());
                continue;
            }
        };
        cones.push(format!("{name} {}", map.rows));
        rows.append(map);
    }

    let (n, sense) = (
        conic.c.len(),
        if rewrite.sense == Sense::Max {
            "MAX"
        } else {
            "MIN"
        },
    );
    let mut text = String::from("VER\n3\n");
    if let count @ 1.. = powers.len() {
        text += &format!("\nPOWCONES\n{count} {}\n{}", 2 * count, powers.concat());
    }
    text += &format!("\nOBJSENSE\n{sense}\n\nVAR\n{n} 1\nF {n}\n");
    text += &list("PSDCON\n", sizes);
    text += &list(&format!("CON\n{} ", rows.rows), cones);
    // A zero objective keeps one cost, as a file with no coordinates looks truncated.
    let costs = conic
        .c
        .iter()
        .enumerate()
        .filter(|(j, cost)| *j == 0 || !cost.is_zero());
    text += &list(
        "OBJACOORD\n",
        costs
            .map(|(j, cost)| format!("{j} {}", exact(&rewrite.signed(cost))))
            .collect(),
    );
    if !conic.offset.is_zero() {
        text += &format!("\nOBJBCOORD\n{}\n", exact(&rewrite.signed(&conic.offset)));
    }
    text += &list(
        "ACOORD\n",
        rows.linear
            .iter()
            .map(|(i, j, value)| format!("{i} {j} {}", exact(value)))
            .collect(),
    );
    text += &list(
        "BCOORD\n",
        rows.constant
            .iter()
            .map(|(i, value)| format!("{i} {}", exact(value)))
            .collect(),
    );
    text += &list("HCOORD\n", h);
    text += &list("DCOORD\n", d);
    rewrite.finish(text)
}

/// A power cone's entry in POWCONES: two finite decimals in the ratio `alpha : 1 - alpha`.
fn parameters(alpha: &Rational) -> String {
    let beta = 1u32 - alpha.clone();
    match is_decimal(alpha) {
        true => format!("2\n{}\n{}\n", exact(alpha), exact(&beta)),
        false => format!("2\n{}\n{}\n", alpha.numer(), beta.numer()),
    }
}

/// The heading, the count and the lines; nothing if there are no lines.
fn list(heading: &str, lines: Vec<String>) -> String {
    match lines.len() {
        0 => String::new(),
        count => format!("\n{heading}{count}\n{}\n", lines.join("\n")),
    }
}
