//! Tests the clarabel crate on random problems. A failure is shrunk, and printed as a problem file.

use clarabel::{algebra::CscMatrix, solver::*};
use proxpath::fuzz::{Cone, Enclosure, Socp, Sparse, StandardForm};

fn clarabel_is_right(problem: Socp) -> bool {
    let Ok(optimum) = Enclosure::of(&problem) else {
        return true;
    };
    let form = StandardForm::of(&problem).unwrap();
    let csc = |m: Sparse| CscMatrix::new(m.height, form.q.len(), m.starts, m.rows, m.values);
    let cones = Vec::from_iter(form.cones.iter().map(|cone| match *cone {
        Cone::Zero(rows) => ZeroConeT(rows),
        Cone::Nonnegative(rows) => NonnegativeConeT(rows),
        Cone::Lorentz(rows) => SecondOrderConeT(rows),
        _ => unreachable!("the family has no other cone"),
    }));
    let (p, a) = (csc(form.p.clone()), csc(form.a.clone()));
    let mut solver = DefaultSolver::new(&p, &form.q, &a, &form.b, &cones, <_>::default()).unwrap();
    clarabel::io::ConfigurablePrintTarget::print_to_sink(&mut solver);
    solver.solve();
    let value = form.objective(solver.solution.obj_val);
    let close = approx::relative_eq!(optimum, value, epsilon = 1e-4, max_relative = 1e-4);
    close || solver.solution.status != SolverStatus::Solved
}

fn main() {
    quickcheck::quickcheck(clarabel_is_right as fn(Socp) -> bool);
}
