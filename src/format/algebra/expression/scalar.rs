//! One entry of an expression: an affine part plus weighted terms.

use std::ops::Range;
use std::rc::Rc;

use rug::Rational;
use rug::ops::Pow;

use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::algebra::form::Form;

/// The most bits of a power of a number.
const POWER_BITS: u64 = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::format::algebra) struct Scalar {
    pub(in crate::format::algebra) affine: Form,
    pub(in crate::format::algebra) terms: Vec<Term>,
}

/// `weight * atom`. It is concave if the weight is negative, which is never zero.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::format::algebra) struct Term {
    pub(in crate::format::algebra) weight: Rational,
    pub(in crate::format::algebra) atom: Rc<Atom>,
    /// Where it was typed.
    pub(in crate::format::algebra) place: Range<usize>,
    size: usize,
}

/// A convex function, but for `Product`. An argument that is a [`Scalar`] may itself curve, as the function is monotone in it.
#[derive(Debug, PartialEq)]
pub(in crate::format::algebra) enum Atom {
    /// Convex or not, according to the other products of its sum.
    Product(Form, Form),
    Abs(Form),
    Norm2(Vec<Form>),
    NormInf(Vec<Form>),
    /// Of the matrix with this many rows.
    Nuclear(usize, Vec<Form>),
    /// `|u|^2`.
    Squares(Vec<Form>),
    /// `|u|^2 / v`, for `v > 0`.
    SquaresOver(Vec<Form>, Scalar),
    /// `|u|^p`, with `p > 1`. If the flag is set, only for `u >= 0`.
    Power(Form, Rational, bool),
    /// `-u^alpha v^(1 - alpha)`, for `u, v >= 0`.
    NegativeMean(Scalar, Scalar, Rational),
    Max(Vec<Scalar>),
    Exp(Scalar),
    LogSumExp(Vec<Scalar>),
    /// `u log(u/v)`.
    RelativeEntropy(Form, Scalar),
    /// Of the packed matrix of this size.
    LambdaMax(usize, Vec<Form>),
}

impl From<Form> for Scalar {
    fn from(affine: Form) -> Self {
        let terms = Vec::new();
        Self { affine, terms }
    }
}

impl Scalar {
    pub(in crate::format::algebra) fn number(value: impl Into<Rational>) -> Self {
        Form::number(value).into()
    }

    /// The function; or its value, if no variable is in it.
    pub(in crate::format::algebra) fn of(atom: Atom, place: &Range<usize>) -> Outcome<Self> {
        let (forms, scalars) = atom.arguments();
        if forms.iter().all(|u| u.linear.is_empty())
            && scalars.iter().all(|u| u.as_number().is_some())
        {
            return atom.value().map(Self::number).ok_or_else(inexact);
        }
        let sizes = forms.iter().map(|u| u.size());
        let size = sizes.chain(scalars.iter().map(|u| u.size())).sum();
        let term = Term {
            weight: 1.into(),
            atom: atom.into(),
            place: place.clone(),
            size,
        };
        Ok(term.into())
    }

    pub(in crate::format::algebra) fn sum(scalars: impl IntoIterator<Item = Self>) -> Self {
        let mut terms = Vec::new();
        let affine = Form::sum(scalars.into_iter().map(|scalar| {
            terms.extend(scalar.terms);
            scalar.affine
        }));
        Self { affine, terms }
    }

    pub(in crate::format::algebra) fn times(&self, factor: &Rational) -> Self {
        let scaled = |term: &Term| Term {
            weight: term.weight.clone() * factor,
            ..term.clone()
        };
        let terms = self.terms.iter().filter(|_| !factor.is_zero());
        Self {
            affine: self.affine.times(factor),
            terms: terms.map(scaled).collect(),
        }
    }

    pub(in crate::format::algebra) fn negated(&self) -> Self {
        self.times(Rational::NEG_ONE)
    }

    pub(in crate::format::algebra) fn as_form(&self) -> Option<&Form> {
        self.terms.is_empty().then_some(&self.affine)
    }

    pub(in crate::format::algebra) fn as_number(&self) -> Option<&Rational> {
        self.as_form()?.as_number()
    }

    /// The weight and the atom, if that is all there is.
    pub(super) fn as_term(&self) -> Option<(&Rational, &Atom)> {
        match &self.terms[..] {
            [term] if self.affine == Form::default() => Some((&term.weight, &term.atom)),
            _ => None,
        }
    }

    /// The affine part, or else the fault of the first term, which stands where only an affine one may.
    pub(in crate::format::algebra) fn require_form(&self) -> Outcome<Form> {
        match self.terms.first() {
            None => Ok(self.affine.clone()),
            Some(term) => Err(
                not_convex("this term stands where an affine expression must")
                    .at(&term.place)
                    .hint("give it a variable of its own, and bound that"),
            ),
        }
    }

    /// What it takes to hold, in short numbers.
    pub(in crate::format::algebra) fn size(&self) -> usize {
        let size = |term: &Term| {
            term.size
                + term
                    .weight
                    .numer()
                    .significant_bits()
                    .max(term.weight.denom().significant_bits()) as usize
                    / 256
        };
        self.affine.size() + self.terms.iter().map(size).sum::<usize>()
    }
}

impl From<Term> for Scalar {
    fn from(term: Term) -> Self {
        Self {
            affine: Form::default(),
            terms: vec![term],
        }
    }
}

impl Atom {
    fn arguments(&self) -> (Vec<&Form>, Vec<&Scalar>) {
        match self {
            Self::Product(u, v) => (vec![u, v], vec![]),
            Self::Abs(u) | Self::Power(u, ..) => (vec![u], vec![]),
            Self::Norm2(u)
            | Self::NormInf(u)
            | Self::Nuclear(_, u)
            | Self::Squares(u)
            | Self::LambdaMax(_, u) => (u.iter().collect(), vec![]),
            Self::SquaresOver(u, v) => (u.iter().collect(), vec![v]),
            Self::NegativeMean(u, v, _) => (vec![], vec![u, v]),
            Self::Max(u) | Self::LogSumExp(u) => (vec![], u.iter().collect()),
            Self::Exp(u) => (vec![], vec![u]),
            Self::RelativeEntropy(u, v) => (vec![u], vec![v]),
        }
    }

    /// Its value at constant arguments, where that is plainly rational.
    fn value(&self) -> Option<Rational> {
        let square = |u: &[Form]| {
            u.iter()
                .map(|u| u.constant.clone().square())
                .sum::<Rational>()
        };
        let at = |u: &Scalar| u.affine.constant.clone();
        match self {
            Self::Abs(u) => Some(u.constant.clone().abs()),
            Self::Norm2(u) => root(&square(u)),
            Self::NormInf(u) => u.iter().map(|u| u.constant.clone().abs()).max(),
            Self::Squares(u) => Some(square(u)),
            Self::SquaresOver(u, v) if at(v) > 0 => Some(square(u) / at(v)),
            Self::NegativeMean(u, v, alpha)
                if *alpha == Rational::from((1, 2)) && at(u) >= 0 && at(v) >= 0 =>
            {
                root(&(at(u) * at(v))).map(|root| -root)
            }
            Self::Max(u) => u.iter().map(at).max(),
            Self::Exp(u) if at(u) == 0 => Some(1.into()),
            Self::RelativeEntropy(u, v) if u.constant == at(v) && at(v) > 0 => Some(0.into()),
            _ => None,
        }
    }
}

/// The square root, if it is rational.
pub(in crate::format::algebra) fn root(value: &Rational) -> Option<Rational> {
    let (numerator, denominator) = value.clone().into_numer_denom();
    (numerator.is_perfect_square() && denominator.is_perfect_square())
        .then(|| (numerator.sqrt(), denominator.sqrt()).into())
}

/// `base^exponent`, for a whole exponent.
pub(super) fn whole_power(base: &Rational, exponent: &Rational) -> Outcome<Rational> {
    let bits = u64::from(
        base.numer()
            .significant_bits()
            .max(base.denom().significant_bits()),
    );
    match exponent.numer().to_i32() {
        Some(..0) if base.is_zero() => Err(Fault::new("this divides by zero")),
        Some(power) if bits * u64::from(power.unsigned_abs()) <= POWER_BITS => {
            Ok(base.clone().pow(power))
        }
        _ => Err(Fault::new(format!(
            "this power passes the limit of {POWER_BITS} bits"
        ))),
    }
}

fn inexact() -> Fault {
    Fault::new("no exact value is known for this constant")
        .hint("a problem's data are exact: write a decimal or a fraction")
}

/// The refusal of what the rules of composition do not show to be convex.
pub(in crate::format::algebra) fn not_convex(cause: &str) -> Fault {
    Fault::new(format!("not convex as written: {cause}"))
}
