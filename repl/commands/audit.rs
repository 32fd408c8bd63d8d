//! `proxpath audit`.

use proxpath::audit::{Claim, Witness, claims};
use proxpath::{Float, Result};
use serde_json::{Value, json};

use crate::report::{Exit, Report};
use crate::results::numbers;
use crate::terminal::style::Style;

pub const EXAMPLES: &str = "\
Examples:
  proxpath audit
  proxpath audit --json

The exit status is 0 when every witness comes out as its verdict needs, the errata included.";

const HEADING: &str = "\
The claims of arXiv 1603.01681, first revision. Coq proves each verdict; the numbers are computed now.
  Box     min x over [-1, 1], with f = -log(1 - x^2)
  Tilted  min x over [0, 1], with f = -log x - log(1 - x) - x
  Disc    min 2 x + y/4 + (|x - 1/4| + |y - 1/4|)/2 over the unit disc, from (0.01, 0)";

pub fn run() -> Result<Report> {
    let claims = claims()?;
    let count = |word| {
        claims
            .iter()
            .filter(|claim| verdict(claim).0 == word)
            .count()
    };
    let reproduced = count("undecided") == 0;
    let summary = match reproduced {
        true => "Every witness was reproduced.".to_owned(),
        false => format!(
            "The witnesses of {} more were not reproduced: please report this.",
            count("undecided")
        ),
    };
    let entries: Vec<_> = claims.iter().map(text).collect();
    Ok(Report {
        text: format!(
            "{HEADING}\n\n{}\n\n{} claims hold and {} fail. {summary}",
            entries.join("\n\n"),
            count("holds"),
            count("fails")
        ),
        json: json!({ "version": 1, "reproduced": reproduced, "claims": claims.iter().map(object).collect::<Value>() }),
        exit: Exit::done_if(reproduced),
    })
}

fn verdict(claim: &Claim) -> (&'static str, Style) {
    match (claim.is_reproduced(), claim.holds) {
        (false, _) => ("undecided", Style::Doubtful),
        (true, true) => ("holds", Style::Good),
        (true, false) => ("fails", Style::Bad),
    }
}

pub fn text(claim: &Claim) -> String {
    let (word, style) = verdict(claim);
    let mut lines = vec![format!(
        "{}  {}: {}",
        style.paint(word),
        Style::Heading.paint(claim.source),
        claim.statement
    )];
    lines.extend(
        claim
            .erratum
            .map(|number| format!("erratum {number}: {}", claim.correction)),
    );
    let side = |(name, value): &(&str, Float)| format!("{name} = {}", numbers::float(value, 7));
    let mut last = "";
    for witness in &claim.witnesses {
        if witness.setting != last {
            last = &witness.setting;
            lines.push(format!("{last}:"));
        }
        let relation = if witness.is_met() {
            "<"
        } else {
            "is not below"
        };
        lines.push(format!(
            "  {}  {relation}  {}",
            side(&witness.smaller),
            side(&witness.larger)
        ));
    }
    lines.extend(claim.theorems.iter().map(|name| format!("Coq: {name}")));
    lines.join("\n       ")
}

fn object(claim: &Claim) -> Value {
    let side =
        |(name, value): &(&str, Float)| json!({ "name": name, "value": numbers::float(value, 20) });
    let witness = |witness: &Witness| json!({ "setting": witness.setting, "smaller": side(&witness.smaller), "larger": side(&witness.larger), "met": witness.is_met() });
    json!({
        "source": claim.source,
        "statement": claim.statement,
        "verdict": verdict(claim).0,
        "erratum": claim.erratum,
        "correction": claim.erratum.map(|_| claim.correction),
        "witnesses": claim.witnesses.iter().map(witness).collect::<Value>(),
        "theorem": claim.theorems.first(),
        "theorems": claim.theorems,
    })
}
