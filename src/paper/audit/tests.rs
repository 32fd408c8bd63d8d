//! The witnesses against values derived separately, and the names of theorems against Coq.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::{Claim, claims};
use crate::coq;
use crate::paper::run::quantity::Quantity;

fn sides(claims: &[Claim], erratum: u32) -> Vec<f64> {
    let claim = claims
        .iter()
        .find(|claim| claim.erratum == Some(erratum))
        .unwrap();
    claim
        .witnesses
        .iter()
        .flat_map(|witness| [witness.smaller.1.to_f64(), witness.larger.1.to_f64()])
        .collect()
}

#[test]
fn every_witness_is_reproduced_with_its_known_value() {
    let claims = claims().unwrap();
    for claim in &claims {
        assert!(claim.is_reproduced(), "{claim:#?}");
        assert!(!claim.theorems.is_empty() && (claim.holds || claim.erratum.is_some()));
    }
    assert!(
        claims
            .iter()
            .filter_map(|claim| claim.erratum)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .eq(1..=11)
    );
    for (erratum, value, tolerance) in [
        (1, 1849.0 / 41849.0, 1e-15),
        (2, 0.074_204_9, 1e-7),
        (2, 28.28, 1e-2),
        (2, 0.431_764_1, 1e-7),
        (2, 0.079_510_2, 1e-7),
        (3, 0.033_671_8, 1e-7),
        (3, 0.303_045_8, 1e-7),
        (4, 4.2e-5, 1e-6),
        (5, 0.044_597_3, 1e-7),
        (6, 0.127_28, 1e-5),
        (6, 0.047_35, 1e-5),
        (7, 4.0, 1e-15),
        (10, 2500.0, 50.0),
        (11, 0.0015, 1e-15),
        (11, 0.001 * 2_f64.sqrt(), 1e-8),
    ] {
        let found = sides(&claims, erratum);
        assert!(
            found.iter().any(|side| (side - value).abs() <= tolerance),
            "erratum {erratum}: {value} is not in {found:?}"
        );
    }

    let mut turned = claims[0].clone();
    let witness = &mut turned.witnesses[0];
    std::mem::swap(&mut witness.smaller, &mut witness.larger);
    assert!(!turned.is_reproduced());
}

/// The text of every file under `path`.
fn texts(path: &Path) -> Vec<String> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| texts(&entry.unwrap().path()))
            .collect(),
        Err(_) => fs::read_to_string(path).into_iter().collect(),
    }
}

/// What the tables of a page give in backquotes, in the columns whose heading begins with "Coq".
fn tabled(page: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for table in page.split("\n\n").filter(|block| block.starts_with('|')) {
        let head: Vec<_> = table.lines().next().unwrap().split('|').collect();
        let cells = table.lines().flat_map(|row| row.split('|').zip(&head));
        for (cell, _) in cells.filter(|(_, heading)| heading.trim().starts_with("Coq")) {
            names.extend(cell.split('`').skip(1).step_by(2));
        }
    }
    names
}

#[test]
fn coq_knows_every_theorem_that_is_named() {
    if !coq::build("all") {
        return;
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let sources = [texts(&root.join("src")), texts(&root.join("repl"))].concat();
    let quoted = sources.iter().flat_map(|text| text.split('"'));
    let is_name = |word: &&str| {
        word.split('.').count() > 2 && word.starts_with("Proxpath.") && !word.contains([' ', '{'])
    };
    let mut names: BTreeSet<_> = quoted.filter(is_name).collect();
    let audited = claims()
        .unwrap()
        .into_iter()
        .flat_map(|claim| claim.theorems.iter().copied());
    let explained = Quantity::all()
        .iter()
        .map(|quantity| quantity.theorem)
        .filter(|name| !name.is_empty());
    assert!(audited.chain(explained).all(|name| names.contains(name)));

    let pages = ["docs/proofs.md", "docs/errata.md", "docs/paper.md"]
        .map(|page| fs::read_to_string(root.join(page)).unwrap());
    names.extend(pages.iter().flat_map(|page| tabled(page)));
    assert!(names.contains("erratum5") && names.contains("log_det_barrier"));

    let project = fs::read_to_string(root.join("proofs/_CoqProject")).unwrap();
    let modules = project.lines().filter_map(|line| line.strip_suffix(".v"));
    let mut script: String = modules
        .map(|module| format!("Require Import Proxpath.{}.\n", module.replace('/', ".")))
        .collect();
    // A theorem is a term whose type is a proposition.
    script += "Ltac theorem name := let statement := type of name in pose (statement : Prop).\nGoal True.\n";
    script += "Fail theorem (@Proxpath.Theory.Formulas.psi). Fail theorem (@Proxpath.Theory.Paths.lemma9).\n";
    script.extend(names.iter().map(|name| format!("theorem (@{name}).\n")));
    coq::run(&(script + "Abort.\n")).unwrap_or_else(|error| panic!("{error}"));
}
