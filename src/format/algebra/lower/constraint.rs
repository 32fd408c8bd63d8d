//! Constraints: each is a barrier or an equality, unless it is asked to go into g.

use std::ops::Range;

use rug::Rational;

use super::part::Part;
use crate::format::algebra::array::Array;
use crate::format::algebra::expression::{
    Scalar, Scope, Value, common_shape, forms, not_convex, not_symmetric,
};
use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::algebra::form::{Form, rows};
use crate::format::algebra::syntax::{Node, Tree};
use crate::format::text::exact;
use crate::problem::{Kind, Piece};

/// Each form of constraint, and the set that it is.
#[rustfmt::skip]
pub(in crate::format::algebra) const CONSTRAINTS: &[(&str, &str)] = &[
    ("u == v", "equalities, which cut the slice"),
    ("u <= v, u >= v", "nonnegative, for affine sides; in general, convex <= concave"),
    ("a <= u <= b", "box, for constants a and b; so is abs(u) <= b"),
    ("norm2(u) <= r", "ball, for a constant r; otherwise lorentz"),
    ("M >> N, M << N", "psd: the difference is positive semidefinite. Also psd(M)"),
    ("A << M << B", "psd_interval, for constants A and B"),
    ("exp_cone(u, v, w)", "exp: v exp(u/v) <= w"),
    ("power_cone(u, v, w, a)", "power: u^a v^(1-a) >= abs(w)"),
    ("simplex(u)", "u >= 0 with sum 1. Also u in simplex"),
];

/// What the constraints of one statement add.
pub(in crate::format::algebra) fn constraints(
    trees: &[Tree],
    by_prox: bool,
    scope: &Scope,
) -> Outcome<Part> {
    let mut lowering = Lowering {
        part: Part::default(),
        scope,
        by_prox,
    };
    for tree in trees {
        let lowered = lowering
            .constraint(tree)
            .and_then(|()| lowering.move_to_g());
        lowered.map_err(|fault| fault.at(&tree.place))?;
    }
    Ok(lowering.part)
}

struct Lowering<'a> {
    part: Part,
    scope: &'a Scope<'a>,
    by_prox: bool,
}

/// One side of a comparison.
struct Side {
    value: Value,
    place: Range<usize>,
}

impl Lowering<'_> {
    fn constraint(&mut self, tree: &Tree) -> Outcome<()> {
        let expected = || {
            Fault::new("expected a constraint")
                .hint("as in `-1 <= x <= 1`, `X >> 0` or `simplex(x)`")
        };
        let (first, rest) = match &tree.node {
            Node::Call(name, arguments) => {
                return self.named_set(name, arguments)?.ok_or_else(expected);
            }
            Node::Infix(first, rest) => (&**first, rest),
            _ => return Err(expected()),
        };
        let operators: Vec<_> = rest.iter().map(|(operator, _)| *operator).collect();
        if let [
            (
                "in",
                Tree {
                    node: Node::Name(name),
                    ..
                },
            ),
        ] = &rest[..]
        {
            return self
                .named_set(name, std::slice::from_ref(first))?
                .ok_or_else(expected);
        } else if operators
            .iter()
            .any(|operator| matches!(*operator, "<" | ">" | "!="))
        {
            return Err(Fault::new("a constraint must be closed").hint("use `<=`, `>=` or `==`"));
        } else if !operators
            .iter()
            .all(|operator| matches!(*operator, "<=" | ">=" | "==" | "<<" | ">>"))
        {
            return Err(expected());
        }
        let side = |tree: &Tree| {
            Ok(Side {
                value: self.scope.value(tree)?,
                place: tree.place.clone(),
            })
        };
        let sides = [first].into_iter().chain(rest.iter().map(|(_, tree)| tree));
        let sides = sides.map(side).collect::<Outcome<Vec<_>>>()?;
        let is_constant = |side: &Side| {
            side.value
                .entries
                .iter()
                .all(|entry| entry.as_number().is_some())
        };
        if let [a, u, b] = &sides[..]
            && is_constant(a)
            && is_constant(b)
            && u.value.entries.iter().all(|entry| entry.terms.is_empty())
        {
            match operators[..] {
                ["<=", "<="] => return self.between([a, u, b]),
                [">=", ">="] => return self.between([b, u, a]),
                ["<<", "<<"] if !self.by_prox => return self.interval([a, u, b]),
                [">>", ">>"] if !self.by_prox => return self.interval([b, u, a]),
                _ => {}
            }
        }
        for (pair, operator) in sides.windows(2).zip(operators) {
            let (left, right) = (&pair[0], &pair[1]);
            match operator {
                "==" => self.equal([left, right]),
                "<=" => self.at_most([left, right]),
                ">=" => self.at_most([right, left]),
                ">>" => self.semidefinite(difference(left, right)?),
                _ => self.semidefinite(difference(right, left)?),
            }?;
        }
        Ok(())
    }

    /// `None` if no set has this name and these arguments.
    fn named_set(&mut self, name: &str, arguments: &[Tree]) -> Outcome<Option<()>> {
        let affine = |tree: &Tree| forms(&self.scope.value(tree)?);
        let triple = |trees: &[Tree]| {
            let all = trees.iter().map(affine).collect::<Outcome<Vec<_>>>()?;
            let all: Vec<_> = all.into_iter().flat_map(|array| array.entries).collect();
            Some(all)
                .filter(|all| all.len() == 3)
                .ok_or_else(|| Fault::new("this cone holds three numbers"))
        };
        match (name, arguments) {
            ("psd", [matrix]) => self.semidefinite(affine(matrix)?)?,
            ("simplex", [u]) if self.by_prox => self.part.prox(Kind::Simplex, affine(u)?.entries),
            ("simplex", [u]) => {
                let u = affine(u)?.entries;
                self.part.zero(Form::sum(u.clone()).minus(&Form::number(1)));
                self.part.barrier(Kind::Nonnegative, u);
            }
            ("exp_cone", u) => self.part.barrier(Kind::Exp, triple(u)?),
            ("power_cone", [u @ .., last]) => match &self.scope.constant(last)?.entries[..] {
                [alpha] if *alpha > 0 && *alpha < 1 => self.part.barrier(
                    Kind::Power {
                        alpha: alpha.clone(),
                    },
                    triple(u)?,
                ),
                _ => {
                    return Err(
                        Fault::new("the exponent must be above 0 and below 1").at(&last.place)
                    );
                }
            },
            _ => return Ok(None),
        }
        Ok(Some(()))
    }

    /// The entries that the sides have in each place. Of symmetric matrices, the lower triangle says it all.
    fn places<'s, const N: usize>(&self, sides: [&'s Side; N]) -> Outcome<Vec<[&'s Scalar; N]>> {
        let shape = common_shape(sides.map(|side| side.value.shape))?;
        let all = Array::new(
            shape,
            (0..shape.count()).map(|k| sides.map(|side| side.value.spread(k))),
        );
        for entries in &all.entries {
            self.scope
                .budget
                .spend(entries.iter().map(|entry| entry.size()).sum())?;
        }
        Ok(all.packed().map_or(all.entries, |(_, lower)| lower))
    }

    fn equal(&mut self, sides: [&Side; 2]) -> Outcome<()> {
        for [u, v] in self.places(sides)? {
            if let Some(term) = u.terms.iter().chain(&v.terms).next() {
                return Err(not_convex("an equality must be affine")
                    .at(&term.place)
                    .hint("use `<=` or `>=`"));
            }
            let row = u.affine.minus(&v.affine);
            match self.by_prox {
                true => self
                    .part
                    .between(-row.constant.clone(), row.linear_part(), -row.constant),
                false => self.part.zero(row),
            }
        }
        Ok(())
    }

    fn at_most(&mut self, sides: [&Side; 2]) -> Outcome<()> {
        for [u, v] in self.places(sides)? {
            let excess = Scalar::sum([u.clone(), v.negated()]);
            self.part
                .at_most(&excess, &Form::default(), self.scope.budget)?;
        }
        Ok(())
    }

    fn between(&mut self, sides: [&Side; 3]) -> Outcome<()> {
        for [lower, u, upper] in self.places(sides)? {
            let [lower, upper] = [lower, upper].map(|bound| bound.affine.constant.clone());
            if lower > upper {
                let message = format!(
                    "the lower bound {} is above the upper bound {}",
                    exact(&lower),
                    exact(&upper)
                );
                return Err(Fault::new(message).at(&sides[0].place));
            }
            self.part.between(lower, u.affine.clone(), upper);
        }
        Ok(())
    }

    /// In g the matrix may be any square one, and the indicator makes it symmetric.
    fn semidefinite(&mut self, matrix: Array<Form>) -> Outcome<()> {
        match (matrix.shape.square(), matrix.packed()) {
            (Some(size), _) if self.by_prox => {
                self.part.prox(Kind::PsdSquare { size }, matrix.entries)
            }
            (_, Some((size, lower))) => self.part.barrier(Kind::Psd { size }, lower),
            _ => return Err(not_symmetric()),
        }
        Ok(())
    }

    fn interval(&mut self, [lower, u, upper]: [&Side; 3]) -> Outcome<()> {
        if common_shape([lower, u, upper].map(|side| side.value.shape))?.count()
            != u.value.entries.len()
        {
            return Err(Fault::new("expected a matrix").at(&u.place));
        }
        let (above, below) = (difference(u, lower)?, difference(upper, u)?);
        let ((size, above), (_, below)) = above
            .packed()
            .zip(below.packed())
            .ok_or_else(not_symmetric)?;
        let upper: Vec<Rational> = above
            .iter()
            .zip(&below)
            .map(|(a, b)| a.plus(b).constant)
            .collect();
        self.part.barrier(Kind::PsdInterval { size, upper }, above);
        Ok(())
    }

    /// Under `by prox`, turns the barriers that a constraint has just added into indicators in g.
    fn move_to_g(&mut self) -> Outcome<()> {
        if !self.by_prox {
            return Ok(());
        }
        for Piece { kind, map } in std::mem::take(&mut self.part.set) {
            match kind {
                Kind::Nonnegative | Kind::Box { .. } | Kind::Ball { .. } | Kind::Lorentz => {
                    self.part.prox(kind, rows(&map))
                }
                Kind::Psd { size } => self.semidefinite(Array::unpacked(size, &rows(&map)))?,
                _ => {
                    let fault = Fault::new(format!("the set `{}` has no prox", kind.name()));
                    return Err(fault.hint("leave out `by prox`, and it gets a barrier"));
                }
            }
        }
        Ok(())
    }
}

/// `left - right`, for a matrix inequality. The only number that stands for a matrix here is 0.
fn difference(left: &Side, right: &Side) -> Outcome<Array<Form>> {
    let shape = common_shape([left.value.shape, right.value.shape])?;
    for Side { value, place } in [left, right] {
        if value.entries.len() != shape.count() && value.entries[0] != Scalar::default() {
            return Err(Fault::new("expected a matrix, or 0")
                .at(place)
                .hint("a multiple of the identity is as in `2*eye(3)`"));
        }
    }
    let (left, right) = (forms(&left.value)?, forms(&right.value)?);
    Ok(Array::new(
        shape,
        (0..shape.count()).map(|k| left.spread(k).minus(right.spread(k))),
    ))
}
