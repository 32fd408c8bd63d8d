//! A sum of products of affine functions, as one quadratic.

use std::collections::BTreeMap;

use rug::Rational;

use crate::format::algebra::expression::{Atom, Budget, Term, not_convex};
use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::algebra::form::Form;
use crate::format::{convexity, symmetric};
use crate::problem::Affine;

/// `weight * u * v`.
type Product<'a> = (&'a Term, &'a Form, &'a Form);

/// `<v, P v> / 2 + rest`, where each entry of v is a variable less a constant.
pub(super) struct Quadratic {
    pub(super) v: Vec<Form>,
    pub(super) p: Affine,
    pub(super) rest: Form,
}

fn products(terms: &[Term]) -> Vec<Product<'_>> {
    let products = terms.iter().filter_map(|term| match &*term.atom {
        Atom::Product(u, v) => Some((term, u, v)),
        _ => None,
    });
    products.collect()
}

fn is_square((term, u, v): &Product) -> bool {
    u == v && term.weight > 0
}

/// The sum of the products among the terms, which must be convex.
pub(super) fn expanded(terms: &[Term], budget: &Budget) -> Outcome<Quadratic> {
    let products = products(terms);
    let factors = || products.iter().flat_map(|(_, u, v)| [*u, *v]);
    // Each variable is centred where the first factor that holds it alone is zero.
    let mut centres = BTreeMap::new();
    for u in factors() {
        if let Some((j, slope)) = u.single() {
            centres
                .entry(j)
                .or_insert_with(|| -u.constant.clone() / slope);
        }
    }
    for (j, _) in factors().flat_map(|u| &u.linear) {
        centres.entry(*j).or_default();
    }
    let on: Vec<_> = centres.keys().copied().collect();
    let place = |j: &usize| on.partition_point(|other| other < j);
    let at_centre = |u: &Form| {
        let linear = u.linear.iter().map(|(j, a)| a.clone() * &centres[j]);
        linear.sum::<Rational>() + &u.constant
    };
    let (mut entries, mut rest) = (BTreeMap::<_, Rational>::new(), Vec::new());
    for (term, u, v) in &products {
        budget
            .spend(u.size().saturating_mul(v.size()))
            .map_err(|fault| fault.at(&term.place))?;
        for ((i, a), (j, b)) in u
            .linear
            .iter()
            .flat_map(|a| v.linear.iter().map(move |b| (a, b)))
        {
            let value = term.weight.clone() * a * b;
            *entries.entry((place(i), place(j))).or_default() += &value;
            *entries.entry((place(j), place(i))).or_default() += value;
        }
        // u v = (u - u0)(v - v0) + v0 u + u0 v - u0 v0.
        let (u0, v0) = (at_centre(u), at_centre(v));
        let linear = Form::sum([u.times(&v0), v.times(&u0), Form::number(-u0 * v0)]);
        rest.push(linear.times(&term.weight));
    }
    let p = Affine::new(
        on.len(),
        entries.into_iter().map(|((i, j), value)| (i, j, value)),
        [],
    );
    if let Some((term, ..)) = products.iter().find(|product| !is_square(product)) {
        convex(&p).map_err(|fault| fault.at(&term.place))?;
    }
    let centred = |(j, centre): (usize, Rational)| Form::entry(j).minus(&Form::number(centre));
    Ok(Quadratic {
        v: centres.into_iter().map(centred).collect(),
        p,
        rest: Form::sum(rest),
    })
}

/// The same sum as `weight * u^2` over the pairs `(weight, u)`, plus an affine rest.
pub(super) fn squares(terms: &[Term], budget: &Budget) -> Outcome<(Vec<(Rational, Form)>, Form)> {
    let products = products(terms);
    if products.iter().all(is_square) {
        let pair = |(term, u, _): Product| (term.weight.clone(), u.clone());
        return Ok((products.into_iter().map(pair).collect(), Form::default()));
    }
    let Quadratic { v, p, rest } = expanded(terms, budget)?;
    let pair = |(weight, row): (Rational, Vec<(usize, Rational)>)| {
        (
            weight / 2,
            Form::sum(row.iter().map(|(j, a)| v[*j].times(a))),
        )
    };
    Ok((symmetric::squares(&p).into_iter().map(pair).collect(), rest))
}

fn convex(p: &Affine) -> Outcome<()> {
    match convexity::is_convex(p) {
        Some(true) => Ok(()),
        Some(false) => Err(not_convex(
            "with this product, the quadratic part curves the wrong way",
        )),
        None => Err(Fault::new(
            "the quadratic is too large for an exact test of convexity",
        )),
    }
}
