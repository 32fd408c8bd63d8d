//! A certificate as a Coq file, whose theorems `proofs/Checker` proves by running its own checker.

mod evidence;
mod parts;
mod problem;
mod syntax;

use rug::Rational;

use super::limits;
use super::text::{Rounding, decimal, exact, parse_number};
use crate::certificate::{Certificate, Conclusion, Evidence};
use crate::error::{Error, Result};
use crate::problem::{Body, Problem, Sense, packed};
use evidence::Witness;
use syntax::{argument, inert};

/// The constructors of `claim` in `proofs/Checker/Claims.v`.
enum Claim {
    Reached(Rational),
    Unbeaten(Rational),
    UnbeatenWithin(Rational, Rational),
    Infeasible,
    Unbounded,
}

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
    /// If the certificate is invalid.
    pub fn to_coq(&self, problem: &Problem, name: &str) -> Result<String> {
        if problem.model().is_some() && problem.application().is_none() {
            return Err(Error::Usage(
                "of matrix problems, only cuts and clustering are written as Coq files; write this one with a vector \
                 variable first, as CBF or SDPA"
                    .into(),
            ));
        }
        if self.evidence.has_faces() {
            return Err(Error::Usage(
                "the certificate rests on a chain of faces, and Coq's checker does not have that rule".into(),
            ));
        }
        reserve_for(problem)?;
        let instance = problem::problem(problem);
        let conclusion = (self.check(problem))
            .map_err(|why| Error::Usage(format!("the certificate is invalid: {why}")))?;
        let conclusion = shortened(conclusion, problem.sense)?;
        let (subject, about) = subject(problem);
        let caveat = match about.is_empty() {
            true => String::new(),
            false => format!("(** About {about}the problem in the file. *)\n"),
        };
        let (mut evidence, mut theorems) = (String::new(), String::new());
        for (claim, witness) in claims(problem, &self.evidence, &conclusion)? {
            let (name, statement) = claim.statement(subject, problem.sense);
            evidence += &format!(
                "Definition for_{name} :=\n  {}.\n\n",
                witness.term(subject, self.bits)
            );
            theorems += &format!(
                "\n{caveat}Theorem {name} :\n  {statement}.\nProof.\n  \
                 refine (check_sound {subject} ({}) for_{name} _).\n  \
                 vm_cast_no_check (eq_refl true).\nQed.\n",
                claim.term(|_| "_".into())
            );
        }
        Ok(format!(
            "(** Theorems about {about}{}, at the end of this file. Written by proxpath (Coq format 2).\n\n    \
             Their words are defined in Checker/Claims.v. Indices count from 0. To prove them,\n    \
             run [make proofs] in proxpath's source, then [coqc -Q proofs Proxpath] on this file. *)\n\n\
             From Proxpath Require Import Checker.Check.\n\n\
             Open Scope Q_scope.\n\nDefinition {subject} : problem := {instance}.\n\n\
             Open Scope bigQ_scope.\nOpen Scope list_scope.\n\n{evidence}Open Scope R_scope.\n{theorems}",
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

impl Claim {
    fn term(&self, number: fn(&Rational) -> String) -> String {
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

    /// The theorem's name, and what `is_true_of` unfolds to.
    fn statement(&self, subject: &str, sense: Sense) -> (&'static str, String) {
        let feasible = format!("feasible {subject} x");
        let objective = format!("objective {subject} x");
        let real = |value| format!("Q2R {}", argument(value));
        let no_worse = |a: &str, b: &str| match sense {
            Sense::Min => format!("{a} <= {b}"),
            Sense::Max => format!("{b} <= {a}"),
        };
        let (reached, unbeaten) = match sense {
            Sense::Min => ("upper_bound", "lower_bound"),
            Sense::Max => ("lower_bound", "upper_bound"),
        };
        let reaches = |bound| format!("exists x, {feasible} /\\ {}", no_worse(&objective, bound));
        let limit = |bound| no_worse(&real(bound), &objective);
        match self {
            Self::Reached(bound) => (reached, reaches(&real(bound))),
            Self::Unbeaten(bound) => (
                unbeaten,
                format!("forall x, {feasible} -> {}", limit(bound)),
            ),
            Self::UnbeatenWithin(radius, bound) => {
                let near = format!("magnitude {subject} x <= {}", real(radius));
                let statement = format!("forall x, {feasible} -> {near} -> {}", limit(bound));
                ("bound_within_radius", statement)
            }
            Self::Infeasible => ("infeasible", format!("forall x, ~ {feasible}")),
            Self::Unbounded => ("unbounded", format!("forall bound, {}", reaches("bound"))),
        }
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
) -> Result<Vec<(Claim, Witness)>> {
    let (point, multipliers) = match evidence {
        Evidence::Infeasible(z) => {
            return Ok(vec![(Claim::Infeasible, Witness::multipliers(problem, z)?)]);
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
        claims.push((claim, Witness::multipliers(problem, multipliers)?));
    }
    if let (Some(bound), Some(point)) = (reached, point) {
        claims.push((Claim::Reached(bound), Witness::point(problem, point)?));
    }
    Ok(claims)
}

/// The conclusion with its bounds rounded outward to decimals, unless they meet.
fn shortened(mut conclusion: Conclusion, sense: Sense) -> Result<Conclusion> {
    let digits = conclusion.digits();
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
