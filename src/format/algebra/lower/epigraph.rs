//! "A convex function is at most an affine one", in the sets that have barriers.

use rug::Rational;

use super::part::Part;
use super::quadratic;
use crate::format::algebra::expression::{Atom, Budget, Scalar, Term, not_convex, root};
use crate::format::algebra::fault::Outcome;
use crate::format::algebra::form::Form;
use crate::problem::{Kind, packed};

/// Refuses a concave term. Products are judged together.
pub(super) fn require_convex(terms: &[Term]) -> Outcome<()> {
    let is_concave = |term: &&Term| term.weight < 0 && !matches!(*term.atom, Atom::Product(..));
    match terms.iter().find(is_concave) {
        None => Ok(()),
        Some(term) => Err(not_convex("this term curves the wrong way")
            .at(&term.place)
            .hint("minimize convex, maximize concave, subject to convex <= concave")),
    }
}

impl Part {
    /// `u <= limit`.
    pub(super) fn at_most(&mut self, u: &Scalar, limit: &Form, budget: &Budget) -> Outcome<()> {
        require_convex(&u.terms)?;
        let (squares, rest) = quadratic::squares(&u.terms, budget)?;
        let squares = gathered(squares);
        let others = u
            .terms
            .iter()
            .filter(|term| !matches!(*term.atom, Atom::Product(..)));
        let others = others.map(|term| (&term.weight, &*term.atom));
        let terms: Vec<_> = others
            .chain(squares.iter().map(|(weight, atom)| (weight, atom)))
            .collect();
        let room = limit.minus(&u.affine).minus(&rest);
        if let [(weight, atom)] = terms[..] {
            return self.impose(atom, room.times(&weight.clone().recip()), budget);
        }
        let mut bounds = Vec::new();
        for (weight, atom) in terms {
            bounds.push(self.above_atom(atom, budget)?.times(weight));
        }
        self.nonnegative(room.minus(&Form::sum(bounds)));
        Ok(())
    }

    /// A new variable that is at least the atom.
    pub(super) fn above_atom(&mut self, atom: &Atom, budget: &Budget) -> Outcome<Form> {
        let t = self.variable();
        self.impose(atom, t.clone(), budget).map(|()| t)
    }

    /// u if it is affine, and otherwise a new variable that is at least u.
    fn above(&mut self, u: &Scalar, budget: &Budget) -> Outcome<Form> {
        if let Some(form) = u.as_form() {
            return Ok(form.clone());
        }
        let t = self.variable();
        self.at_most(u, &t, budget).map(|()| t)
    }

    fn below(&mut self, u: &Scalar, budget: &Budget) -> Outcome<Form> {
        Ok(self.above(&u.negated(), budget)?.negated())
    }

    /// `atom <= t`.
    fn impose(&mut self, atom: &Atom, t: Form, budget: &Budget) -> Outcome<()> {
        let one = || Form::number(1);
        let size = t.as_number().filter(|size| **size >= 0).cloned();
        match (atom, size) {
            (Atom::Product(..), _) => unreachable!("products are made into squares"),
            (Atom::Abs(u), _) => self.within(std::slice::from_ref(u), &t, budget)?,
            (Atom::NormInf(u), _) => self.within(u, &t, budget)?,
            (Atom::Norm2(u), Some(radius)) => self.barrier(Kind::Ball { radius }, u.clone()),
            (Atom::Norm2(u), None) => self.barrier(Kind::Lorentz, [t].into_iter().chain(u.clone())),
            (Atom::Squares(u), size) => match size.as_ref().and_then(root) {
                Some(radius) => self.barrier(Kind::Ball { radius }, u.clone()),
                None => self.rotated(&t, &one(), u),
            },
            (Atom::SquaresOver(u, v), _) => {
                let v = self.below(v, budget)?;
                self.rotated(&t, &v, u);
            }
            (Atom::Power(u, p, is_one_sided), _) => {
                self.mean(t, one(), u.clone(), p.clone().recip());
                if *is_one_sided {
                    self.nonnegative(u.clone());
                }
            }
            (Atom::NegativeMean(u, v, alpha), _) => {
                // The cone bounds the size of its last entry, so a limit that may be negative needs a variable between.
                let least = match t.as_number() {
                    Some(limit) if *limit <= 0 => t.negated(),
                    _ => {
                        let least = self.variable();
                        self.nonnegative(least.plus(&t));
                        least
                    }
                };
                let (u, v) = (self.below(u, budget)?, self.below(v, budget)?);
                self.mean(u, v, least, alpha.clone());
            }
            (Atom::Max(all), _) => {
                budget.spend(all.len().saturating_mul(t.size()))?;
                all.iter().try_for_each(|u| self.at_most(u, &t, budget))?;
            }
            (Atom::Exp(u), _) => {
                let u = self.above(u, budget)?;
                self.barrier(Kind::Exp, [u, one(), t]);
            }
            (Atom::LogSumExp(all), _) => {
                budget.spend(all.len().saturating_mul(t.size()))?;
                let mut shares = Vec::new();
                for u in all {
                    let (u, share) = (self.above(u, budget)?, self.variable());
                    self.barrier(Kind::Exp, [u.minus(&t), one(), share.clone()]);
                    shares.push(share);
                }
                self.nonnegative(one().minus(&Form::sum(shares)));
            }
            (Atom::RelativeEntropy(u, v), _) => {
                let v = self.below(v, budget)?;
                self.barrier(Kind::Exp, [t.negated(), u.clone(), v]);
            }
            (Atom::LambdaMax(size, lower), _) => {
                budget.spend(size.saturating_mul(t.size()))?;
                let entry = |((i, j), u): ((usize, usize), &Form)| {
                    if i == j { t.minus(u) } else { u.negated() }
                };
                self.barrier(
                    Kind::Psd { size: *size },
                    packed::positions(*size).zip(lower).map(entry),
                );
            }
            (Atom::Nuclear(rows, u), _) => self.nuclear(*rows, u, &t, budget)?,
        }
        Ok(())
    }

    /// `|u_i| <= t` for each i.
    fn within(&mut self, u: &[Form], t: &Form, budget: &Budget) -> Outcome<()> {
        budget.spend(u.len().saturating_mul(t.size()))?;
        for u in u {
            match t.as_number().filter(|size| **size >= 0) {
                Some(size) => self.between(-size.clone(), u.clone(), size.clone()),
                None => [t.minus(u), t.plus(u)]
                    .into_iter()
                    .for_each(|row| self.nonnegative(row)),
            }
        }
        Ok(())
    }

    /// `|u|^2 <= s t` with `s, t >= 0`, which is `|(s - t, 2 u)| <= s + t`.
    fn rotated(&mut self, s: &Form, t: &Form, u: &[Form]) {
        let doubled = u.iter().map(|u| u.times(&2.into()));
        self.barrier(
            Kind::Lorentz,
            [s.plus(t), s.minus(t)].into_iter().chain(doubled),
        );
    }

    /// `|w| <= u^alpha v^(1 - alpha)` with `u, v >= 0`.
    fn mean(&mut self, u: Form, v: Form, w: Form, alpha: Rational) {
        match alpha == Rational::from((1, 2)) {
            true => self.rotated(&u, &v, &[w]),
            false => self.barrier(Kind::Power { alpha }, [u, v, w]),
        }
    }

    /// `[V U; U' W]` is positive semidefinite, and `(tr V + tr W) / 2 <= t`.
    fn nuclear(&mut self, rows: usize, u: &[Form], t: &Form, budget: &Budget) -> Outcome<()> {
        let columns = u.len() / rows;
        let size = rows + columns;
        budget.spend(packed::len(size))?;
        let entry = |(i, j): (usize, usize)| match j < rows && i >= rows {
            true => u[j * columns + i - rows].clone(),
            false => self.variable(),
        };
        let lower: Vec<_> = packed::positions(size).map(entry).collect();
        let trace = Form::sum((0..size).map(|i| lower[packed::index(i, i)].clone()));
        self.barrier(Kind::Psd { size }, lower);
        self.nonnegative(t.times(&2.into()).minus(&trace));
        Ok(())
    }
}

/// Weighted squares as few sums of squares. Two go together if the ratio of their weights has a rational root.
fn gathered(squares: Vec<(Rational, Form)>) -> Vec<(Rational, Atom)> {
    /// Only so many sums are tried, to keep the work linear.
    const TRIED: usize = 8;
    let mut sums: Vec<(Rational, Vec<Form>)> = Vec::new();
    for (weight, u) in squares {
        let mut tried = sums.iter_mut().take(TRIED);
        match tried.find_map(|(first, sum)| Some((root(&(weight.clone() / &*first))?, sum))) {
            Some((scale, sum)) => sum.push(u.times(&scale)),
            None => sums.push((weight, vec![u])),
        }
    }
    sums.into_iter()
        .map(|(weight, sum)| (weight, Atom::Squares(sum)))
        .collect()
}
