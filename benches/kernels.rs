//! The multiprecision kernels beside their textbook forms in in-place rug, on one thread.
//!
//! `cargo bench --bench kernels` prints a table; with `-- --json`, one object a line.

use std::hint::black_box;
use std::time::{Duration, Instant};

use proxpath::{Float, Matrix, Op, Real};
use rug::Assign;

/// The precisions and sizes of the product; the factorisation is timed at the first three.
const CASES: [(u32, usize); 7] = [
    (256, 20),
    (256, 60),
    (256, 200),
    (256, 8),
    (128, 200),
    (512, 200),
    (1024, 100),
];

/// The median time of at least five runs.
fn seconds<R>(mut work: impl FnMut() -> R) -> f64 {
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < 5 || start.elapsed() < Duration::from_millis(200) {
        let before = Instant::now();
        black_box(work());
        times.push(before.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Entries of both signs that fill their significands.
fn operand(n: usize, bits: u32, seed: usize) -> Matrix<Float> {
    Matrix::from_fn(n, n, |i, j| {
        Float::with_val(bits, (i * n + j + seed).pow(2)).sin()
    })
}

/// `a' b`, which is the order that suits both storages.
fn product<T: Real>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    T::product(a, Op::Transposed, b, Op::Plain)
}

fn cholesky<T: Real>(a: &Matrix<T>) -> Option<Matrix<T>> {
    T::cholesky(a)
}

/// `sum += <a, b>`, with no allocation.
fn add_dot(sum: &mut Float, a: &[Float], b: &[Float], term: &mut Float) {
    for (a, b) in a.iter().zip(b) {
        term.assign(a * b);
        *sum += &*term;
    }
}

fn plain_product(a: &Matrix<Float>, b: &Matrix<Float>, c: &mut Matrix<Float>) {
    let (n, mut term) = (a.nrows(), c[0].clone());
    for (sums, right) in c.as_mut_slice().chunks_mut(n).zip(b.as_slice().chunks(n)) {
        for (sum, left) in sums.iter_mut().zip(a.as_slice().chunks(n)) {
            sum.assign(0);
            add_dot(sum, left, right, &mut term);
        }
    }
}

/// Overwrites the upper triangle of `r` with the factor for which `r' r = a`.
fn plain_cholesky(a: &Matrix<Float>, r: &mut Matrix<Float>) {
    let (n, mut term, mut sum) = (a.nrows(), a[0].clone(), a[0].clone());
    for (i, j) in (0..n).flat_map(|j| (0..=j).map(move |i| (i, j))) {
        sum.assign(-&a[(i, j)]);
        add_dot(
            &mut sum,
            &r.as_slice()[i * n..][..i],
            &r.as_slice()[j * n..],
            &mut term,
        );
        match i == j {
            true => term.assign(sum.as_neg().sqrt_ref()),
            false => term.assign(&*sum.as_neg() / &r[(i, i)]),
        }
        r[(i, j)].assign(&term);
    }
}

fn show(name: &str, bits: u32, n: usize, fast: f64, plain: f64) {
    if std::env::args().any(|argument| argument == "--json") {
        println!(
            r#"{{"name":"{name}","bits":{bits},"n":{n},"seconds":{fast},"plain_seconds":{plain}}}"#
        );
    } else {
        let (ours, theirs, ratio) = (fast * 1e3, plain * 1e3, plain / fast);
        println!(
            "{name:<9}{bits:>5} bits  n = {n:<4}{ours:>9.3} ms  rug {theirs:>9.3} ms  {ratio:>5.1}x"
        );
    }
}

fn main() -> Result<(), rayon::ThreadPoolBuildError> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()?;
    for (index, (bits, n)) in CASES.into_iter().enumerate() {
        let (a, b) = (operand(n, bits, 1), operand(n, bits, 2));
        let mut c = a.clone();
        let plain = seconds(|| plain_product(&a, &b, &mut c));
        show("product", bits, n, seconds(|| product(&a, &b)), plain);
        let error = (product(&a, &b)[n].clone() - &c[n]).abs();
        assert!(error < c[n].epsilon() * 1e4, "the products differ");
        if index < 3 {
            let mut gram = product(&a, &a);
            (0..n).for_each(|i| gram[(i, i)] += 1);
            let plain = seconds(|| plain_cholesky(&gram, &mut c));
            show("cholesky", bits, n, seconds(|| cholesky(&gram)), plain);
        }
    }
    Ok(())
}
