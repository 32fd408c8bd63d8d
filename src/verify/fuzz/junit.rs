//! A campaign's results as JUnit XML.

use super::record::{Outcome, Record, Summary};
use crate::format::text::printable;

impl Summary {
    /// The results as JUnit XML, with a test case for each problem. A wrong answer is a failure, any other outcome that
    /// [fails](Record::fails) is an error, and one that does not is skipped. An unfinished campaign adds one error.
    pub fn junit(&self, strict: bool) -> String {
        let count = |wanted| {
            self.records
                .iter()
                .filter(|record| element(record, strict) == Some(wanted))
                .count()
        };
        let unfinished = usize::from(!self.is_complete());
        let totals = format!(
            r#"name="proxpath fuzz" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3}""#,
            self.records.len() + unfinished,
            count("failure"),
            count("error") + unfinished,
            count("skipped"),
            self.records
                .iter()
                .fold(0.0, |sum, record| sum + record.seconds)
        );
        let mut cases: String = self
            .records
            .iter()
            .map(|record| case(record, strict))
            .collect();
        if !self.is_complete() {
            cases += "    <testcase classname=\"fuzz\" name=\"campaign\"><error type=\"interrupted\" message=\"the campaign is unfinished\"/></testcase>\n";
        }
        format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  <testsuite {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
        )
    }
}

fn element(record: &Record, strict: bool) -> Option<&'static str> {
    match record.outcome {
        Outcome::Confirmed => None,
        _ if !record.fails(strict) => Some("skipped"),
        Outcome::Wrong | Outcome::IllConditioned => Some("failure"),
        _ => Some("error"),
    }
}

fn case(record: &Record, strict: bool) -> String {
    let Record {
        index,
        family,
        seconds,
        ..
    } = record;
    let start = format!(
        r#"    <testcase classname="fuzz.{family}" name="{family}-{index}" time="{seconds:.3}""#
    );
    let Some(element) = element(record, strict) else {
        return start + "/>\n";
    };
    let (outcome, reason) = (record.outcome.name(), escaped(&record.reason));
    let kind = if element == "skipped" {
        String::new()
    } else {
        format!(" type=\"{outcome}\"")
    };
    let saved = record
        .saved
        .as_ref()
        .map(|path| format!("; saved in {}", path.display()));
    let details = escaped(&format!("{}{}", record.dials, saved.unwrap_or_default()));
    format!(
        "{start}>\n      <{element}{kind} message=\"{outcome}: {reason}\">{details}</{element}>\n    </testcase>\n"
    )
}

fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
