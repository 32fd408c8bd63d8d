//! `proxpath audit`.

use crate::support::{json, proxpath};

#[test]
fn the_false_claims_are_those_of_the_errata() {
    let (status, audit) = json(&["audit"]);
    assert_eq!((status, &audit["reproduced"]), (0, &true.into()));
    let claims = audit["claims"].as_array().unwrap();
    let failing = claims.iter().filter(|claim| claim["verdict"] == "fails");
    let mut errata: Vec<_> = failing
        .map(|claim| claim["erratum"].as_u64().unwrap())
        .collect();
    errata.sort_unstable();
    assert_eq!(errata, [1, 2, 3, 4, 5, 7, 10, 11]);
}

#[test]
fn the_text_gives_witnesses_and_theorems() {
    let text = String::from_utf8(proxpath(&["audit"]).stdout).unwrap();
    for part in [
        "fails  Lemma 7",
        "Delta = 0.0445973",
        "k_max = 278",
        "k_max = 534",
        "Proxpath.Errata.Tilted.erratum5",
    ] {
        assert!(text.contains(part), "{part} is not in\n{text}");
    }
}
