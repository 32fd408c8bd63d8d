//! `proxpath check`, on the stored certificates and on fresh ones.

use std::fs;
use std::path::Path;
use std::process::Command;

use proxpath::text::{Source, parse_number};
use proxpath::{Certificate, Problem, Rational};
use serde_json::{Value, json};

use crate::support::{json, proxpath, shared};

fn stored(name: &str) -> String {
    format!("{}/tests/certificates/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn check(problem: &str, certificate: &str, flags: &[&str]) -> (i32, Value) {
    json(&[&["check", &stored(problem), certificate], flags].concat())
}

/// Checks sparse.cert with one piece of its text replaced.
fn check_edited(old: &str, new: &str, flags: &[&str]) -> (i32, String) {
    let text = fs::read_to_string(stored("sparse.cert")).unwrap();
    assert!(text.contains(old), "{old}");
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text.replacen(old, new, 1)).unwrap();
    let (status, result) = check("sparse.json", file.path().to_str().unwrap(), flags);
    assert!(result["valid"] != true && result["lower"].is_null() && result["upper"].is_null());
    (status, result["reason"].as_str().unwrap().into())
}

#[test]
fn certificates_of_version_1_still_check() {
    let ball = json!({"radius": "2", "bound": "0.605"});
    let cases = [
        (
            "sparse.json",
            "sparse.cert",
            json!({"lower": "-1", "upper": "-1", "objective_exact": "-1"}),
        ),
        (
            "triangle.txt",
            "triangle.cert",
            json!({"lower": "2", "upper": "2.25", "objective_exact": null}),
        ),
        (
            "triangle.txt",
            "three_parts.cert",
            json!({"lower": "3", "upper": "3"}),
        ),
        (
            "clash.json",
            "clash.cert",
            json!({"claim": "infeasible", "lower": null}),
        ),
        (
            "ray.json",
            "ray.cert",
            json!({"claim": "unbounded", "upper": null}),
        ),
        (
            "parabola.json",
            "parabola.cert",
            json!({"lower": "0.5", "upper": null, "within_radius": ball}),
        ),
    ];
    for (problem, certificate, expected) in cases {
        let flags: &[&str] = if certificate == "three_parts.cert" {
            &["--k", "3"]
        } else {
            &[]
        };
        let (status, result) = check(problem, &stored(certificate), flags);
        assert_eq!((status, &result["valid"]), (0, &json!(true)), "{result}");
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(&result[key], value, "{certificate}: {key}");
        }
    }
}

#[test]
fn bounds_are_rounded_outward() {
    // The optimum is (25 + 5 sqrt 5)/8 = 4.5225424859373685602557335...
    let (_, result) = check("cycle5.txt", &stored("cycle5.cert"), &["--digits", "25"]);
    assert_eq!(result["lower"], "4.522542485937368560255733");
    assert_eq!(result["upper"], "4.522542485937368560255734");
    let (_, result) = check("triangle.txt", &stored("triangle.cert"), &["--digits", "1"]);
    assert_eq!(
        (&result["lower"], &result["upper"]),
        (&json!("2"), &json!("3"))
    );
}

#[test]
fn a_certificate_for_another_model_or_problem_is_invalid() {
    for (problem, flags) in [
        ("triangle.txt", &[][..]),
        ("triangle.txt", &["--k", "4"]),
        ("sparse.json", &[]),
    ] {
        let (status, result) = check(problem, &stored("three_parts.cert"), flags);
        assert_eq!((status, &result["valid"]), (1, &json!(false)));
        let reason = result["reason"].as_str().unwrap();
        assert!(
            reason.contains("is for the model maxkcut with k = 3"),
            "{reason}"
        );
    }
}

#[test]
fn false_evidence_is_invalid_and_a_bad_file_is_an_error() {
    let crowded = format!(
        r#"{{"denominator": "1e199999", "numerators": [{}1]}}"#,
        "1,".repeat(1000)
    );
    let costly = format!(r#"[{}[]]}}, "bits": 4194304"#, "[],".repeat(100));
    for (old, new, status, cause) in [
        (
            r#""lower": "-1""#,
            r#""lower": "-0.999999999999999999999""#,
            1,
            "claimed lower bound",
        ),
        (
            "[0, 0, -1]",
            "[0, 0, -1.5]",
            1,
            "at set[0] (box), it lies outside",
        ),
        ("[0, 0, -1]", "[0, 0]", 1, "2 entries, not 3"),
        ("[0, 0, 1]", "[0, 0, 2]", 1, "the sum of A' z is not c"),
        (
            r#""version": 1"#,
            r#""version": 1, "relax": true"#,
            1,
            "is for the convex relaxation",
        ),
        (
            r#""version": 1"#,
            r#""version": 99"#,
            2,
            ":3: version: the file has version 99",
        ),
        (
            r#""version": 1"#,
            r#""version": 1, "bits": 1e9"#,
            2,
            "from 0 to 4194304",
        ),
        ("proxpath-certificate", "other", 2, "not a certificate"),
        (
            "-1/3",
            "-1/0",
            2,
            ":6: multipliers.pieces[1].z[1]: `-1/0` divides by zero",
        ),
        (r#""point""#, r#""piont""#, 2, ":5: piont: unknown key"),
        ("]}\n}", "", 2, "truncated"),
        ("[0, 0, -1]", &crowded, 2, "expands past the limit"),
        ("[[], []]}", &costly, 2, "with its `bits` or `shift`"),
    ] {
        let (found, reason) = check_edited(old, new, &[]);
        assert!(
            found == status && reason.contains(cause),
            "{found}: {reason}"
        );
    }
}

#[test]
fn a_large_block_of_few_entries_is_not_spelt_out() {
    let problem = Problem::parse("1\n1\n20000\n1\n1 1 20000 20000 1\n").unwrap();
    for (x, valid) in [(1, true), (-1, false)] {
        let text = json!({
            "format": "proxpath-certificate", "version": 1, "claim": {"kind": "bounds"},
            "point": {"x": [x], "witnesses": [[]]},
        });
        let certificate = Certificate::load(&Source::new("text", text.to_string())).unwrap();
        assert_eq!(certificate.check(&problem).is_ok(), valid);
    }
}

#[test]
fn no_coq_file_is_written_unless_it_is_true() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("Out.v");
    fs::write(&out, "old").unwrap();
    let flags = ["--coq", out.to_str().unwrap()];
    assert_eq!(check_edited("[0, 0, 1]", "[0, 0, 2]", &flags).0, 1);
    assert_eq!(fs::read_to_string(&out).unwrap(), "old");

    fs::copy(stored("sparse.cert"), &out).unwrap();
    assert_eq!(check("sparse.json", flags[1], &flags).0, 2);
    assert_eq!(
        fs::read(&out).unwrap(),
        fs::read(stored("sparse.cert")).unwrap()
    );
}

/// Whether `coqc` accepts the file. Without the library, says that the test is skipped.
fn coqc(file: &Path) -> Option<bool> {
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs");
    if !library.join("Checker/Check.vo").exists() {
        crate::support::skip("run `make proofs` first");
        return None;
    }
    let mut command = Command::new("coqc");
    command.arg("-Q").arg(library).arg("Proxpath").arg(file);
    Some(command.output().unwrap().status.success())
}

#[test]
fn coq_proves_the_theorem_and_not_a_better_one() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("Triangle.v");
    let flags = ["--coq", out.to_str().unwrap()];
    assert_eq!(check("triangle.txt", &stored("triangle.cert"), &flags).0, 0);
    let text = fs::read_to_string(&out).unwrap();
    assert!(text.contains("forall x, feasible instance x -> objective instance x <= Q2R 2.25."));
    assert_ne!(coqc(&out), Some(false));
    for (old, new) in [
        ("2.25", "2.2499999999999999999999"),
        ("(1%N, 0%N, 1)", "(1%N, 0%N, 1.001)"),
    ] {
        assert!(text.contains(old));
        fs::write(&out, text.replace(old, new)).unwrap();
        assert_ne!(coqc(&out), Some(true));
    }
}

#[test]
fn a_small_problem_is_stated_in_its_own_names_to_the_digits_asked_for() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["p.json", "p.cert", "P.v"].map(|name| folder.path().join(name));
    let [file, certificate, coq] = paths.each_ref().map(|path| path.to_str().unwrap());
    // The least of -(a + b) on the unit disc is -sqrt 2.
    let problem = r#"{"names": ["width", "fun", "S", "2 (*"], "c": [-1, -1, 0, 0],
        "equalities": {"A": [[0, 0, 1.5e-12, "-1/3"], [0, 0, 1, 0]], "b": [0, 2.5e20]},
        "set": [{"kind": "ball", "on": [0, 1], "radius": 1, "name": "disc"}]}"#;
    fs::write(file, problem).unwrap();
    proxpath(&["solve", file, "--certificate", certificate]);
    assert_eq!(
        json(&["check", file, certificate, "--coq", coq, "--digits", "4"]).0,
        0
    );
    let text = fs::read_to_string(coq).unwrap();
    for part in [
        "forall width fun_1 S x_2 : R",
        "(* disc *) sqrt (width ^ 2 + fun_1 ^ 2) <= 1",
        "-1.415 <= - width - fun_1.",
    ] {
        assert!(text.contains(part), "{text}");
    }
    assert_ne!(coqc(&paths[2]), Some(false), "{text}");
}

#[test]
fn a_chain_of_faces_becomes_a_theorem() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["p.json", "p.cert", "P.v"].map(|name| folder.path().join(name));
    let [file, certificate, coq] = paths.each_ref().map(|path| path.to_str().unwrap());
    fs::write(file, crate::verifier::WEAKLY_INFEASIBLE[0]).unwrap();
    fs::write(certificate, crate::verifier::WEAKLY_INFEASIBLE[1]).unwrap();
    assert_eq!(json(&["check", file, certificate, "--coq", coq]).0, 0);
    assert_ne!(coqc(&paths[2]), Some(false));
}

#[test]
fn benchmark_files_become_theorems_at_30_digits() {
    // The values published with each file.
    for (name, published) in [
        ("sdplib/truss4.dat-s", "-9.009996"),
        ("sdplib/control1.dat-s", "17.78463"),
        ("netlib/afiro.mps", "-464.75314286"),
        ("graphs/g05_60.0", "550.04542"),
    ] {
        let Some(file) = shared(&format!("data/{name}")) else {
            return;
        };
        let folder = tempfile::tempdir().unwrap();
        let (certificate, out) = (folder.path().join("cert"), folder.path().join("Out.v"));
        let [file, certificate, coq] =
            [&file, &certificate, &out].map(|path| path.to_str().unwrap());
        let solved = proxpath(&[
            "solve",
            file,
            "--digits",
            "30",
            "--certificate",
            certificate,
        ]);
        assert!(solved.status.success(), "{name}");
        assert_eq!(json(&["check", file, certificate, "--coq", coq]).0, 0);
        let text = fs::read_to_string(&out).unwrap();
        let stated = |theorem| {
            let statement = text
                .split(theorem)
                .nth(1)
                .unwrap()
                .split("Q2R ")
                .nth(1)
                .unwrap();
            let bound = statement.split(['<', '\n']).next().unwrap();
            let bound = bound.replace(['(', ')', ' '], "").replace('#', "/");
            parse_number(bound.trim_end_matches('.')).unwrap()
        };
        let (lower, upper) = (stated("Theorem lower_bound"), stated("Theorem upper_bound"));
        let relative = |value: Rational| ((value - &lower) / &lower).abs();
        assert!(relative(upper) <= parse_number("1e-30").unwrap(), "{name}");
        assert!(relative(parse_number(published).unwrap()) < 1e-6, "{name}");
        assert_ne!(coqc(&out), Some(false), "{name}");
    }
}
