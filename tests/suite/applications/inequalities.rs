//! Matrix inequalities whose multiplier is found by the engine for one matrix variable, against closed forms.

use proxpath::{Accuracy, Engine, Float, Format, Options, Problem, ReadOptions, Status};
use proxpath::{solve_observed, text::Source};
use rug::float::Constant;

/// Entries `(matrix, block, i, j, value)` of an SDPA file, with rows from 0.
type Entries = Vec<(usize, usize, usize, usize, i32)>;

/// Its optimum is that of `<F0, X>`, maximised under `<Fk, X> = c_k`.
fn sdpa(blocks: &[i64], c: &[i32], entries: Entries) -> Problem {
    let words = |words: Vec<String>| words.join(" ");
    let mut text = format!(
        "{}\n{}\n{}\n{}\n",
        c.len(),
        blocks.len(),
        words(blocks.iter().map(i64::to_string).collect()),
        words(c.iter().map(i32::to_string).collect())
    );
    for (k, block, i, j, value) in entries {
        text += &format!("{k} {block} {} {} {value}\n", i.min(j) + 1, i.max(j) + 1);
    }
    let mut options = ReadOptions::default();
    options.format = Some(Format::Sdpa);
    let source = Source::new("a.dat-s", &text);
    Problem::load(&source, &options).unwrap().problem
}

fn ones(k: usize, n: usize) -> impl Iterator<Item = (usize, usize, usize, usize, i32)> {
    (0..n).flat_map(move |i| (0..=i).map(move |j| (k, 1, i, j, 1)))
}

fn cosine(numerator: u32, n: usize) -> Float {
    (Float::with_val(200, Constant::Pi) * numerator / n).cos()
}

fn assert_solved_as_dual(problem: &Problem, optimum: Float) {
    let mut options = Options::default();
    options.accuracy = Accuracy::Digits(14);
    let mut last = Vec::new();
    let answer = solve_observed(problem, &options, &mut |step| last = step.x()).unwrap();
    assert_eq!(answer.status, Status::Optimal, "{}", answer.reason);
    assert!([Engine::ProxNewton, Engine::LowRank].contains(&answer.engine));
    assert!(answer.lower.unwrap() <= optimum && answer.upper.unwrap() >= optimum);
    assert_eq!(last.len(), problem.size());
    answer.certificate.unwrap().check(problem).unwrap();
}

#[test]
fn the_theta_of_pentagons() {
    for n in [25, 45] {
        let edges = (0..n).map(|i| (i + 2, 1, i, i / 5 * 5 + (i + 1) % 5, 1));
        let trace = (0..n).map(|i| (1, 1, i, i, 1));
        let c = Vec::from_iter((0..=n).map(|k| i32::from(k == 0)));
        let problem = sdpa(
            &[n as i64],
            &c,
            ones(0, n).chain(trace).chain(edges).collect(),
        );
        assert_solved_as_dual(&problem, Float::with_val(200, 5).sqrt() * (n / 5));
    }
}

/// The diagonal is at most 3, by slacks in the same block or in another. An odd cycle gains `2 cos(pi / n)` an edge.
#[test]
fn implied_rows_are_left_out() {
    let n = 23;
    for (blocks, block, first) in [(&[46][..], 1, n), (&[23, -23], 2, 0)] {
        let entries = (0..n).flat_map(|i| {
            let slack = (i + 1, block, first + i, first + i, 2);
            [(0, 1, i, (i + 1) % n, -1), (i + 1, 1, i, i, 1), slack]
        });
        let problem = sdpa(blocks, &[3; 23], entries.collect());
        assert_solved_as_dual(&problem, cosine(1, n) * 6 * n);
    }
}

/// The entries of X add up to zero, so no feasible X is definite. The second eigenvalue of a cycle is the optimum.
#[test]
fn a_square_without_a_cost_exposes_a_face() {
    for n in [24, 48] {
        let entries = (0..n).flat_map(|i| [(0, 1, i, (i + 1) % n, 1), (i + 2, 1, i, i, 1)]);
        let c = Vec::from_iter((0..=n).map(|k| i32::from(k > 0)));
        let problem = sdpa(&[n as i64], &c, ones(1, n).chain(entries).collect());
        assert_solved_as_dual(&problem, cosine(2, n) * 2 * n);
    }
}
