//! `proxpath-verify`, which is extracted from Coq, against `proxpath check`.

use std::fs;
use std::path::Path;
use std::process::Command;

use proxpath::text::parse_number;

use crate::support::{json, proxpath, skip};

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

/// The exit status and all that was printed, or nothing if the verifier is not built.
fn verify(file: &Path, certificate: &Path) -> Option<(i32, String)> {
    let program = Path::new(ROOT).join("target/proxpath-verify");
    if !program.exists() {
        skip("run `make verifier` first");
        return None;
    }
    let output = Command::new(program).args([file, certificate]).output();
    let output = output.unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    Some((output.status.code().unwrap(), printed))
}

fn verify_texts(problem: &str, certificate: &str) -> Option<(i32, String)> {
    let folder = tempfile::tempdir().unwrap();
    let files = ["problem", "certificate"].map(|name| folder.path().join(name));
    fs::write(&files[0], problem).unwrap();
    fs::write(&files[1], certificate).unwrap();
    verify(&files[0], &files[1])
}

/// Whether both checkers accept. Panics if only one does, or if their bounds differ.
fn both_accept(file: &Path, certificate: &Path) -> Option<bool> {
    let (status, printed) = verify(file, certificate)?;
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
    fs::write(fresh("nearby.json"), NEARBY[0]).unwrap();
    fs::write(fresh("nearby.cert"), certificate(NEARBY[1])).unwrap();
    pairs.push([fresh("nearby.json"), fresh("nearby.cert")]);
    for file in [json, cbf, stored("samples/template.json")] {
        for flags in [&[][..], &["--loosen", "1e-3"]] {
            let certificate = fresh(&format!("{}.cert", pairs.len()));
            let paths = [&file, &certificate].map(|path| path.to_str().unwrap());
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
        (r#"{"c": [1]}"#, r#""model": "maxcut""#, "model"),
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
