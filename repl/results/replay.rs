//! The result of a replay, as text and as JSON.

use proxpath::{Check, Deviation, Float, Problem, Replay, Ruling};
use serde_json::{Value, json};

use super::numbers::{float, full};
use crate::terminal::{style::Style, table::table};

/// The most entries of the expected x that the text shows.
const SHOWN: usize = 6;

fn verdict(found: &Replay) -> (&'static str, Style) {
    match found.verdict {
        Ruling::Confirmed => ("confirmed", Style::Good),
        Ruling::Refuted => ("refuted", Style::Bad),
        Ruling::Undecided => ("undecided", Style::Doubtful),
    }
}

pub fn text(problem: &Problem, found: &Replay) -> String {
    let (word, style) = verdict(found);
    let mut rows = vec![["verdict".into(), style.paint(word)]];
    rows.extend((found.first_bad_step).map(|step| ["first bad step".into(), step.to_string()]));
    let names: Vec<_> = found.mistakes.iter().map(|mistake| mistake.name).collect();
    rows.extend((!names.is_empty()).then(|| ["likely mistake".into(), names.join(", ")]));
    rows.push(["reason".into(), found.reason.clone()]);
    rows.extend(
        found
            .deviation
            .iter()
            .flat_map(|step| deviation(problem, step)),
    );
    let heading =
        ["least margin", "step", "value", "bound", "margin"].map(|word| Style::Heading.paint(word));
    let margins: Vec<_> = found.margins.iter().filter_map(margin).collect();
    match margins.is_empty() {
        true => table(&rows),
        false => format!(
            "{}\n\n{}",
            table(&rows),
            table(&[vec![heading], margins].concat())
        ),
    }
}

fn deviation(problem: &Problem, step: &Deviation) -> Vec<[String; 2]> {
    let mut x: Vec<_> = step
        .x
        .iter()
        .take(SHOWN)
        .map(|entry| float(entry, 8))
        .collect();
    x.extend((step.x.len() > SHOWN).then(|| format!("{} more", step.x.len() - SHOWN)));
    let (distance, delta) = (float(&step.distance, 3), float(&step.delta, 3));
    let mut rows = vec![
        ["expected t".into(), float(&step.t, 10)],
        ["expected x".into(), format!("[{}]", x.join(", "))],
        [
            "distance".into(),
            format!("{distance} in the local norm; delta is {delta}"),
        ],
    ];
    for (rank, (i, value)) in step.worst.iter().enumerate() {
        let name = match problem.model() {
            Some(_) => format!("X[{}, {}]", i / problem.size(), i % problem.size()),
            None => format!("x[{i}]"),
        };
        let (expected, miss) = (&step.x[*i], value.clone() - &step.x[*i]);
        let (value, expected, miss) = (float(value, 8), float(expected, 8), float(&miss, 3));
        let heading = if rank == 0 { "worst entries" } else { "" };
        rows.push([
            heading.into(),
            format!("{name} is {value}, expected {expected}: off by {miss}"),
        ]);
    }
    rows
}

fn margin(check: &Check) -> Option<[String; 5]> {
    Some([
        check.name.into(),
        check.step.to_string(),
        float(check.value.as_ref()?, 6),
        format!("{} {}", check.relation, float(check.bound.as_ref()?, 6)),
        float(&check.margin()?, 3),
    ])
}

pub fn json(found: &Replay) -> Value {
    let list = |x: &[Float]| x.iter().map(full).collect::<Vec<_>>();
    let short = |value: Option<&Float>| value.map(|value| float(value, 17));
    let expected = |step: &Deviation| {
        let worst = step
            .worst
            .iter()
            .map(|(i, value)| json!({"index": i, "value": full(value)}));
        json!({
            "t": full(&step.t),
            "x": list(&step.x),
            "distance": float(&step.distance, 17),
            "delta": float(&step.delta, 17),
            "worst": worst.collect::<Value>(),
        })
    };
    let margin = |check: &Check| {
        json!({
            "check": check.name,
            "step": check.step,
            "value": short(check.value.as_ref()),
            "bound": short(check.bound.as_ref()),
            "margin": short(check.margin().as_ref()),
        })
    };
    json!({
        "version": 1,
        "verdict": verdict(found).0,
        "first_bad_step": found.first_bad_step,
        "check": found.check,
        "reason": found.reason,
        "steps": found.steps,
        "mistakes": found.mistakes.iter().map(|mistake| mistake.name).collect::<Value>(),
        "expected": found.deviation.as_ref().map(expected),
        "margins": found.margins.iter().map(margin).collect::<Value>(),
        "inferred_nu": found.inferred_nu.as_ref().map(ToString::to_string),
        "inferred_xi0": found.inferred_xi0.as_deref().map(list),
    })
}
