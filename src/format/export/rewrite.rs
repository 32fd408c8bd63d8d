//! Exact rewritings that bring a problem within what a conic format can hold.

use rug::{Integer, Rational};

use super::Written;
use crate::error::Result;
use crate::format::text::{Rounding, counted, decimal, decimal_part, is_decimal, reaches};
use crate::format::{limits, symmetric};
use crate::problem::conic::{Block, Cone, Conic};
use crate::problem::{Affine, Kind, Lowered, Problem, Sense, Template, packed};

/// A problem on its way to a file, and what has been done to it. The optimum and the first variables never change.
pub(in crate::format) struct Rewrite {
    /// The minimisation.
    pub(in crate::format) conic: Conic,
    pub(in crate::format) sense: Sense,
    pub(in crate::format) changes: Vec<String>,
}

impl Rewrite {
    pub(in crate::format) fn new(problem: &Problem, template: &Template) -> Result<Self> {
        let mut conic = lowered(template, &problem.offset)?;
        conic.blocks.retain(|block| block.map.rows > 0);
        let added = conic.c.len() - template.c.len();
        let change = (added > 0).then(|| {
            format!(
                "g is written with constraints and {}",
                counted(added, "added variable")
            )
        });
        Ok(Self {
            conic,
            sense: problem.sense,
            changes: change.into_iter().collect(),
        })
    }

    pub(in crate::format) fn finish(mut self, text: String) -> Written {
        let conic = &self.conic;
        let maps = conic.blocks.iter().map(|block| &block.map);
        let entries = maps.chain([&conic.equalities]).flat_map(|map| {
            let linear = map.linear.iter().map(|(.., value)| value);
            linear.chain(map.constant.iter().map(|(_, value)| value))
        });
        let mut numbers = entries.chain(&conic.c).filter(|value| !value.is_zero());
        if let Some(value) = numbers.find(|value| reaches(value, 308) || !reaches(value, -307)) {
            self.changes.push(format!(
                "the file holds {}, which a solver in double precision may read as infinite or as zero",
                decimal(value, 3, Rounding::Nearest)
            ));
        }
        Written {
            text,
            changes: self.changes,
        }
    }

    /// A coefficient of the minimised objective, as one of the objective in the problem's own sense.
    pub(in crate::format) fn signed(&self, value: &Rational) -> Rational {
        match self.sense {
            Sense::Min => value.clone(),
            Sense::Max => -value.clone(),
        }
    }

    /// Writes the quadratic as a sum of weighted squares, and bounds each square by a new variable s: `v^2 <= s` just
    /// when `|(s - 1, 2 v)| <= s + 1`.
    pub(in crate::format) fn remove_quadratic(&mut self) {
        let squares = symmetric::squares(&std::mem::take(&mut self.conic.quadratic));
        if !squares.is_empty() {
            let added = counted(squares.len(), "added variable");
            self.changes.push(format!(
                "the quadratic is written with second-order cones and {added}"
            ));
        }
        for (weight, form) in squares {
            let (s, one) = (self.conic.c.len(), || Rational::from(1));
            self.conic.c.push(weight / 2);
            let linear = form.into_iter().map(|(j, value)| (2, j, value * 2));
            let map = Affine::new(
                3,
                linear.chain([(0, s, one()), (1, s, one())]),
                [(0, one()), (1, -one())],
            );
            self.conic.blocks.push(Block {
                cone: Cone::Lorentz,
                map,
            });
        }
    }

    /// Leaves only finite decimals outside the quadratic, and no constant in the objective unless `constant` allows one.
    pub(in crate::format) fn make_decimal(&mut self, constant: bool) {
        self.move_objective(constant);
        let mut scaled = scale_rows(&mut self.conic.equalities, |row| row);
        for Block { cone, map } in &mut self.conic.blocks {
            scaled += scale_rows(map, |row| if *cone == Cone::Nonnegative { row } else { 0 });
        }
        self.changes.extend(scaling_note(scaled));
    }

    /// Bounds the part of the objective that cannot be written by a new variable, which takes its place.
    pub(in crate::format) fn move_objective(&mut self, constant: bool) {
        let conic = &mut self.conic;
        let awkward = conic
            .c
            .iter_mut()
            .enumerate()
            .filter(|(_, cost)| !is_decimal(cost));
        let mut linear: Vec<_> = awkward
            .map(|(j, cost)| (0, j, -std::mem::take(cost)))
            .collect();
        let stays = conic.offset.is_zero() || constant && is_decimal(&conic.offset);
        if linear.is_empty() && stays {
            return;
        }
        let offset = (!stays).then(|| (0, -std::mem::take(&mut conic.offset)));
        let part = if linear.is_empty() {
            "constant"
        } else {
            "part that has no finite decimals"
        };
        linear.push((0, conic.c.len(), Rational::from(1)));
        conic.c.push(Rational::from(1));
        conic.blocks.push(Block {
            cone: Cone::Nonnegative,
            map: Affine::new(1, linear, offset),
        });
        self.changes.push(format!(
            "an added last variable stands for the objective's {part}"
        ));
    }

    /// Gives each variable that is in no block a constraint that changes nothing. With no cost it is kept between -1
    /// and 1. With a cost it is kept on the side where the objective falls, so that the problem stays unbounded.
    pub(in crate::format) fn constrain_idle_variables(&mut self) {
        let conic = &mut self.conic;
        let mut is_idle = vec![true; conic.c.len()];
        let entries = conic.blocks.iter().flat_map(|block| &block.map.linear);
        entries.for_each(|(_, j, _)| is_idle[*j] = false);
        let (mut map, mut count) = (Affine::default(), 0);
        for (j, cost) in conic.c.iter().enumerate().filter(|(j, _)| is_idle[*j]) {
            count += 1;
            map.append(match cost.cmp0() as i32 {
                0 => Affine::small(2, [(0, j, 1), (1, j, -1)]).plus([1.into(), 1.into()]),
                sign => Affine::small(1, [(0, j, -sign)]),
            });
        }
        if count > 0 {
            conic.blocks.push(Block::new(Cone::Nonnegative, map));
            self.changes.push(format!(
                "{} in no constraint, which CSDP refuses, given bounds that keep the optimum",
                counted(count, "variable")
            ));
        }
    }

    /// Writes each equality as two inequalities.
    pub(in crate::format) fn remove_equalities(&mut self) {
        let mut map = std::mem::take(&mut self.conic.equalities);
        if map.rows > 0 {
            map.append(map.negated());
            self.conic.blocks.push(Block {
                cone: Cone::Nonnegative,
                map,
            });
            self.changes.push(
                "each equality is written as two inequalities, so the set has no interior".into(),
            );
        }
    }

    /// Writes each second-order cone as an arrow: u0 on the diagonal, and u along the first row and column.
    pub(in crate::format) fn remove_lorentz(&mut self) {
        let mut count = 0;
        for block in self
            .conic
            .blocks
            .iter_mut()
            .filter(|block| block.cone == Cone::Lorentz)
        {
            let size = block.map.rows;
            let places = (0..size)
                .map(|i| (packed::index(i, 0), i))
                .chain((1..size).map(|i| (packed::index(i, i), 0)));
            let arrow = Affine::new(
                packed::len(size),
                places.map(|(row, i)| (row, i, Rational::from(1))),
                [],
            );
            *block = Block {
                cone: Cone::Psd(size),
                map: arrow.after(&block.map),
            };
            count += 1;
        }
        if count > 0 {
            self.changes.push(format!(
                "{} written as a semidefinite arrow matrix",
                counted(count, "second-order cone")
            ));
        }
    }
}

pub(in crate::format) fn scaling_note(scaled: usize) -> Option<String> {
    let constraints = counted(scaled, "constraint");
    (scaled > 0).then(|| {
        format!(
            "{constraints} multiplied by a whole number, so that every entry is a finite decimal"
        )
    })
}

/// The conic form. A semidefinite block goes across as it is, so that a large sparse one costs only its entries.
fn lowered(template: &Template, offset: &Rational) -> Result<Conic> {
    let (mut rest, mut matrices) = (template.clone(), Vec::new());
    for (place, piece) in rest.set.iter_mut().enumerate() {
        if let Kind::Psd { size } = piece.kind {
            matrices.push((
                place,
                Block::new(Cone::Psd(size), std::mem::take(&mut piece.map)),
            ));
        }
    }
    let rows = rest.pieces().map(|piece| match piece.kind {
        Kind::Nuclear { rows, .. } => packed::len(rows + piece.map.rows / rows.max(1)),
        _ => piece.map.rows,
    });
    limits::reserve_entries(3 * rows.sum::<usize>(), "converting this problem")?;
    let Lowered { mut conic, parts } = Lowered::new(&rest, offset);
    for (place, block) in matrices {
        conic.blocks[parts[place].blocks.start] = block;
    }
    Ok(conic)
}

/// Multiplies each group of rows by the least whole number that makes it decimal, and counts the groups that changed.
fn scale_rows(map: &mut Affine, group: impl Fn(usize) -> usize) -> usize {
    let linear = map
        .linear
        .iter_mut()
        .map(|(row, _, value)| (group(*row), value));
    let constant = map
        .constant
        .iter_mut()
        .map(|(row, value)| (group(*row), value));
    let mut entries: Vec<_> = linear.chain(constant).collect();
    entries.sort_by_key(|(group, _)| *group);
    let mut scaled = 0;
    for group in entries.chunk_by_mut(|a, b| a.0 == b.0) {
        let factor = group.iter().fold(Integer::from(1), |factor, (_, value)| {
            factor.lcm(&decimal_part(value.denom()).0)
        });
        if factor != 1 {
            group.iter_mut().for_each(|(_, value)| **value *= &factor);
            scaled += 1;
        }
    }
    scaled
}
