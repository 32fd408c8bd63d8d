//! Evidence that stands for an exact solution near it.

use serde_json::{Value, json};

use super::near_misses::assert_rejected;
use super::{SEEDS, accepts, modest, mutate, planted::Case};
use crate::certificate::{Certificate, Conclusion};
use crate::format::text::Source;
use crate::problem::Problem;
use crate::random::Random;

/// The least of `x0 + 2 x1` with `3 x0 + 3 x1 = 1`, said twice, and `x >= 0`. It is 1/3.
fn problem() -> Value {
    json!({"c": [1, 2], "equalities": {"A": [[3, 3], [6, 6]], "b": [1, 2]}, "set": [{"kind": "nonnegative"}]})
}

/// Both sides miss their equations by 1e-6.
fn certificate() -> Value {
    json!({
        "format": "proxpath-certificate", "version": 2,
        "claim": {"kind": "bounds", "lower": 0.3332, "upper": 0.3334},
        "point": {"x": [0.333333, 0], "witnesses": [[]], "nearby": {
            "radii": [1e-6, 0], "order": [0], "dependent": [{"row": 1, "rows": [0], "coefficients": [2]}]}},
        "multipliers": {"equalities": [0.333333, 0], "pieces": [{"z": [0, 1]}], "nearby": {
            "radii": [1e-5, 0, 0, 1e-5], "order": [1, 0]}},
    })
}

fn changed(changes: &[(&str, Value)]) -> Value {
    let mut certificate = certificate();
    for (place, value) in changes {
        let (parent, key) = place.rsplit_once('/').unwrap();
        certificate.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    certificate
}

#[test]
fn a_point_and_multipliers_that_miss_their_equations_enclose_the_optimum() {
    let pinned = changed(&[
        ("/point/nearby/radii", json!([1e-5, 1e-5])),
        (
            "/point/nearby/pinned",
            json!([{"piece": 0, "row": 1, "value": 0}]),
        ),
        ("/point/nearby/order", json!([2, 0])),
    ]);
    for file in [certificate(), pinned] {
        let certificate = Certificate::load(&Source::new("text", file.to_string())).unwrap();
        let proved = certificate.check(&Problem::parse(&problem().to_string()).unwrap());
        let Ok(Conclusion::Bounds { lower, upper, .. }) = proved else {
            panic!("{proved:?}")
        };
        assert!(lower.unwrap() * 3 < 1 && upper.unwrap() * 3 > 1);
        let text = certificate.to_json();
        assert!(text.contains("\"version\": 2"));
        assert_eq!(
            Certificate::load(&Source::new("text", text)).unwrap(),
            certificate
        );
    }
}

#[test]
fn each_test_of_nearby_evidence_can_fail() {
    let (point, dual) = (
        |key| format!("/point/nearby/{key}"),
        |key| format!("/multipliers/nearby/{key}"),
    );
    let witness = |rows: Value, coefficients: Value| json!([{"row": 1, "rows": rows, "coefficients": coefficients}]);
    let cases = [
        (point("radii"), json!([3e-7, 0]), "too small"),
        (point("radii"), json!([0, 0]), "too small"),
        (point("radii"), json!([-1e-6, 0]), "negative"),
        (point("radii"), json!([1e-6]), "1 entries, not 2"),
        (point("radii"), json!([1e-6, 1e-6]), "it lies outside"),
        (point("radii"), json!([1e-4, 0]), "claimed upper bound"),
        (point("order"), json!([]), "each listed once"),
        (point("order"), json!([0, 1]), "each listed once"),
        (
            point("dependent"),
            witness(json!([0]), json!([3])),
            "not the combination",
        ),
        (
            point("dependent"),
            witness(json!([1]), json!([1])),
            "not the combination",
        ),
        (
            point("dependent"),
            witness(json!([7]), json!([2])),
            "not the combination",
        ),
        (
            point("pinned"),
            json!([{"piece": 0, "row": 2, "value": 0}]),
            "does not exist",
        ),
        (
            point("pinned"),
            json!([{"piece": 0, "row": 1, "value": 0}, {"piece": 0, "row": 1, "value": 0}]),
            "in order",
        ),
        (dual("radii"), json!([1e-7, 0, 0, 1e-7]), "too small"),
        (
            dual("radii"),
            json!([1e-5, 0, 1e-5, 1e-5]),
            "it lies outside",
        ),
        (
            dual("radii"),
            json!([1e-3, 0, 0, 1e-3]),
            "claimed lower bound",
        ),
        (
            dual("pinned"),
            json!([{"piece": 0, "row": 0, "value": 0}]),
            "only a point",
        ),
    ];
    for (place, value, cause) in cases {
        assert_rejected(problem(), changed(&[(&place, value)]), cause);
    }
    // The second equality is parallel to the first, but contradicts it.
    let mut clash = problem();
    clash["equalities"]["b"][1] = json!(2.000001);
    assert_rejected(clash, certificate(), "not the combination");
}

#[test]
fn blurred_evidence_proves_nothing_false() {
    let mut accepted = 0;
    for seed in 0..8 * SEEDS {
        let (case, mut random) = (Case::new(seed % SEEDS, None), Random::new(seed));
        let Some(evidence) = mutate::blurred(&case, seed % 2 == 0, &mut random) else {
            continue;
        };
        accepted += usize::from(accepts(&case, &modest(&case.problem, evidence)));
    }
    assert!(accepted > 200, "{accepted}");
}
