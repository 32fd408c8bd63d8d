//! The checker accepts planted evidence, and nothing false however the evidence, the problem or the file is changed.

mod faces;
pub(crate) mod mutate;
mod near_misses;
mod nearby;
mod pieces;
pub(crate) mod planted;

use quickcheck::{Gen, QuickCheck};
use rug::Rational;

use super::{Certificate, Conclusion, Evidence};
use crate::format::text::Source;
use crate::problem::{Model, Problem, Sense};
use crate::random::Random;
use planted::{Case, RADIUS, Truth};

/// Enough seeds for every kind in every family, many times over.
const SEEDS: u64 = 700;

/// A certificate that claims no more than the kind of its evidence, so that whatever the checker derives comes out.
pub(crate) fn modest(problem: &Problem, evidence: Evidence) -> Certificate {
    let claim = match evidence {
        Evidence::Bounds { .. } => Conclusion::bounds(problem.sense, None, None),
        Evidence::Infeasible(_) => Conclusion::Infeasible,
        Evidence::Unbounded { .. } => Conclusion::Unbounded,
    };
    Certificate {
        evidence,
        claim,
        model: problem.model(),
        relaxed: problem.relaxed,
        loosened: problem.loosening.clone(),
        bits: 100,
    }
}

/// Whether the checker accepts. Panics if it concludes anything false.
fn accepts(case: &Case, certificate: &Certificate) -> bool {
    let Ok(conclusion) = certificate.check(&case.problem) else {
        return false;
    };
    let sense = case.problem.sense;
    let is_true = match (&conclusion, &case.truth) {
        (
            Conclusion::Bounds {
                lower,
                upper,
                within_radius,
            },
            Truth::Optimum(optimum),
        ) => {
            let near = within_radius.iter().filter(|(radius, _)| *radius >= RADIUS);
            lower.iter().all(|lower| lower <= optimum)
                && upper.iter().all(|upper| upper >= optimum)
                && near
                    .into_iter()
                    .all(|(_, bound)| !super::is_better(sense, optimum, bound))
        }
        (Conclusion::Bounds { .. }, Truth::Infeasible) => conclusion.sides(sense).0.is_none(),
        (Conclusion::Bounds { .. }, Truth::Unbounded) => conclusion
            .sides(sense)
            .1
            .is_none_or(|limit| limit.radius.is_some()),
        (Conclusion::Infeasible, truth) => *truth == Truth::Infeasible,
        (Conclusion::Unbounded, truth) => *truth == Truth::Unbounded,
    };
    assert!(
        is_true,
        "{conclusion:?}, but {:?}\n{:?}\n{}",
        case.truth,
        case.problem,
        certificate.to_json()
    );
    true
}

/// The planted evidence as a certificate, if it proves anything.
fn sealed(case: &Case) -> Option<Certificate> {
    Some(
        Certificate::seal(&case.problem, case.evidence.clone())
            .ok()?
            .0,
    )
}

/// Both verdicts are common, or the test would show little.
fn assert_mixed(verdicts: &[bool], one_in: usize) {
    let accepted = verdicts.iter().filter(|accepted| **accepted).count();
    let rarer = accepted.min(verdicts.len() - accepted);
    assert!(
        rarer * one_in > verdicts.len(),
        "{accepted} of {} accepted",
        verdicts.len()
    );
}

#[test]
fn planted_evidence_proves_the_planted_answer() {
    fn property(seed: u32) -> bool {
        let case = Case::new(seed.into(), None);
        let conclusion = modest(&case.problem, case.evidence.clone()).check(&case.problem);
        match (case.truth, case.evidence) {
            (Truth::Infeasible, _) => conclusion == Ok(Conclusion::Infeasible),
            (Truth::Unbounded, _) => conclusion == Ok(Conclusion::Unbounded),
            (Truth::Optimum(optimum), Evidence::Bounds { .. }) => {
                let (lower, upper) = (Some(optimum.clone()), Some(optimum));
                conclusion
                    == Ok(Conclusion::Bounds {
                        lower,
                        upper,
                        within_radius: None,
                    })
            }
            (Truth::Optimum(_), _) => conclusion.is_err(),
        }
    }
    let mut tests = QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 1))
        .tests(SEEDS);
    tests.quickcheck(property as fn(u32) -> bool);
}

#[test]
fn changed_evidence_proves_nothing_false() {
    let (mut random, mut verdicts) = (Random::new(1), Vec::new());
    for case in (0..SEEDS).map(|seed| Case::new(seed, None)) {
        for round in 0..24 {
            let mut evidence = case.evidence.clone();
            (0..=round / 16)
                .for_each(|_| mutate::values(&case.problem, &mut evidence, &mut random));
            verdicts.push(accepts(&case, &modest(&case.problem, evidence)));
        }
    }
    assert_mixed(&verdicts, 8);
}

#[test]
fn evidence_for_another_problem_proves_nothing_false() {
    let (mut random, mut verdicts) = (Random::new(2), Vec::new());
    for seed in 0..SEEDS {
        let old = Case::new(seed, None);
        let certificate = modest(&old.problem, old.evidence);
        for _ in 0..8 {
            verdicts.push(accepts(&Case::new(seed, Some(&mut random)), &certificate));
        }
        accepts(&Case::new(random.bits(), None), &certificate);
    }
    assert_mixed(&verdicts, 8);
}

#[test]
fn a_claim_may_be_weaker_than_its_evidence_and_never_stronger() {
    let hair = Rational::from(1) >> 2000u32;
    for case in (0..SEEDS / 5).map(|seed| Case::new(seed, None)) {
        let (Some(mut certificate), Truth::Optimum(optimum)) = (sealed(&case), &case.truth) else {
            continue;
        };
        let (above, below) = (optimum.clone() + &hair, optimum.clone() - &hair);
        let (worse, better) = match case.problem.sense {
            Sense::Min => (&above, &below),
            Sense::Max => (&below, &above),
        };
        let bounds =
            |lower: Option<&Rational>, upper: Option<&Rational>, near: Option<&Rational>| {
                Conclusion::Bounds {
                    lower: lower.cloned(),
                    upper: upper.cloned(),
                    within_radius: near.map(|bound| (RADIUS.into(), bound.clone())),
                }
            };
        for (claim, expected) in [
            (bounds(Some(&below), Some(&above), Some(better)), true),
            (bounds(Some(&above), None, None), false),
            (bounds(None, Some(&below), None), false),
            (bounds(None, None, Some(worse)), false),
            (Conclusion::Infeasible, false),
            (Conclusion::Unbounded, false),
        ] {
            certificate.claim = claim;
            assert_eq!(
                accepts(&case, &certificate),
                expected,
                "{:?}",
                certificate.claim
            );
        }
    }
}

#[test]
fn a_merged_certificate_passes_a_fresh_check() {
    let (mut random, mut merged) = (Random::new(5), 0);
    for case in (0..SEEDS).map(|seed| Case::new(seed, None)) {
        let variants = (0..8).filter_map(|_| {
            let mut evidence = case.evidence.clone();
            (0..2).for_each(|_| mutate::values(&case.problem, &mut evidence, &mut random));
            if let Evidence::Bounds { point, radius, .. } = &mut evidence {
                point.take_if(|_| random.range(0..=1) == 0);
                *radius = Some(Rational::from(RADIUS) * random.range(1..=2));
            }
            Some(Certificate::seal(&case.problem, evidence).ok()?.0)
        });
        variants.reduce(|best, next| {
            let (best, claim) = best.merge(next, case.problem.sense);
            assert!(best.claim == claim && accepts(&case, &best));
            merged += 1;
            best
        });
    }
    assert!(merged > SEEDS, "{merged}");
}

#[test]
fn another_reading_of_the_file_is_rejected() {
    let case = Case::new(14, None);
    let certificate = sealed(&case).unwrap();
    assert_eq!(certificate.model, Some(Model::MaxKCut(3)));
    let mut others = vec![Certificate {
        relaxed: true,
        ..certificate.clone()
    }];
    for model in [
        None,
        Some(Model::MaxCut),
        Some(Model::MaxKCut(4)),
        Some(Model::Cluster),
    ] {
        others.push(Certificate {
            model,
            ..certificate.clone()
        });
    }
    for other in others {
        let reason = other.check(&case.problem).unwrap_err().to_string();
        assert!(
            reason.contains("not for the model maxkcut with k = 3"),
            "{reason}"
        );
    }
}

#[test]
fn a_file_reads_back_as_it_was_written() {
    let mut random = Random::new(3);
    for mut case in (0..SEEDS).map(|seed| Case::new(seed, None)) {
        mutate::values(&case.problem, &mut case.evidence, &mut random);
        let mut certificate = sealed(&case).unwrap_or_else(|| modest(&case.problem, case.evidence));
        certificate.relaxed = random.range(0..=1) == 0;
        let source = Source::new("text", certificate.to_json());
        assert_eq!(Certificate::load(&source).unwrap(), certificate);
        serde_json::from_str::<serde_json::Value>(source.text()).unwrap();
    }
}

#[test]
fn a_damaged_file_gives_an_error_or_a_truth() {
    let (mut random, mut verdicts) = (Random::new(4), Vec::new());
    for case in (0..SEEDS).map(|seed| Case::new(seed, None)) {
        let whole = modest(&case.problem, case.evidence.clone()).to_json();
        for round in 0..30 {
            let text =
                (0..=round / 20).fold(whole.clone(), |text, _| mutate::text(&text, &mut random));
            match Certificate::load(&Source::new("damaged.cert", text)) {
                Ok(certificate) => verdicts.push(accepts(&case, &certificate)),
                Err(error) => {
                    let message = error.to_string();
                    assert!(message.starts_with("damaged.cert") && !message.contains('\u{1b}'));
                }
            }
        }
    }
    assert_mixed(&verdicts, 10);
}
