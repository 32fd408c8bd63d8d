//! A chain of faces loses no feasible point, and proves what no multipliers alone can.

use rug::Rational;
use serde_json::{Value, json};

use super::mutate::nudge;
use super::near_misses::assert_rejected;
use super::pieces::{SETS, Tape, piece};
use crate::certificate::exact::{dot, is_zero};
use crate::certificate::{
    Certificate, Conclusion, Multiplier, Multipliers, Narrowed, piece_floor, piece_value,
};
use crate::format::text::Source;
use crate::problem::{Affine, Kind, Piece, Problem, Template};
use crate::random::Random;

/// The set alone, on the hyperplane `<z,u> = level`, after the multiplier has exposed a face of it.
fn narrowed(kind: &Kind, multiplier: &Multiplier, level: &Rational) -> Option<Template> {
    let size = multiplier.z.len();
    let mut narrowed = Narrowed::new(&Template {
        c: vec![Rational::new(); size],
        equalities: Affine::row(multiplier.z.clone()).plus([-level.clone()]),
        set: vec![Piece {
            kind: kind.clone(),
            map: Affine::selection(0..size),
        }],
        g: Vec::new(),
    });
    let exposing = Multipliers::Vector {
        equalities: vec![(-1).into()],
        pieces: vec![multiplier.clone()],
        nearby: None,
    };
    narrowed.expose(&exposing, 100).ok()?;
    Some(narrowed.template)
}

/// Whether u is in the narrowed set and meets the added equations. The hyperplane is left out.
fn is_on_face(template: &Template, u: &[Rational]) -> bool {
    let Piece { kind, map } = &template.set[0];
    is_zero(&template.equalities.apply(u)[1..]) && piece_value(kind, &map.apply(u), &[], 0).is_ok()
}

#[test]
fn on_a_grid_the_face_is_exactly_where_the_floor_is_reached() {
    let whole = |entries: [i32; 3]| entries.map(Rational::from).to_vec();
    let grid = Vec::from_iter((0..125).map(|k| whole([k % 5 - 2, k / 5 % 5 - 2, k / 25 - 2])));
    let (lower, upper) = (whole([-1, 0, 1]), whole([1, 2, 1]));
    let alpha = Rational::from((1, 2));
    for kind in [
        Kind::Nonnegative,
        Kind::Box { lower, upper },
        Kind::Ball { radius: 0.into() },
        Kind::Ball { radius: 3.into() },
        Kind::Lorentz,
        Kind::Exp,
        Kind::Power { alpha },
        Kind::Psd { size: 2 },
        Kind::Simplex,
    ] {
        let mut touched = 0;
        for z in &grid {
            let multiplier = Multiplier {
                z: z.clone(),
                witness: Vec::new(),
            };
            let Ok(floor) = piece_floor(&kind, &multiplier, 100) else {
                assert!(narrowed(&kind, &multiplier, &(-99).into()).is_none());
                continue;
            };
            let template = narrowed(&kind, &multiplier, &floor).unwrap();
            for u in &grid {
                let is_tight = piece_value(&kind, u, &[], 0).is_ok() && dot(z, u) == floor;
                assert_eq!(is_on_face(&template, u), is_tight, "{kind:?} {z:?} {u:?}");
                touched += usize::from(is_tight && !is_zero(z));
            }
        }
        assert!(touched > 10, "{kind:?}");
    }
}

#[test]
fn a_changed_multiplier_never_cuts_off_a_feasible_point() {
    let (mut random, mut verdicts) = (Random::new(6), Vec::new());
    for round in 0..40 * SETS {
        let numbers = Vec::from_iter((0..23).map(|_| random.range(-3..=3)));
        let planted = piece(
            round % SETS,
            2 + round / SETS % 3,
            &mut Tape(numbers.iter().cycle()),
        );
        for changes in 0..4 {
            let mut multiplier = planted.multiplier.clone();
            for _ in 0..changes {
                nudge(
                    multiplier.z.iter_mut().chain(&mut multiplier.witness),
                    &mut random,
                );
            }
            let template = narrowed(&planted.kind, &multiplier, &dot(&multiplier.z, &planted.u));
            assert!(changes > 0 || template.is_some());
            verdicts.push(template.is_some());
            assert!(template.is_none_or(|template| is_on_face(&template, &planted.u)));
        }
    }
    super::assert_mixed(&verdicts, 4);
}

/// `[s 1; 1 corner]` is positive semidefinite.
fn corner(corner: &str) -> Value {
    json!({"c": [0], "set": [{"kind": "psd", "F0": [[0, 1], [1, corner]], "F": [[[1, 0], [0, 0]]]}]})
}

fn emptiness(z: Value) -> Value {
    json!({
        "claim": {"kind": "infeasible"},
        "multipliers": {"faces": [{"pieces": [{"z": z}]}], "equalities": [0, 0, -1, 0], "pieces": [{"z": [0, 0, 0]}]},
    })
}

/// What the certificate proves. It must read back as it is written.
fn conclusion(problem: &Value, mut certificate: Value) -> Conclusion {
    (certificate["format"], certificate["version"]) = ("proxpath-certificate".into(), 2.into());
    let load = |text: String| Certificate::load(&Source::new("text", text)).unwrap();
    let problem = Problem::parse(&problem.to_string()).unwrap();
    let certificate = load(certificate.to_string());
    assert!(certificate.to_json().contains("\"version\": 2"));
    assert_eq!(load(certificate.to_json()), certificate);
    certificate.check(&problem).unwrap()
}

#[test]
fn weak_infeasibility_is_proved_and_a_near_miss_is_not() {
    let valid = || emptiness(json!([0, 0, 1]));
    assert_eq!(conclusion(&corner("0"), valid()), Conclusion::Infeasible);
    assert_rejected(
        corner("1e-90"),
        valid(),
        "faces[0] fails: its bound is negative",
    );
    for (z, cause) in [
        (json!([0, -1, 1]), "not positive semidefinite"),
        (json!([1, 0, 1]), "the sum of A' z is not zero"),
        (json!([0, 0, 0]), "their bound is not positive"),
        (json!([0, 0]), "z has 2 entries"),
    ] {
        assert_rejected(corner("0"), emptiness(z), cause);
    }
    let mut bare = valid();
    bare["multipliers"]["faces"] = json!([]);
    assert_rejected(corner("0"), bare, "has 4 entries, not 0");
}

#[test]
fn an_exponential_cone_keeps_its_signs_on_its_flat_face() {
    let problem =
        |u0| json!({"c": [0], "set": [{"kind": "exp", "A": [[0], [0], [1]], "b": [u0, 0, 0]}]});
    let certificate = json!({
        "claim": {"kind": "infeasible"},
        "multipliers": {"faces": [{"pieces": [{"z": [0, 1, 0]}]}], "equalities": [0, 0, 0], "pieces": [{"z": [1, 0, 0]}]},
    });
    assert_eq!(
        conclusion(&problem(1), certificate.clone()),
        Conclusion::Infeasible
    );
    assert_rejected(problem(-1), certificate, "their bound is not positive");
}

/// The optimum is 0, and multipliers alone give no more than -1.
#[test]
fn the_value_under_a_duality_gap_is_proved() {
    let problem = json!({"c": [1, 0], "set": [{"kind": "psd", "F0": [[0, 0, 0], [0, 0, 0], [0, 0, 1]],
        "F": [[[0, 1, 0], [1, 0, 0], [0, 0, 1]], [[0, 0, 0], [0, 1, 0], [0, 0, 0]]]}]});
    let certificate = |lower: &str| {
        json!({
            "claim": {"kind": "bounds", "lower": lower},
            "point": {"x": [0, 0], "witnesses": [[]]},
            "multipliers": {
                "faces": [{"pieces": [{"z": [1, 0, 0, 0, 0, 0]}]}],
                "equalities": [0, 1, 0, 0, 0, 0, 0, 0, 0],
                "pieces": [{"z": [0, 0, 0, 0, 0, 0]}],
            },
        })
    };
    let zero = Some(Rational::new());
    assert!(matches!(
        conclusion(&problem, certificate("0")),
        Conclusion::Bounds { lower, upper, .. } if lower == zero && upper == zero
    ));
    assert_rejected(problem, certificate("1e-90"), "claimed lower bound");
}
