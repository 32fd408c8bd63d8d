//! MPS as other tools write it. No line that could be data is dropped.

use proxpath::Format;

use super::{assert_optimum, assert_read, assert_refusal, load_as};

/// Minimise 2 X + 3 Y with X + Y >= 4 and X <= 3. The optimum is 9.
const DIET: &str = "\
NAME          DIET
ROWS
 N  COST
 G  NEED
COLUMNS
    X         COST                 2   NEED                 1
    Y         COST                 3   NEED                 1
RHS
    RHS       NEED                 4
BOUNDS
 UP BND       X                    3
ENDATA
";

/// The problem with each of these pieces replaced.
fn diet(edits: &[(&str, &str)]) -> String {
    edits.iter().fold(DIET.into(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    })
}

#[test]
fn an_indented_star_starts_a_name() {
    for edits in [
        &[("    RHS   ", "    *RHS* ")][..],
        &[("    Y  ", "    *Y ")],
        &[("RHS       NEED", "NEED"), ("NEED", "*NEED")],
    ] {
        assert_read("a.mps", &diet(edits), "9", "start a name");
    }
    for (section, optimum) in [
        ("RANGES\n *RNG* NEED 1", "-15"),
        ("QUADOBJ\n *Y *Y 2", "-8.25"),
    ] {
        let rest = format!("{section}\nENDATA");
        let edits = [
            ("    Y  ", " *Y "),
            ("COST                 ", "COST -"),
            ("ENDATA", &*rest),
        ];
        // With the range, X + Y <= 5, which Y takes. With the square, X = 3 and Y = 1.5.
        assert_read("a.mps", &diet(&edits), optimum, "start a name");
    }
}

#[test]
fn a_star_before_text_is_a_comment() {
    let with = |comment: &str| diet(&[("RHS\n", &format!("{comment}\nRHS\n"))]);
    assert_read("a.mps", &with("*Z COST -1"), "9", "");
    assert_read(
        "a.mps",
        &with("  * two goods, 2 rows"),
        "9",
        "taken as a comment",
    );
    assert_read("a.mps", &with("  * Z COST -1"), "9", "taken as a comment");
    assert_read(
        "a.mps",
        &with("Y2 COST 9\n*Z COST -1"),
        "9",
        "indent the line",
    );
    assert_refusal("a.mps", &with("  * COST -1"), 8, "either a comment or data");
    assert_refusal("a.mps", &with("  *Z CSOT -1"), 8, "not declared");
}

#[test]
fn a_dollar_starts_a_name_if_it_is_declared() {
    let text = diet(&[("NEED", "$NED"), ("    Y   ", "    Y 2 ")]);
    assert_read("a.mps", &text, "9", "");
}

#[test]
fn a_column_may_first_appear_after_columns() {
    for rest in [" UP BND IDLE 7", " FR BND IDLE", " UP IDLE 7"] {
        let text = diet(&[("ENDATA", &format!("{rest}\nENDATA"))]);
        assert_read(
            "a.mps",
            &text,
            "9",
            "(`IDLE`): a column that COLUMNS does not have",
        );
    }
    let text = diet(&[("ENDATA", " LO BND W 2\nQUADOBJ\n W W 1\n V V 1\nENDATA")]);
    assert_read("a.mps", &text, "11", "(`W`) and 1 other place");
    assert_refusal(
        "a.mps",
        &diet(&[("X                    3", "X")]),
        11,
        "a value",
    );
}

#[test]
fn text_may_follow_endata_but_data_may_not() {
    let with = |rest: &str| format!("{DIET}{rest}");
    assert_read(
        "a.mps",
        &with("Made by hand.\nThe best cost is 9.\nEOF"),
        "9",
        "after ENDATA",
    );
    for (rest, line) in [("NAME\nQUADOBJ\n X X 2\nENDATA", 14), (" UP BND Y 0.5", 13)] {
        assert_refusal("a.mps", &with(rest), line, "could be data");
    }
}

#[test]
fn lazy_rows_and_cuts_are_constraints() {
    for (section, warning) in [
        ("LAZYCONS", ""),
        ("LAZYCONS 2", ""),
        ("DELAYEDROWS", ""),
        ("USERCUTS", "(`CAP`): a cut is kept"),
    ] {
        let rows = format!("{section}\n L CAP\nCOLUMNS\n X CAP 1");
        let text = diet(&[("COLUMNS", &rows), ("BOUNDS", " RHS CAP 2\nBOUNDS")]);
        assert_read("a.mps", &text, "10", warning);
    }
}

#[test]
fn the_sense_has_several_spellings_and_one_value() {
    let with = |sense: &str| {
        diet(&[
            ("ROWS", &format!("{sense}\nROWS")),
            ("ENDATA", " UP BND Y 5\nENDATA"),
        ])
    };
    for sense in ["OBJSEN\n MAX", "OBJSENS MAX", "objsense\n maximize"] {
        assert_read("a.mps", &with(sense), "21", "");
    }
    assert_refusal(
        "a.mps",
        &with("OBJSENSE\n MAX\n MIN"),
        4,
        "both MIN and MAX",
    );
    assert_read(
        "a.mps",
        &format!("*SENSE:Maximize\n{DIET}"),
        "9",
        "is minimised",
    );
}

#[test]
fn a_file_that_fits_both_layouts_needs_one_named() {
    // As free MPS, the first pair gives the objective a constant.
    let text = diet(&[("RHS       NEED", "COST -5   NEED")]);
    assert_refusal("a.mps", &text, 9, "two readings");
    for (format, optimum) in [(Format::FixedMps, "9"), (Format::FreeMps, "14")] {
        assert_optimum(&load_as(format, &text).unwrap().problem, optimum);
    }
}
