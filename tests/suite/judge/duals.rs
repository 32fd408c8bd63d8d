//! Grading multipliers.

use proxpath::fuzz::{Generator, Truth};
use proxpath::text::parse_number;
use proxpath::{Format, Options, PeerAnswer, PeerStatus, Problem, Ruling, judge, solve};

use super::{INFEASIBLE, assert_fault};
use crate::files::sample;

#[track_caller]
fn assert_dual(problem: &str, claim: &str, dual: &str, verdict: Ruling, words: &str) {
    let judgement = assert_fault(problem, &format!(r#"{{{claim}, "dual": [{dual}]}}"#), None);
    let reason = judgement.dual_reason.unwrap();
    assert_eq!(judgement.dual_verdict, Some(verdict), "{dual}: {reason}");
    assert!(reason.contains(words), "{reason}");
}

#[test]
fn multipliers_are_graded_by_their_cones_their_balance_and_their_bound() {
    use Ruling::{Confirmed, Refuted, Undecided};
    // The least x with x >= 1 and x >= 0.
    let problem = r#"{"c": [1], "set": [{"kind": "nonnegative", "A": [[1], [1]], "b": [-1, 0]}]}"#;
    for (dual, verdict, words) in [
        ("1, 0", Confirmed, "bound 1"),
        ("1.0000001, -1e-7", Confirmed, "bound"),
        (
            "2, -1",
            Refuted,
            "entry 1 of set[0] (nonnegative) misses its dual cone",
        ),
        ("1, 1", Refuted, "balance the cost of x[0]"),
        ("0.5, 0.5", Refuted, "bound 0.5"),
        ("1", Undecided, "1 entry"),
    ] {
        assert_dual(problem, r#""objective": 1"#, dual, verdict, words);
    }
    // These rows' values are 2 and 1; the bound x <= 1 has a multiplier that the file does not report.
    for (dual, verdict) in [
        ("2, 1", Confirmed),
        ("-2, -1", Refuted),
        ("1.9, 1", Refuted),
    ] {
        assert_dual(&sample("blend.qps"), r#""objective": 8"#, dual, verdict, "");
    }
    for (dual, verdict) in [
        ("7, 7", Confirmed),
        ("1e-9, 2e-9", Refuted),
        ("0, 0", Refuted),
    ] {
        assert_dual(INFEASIBLE, r#""status": "infeasible""#, dual, verdict, "");
    }
}

#[test]
fn the_multipliers_of_a_solve_are_confirmed_in_every_format() {
    let (options, tol) = (Options::default(), parse_number("1e-6").unwrap());
    let mut generator = Generator::default();
    (generator.size, generator.conditioning, generator.scaling) = (4, 0, 0);
    (
        generator.thinness,
        generator.degeneracy,
        generator.unbounded,
    ) = (0, 0, 0);
    let mut problems = vec![Problem::parse(&sample("cones.cbf")).unwrap()];
    for planted in (0..24).map(|index| generator.problem(index).unwrap()) {
        if planted.problem.model().is_none() && matches!(planted.truth, Truth::Optimal(_)) {
            let written = [Format::Mps, Format::Cbf].map(|format| planted.problem.write(format));
            let text = written.into_iter().flatten().next().unwrap().text;
            problems.extend([Problem::parse(&text).unwrap(), planted.problem]);
        }
    }
    for problem in problems {
        let mut answer = PeerAnswer::new(PeerStatus::Optimal);
        answer.dual = solve(&problem, &options).unwrap().dual;
        let judgement = judge(&problem, &answer, &tol, &options).unwrap();
        assert_eq!(
            judgement.dual_verdict,
            Some(Ruling::Confirmed),
            "{:?}",
            judgement.dual_reason
        );
    }
}

#[test]
fn csdp_and_sdpa_give_their_multipliers() {
    let (problem, csdp) = (sample("blocks.dat-s"), sample("blocks.sol"));
    let sdpa = |y| {
        let block = "{ {2.25, -1.5 },\n {-1.5, 1 } }";
        format!(
            "{}\nyMat =\n{{\n{block}\n{{{y}, 0}}\n}}",
            sample("blocks.out")
        )
    };
    for (answer, verdict) in [
        (csdp.clone(), Ruling::Confirmed),
        (
            csdp.replace("2 2 1 1 1.25", "2 2 1 1 1.26"),
            Ruling::Refuted,
        ),
        (sdpa("1.25"), Ruling::Confirmed),
        (sdpa("1.26"), Ruling::Refuted),
    ] {
        assert_eq!(
            assert_fault(&problem, &answer, None).dual_verdict,
            Some(verdict)
        );
    }
}
