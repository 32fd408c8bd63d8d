//! `proxpath._native`: the library's public API, in the few plain types that the Python package passes.
//!
//! The package itself, with its defaults and its documentation, is in `python/proxpath`.

mod answer;
mod check;
mod fuzz;
mod number;
mod options;
mod problem;
mod reading;
mod run;
mod task;
mod verify;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        answer::{Answer, Certificate, solve},
        fuzz::Trial,
        number::{decimal, exp_bound, spelling},
        problem::Problem,
        run::Run,
        verify::{judge, replay},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
