//! Seeded mutations of the samples: no reader panics, and whatever is read can be written and read again.
//!
//! `PROXPATH_MUTANTS=100000` runs a longer campaign.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proxpath::text::{Source, parse_number};
use proxpath::{Format, Options, PeerAnswer, Problem, judge_against, solve};

use super::{ANSWERS, HIGHS_STYLES, PROBLEMS, content, load, sample, sample_path, saved::savings};

/// Words that sit on the edges of what readers take.
const WORDS: [&str; 36] = [
    "<=",
    ":",
    "^",
    "inf",
    "End",
    "%",
    "0",
    "-1",
    "2",
    "3",
    "1e400",
    "-1e-400",
    "1e999999999999",
    "4294967296",
    "18446744073709551615",
    "1/0",
    "1/3",
    "nan",
    "-",
    "é",
    "−",
    "\"",
    "\\",
    "[",
    "]",
    "{",
    "}",
    "[]",
    "null",
    ",",
    ";",
    "\n",
    " ",
    "$",
    "*",
    "\u{1b}",
];

/// A linear congruential generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count.max(1)
    }
}

/// Changes one character, word or line.
fn mutate(text: &str, dice: &mut Dice) -> String {
    let grain = dice.below(4);
    let ends = |c: char| match grain {
        0 => true,
        1 => c == '\n',
        _ => c.is_whitespace() || ",;:[]{}".contains(c),
    };
    let mut pieces: Vec<String> = text.split_inclusive(ends).map(Into::into).collect();
    if pieces.is_empty() {
        return String::new();
    }
    let (here, there) = (dice.below(pieces.len()), dice.below(pieces.len()));
    let end = pieces[here].pop().map(String::from).unwrap_or_default();
    let word = match dice.below(8) {
        0 => return pieces[..here].concat(),
        1 => String::new(),
        2 => pieces[there].clone() + &pieces[here],
        3 | 4 => pieces[there].trim_end_matches(ends).into(),
        _ => WORDS[dice.below(WORDS.len())].into(),
    };
    pieces[here] = if grain == 0 { word } else { word + &end };
    pieces.concat()
}

fn count() -> u64 {
    std::env::var("PROXPATH_MUTANTS").map_or(1500, |count| count.parse().unwrap())
}

/// Shows mutants of `text` to `accepts`, which must not panic, and must neither take them all nor refuse them all.
pub fn campaign(text: &str, accepts: impl Fn(&str) -> bool) {
    let accepted = (0..count()).filter(|seed| {
        let mut dice = Dice(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mutant = (0..=dice.below(3)).fold(text.to_owned(), |text, _| mutate(&text, &mut dice));
        catch_unwind(AssertUnwindSafe(|| accepts(&mutant)))
            .unwrap_or_else(|_| panic!("seed {seed}:\n{mutant}"))
    });
    assert!((1..count()).contains(&(accepted.count() as u64)), "{text}");
}

/// Whether the result is a success. An error must be safe to print.
pub fn is_accepted<T>(result: &proxpath::Result<T>) -> bool {
    if let Err(error) = result {
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
    }
    result.is_ok()
}

fn assert_writable(problem: &Problem) {
    for format in [
        Format::Json,
        Format::Sdpa,
        Format::Mps,
        Format::Lp,
        Format::Cbf,
    ] {
        if let Ok(written) = problem.write(format) {
            let back = Problem::parse(&written.text).unwrap();
            if format == Format::Json && problem.model().is_none() {
                assert_eq!(content(&back), written.text);
            }
        }
    }
}

#[test]
fn problems() {
    for name in PROBLEMS {
        campaign(&sample(name), |mutant| {
            is_accepted(&load("bare", mutant));
            let loaded = load(name, mutant);
            if let Some(loaded) = loaded
                .as_ref()
                .ok()
                .filter(|loaded| loaded.problem.size() < 20)
            {
                assert_writable(&loaded.problem);
            }
            is_accepted(&loaded)
        });
    }
}

#[test]
fn spreadsheets() {
    campaign("Title\n;a;\"b; c\"\n1;1;0,5\n2;0,5;1\n", |mutant| {
        is_accepted(&load("a.csv", mutant))
    });
}

#[test]
fn answers() {
    mutate_answers("blocks.dat-s", ANSWERS.map(String::from));
}

#[test]
fn answers_of_highs() {
    mutate_answers(
        "highs/problem.mps",
        HIGHS_STYLES.map(|style| format!("highs/{style}.sol")),
    );
}

fn mutate_answers(problem: &str, answers: impl IntoIterator<Item = String>) {
    let problem = Problem::read(sample_path(problem)).unwrap();
    let (oracle, tol) = (
        solve(&problem, &Options::default()).unwrap(),
        parse_number("1e-6").unwrap(),
    );
    for name in answers {
        campaign(&sample(&name), |mutant| {
            let answer = PeerAnswer::read(&Source::new(&name, mutant), &problem);
            is_accepted(
                &answer.and_then(|answer| judge_against(&problem, &answer, &tol, oracle.clone())),
            )
        });
    }
}

#[test]
fn points() {
    for text in [
        "0.5, -1/3\n2e3",
        "[[1, 0], [0, \"1/2\"]]",
        "{\"x\": [1, 2]}",
    ] {
        campaign(text, |mutant| {
            is_accepted(&Source::new("x0", mutant).numbers())
        });
    }
}

#[test]
fn bytes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut dice) = (folder.path().join("a"), Dice(1));
    let (savings, mut refused) = (savings(&sample("square.txt")), 0);
    for _ in 0..count() {
        let mut bytes = savings[dice.below(savings.len())].1.clone();
        let place = dice.below(bytes.len());
        match dice.below(3) {
            0 => bytes.truncate(place),
            _ => bytes[place] = dice.below(256) as u8,
        }
        std::fs::write(&path, bytes).unwrap();
        refused += u64::from(!is_accepted(&Problem::read(&path)));
    }
    assert!((1..count()).contains(&refused));
}
