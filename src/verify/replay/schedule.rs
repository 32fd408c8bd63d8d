//! The usual mistakes in t0, in sigma and in the stop.

use rug::{Float, Rational};

use super::infer::Rate;
use super::report::Mistake;
use crate::num::Real;
use crate::options::Method;
use crate::paper::checks::check::brief;
use crate::paper::run::Run;
use crate::paper::theory::parameters::{Parameters, chosen_beta};
use crate::paper::theory::schedule::{Schedule, k_max_printed, psi, sigma};
use crate::paper::theory::start::{n_nu, t0_bound_printed};

/// The usual mistake by which t falls by the share `fall` after `before`.
pub(super) fn mistake(before: &Run, fall: &Float, tol: &Rational) -> Option<Mistake> {
    let (rate, zero) = (Rate::of(before), fall.like(0.0));
    let Schedule {
        nu,
        c_beta,
        sigma: right,
        m,
        t0,
        ..
    } = before.schedule();
    let with = |c_beta: &Float, m: &Float| sigma(Method::Paper, c_beta, nu, m);
    let of_method = |method| {
        let beta = chosen_beta(method, None).map_or(zero.clone(), |beta| zero.clone() + beta);
        with(&Parameters::new(method, beta).c_beta, m)
    };
    let loose = fall.like(23.0).recip();
    #[rustfmt::skip]
    let usual = [
        (zero.clone(), "constant t", "t does not fall at all"),
        (with(c_beta, &zero), "erratum 5", "that is the paper's printed sigma, which leaves m out (erratum 5), as only `two-phase` may"),
        (with(c_beta, &rate.printed_m()), "erratum 3", "that is sigma with the paper's printed m, which divides by n where it should multiply (erratum 3)"),
        (with(&loose, m), "erratum 1", "that is sigma with 1/23 for c_beta (erratum 1)"),
        (with(&loose, &zero), "erratum 5", "that is the paper's printed sigma, which leaves m out (erratum 5), with 1/23 for c_beta (erratum 1)"),
        (with(c_beta, &(m.clone() / n_nu(nu))), "n = 1", "that is sigma with n = 1 in m, but that shortcut is for cones, which have no centre"),
        (right.clone() / (right.clone() + 1u8), "divided t", "t is divided by 1 + sigma, where it should be multiplied by 1 - sigma"),
        (right.clone() * t0 / before.t(), "linear t", "t falls by sigma t0, where it should fall by sigma t"),
        (of_method(Method::Paper), "other method", "that is the sigma of the method `paper` with its default beta"),
        (of_method(Method::Exact), "other method", "that is the sigma of the method `exact`"),
        (of_method(Method::Sharp), "other method", "that is the sigma of the method `sharp`"),
    ];
    let error = zero + tol;
    let usual = usual
        .into_iter()
        .find(|(sigma, ..)| (sigma.clone() - fall).abs() <= error);
    let usual = usual.map(|(_, name, description)| Mistake {
        name,
        description: description.into(),
    });
    usual.or_else(|| {
        let found = rate.nu_for(fall, &error)?;
        Some(Mistake {
            name: "other nu",
            description: format!(
                "that is the sigma of nu = {found}, and here nu is {}",
                brief(nu)
            ),
        })
    })
}

/// The erratum that explains a t0 below its bound.
pub(super) fn low_t0(run: &Run) -> Option<Mistake> {
    let Schedule {
        nu, t0, parameters, ..
    } = run.schedule();
    let printed = t0_bound_printed(&parameters.beta, nu, &Rate::of(run).c0);
    let is_near = |value: f64| (t0.to_f64() / value - 1.0).abs() < 1e-9;
    if is_near(0.025) || is_near(0.25) {
        let description = "that is a t0 of the paper's experiments, which the theory does not cover here (erratum 10)".into();
        return Some(Mistake {
            name: "erratum 10",
            description,
        });
    }
    (0.999..=16.0).contains(&(t0.clone() / &printed).to_f64()).then(|| Mistake {
        name: "erratum 2",
        description: format!("t0 seems to come from the paper's printed bound, {}, whose fraction is upside down (erratum 2)", brief(&printed)),
    })
}

/// The erratum that explains why a trace ends at `run`, before the stop rule is met.
pub(super) fn early_end(run: &Run) -> Option<Mistake> {
    let Schedule {
        nu,
        sigma,
        t0,
        parameters,
        psi: right,
        ..
    } = run.schedule();
    let (printed, eps) = (psi(parameters, nu, &Rate::of(run).printed_m()), run.eps());
    run.gap()
        .filter(|gap| *gap > eps && run.method() != Method::Printed)?;
    let gap = run.t() * &printed;
    let (name, cause) = if [right, &printed]
        .iter()
        .any(|psi| k_max_printed(t0, psi, &eps, sigma) == run.k())
    {
        (
            "erratum 4",
            "at the paper's printed k_max, which has t0 on the wrong side",
        )
    } else if gap <= eps && gap / (1.0 - sigma.clone()) > eps {
        (
            "erratum 3",
            "where psi with the paper's printed m would stop it",
        )
    } else {
        return None;
    };
    let description = format!("the trace ends before t psi <= eps, {cause} ({name})");
    Some(Mistake { name, description })
}
