//! A line that is refused points at its cause, and changes nothing.

use proxpath::algebra::{Data, Draft};
use proxpath::{Error, Problem};

/// A line, the part of it that is to blame, and some words of the message.
#[rustfmt::skip]
const REFUSED: &[(&str, &str, &str)] = &[
    ("minimize x[0] - 2*norm1(x)", "norm1(x)", "not convex"),
    ("maximize y + exp(y)", "exp(y)", "not convex"),
    ("minimize y^2 + x[0]*x[1]", "x[0]*x[1]", "not convex"),
    ("minimize 1 - y^2", "y^2", "not convex"),
    ("minimize y + y^3", "y^3", "not convex"),
    ("minimize 2 + 1/y", "1/y", "not convex"),
    ("minimize 1 + y*abs(y)", "y*abs(y)", "not convex"),
    ("minimize exp(log(y))", "log(y)", "not convex"),
    ("maximize sqrt(abs(y))", "abs(y)", "not convex"),
    ("minimize norm2(abs(x) - 1)", "abs(x)", "not convex"),
    ("subject to norm2(x) >= 1", "norm2(x)", "not convex"),
    ("subject to 1 <= abs(y) <= 2", "abs(y)", "not convex"),
    ("subject to y^2 == 1", "y^2", "not convex"),
    ("subject to x[0]*x[1] >= 1", "x[0]*x[1]", "not convex"),
    ("subject to y < 1", "y < 1", "closed"),
    ("subject to 2 <= y <= 1", "2", "above the upper bound"),
    ("subject to y >= 0, M >> 0", "M >> 0", "not a symmetric"),
    ("subject to M + M' >> 1", "1", "a matrix, or 0"),
    ("subject to exp(y) <= 2 by prox", "exp(y) <= 2", "no prox"),
    ("subject to x <= [1, 2]", "x <= [1, 2]", "shapes differ"),
    ("minimize x", "x", "must be a number"),
    ("minimize x[3]", "3", "no such place"),
    ("minimize y + z", "z", "unknown name"),
    ("minimize sqrt(2)*y", "sqrt(2)", "exact"),
    ("minimize y/(1 - 1)", "y/(1 - 1)", "divides by zero"),
    ("minimize 2y", "y", "expected an operator"),
    ("minimize 9^9^9*y", "9^9^9", "limit"),
    ("minimize trace(eye(100000))", "eye(100000)", "limit"),
    ("variable z, y", "y", "already"),
    ("variable z[10000, 1000]", "z[10000, 1000]", "limit"),
    ("variable z[2, 3] symmetric", "z[2, 3]", "cannot be symmetric"),
];

#[test]
fn a_refused_line_points_at_its_cause() {
    let mut draft = Draft::default();
    draft
        .state("variable x[3], y, M[2, 2]", &Data::new())
        .unwrap();
    let before = draft.show();
    for (line, blamed, words) in REFUSED {
        let fault = draft.state(line, &Data::new()).expect_err(line);
        assert!(fault.message.contains(words), "{line}: {fault}");
        assert_eq!(&line[fault.place.unwrap()], *blamed, "{line}");
        assert_eq!(draft.show(), before);
    }
}

#[test]
fn a_file_gives_the_line_and_a_caret() {
    let error =
        Problem::parse("# café\nvariable λ\nminimize λ +  # more\n  2 * log(λ)\n").unwrap_err();
    let Error::Input { line, cause, .. } = error else {
        panic!("{error}")
    };
    assert_eq!(line, Some(4));
    assert!(
        cause.contains("\n    2 * log(λ)\n        ^^^^^^\n"),
        "{cause}"
    );
}

#[test]
fn a_later_version_and_deep_nesting_are_refused() {
    let refusal = |text: &str| Problem::parse(text).unwrap_err().to_string();
    assert!(refusal("# proxpath problem, version 2\nvariable x").contains("version 2"));
    for nest in ["(", "-", "abs(", "x^"] {
        assert!(
            refusal(&format!("variable x\nminimize {}x", nest.repeat(100_000))).contains("limit")
        );
    }
    assert!(refusal(&format!("variable x\nminimize x{}", "'".repeat(100_000))).contains("limit"));
}
