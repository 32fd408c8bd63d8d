//! The objective: its affine part is c, and each term that has a prox goes into g.

use std::collections::BTreeMap;

use rug::Rational;

use super::epigraph::require_convex;
use super::part::Part;
use super::quadratic::{Quadratic, expanded};
use crate::format::algebra::expression::{Atom, Budget, Scalar, Term};
use crate::format::algebra::fault::Outcome;
use crate::format::algebra::form::{Form, stacked};
use crate::problem::{Kind, Piece, Sense};

#[derive(Clone, Debug)]
pub(in crate::format::algebra) struct Objective {
    pub(in crate::format::algebra) sense: Sense,
    /// c and the offset, in that sense.
    pub(in crate::format::algebra) affine: Form,
    pub(in crate::format::algebra) part: Part,
}

impl Objective {
    pub(in crate::format::algebra) fn new(
        sense: Sense,
        value: &Scalar,
        budget: &Budget,
    ) -> Outcome<Self> {
        let sign = Rational::from(if sense == Sense::Max { -1 } else { 1 });
        let Scalar { affine, terms } = value.times(&sign);
        require_convex(&terms)?;
        let Quadratic { v, p, rest } = expanded(&terms, budget)?;
        let (mut part, mut affine) = (Part::default(), vec![affine, rest]);
        // The entries of one `abs` or `pos` make one l1 term.
        for typed in terms.chunk_by(|a, b| a.place == b.place) {
            let mut kinks = Vec::new();
            for term in typed {
                affine.push(part.term(term, &mut kinks, budget)?);
            }
            part.l1(kinks);
        }
        if !p.linear.is_empty() {
            part.prox(Kind::Quadratic { p }, v);
        }
        let affine = Form::sum(affine).times(&sign);
        Ok(Self {
            sense,
            affine,
            part,
        })
    }
}

impl Part {
    /// Takes in a term, and gives its share of c. A weighted absolute value is left in `kinks`.
    fn term(
        &mut self,
        term: &Term,
        kinks: &mut Vec<(Rational, Form)>,
        budget: &Budget,
    ) -> Outcome<Form> {
        let weight = term.weight.clone();
        match &*term.atom {
            Atom::Product(..) => {}
            Atom::Abs(u) => kinks.push((weight, u.clone())),
            Atom::Max(pair) if pair.len() == 2 && pair.iter().all(|u| u.terms.is_empty()) => {
                // max(u, v) = (u + v + |u - v|) / 2.
                let (u, v, half) = (&pair[0].affine, &pair[1].affine, weight / 2u32);
                kinks.push((half.clone(), u.minus(v)));
                return Ok(u.plus(v).times(&half));
            }
            Atom::Norm2(u) => {
                let (scale, u) = unscaled(u);
                self.prox(
                    Kind::L2 {
                        weight: weight * scale,
                    },
                    u,
                );
            }
            Atom::NormInf(u) => {
                let (scale, u) = unscaled(u);
                self.prox(
                    Kind::Linf {
                        weight: weight * scale,
                    },
                    u,
                );
            }
            Atom::Nuclear(rows, u) => self.prox(
                Kind::Nuclear {
                    weight,
                    rows: *rows,
                },
                u.clone(),
            ),
            Atom::Squares(u) => self.g.push(Piece {
                kind: Kind::Squares { weight: weight * 2 },
                map: stacked(u.clone()),
            }),
            atom => return Ok(self.above_atom(atom, budget)?.times(&weight)),
        }
        Ok(Form::default())
    }

    /// The sum of `weight |u|`. A kink that comes twice, as in a symmetric matrix, counts once with both weights.
    fn l1(&mut self, kinks: Vec<(Rational, Form)>) {
        let centred = |(weight, u): (Rational, Form)| {
            let (scale, mut u) = unscaled(&[u]);
            (weight * scale, u.remove(0))
        };
        let mut kinks: Vec<_> = kinks.into_iter().map(centred).collect();
        let mut merged = BTreeMap::<_, Rational>::new();
        for (weight, u) in &kinks {
            *merged.entry(u.clone()).or_default() += weight;
        }
        if merged.len() < kinks.len() {
            kinks = merged.into_iter().map(|(u, weight)| (weight, u)).collect();
        }
        let (weights, arguments): (Vec<_>, _) = kinks.into_iter().unzip();
        if !weights.is_empty() {
            self.prox(Kind::L1 { weights }, arguments);
        }
    }
}

/// `(s, v)` with `|u_i| = s |v_i|`, where v is variables less constants if there is such a v.
fn unscaled(u: &[Form]) -> (Rational, Vec<Form>) {
    let centred = || {
        let scale = u.first()?.single()?.1.clone().abs();
        let entry = |u: &Form| {
            let (_, slope) = u
                .single()
                .filter(|(_, slope)| slope.cmp_abs(&scale).is_eq())?;
            Some(u.times(&slope.clone().recip()))
        };
        let v = u.iter().map(entry).collect::<Option<_>>()?;
        Some((scale, v))
    };
    centred().unwrap_or_else(|| (1.into(), u.to_vec()))
}
