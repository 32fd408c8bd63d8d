//! A linear program with bounded variables.

use std::collections::BTreeMap;

use rug::Rational;

use crate::problem::Affine;
use crate::problem::conic::{Cone, Conic, Dual};

/// Minimise `<c,x>`, with bounds on the variables. Those are the entries of x, and then the entries of `rows(x)`.
pub(super) struct Program<'a> {
    pub(super) conic: &'a Conic,
    /// Linear, with one row for all the constraints that differ only in sign and constant.
    pub(super) rows: Affine,
    pub(super) bounds: Vec<Bounds>,
}

/// The tightest bounds on a variable.
#[derive(Clone, Default)]
pub(super) struct Bounds {
    pub(super) lower: Option<Bound>,
    pub(super) upper: Option<Bound>,
}

/// The constraint `factor * (variable - value)`, which is nonnegative or zero.
#[derive(Clone)]
pub(super) struct Bound {
    pub(super) value: Rational,
    factor: Rational,
    /// Its place among the equalities and then the rows of the blocks.
    source: usize,
}

/// Where a basis puts a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Basic,
    Lower,
    Upper,
    /// Outside the basis, with no bound to rest on.
    Zero,
}

impl Bounds {
    /// A place outside the basis.
    pub(super) fn rest(&self) -> Place {
        match (&self.lower, &self.upper) {
            (Some(_), _) => Place::Lower,
            (_, Some(_)) => Place::Upper,
            _ => Place::Zero,
        }
    }

    /// The bound at this place, if there is one.
    pub(super) fn at(&self, place: Place) -> Option<&Rational> {
        match place {
            Place::Lower => self.lower.as_ref().map(|bound| &bound.value),
            Place::Upper => self.upper.as_ref().map(|bound| &bound.value),
            Place::Basic | Place::Zero => None,
        }
    }

    fn tighten(&mut self, bound: Bound, equality: bool) {
        if (equality || bound.factor > 0)
            && self.at(Place::Lower).is_none_or(|old| *old < bound.value)
        {
            self.lower = Some(bound.clone());
        }
        if (equality || bound.factor < 0)
            && self.at(Place::Upper).is_none_or(|old| *old > bound.value)
        {
            self.upper = Some(bound);
        }
    }
}

impl<'a> Program<'a> {
    pub(super) fn new(conic: &'a Conic) -> Result<Self, String> {
        if !conic.quadratic.linear.is_empty()
            || conic
                .blocks
                .iter()
                .any(|block| block.cone != Cone::Nonnegative)
        {
            return Err("the problem is not a linear program".into());
        }
        let mut all = conic.equalities.clone();
        conic
            .blocks
            .iter()
            .for_each(|block| all.append(block.map.clone()));
        let mut rows = vec![Vec::new(); all.rows];
        all.linear
            .iter()
            .for_each(|(i, j, value)| rows[*i].push((*j, value.clone())));
        let size = conic.c.len();
        let (mut bounds, mut known) = (vec![Bounds::default(); size], BTreeMap::new());
        for (source, (mut row, constant)) in rows.into_iter().zip(all.dense_constant()).enumerate()
        {
            let (variable, factor) = if row.len() == 1 {
                row.remove(0)
            } else {
                let sign = if row.first().is_some_and(|(_, value)| *value < 0) {
                    -1
                } else {
                    1
                };
                row.iter_mut().for_each(|(_, value)| *value *= sign);
                let variable = *known.entry(row).or_insert(bounds.len());
                bounds.resize(bounds.len().max(variable + 1), Bounds::default());
                (variable, sign.into())
            };
            let bound = Bound {
                value: -constant / &factor,
                factor,
                source,
            };
            bounds[variable].tighten(bound, source < conic.equalities.rows);
        }
        let entries = |(row, variable): (Vec<_>, usize)| {
            row.into_iter()
                .map(move |(j, value)| (variable - size, j, value))
        };
        let rows = Affine::new(known.len(), known.into_iter().flat_map(entries), []);
        Ok(Self {
            conic,
            rows,
            bounds,
        })
    }

    /// The length of x.
    pub(super) fn size(&self) -> usize {
        self.conic.c.len()
    }

    /// All the variables at `x`.
    pub(super) fn variables(&self, mut x: Vec<Rational>) -> Vec<Rational> {
        x.extend(self.rows.apply_linear(&x));
        x
    }

    /// A proof of infeasibility, if some variable's lower bound is above its upper one.
    pub(super) fn crossed_bounds(&self) -> Option<Dual> {
        let crossed = |bounds: &Bounds| Some(bounds.at(Place::Lower)? > bounds.at(Place::Upper)?);
        let variable = self
            .bounds
            .iter()
            .position(|bounds| crossed(bounds) == Some(true))?;
        Some(self.dual([(variable, 1.into()), (variable, (-1).into())]))
    }

    /// The multipliers of the constraints, from prices of the variables. A positive price falls on the lower bound, and
    /// a negative one on the upper.
    pub(super) fn dual(&self, prices: impl IntoIterator<Item = (usize, Rational)>) -> Dual {
        let Conic {
            equalities, blocks, ..
        } = self.conic;
        let count = equalities.rows + blocks.iter().map(|block| block.map.rows).sum::<usize>();
        let mut multipliers = vec![Rational::new(); count];
        for (variable, price) in prices {
            let Bounds { lower, upper } = &self.bounds[variable];
            if let Some(bound) = if price > 0 { lower } else { upper } {
                multipliers[bound.source] += price / &bound.factor;
            }
        }
        let mut multipliers = multipliers.into_iter();
        let mut take = |count| multipliers.by_ref().take(count).collect();
        Dual {
            equalities: take(equalities.rows),
            blocks: blocks.iter().map(|block| take(block.map.rows)).collect(),
            tangent: vec![Rational::new(); self.size()],
        }
    }
}
