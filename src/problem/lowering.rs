//! Rewrites the template over five cones. A norm becomes its epigraph, in further variables, and a sum of squares gets a
//! variable for each residual.

use std::ops::Range;

use rug::Rational;

use super::conic::{Block, Cone, Conic, Dual, dot};
use super::{Affine, Kind, Piece, Template, packed};

/// A template as a conic problem, whose first variables and first equalities are the template's own.
#[derive(Clone, Debug)]
pub(crate) struct Lowered {
    pub(crate) conic: Conic,
    /// What became of each piece.
    pub(crate) parts: Vec<Part>,
}

/// One piece's share of the conic problem.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// The piece in terms of u, followed by the further variables. Its `c` is the cost of those.
    local: Conic,
    pub(crate) variables: Range<usize>,
    equalities: Range<usize>,
    pub(crate) blocks: Range<usize>,
}

impl Lowered {
    /// The conic form of `offset` plus the template's objective.
    pub(crate) fn new(template: &Template, offset: &Rational) -> Self {
        let mut conic = Conic {
            c: template.c.clone(),
            offset: offset.clone(),
            equalities: template.equalities.clone(),
            ..Conic::default()
        };
        let parts = template
            .pieces()
            .map(|piece| add_piece(&mut conic, piece))
            .collect();
        conic.quadratic = Affine::new(
            conic.c.len(),
            std::mem::take(&mut conic.quadratic.linear),
            [],
        );
        Self { conic, parts }
    }
}

impl Part {
    /// The multiplier of u, of this length, that the conic multipliers add up to.
    pub(crate) fn multiplier(&self, rows: usize, dual: &Dual) -> Vec<Rational> {
        let mut z = vec![Rational::new(); rows + self.variables.len()];
        self.local
            .equalities
            .add_transposed(&dual.equalities[self.equalities.clone()], &mut z);
        for (block, part) in self
            .local
            .blocks
            .iter()
            .zip(&dual.blocks[self.blocks.clone()])
        {
            block.map.add_transposed(part, &mut z);
        }
        z.truncate(rows);
        z
    }
}

fn add_piece(conic: &mut Conic, piece: &Piece) -> Part {
    let mut local = local(&piece.kind, piece.map.rows);
    let following = |start: usize, len: usize| start..start + len;
    let variables = following(conic.c.len(), local.c.len());
    let equalities = following(conic.equalities.rows, local.equalities.rows);
    let blocks = following(conic.blocks.len(), local.blocks.len());
    let mut map = piece.map.clone();
    map.append(Affine::selection(variables.clone()));
    conic.c.extend(local.c.iter().cloned());
    conic.equalities.append(local.equalities.after(&map));
    conic
        .blocks
        .extend(local.blocks.iter().map(|block| block.after(&map)));
    let p = std::mem::take(&mut local.quadratic);
    if !p.linear.is_empty() {
        let slope = p.after(&map);
        conic.offset += dot(&slope.dense_constant(), &map.dense_constant()) / 2;
        let pulled = map.transposed(conic.c.len()).after(&slope);
        pulled
            .constant
            .into_iter()
            .for_each(|(j, value)| conic.c[j] += value);
        conic.quadratic.linear.extend(pulled.linear);
    }
    Part {
        local,
        variables,
        equalities,
        blocks,
    }
}

/// A piece whose u has this length, in the variables `(u, further variables)`.
fn local(kind: &Kind, rows: usize) -> Conic {
    let u = Affine::selection(0..rows);
    let set = |equalities, blocks| Conic {
        equalities,
        blocks,
        ..Conic::default()
    };
    let cone = |cone, map| set(Affine::default(), vec![Block::new(cone, map)]);
    let epigraph = |further: usize, cone, map| Conic {
        c: vec![Rational::from(1); further],
        blocks: vec![Block::new(cone, map)],
        ..Conic::default()
    };
    match kind {
        Kind::Nonnegative => cone(Cone::Nonnegative, u),
        Kind::Lorentz => cone(Cone::Lorentz, u),
        Kind::Exp => cone(Cone::Exp, u),
        Kind::Power { alpha } => cone(Cone::Power(alpha.clone()), u),
        Kind::Psd { size } => cone(Cone::Psd(*size), u),
        Kind::Ball { radius } => {
            let mut map = Affine::new(1, [], [(0, radius.clone())]);
            map.append(u);
            cone(Cone::Lorentz, map)
        }
        Kind::Box { lower, upper } => {
            let (fixed, free): (Vec<usize>, Vec<usize>) =
                (0..rows).partition(|i| lower[*i] == upper[*i]);
            let above = u.clone().plus(lower.iter().map(|lower| -lower.clone()));
            let sides = [&above, &u.negated().plus(upper.clone())];
            let blocks = sides.map(|side| {
                Block::new(
                    Cone::Nonnegative,
                    Affine::selection(free.clone()).after(side),
                )
            });
            set(Affine::selection(fixed).after(&above), blocks.into())
        }
        Kind::PsdInterval { size, upper } => {
            let below = u.negated().plus(upper.clone());
            set(
                Affine::default(),
                [u, below]
                    .map(|map| Block::new(Cone::Psd(*size), map))
                    .into(),
            )
        }
        Kind::PsdSquare { size } => {
            let lower = Affine::selection(packed::positions(*size).map(|(i, j)| i * size + j));
            set(
                Affine::skew(*size),
                vec![Block::new(Cone::Psd(*size), lower)],
            )
        }
        Kind::Simplex => {
            let sum = Affine::small(1, (0..rows).map(|j| (0, j, 1))).plus([Rational::from(-1)]);
            set(sum, vec![Block::new(Cone::Nonnegative, u)])
        }
        Kind::L1 { weights } => epigraph(
            rows,
            Cone::Nonnegative,
            above_sizes(rows, |i| (rows + i, &weights[i])),
        ),
        Kind::Linf { weight } if rows > 0 => {
            epigraph(1, Cone::Nonnegative, above_sizes(rows, |_| (rows, weight)))
        }
        Kind::L2 { weight } => {
            let tail = (0..rows).map(|i| (1 + i, i, weight.clone()));
            epigraph(
                1,
                Cone::Lorentz,
                Affine::new(1 + rows, tail.chain([(0, rows, 1.into())]), []),
            )
        }
        Kind::Nuclear {
            weight,
            rows: height,
        } => nuclear(weight, *height, rows.checked_div(*height).unwrap_or(0)),
        Kind::Quadratic { p } => Conic {
            quadratic: p.clone(),
            ..Conic::default()
        },
        Kind::Squares { weight } if !weight.is_zero() => squares(weight, rows),
        Kind::Linf { .. } | Kind::Squares { .. } => Conic::default(),
    }
}

/// `weight |r|^2 / 2` with `u - r = 0`, which keeps the data as sparse as they came.
fn squares(weight: &Rational, rows: usize) -> Conic {
    let diagonal = (rows..2 * rows).map(|i| (i, i, weight.clone()));
    let ties = (0..rows).flat_map(|i| [(i, i, 1), (i, rows + i, -1)]);
    Conic {
        c: vec![Rational::new(); rows],
        quadratic: Affine::new(2 * rows, diagonal, []),
        equalities: Affine::small(rows, ties),
        ..Conic::default()
    }
}

/// The rows `t - weight u_i` and `t + weight u_i`, where `bound(i)` is the place of t and the weight.
fn above_sizes<'a>(rows: usize, bound: impl Fn(usize) -> (usize, &'a Rational)) -> Affine {
    let entries = (0..2 * rows).flat_map(|row| {
        let (place, weight) = bound(row / 2);
        [
            (row, place, Rational::from(1)),
            (row, row / 2, weight.clone() * [-1, 1][row % 2]),
        ]
    });
    Affine::new(2 * rows, entries, [])
}

/// `[W1 U; U' W2]` is positive semidefinite, at the cost `weight (tr W1 + tr W2) / 2`.
fn nuclear(weight: &Rational, height: usize, width: usize) -> Conic {
    let corner = (0..height * width).map(|k| (height + k % width, k / width));
    let further: Vec<_> = packed::positions(height)
        .chain(packed::positions(width).map(|(i, j)| (height + i, height + j)))
        .collect();
    let entries = corner
        .chain(further.iter().copied())
        .enumerate()
        .map(|(k, (i, j))| (packed::index(i, j), k, 1));
    Conic {
        blocks: vec![Block::new(
            Cone::Psd(height + width),
            Affine::small(packed::len(height + width), entries),
        )],
        c: further
            .iter()
            .map(|(i, j)| weight.clone() * u32::from(i == j) / 2)
            .collect(),
        ..Conic::default()
    }
}
