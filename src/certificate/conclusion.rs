//! What evidence proves.

use rug::Rational;

use super::exact::{Checked, is_zero, norm_above, require};
use super::faces::on_faces;
use super::{Evidence, Multipliers, Point, matrix, vector};
use crate::problem::{Body, Problem, Sense};

/// What a certificate proves. Values are in the problem's own sense, and include its constant term.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Conclusion {
    /// Bounds on the optimum.
    #[non_exhaustive]
    Bounds {
        /// The optimum is at least this.
        lower: Option<Rational>,
        /// The optimum is at most this.
        upper: Option<Rational>,
        /// `(radius, bound)`: no feasible point with `|x| <= radius` has a better objective than `bound`.
        within_radius: Option<(Rational, Rational)>,
    },
    /// No point is feasible.
    Infeasible,
    /// The objective has no bound on the feasible points.
    Unbounded,
}

impl Conclusion {
    /// Checks the evidence, rounding square roots outward by less than `2^-bits`.
    pub(super) fn of(problem: &Problem, evidence: &Evidence, bits: u32) -> Checked<Self> {
        match (evidence, &*problem.body) {
            (_, Body::Matrix(_)) if !evidence.is_about_matrix() => {
                Self::of(&problem.vector_form(), evidence, bits)
            }
            (
                Evidence::Bounds {
                    point,
                    multipliers,
                    radius,
                },
                _,
            ) => {
                require(
                    point.is_some() || multipliers.is_some(),
                    "there is no evidence",
                )?;
                let reached = point.as_ref().map(|x| objective_at(problem, x, bits));
                let reached = reached.transpose()?;
                let limit =
                    (multipliers.as_ref()).map(|m| limit(problem, m, radius.as_ref(), bits));
                Ok(Self::bounds(problem.sense, reached, limit.transpose()?))
            }
            (Evidence::Infeasible(multipliers), Body::Vector(template)) => {
                let (template, multipliers) = on_faces(template, multipliers, bits)?;
                vector::require_infeasible(&template, multipliers, bits).map(|()| Self::Infeasible)
            }
            (Evidence::Unbounded { point, ray }, Body::Vector(template)) => {
                vector::value(template, point, bits)?;
                vector::require_descent(template, ray, bits).map(|()| Self::Unbounded)
            }
            (_, Body::Matrix(_)) => Err("the evidence does not fit a matrix variable".into()),
        }
    }

    /// The bounds from the objective that a point has reached, and from a limit.
    pub(crate) fn bounds(sense: Sense, reached: Option<Rational>, limit: Option<Limit>) -> Self {
        let (everywhere, within_radius) = match limit {
            None => (None, None),
            Some(Limit {
                bound,
                radius: None,
            }) => (Some(bound), None),
            Some(Limit {
                bound,
                radius: Some(radius),
            }) => (None, Some((radius, bound))),
        };
        let (lower, upper) = match sense {
            Sense::Min => (everywhere, reached),
            Sense::Max => (reached, everywhere),
        };
        Self::Bounds {
            lower,
            upper,
            within_radius,
        }
    }

    /// The inverse of [`Self::bounds`].
    pub(crate) fn sides(&self, sense: Sense) -> (Option<Rational>, Option<Limit>) {
        let Self::Bounds {
            lower,
            upper,
            within_radius,
        } = self.clone()
        else {
            return (None, None);
        };
        let (everywhere, reached) = match sense {
            Sense::Min => (lower, upper),
            Sense::Max => (upper, lower),
        };
        let everywhere = everywhere.map(|bound| Limit {
            bound,
            radius: None,
        });
        let local = within_radius.map(|(radius, bound)| Limit {
            bound,
            radius: Some(radius),
        });
        (reached, everywhere.or(local))
    }

    /// Succeeds if this conclusion is at least as strong as `claim`.
    pub(super) fn require_implies(&self, claim: &Self, sense: Sense) -> Checked<()> {
        let (
            Self::Bounds { lower, upper, .. },
            Self::Bounds {
                lower: low,
                upper: high,
                within_radius,
            },
        ) = (self, claim)
        else {
            return require(self == claim, "the evidence is for another kind of claim");
        };
        let holds = (low.iter()).all(|low| lower.as_ref().is_some_and(|lower| low <= lower));
        require(holds, "the evidence does not give the claimed lower bound")?;
        let holds = (high.iter()).all(|high| upper.as_ref().is_some_and(|upper| upper <= high));
        require(holds, "the evidence does not give the claimed upper bound")?;
        let holds = within_radius.iter().all(|(radius, bound)| {
            self.sides(sense).1.is_some_and(|limit| {
                limit.radius.is_none_or(|proved| *radius <= proved)
                    && !is_better(sense, &limit.bound, bound)
            })
        });
        require(
            holds,
            "the evidence does not give the claimed bound within the radius",
        )
    }
}

/// No feasible point, or none within the radius, has a better objective than `bound`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Limit {
    pub(crate) bound: Rational,
    pub(crate) radius: Option<Rational>,
}

impl Limit {
    /// Whether this holds in a larger ball than `other`, or is tighter in the same one.
    pub(super) fn is_stronger(&self, other: &Self, sense: Sense) -> bool {
        match (&self.radius, &other.radius) {
            (ours, theirs) if ours == theirs => is_better(sense, &other.bound, &self.bound),
            (Some(ours), Some(theirs)) => ours > theirs,
            (ours, _) => ours.is_none(),
        }
    }
}

/// Whether `a` is a better objective than `b`.
pub(super) fn is_better(sense: Sense, a: &Rational, b: &Rational) -> bool {
    match sense {
        Sense::Min => a < b,
        Sense::Max => a > b,
    }
}

/// The objective at a feasible point, in the problem's own sense. An `l2` term counts for less than `2^-bits` more than
/// it is, and a `nuclear` term for what its witness shows.
pub(crate) fn objective_at(problem: &Problem, point: &Point, bits: u32) -> Checked<Rational> {
    let value = match &*problem.body {
        Body::Vector(template) => vector::value(template, point, bits),
        Body::Matrix(form) => matrix::value(form, point),
    };
    value.map(|value| problem.reported(value))
}

/// The limit that multipliers put on the objective. It needs the radius only if they leave a residual.
fn limit(
    problem: &Problem,
    multipliers: &Multipliers,
    radius: Option<&Rational>,
    bits: u32,
) -> Checked<Limit> {
    let (bound, radius) = match &*problem.body {
        Body::Matrix(form) => (matrix::limit(form, multipliers)?, None),
        Body::Vector(template) => {
            let (template, multipliers) = on_faces(template, multipliers, bits)?;
            let minorant = vector::objective_minorant(&template, multipliers, bits)?;
            if is_zero(&minorant.slope) {
                (minorant.constant, None)
            } else {
                let radius = radius.ok_or("the multipliers fail: the sum of A' z is not c")?;
                require(!radius.is_negative(), "the radius is negative")?;
                let loss = norm_above(radius, &minorant.slope, bits);
                (minorant.constant - loss, Some(radius.clone()))
            }
        }
    };
    let bound = problem.reported(bound);
    Ok(Limit { bound, radius })
}
