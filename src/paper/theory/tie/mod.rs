//! The tie between `src/paper/theory` and `proofs/Theory/Formulas.v`: Coq proves that each of its definitions lies within
//! 1e-30 of what Rust computes, and refuses once a number on either side is changed.

mod cases;

use std::fmt::Write;
use std::ops::Range;

use crate::coq;
use cases::Case;

const FORMULAS: &str = include_str!("../../../../proofs/Theory/Formulas.v");

const PRELUDE: &str = "
From Coq Require Import Lia.
From Interval Require Import Tactic.
From Proxpath Require Import Theory.Formulas.

Lemma floor_below x n : x < IZR n -> (Int_part x < n)%Z.
Proof. intro. destruct (base_Int_part x). apply lt_IZR. lra. Qed.

Lemma floor_above x n : IZR n - 1 <= x -> (n - 2 < Int_part x)%Z.
Proof. intro. destruct (base_Int_part x). apply lt_IZR. rewrite minus_IZR. lra. Qed.

Ltac enclose := interval with (i_prec 180).
Ltac count := match goal with |- ?term = ?n => match term with context [Int_part ?x] =>
  assert (Int_part x < n)%Z by (apply floor_below; enclose);
  try assert (n - 2 < Int_part x)%Z by (apply floor_above; enclose); lia end end.
";

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// Each word that follows `keyword`, with the keyword's place.
fn declared<'a>(text: &'a str, keyword: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
    let places = text.match_indices(keyword);
    places.filter_map(move |(at, _)| Some((at, words(&text[at + keyword.len()..]).next()?)))
}

/// The tactic `tie`, for whichever definitions are in scope.
fn tactic() -> String {
    let names: Vec<_> = declared(FORMULAS, "Definition ")
        .map(|(_, name)| name)
        .collect();
    let unfold = format!(
        "cbv beta iota zeta delta [n_nu beta_of q_of delta_of c_of {}]",
        names.join(" ")
    );
    format!("Ltac tie := {unfold}; lazymatch goal with |- _ <= _ => enclose | _ => count end.\n")
}

fn statement(case: &Case) -> String {
    let (term, value) = (&case.term, case.value.to_rational().unwrap());
    match case.is_count {
        true => format!("{term} = {value}%Z"),
        false => format!("Rabs ({term} - ({value})) <= 1e-30"),
    }
}

/// A script that prints `label` if Coq can prove all the cases.
fn attempt<'a>(label: &str, cases: impl IntoIterator<Item = &'a Case>) -> String {
    let goal: String = cases
        .into_iter()
        .map(|case| statement(case) + " /\\ ")
        .collect();
    let proof = "solve [repeat (split; [solve [tie] |]); exact I]";
    format!("Goal {goal}True. first [assert_fails ({proof}) | idtac \"{label}\"]. Abort.\n")
}

/// Where each number stands in the definitions, outside comments and names.
fn numerals() -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let (text, mut at) = (FORMULAS.as_bytes(), 0);
    while at < text.len() {
        let run = |part: fn(&u8) -> bool| text[at..].iter().take_while(|c| part(c)).count();
        at += if text[at..].starts_with(b"(*") {
            FORMULAS[at..].find("*)").unwrap()
        } else if text[at].is_ascii_digit() {
            let digits = &FORMULAS[at..at + run(|c| c.is_ascii_digit() || *c == b'.')];
            found.push(at..at + digits.trim_end_matches('.').len());
            digits.len()
        } else {
            run(|c| c.is_ascii_alphanumeric() || *c == b'_').max(1)
        };
    }
    found
}

#[test]
fn coq_proves_each_value() {
    if !coq::build("Theory/Formulas.vo") {
        return;
    }
    let mut script = format!("{PRELUDE}{}", tactic());
    for case in cases::all(3) {
        let complaint = format!("fail 1 \"Coq and Rust differ on {}\"", case.term);
        writeln!(
            script,
            "Goal {}. first [solve [tie] | {complaint}]. Qed.",
            statement(&case)
        )
        .unwrap();
    }
    coq::run(&script).unwrap_or_else(|error| panic!("{error}"));
}

#[test]
fn coq_refuses_each_changed_value() {
    if !coq::build("Theory/Formulas.vo") {
        return;
    }
    let mut cases = cases::all(1);
    let mut script = format!("{PRELUDE}{}{}", tactic(), attempt("unchanged", &cases[..1]));
    for case in &mut cases {
        case.value += if case.is_count { 1.0 } else { 2e-30 };
        script += &attempt(&case.term, [&*case]);
    }
    assert_eq!(coq::run(&script).unwrap(), "unchanged\n");
}

#[test]
fn coq_refuses_each_changed_definition() {
    if !coq::build("Theory/Formulas.vo") {
        return;
    }
    let cases = cases::all(1);
    let body = FORMULAS.find("Definition ").unwrap();
    let module = |index: usize, text: &str, name: &str, label: &str| {
        let cases = cases
            .iter()
            .filter(|case| words(&case.term).any(|word| word == name));
        let (definitions, tactic, attempt) = (&text[body..], tactic(), attempt(label, cases));
        format!("Module Copy{index}.\n{definitions}{tactic}{attempt}End Copy{index}.\n")
    };
    let mut script = PRELUDE.to_owned() + &module(0, FORMULAS, "psi", "unchanged");
    let numerals = numerals();
    assert!(numerals.len() > 80);
    for numeral in numerals {
        let (_, name) = declared(&FORMULAS[..numeral.start], "Definition ")
            .last()
            .unwrap();
        let last = numeral.end - 1;
        let digit = (FORMULAS.as_bytes()[last] - b'0' + 1) % 10;
        let changed = format!("{}{digit}{}", &FORMULAS[..last], &FORMULAS[numeral.end..]);
        let label = format!("{} in {name}", &FORMULAS[numeral]);
        // These two are seen only through the counts that they give.
        script += &module(
            last,
            &changed,
            &name.replace("steps_needed", "k_max"),
            &label,
        );
    }
    assert_eq!(coq::run(&script).unwrap(), "unchanged\n");
}

#[test]
fn no_formula_is_left_out() {
    let cases = include_str!("cases.rs");
    let sources = [
        include_str!("../distance.rs"),
        include_str!("../parameters.rs"),
        include_str!("../schedule.rs"),
        include_str!("../start.rs"),
    ];
    for (_, name) in sources
        .iter()
        .flat_map(|source| declared(source, "pub(crate) fn "))
    {
        // A condition has no value to compare, and a tolerance is no part of the theory.
        let is_exempt = name.contains("_is_") || name.starts_with("has_") || name == "negligible";
        let is_tied = is_exempt || cases.contains(&format!("{name}("));
        assert!(
            is_tied,
            "`{name}` needs a line in src/paper/theory/tie/cases.rs"
        );
    }
}
