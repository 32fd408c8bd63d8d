//! The Coq checker and the Rust one give the same verdicts.

use rug::Rational;

use super::{claims, problem::definition, syntax::big};
use crate::certificate::tests::{modest, mutate, planted::Case};
use crate::certificate::{Conclusion, Evidence};
use crate::coq;
use crate::problem::Sense;
use crate::random::Random;

/// What Coq prints as it accepts the text, unless Coq is absent.
fn accepted(text: &str) -> Option<String> {
    coq::build("Checker/Algebra.vo").then(|| coq::run(text).unwrap())
}

/// A number of type `Q`. Coq reads a long one far faster as a `bigQ`.
fn quickly_read(value: &Rational) -> String {
    format!("(BigQ.to_Q ({})%bigQ)", big(value))
}

/// The conclusion with the bound of the point, and that of the multipliers, each made stronger by this much.
fn strengthened(conclusion: &Conclusion, sense: Sense, steps: [Rational; 2]) -> Conclusion {
    let [first, second] = steps.map(|step| if sense == Sense::Min { step } else { -step });
    let (reached, mut limit) = conclusion.sides(sense);
    limit.iter_mut().for_each(|limit| limit.bound += &second);
    Conclusion::bounds(sense, reached.map(|bound| bound - first), limit)
}

/// Conclusions, each with whether the Rust checker draws it from the case's evidence.
fn verdicts(case: &Case) -> Vec<(Conclusion, bool)> {
    let sense = case.problem.sense;
    let mut certificate = modest(&case.problem, case.evidence.clone());
    let conclusions = match (certificate.check(&case.problem), &case.evidence) {
        (Ok(proved @ Conclusion::Bounds { .. }), _) => {
            let (none, hair) = (Rational::new, || Rational::from(1) >> 130u32);
            let steps = [[none(), none()], [hair(), none()], [none(), hair()]];
            steps
                .map(|steps| strengthened(&proved, sense, steps))
                .to_vec()
        }
        (Err(_), Evidence::Bounds { radius, .. }) => {
            let (lower, upper) = (Some((-1_000_000).into()), Some(1_000_000.into()));
            let within_radius = None;
            let (reached, mut limit) = Conclusion::Bounds {
                lower,
                upper,
                within_radius,
            }
            .sides(sense);
            limit
                .iter_mut()
                .for_each(|limit| limit.radius.clone_from(radius));
            vec![Conclusion::bounds(sense, reached, limit)]
        }
        _ => vec![certificate.claim.clone()],
    };
    let judged = |conclusion: Conclusion| {
        certificate.claim = conclusion.clone();
        (conclusion, certificate.check(&case.problem).is_ok())
    };
    conclusions.into_iter().map(judged).collect()
}

#[test]
fn the_two_checkers_agree_on_valid_and_changed_certificates() {
    let mut script = String::from("From Proxpath Require Import Checker.Check.\n");
    let (mut random, mut expected) = (Random::new(5), Vec::new());
    for seed in 0..80 {
        let instance = definition(&Case::new(seed, None).problem, &format!("p{seed}"));
        script += &format!(
            "Open Scope Q_scope.\n{instance}\
             Open Scope bigQ_scope.\nOpen Scope list_scope.\n"
        );
        for round in 0..9 {
            let mut case = Case::new(seed, None);
            match round {
                0 => {}
                1..5 => mutate::values(&case.problem, &mut case.evidence, &mut random),
                _ => match mutate::blurred(&case, round % 2 == 0, &mut random) {
                    Some(evidence) => case.evidence = evidence,
                    None => continue,
                },
            }
            let bits = modest(&case.problem, case.evidence.clone()).bits;
            for (conclusion, verdict) in verdicts(&case) {
                let claims = claims(&case.problem, &case.evidence, &conclusion, bits).unwrap();
                let tests = claims.into_iter().map(|(claim, witness)| {
                    format!(
                        "check p{seed} ({}) ({})",
                        claim.term(quickly_read),
                        witness.term(&format!("p{seed}"), bits)
                    )
                });
                script += &format!(
                    "Compute ({})%bool.\n",
                    tests.collect::<Vec<_>>().join(" && ")
                );
                expected.push((seed, round, verdict));
            }
        }
    }
    let Some(printed) = accepted(&script) else {
        return;
    };
    let found = printed
        .lines()
        .filter_map(|line| line.trim().strip_prefix("= "));
    let found: Vec<bool> = found.map(|verdict| verdict.parse().unwrap()).collect();
    assert_eq!(found.len(), expected.len());
    for ((seed, round, rust), coq) in expected.iter().zip(&found) {
        // Coq also lets multipliers move that the file's rule wants exact, such as a simplex's.
        let is_wider = *round >= 5 && round % 2 == 1 && *coq;
        assert!(
            rust == coq || is_wider,
            "seed {seed}, round {round}: Coq says {coq}"
        );
    }
    let accepted = found.iter().filter(|verdict| **verdict).count();
    assert!(
        accepted > 80 && found.len() - accepted > 200,
        "{accepted} of {}",
        found.len()
    );
}

#[test]
fn every_kind_of_theorem_compiles_whatever_the_file_is_called() {
    let name = "*) Goal False. Qed. (* \"é\n";
    let (mut random, mut files) = (Random::new(6), std::collections::BTreeMap::new());
    for seed in 0..600 {
        let mut case = Case::new(seed, None);
        mutate::values(&case.problem, &mut case.evidence, &mut random);
        if let Ok(file) = modest(&case.problem, case.evidence).to_coq(&case.problem, name) {
            let theorems = file.lines().filter(|line| line.starts_with("Theorem"));
            let kind = format!("{:?}", (theorems.collect::<Vec<_>>(), case.problem.model()));
            files
                .entry((kind, case.problem.sense == Sense::Min))
                .or_insert(file);
        }
    }
    // Four kinds of conclusion in either sense, and three models.
    assert_eq!(files.len(), 11, "{:?}", files.keys());
    let modules = files.values().enumerate();
    let modules = modules.map(|(k, file)| format!("Module M{k}.\n{file}End M{k}.\n"));
    accepted(&modules.collect::<String>());
}

#[test]
fn every_kind_of_piece_is_stated_in_algebra() {
    let files = (0..40).filter_map(|seed| {
        let case = Case::new(seed, None);
        let file = modest(&case.problem, case.evidence)
            .to_coq(&case.problem, "")
            .ok()?;
        (file.contains("_in_algebra")).then(|| format!("Module M{seed}.\n{file}End M{seed}.\n"))
    });
    let text: String = files.collect();
    for word in ["Rabs", "Rmax", "sqrt", "psd", "exponential_cone"] {
        assert!(text.contains(word), "{word}");
    }
    accepted(&text);
}

#[test]
fn a_theorem_about_a_relaxed_or_loosened_problem_says_so() {
    let mut case = Case::new(0, None);
    case.problem.relaxed = true;
    let file = modest(&case.problem, case.evidence.clone()).to_coq(&case.problem, "a.mps");
    let file = file.unwrap();
    assert!(file.starts_with("(** Theorems about the continuous relaxation of a.mps"));
    assert!(file.contains("feasible relaxation x") && !file.contains("instance"));
    accepted(&file);
    case.problem.loosening = Some((1, 100).into());
    let file = modest(&case.problem, case.evidence)
        .to_coq(&case.problem, "a.mps")
        .unwrap();
    assert!(file.starts_with("(** Theorems about the loosening by 0.01 of the continuous"));
    assert!(file.contains("feasible loosened_relaxation x"));
}
