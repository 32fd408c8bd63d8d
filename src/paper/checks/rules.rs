//! What each check claims.

/// A claim of the theory. The fields are those of [`Check`](crate::Check).
pub(super) struct Rule {
    pub(super) name: &'static str,
    pub(super) relation: &'static str,
    pub(super) source: &'static str,
    pub(super) statement: &'static str,
    pub(super) theorem: &'static str,
    pub(super) advice: &'static str,
}

const RAISE_T0: &str = "raise t0, or leave it to its default";
const CHECK_BARRIER: &str = "this holds for every self-concordant barrier and convex g, so check the barrier, its nu and the prox";
const CHECK_EARLIER: &str =
    "mend the check that failed before this one, or use the method `paper` with its defaults";

pub(super) const BETA: Rule = Rule {
    name: "beta",
    relation: "<=",
    source: "Algorithm 1",
    statement: "beta is in the method's range",
    theorem: "Proxpath.Theory.Constants.paper_admissible",
    advice: "lower beta, or leave it to its default",
};

pub(super) const KAPPA: Rule = Rule {
    name: "kappa",
    relation: "<",
    source: "Lemma 5",
    statement: "kappa = |f'(x0)|* is below its bound",
    theorem: "Proxpath.Theory.Start.lemma5",
    advice: "start nearer the analytic centre, or use the method `two-phase`",
};

pub(super) const ETA: Rule = Rule {
    name: "eta",
    relation: "<=",
    source: "Lemmas 4 and 5",
    statement: "|1 - eta| |zeta0|* <= beta (1 - beta)/(1 + beta)",
    theorem: "Proxpath.Theory.Start.lemma5_neighbourhood",
    advice: "move eta toward 1, or raise t0",
};

pub(super) const ETA_SIGN: Rule = Rule {
    relation: ">=",
    statement: "eta >= 0",
    advice: "choose an eta near 1",
    ..ETA
};

pub(super) const ETA_SHIFT: Rule = Rule {
    relation: "<",
    statement: "m < (1 - beta)/(3 + beta)",
    advice: "lower eta, or raise t0",
    ..ETA
};

pub(super) const T0: Rule = Rule {
    name: "t0",
    relation: ">",
    source: "Lemma 5",
    statement: "t0 is above its bound",
    theorem: "Proxpath.Theory.Start.lemma5",
    advice: RAISE_T0,
};

pub(super) const M0: Rule = Rule {
    name: "m0",
    relation: "<",
    source: "Corollary 1, Lemma 3",
    statement: "m-bar-0 < 1/2",
    theorem: "Proxpath.Theory.Start.lemma5_m",
    advice: RAISE_T0,
};

pub(super) const INTERIOR: Rule = Rule {
    name: "interior",
    relation: "<=",
    source: "Section 4.3",
    statement: "the iterate is strictly inside the set and in dom g",
    theorem: "Proxpath.Theory.Convergence.path_following",
    advice: "",
};

pub(super) const BIG_DELTA: Rule = Rule {
    name: "Delta",
    relation: "<=",
    source: "Lemma 7",
    statement: "Delta <= c_beta",
    theorem: "Proxpath.Theory.Paths.lemma7_schedule",
    advice: "t falls too fast: sigma must allow for the shift, as under the method `paper`, and for the barrier's true nu",
};

pub(super) const LAMBDA: Rule = Rule {
    name: "lambda",
    relation: "<=",
    source: "Lemma 6",
    statement: "before the step, lambda <= max(1/9, q)",
    theorem: "Proxpath.Theory.Convergence.theorem2",
    advice: CHECK_EARLIER,
};

pub(super) const LAMBDA_PRINTED: Rule = Rule {
    statement: "before the step, lambda <= 1/9",
    ..LAMBDA
};

pub(super) const DELTA: Rule = Rule {
    name: "delta",
    relation: "<=",
    source: "Section 4.2",
    statement: "the model gap is at most delta^2/2",
    theorem: "Proxpath.Theory.Step.model_gap_bound",
    advice: "solve the step's subproblem more closely, with another inner solver if need be",
};

pub(super) const NEIGHBOURHOOD: Rule = Rule {
    name: "neighbourhood",
    relation: "<=",
    source: "Theorem 2",
    statement: "after the step, lambda <= beta",
    theorem: "Proxpath.Theory.Convergence.theorem2",
    advice: CHECK_EARLIER,
};

pub(super) const GAP: Rule = Rule {
    name: "gap",
    relation: "<=",
    source: "Lemma 8",
    statement: "G(x) - G* <= t psi",
    theorem: "Proxpath.Theory.Gap.lemma8",
    advice: CHECK_EARLIER,
};

pub(super) const K_MAX: Rule = Rule {
    name: "k_max",
    relation: "<=",
    source: "Theorem 3",
    statement: "the run ends within k_max steps",
    theorem: "Proxpath.Theory.Convergence.theorem3",
    advice: "the bound needs log(t0 psi/eps), not the printed log(psi/(t0 eps)) (erratum 4): use the method `paper`",
};

pub(super) const LEMMA1: Rule = Rule {
    name: "lemma1",
    relation: "<=",
    source: "Lemma 1",
    statement: "the step is co-coercive, |z - z'|^2 <= <z - z', eta zeta0>",
    theorem: "Proxpath.Theory.Prox.lemma1_cocoercive",
    advice: CHECK_BARRIER,
};

pub(super) const LEMMA2: Rule = Rule {
    name: "lemma2",
    relation: "<=",
    source: "Lemma 2",
    statement: "the two paths are within m-bar-0/(1 - m-bar-0)",
    theorem: "Proxpath.Theory.Paths.corollary1",
    advice: CHECK_BARRIER,
};

pub(super) const LEMMA3: Rule = Rule {
    name: "lemma3",
    relation: "<=",
    source: "Lemma 3",
    statement: "lambda and m-bar-0 bound the distance to the ordinary path",
    theorem: "Proxpath.Theory.Paths.lemma3",
    advice: CHECK_BARRIER,
};

pub(super) const LEMMA4: Rule = Rule {
    name: "lemma4",
    relation: "<=",
    source: "Lemma 4",
    statement: "at the start, lambda <= gamma/(1 - 2 gamma)",
    theorem: "Proxpath.Theory.Start.lemma4",
    advice: "check that xi0 is a subgradient of g at x0, and that the barrier is self-concordant",
};

pub(super) const LEMMA5: Rule = Rule {
    name: "lemma5",
    relation: "<=",
    source: "Lemma 5",
    statement: "m-bar-0 <= m",
    theorem: "Proxpath.Theory.Start.lemma5_m",
    advice: "m must multiply by n where the paper divides (erratum 3): use the method `paper`",
};

pub(super) const LEMMA6: Rule = Rule {
    name: "lemma6",
    relation: "<=",
    source: "Lemma 6",
    statement: "lambda after the step is within the sharp estimate",
    theorem: "Proxpath.Theory.Step.sharp_step",
    advice: CHECK_BARRIER,
};

pub(super) const LEMMA6_MOVE: Rule = Rule {
    name: "lemma6_move",
    relation: "<=",
    source: "Lemma 6",
    statement: "lambda before the step <= the last lambda/(1 - Delta) + Delta",
    theorem: "Proxpath.Theory.Step.lemma6_move",
    advice: CHECK_BARRIER,
};

pub(super) const LEMMA7: Rule = Rule {
    name: "lemma7",
    relation: "<=",
    source: "Lemma 7",
    statement: "Delta/(1 + Delta) <= sigma (sqrt(nu) + m-bar-0)",
    theorem: "Proxpath.Theory.Paths.lemma7",
    advice: CHECK_BARRIER,
};
