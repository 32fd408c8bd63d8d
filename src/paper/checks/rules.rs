//! What each check claims.

type Text = &'static str;

/// A claim of the theory. The fields are those of [`Check`](crate::Check).
pub(super) struct Rule {
    pub(super) name: Text,
    pub(super) relation: Text,
    pub(super) source: Text,
    pub(super) statement: Text,
    pub(super) theorem: Text,
    pub(super) advice: Text,
}

const RAISE_T0: &str = "raise t0, or leave it to its default";
const CHECK_BARRIER: &str = "this holds for every self-concordant barrier and convex g, so check the barrier, its nu and the prox";
const CHECK_EARLIER: &str =
    "mend the check that failed before this one, or use the method `paper` with its defaults";

const fn rule(name: Text, source: Text, statement: Text, relation: Text, theorem: Text, advice: Text) -> Rule {
    Rule { name, relation, source, statement, theorem, advice }
}

pub(super) const BETA: Rule = rule("beta", "Algorithm 1", "beta is in the method's range", "<=",
    "Proxpath.Theory.Constants.paper_admissible", "lower beta, or leave it to its default");
pub(super) const KAPPA: Rule = rule("kappa", "Lemma 5", "kappa = |f'(x0)|* is below its bound", "<",
    "Proxpath.Theory.Start.lemma5", "start nearer the analytic centre, or use the method `two-phase`");
pub(super) const ETA: Rule = rule("eta", "Lemmas 4 and 5", "|1 - eta| |zeta0|* <= beta (1 - beta)/(1 + beta)", "<=",
    "Proxpath.Theory.Start.lemma5_neighbourhood", "move eta toward 1, or raise t0");
pub(super) const ETA_SIGN: Rule = Rule { relation: ">=", statement: "eta >= 0", advice: "choose an eta near 1", ..ETA };
pub(super) const ETA_SHIFT: Rule = Rule { relation: "<", statement: "m < (1 - beta)/(3 + beta)", advice: "lower eta, or raise t0", ..ETA };
pub(super) const T0: Rule = rule("t0", "Lemma 5", "t0 is above its bound", ">",
    "Proxpath.Theory.Start.lemma5", RAISE_T0);
pub(super) const M0: Rule = rule("m0", "Corollary 1, Lemma 3", "m-bar-0 < 1/2", "<",
    "Proxpath.Theory.Start.lemma5_m", RAISE_T0);
pub(super) const INTERIOR: Rule = rule("interior", "Section 4.3", "the iterate is strictly inside the set and in dom g", "<=",
    "Proxpath.Theory.Convergence.path_following", "");
pub(super) const BIG_DELTA: Rule = rule("Delta", "Lemma 7", "Delta <= c_beta", "<=",
    "Proxpath.Theory.Paths.lemma7_schedule", "t falls too fast: sigma must allow for the shift, as under the method `paper`, and for the barrier's true nu");
pub(super) const LAMBDA: Rule = rule("lambda", "Lemma 6", "before the step, lambda <= max(1/9, q)", "<=",
    "Proxpath.Theory.Convergence.theorem2", CHECK_EARLIER);
pub(super) const LAMBDA_PRINTED: Rule = Rule { statement: "before the step, lambda <= 1/9", ..LAMBDA };
pub(super) const DELTA: Rule = rule("delta", "Section 4.2", "the model gap is at most delta^2/2", "<=",
    "Proxpath.Theory.Step.model_gap_bound", "solve the step's subproblem more closely, with another inner solver if need be");
pub(super) const NEIGHBOURHOOD: Rule = rule("neighbourhood", "Theorem 2", "after the step, lambda <= beta", "<=",
    "Proxpath.Theory.Convergence.theorem2", CHECK_EARLIER);
pub(super) const GAP: Rule = rule("gap", "Lemma 8", "G(x) - G* <= t psi", "<=",
    "Proxpath.Theory.Gap.lemma8", CHECK_EARLIER);
pub(super) const K_MAX: Rule = rule("k_max", "Theorem 3", "the run ends within k_max steps", "<=",
    "Proxpath.Theory.Convergence.theorem3", "the bound needs log(t0 psi/eps), not the printed log(psi/(t0 eps)) (erratum 4): use the method `paper`");
pub(super) const LEMMA1: Rule = rule("lemma1", "Lemma 1", "the step is co-coercive, |z - z'|^2 <= <z - z', eta zeta0>", "<=",
    "Proxpath.Theory.Prox.lemma1_cocoercive", CHECK_BARRIER);
pub(super) const LEMMA2: Rule = rule("lemma2", "Lemma 2", "the two paths are within m-bar-0/(1 - m-bar-0)", "<=",
    "Proxpath.Theory.Paths.corollary1", CHECK_BARRIER);
pub(super) const LEMMA3: Rule = rule("lemma3", "Lemma 3", "lambda and m-bar-0 bound the distance to the ordinary path", "<=",
    "Proxpath.Theory.Paths.lemma3", CHECK_BARRIER);
pub(super) const LEMMA4: Rule = rule("lemma4", "Lemma 4", "at the start, lambda <= gamma/(1 - 2 gamma)", "<=",
    "Proxpath.Theory.Start.lemma4", "check that xi0 is a subgradient of g at x0, and that the barrier is self-concordant");
pub(super) const LEMMA5: Rule = rule("lemma5", "Lemma 5", "m-bar-0 <= m", "<=",
    "Proxpath.Theory.Start.lemma5_m", "m must multiply by n where the paper divides (erratum 3): use the method `paper`");
pub(super) const LEMMA6: Rule = rule("lemma6", "Lemma 6", "lambda after the step is within the sharp estimate", "<=",
    "Proxpath.Theory.Step.sharp_step", CHECK_BARRIER);
pub(super) const LEMMA6_MOVE: Rule = rule("lemma6_move", "Lemma 6", "lambda before the step <= the last lambda/(1 - Delta) + Delta", "<=",
    "Proxpath.Theory.Step.lemma6_move", CHECK_BARRIER);
pub(super) const LEMMA7: Rule = rule("lemma7", "Lemma 7", "Delta/(1 + Delta) <= sigma (sqrt(nu) + m-bar-0)", "<=",
    "Proxpath.Theory.Paths.lemma7", CHECK_BARRIER);
