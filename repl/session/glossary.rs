//! What the audit speaks of: its claims by source, erratum or theorem, and the names in its witnesses.

use proxpath::audit::{Claim, claims};

use crate::commands::audit;
use crate::line::Outcome;
use crate::terminal::table::wrapped;

/// The names in the audit that are no quantity of a run, and their meanings.
#[rustfmt::skip]
pub const TERMS: &[(&str, &str)] = &[
    ("G", "the objective that is minimised, <c, x> + g(x); `print objective` gives it, in the problem's own sense"),
    ("G*", "the least value of G over the set; `solve` encloses it"),
    ("f", "the barrier of the set; `show` says what is in it"),
    ("g", "the part of the objective that goes through its prox; `show` says what is in it"),
    ("H", "the Hessian in the scaled prox of Lemma 1; `print hessian` gives it at the iterate"),
    ("prox", "the scaled proximal operator of g, which Lemma 1 needs to be (H + dg)^-1"),
    ("gamma", "the residual of the start in Lemma 4, which is |1 - eta| |zeta0|*"),
    ("Box", "the audit's problem min x over [-1, 1], with f = -log(1 - x^2); `example box` loads it"),
    ("Tilted", "the audit's problem min x over [0, 1], with f = -log x - log(1 - x) - x; `example erratum5` loads it"),
    ("Disc", "the audit's problem min 2 x + y/4 + (|x - 1/4| + |y - 1/4|)/2 over the unit disc, from (0.01, 0)"),
];

/// What the audit says of `topic`: a term, `Lemma 5`, `erratum 2`, a Coq theorem, or a phrase of a witness.
pub fn explained(topic: &str) -> Outcome<Option<String>> {
    if let Some((term, meaning)) = TERMS.iter().find(|(term, _)| *term == topic) {
        return Ok(Some(wrapped(&format!("{term}: {meaning}"))));
    }
    // A plain word is a name, and the audit is too slow to be run for each slip in one.
    let is_plain = topic.chars().all(char::is_alphabetic);
    let wanted = squeezed(topic);
    let is_wanted = |name: &str| squeezed(name) == wanted;
    let is_about = |claim: &&Claim| {
        let mut sides = claim
            .witnesses
            .iter()
            .flat_map(|witness| [witness.smaller.0, witness.larger.0]);
        let mut theorems = claim
            .theorems
            .iter()
            .flat_map(|name| [name, name.rsplit('.').next().unwrap_or(name)]);
        is_wanted(claim.source)
            || claim.source.split(',').any(is_wanted)
            || claim
                .erratum
                .is_some_and(|number| is_wanted(&format!("erratum {number}")))
            || theorems.any(is_wanted)
            || sides.any(is_wanted)
    };
    let claims = if is_plain { Vec::new() } else { claims()? };
    let texts: Vec<_> = claims.iter().filter(is_about).map(audit::text).collect();
    Ok((!texts.is_empty()).then(|| texts.join("\n\n")))
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_lowercase()
}
