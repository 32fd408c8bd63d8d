//! Certificates that fail one test of the checker and no other, where random changes do not reach.

use serde_json::{Value, json};

use crate::certificate::Certificate;
use crate::format::{ReadOptions, text::Source};
use crate::problem::Problem;

pub(super) fn assert_rejected(problem: impl ToString, mut certificate: Value, cause: &str) {
    (certificate["format"], certificate["version"]) = ("proxpath-certificate".into(), 1.into());
    let certificate = Certificate::load(&Source::new("text", certificate.to_string())).unwrap();
    let options = ReadOptions {
        model: certificate.model,
        ..ReadOptions::default()
    };
    let loaded = Problem::load(&Source::new("text", problem.to_string()), &options).unwrap();
    let reason = certificate.check(&loaded.problem).unwrap_err().to_string();
    assert!(reason.contains(cause), "{reason}");
}

#[test]
fn a_square_root_is_rounded_against_the_claim() {
    let problem = json!({
        "c": [0, 0],
        "equalities": {"A": [[1, 0], [0, 1]], "b": [1, 1]},
        "g": [{"kind": "l2", "weight": 1}],
    });
    let certificate = json!({
        "claim": {"kind": "bounds", "upper": "1.414"},
        "bits": 2,
        "point": {"x": [1, 1], "witnesses": [[]]},
    });
    assert_rejected(problem, certificate, "claimed upper bound");
}

#[test]
fn the_face_of_the_exponential_cone_is_a_quadrant() {
    for x in [[1, 0, 1], [0, 0, -1], [0, -1, 1], [-1, 1, 0]] {
        let problem = json!({"c": [0, 0, 0], "set": [{"kind": "exp"}]});
        let certificate =
            json!({"claim": {"kind": "bounds"}, "point": {"x": x, "witnesses": [[]]}});
        assert_rejected(problem, certificate, "it lies outside");
    }
}

#[test]
fn the_multiplier_of_a_quadratic_matches_its_witness() {
    let problem = json!({"c": [1], "g": [{"kind": "quadratic", "P": [[1]]}]});
    let certificate = json!({
        "claim": {"kind": "bounds", "lower": 0},
        "multipliers": {"pieces": [{"z": [1], "witness": [0]}]},
    });
    assert_rejected(problem, certificate, "z is not -P times");
}

#[test]
fn a_positive_cost_is_not_infeasibility() {
    let problem = json!({
        "c": [0],
        "equalities": {"A": [[1]], "b": [1]},
        "g": [{"kind": "l1", "weight": 1}],
    });
    let certificate = json!({
        "claim": {"kind": "infeasible"},
        "multipliers": {"equalities": [1], "pieces": [{"z": [-1]}]},
    });
    assert_rejected(problem, certificate, "z is not zero");
}

#[test]
fn a_ray_needs_a_feasible_point() {
    let problem = json!({
        "c": [-1, 0],
        "equalities": {"A": [[0, 1]], "b": [-1]},
        "set": [{"kind": "nonnegative"}],
    });
    let certificate = json!({
        "claim": {"kind": "unbounded"},
        "point": {"x": [0, -1], "witnesses": [[]]},
        "ray": {"x": [1, 0], "witnesses": [[]]},
    });
    assert_rejected(problem, certificate, "the point fails");
}

#[test]
fn a_bound_in_a_ball_holds_in_no_larger_one() {
    for claim in [
        json!({"kind": "bounds", "within_radius": {"radius": 2, "bound": -1}}),
        json!({"kind": "bounds", "lower": -1}),
    ] {
        let certificate = json!({"claim": claim, "radius": 1, "multipliers": {"pieces": []}});
        assert_rejected(json!({"c": [1]}), certificate, "does not give the claimed");
    }
}

#[test]
fn max_k_cut_has_a_floor() {
    let certificate = json!({
        "model": "maxkcut",
        "k": 3,
        "claim": {"kind": "bounds", "lower": "4/3"},
        "point": {"shift": 0, "gram": [[1], [-1]]},
    });
    assert_rejected("2 1\n1 2 1", certificate, "is below -1/2");
}

#[test]
fn a_steep_slack_moves_an_entry_off_its_kink() {
    // The least value of |x - s| - (2 - 2 s x) over [-1, 1] is -2, at x = -s.
    for s in [1, -1] {
        let certificate = json!({
            "model": "cluster",
            "claim": {"kind": "bounds", "lower": "-1.99"},
            "multipliers": {"slack": {"rows": [0, 1, 1], "columns": [0, 0, 1], "values": [1, -s, 1]}},
        });
        let problem = format!("%%MatrixMarket matrix array real general\n1 1\n{s}");
        assert_rejected(problem, certificate, "claimed lower bound");
    }
}
