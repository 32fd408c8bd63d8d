//! The named quantities of a run, with their formulas and sources.

use super::Run;
use crate::options::Method;

/// A quantity that [`Run::value`] can give.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Quantity {
    /// Its name.
    pub name: &'static str,
    /// What it is, in a phrase.
    pub meaning: &'static str,
    /// The name of the quantity that bounds it, if one does.
    pub bound: Option<&'static str>,
    /// Where the paper has it; may be empty.
    pub source: &'static str,
    /// The Coq theorem about it; may be empty.
    pub theorem: &'static str,
    /// What the paper gets wrong about it, if anything.
    pub erratum: Option<&'static str>,
    formula: &'static str,
}

impl Quantity {
    /// Every quantity.
    pub fn all() -> &'static [Self] {
        QUANTITIES
    }

    /// The quantity of this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        QUANTITIES.iter().find(|quantity| quantity.name == name)
    }

    const fn is(self, formula: &'static str) -> Self {
        Self { formula, ..self }
    }

    const fn within(self, bound: &'static str) -> Self {
        Self {
            bound: Some(bound),
            ..self
        }
    }

    const fn from(self, source: &'static str, theorem: &'static str) -> Self {
        Self {
            source,
            theorem,
            ..self
        }
    }

    const fn erratum(self, erratum: &'static str) -> Self {
        Self {
            erratum: Some(erratum),
            ..self
        }
    }
}

impl Run {
    /// The formula of `quantity` under this run's method, with other quantities as `{name}`; empty if it has none.
    pub fn formula(&self, quantity: &Quantity) -> &'static str {
        match (quantity.name, self.method()) {
            ("sigma", _) if self.options.sigma.is_some() => "",
            ("delta", _) if self.options.delta.is_some() => "",
            ("q", Method::Exact) => "0.45 sqrt({beta})",
            ("q", Method::Sharp) => "19/125",
            ("c_beta", Method::Sharp) => "12/125",
            ("delta", Method::Exact) => "0",
            ("sigma", Method::Printed) => "{c_beta} / ((1 + {c_beta}) sqrt({nu}))",
            ("m", Method::Printed) => {
                "(1 - {kappa}) ({kappa} + {c0}/{t0}) / ((1 - 2 * {kappa}) * {n})"
            }
            ("k_max", Method::Printed) => {
                "floor(log({psi} / ({t0} * {eps})) / -log(1 - {sigma})) + 1"
            }
            ("k_max", Method::TwoPhase) => {
                "the first phase + floor(log({t0} * {psi} / {eps}) / -log(1 - {sigma})) + 1"
            }
            ("sigma" | "psi" | "k_max", Method::Long) => "",
            _ => quantity.formula,
        }
    }
}

const fn new(name: &'static str, meaning: &'static str) -> Quantity {
    Quantity {
        name,
        meaning,
        bound: None,
        source: "",
        theorem: "",
        erratum: None,
        formula: "",
    }
}

#[rustfmt::skip]
const QUANTITIES: &[Quantity] = &[
    new("k", "the number of steps so far"),
    new("t", "the path's parameter, which each step multiplies by 1 - sigma")
        .from("Algorithm 1", "Proxpath.Theory.Convergence.t_at_next"),
    new("x", "the iterate"),
    new("X", "the iterate, where it is a matrix"),
    new("objective", "the objective at x, in the problem's own sense"),
    new("lambda", "the distance from x to the central point, in the norm there")
        .is("|x - x_star|").within("beta").from("Theorem 2", "Proxpath.Theory.Convergence.theorem2"),
    new("lambda_before", "the distance from the last iterate to the new central point")
        .within("q").from("Lemma 6", "Proxpath.Theory.Step.lemma6_move"),
    new("Delta", "how far the central point moved in the last step, in the norm at the newer one")
        .within("c_beta").from("Lemma 7", "Proxpath.Theory.Paths.lemma7_schedule")
        .erratum("5: Lemma 7 leaves out the shift, so with its sigma Delta can pass c_beta"),
    new("gap", "the bound on the objective's distance from the optimum")
        .is("{t} * {psi}").within("eps").from("Lemma 8", "Proxpath.Theory.Gap.lemma8"),
    new("eps", "the gap at which the run stops"),
    new("k_max", "the most steps that the run can take")
        .is("max(1, floor(log({t0} * {psi} / {eps}) / -log(1 - {sigma})) + 1)")
        .from("Theorem 3", "Proxpath.Theory.Convergence.theorem3")
        .erratum("4: the paper has log(psi/(t0 eps)), which is too few steps for t0 > 1"),
    new("beta", "the radius of the path's neighbourhood")
        .from("Theorem 2", "Proxpath.Theory.Constants.paper_admissible")
        .erratum("6: the paper's proof covers only beta <= 0.06677; the sharp estimate covers beta <= 1/9"),
    new("q", "the distance from the new central point at which a step may start")
        .is("0.43 sqrt({beta})").from("Theorem 2", "Proxpath.Theory.Constants.c_beta_reaches_q"),
    new("delta", "the inexactness that a step may have")
        .is("{beta} / 16").from("Theorem 2", "Proxpath.Theory.Step.sharp_step"),
    new("c_beta", "how far the central point may move in one step")
        .is("(1 + {q} - sqrt((1 - {q})^2 + 4 * {beta})) / 2").from("Theorem 2", "Proxpath.Theory.Constants.c_beta_maximum")
        .erratum("1: the paper bounds it by 1/23, which is loose: its maximum is 1849/41849 = 1/22.63"),
    new("sigma", "the share by which t falls in a step")
        .is("{c_beta} / ((1 + {c_beta}) (sqrt({nu}) + {m}))").from("Lemma 7", "Proxpath.Theory.Paths.lemma7_schedule")
        .erratum("5: the paper leaves out m, and then Delta can pass c_beta"),
    new("psi", "the factor that turns t into a bound on the gap")
        .is("{nu} + sqrt({nu}) * {g1} / (1 - {g0}) + {g0} ({g0} + {g1} + {delta}) / (1 - {g0})^2 + {delta}^2 / 2 + {m} * {g1}")
        .from("Lemma 8", "Proxpath.Theory.Gap.lemma8")
        .erratum("3: with the printed m it is too small"),
    new("g0", "a bound on the distance to the ordinary central point before a step")
        .is("{q} (1 - {m}) / (1 - 2 * {m}) + {m} / (1 - {m})").from("Lemma 8", "Proxpath.Theory.Paths.lemma3")
        .erratum("8: Section 4.4 misprints it as gamma-hat-1; the appendix has gamma-hat-0"),
    new("g1", "a bound on the distance to the ordinary central point after a step")
        .is("{beta} (1 - {m}) / (1 - 2 * {m}) + {m} / (1 - {m})").from("Lemma 8", "Proxpath.Theory.Paths.lemma3"),
    new("nu", "the barrier parameter"),
    new("n", "the local distance from the centre within which the set lies")
        .is("{nu} + 2 sqrt({nu})").from("Corollary 1", "Proxpath.Theory.LocalNorms.centre_norm"),
    new("kappa", "the dual norm of the barrier's gradient at x0")
        .is("|f'(x0)|*").within("kappa_bound").from("Lemma 5", "Proxpath.Theory.Start.lemma5"),
    new("kappa_bound", "what kappa must stay below")
        .is("(2 * {a0} + 1 - sqrt(4 * {a0}^2 + 1)) / 2").from("Lemma 5", "Proxpath.Theory.Start.kappa_bound_meaning"),
    new("a0", "the room that the start leaves for the shift")
        .is("(1 - {beta}) / ((3 + {beta}) * {n})").from("Lemma 5", "Proxpath.Theory.Start.lemma5"),
    new("c0", "the dual norm of the objective's slope at x0")
        .is("|c + xi0|*").from("Lemma 5", "Proxpath.Theory.Start.lemma5"),
    new("t0", "the first value of t")
        .within("t0_bound").from("Lemma 5", "Proxpath.Theory.Start.lemma5")
        .erratum("2: the paper's bound on it is upside down"),
    new("t0_bound", "what t0 must stay above")
        .is("{c0} / ({a0} (1 - 2 * {kappa}) / (1 - {kappa}) - {kappa})").from("Lemma 5", "Proxpath.Theory.Start.t0_bound_at_centre")
        .erratum("2: the paper has a0 c0, with the fraction upside down"),
    new("eta", "the weight of the shift").from("Lemmas 4 and 5", "Proxpath.Theory.Start.lemma5_neighbourhood"),
    new("m", "the bound on the size of the shift")
        .is("{eta} * {n} (1 - {kappa}) ({kappa} + {c0}/{t0}) / (1 - 2 * {kappa})").from("Lemma 5", "Proxpath.Theory.Start.lemma5_m")
        .erratum("3: the paper divides by n where it should multiply"),
    new("m0", "the true size of the shift, the paper's m-bar-0")
        .is("{eta} * {n} |zeta0|*").within("m").from("Corollary 1", "Proxpath.Theory.Paths.corollary1"),
    new("radius", "the radius of the ball that cuts the set"),
    new("x0", "the first iterate"),
    new("xi0", "the subgradient of g at x0"),
    new("zeta0", "the shift, which puts x0 on the path")
        .is("f'(x0) + (c + xi0) / {t0}").from("Lemma 4", "Proxpath.Theory.Start.lemma4"),
    new("x_star", "the central point at t, on the path that the run follows"),
    new("x_bar", "the central point at t, on the ordinary path").from("Lemma 2", "Proxpath.Theory.Paths.lemma2"),
    new("y", "the subgradient of g that the last step found"),
    new("active", "the entries of x at a kink of g or on the edge of its domain"),
    new("gradient", "the barrier's gradient at x"),
    new("hessian", "the barrier's Hessian at x"),
    new("spectrum", "the eigenvalues of that Hessian, in rising order"),
    new("condition", "the condition number of that Hessian"),
    new("step_norm", "the local length of the last step"),
    new("model_gap", "the bound on how far the last step is from minimising its model")
        .within("model_gap_bound").from("Section 4.2", "Proxpath.Theory.Step.model_gap_bound")
        .erratum("11: the paper asks only that a step be within the distance delta, which is not enough for Lemma 8"),
    new("model_gap_bound", "the model gap that a step may leave").is("{delta}^2 / 2").from("Section 4.2", ""),
    new("inner", "the iterations of the inner solver in the last step").within("fista_bound"),
    new("fista_bound", "the paper's bound on FISTA's iterations in the last step").from("Section 4.7", ""),
    new("rounding", "an estimate of the local length that the working precision loses"),
];
