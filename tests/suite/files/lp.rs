//! CPLEX's LP format. Each optimum is worked out by hand, and would change if the feature were misread.

use proxpath::Format;

use super::{assert_read, assert_refusal, content, load, sample};

fn minimise(objective: &str, rest: &str) -> String {
    format!("Minimize\n obj: {objective}\nSubject To\n{rest}\nEnd\n")
}

#[test]
fn the_sample_is_the_problem_of_its_mps_file() {
    let [lp, mps] = ["blend.lp", "blend.qps"].map(|name| load(name, &sample(name)).unwrap());
    assert_eq!(
        (lp.format, content(&lp.problem)),
        (Format::Lp, content(&mps.problem))
    );
    assert_eq!(lp.problem.row_names(), mps.problem.row_names());
}

#[test]
fn keywords_have_many_spellings() {
    for (sense, rows, bounds) in [
        ("MAXIMIZE", "SUBJECT TO", "BOUNDS"),
        ("max", "st", "bound"),
        ("Maximum", "s.t.", "Bounds"),
        ("maximise", "such that", "bounds"),
    ] {
        let text = format!(
            "\\* a *\\\n{sense} 2x+3y\n{rows} x+y<4 \\ c\n{bounds}\ny=<1\nbin\ngen\nsemi-continuous\nend"
        );
        assert_read("a.lp", &text, "9", "");
        assert_read("bare", &text, "9", "");
    }
}

#[test]
fn terms_add_up_and_run_over_lines() {
    for (objective, rows, optimum) in [
        ("x + 2 x - - x + 5 - 1", "x >= 2", "12"),
        ("2e1x + 1.5e-1 y + 3e", "x >= 1\n y >= 20\n e >= 1", "26"),
        (
            "\n+2 x\n+3\n y",
            "c:\n+1 x\n+1 y\n>= 4\n\n d:\n -x\n >=\n -3",
            "9",
        ),
        ("x", "x + 1 >= 3", "2"),
        ("x", "2 <= 3 x <= 5", "2/3"),
        ("-x", "5 >= 3 x >= 2", "-5/3"),
        ("x", "1/3 x = 2", "6"),
        ("x", "empty: >= -1\n x >= 1\n loose: x <= inf", "1"),
        ("", "x >= 1", "0"),
        ("x[1,-2] + y(a,b)", "r[0]: x[1,-2] + 2 y(a,b) >= 4", "2"),
        (
            "gen + 2 end + 3 st",
            "bin: gen + end >= 1\n gen <= 0\n st >= 1",
            "5",
        ),
        ("x", "x >= 1\nLazy Constraints\n x >= 2", "2"),
        ("-4 x + [ 2 x^2 ]/2", "", "-4"),
        ("- [ - x ^ 2 - 2 x * y - 2 y * y ] / 2", "x + y = 2", "2"),
    ] {
        assert_read("a.lp", &minimise(objective, rows), optimum, "");
    }
}

#[test]
fn bounds_take_every_form() {
    for (bounds, least, most, warning) in [
        ("", 0, 9, ""),
        ("x >= -2", -2, 9, ""),
        ("-2 <= x", -2, 9, ""),
        ("x <= 4", 0, 4, ""),
        ("4 >= x >= 1", 1, 4, ""),
        ("x = 3", 3, 3, ""),
        ("x Free", -9, 9, ""),
        ("-Infinity <= x <= -4", -9, -4, ""),
        ("-1e30 <= x <= +1e+30", -9, 9, "taken as infinite"),
        ("x <= 4\n x <= 5", 0, 5, "given twice"),
        ("w <= 4", 0, 9, "(`w`): a variable that is in neither"),
        ("x <= 4\nGenerals\n x", 0, 4, "relaxation"),
        ("Binaries\n x", 0, 1, "relaxation"),
    ] {
        let rest = format!("-9 <= x <= 9\nBounds\n {bounds}");
        assert_read("a.lp", &minimise("x", &rest), &least.to_string(), warning);
        assert_read(
            "a.lp",
            &minimise("-x", &rest),
            &(-most).to_string(),
            warning,
        );
    }
    let crossed = load("a.lp", &minimise("x", "Bounds\n x <= -1")).unwrap();
    assert!(crossed.warnings[0].contains("leaves the lower bound at 0"));
}

#[test]
fn what_is_not_read_is_refused_at_its_line() {
    for (objective, rest, line, words) in [
        ("x y", "", 2, "a sign"),
        ("x^2", "", 2, "must stand in"),
        ("[ x^2 ]", "", 2, "tools disagree"),
        ("[ x^3 ]/2", "", 2, "a square"),
        ("[ x*y ]/2", "", 2, "not convex"),
        ("inf x", "", 2, "finite"),
        ("x", "x >= y", 4, "on the left"),
        ("x", "x >= 2 y\n + z <= 3", 4, "end of the line"),
        ("x", "1,5 x >= 2", 4, "a sign or a comparison"),
        ("x", "1 <= x >= 2", 4, "both be"),
        ("x", "x + [ x^2 ] <= 1", 4, "quadratic constraints"),
        ("x", "b = 1 -> x >= 1", 4, "indicator"),
        ("x", "Bounds\n 2 x <= 1", 5, "one variable"),
        ("x", "Bounds\n x >= inf", 5, "no number can meet it"),
        ("x", "General\n x", 5, "integer variables"),
        ("x", "Semis\n x", 5, "semi-continuous"),
        ("x", "SOS\n s1: S1:: x:1", 5, "special ordered"),
        ("x", "Maximize\n x", 4, "second objective"),
        ("x", "End\n x >= 1", 5, "could be data"),
    ] {
        assert_refusal("a.lp", &minimise(objective, rest), line, words);
    }
    assert_refusal("a.lp", "max: 3x;\nc1: x <= 4;", 1, "lp_solve");
    assert_refusal("a.lp", "Minimize\n x\nSubject To\n x >= 1", 4, "truncated");
}
