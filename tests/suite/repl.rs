//! The REPL, through pipes and scripts.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use proxpath::Rational;
use proxpath::text::parse_number;

use crate::support::proxpath;

/// The iterate of Box after 100 steps of `paper` from t0 = 7.
const BOX_ITERATE: &str = "-0.767662273219107822346753315711220121006816685";

/// Pipes `input` into the REPL, which works in `folder` and breaks its lines at 80 columns.
pub fn piped(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_proxpath"))
        .args(arguments)
        .current_dir(folder)
        .env("COLUMNS", "80")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A script that fails early leaves the rest unread.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

pub fn succeeded(output: Output) -> String {
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        output.status.success(),
        "{text}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    text
}

/// The replies to lines that must all work.
pub fn replies(lines: &str) -> String {
    succeeded(piped(tempfile::tempdir().unwrap().path(), &[], lines))
}

/// Each value that `print` gave for `name`.
pub fn printed(text: &str, name: &str) -> Vec<Rational> {
    let values = text
        .lines()
        .filter_map(|line| line.strip_prefix(name)?.strip_prefix(" = "));
    values
        .filter_map(|value| parse_number(value).ok())
        .collect()
}

#[track_caller]
pub fn assert_near(value: &Rational, expected: &str, tolerance: &str) {
    let error = (parse_number(expected).unwrap() - value).abs();
    assert!(
        error <= parse_number(tolerance).unwrap(),
        "{} is not {expected}",
        value.to_f64()
    );
}

#[test]
fn the_box_iterate_is_right_to_44_digits_at_256_bits() {
    let text = replies(
        "example box\nset t0 7\nprecision 256\nstep 100\nset show-digits 50\nprint x[0], σ",
    );
    assert_near(&printed(&text, "x[0]")[0], BOX_ITERATE, "1e-44");
    assert_near(&printed(&text, "σ")[0], "0.03247249677", "1e-11");
}

#[test]
fn going_back_and_forward_gives_the_same_bits() {
    let look = "print X[0, 1], lambda\n";
    let text = replies(&format!(
        "example petersen\nset history 1\nset show-digits 99\nstep 40\nprecision 128\nstep 60\n{look}\
         back 77\nstep 77\n{look}goto 0\ngoto 150\nback 50\n{look}back\n{look}"
    ));
    for name in ["X[0, 1]", "lambda"] {
        let values = printed(&text, name);
        assert!(
            values[0] == values[1] && values[0] == values[2] && values[0] != values[3],
            "{text}"
        );
    }
}

#[test]
fn a_breakpoint_stops_a_run_in_either_direction() {
    // t = 7 (1 - sigma)^k passes 1 between k = 58 and 59.
    let text = replies(
        "example box\nset t0 7\nbreak when t < 1\nrun\nprint k + 0\ndelete\nstep 30\nbreak when t > 1\nrun back\nprint k + 0",
    );
    assert_eq!(printed(&text, "k + 0"), [59, 58]);
}

#[test]
fn a_watch_stops_where_its_value_changes() {
    let text = replies("example box\nset t0 7\nwatch t < 1\nrun\nprint k + 0");
    assert_eq!(printed(&text, "k + 0"), [59]);
    assert!(text.contains("went from false to true"), "{text}");
}

#[test]
fn a_changed_entry_is_caught_and_can_be_taken_back() {
    let text = replies(
        "example box\nstep 10\nset x[0] 0.5\nprint failed(neighbourhood)\nset x[0] 2\nprint failed(interior)\n\
         undo\nundo\nprint violation",
    );
    for line in [
        "failed(neighbourhood) = true",
        "failed(interior) = true",
        "violation = false",
    ] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
}

/// The paper's Delta_k is the move of the step that leads to k + 1.
#[test]
fn the_errata_examples_reproduce_their_witnesses() {
    for (lines, name, expected) in [
        ("example erratum1", "c_beta", "0.0441826567"),
        ("example erratum2\nstep", "Delta", "0.4317641"),
        ("example erratum2\nstep 2", "lambda", "0.0795102"),
        ("example erratum3", "m0", "0.3030458"),
        ("example erratum3", "psi", "1.1270142"),
        ("example erratum4", "k_max", "278"),
        (
            "example erratum5\nbreak when Delta > c_beta\nrun",
            "k + 0",
            "80",
        ),
        ("example erratum5\ngoto 94", "Delta", "0.0445973"),
    ] {
        let text = replies(&format!("{lines}\nprint {name}"));
        assert_near(printed(&text, name).last().unwrap(), expected, "1e-7");
    }
}

#[test]
fn certify_encloses_the_optimum_in_a_file_that_check_accepts() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("k4"),
        "4 6\n1 2 1\n1 3 1\n1 4 1\n2 3 1\n2 4 1\n3 4 1\n",
    )
    .unwrap();
    succeeded(piped(
        folder.path(),
        &["k4", "--eps", "0.01"],
        "run\ncertify k4.cert",
    ));
    let checked = succeeded(piped(
        folder.path(),
        &["check", "k4", "k4.cert", "--json"],
        "",
    ));
    let checked: serde_json::Value = serde_json::from_str(&checked).unwrap();
    let [lower, upper] =
        ["lower", "upper"].map(|side| parse_number(checked[side].as_str().unwrap()).unwrap());
    assert!(lower <= 4 && upper >= 4);
    assert_near(&lower, "4", "0.01");
    assert_near(&upper, "4", "0.01");
}

#[test]
fn a_run_writes_the_files_that_are_set() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("edge"), "2 1\n1 2 1\n").unwrap();
    let settings = [
        "edge",
        "--eps=0.1",
        "--trace=steps",
        "--solution=point",
        "--certificate=proof",
    ];
    succeeded(piped(folder.path(), &settings, "step 5\nrun"));
    succeeded(piped(folder.path(), &["replay", "edge", "steps"], ""));
    succeeded(piped(folder.path(), &["check", "edge", "proof"], ""));
    let point = fs::read_to_string(folder.path().join("point")).unwrap();
    assert!(point.contains(r#""status":"optimal""#), "{point}");
}

#[test]
fn compare_finds_where_two_runs_part() {
    let text = replies("example box\ncompare f64 256 for 50\ncompare paper sharp for 50");
    let verdicts: Vec<_> = text
        .lines()
        .filter(|line| line.starts_with("the runs"))
        .collect();
    assert!(
        verdicts[0].starts_with("the runs do not part: x agrees to 1"),
        "{text}"
    );
    assert!(verdicts[1].starts_with("the runs part at k = 1,"), "{text}");
}

#[test]
fn a_saved_session_replays_to_the_same_output() {
    let folder = tempfile::tempdir().unwrap();
    let lines = "example polygon\nwatch λ\nstep 9\nset method sharp\nset x[1] = x[1] + 1e-3\nstep 3\nback\nchecks\n";
    let first = succeeded(piped(
        folder.path(),
        &[],
        format!("{lines}save 'my session'"),
    ));
    let again = succeeded(piped(folder.path(), &["run", "my session"], ""));
    assert_eq!(first, again + "wrote 8 lines to my session\n");
}

#[test]
fn a_script_stops_at_its_first_error_and_points_at_it() {
    let output = piped(
        Path::new("."),
        &[],
        "example box\nprint 1 + lamda\nprint 6 * 7",
    );
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    for part in ["stdin:2:11", "^^^^^", "did you mean `lambda`?"] {
        assert!(errors.contains(part), "{part} is not in {errors}");
    }
    assert!(!String::from_utf8(output.stdout).unwrap().contains("42"));
}

#[test]
fn a_script_reads_the_same_however_it_was_saved() {
    let script = "# café\nexample box\n\nset t0 0.7D+1\nstep\t100\nprint x[0] * -1";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        "\u{feff}"
            .encode_utf16()
            .chain(script.encode_utf16())
            .flat_map(order)
            .collect()
    };
    let variants: [Vec<u8>; 6] = [
        format!("\u{feff}{script}\n").into(),
        script.replace('\n', "\r\n").into(),
        script.replace('\n', "\r").into(),
        script.chars().map(|c| c as u8).collect(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    let (folder, expected) = (tempfile::tempdir().unwrap(), replies(script));
    assert_near(
        &-printed(&expected, "x[0] * -1").remove(0),
        BOX_ITERATE,
        "1e-10",
    );
    for bytes in variants {
        fs::write(folder.path().join("SCRIPT.TXT"), &bytes).unwrap();
        assert_eq!(
            succeeded(piped(folder.path(), &["run", "SCRIPT.TXT"], "")),
            expected
        );
        assert_eq!(succeeded(piped(folder.path(), &[], &bytes)), expected);
    }
}

#[test]
fn a_script_of_a_later_version_is_refused() {
    let output = piped(
        Path::new("."),
        &[],
        "# proxpath script, version 2\nexample box",
    );
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
}

#[test]
fn an_input_is_never_written_over() {
    let folder = tempfile::tempdir().unwrap();
    let graph = "2 1\n1 2 1\n";
    fs::write(folder.path().join("g.svg"), graph).unwrap();
    for line in [
        "save g.svg",
        "certify ./g.svg",
        "plot t g.svg",
        "set trace g.svg\nrun",
    ] {
        let output = piped(folder.path(), &["g.svg"], format!("step\n{line}"));
        assert_eq!(output.status.code(), Some(2), "{line}");
        assert_eq!(
            fs::read_to_string(folder.path().join("g.svg")).unwrap(),
            graph
        );
    }
}

#[test]
fn every_kind_of_plot_is_drawn_both_ways() {
    let folder = tempfile::tempdir().unwrap();
    for (example, what, parts) in [
        ("box", "Delta", &["Delta", "c_beta"][..]),
        ("box", "gap", &["log scale", "eps"]),
        (
            "polygon",
            "path",
            &[
                "the set",
                "Dikin ellipse",
                "central path",
                "shifted path",
                "iterates",
            ],
        ),
        ("cluster", "clusters", &["K at k = 30"]),
    ] {
        let lines = format!("example {example}\nstep 30\nplot {what} out.svg\nplot {what}");
        let text = succeeded(piped(folder.path(), &[], lines));
        let (_, picture) = text.split_once("wrote out.svg").unwrap();
        let svg = fs::read_to_string(folder.path().join("out.svg")).unwrap();
        assert!(
            parts
                .iter()
                .all(|part| picture.contains(part) && svg.contains(part)),
            "{picture}"
        );
        assert!(
            picture.lines().count() > 10 && text.lines().all(|line| line.chars().count() <= 80),
            "{text}"
        );
    }
}

#[test]
fn a_mistyped_command_is_not_taken_for_a_file() {
    let output = proxpath(&["slove"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("did you mean `solve`?")
    );
}
