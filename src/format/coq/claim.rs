//! A claim as a theorem, in the words of `proofs/Checker/Claims.v` and in ordinary algebra.

use rug::Rational;

use super::algebra::{Algebra, numeral, vector};
use super::syntax::argument;
use crate::problem::Sense;

/// The constructors of `claim`.
pub(super) enum Claim {
    Reached(Rational),
    Unbeaten(Rational),
    UnbeatenWithin(Rational, Rational),
    Infeasible,
    Unbounded,
}

/// How a statement speaks of a point.
struct Words {
    point: String,
    feasible: String,
    objective: String,
    magnitude: String,
    number: fn(&Rational) -> String,
}

impl Claim {
    pub(super) fn term(&self, number: fn(&Rational) -> String) -> String {
        match self {
            Self::Reached(bound) => format!("Reached {}", number(bound)),
            Self::Unbeaten(bound) => format!("Unbeaten {}", number(bound)),
            Self::UnbeatenWithin(radius, bound) => {
                format!("UnbeatenWithin {} {}", number(radius), number(bound))
            }
            Self::Infeasible => "Infeasible".into(),
            Self::Unbounded => "Unbounded".into(),
        }
    }

    pub(super) fn name(&self, sense: Sense) -> &'static str {
        match (self, sense) {
            (Self::Reached(_), Sense::Min) | (Self::Unbeaten(_), Sense::Max) => "upper_bound",
            (Self::Reached(_) | Self::Unbeaten(_), _) => "lower_bound",
            (Self::UnbeatenWithin(..), _) => "bound_within_radius",
            (Self::Infeasible, _) => "infeasible",
            (Self::Unbounded, _) => "unbounded",
        }
    }

    /// Its proof runs the checker on the evidence `for_NAME`.
    pub(super) fn theorem(&self, subject: &str, sense: Sense) -> String {
        let words = Words {
            point: "x".into(),
            feasible: format!("feasible {subject} x"),
            objective: format!("objective {subject} x"),
            magnitude: format!("magnitude {subject} x"),
            number: |value| format!("Q2R {}", argument(value)),
        };
        let (name, statement) = (self.name(sense), self.statement(&words, sense, " "));
        format!(
            "Theorem {name} :\n  {statement}.\nProof.\n  refine (check_sound {subject} ({}) for_{name} _).\n  \
             vm_cast_no_check (eq_refl true).\nQed.\n",
            self.term(|_| "_".into())
        )
    }

    /// It follows from [`Self::theorem`].
    pub(super) fn corollary(&self, subject: &str, sense: Sense, algebra: &Algebra) -> String {
        let words = Words {
            point: format!("{} : R", algebra.variables.join(" ")),
            feasible: format!("({})", algebra.constraints),
            objective: algebra.objective.clone(),
            magnitude: algebra.magnitude(),
            number: numeral,
        };
        let (name, statement) = (self.name(sense), self.statement(&words, sense, "\n    "));
        let known = format!(
            "in_algebra {subject} ({}) {name}",
            self.term(|value| format!("{}%Q", argument(value)))
        );
        let places = || 0..algebra.variables.len();
        let entries = Vec::from_iter(places().map(|j| format!("(v {j}%nat)"))).join(", ");
        let reals = Vec::from_iter(places().map(|j| format!("v{j}")));
        let proof = match self {
            Self::Reached(_) => format!("destruct ({known}) as [v H]. exists {entries}. exact H"),
            Self::Unbounded => {
                format!("intros b. destruct ({known} b) as [v H]. exists {entries}. exact H")
            }
            _ => format!(
                "intros {}. exact ({known} {})",
                reals.join(" "),
                vector(reals.clone())
            ),
        };
        format!("Corollary {name}_in_algebra :\n  {statement}.\nProof.\n  {proof}.\nQed.\n")
    }

    /// What `is_true_of` unfolds to, with `gap` between its clauses.
    fn statement(&self, words: &Words, sense: Sense, gap: &str) -> String {
        let Words {
            point,
            feasible,
            objective,
            magnitude,
            number,
        } = words;
        let no_worse = |a: &str, b: &str| match sense {
            Sense::Min => format!("{a} <= {b}"),
            Sense::Max => format!("{b} <= {a}"),
        };
        let reaches = |bound| {
            format!(
                "exists {point},{gap}{feasible} /\\{gap}{}",
                no_worse(objective, bound)
            )
        };
        let limit = |near: &str, bound| {
            format!(
                "forall {point},{gap}{feasible} ->{gap}{near}{}",
                no_worse(&number(bound), objective)
            )
        };
        match self {
            Self::Reached(bound) => reaches(&number(bound)),
            Self::Unbeaten(bound) => limit("", bound),
            Self::UnbeatenWithin(radius, bound) => {
                limit(&format!("{magnitude} <= {} ->{gap}", number(radius)), bound)
            }
            Self::Infeasible => format!("forall {point},{gap}~ {feasible}"),
            Self::Unbounded => format!("forall bound, {}", reaches("bound")),
        }
    }
}
