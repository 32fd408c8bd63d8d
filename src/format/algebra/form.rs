//! One affine function of the variables.

use rug::Rational;

use crate::problem::Affine;

/// `x -> <a, x> + constant`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Form {
    /// The entries `(column, value)` of a. They are sorted, and hold no zero and no column twice.
    pub(super) linear: Vec<(usize, Rational)>,
    pub(super) constant: Rational,
}

impl Form {
    pub(super) fn number(value: impl Into<Rational>) -> Self {
        Self {
            linear: Vec::new(),
            constant: value.into(),
        }
    }

    /// `x -> x[column]`.
    pub(super) fn entry(column: usize) -> Self {
        Self {
            linear: vec![(column, 1.into())],
            constant: Rational::new(),
        }
    }

    pub(super) fn sum(forms: impl IntoIterator<Item = Self>) -> Self {
        let mut sum = Self::default();
        for form in forms {
            sum.linear.extend(form.linear);
            sum.constant += form.constant;
        }
        sum.linear.sort_by_key(|(column, _)| *column);
        sum.linear.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        sum.linear.retain(|(_, value)| !value.is_zero());
        sum
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self::sum([self.clone(), other.clone()])
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        Self::sum([self.clone(), other.negated()])
    }

    pub(super) fn times(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        let scaled = |(column, value): &(usize, Rational)| (*column, value.clone() * factor);
        Self {
            linear: self.linear.iter().map(scaled).collect(),
            constant: self.constant.clone() * factor,
        }
    }

    pub(super) fn negated(&self) -> Self {
        self.times(Rational::NEG_ONE)
    }

    pub(super) fn linear_part(&self) -> Self {
        Self {
            linear: self.linear.clone(),
            constant: Rational::new(),
        }
    }

    /// Its value, if no variable is in it.
    pub(super) fn as_number(&self) -> Option<&Rational> {
        self.linear.is_empty().then_some(&self.constant)
    }

    /// The column and the coefficient, if just one variable is in it.
    pub(super) fn single(&self) -> Option<(usize, &Rational)> {
        match &self.linear[..] {
            [(column, value)] => Some((*column, value)),
            _ => None,
        }
    }

    /// The column, if this is `x[column]` plus a constant.
    pub(super) fn selected(&self) -> Option<usize> {
        let (column, value) = self.single()?;
        (*value == 1).then_some(column)
    }

    /// What it takes to hold, in short numbers.
    pub(super) fn size(&self) -> usize {
        let extra = |value: &Rational| {
            (value.numer().significant_bits() + value.denom().significant_bits()) as usize / 256
        };
        let values = self.linear.iter().map(|(_, value)| value);
        self.linear.len().max(1) + values.chain([&self.constant]).map(extra).sum::<usize>()
    }
}

/// The map with these rows.
pub(super) fn stacked(rows: impl IntoIterator<Item = Form>) -> Affine {
    let mut map = Affine::default();
    for Form { linear, constant } in rows {
        let i = map.rows;
        map.linear
            .extend(linear.into_iter().map(|(j, value)| (i, j, value)));
        if !constant.is_zero() {
            map.constant.push((i, constant));
        }
        map.rows += 1;
    }
    map
}

/// The rows of a map.
pub(super) fn rows(map: &Affine) -> Vec<Form> {
    let mut rows: Vec<_> = map.dense_constant().into_iter().map(Form::number).collect();
    for (i, j, value) in &map.linear {
        rows[*i].linear.push((*j, value.clone()));
    }
    rows
}
