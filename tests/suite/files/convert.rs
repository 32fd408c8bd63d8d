//! Writing a problem changes no number, and lists every rewriting.

use std::fs;

use proxpath::text::Source;
use proxpath::{Format, Model, Options, Problem, ReadOptions, Status, solve};

use super::{PROBLEMS, assert_optimum, content, load, sample, sample_path};
use crate::support::{json, shared};

const CONIC: [(Format, &str); 6] = [
    (Format::Json, "a.json"),
    (Format::Cbf, "a.cbf"),
    (Format::Sdpa, "a.dat-s"),
    (Format::SdpaDense, "a.dat"),
    (Format::Mps, "a.mps"),
    (Format::Lp, "a.lp"),
];

#[test]
fn a_problem_comes_back_from_its_own_kind_of_format() {
    for name in PROBLEMS {
        let loaded = load(name, &sample(name)).unwrap();
        let formats = match (loaded.problem.model(), loaded.format) {
            (Some(_), _) => vec![Format::Graph, Format::MatrixMarket, Format::Csv],
            (_, Format::Sdpa | Format::SdpaDense) => {
                vec![Format::Json, Format::Sdpa, Format::SdpaDense]
            }
            _ => vec![Format::Json],
        };
        for format in formats {
            let mut options = ReadOptions::default();
            options.model = loaded.problem.model();
            let name = if format == Format::Csv { "a.csv" } else { "a" };
            let text = loaded.problem.write(format).unwrap().text;
            let back = Problem::load(&Source::new(name, &text), &options).unwrap();
            assert_eq!(
                (back.format, content(&back.problem)),
                (format, content(&loaded.problem))
            );
        }
    }
}

#[test]
fn every_format_that_takes_a_problem_keeps_its_optimum() {
    let term = |c: &str, g: &str| {
        format!(r#"{{"c": {c}, "set": [{{"kind": "box", "lower": -1, "upper": 1}}], "g": [{g}]}}"#)
    };
    // Each problem, its optimum, and how many of the formats can hold it.
    let cases = [
        (sample("blend.qps"), "8", 6),
        (sample("blocks.dat-s"), "3.25", 4),
        (sample("cones.cbf"), "7.5", 4),
        (r#"{"c": ["1/3"], "offset": "1/7", "set": [{"kind": "nonnegative", "b": "-2/3"}]}"#.into(), "23/63", 6),
        (r#"{"c": [0, 0, 1], "equalities": {"A": [[1, 0, 0], [0, 3, 0]], "b": [0, 1]}, "set": [{"kind": "exp"}]}"#.into(), "1/3", 2),
        (r#"{"c": [1, 1], "set": [{"kind": "psd_interval", "F": [[[1, 0], [0, 0]], [[0, 0], [0, -1]]], "U": [[2, 0], [0, 3]]}]}"#.into(), "-3", 4),
        (term("[3, 1]", r#"{"kind": "l1", "weight": 2, "center": "1/3"}"#), "0", 6),
        (term("[3, 1]", r#"{"kind": "linf", "weight": 2}"#), "-2", 6),
        (term("[3, 4]", r#"{"kind": "l2", "weight": 6, "center": 0.5}"#), "3.5", 4),
        (term("[3, 4]", r#"{"kind": "ball", "radius": "1/3"}"#), "-5/3", 4),
        (term("[3, 4]", r#"{"kind": "simplex"}"#), "3", 6),
        (term("[1, 0]", r#"{"kind": "quadratic", "P": [[2, 1], [1, 2]], "center": [0.25, 0]}"#), "-1/12", 6),
        (term("[3, 0, 0, 1]", r#"{"kind": "nuclear", "rows": 2, "weight": 2}"#), "-1", 4),
        (term("[0, 1, 1, 0]", r#"{"kind": "psd"}"#), "-2", 4),
    ];
    for (text, optimum, formats) in cases {
        let problem = Problem::parse(&text).unwrap();
        let written = CONIC.map(|(format, name)| Some((name, problem.write(format).ok()?)));
        assert_eq!(written.iter().flatten().count(), formats, "{text}");
        for (name, written) in written.into_iter().flatten() {
            assert!(
                name == "a.json" || !written.text.replace("] / 2", "").contains('/'),
                "{}",
                written.text
            );
            let back = load(name, &written.text).unwrap().problem;
            assert!(back.size() == problem.size() || !written.changes.is_empty());
            assert_optimum(&back, optimum);
        }
    }
}

#[test]
fn sdpa_says_that_it_negates_a_maximum() {
    let text = r#"{"sense": "max", "c": [2], "offset": 1, "set": [{"kind": "box", "lower": 0, "upper": 3}]}"#;
    for (format, name) in CONIC {
        let written = Problem::parse(text).unwrap().write(format).unwrap();
        let negated = written
            .changes
            .iter()
            .any(|change| change.contains("negated"));
        assert_eq!(negated, name.contains("dat"));
        assert_optimum(
            &load(name, &written.text).unwrap().problem,
            if negated { "-7" } else { "7" },
        );
    }
}

#[test]
fn what_a_solver_would_read_differently_has_a_note() {
    let row = |c: &str, a: &str, b: &str| {
        format!(r#"{{"c": [{c}], "set": [{{"kind": "nonnegative", "A": [[{a}]], "b": {b}}}]}}"#)
    };
    for (text, format, words) in [
        (
            row("-1", "-1", "1e25"),
            Format::Mps,
            "`X0` has the limit 1e25",
        ),
        (
            row("1", "2", "1e20"),
            Format::Lp,
            "`R0` has the limit -1e20",
        ),
        (row("1e20", "2", "1"), Format::Mps, "the cost 1e20"),
        (row("1", "1e15", "1"), Format::Lp, "HiGHS refuses"),
        (row("1", "1e-9", "1"), Format::Mps, "HiGHS drops"),
        (row("1", "1e-400", "1"), Format::Cbf, "double precision"),
        (row("1, 0", "1, 0", "1"), Format::Sdpa, "CSDP refuses"),
        (row("1", "2", "1e19"), Format::Mps, ""),
    ] {
        let notes = Problem::parse(&text)
            .unwrap()
            .write(format)
            .unwrap()
            .changes
            .concat();
        assert!(
            notes.contains(words) && notes.is_empty() == words.is_empty(),
            "{text}: {notes}"
        );
    }
}

#[test]
fn bounds_on_an_idle_variable_keep_the_outcome() {
    for (cost, status) in [
        (0, Status::Optimal),
        (1, Status::Unbounded),
        (-1, Status::Unbounded),
    ] {
        let text =
            format!(r#"{{"c": [1, {cost}], "set": [{{"kind": "nonnegative", "on": [0]}}]}}"#);
        let written = Problem::parse(&text)
            .unwrap()
            .write(Format::Sdpa)
            .unwrap()
            .text;
        assert!(
            written.lines().any(|line| line.starts_with("2 2 1 1 ")),
            "{written}"
        );
        let answer = solve(&Problem::parse(&written).unwrap(), &Options::default());
        assert_eq!(answer.unwrap().status, status);
    }
}

#[test]
fn a_graph_or_a_matrix_becomes_a_semidefinite_program() {
    let triangle = "3 3\n1 2 1\n2 3 1\n1 3 1";
    for (text, model, optimum) in [
        (triangle, Model::MaxCut, "9/4"),
        (triangle, Model::MaxKCut(4), "3"),
        ("2 2\n1 1 3\n2 2 1", Model::Cluster, "2"),
    ] {
        let mut options = ReadOptions::default();
        options.model = Some(model);
        let problem = Problem::load(&Source::new("g", text), &options)
            .unwrap()
            .problem;
        let written = problem.write(Format::Cbf).unwrap();
        assert!(!written.changes.is_empty());
        assert_optimum(&load("a.cbf", &written.text).unwrap().problem, optimum);
    }
}

#[test]
fn the_command_packs_its_file_and_keeps_the_old_one_if_it_fails() {
    let folder = tempfile::tempdir().unwrap();
    let place = |name| folder.path().join(name).display().to_string();
    let input = sample_path("cones.cbf").display().to_string();
    assert_eq!(json(&["convert", &input, &place("a.JSON.gz")]).0, 0);
    assert!(
        fs::read(place("a.JSON.gz"))
            .unwrap()
            .starts_with(b"\x1f\x8b")
    );
    assert_eq!(
        content(&Problem::read(place("a.JSON.gz")).unwrap()),
        content(&Problem::read(&input).unwrap())
    );
    for (name, words) in [("a.mps", "cannot hold"), ("a.doc", "names no format")] {
        fs::write(place(name), "old").unwrap();
        let (exit, result) = json(&["convert", &input, &place(name)]);
        assert!(
            exit == 2 && result["reason"].as_str().unwrap().contains(words),
            "{result}"
        );
        assert_eq!(fs::read_to_string(place(name)).unwrap(), "old");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn the_benchmark_files_are_read_and_written_again() {
    for folder in ["sdplib", "netlib", "qp", "cbf"] {
        let Some(folder) = shared(&format!("data/{folder}")) else {
            return;
        };
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            let mut options = ReadOptions::default();
            options.relax = true;
            let loaded = Problem::load(&Source::read(&path).unwrap(), &options).unwrap();
            let written = content(&loaded.problem);
            let again = content(&Problem::parse(&written).unwrap());
            assert!(again == written, "{}", path.display());
        }
    }
}
