//! Making a problem in the `matrix` form smaller.

use std::ops::Range;

use rug::Rational;

use crate::problem::matrix::{MatrixForm, Symmetric};
use crate::problem::{Affine, packed};

/// c, and the matrices of g.
fn tables(form: &mut MatrixForm) -> impl Iterator<Item = &mut Symmetric> {
    let norms = (form.l1.iter_mut()).flat_map(|term| [&mut term.weight, &mut term.center]);
    let bounds = form.lower.iter_mut().chain(&mut form.upper);
    std::iter::once(&mut form.c).chain(norms).chain(bounds)
}

/// Removes these rows of X, and the same columns; `None` if that leaves none.
pub(super) fn remove_rows(form: &mut MatrixForm, rows: &Range<usize>) -> Option<()> {
    let kept = Vec::from_iter((0..form.size).filter(|i| !rows.contains(i)));
    let moved = |i: usize| kept.binary_search(&i).ok();
    for table in tables(form) {
        let entry = |(i, j): (usize, usize)| (i, j, table.at(kept[i], kept[j]).clone());
        if table.listed().next().is_some() {
            *table = Symmetric::sparse(packed::positions(kept.len()).map(entry));
        }
    }
    let Affine {
        rows,
        linear,
        constant,
    } = form.equalities().clone();
    let terms = linear.into_iter().filter_map(|(row, place, a)| {
        let (i, j) = packed::position(place);
        Some((row, packed::index(moved(i)?, moved(j)?), a))
    });
    form.size = Some(kept.len()).filter(|size| *size > 0)?;
    form.set_equalities(Affine::new(rows, terms, constant));
    Some(())
}

pub(super) fn remove_equalities(form: &mut MatrixForm, rows: &Range<usize>) {
    let kept = (0..form.equalities().rows).filter(|row| !rows.contains(row));
    form.set_equalities(Affine::selection(kept).after(form.equalities()));
}

/// Removes the lower bound (place 0), the upper bound (1), or a norm.
pub(super) fn remove_term(form: &mut MatrixForm, place: usize) {
    match place {
        0 => form.lower = None,
        1 => form.upper = None,
        _ if place - 2 < form.l1.len() => drop(form.l1.remove(place - 2)),
        _ => {}
    }
}

/// Lets `change` alter each number of c and of g.
pub(super) fn visit_tables(form: &mut MatrixForm, change: &mut dyn FnMut(&mut Rational)) {
    let size = form.size;
    for table in tables(form) {
        if table.listed().next().is_none() && !table.fill.is_zero() {
            change(&mut table.fill);
            continue;
        }
        let entries = packed::positions(size).map(|(i, j)| (i, j, table.at(i, j).clone()));
        let mut entries = Vec::from_iter(entries.filter(|entry| !entry.2.is_zero()));
        entries.iter_mut().for_each(|entry| change(&mut entry.2));
        *table = Symmetric::sparse(entries);
    }
}
