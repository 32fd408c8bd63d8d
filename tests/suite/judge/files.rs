//! HiGHS's solution files. Those in `tests/samples/highs` were written by HiGHS 1.16.1.

use proxpath::text::Source;
use proxpath::{PeerAnswer, Problem, Ruling};

use super::{INFEASIBLE, UNBOUNDED, assert_fault, graded_at};
use crate::files::{HIGHS_STYLES, sample};

#[test]
fn every_style_gives_its_point_and_its_multipliers() {
    let problem = sample("highs/problem.mps");
    for style in HIGHS_STYLES {
        let text = sample(&format!("highs/{style}.sol"));
        let judgement = graded_at(&problem, &text, "1e-4");
        assert_eq!(
            judgement.verdict,
            Ruling::Confirmed,
            "{style}: {}",
            judgement.reason
        );
        assert_eq!(judgement.residuals_within_tol, Some(true), "{style}");
        let of_multipliers = match style {
            "sparse" => None,
            // A multiplier of 1e-9, on a row of size 1e7, is printed as `< eps`.
            "glpsol-pretty" => Some(Ruling::Undecided),
            _ => Some(Ruling::Confirmed),
        };
        assert_eq!(judgement.dual_verdict, of_multipliers, "{style}");
        // No style is blamed for the digits that it drops.
        assert_ne!(
            graded_at(&problem, &text, "1e-11").verdict,
            Ruling::Refuted,
            "{style}"
        );
        let wrong = graded_at(&problem, &text.replace("0.333333", "0.222222"), "1e-4");
        assert_eq!(wrong.residuals_within_tol, Some(false), "{style}");
        assert_eq!(
            wrong.verdict == Ruling::Refuted,
            style != "old-raw",
            "{style}"
        );
    }
}

#[test]
fn columns_are_found_by_name() {
    let text = sample("highs/raw.sol");
    let (y, z) = ("y 9.52380952e-05\n", "z 12345678.12336155\n");
    let swapped = text.replace(&[y, z].concat(), &[z, y].concat());
    assert_ne!(swapped, text);
    assert_fault(&sample("highs/problem.mps"), &swapped, None);
}

#[test]
fn a_status_claims_what_highs_means_by_it() {
    for (status, problem, verdict) in [
        ("Infeasible", INFEASIBLE, Ruling::Confirmed),
        ("Unbounded", INFEASIBLE, Ruling::Refuted),
        (
            "Primal infeasible or unbounded",
            UNBOUNDED,
            Ruling::Confirmed,
        ),
        ("Time limit reached", UNBOUNDED, Ruling::Undecided),
    ] {
        let answer = format!("Model status\n{status}\n\n# Primal solution values\nNone\n");
        assert_eq!(graded_at(problem, &answer, "1e-6").verdict, verdict);
    }
}

#[test]
fn a_file_that_is_cut_short_never_panics_and_never_loses_a_column() {
    let problem = Problem::parse(&sample("highs/problem.mps")).unwrap();
    for text in HIGHS_STYLES.map(|style| sample(&format!("highs/{style}.sol"))) {
        for end in 0..text.len() {
            let read = PeerAnswer::read(&Source::new("cut", &text[..end]), &problem);
            assert!(
                read.ok()
                    .and_then(|answer| answer.x)
                    .is_none_or(|x| x.len() == 3)
            );
        }
    }
}
