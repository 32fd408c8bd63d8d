//! Each formula's value in Rust, beside the Coq term that should equal it.

use std::fmt;

use rug::{Float, Rational};

use crate::num::Real;
use crate::options::Method;
use crate::paper::theory::{
    constants::Constants, distance, one_minus, parameters::Parameters, parameters::beta_limit,
    parameters::chosen_beta, schedule, start,
};
use crate::random::Random;

const BITS: u32 = 256;

/// One formula at one input.
#[derive(Clone, Debug)]
pub(super) struct Case {
    pub(super) term: String,
    pub(super) value: Float,
    /// Whether the term is an integer, which must match exactly.
    pub(super) is_count: bool,
}

/// An input: a fraction for Coq, and its rounding for MPFR.
struct Input(Rational, Float);

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "({})", self.0)
    }
}

struct Cases {
    random: Random,
    list: Vec<Case>,
}

/// Every formula, at `samples` seeded inputs each.
pub(super) fn all(samples: usize) -> Vec<Case> {
    let mut cases = Cases {
        random: Random::new(5),
        list: Vec::new(),
    };
    cases.constants();
    for _ in 0..samples {
        cases.methods();
        cases.distances();
        cases.start();
        cases.schedule();
    }
    cases.list
}

impl Cases {
    fn between(&mut self, low: f64, high: f64) -> Input {
        let exact = Rational::from(((self.random.uniform(low, high) * 1e9) as i64, 1_000_000_000));
        let rounded = Float::with_val(BITS, &exact);
        Input(exact, rounded)
    }

    fn real(&mut self, term: impl Into<String>, value: Float) {
        self.list.push(Case {
            term: term.into(),
            value,
            is_count: false,
        });
    }

    fn fraction(&mut self, term: impl Into<String>, value: Rational) {
        self.real(term, Float::with_val(BITS, value));
    }

    fn count(&mut self, term: String, value: Float) {
        self.list.push(Case {
            term,
            value,
            is_count: true,
        });
    }

    fn parameters(&mut self, term: &str, parameters: Parameters<Float>) {
        self.real(format!("delta_of {term} ^ 2 / 2"), parameters.model_gap());
        self.real(format!("beta_of {term}"), parameters.beta);
        self.real(format!("q_of {term}"), parameters.q);
        self.real(format!("delta_of {term}"), parameters.delta);
        self.real(format!("c_of {term}"), parameters.c_beta);
    }

    fn constants(&mut self) {
        for (method, name, a) in [
            (Method::Paper, "paper", "0.43"),
            (Method::Exact, "exact", "0.45"),
        ] {
            self.fraction(format!("{name}_beta"), chosen_beta(method, None).unwrap());
            self.fraction(format!("{name}_beta_limit"), beta_limit(method));
            let constants = Constants::new(method, None, None, 60).unwrap();
            self.real(format!("c_beta_max {a}"), constants.c_beta_max);
            self.real(format!("beta_star {a}"), constants.beta_star);
            self.fraction(format!("c_beta_max {a}"), constants.c_beta_max_exact);
            self.fraction(format!("beta_star {a}"), constants.beta_star_exact);
        }
        let beta = Float::with_val(BITS, chosen_beta(Method::Sharp, None).unwrap());
        self.parameters("sharp", Parameters::new(Method::Sharp, beta));
        self.fraction("beta_of sharp", beta_limit(Method::Sharp));
    }

    fn methods(&mut self) {
        let beta = self.between(0.001, 0.11);
        let of = |method| Parameters::new(method, beta.1.clone());
        let paper = of(Method::Paper);
        self.real(
            format!("c_beta {beta} (q_paper {beta})"),
            paper.c_beta.clone(),
        );
        self.real(format!("delta_paper {beta}"), paper.delta.clone());
        self.real(format!("q_exact {beta}"), of(Method::Exact).q);
        self.parameters(&format!("(paper {beta})"), paper);
        self.parameters(&format!("(exact {beta})"), of(Method::Exact));
        for method in [Method::Printed, Method::TwoPhase] {
            self.real(format!("c_of (paper {beta})"), of(method).c_beta);
        }
    }

    fn distances(&mut self) {
        let (a, b) = (self.between(0.001, 0.17), self.between(0.001, 0.25));
        self.real(format!("path_distance {b}"), distance::path_distance(&b.1));
        self.real(
            format!("start_distance {b}"),
            distance::start_distance(&b.1),
        );
        self.real(
            format!("start_distance_printed {a}"),
            distance::start_distance_printed(&a.1),
        );
        self.real(format!("sqrt (2 * {b})"), distance::inexactness(&b.1));
        for (name, value) in [
            ("plain_distance", distance::plain_distance(&a.1, &b.1)),
            ("moved_distance", distance::moved_distance(&a.1, &b.1)),
            ("sharp_estimate", distance::sharp_estimate(&a.1, &b.1)),
            ("lemma6_estimate", distance::lemma6_estimate(&a.1, &b.1)),
            ("cited_estimate", distance::cited_estimate(&a.1, &b.1)),
            ("newton_error", distance::newton_error(&a.1, &b.1)),
        ] {
            self.real(format!("{name} {a} {b}"), value);
        }
    }

    fn start(&mut self) {
        let (beta, nu) = (self.between(0.001, 0.11), self.between(1.0, 100.0));
        let (kappa, c0) = (self.between(0.0, 0.002), self.between(0.1, 50.0));
        let (eta, t0) = (self.between(0.1, 2.0), self.between(1.0, 5000.0));
        self.real(format!("n_nu {nu}"), start::n_nu(&nu.1));
        self.real(format!("m_limit {beta}"), start::m_limit(&beta.1));
        self.real(
            format!("residual_limit {beta}"),
            start::residual_limit(&beta.1),
        );
        self.real(
            format!("handover_residual {beta}"),
            start::handover_residual(&beta.1),
        );
        self.real(format!("a0 {beta} {nu}"), start::a0(&beta.1, &nu.1));
        self.real(
            format!("kappa_bound {beta} {nu}"),
            start::kappa_bound(&beta.1, &nu.1),
        );
        let bound = format!("t0_bound {beta} {nu} {kappa} {c0}");
        let printed = format!("t0_bound_printed {beta} {nu} {c0}");
        self.real(&bound, start::t0_bound(&beta.1, &nu.1, &kappa.1, &c0.1));
        self.real(&printed, start::t0_bound_printed(&beta.1, &nu.1, &c0.1));
        for (method, bound) in [(Method::Paper, bound), (Method::Printed, printed)] {
            self.real(
                format!("2 * {bound}"),
                start::default_t0(method, &beta.1, &nu.1, &kappa.1, &c0.1),
            );
        }
        self.real(
            format!("m_hat {nu} {eta} {kappa} {c0} {t0}"),
            start::m_hat(&nu.1, &eta.1, &kappa.1, &c0.1, &t0.1),
        );
        let m_bound = start::m_bound(Method::Printed, &nu.1, &eta.1, &kappa.1, &c0.1, &t0.1);
        for value in [
            start::m_hat_printed(&nu.1, &kappa.1, &c0.1, &t0.1),
            m_bound.unwrap(),
        ] {
            self.real(format!("m_hat_printed {nu} {kappa} {c0} {t0}"), value);
        }
    }

    fn schedule(&mut self) {
        let (beta, nu, m) = (
            self.between(0.001, 0.11),
            self.between(1.0, 100.0),
            self.between(0.0, 0.3),
        );
        let (c, sigma) = (self.between(0.01, 0.1), self.between(0.001, 0.05));
        let (t0, psi) = (self.between(2.0, 50.0), self.between(1.0, 200.0));
        let paper = Parameters::new(Method::Paper, beta.1.clone());
        let delta = format!("(delta_paper {beta})");
        self.real(format!("sqrt {nu} + {m}"), schedule::speed(&nu.1, &m.1));
        self.real(
            format!("sigma {c} {nu} {m}"),
            schedule::sigma(Method::Paper, &c.1, &nu.1, &m.1),
        );
        self.real(
            format!("sigma_printed {c} {nu}"),
            schedule::sigma(Method::Printed, &c.1, &nu.1, &m.1),
        );
        self.real(
            format!("t_at {t0} {sigma} 2"),
            one_minus(&sigma.1).square() * &t0.1,
        );
        self.real(
            format!("psi {beta} (q_paper {beta}) {delta} {nu} {m}"),
            schedule::psi(&paper, &nu.1, &m.1),
        );

        // The larger eps is met at once, and one step is still taken.
        let (small, large) = (self.between(1e-8, 1e-3), self.between(1e5, 1e6));
        for eps in [&small, &large] {
            self.count(
                format!("Z.of_nat (k_max {t0} {psi} {eps} {sigma})"),
                schedule::k_max(&t0.1, &psi.1, &eps.1, &sigma.1),
            );
        }
        self.count(
            format!("Z.of_nat (k_max_printed {t0} {psi} {small} {sigma})"),
            schedule::k_max_printed(&t0.1, &psi.1, &small.1, &sigma.1),
        );
        for condition in [self.between(1.0, 2.0), self.between(2.0, 1e6)] {
            let iterations = beta.1.like(schedule::fista_bound(&paper, &condition.1));
            self.count(
                format!("fista_bound {beta} {delta} {condition}"),
                iterations,
            );
        }
    }
}
