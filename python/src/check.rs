//! A check of a lemma, in plain types.

use proxpath::{Check, Float};

use crate::options::word;

/// `(name, step, verdict, value, bound, source, sentence)`.
pub type CheckFields = (
    &'static str,
    usize,
    String,
    Option<f64>,
    Option<f64>,
    &'static str,
    String,
);

pub fn check_fields(check: &Check) -> CheckFields {
    let [value, bound] = [&check.value, &check.bound].map(|it| it.as_ref().map(Float::to_f64));
    let (verdict, sentence) = (word(check.verdict), check.to_string());
    let Check {
        name, step, source, ..
    } = *check;
    (name, step, verdict, value, bound, source, sentence)
}
