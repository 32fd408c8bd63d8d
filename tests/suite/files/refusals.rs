//! Bad input gets its file, its line and its cause.

use std::fs;

use proxpath::PeerAnswer;
use proxpath::text::Source;

use super::{assert_error, assert_refusal, load, sample};
use crate::support::{json, shared};

/// Each case is a text, the line at fault, and words of the cause.
#[track_caller]
fn assert_refused(name: &str, cases: &[(&str, usize, &str)]) {
    for (text, line, words) in cases {
        assert_refusal(name, text, *line, words);
    }
}

/// Each case is a piece of the sample, what replaces it, the line at fault, and words of the cause.
#[track_caller]
fn assert_edits_refused(name: &str, cases: &[(&str, &str, usize, &str)]) {
    for (old, new, line, words) in cases {
        assert_refused(name, &[(&sample(name).replacen(old, new, 1), *line, words)]);
    }
}

#[test]
fn graphs() {
    assert_refused(
        "g",
        &[
            ("3 2\n0 1 1\n1 2 1", 2, "seems to number from 0"),
            ("3 2\n1 2 1\n2 4 1", 3, "out of range"),
            ("3 2\n1 2 1\n2 1 1", 3, "twice, on line 2 and on line 3"),
            (
                "3 3\n1 2 1\n2 3 1",
                1,
                "promises 3 edges, but the file lists 2",
            ),
            (
                "3 1\n1 2 1\n2 3 1",
                1,
                "promises 1 edge, but the file lists 2",
            ),
            ("3 2\n1 2 1\n2 3", 3, "`i j weight`"),
            ("3 1\n1 2 heavy", 2, "`heavy` is not a number"),
            ("3 1\n1 2 nan", 2, "only finite numbers"),
            ("3 1\n1 2 1,5", 2, "decimal point"),
            ("3;1\n1;2;1,5", 2, "decimal point"),
            ("3 1\n1 2 1/0", 2, "divides by zero"),
            ("3 1\n1.5 2 1", 2, "whole number"),
            ("hello", 1, "`nodes edges`"),
            (
                "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1",
                3,
                "must be symmetric",
            ),
            (
                "%%MatrixMarket matrix coordinate complex general\n2 2 0",
                1,
                "real|integer|pattern",
            ),
        ],
    );
}

#[test]
fn matrices() {
    assert_refused(
        "a.csv",
        &[
            ("#DIV/0!,0.5\n0.5,1", 1, "`#DIV/0!`"),
            ("NaN,0.5,2\n0.5,1,0\n2,0,1", 1, "`NaN`"),
            (",a,b\na,1,0\nb,0,1\nTotal,1,1", 4, "3 rows and 2 columns"),
            ("1,0\n0", 2, "this row has 1 entry"),
            ("1,0,0\n0,1,0", 2, "must be square"),
            ("1,,0\n0,1,0\n0,0,1", 1, "entry 2 of this row is empty"),
            ("1,0\n0,yes", 2, "`yes`"),
            ("1;1.234,5\n0;1", 1, "not a number"),
            ("1\t1,234\n1,234\t1", 1, "thousands separator"),
        ],
    );
}

#[test]
fn the_first_fault_of_a_large_file_is_the_one_named() {
    let matrix = |cell: &dyn Fn(usize) -> &'static str| {
        let row = |line| format!("{}{}\n", "1,".repeat(149), cell(line));
        (1..=150).map(row).collect::<String>()
    };
    for (bad, words) in [("1/0", "divides by zero"), ("x", "not a number")] {
        let text = matrix(&|line| if line % 40 == 0 { bad } else { "1" });
        assert_refused("a.csv", &[(&text, 40, words)]);
    }
    let path = |weight: &dyn Fn(usize) -> &'static str| {
        let edge = |line| format!("{} {line} {}\n", line - 1, weight(line));
        format!("5000 4999\n{}", (2..=5000).map(edge).collect::<String>())
    };
    let text = path(&|line| if line % 1200 == 0 { "x" } else { "1" });
    assert_refused("g", &[(&text, 1200, "not a number")]);
    // 10^200000 has 664,386 bits, and stands for 5,173 entries. So the 774th passes the limit.
    let text = path(&|line| if line % 5 == 0 { "1e200000" } else { "1" });
    assert_refused("g", &[(&text, 5 * 774, "expands past")]);
}

#[test]
fn json_problems() {
    let with = |member: &str| format!("{{\"c\": [1, 2],\n{member}}}");
    for (member, words) in [
        (r#""sets": []"#, "sets: unknown key"),
        (r#""c": [1]"#, "`c` appears twice"),
        (r#""sense": "up""#, "sense: expected"),
        (r#""version": 2"#, "reads version 1"),
        (r#""offset": NaN"#, "offset: `NaN` is not a number"),
        (r#""offset": 1,"#, "no comma before"),
        (
            r#""equalities": {"A": [[1]], "b": 1}"#,
            "equalities.A[0]: expected 2 entries, found 1",
        ),
        (
            r#""set": [{"kind": "cube"}]"#,
            "set[0].kind: expected one of",
        ),
        (
            r#""set": [{"kind": "box", "lower": 1, "upper": 0}]"#,
            "set[0].lower: entry 0 is 1, above",
        ),
        (
            r#""set": [{"kind": "ball", "radius": -1}]"#,
            "set[0].radius: -1 is negative",
        ),
        (r#""set": [{"kind": "exp"}]"#, "length 3"),
        (
            r#""set": [{"kind": "lorentz", "on": [2]}]"#,
            "set[0].on[0]: there is no variable 2",
        ),
        (
            r#""set": [{"kind": "psd", "F": [[[1]]]}]"#,
            "set[0].F: expected 2 entries",
        ),
        (
            r#""set": [{"kind": "psd", "on": [0], "F": [[[1, 2], [3, 1]]]}]"#,
            "set[0].F[0][0]: the matrix is not symmetric",
        ),
        (
            r#""g": [{"kind": "l1", "weight": -1}]"#,
            "g[0].weight: -1 is negative",
        ),
        (r#""g": [{"kind": "l2", "on": [0, 0]}]"#, "g[0].on[1]"),
        (
            r#""g": [{"kind": "nuclear", "rows": 0}]"#,
            "splits into 0 rows",
        ),
        (r#""g": [{"kind": "psd"}]"#, "length is a square"),
        (
            r#""g": [{"kind": "quadratic", "P": [[1, 2], [2, 1]]}]"#,
            "g[0].P: the problem is not convex",
        ),
        (
            r#""g": [{"kind": "quadratic", "P": [[1, 1], [1, 0.999999999999999999999999999999]]}]"#,
            "not convex",
        ),
    ] {
        assert_refused("a.json", &[(&with(member), 2, words)]);
    }
    assert_refused(
        "a.json",
        &[
            ("{}", 1, "`c` is missing"),
            ("{\"c\": [1,\n2", 2, "truncated"),
        ],
    );
}

#[test]
fn sdpa() {
    assert_edits_refused(
        "blocks.dat-s",
        &[
            (
                "1 1 1 1 1",
                "0 1 2 1 4",
                10,
                "twice, on line 7 and on line 10",
            ),
            ("1 1 1 1 1", "3 1 1 1 1", 10, "matrix `3` is out of range"),
            ("1 1 1 1 1", "1 1 3 1 1", 10, "row `3` is out of range"),
            ("1 1 1 1 1", "1 2 1 2 1", 10, "off its diagonal"),
            (
                "1 1 1 1 1",
                "1 1 1 1",
                10,
                "`matrix block row column value`",
            ),
            (
                "{1.0, 1.0}",
                "{1, 1, 1}",
                6,
                "expected 2 numbers for the costs, found 3",
            ),
            ("{2, -2}", "{2, 0}", 5, "size 0"),
        ],
    );
    assert_edits_refused(
        "blocks.dat",
        &[("{-1.5, 0}", "{1.5, 0}", 6, "not symmetric")],
    );
}

#[test]
fn mps() {
    assert_edits_refused(
        "blend.qps",
        &[
            (" G  SUM", " Q  SUM", 5, "a row's type"),
            (" E  LINK", " E  SUM", 6, "already declared on line 5"),
            (
                "LINK      -1",
                "LNK       -1",
                9,
                "`LNK` is not declared in ROWS",
            ),
            ("LINK      -1", "SUM       -1", 9, "given twice"),
            ("RANGES", "RANGE", 14, "not a section"),
            (" UP BND", " SC BND", 17, "semi-continuous"),
            ("QUADOBJ", "QCMATRIX SUM", 20, "quadratic constraint"),
            ("QUADOBJ", "QMATRIX", 21, "must be symmetric"),
            (
                "Y         Y         2",
                "Y         X         1",
                23,
                "given twice",
            ),
            (
                "Y         Y         2",
                "Y         Y         0.1",
                21,
                "not convex",
            ),
            ("ENDATA", "", 23, "truncated"),
        ],
    );
}

#[test]
fn cbf() {
    assert_edits_refused(
        "cones.cbf",
        &[
            ("VER\n3", "VER\n9", 3, "limit of 4"),
            ("QR 4", "QR 3", 13, "add up to 3"),
            ("QR 4", "EXP 4", 14, "cannot have length 4"),
            ("QR 4", "SVECPSD 4", 14, "not one that proxpath reads"),
            ("1 3 1", "1 4 1", 40, "variable `4` is out of range"),
            ("1 3 1", "0 2 1", 40, "twice, on line 39 and on line 40"),
            ("BCOORD\n3", "BCOORD\n4", 46, "truncated"),
            ("BCOORD\n3", "BCOORD\n2", 46, "expected a keyword"),
        ],
    );
}

#[test]
fn answers() {
    let problem = load("blocks.dat-s", &sample("blocks.dat-s"))
        .unwrap()
        .problem;
    for (text, line, words) in [
        (
            r#"{"status": "solved"}"#,
            1,
            "status: expected one of optimal",
        ),
        (
            r#"{"status": "optimal", "x": [1]}"#,
            1,
            "1 entry, but the problem has 2 variables",
        ),
        (
            r#"{"status": "optimal", "objective": "low"}"#,
            1,
            "objective: `low`",
        ),
        ("1 2 3", 1, "3 entries"),
        ("1 2\n1 1 1 1 1\n1 1 2 2 1\n2 1 1 1 1", 4, "truncated"),
        (
            "phase.value = pdOPT\nobjValPrimal = 1\nxVec =\n{1, 2",
            4,
            "truncated",
        ),
        ("Segmentation fault", 1, "a JSON answer"),
    ] {
        let error = PeerAnswer::read(&Source::new("answer", text), &problem).err();
        assert_error(error, text, line, words);
    }
}

/// Whatever follows the last number that the format counts or closes can go unnoticed; no earlier cut does.
#[test]
fn a_truncated_file_is_refused() {
    for name in [
        "template.json",
        "blocks.dat",
        "blend.qps",
        "blend.lp",
        "square.txt",
        "square.graph",
        "square.col",
        "square.mtx",
        "friends.csv",
    ] {
        let text = sample(name);
        let last = text.rfind(char::is_alphanumeric).unwrap();
        let end = text[..last].rfind([' ', ',']).unwrap() + 1;
        // The first entry of a matrix is a matrix.
        for cut in (0..=end).filter(|cut| name != "friends.csv" || *cut > 2) {
            assert!(load(name, &text[..cut]).is_err(), "{}", &text[..cut]);
        }
    }
    let sparse = sample("blocks.dat-s");
    let cut = &sparse[..sparse.find("2 1 2 2").unwrap()];
    assert!(load("a.dat-s", cut).unwrap().warnings[0].contains("truncated"));
    assert_refused(
        "a.dat-s",
        &[(&sparse[..sparse.find("1 1 1 1 1").unwrap()], 9, "truncated")],
    );
}

#[test]
fn the_command_exits_with_2_and_escapes_what_it_quotes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bad.txt");
    fs::write(&path, "2 1\n1 2 \u{1b}[2J").unwrap();
    let (exit, result) = json(&["solve", path.to_str().unwrap()]);
    assert_eq!((exit, result["line"].as_u64()), (2, Some(2)));
    assert!(
        result["reason"]
            .as_str()
            .unwrap()
            .contains("bad.txt:2: `\\u{1b}[2J`")
    );
}

#[test]
fn the_shared_files_that_must_be_refused_are() {
    for (name, words) in [
        ("cases/twice.dat-s", "on line 8 and on line 9"),
        ("data/cbf/exp_ising.cbf", "--relax"),
    ] {
        let Some(path) = shared(name) else { return };
        let (exit, result) = json(&["solve", path.to_str().unwrap()]);
        assert!(
            exit == 2 && result["reason"].as_str().unwrap().contains(words),
            "{result}"
        );
    }
}
