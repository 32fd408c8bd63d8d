//! `proxpath-verify`, which is extracted from Coq, against `proxpath check`.

use std::fs;
use std::path::Path;
use std::process::Command;

use proxpath::text::parse_number;
use serde_json::Value;

use crate::support::{json, proxpath, skip};

/// A change to the lines of a trace.
type Change = fn(&mut Vec<Value>);

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The kinds that the stored files lack.
const OTHER_KINDS: &str = r#"{"c": [1, -1, 0.5, 0, 0, 0, 0, 0, 1],
  "set": [{"kind": "ball", "radius": 4}],
  "g": [{"kind": "psd", "on": [0, 1, 2, 3]}, {"kind": "simplex", "on": [4, 5]},
        {"kind": "linf", "on": [6, 7], "weight": 0.25},
        {"kind": "nuclear", "on": [0, 1, 4, 5, 6, 8], "rows": 2, "weight": 0.125, "center": [1, 0, 2, 0, 3, 1]},
        {"kind": "squares", "on": [3, 4], "A": [[1, 2], [0, 1], [3, 1]], "b": [1, 2, 3], "weight": 2}]}"#;

/// The cube root of 8, with a point and multipliers on the boundaries of their cones.
const ROOT_OF_8: [&str; 2] = [
    r#"{"sense": "max", "c": [0, 0, 1], "equalities": {"A": [[1, 0, 0], [0, 1, 0]], "b": [8, 1]},
        "set": [{"kind": "power", "alpha": "1/3"}]}"#,
    r#""point": {"x": [8, 1, 2], "witnesses": [[]]},
       "multipliers": {"equalities": ["-1/12", "-4/3"], "pieces": [{"z": ["1/12", "4/3", -1]}]}"#,
];

/// Both sides miss their equations, of which one is said twice.
const NEARBY: [&str; 2] = [
    r#"{"c": [1, 2], "equalities": {"A": [[3, 3], [6, 6]], "b": [1, 2]}, "set": [{"kind": "nonnegative"}]}"#,
    r#""point": {"x": [0.333333, 0], "witnesses": [[]], "nearby": {
         "radii": [1e-5, 1e-5], "order": [2, 0], "pinned": [{"piece": 0, "row": 1, "value": 0}],
         "dependent": [{"row": 1, "rows": [0], "coefficients": [2]}]}},
       "multipliers": {"equalities": [0.333333, 0], "pieces": [{"z": [0, 1]}], "nearby": {
         "radii": [1e-5, 0, 0, 1e-5], "order": [1, 0]}}"#,
];

/// No s makes `[s 1; 1 0]` semidefinite, which only a face shows.
pub const WEAKLY_INFEASIBLE: [&str; 2] = [
    r#"{"c": [0], "set": [{"kind": "psd", "F0": [[0, 1], [1, 0]], "F": [[[1, 0], [0, 0]]]}]}"#,
    r#"{"format": "proxpath-certificate", "version": 2, "claim": {"kind": "infeasible"}, "multipliers":
        {"faces": [{"pieces": [{"z": [0, 0, 1]}]}], "equalities": [0, 0, -1, 0], "pieces": [{"z": [0, 0, 0]}]}}"#,
];

/// Every key of the matrix form, with matrices that are not symmetric.
const MATRIX: &str = r#"{"matrix": 3, "sense": "max", "c": [[2, 3, 0], [1, 2, 1], [-4, 1, 2]], "offset": 1,
  "equalities": {"trace": 3, "A": [[[0, 2, 0], [0, 0, 1], [0, 0, 0]]], "b": [0.5]},
  "g": [{"kind": "l1", "weight": 0.5, "center": [[0, 1, 0], [0, 0, 0], [0, 0, 1]]}, {"kind": "box", "lower": -0.25, "upper": 2}]}"#;

/// The exit status and all that was printed, or nothing if the verifier is not built.
fn verify(arguments: &[&Path]) -> Option<(i32, String)> {
    let program = Path::new(ROOT).join("target/proxpath-verify");
    if !program.exists() {
        skip("run `make verifier` first");
        return None;
    }
    let output = Command::new(program).args(arguments).output();
    let output = output.unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    Some((output.status.code().unwrap(), printed))
}

fn verify_texts(problem: &str, certificate: &str) -> Option<(i32, String)> {
    let folder = tempfile::tempdir().unwrap();
    let files = ["problem", "certificate"].map(|name| folder.path().join(name));
    fs::write(&files[0], problem).unwrap();
    fs::write(&files[1], certificate).unwrap();
    verify(&[&files[0], &files[1]])
}

/// Whether both checkers accept. Panics if only one does, or if their bounds differ.
fn both_accept(file: &Path, certificate: &Path) -> Option<bool> {
    let (status, printed) = verify(&[file, certificate])?;
    let paths = [file, certificate].map(|path| path.to_str().unwrap());
    let texts = paths.map(|path| fs::read_to_string(path).unwrap());
    let mut check = vec!["check", paths[0], paths[1], "--digits", "60"];
    if let Some((_, rest)) = printed.split_once("loosened by ") {
        check.extend(["--loosen", rest.split(',').next().unwrap()]);
    }
    let (expected, result) = json(&check);
    assert!(
        status <= 2 && (status == 0) == (expected == 0),
        "{printed}{result}\n{}",
        texts.join("\n")
    );
    for (key, sign, outward) in [("lower", ">= ", -1), ("upper", "<= ", 1)] {
        if let Some(theirs) = result[key].as_str() {
            let line = printed.split(&format!("objective {sign}")).nth(1).unwrap();
            let ours = parse_number(line.lines().next().unwrap()).unwrap();
            let excess = (ours - parse_number(theirs).unwrap()) * outward;
            assert!(excess > -1e-50 && excess < 0.01, "{printed}{result}");
        }
    }
    Some(status == 0)
}

/// Copies of the text, each with one change, at places that are spread over it.
fn damaged(text: &str, count: usize) -> impl Iterator<Item = String> {
    let digits: Vec<_> = text.match_indices(|c: char| c.is_ascii_digit()).collect();
    (0..count).map(move |k| {
        let (place, old) = digits[(k * 7919 + 3) % digits.len()];
        let new = match k % 6 {
            0 => format!("-{old}"),
            1 => String::new(),
            2 => format!("{old}{old}"),
            3 => format!("{old}, 0"),
            _ => ((old.parse::<usize>().unwrap() + k / 6 + 1) % 10).to_string(),
        };
        [&text[..place], &new, &text[place + 1..]].concat()
    })
}

#[test]
fn the_two_checkers_agree_on_valid_and_damaged_files() {
    let folder = tempfile::tempdir().unwrap();
    let fresh = |name: &str| folder.path().join(name);
    let stored = |name: &str| Path::new(ROOT).join("tests").join(name);
    let [kinds, root] = [("kinds", OTHER_KINDS), ("root", ROOT_OF_8[0])].map(|(name, text)| {
        let files = ["json", "cbf"].map(|extension| fresh(name).with_extension(extension));
        fs::write(&files[0], text).unwrap();
        let paths = files.each_ref().map(|path| path.to_str().unwrap());
        assert!(proxpath(&["convert", paths[0], paths[1]]).status.success());
        files
    });
    fs::write(fresh("root.cert"), certificate(ROOT_OF_8[1])).unwrap();
    let mut pairs = Vec::from(root.map(|file| [file, fresh("root.cert")]));
    let [json, cbf] = kinds;
    let nearby = [NEARBY[0], &certificate(NEARBY[1])];
    for (name, texts) in [("nearby", nearby), ("faces", WEAKLY_INFEASIBLE)] {
        let files = ["json", "cert"].map(|extension| fresh(name).with_extension(extension));
        (files.iter().zip(texts)).for_each(|(file, text)| fs::write(file, text).unwrap());
        pairs.push(files);
    }
    let (template, matrix) = (stored("samples/template.json"), fresh("matrix.json"));
    fs::write(&matrix, MATRIX).unwrap();
    let (plain, loosened) = (&[][..], &["--loosen", "1e-3"][..]);
    for (file, flags) in [
        (&json, plain),
        (&json, loosened),
        (&cbf, plain),
        (&template, plain),
        (&template, loosened),
        (&matrix, plain),
    ] {
        let certificate = fresh(&format!("{}.cert", pairs.len()));
        let paths = [file, &certificate].map(|path| path.to_str().unwrap());
        let solve = [
            "solve",
            paths[0],
            "--digits",
            "6",
            "--certificate",
            paths[1],
        ];
        proxpath(&[&solve, flags].concat());
        pairs.push([file.clone(), certificate]);
    }
    let examples =
        ["clash", "parabola", "ray", "sparse"].map(|name| format!("certificates/{name}.json"));
    let released =
        ["cones.cbf", "blocks.dat-s", "dual.dat-s"].map(|name| format!("released/{name}"));
    for file in examples.iter().chain(&released).map(|name| stored(name)) {
        pairs.push([file.clone(), file.with_extension("cert")]);
    }

    let mut verdicts = Vec::new();
    for pair in pairs {
        let Some(accepted) = both_accept(&pair[0], &pair[1]) else {
            return;
        };
        assert!(accepted, "{pair:?}");
        for which in 0..2 {
            let mut files = pair.clone();
            files[which] = fresh("damaged").with_extension(pair[which].extension().unwrap());
            for text in damaged(&fs::read_to_string(&pair[which]).unwrap(), 12) {
                fs::write(&files[which], text).unwrap();
                verdicts.extend(both_accept(&files[0], &files[1]));
            }
        }
    }
    let accepted = verdicts.iter().filter(|verdict| **verdict).count();
    assert!(
        accepted >= 5 && verdicts.len() - accepted > 100,
        "{accepted}"
    );
}

fn certificate(rest: &str) -> String {
    format!(
        r#"{{"format": "proxpath-certificate", "version": 2, "claim": {{"kind": "bounds"}}, {rest}}}"#
    )
}

#[test]
fn a_relaxation_is_named_and_needs_a_certificate_for_it() {
    // Minimise an integer x with 2 x >= 1.
    let problem = "1\n1\n-1\n1\n0 1 1 1 1\n1 1 1 1 2\n*INTEGER\n*1\n";
    let evidence =
        r#""point": {"x": [0.5], "witnesses": [[]]}, "multipliers": {"pieces": [{"z": [0.5]}]}"#;
    let Some((status, _)) = verify_texts(problem, &certificate(evidence)) else {
        return;
    };
    assert_eq!(status, 1);
    let relaxed = certificate(&format!(r#""relax": true, {evidence}"#));
    let expected = "proved of the continuous relaxation of this sparse SDPA problem, a minimum over R^1:\n  \
                    every feasible point has objective >= 1/2\n  some feasible point has objective <= 1/2\n";
    assert_eq!(verify_texts(problem, &relaxed), Some((0, expected.into())));
}

#[test]
fn what_is_not_covered_is_refused_by_name() {
    let point = r#""point": {"x": [0], "witnesses": []}"#;
    for (problem, rest, name) in [
        ("VER\n3\nCHANGE\n", point, "`CHANGE`"),
        ("1\n1\n1\n1\n1 1 1 1 1\n*RANK1\n*1\n", point, "`*RANK1`"),
        (
            "VER\n3\nOBJSENSE\nMIN\nVAR\n3 1\nSVECPSD 3\n",
            point,
            "line 7: this checker does not cover the cone `SVECPSD`",
        ),
        (r#"{"c": [1], "colour": 1}"#, point, "`colour`"),
        (r#"{"c": [1]}"#, r#""model": "mincut""#, "model"),
        (
            "{\"c\": [1],\n\"c\": [2]}",
            point,
            "line 2: the key `c` appears twice",
        ),
    ] {
        let Some((status, printed)) = verify_texts(problem, &certificate(rest)) else {
            return;
        };
        assert!(status == 2 && printed.contains(name), "{printed}");
    }
}

/// The verifier's report on a run of `solve`, and on that trace with each of these changes to its lines.
fn verify_run(problem: &str, method: &str, changes: &[Change]) -> Option<Vec<(i32, String)>> {
    let folder = tempfile::tempdir().unwrap();
    let files = ["problem.json", "trace"].map(|name| folder.path().join(name));
    let [file, trace] = files.each_ref().map(|path| path.to_str().unwrap());
    fs::write(file, problem).unwrap();
    proxpath(&[
        "solve", file, "--method", method, "--digits", "2", "--trace", trace,
    ]);
    let written = fs::read_to_string(trace).unwrap();
    let unchanged: Change = |_| {};
    let reports = [unchanged]
        .into_iter()
        .chain(changes.iter().copied())
        .map(|change| {
            let mut lines = Vec::from_iter(
                written
                    .lines()
                    .map(|line| serde_json::from_str(line).unwrap()),
            );
            change(&mut lines);
            fs::write(
                trace,
                Vec::from_iter(lines.iter().map(Value::to_string)).join("\n"),
            )
            .unwrap();
            verify(&[Path::new("--run"), &files[0], &files[1]])
        });
    reports.collect()
}

#[test]
fn runs_are_certified_and_their_gap_holds_the_optimum() {
    let in_a_box = r#"{"c": [1, "-1/3", 3], "set": [{"kind": "box", "lower": -1, "upper": 1}], "g": [{"kind": "l1", "weight": 2}]}"#;
    let in_a_ball = r#"{"c": [3, 4], "set": [{"kind": "ball", "radius": 1}], "g": [{"kind": "box", "lower": -0.6, "upper": 1}]}"#;
    let in_a_cone = r#"{"c": [0, 3, 4], "equalities": {"A": [[3, 0, 0]], "b": [1]}, "set": [{"kind": "lorentz"}]}"#;
    let half_line = r#"{"c": [-2], "set": [{"kind": "nonnegative"}], "g": [{"kind": "quadratic", "P": [[2]]}]}"#;
    let triangle = r#"{"matrix": 3, "c": 1, "equalities": {"diagonal": 1}, "g": [{"kind": "box", "lower": -0.4}]}"#;
    for (problem, method, optimum) in [
        (in_a_box, "paper", -1.0),
        (in_a_ball, "sharp", -4.2),
        (in_a_cone, "sharp", -5.0 / 3.0),
        (half_line, "sharp", -1.0),
        (triangle, "sharp", 0.6),
    ] {
        let Some(reports) = verify_run(problem, method, &[]) else {
            return;
        };
        let (status, printed) = &reports[0];
        assert_eq!(*status, 0, "{problem}: {printed}");
        let after = |words| {
            printed
                .split(words)
                .nth(1)
                .unwrap()
                .lines()
                .next()
                .unwrap()
                .parse::<f64>()
                .unwrap()
        };
        let (reached, gap) = (after("objective <= "), after("t psi <= "));
        assert!(
            gap < 0.1 && (optimum..optimum + gap).contains(&reached),
            "{printed}"
        );
    }
}

#[test]
fn each_test_of_a_run_can_fail() {
    let problem = r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#;
    let changes: [(Change, &str); 6] = [
        (
            |lines| lines[9]["x"] = lines[7]["x"].clone(),
            "step 9 is not shown",
        ),
        (|lines| lines[9]["t"] = lines[7]["t"].clone(), "t "),
        (|lines| lines[9]["t"] = 0.001.into(), "t falls by more"),
        (|lines| lines[0]["x"][0] = 0.5.into(), "start is not valid"),
        (|lines| lines[0]["x"][0] = 1.into(), "not strictly inside"),
        (|lines| lines.truncate(1), "no step"),
    ];
    let Some(reports) = verify_run(problem, "sharp", &changes.map(|change| change.0)) else {
        return;
    };
    assert_eq!(reports[0].0, 0, "{}", reports[0].1);
    for ((status, printed), (_, cause)) in reports[1..].iter().zip(changes) {
        assert!(*status == 1 && printed.contains(cause), "{printed}");
    }
}
