//! Each kind of set and term lowers to the template that its JSON spells, and is printed back.

use proxpath::algebra::Draft;
use proxpath::{Format, Problem};

use super::{reread, typed};

/// What follows `variable x[4]`, and the members of the JSON problem.
#[rustfmt::skip]
const KINDS: &[(&str, &str)] = &[
    ("maximize 7 + x[0] - x[1]/3 + 2*(x[3] - 0.1)", r#""sense": "max", "c": [1, "-1/3", 0, 2], "offset": 6.8"#),
    ("subject to [[1, 2, 0, 0], [0, 0, 1, 1]] * x == [3, 4]", r#""equalities": {"A": [[1, 2, 0, 0], [0, 0, 1, 1]], "b": [3, 4]}"#),
    ("subject to x[:2] >= 0; subject to x[0] + 2*x[3] <= 8", r#""set": [{"kind": "nonnegative", "A": [[1, 0, 0, 0], [0, 1, 0, 0], [-1, 0, 0, -2]], "b": [0, 0, 8]}]"#),
    ("subject to -1 <= x <= [1, 2, 3, 4]", r#""set": [{"kind": "box", "lower": -1, "upper": [1, 2, 3, 4]}]"#),
    ("subject to 2 >= x >= -2", r#""set": [{"kind": "box", "lower": -2, "upper": 2}]"#),
    ("subject to abs(x) <= 2", r#""set": [{"kind": "box", "lower": -2, "upper": 2}]"#),
    ("subject to 2*norm2(x - 1) <= 3", r#""set": [{"kind": "ball", "b": -1, "radius": 1.5}]"#),
    ("subject to x[0]^2 + (x[1] - 1)^2 <= 4", r#""set": [{"kind": "ball", "on": [0, 1], "b": [0, -1], "radius": 2}]"#),
    ("subject to x[0] >= norm(x[1:])", r#""set": [{"kind": "lorentz"}]"#),
    ("subject to exp_cone(x[0], x[1], x[2])", r#""set": [{"kind": "exp", "on": [0, 1, 2]}]"#),
    ("subject to exp(x[0]) <= x[1]", r#""set": [{"kind": "exp", "A": [[1, 0, 0, 0], [0, 0, 0, 0], [0, 1, 0, 0]], "b": [0, 1, 0]}]"#),
    ("subject to power_cone(x[:3], 1/3)", r#""set": [{"kind": "power", "on": [0, 1, 2], "alpha": "1/3"}]"#),
    ("subject to [[x[0], 1], [1, x[1]]] >> 0", r#""set": [{"kind": "psd", "on": [0, 1], "F0": [[0, 1], [1, 0]], "F": [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]}]"#),
    ("subject to eye(2) << x[0]*ones(2, 2) + 2*eye(2) << 4*eye(2)", r#""set": [{"kind": "psd_interval", "on": [0], "F0": [[1, 0], [0, 1]], "F": [[[1, 1], [1, 1]]], "U": [[3, 0], [0, 3]]}]"#),
    ("minimize 2*norm1(x)", r#""g": [{"kind": "l1", "weight": 2}]"#),
    ("maximize -dot([1, 2], abs([1, 4] - 2*x[:2]))", r#""sense": "max", "g": [{"kind": "l1", "on": [0, 1], "weight": [2, 4], "center": [0.5, 2]}]"#),
    ("minimize norm2(1 - x[:2]) + norm2(x[2:])/3", r#""g": [{"kind": "l2", "on": [0, 1], "center": 1}, {"kind": "l2", "on": [2, 3], "weight": "1/3"}]"#),
    ("minimize norm_inf(3*x)", r#""g": [{"kind": "linf", "weight": 3}]"#),
    ("minimize nuclear(reshape(x, 2, 2))", r#""g": [{"kind": "nuclear", "rows": 2}]"#),
    ("minimize x[0]^2 - x[0]*x[1] + x[1]^2", r#""g": [{"kind": "quadratic", "on": [0, 1], "P": [[2, -1], [-1, 2]]}]"#),
    ("let P = [[2, 1],; [1, 3]]; minimize (x[2:] - 1)' * P * (x[2:] - 1) / 2", r#""g": [{"kind": "quadratic", "on": [2, 3], "center": 1, "P": [[2, 1], [1, 3]]}]"#),
    ("minimize sum_squares([[1, 2, 0, 0], [0, 1, 1, 1]] @ x - [3, 4])", r#""g": [{"kind": "squares", "A": [[1, 2, 0, 0], [0, 1, 1, 1]], "b": [3, 4], "weight": 2}]"#),
    ("subject to 0 <= x <= 1 by prox", r#""g": [{"kind": "box", "lower": 0, "upper": 1}]"#),
    ("subject to x >= 1 by prox", r#""g": [{"kind": "nonnegative", "center": 1}]"#),
    ("subject to x in simplex by prox", r#""g": [{"kind": "simplex"}]"#),
    ("subject to norm2(x) <= 2 by prox", r#""g": [{"kind": "ball", "radius": 2}]"#),
    ("subject to norm2(x[1:]) <= x[0] by prox", r#""g": [{"kind": "lorentz"}]"#),
    ("subject to reshape(x, 2, 2) >> 0 by prox", r#""g": [{"kind": "psd"}]"#),
];

pub(super) fn statements() -> impl Iterator<Item = String> {
    KINDS
        .iter()
        .map(|(lines, _)| format!("variable x[4]; {lines}"))
}

fn json(problem: &Problem) -> String {
    problem.write(Format::Json).unwrap().text
}

#[test]
fn each_kind_lowers_to_its_json_and_is_printed_back() {
    for (lines, (_, members)) in statements().zip(KINDS) {
        let costs = if members.contains(r#""c""#) {
            ""
        } else {
            r#""c": [0, 0, 0, 0], "#
        };
        let expected = Problem::parse(&format!("{{{costs}{members}}}")).unwrap();
        assert_eq!(json(&typed(&lines)), json(&expected), "{lines}");
        assert_eq!(json(&reread(&expected)), json(&expected), "{lines}");
    }
}

#[test]
fn show_says_what_is_in_f_and_in_g_under_the_declared_names() {
    let problem = typed(
        "variable X[3, 3] symmetric; variable y, t; maximize trace(X) - y/3 - norm1(X)/2; \
         subject to; \tX >> 0, diag(X) == 1; \ty + t <= 2 # a comment; subject to X >= -1/2 by prox",
    );
    let shown = Draft::of(&problem).unwrap().show();
    let words: Vec<_> = shown
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        words,
        [
            "variable X[3,3] symmetric",
            "variable y, t",
            "maximize trace(X) - y/3 - 0.5*norm1(X) # in g: l1",
            "subject to diag(X) == 1 # an equality",
            "subject to X >> 0 # in f: psd",
            "subject to y + t <= 2 # in f: nonnegative",
            "subject to X >= -0.5 by prox # in g: nonnegative",
        ]
    );
    assert_eq!(json(&Problem::parse(&shown).unwrap()), json(&problem));
}

#[test]
fn large_data_are_abridged_on_the_screen_and_whole_in_a_file() {
    let rows: String = (1..300)
        .map(|i| format!("; subject to x[0] + {i}*x[{i}] <= 1"))
        .collect();
    let costs: Vec<_> = (1..=300).map(|i| i.to_string()).collect();
    let problem = typed(&format!(
        "variable x[300]; minimize dot([{}], x){rows}",
        costs.join(", ")
    ));
    let shown = Draft::of(&problem).unwrap().show();
    assert!(
        shown.len() < 800
            && shown.contains("(296 more) + 300*x[299]")
            && shown.contains("293 more lines"),
        "{shown}"
    );
    assert_eq!(json(&reread(&problem)), json(&problem));
}
