//! A certificate as a Coq file, whose theorems `proofs/Checker` proves by running its own checker.

mod algebra;
mod claim;
mod evidence;
mod names;
mod parts;
mod problem;
mod syntax;

use super::limits;
use super::text::{Rounding, decimal, exact, parse_number};
use crate::certificate::{Certificate, Conclusion, Evidence};
use crate::error::{Error, Result};
use crate::problem::{Body, Problem, Sense, packed};
use claim::Claim;
use evidence::Witness;
use syntax::inert;

impl Certificate {
    /// A Coq file that states the problem, and proves what [`Certificate::check`] concludes of it, with the bounds
    /// rounded outward. `name` goes in a comment. The file needs the library `Proxpath` of the folder `proofs`.
    ///
    /// ```
    /// use proxpath::{Certificate, Problem, text::Source};
    ///
    /// let problem = Problem::parse(r#"{"c": [3], "set": [{"kind": "box", "lower": 1, "upper": 2}]}"#)?;
    /// let text = r#"{"format": "proxpath-certificate", "version": 1, "claim": {"kind": "bounds", "lower": 3},
    ///                "multipliers": {"pieces": [{"z": [3]}]}}"#;
    /// let file = Certificate::load(&Source::new("box.cert", text))?.to_coq(&problem, "box.json")?;
    /// assert!(file.contains("forall x, feasible instance x -> Q2R 3 <= objective instance x."));
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the certificate is invalid, or is one of the few that are not written so.
    pub fn to_coq(&self, problem: &Problem, name: &str) -> Result<String> {
        self.to_coq_rounded(problem, name, None)
    }

    /// As [`Self::to_coq`], with bounds of this many significant digits, unless they meet.
    ///
    /// # Errors
    ///
    /// The same.
    pub fn to_coq_rounded(
        &self,
        problem: &Problem,
        name: &str,
        digits: Option<usize>,
    ) -> Result<String> {
        reserve_for(problem)?;
        let conclusion = (self.check(problem))
            .map_err(|why| Error::Usage(format!("the certificate is invalid: {why}")))?;
        let conclusion = shortened(conclusion, problem.sense, digits)?;
        let (subject, about) = subject(problem);
        let mut caveat = String::new();
        if !about.is_empty() {
            caveat += &format!("(** About {about}the problem in the file. *)\n");
        }
        let packed;
        let problem = match problem.model() {
            Some(_) if !self.evidence.is_about_matrix() => {
                caveat += "(** The variable is the lower triangle of the matrix, row by row. *)\n";
                packed = problem.vector_form();
                &packed
            }
            Some(_) if problem.application().is_none() => return Err(Error::Usage(
                "a slack is written as Coq only for a cut or a clustering; proxpath-verify takes any matrix problem".into(),
            )),
            _ => problem,
        };
        let (instance, algebra) = (
            problem::definition(problem, subject),
            problem::in_algebra(problem),
        );
        let (mut evidence, mut theorems, mut corollaries) =
            (String::new(), String::new(), String::new());
        for (claim, witness) in claims(problem, &self.evidence, &conclusion, self.bits)? {
            let name = claim.name(problem.sense);
            evidence += &format!(
                "Definition for_{name} :=\n  {}.\n\n",
                witness.term(subject, self.bits)
            );
            theorems += &format!("\n{caveat}{}", claim.theorem(subject, problem.sense));
            if let Some(algebra) = &algebra {
                corollaries += &format!(
                    "\n{caveat}{}",
                    claim.corollary(subject, problem.sense, algebra)
                );
            }
        }
        Ok(format!(
            "(** Theorems about {about}{}, at the end of this file. Written by proxpath (Coq format 2).\n\n    \
             Their words are defined in Checker/Claims.v. Indices count from 0. To prove them,\n    \
             run [make proofs] in proxpath's source, then [coqc -Q proofs Proxpath] on this file. *)\n\n\
             From Proxpath Require Import Checker.Algebra.\n\n\
             Open Scope Q_scope.\n\n{instance}\n\
             Open Scope bigQ_scope.\nOpen Scope list_scope.\n\n{evidence}Open Scope R_scope.\n{theorems}{corollaries}",
            inert(name)
        ))
    }
}

/// What the theorems call the problem, and the words that tell it from the one in the file.
fn subject(problem: &Problem) -> (&'static str, String) {
    let relaxation = "the continuous relaxation of ";
    let loosening = |e| format!("the loosening by {} of ", exact(e));
    match (problem.loosening(), problem.relaxed) {
        (None, false) => ("instance", String::new()),
        (None, true) => ("relaxation", relaxation.into()),
        (Some(e), false) => ("loosened", loosening(e)),
        (Some(e), true) => ("loosened_relaxation", loosening(e) + relaxation),
    }
}

/// The file spells out every entry of every matrix, zeros too.
fn reserve_for(problem: &Problem) -> Result<()> {
    const BYTES_PER_ENTRY: f64 = 400.0;
    let entries = match &*problem.body {
        Body::Vector(template) => template.pieces().map(|piece| piece.map.rows).sum(),
        Body::Matrix(matrix) => packed::len(matrix.size),
    };
    limits::reserve(BYTES_PER_ENTRY * entries as f64, "writing the Coq file")
}

/// Each part of the conclusion, with the evidence for it.
fn claims(
    problem: &Problem,
    evidence: &Evidence,
    conclusion: &Conclusion,
    bits: u32,
) -> Result<Vec<(Claim, Witness)>> {
    let (point, multipliers) = match evidence {
        Evidence::Infeasible(z) => {
            return Ok(vec![(
                Claim::Infeasible,
                Witness::multipliers(problem, z, bits)?,
            )]);
        }
        Evidence::Unbounded { point, ray } => {
            return Ok(vec![(Claim::Unbounded, Witness::ray(problem, point, ray)?)]);
        }
        Evidence::Bounds {
            point, multipliers, ..
        } => (point, multipliers),
    };
    let (reached, limit) = conclusion.sides(problem.sense);
    let mut claims = Vec::new();
    if let (Some(limit), Some(multipliers)) = (limit, multipliers) {
        let claim = match limit.radius {
            Some(radius) => Claim::UnbeatenWithin(radius, limit.bound),
            None => Claim::Unbeaten(limit.bound),
        };
        claims.push((claim, Witness::multipliers(problem, multipliers, bits)?));
    }
    if let (Some(bound), Some(point)) = (reached, point) {
        claims.push((Claim::Reached(bound), Witness::point(problem, point)?));
    }
    Ok(claims)
}

/// The conclusion with its bounds rounded outward to decimals, unless they meet.
fn shortened(
    mut conclusion: Conclusion,
    sense: Sense,
    digits: Option<usize>,
) -> Result<Conclusion> {
    let digits = digits.unwrap_or_else(|| conclusion.digits());
    if let Conclusion::Bounds {
        lower,
        upper,
        within_radius,
    } = &mut conclusion
        && (lower.is_none() || lower != upper)
    {
        let near = within_radius.as_mut().map(|(_, bound)| bound);
        let (lower, upper) = match sense {
            Sense::Min => (lower.as_mut().or(near), upper.as_mut()),
            Sense::Max => (lower.as_mut(), upper.as_mut().or(near)),
        };
        for (bound, outward) in [(lower, Rounding::Down), (upper, Rounding::Up)] {
            if let Some(bound) = bound {
                *bound = parse_number(&decimal(bound, digits, outward))?;
            }
        }
    }
    Ok(conclusion)
}

#[cfg(test)]
mod tests;
