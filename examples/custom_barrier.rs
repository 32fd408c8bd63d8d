//! Adds a barrier through the [`Barrier`] trait, and with it shows that the paper's Lemma 7 is false as printed.
//!
//! The problem is to minimise x over [0, 1]. The barrier is the usual one, tilted by a linear term.

use proxpath::{Barrier, Custom, Derivatives, Float, Matrix, Method, Options, Problem, Real, Run};

/// `f(x) = -log x - log(1 - x) - x`.
struct Tilted;

impl<T: Real> Barrier<T> for Tilted {
    fn nu(&self) -> f64 {
        1.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let (x, rest) = (u[0].clone(), -u[0].clone() + 1.0);
        if !(x > 0.0 && rest > 0.0) {
            return None;
        }
        let value = -(x.clone() * &rest).ln() - &x;
        let (left, right) = (x.recip(), rest.recip());
        let gradient = right.clone() - &left - 1.0;
        let hessian = Matrix::from_element(1, 1, left.square() + right.square());
        Some(Derivatives::new(value, vec![gradient], hessian))
    }
}

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// The start at t0 = 4, which is above the corrected bound.
pub fn start(method: Method) -> Fallible<Run> {
    let problem = Custom::new(&Problem::parse(r#"{"c": [1]}"#)?)
        .barrier(&[0], Tilted)?
        .inside(&[(1, 2).into()])?;
    let mut options = Options::default();
    options.method = method;
    options.t0 = Some(4.into());
    Ok(problem.start(&options)?)
}

/// The first step at which Delta passes c_beta, and the step and size of the largest Delta.
pub fn watch_delta(mut run: Run) -> Fallible<(Option<usize>, usize, Float)> {
    let (mut first, mut peak) = (None, (0, Float::new(53)));
    while run.ending().is_none() {
        run = run.step()?;
        let check = run
            .checks()
            .into_iter()
            .find(|check| check.name == "Delta")
            .ok_or("no such check")?;
        if check.verdict == proxpath::Verdict::Fails {
            first.get_or_insert(run.k());
        }
        if let Some(delta) = check.value.filter(|delta| *delta > peak.1) {
            peak = (run.k(), delta);
        }
    }
    Ok((first, peak.0, peak.1))
}

/// Runs the method as printed, and as corrected.
pub fn main() -> Fallible<()> {
    for method in [Method::Printed, Method::Paper] {
        let (first, step, peak) = watch_delta(start(method)?)?;
        let verdict = first.map_or("stays within c_beta".into(), |k| {
            format!("passes c_beta at step {k}")
        });
        println!(
            "{method:?}: Delta {verdict}, and peaks at {:.7} at step {step}",
            peak.to_f64()
        );
    }
    Ok(())
}
