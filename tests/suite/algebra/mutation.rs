//! Seeded mutations of statements: none panics, and whatever is read is printed as lines that read back the same.
//!
//! `PROXPATH_MUTANTS=100000` runs a longer campaign.

use std::panic::catch_unwind;

use proxpath::algebra::Draft;
use proxpath::{Format, Problem};
use quickcheck::{Arbitrary, Gen};

use super::{kinds, optima, reread};

#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "", " ", "\n", "\n ", "(", ")", "[", "]", ",", ":", "'", "@", "^", "-", "*", "/", "=", "<=", ">>", "#", "$", "é", "λ", "\u{1b}",
    "0", "1", "2", "-1", "1/2", "1e400", "1e999999999999", "4294967296", "x", "y", "x*", "0*", " by prox", " symmetric", "let ",
    "diag", "tril", "vec", "trace", "ones", "symmetric", "quad_form", "psd",
];

const MATRICES: &[&str] = &[
    "variable X[2, 2] symmetric; variable M[2, 3]; minimize nuclear(M) + norm1(X) + trace(X); subject to 0 << X << eye(2), M[:, 0] == 1",
    "variable X[3, 3] symmetric; maximize dot(X, symmetric(3, [0, 1], [1, 2], [1, 2])); subject to psd(X), diag(X) == 1, X >= 0 by prox",
];

/// Changes a word or a symbol, for a splinter or for one of another text.
fn mutant(random: &mut Gen, texts: &[String]) -> String {
    let mut pieces_of_one = || {
        let (text, mut pieces) = (random.choose(texts).unwrap(), Vec::<String>::new());
        for c in text.chars() {
            match pieces.last_mut() {
                Some(last)
                    if [c, last.chars().last().unwrap()]
                        .iter()
                        .all(|c| c.is_alphanumeric() || *c == '_') =>
                {
                    last.push(c)
                }
                _ => pieces.push(c.into()),
            }
        }
        pieces
    };
    let (mut pieces, other) = (pieces_of_one(), pieces_of_one());
    for _ in 0..=u8::arbitrary(random) % 2 {
        let piece = match bool::arbitrary(random) {
            true => random.choose(&other).unwrap().clone(),
            false => (*random.choose(SPLINTERS).unwrap()).into(),
        };
        let places: Vec<_> = (2..pieces.len()).collect();
        let place = *random.choose(&places).unwrap();
        match bool::arbitrary(random) {
            true => pieces[place] = piece,
            false => pieces.insert(place, piece),
        }
    }
    pieces.concat()
}

/// Whether the text is a problem.
fn survives(text: &str) -> bool {
    let Ok(problem) = Problem::parse(text) else {
        return false;
    };
    assert!(!Draft::of(&problem).unwrap().show().is_empty());
    let again = reread(&problem);
    assert_eq!(
        (again.size(), again.sense()),
        (problem.size(), problem.sense())
    );
    let written = |problem: &Problem| problem.write(Format::Algebra).unwrap().text;
    assert_eq!(written(&reread(&again)), written(&again));
    true
}

#[test]
fn mutated_statements_never_panic() {
    let texts = kinds::statements()
        .chain(optima::statements())
        .chain(MATRICES.iter().map(|text| (*text).into()));
    let texts: Vec<_> = texts.map(|text| text.replace("; ", "\n")).collect();
    assert!(texts.iter().all(|text| survives(text)));
    let count = std::env::var("PROXPATH_MUTANTS").map_or(5000, |count| count.parse().unwrap());
    let mut random = Gen::from_size_and_seed(100, 18);
    let read = (0..count).filter(|_| {
        let text = mutant(&mut random, &texts);
        catch_unwind(|| survives(&text)).unwrap_or_else(|_| panic!("on this text:\n{text}"))
    });
    assert!((count / 25..count / 2).contains(&read.count()));
}
