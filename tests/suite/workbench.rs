//! The REPL on the user's own problem and experiments.

use std::fs;
use std::path::Path;

use proxpath::Rational;
use proxpath::text::parse_number;

use crate::repl::{assert_near, piped, printed, replies, succeeded};

/// Its optimum is -1, at (0, 0, -1).
const TYPED: &str =
    "variable x[3]\nminimize x[0] - x[1]/3 + 3*x[2] + 2*norm1(x)\nsubject to -1 <= x <= 1\n";

/// The message of the line that fails.
fn refusal(lines: &str) -> String {
    let output = piped(tempfile::tempdir().unwrap().path(), &[], lines);
    assert_eq!(output.status.code(), Some(2), "{lines}");
    String::from_utf8(output.stderr).unwrap()
}

fn csv(path: &Path) -> Vec<Vec<String>> {
    let text = fs::read_to_string(path).unwrap();
    text.lines()
        .map(|line| line.split(',').map(Into::into).collect())
        .collect()
}

/// The optimum of a file, by the command.
fn optimum(folder: &Path, file: &str) -> Rational {
    let text = succeeded(piped(folder, &["solve", file, "--json"], ""));
    let answer: serde_json::Value = serde_json::from_str(&text).unwrap();
    parse_number(answer["objective"].as_str().unwrap()).unwrap()
}

#[test]
fn typed_lines_are_a_problem_in_the_repl_and_in_a_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine"), TYPED).unwrap();
    let lines = format!(
        "{TYPED}write a.prox\nwrite a.cbf\nwrite a.txt\nset c[0] 4\nwrite b.json\nundo\nset digits 4\nrun\nprint objective + 0"
    );
    let text = succeeded(piped(folder.path(), &[], lines));
    assert_near(&printed(&text, "objective + 0")[0], "-1", "1e-4");
    for (file, expected) in [
        ("mine", "-1"),
        ("a.prox", "-1"),
        ("a.cbf", "-1"),
        ("a.txt", "-1"),
        ("b.json", "-3"),
    ] {
        assert_near(&optimum(folder.path(), file), expected, "1e-7");
    }
}

#[test]
fn an_example_can_be_shown_changed_and_added_to() {
    let folder = tempfile::tempdir().unwrap();
    let lines = "example box\nvariable y\nsubject to 0 <= y <= 2\nset c [1, -3]\nset x0 [0.01, 1 + 1/100]\nprint y\nwrite box.json\n\
                 example cycle5\nshow\nsubject to X >= 0\nwrite cycle.prox";
    let text = succeeded(piped(folder.path(), &[], lines));
    assert_near(&printed(&text, "y")[0], "1.01", "1e-9");
    assert!(text.contains("subject to diag(X) == 1"), "{text}");
    assert_near(&optimum(folder.path(), "box.json"), "-7", "1e-7");
    assert_near(&optimum(folder.path(), "cycle.prox"), "2.5", "1e-7");
}

#[test]
fn a_declared_name_hides_a_built_in_one_but_x_is_the_iterate() {
    let text = replies(
        "variable t, x[2]\nminimize t\nsubject to 1 <= t <= 3, abs(x) <= 1\nset t0 50\nprint t, $t, len(x)\nlet beta = 7\nprint beta + 0",
    );
    assert_eq!(
        [
            printed(&text, "t"),
            printed(&text, "$t"),
            printed(&text, "len(x)"),
            printed(&text, "beta + 0")
        ],
        [[2], [50], [3], [7]]
    );
    assert!(text.contains("t = 50 "), "{text}");
}

#[test]
fn a_non_convex_line_gets_a_caret() {
    let errors = refusal("variable x[2]\n  minimize x[0] - norm2(x) # it's wrong");
    assert!(
        errors.contains("stdin:2:19") && errors.contains(" ^^^^^^^^\n"),
        "{errors}"
    );
}

/// On Box from t0 = 7, t = 7 (1 - sigma)^k with sigma = 0.03247249677.
#[test]
fn other_steps_can_be_looked_at_and_tabled() {
    let folder = tempfile::tempdir().unwrap();
    let lines = "example box\nlet a = 3.5\nset t0 2*a\nstep 30\nprint t @ 20, t / t @ (k - 1), x[0] @ 100, k + 0\ntable k, t, Delta, x run.csv";
    let text = succeeded(piped(folder.path(), &[], lines));
    let t = |k| (7.0 * (1.0 - 0.03247249677f64).powi(k)).to_string();
    assert_near(&printed(&text, "t @ 20")[0], &t(20), "1e-8");
    assert_near(
        &printed(&text, "t / t @ (k - 1)")[0],
        "0.96752750323",
        "1e-9",
    );
    assert_near(&printed(&text, "x[0] @ 100")[0], "-0.7676622732", "1e-9");
    assert_eq!(printed(&text, "k + 0"), [30]);
    let rows = csv(&folder.path().join("run.csv"));
    assert_eq!(
        (rows.len(), rows[0].join(" "), rows[1].join(" ")),
        (32, "k t Delta x[0]".into(), "0 7  0".into())
    );
    assert_near(&parse_number(&rows[31][1]).unwrap(), &t(30), "1e-8");
}

#[test]
fn a_sweep_follows_the_formula_with_no_problem_and_can_be_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let text = succeeded(piped(
        folder.path(),
        &[],
        "sweep beta from 0.01 to 0.11 count 11: c_beta c.csv\nplot sweep\nplot sweep c.svg",
    ));
    let rows = csv(&folder.path().join("c.csv"));
    assert_eq!((rows.len(), &*rows[11][0]), (12, "0.11"));
    for row in &rows[1..] {
        let beta: f64 = row[0].parse().unwrap();
        let q = 0.43 * beta.sqrt();
        let expected = (1.0 + q - ((1.0 - q).powi(2) + 4.0 * beta).sqrt()) / 2.0;
        assert_near(
            &parse_number(&row[1]).unwrap(),
            &expected.to_string(),
            "1e-14",
        );
    }
    let svg = fs::read_to_string(folder.path().join("c.svg")).unwrap();
    assert!(
        [text, svg]
            .iter()
            .all(|picture| picture.contains("c_beta against beta"))
    );
}

/// The optimum of 3 x + w |x| over [-1, 1] is min(w - 3, 0).
#[test]
fn a_sweep_over_a_constant_types_the_problem_again() {
    let folder = tempfile::tempdir().unwrap();
    let lines = "let w = 0.5\nvariable x\nminimize 3*x + w*abs(x)\nsubject to abs(x) <= 1\nset digits 3\nsweep w in 1, 2, 4: objective @ end w.csv";
    succeeded(piped(folder.path(), &[], lines));
    for (row, expected) in csv(&folder.path().join("w.csv"))[1..]
        .iter()
        .zip(["-2", "-1", "0"])
    {
        assert_near(&parse_number(&row[1]).unwrap(), expected, "0.003");
    }
}

/// With a = 0.43, the maximum is a^2/(a^2 + 4), at (2a/(a^2 + 4))^2.
#[test]
fn argmax_finds_the_best_beta_to_50_digits_in_one_line() {
    for before in ["", "example box\nstep\n"] {
        let text = replies(&format!(
            "{before}argmax c_beta over beta from 0 to 1/9 digits 50"
        ));
        assert_near(&printed(&text, "beta")[0], "73960000/1751338801", "1e-51");
        assert_near(&printed(&text, "c_beta")[0], "1849/41849", "1e-51");
    }
}

#[test]
fn compare_takes_any_setting() {
    let text =
        replies("example box\ncompare t0=7 t0=2*t0_bound,eta=1 for 1 on t\ncompare t0=0.075 for 2");
    assert!(
        text.lines().any(|line| line
            .split_whitespace()
            .take(3)
            .eq(["0", "7", "13.47620671"])),
        "{text}"
    );
    assert!(
        text.contains("t0=0.075 first fails a check at k = 0: t0, m0"),
        "{text}"
    );
}

#[test]
fn every_name_that_constants_or_audit_prints_is_printed_or_explained() {
    let listed = replies("constants --nu 3");
    let names = listed
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let lines: String = names
        .map(|name| format!("print {name}\nexplain {name}\n"))
        .collect();
    let text = replies(&format!(
        "set nu 3\n{lines}explain m-bar-0\nexplain gamma\nexplain Lemma 7\nexplain lemma1"
    ));
    assert!(
        text.lines()
            .all(|line| line.starts_with(' ') || !line.contains("undefined")),
        "{text}"
    );
    assert_near(&printed(&text, "c_beta_max")[0], "1849/41849", "1e-11");
    assert!(
        text.contains("m0: ") && text.contains("erratum 5: the proof drops the shift"),
        "{text}"
    );
}

#[test]
fn phases_sets_the_methods_side_by_side() {
    let folder = tempfile::tempdir().unwrap();
    succeeded(piped(folder.path(), &[], "phases petersen table.csv"));
    let rows = csv(&folder.path().join("table.csv"));
    assert_eq!(
        rows[1..].iter().map(|row| &*row[3]).collect::<Vec<_>>(),
        ["two-phase", "printed", "paper"]
    );
    for row in [&rows[1], &rows[3]] {
        assert_near(&parse_number(&row[5]).unwrap(), "12.5", "0.0125");
    }
    assert!(rows[1][7] != "0" && rows[3][7] == "0", "{rows:?}");
}

#[test]
fn each_curve_and_bound_has_a_style_of_its_own() {
    let text = replies("example polygon\nstep 5\nplot lambda, Delta, gap, x, t");
    let legend = text
        .rsplit_once("└")
        .unwrap()
        .1
        .lines()
        .skip(2)
        .flat_map(str::split_whitespace);
    let marks: Vec<_> = legend.step_by(2).collect();
    let distinct: std::collections::BTreeSet<_> = marks.iter().collect();
    assert_eq!((marks.len(), distinct.len()), (9, 9), "{text}");
}

#[test]
fn an_unsupported_extension_is_named() {
    for (line, hint) in [
        ("plot lambda out.png", "use .svg"),
        ("table k, t out.xlsx", "use .csv"),
        ("compare 24 out.pdf", "use .svg"),
    ] {
        let errors = refusal(&format!("example box\nstep\n{line}"));
        assert!(
            errors.contains("is not supported") && errors.contains(hint),
            "{errors}"
        );
    }
}

/// On Box, Delta rises to sigma/(1 - sigma) as t falls, so it stays below c_beta while sigma <= 0.0423.
#[test]
fn an_override_shows_which_lemma_breaks_first() {
    let folder = tempfile::tempdir().unwrap();
    let lines = "example box\nset digits 3\nsweep sigma in 0.04, 0.06: first_failure, failing @ first_failure s.csv\nset sigma 2*sigma\nprint sigma + 0\nsolve";
    let text = succeeded(piped(folder.path(), &[], lines));
    let rows = csv(&folder.path().join("s.csv"));
    assert!(rows[1][1].is_empty() && rows[2][2] == "Delta", "{rows:?}");
    assert_near(&printed(&text, "sigma + 0")[0], "0.0731168146", "1e-9");
}

#[test]
fn a_name_in_a_csv_file_is_no_formula() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("=1+1.txt"), "2 1\n1 2 1\n").unwrap();
    let lines = "phases =1+1.txt p.csv\nexample box\ntable -1 - k t.csv";
    succeeded(piped(folder.path(), &[], lines));
    assert_eq!(csv(&folder.path().join("p.csv"))[1][0], "'=1+1.txt");
    assert_eq!(csv(&folder.path().join("t.csv")), [["'-1 - k"], ["-1"]]);
}

/// So large a sigma takes the run out of the set long before step 200.
#[test]
fn a_run_that_ends_early_still_has_its_first_failure() {
    let folder = tempfile::tempdir().unwrap();
    let lines = "example box\nstep 200\nsweep sigma in 0.9: first_failure, k @ 1, t s.csv";
    succeeded(piped(folder.path(), &[], lines));
    let row = &csv(&folder.path().join("s.csv"))[1];
    assert_eq!(row[1..], ["1", "1", ""]);
}

/// The first two iterates are those of Box from t0 = 7. The others have the right t and a wrong x.
#[test]
fn a_trace_is_stepped_through_and_drawn_against_the_reference() {
    let folder = tempfile::tempdir().unwrap();
    let trace = r#"{"k": 0, "t": 7, "x": [0]}
{"k": 1, "t": 6.7726925226096562, "x": [-0.0023973107196026129]}
{"k": 2, "t": 6.5527662865446781, "x": [0.0500000000000000028]}
{"k": 3, "t": 6.3399816044083811, "x": [0.0510000000000000036]}"#;
    fs::write(folder.path().join("mine.jsonl"), trace).unwrap();
    let lines = "example box\nreplay mine.jsonl\nrun\nprint k + 0, x[0], reference(x)[0], expected[0]\nrun\nrun\nplot objective\nreset\nprint reference(t)";
    let text = succeeded(piped(folder.path(), &[], lines));
    assert_eq!(printed(&text, "k + 0"), [2]);
    assert_near(&printed(&text, "x[0]")[0], "0.05", "1e-12");
    // The central point solves 2x/(1 - x^2) = 1/7 - 1/t.
    for name in ["reference(x)[0]", "expected[0]"] {
        assert_near(&printed(&text, name)[0], "-0.00487498", "1e-7");
    }
    for part in [
        "refuted",
        "the trace ends here",
        "rr reference(objective)",
        "no trace is loaded",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    let output = piped(
        folder.path(),
        &[],
        "example box\nreplay mine.jsonl\nsave mine.jsonl",
    );
    assert_eq!(
        (
            output.status.code(),
            fs::read_to_string(folder.path().join("mine.jsonl")).unwrap()
        ),
        (Some(2), trace.into())
    );
}
