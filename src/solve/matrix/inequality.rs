//! The cones of a vector problem as one matrix inequality `B + sum x_k A_k >= 0`, and the face that its multiplier is on.

use std::collections::BTreeMap;

use rug::Rational;

use crate::problem::matrix::copies;
use crate::problem::{Affine, Kind, Template, packed};

/// A combination of rows, or of variables.
type Combination = Vec<(usize, Rational)>;

/// The matrix is block diagonal, with a block of size 1 for each linear inequality.
pub(super) struct Inequality<'a> {
    /// The entries `(i, j, value)` of B, with `i >= j`.
    constant: Vec<(usize, usize, &'a Rational)>,
    /// Those of each `A_k`.
    terms: Vec<Vec<(usize, usize, &'a Rational)>>,
    /// The first row of each piece.
    starts: Vec<usize>,
    size: usize,
}

/// The multipliers `X = P' Y P`, for a semidefinite Y of a smaller size. An optimal one is among them.
pub(super) struct Face {
    /// The columns of P: each row of X, as a combination of the rows of Y.
    rows: Vec<Combination>,
    pub(super) size: usize,
    /// A variable without a cost whose `A_k` is a square `v v'`, which makes `X v = 0`; and the coefficient of that square.
    pub(super) exposing: Option<(usize, Rational)>,
}

impl<'a> Inequality<'a> {
    /// `None` unless the problem has only semidefinite and linear inequalities, and a linear objective.
    pub(super) fn new(template: &'a Template) -> Option<Self> {
        let is_cone = |kind: &Kind| matches!(kind, Kind::Psd { .. } | Kind::Nonnegative);
        let is_plain = template.g.is_empty() && template.equalities.rows == 0;
        if !(is_plain && template.set.iter().all(|piece| is_cone(&piece.kind))) {
            return None;
        }
        let (mut constant, mut terms) = (Vec::new(), vec![Vec::new(); template.c.len()]);
        let (mut starts, mut first) = (Vec::new(), 0);
        for piece in &template.set {
            let (size, is_matrix) = match piece.kind {
                Kind::Psd { size } => (size, true),
                _ => (piece.map.rows, false),
            };
            let entry = |row: usize, value| {
                let (i, j) = if is_matrix {
                    packed::position(row)
                } else {
                    (row, row)
                };
                (first + i, first + j, value)
            };
            constant.extend(piece.map.constant.iter().map(|(row, b)| entry(*row, b)));
            for (row, k, a) in &piece.map.linear {
                terms[*k].push(entry(*row, a));
            }
            starts.push(first);
            first += size;
        }
        Some(Self {
            constant,
            terms,
            starts,
            size: first,
        })
    }

    pub(super) fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// The number of variables whose matrices have more than `few` entries.
    pub(super) fn variables_beyond(&self, few: usize) -> usize {
        self.terms.iter().filter(|a| a.len() > few).count()
    }

    /// The face that is left by the implied rows, and by the first variable that exposes one.
    pub(super) fn face(&self, costs: &[Rational]) -> Face {
        let mut is_kept = Vec::from_iter(self.implied().into_iter().map(|implied| !implied));
        let free = (0..costs.len()).filter(|k| costs[*k].is_zero());
        let square = free.into_iter().find_map(|k| Some((k, self.square(k)?)));
        let square = square.filter(|(_, (v, _))| v.iter().all(|(i, _)| is_kept[*i]));
        // The last entry of v is 1, so that row of X is minus the combination of the others.
        let last = square.as_ref().and_then(|(_, (v, _))| v.split_last());
        last.iter().for_each(|(last, _)| is_kept[last.0] = false);
        let (mut rows, mut size) = (vec![Combination::new(); self.size], 0);
        for i in (0..self.size).filter(|i| is_kept[*i]) {
            rows[i].push((size, 1.into()));
            size += 1;
        }
        if let Some((last, others)) = last {
            let negated = others.iter().map(|(i, v)| (rows[*i][0].0, -v.clone()));
            rows[last.0] = negated.collect();
        }
        Face {
            rows,
            size,
            exposing: square.map(|(k, (_, coefficient))| (k, coefficient)),
        }
    }

    /// For each row: whether it holds only its diagonal entry, and that is no less than a multiple of another one.
    fn implied(&self) -> Vec<bool> {
        let mut is_alone = vec![true; self.size];
        let mut diagonal = vec![(Combination::new(), Rational::new()); self.size];
        let terms = (self.terms.iter().enumerate().map(|(k, a)| (Some(k), a)))
            .chain([(None, &self.constant)]);
        for (k, entries) in terms {
            for &(i, j, value) in entries {
                match k {
                    _ if i != j => (is_alone[i], is_alone[j]) = (false, false),
                    Some(k) => diagonal[i].0.push((k, value.clone())),
                    None => diagonal[i].1.clone_from(value),
                }
            }
        }
        let mut parallel = BTreeMap::<_, Vec<_>>::new();
        for (i, (mut linear, constant)) in diagonal.into_iter().enumerate() {
            if let Some(unit) = linear.first().map(|term| term.1.clone().abs()) {
                linear.iter_mut().for_each(|term| term.1 /= &unit);
                let rows = parallel.entry(linear).or_default();
                rows.push((constant / unit, is_alone[i], i));
            }
        }
        let mut implied = vec![false; self.size];
        for mut rows in parallel.into_values() {
            rows.sort();
            (rows[1..].iter()).for_each(|&(_, is_alone, i)| implied[i] = is_alone);
        }
        implied
    }

    /// The v, whose last entry is 1, and the coefficient that make `A_k` a multiple of `v v'`.
    fn square(&self, k: usize) -> Option<(Combination, Rational)> {
        let entries = &self.terms[k];
        let &(last, _, coefficient) = entries.last().filter(|entry| entry.0 == entry.1)?;
        let row = &entries[entries.partition_point(|entry| entry.0 < last)..];
        let v = Vec::from_iter(
            row.iter()
                .map(|&(_, j, a)| (j, Rational::from(a / coefficient))),
        );
        let fits = |((p, q), &(i, j, a)): ((usize, usize), &(usize, usize, &Rational))| {
            (i, j) == (v[p].0, v[q].0) && Rational::from(row[p].2 * &v[q].1) == *a
        };
        let is_square = entries.len() == packed::len(v.len())
            && packed::positions(v.len()).zip(entries).all(fits);
        is_square.then(|| (v, coefficient.clone()))
    }

    /// The map from the packed Y to each `<A_k, X>`.
    pub(super) fn constraints(&self, face: &Face) -> Affine {
        let is_exposing = |k: usize| face.exposing.as_ref().is_some_and(|found| found.0 == k);
        let rows = self
            .terms
            .iter()
            .enumerate()
            .filter(|row| !is_exposing(row.0));
        let terms = rows.flat_map(|(k, entries)| face.restricted(k, entries));
        Affine::new(self.terms.len(), terms, [])
    }

    /// The map from the packed Y to `<B, X>`.
    pub(super) fn objective(&self, face: &Face) -> Affine {
        Affine::new(1, face.restricted(0, &self.constant), [])
    }

    /// A bound on the sum of the sizes of the entries of the matrix at `x`.
    pub(super) fn norm(&self, x: &[Rational]) -> Rational {
        let sum = |entries: &[(usize, usize, &Rational)]| -> Rational {
            entries.iter().map(|entry| entry.2.clone().abs()).sum()
        };
        let terms = self.terms.iter().zip(x).filter(|(_, x)| !x.is_zero());
        let terms = terms.map(|(entries, x)| (sum(entries) * x).abs());
        (terms.sum::<Rational>() + sum(&self.constant)) * 2
    }
}

impl Face {
    /// The terms of `<A, X>` in the packed Y, as this row of a map.
    fn restricted(
        &self,
        row: usize,
        a: &[(usize, usize, &Rational)],
    ) -> impl Iterator<Item = (usize, usize, Rational)> {
        a.iter().flat_map(move |&(i, j, value)| {
            self.products(i, j).map(move |(p, q, product)| {
                (row, packed::index(p, q), product * value * copies(i, j))
            })
        })
    }

    /// `X_ij`, from the entries of Y.
    pub(super) fn entry(
        &self,
        i: usize,
        j: usize,
        y: impl Fn(usize, usize) -> Rational,
    ) -> Rational {
        match (&self.rows[i][..], &self.rows[j][..]) {
            ([(p, a)], [(q, b)]) if *a == 1 && *b == 1 => y(*p, *q),
            _ => self.products(i, j).map(|(p, q, a)| a * y(p, q)).sum(),
        }
    }

    /// The terms `(p, q, coefficient)` that make `X_ij` of the `Y_pq`.
    fn products(&self, i: usize, j: usize) -> impl Iterator<Item = (usize, usize, Rational)> {
        self.rows[i].iter().flat_map(move |(p, a)| {
            (self.rows[j].iter()).map(move |(q, b)| (*p, *q, Rational::from(a * b)))
        })
    }
}
