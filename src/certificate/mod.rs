//! Certificates, and their exact checker. Nothing here shares numerics with the solver.

mod conclusion;
mod dual;
mod evidence;
mod exact;
mod faces;
mod matrix;
mod nearby;
mod primal;
mod psd;
mod vector;
mod word;
mod worst;

pub use conclusion::Conclusion;
pub(crate) use conclusion::{Limit, objective_at};
pub(crate) use dual::piece_floor;
pub(crate) use evidence::{Evidence, Multiplier, Multipliers, Nearby, Point};
pub(crate) use exact::MAX_BITS;
pub(crate) use faces::{Narrowed, on_faces};
pub(crate) use primal::piece_value;
pub(crate) use psd::{is_semidefinite, kernel_of, minimum_degree};
pub(crate) use vector::{dual_rows, is_descent};

use rug::Rational;

use crate::problem::{Model, Problem, Sense};
use conclusion::is_better;
use exact::{Checked, require};

/// A claim about one problem, with evidence that can be checked in exact arithmetic.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub(crate) evidence: Evidence,
    pub(crate) claim: Conclusion,
    /// How the problem's file was read.
    pub(crate) model: Option<Model>,
    pub(crate) relaxed: bool,
    pub(crate) loosened: Option<Rational>,
    /// Square roots are rounded outward by less than `2^-bits`.
    pub(crate) bits: u32,
}

/// Why a certificate does not prove its claim.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Rejection(String);

impl Certificate {
    /// Checks the certificate against `problem` in exact arithmetic, and returns what it proves.
    ///
    /// # Errors
    ///
    /// If the evidence fails, gives less than the certificate claims, or was made for another model.
    pub fn check(&self, problem: &Problem) -> Result<Conclusion, Rejection> {
        let checked = || {
            self.require_same_reading(problem)?;
            require(
                self.bits <= MAX_BITS,
                "the precision passes the checker's limit",
            )?;
            let conclusion = Conclusion::of(problem, &self.evidence, self.bits)?;
            conclusion.require_implies(&self.claim, problem.sense)?;
            Ok(conclusion)
        };
        checked().map_err(Rejection)
    }

    fn require_same_reading(&self, problem: &Problem) -> Checked<()> {
        if self.loosened != problem.loosening {
            let describe = |e: &Option<Rational>| match e {
                Some(e) => format!("loosened by {:e}", rug::Float::with_val(53, e).to_f64()),
                None => "as it is written".into(),
            };
            let (made, given) = (describe(&self.loosened), describe(&problem.loosening));
            return Err(format!(
                "the certificate is for the problem {made}, not {given}"
            ));
        }
        let describe = |model, relaxed| match model {
            None if relaxed => "the convex relaxation of a problem".into(),
            None => "a problem in continuous vector variables".into(),
            Some(Model::MaxCut) => "the model maxcut".into(),
            Some(Model::MaxKCut(k)) => format!("the model maxkcut with k = {k}"),
            Some(Model::Cluster) => "the model cluster".into(),
            Some(Model::Matrix) => "a problem in one matrix variable".into(),
        };
        // A graph and its matrix form are the same problem.
        let is_matrix_form = matches!(
            [self.model, problem.model()],
            [Some(Model::Matrix), Some(_)] | [Some(_), Some(Model::Matrix)]
        );
        if is_matrix_form || (self.model, self.relaxed) == (problem.model(), problem.relaxed) {
            return Ok(());
        }
        Err(format!(
            "the certificate is for {}, not for {}",
            describe(self.model, self.relaxed),
            describe(problem.model(), problem.relaxed)
        ))
    }

    /// Checks `evidence` and makes it a certificate, or says why it proves nothing.
    pub(crate) fn seal(problem: &Problem, evidence: Evidence) -> Checked<(Self, Conclusion)> {
        Self::seal_at(problem, evidence, 0)
    }

    /// As [`Self::seal`], with square roots good to `2^-bits` even if the evidence is made of short numbers. One side
    /// alone can be: the multiplier (1, 1) of a ball gives the square root of 2.
    pub(crate) fn seal_at(
        problem: &Problem,
        evidence: Evidence,
        bits: u32,
    ) -> Checked<(Self, Conclusion)> {
        let bits = bits.max(evidence.height()).min(MAX_BITS - 64) + 64;
        let claim = Conclusion::of(problem, &evidence, bits)?;
        let certificate = Self {
            evidence,
            claim: claim.clone(),
            model: problem.model(),
            relaxed: problem.relaxed,
            loosened: problem.loosening.clone(),
            bits,
        };
        Ok((certificate, claim))
    }

    /// What is left of a sealed certificate's bounds without its point.
    pub(crate) fn without_point(&self, sense: Sense) -> Self {
        let mut rest = self.clone();
        if let Evidence::Bounds { point, .. } = &mut rest.evidence {
            *point = None;
            rest.claim = Conclusion::bounds(sense, None, self.claim.sides(sense).1);
        }
        rest
    }

    /// The better point and the better multipliers of two certificates sealed for one problem, with no second check.
    /// A bound that needs no radius beats one that does, and a proof of infeasibility or unboundedness beats any bound.
    pub(crate) fn merge(mut self, other: Self, sense: Sense) -> (Self, Conclusion) {
        let Evidence::Bounds {
            point,
            multipliers,
            radius,
        } = &mut self.evidence
        else {
            let claim = self.claim.clone();
            return (self, claim);
        };
        let Evidence::Bounds {
            point: other_point,
            multipliers: other_multipliers,
            radius: other_radius,
        } = other.evidence
        else {
            let claim = other.claim.clone();
            return (other, claim);
        };
        let (mut reached, mut limit) = self.claim.sides(sense);
        let (other_reached, other_limit) = other.claim.sides(sense);
        if let Some(new) = other_reached
            && reached
                .as_ref()
                .is_none_or(|old| is_better(sense, &new, old))
        {
            (reached, *point) = (Some(new), other_point);
        }
        if let Some(new) = other_limit
            && limit.as_ref().is_none_or(|old| new.is_stronger(old, sense))
        {
            (limit, *multipliers, *radius) = (Some(new), other_multipliers, other_radius);
        }
        let claim = Conclusion::bounds(sense, reached, limit);
        self.claim = claim.clone();
        self.bits = self.bits.max(other.bits);
        (self, claim)
    }
}

#[cfg(test)]
pub(crate) mod tests;
