//! From the pieces of a template to a sum whose prox is cheap.

use std::sync::Arc;

use rug::Rational;

use super::entrywise::Entrywise;
use super::nested::Nested;
use super::quadratic::Quadratic;
use super::separable::Part;
use super::separable::Separable;
use super::sum::Sum;
use super::term::Term;
use super::{ball, l2, linf, lorentz, nuclear, psd, simplex};
use crate::error::{Error, Result};
use crate::num::{Real, vector};
use crate::problem::{Kind, Piece};

/// A piece of g, as a function of `x[on] - center`.
#[derive(Clone)]
struct Placed<'a> {
    /// Its place in the list.
    number: usize,
    kind: &'a Kind,
    on: Vec<usize>,
    center: Vec<Rational>,
}

impl<'a> Placed<'a> {
    fn new((number, piece): (usize, &'a Piece)) -> Self {
        let mut center = vec![Rational::new(); piece.map.rows];
        for (k, value) in &piece.map.constant {
            center[*k] -= value;
        }
        Self {
            number,
            kind: &piece.kind,
            on: piece.map.linear.iter().map(|(_, i, _)| *i).collect(),
            center,
        }
    }

    fn is_zero(&self) -> bool {
        match self.kind {
            Kind::L2 { weight } | Kind::Linf { weight } | Kind::Nuclear { weight, .. } => {
                weight.is_zero() || self.on.is_empty()
            }
            _ => self.on.is_empty(),
        }
    }

    /// Adds an entrywise piece to `entries`. Of a simplex it adds the bounds.
    fn spread(&self, entries: &mut [Entrywise<Rational>]) {
        for (k, (&i, center)) in self.on.iter().zip(&self.center).enumerate() {
            match self.kind {
                Kind::L1 { weights } if weights[k].is_zero() => {}
                Kind::L1 { weights } => entries[i].kinks.push((center.clone(), weights[k].clone())),
                Kind::Box { lower, upper } => {
                    entries[i].at_least(center.clone() + &lower[k]);
                    entries[i].at_most(center.clone() + &upper[k]);
                }
                _ => entries[i].at_least(center.clone()),
            }
        }
    }

    /// The order of nesting: smaller blocks go inside, and among equals, the kinds that can hold more go outside.
    fn depth(&self) -> (usize, u8) {
        let rank = match self.kind {
            Kind::Ball { .. } => 3,
            Kind::L2 { .. } => 2,
            Kind::Linf { .. } => 1,
            _ => 0,
        };
        (self.on.len(), rank)
    }

    /// The term, for the kinds that act on a whole block.
    fn term<T: Real>(&self, bits: u32) -> Result<Arc<dyn Term<T>>> {
        let round = |value| T::from_rational(value, bits);
        Ok(match self.kind {
            Kind::L2 { weight } => Arc::new(l2::L2 {
                weight: round(weight),
            }),
            Kind::Linf { weight } => Arc::new(linf::Linf {
                weight: round(weight),
            }),
            Kind::Nuclear { weight, rows } => Arc::new(nuclear::Nuclear {
                weight: round(weight),
                rows: *rows,
            }),
            Kind::Ball { radius } => Arc::new(ball::Ball {
                radius: round(radius),
            }),
            Kind::Lorentz => Arc::new(lorentz::Lorentz),
            Kind::PsdSquare { size } => Arc::new(psd::Psd { size: *size }),
            Kind::Simplex => Arc::new(simplex::Simplex),
            _ => return Err(Error::Usage(format!("{} has no prox", self.name()))),
        })
    }

    fn name(&self) -> String {
        format!("g[{}] ({})", self.number, self.kind.name())
    }
}

/// A part of the sum, while pieces may still be nested around it.
struct Draft<T: Real> {
    on: Vec<usize>,
    center: Vec<Rational>,
    term: Arc<dyn Term<T>>,
    /// Whether it is positively homogeneous about its center.
    homogeneous: bool,
    /// The place in g of its outermost piece, unless it is entrywise.
    number: Option<usize>,
}

impl<T: Real> Draft<T> {
    fn entry(i: usize, entry: &Entrywise<Rational>, bits: u32) -> Self {
        let apex = entry.apex();
        let center = apex.clone().unwrap_or_default();
        Self {
            on: vec![i],
            term: Arc::new(entry.round(&center, bits)),
            center: vec![center],
            homogeneous: apex.is_some(),
            number: None,
        }
    }

    /// This as a part of the argument of `outer`, if their proxes compose.
    fn inside(&self, outer: &Placed, bits: u32) -> Option<Part<T>> {
        let composes = match outer.kind {
            Kind::L2 { .. } | Kind::Ball { .. } => self.homogeneous,
            Kind::Linf { .. } => self.homogeneous && self.number.is_none(),
            _ => false,
        };
        let place = |(i, center): (&usize, &Rational)| {
            let k = outer.on.iter().position(|j| j == i)?;
            (composes && outer.center[k] == *center).then_some(k)
        };
        Some(Part {
            on: self
                .on
                .iter()
                .zip(&self.center)
                .map(place)
                .collect::<Option<_>>()?,
            center: vector::zeros(self.on.len(), bits),
            term: self.term.clone(),
        })
    }

    /// The refusal of the overlap of this with `outer`.
    fn clash(&self, outer: &Placed, all: &[Placed]) -> Error {
        let shared = self.on.iter().find(|i| outer.on.contains(i));
        let i = shared.copied().unwrap_or_default();
        let is_other = |piece: &&Placed| match self.number {
            Some(number) => piece.number == number,
            None => piece.number != outer.number && piece.on.contains(&i),
        };
        let other = all.iter().find(is_other).unwrap_or(outer).name();
        Error::Usage(format!(
            "{other} and {} overlap at x[{i}], and their sum has no cheap prox; \
             use --method long, or move an indicator from g to the set",
            outer.name()
        ))
    }
}

impl<T: Real> Sum<T> {
    /// The sum of `pieces`, for a variable of length `len`. An overlap without a cheap prox is refused by name.
    pub(crate) fn new(pieces: &[Piece], len: usize, bits: u32) -> Result<Self> {
        let placed = pieces.iter().enumerate().map(Placed::new);
        let is_smooth = |kind: &Kind| matches!(kind, Kind::Quadratic { .. } | Kind::Squares { .. });
        let rough: Vec<_> = placed
            .filter(|piece| !piece.is_zero() && !is_smooth(piece.kind))
            .collect();
        let quadratic = |piece| Quadratic::new(piece, len, bits);
        let mut sum = Self {
            nonsmooth: Separable { parts: Vec::new() },
            quadratics: pieces.iter().filter_map(quadratic).collect(),
            equations: Vec::new(),
            polyhedral: true,
            bits,
        };
        let (mut drafts, blocks) = sum.merge_entries(&rough, len);
        for block in blocks {
            sum.nest(block, &mut drafts, &rough)?;
        }
        let part = |draft: Draft<T>| Part {
            on: draft.on,
            center: vector::round(&draft.center, bits),
            term: draft.term,
        };
        sum.nonsmooth.parts = drafts.into_iter().map(part).collect();
        Ok(sum)
    }

    /// Merges the entrywise pieces, and gives the others in their order of nesting. A simplex that overlaps another
    /// piece is entrywise too, once its sum has gone into the hull.
    fn merge_entries<'a>(
        &mut self,
        pieces: &'a [Placed<'a>],
        len: usize,
    ) -> (Vec<Draft<T>>, Vec<&'a Placed<'a>>) {
        let mut cover = vec![0; len];
        pieces
            .iter()
            .flat_map(|piece| &piece.on)
            .for_each(|&i| cover[i] += 1);
        let (mut entries, mut blocks) = (vec![Entrywise::ZERO; len], Vec::new());
        for piece in pieces {
            match piece.kind {
                Kind::L1 { .. } | Kind::Box { .. } | Kind::Nonnegative => {
                    piece.spread(&mut entries)
                }
                Kind::Simplex if piece.on.iter().any(|&i| cover[i] > 1) => {
                    piece.spread(&mut entries);
                    let hull = Term::<T>::hull(&simplex::Simplex, piece.on.len());
                    self.add_hull(hull, &piece.on, &piece.center);
                }
                _ => blocks.push(piece),
            }
        }
        blocks.sort_by_key(|piece| piece.depth());
        let mut drafts = Vec::new();
        for (i, entry) in entries.iter().enumerate() {
            if entry.lower.is_some() || !entry.kinks.is_empty() {
                self.equations.extend(entry.equations(i));
                drafts.push(Draft::entry(i, entry, self.bits));
            }
        }
        (drafts, blocks)
    }

    /// Adds a block piece to `drafts`, around those that it touches.
    fn nest(&mut self, piece: &Placed, drafts: &mut Vec<Draft<T>>, all: &[Placed]) -> Result<()> {
        let mut term = piece.term(self.bits)?;
        self.add_hull(term.hull(piece.on.len()), &piece.on, &piece.center);
        self.polyhedral &= matches!(piece.kind, Kind::Simplex | Kind::Linf { .. });
        let touches = |draft: &mut Draft<T>| draft.on.iter().any(|i| piece.on.contains(i));
        let inside = |draft: Draft<T>| {
            draft
                .inside(piece, self.bits)
                .ok_or_else(|| draft.clash(piece, all))
        };
        let parts: Vec<_> = drafts
            .extract_if(.., touches)
            .map(inside)
            .collect::<Result<_>>()?;
        if !parts.is_empty() {
            term = Arc::new(Nested {
                inner: Separable { parts },
                outer: term,
            });
        }
        drafts.push(Draft {
            on: piece.on.clone(),
            center: piece.center.clone(),
            term,
            homogeneous: !matches!(piece.kind, Kind::Ball { .. } | Kind::Simplex),
            number: Some(piece.number),
        });
        Ok(())
    }
}
