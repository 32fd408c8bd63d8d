//! Adds a term to g through the [`Term`] trait: its value and its prox are enough.
//!
//! The problem is to minimise `<c,x>` plus a hinge loss over a ball, with no slack variables.

use proxpath::{Answer, Custom, Method, Options, Problem, Real, Term};

/// The sum of `max(1 - v_i, 0)`.
struct Hinge;

impl<T: Real> Term<T> for Hinge {
    fn value(&self, v: &[T]) -> Option<T> {
        let losses = v.iter().map(|v| (-v.clone() + 1.0).max(v.like(0.0)));
        losses.reduce(|sum, loss| sum + loss)
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        let raised = |v: &T| (v.clone() + step).min(v.like(1.0)).max(v.clone());
        v.iter().map(raised).collect()
    }
}

/// Minimises `x0/10 + 4 x1 + 5 x2` plus the hinge over the ball of radius 10. The optimum has x0 at the kink.
pub fn solve(method: Method) -> proxpath::Result<Answer> {
    let problem = Problem::parse(r#"{"c": [0.1, 4, 5], "set": [{"kind": "ball", "radius": 10}]}"#)?;
    let mut options = Options::default();
    options.method = method;
    Custom::new(&problem)
        .term(&[0, 1, 2], Hinge)?
        .solve(&options)
}

/// Solves the problem and prints the answer.
pub fn main() -> proxpath::Result<()> {
    let answer = solve(Method::Paper)?;
    println!(
        "{:?} after {} steps: {}",
        answer.status, answer.iterations, answer.reason
    );
    if let (Some(objective), Some(x)) = (answer.objective, answer.x) {
        let x: Vec<_> = x.iter().map(|entry| entry.to_f64()).collect();
        println!("objective {:.7} at x = {x:.5?}", objective.to_f64());
    }
    Ok(())
}
