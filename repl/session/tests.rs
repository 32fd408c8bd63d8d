//! Every line that the REPL itself suggests works, and no mutation of one does harm.

use quickcheck::{Arbitrary, Gen};

use super::state::Session;
use super::words::WORDS;
use crate::examples::EXAMPLES;

const SESSIONS: usize = 150;
const LINES: usize = 16;

#[rustfmt::skip]
const SPLINTERS: &[&str] = &[
    "", " ", "\t", "(", ")", "[", "]", ",", "=", "-", "−", "^", "/", "\"", "'", "\\", "#", "\0", "\u{1b}", "é", "λ", "₀", ".",
    "0", "-1", "1/0", "0/0", "1e999999999999", "1e-400", "1e400", "x", "X", "hessian", "active", "violation", "default",
    "when", "for", "on", "@", ":", "$t", "c", "in", "--k", "9^9^9^9",
];

/// Lines that take a session to other kinds of state.
#[rustfmt::skip]
const CHANGES: &[&str] = &[
    "set method two-phase", "set method long", "set method printed", "set method exact", "set checks off", "set eta 0",
    "set beta 0.11", "set radius 5", "set k 3", "set model cluster", "set inner fista", "set history 1", "precision 16",
    "set x[1] 1e300", "set X[0, 1] 1", "undo", "certify", "plot clusters", "plot path", "print labels, cut, eig(hessian)",
];

fn after(lines: &[&str]) -> Session {
    let mut session = Session::default();
    for line in lines {
        session
            .execute(line)
            .unwrap_or_else(|fault| panic!("{lines:?}: {line}: {fault:?}"));
    }
    session
}

/// The examples that `help` gives for each word.
fn samples() -> impl Iterator<Item = &'static &'static [&'static str]> {
    WORDS.iter().map(|word| &word.examples)
}

#[test]
fn the_examples_in_the_help_work() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("graph.txt"), "3 2\n1 2 1\n2 3 1\n").unwrap();
    let placed = |word: &str| match [".txt", ".svg", ".cert", ".csv", ".jsonl"]
        .iter()
        .any(|end| word.ends_with(end))
    {
        true => format!("'{}'", folder.path().join(word).display()),
        false => word.into(),
    };
    for examples in samples() {
        let lines = examples
            .iter()
            .map(|line| line.split(' ').map(placed).collect::<Vec<_>>().join(" "));
        let lines: Vec<_> = lines.collect();
        after(
            &["example polygon", "step 10"]
                .into_iter()
                .chain(lines.iter().map(String::as_str))
                .collect::<Vec<_>>(),
        );
    }
}

#[test]
fn what_each_example_suggests_works() {
    for example in EXAMPLES {
        let load = format!("example {}", example.name);
        let session = after(&[&[load.as_str()], example.to_try].concat());
        let is_sound = session.now().unwrap().violations().is_empty();
        assert!(is_sound || example.name.starts_with("erratum"), "{load}");
    }
}

#[test]
fn every_name_is_explained() {
    for example in ["polygon", "cluster"] {
        let mut session = after(&[&format!("example {example}"), "step 2"]);
        for name in session.completions(&["explain"]).unwrap() {
            let text = session.execute(&format!("explain {name}")).unwrap();
            assert!(text.contains(&name) && !text.contains('{'), "{text}");
        }
    }
}

fn mutant(random: &mut Gen, lines: &[&str]) -> String {
    let mut words: Vec<String> = random
        .choose(lines)
        .unwrap()
        .split(' ')
        .map(str::to_owned)
        .collect();
    for _ in 0..=u8::arbitrary(random) % 3 {
        let other: Vec<_> = random.choose(lines).unwrap().split(' ').skip(1).collect();
        let splinter = *random.choose(SPLINTERS).unwrap();
        let piece = random
            .choose(&other)
            .copied()
            .filter(|_| bool::arbitrary(random))
            .unwrap_or(splinter);
        let place = 1 + usize::arbitrary(random) % words.len();
        match (u8::arbitrary(random) % 4, words.get_mut(place)) {
            (0, Some(word)) => *word = piece.into(),
            (1, Some(word)) => word.insert_str(0, splinter),
            (2, Some(_)) => drop(words.remove(place)),
            _ => words.insert(place, piece.into()),
        }
    }
    words.join(" ")
}

#[test]
fn a_mutated_line_never_panics_and_a_failed_one_changes_nothing() {
    // The words that write files or may work for long are left out; their arguments are read as the others' are.
    let is_quick = |line: &&str| {
        ![
            "save",
            "write",
            "certify",
            "solve",
            "audit",
            "constants",
            "phases",
            "argm",
        ]
        .iter()
        .any(|word| line.starts_with(word))
    };
    let lines = samples().flat_map(|examples| examples.iter().copied());
    let lines: Vec<_> = lines
        .filter(is_quick)
        .filter(|line| !line.contains(".svg") && !line.contains(".csv") && !line.contains(".jsonl"))
        .collect();
    let lines: Vec<_> = lines
        .into_iter()
        .chain(CHANGES.iter().copied().filter(is_quick))
        .collect();
    let starts = [
        after(&["set digits 0"]),
        after(&["set digits 0", "example polygon", "step 3"]),
        after(&["set digits 0", "example cycle5", "step"]),
    ];
    let seed = std::env::var("PROXPATH_SEED").map_or(9, |seed| seed.parse().unwrap());
    let (mut random, mut failures) = (Gen::from_size_and_seed(100, seed), 0);
    let state = |session: &Session| {
        let settings = format!("{:?}", session.settings.in_force().collect::<Vec<_>>());
        (session.script.borrow().len(), session.place(), settings)
    };
    for _ in 0..SESSIONS {
        let mut session = random.choose(&starts).unwrap().clone();
        for _ in 0..LINES {
            let line = match u8::arbitrary(&mut random) % 4 {
                0 => (*random.choose(CHANGES).unwrap()).into(),
                _ => mutant(&mut random, &lines),
            };
            let before = state(&session);
            eprintln!("{line:?}");
            if let Err(fault) = session.execute(&line) {
                assert!(fault.place.is_none_or(|place| line.get(place).is_some()));
                assert_eq!(state(&session), before);
                failures += 1;
            }
        }
    }
    let total = SESSIONS * LINES;
    assert!(
        (total / 2..total * 9 / 10).contains(&failures),
        "{failures} failed"
    );
}

#[test]
fn a_million_open_brackets_are_refused() {
    for length in [1000, 1_000_000] {
        let fault = after(&[])
            .execute(&format!("print {}", "(".repeat(length)))
            .unwrap_err();
        assert!(fault.message.contains("limit"));
    }
}
