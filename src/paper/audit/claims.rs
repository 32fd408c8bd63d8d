//! The claims, in the paper's order.

use super::claim::{Claim, Witness};
use super::errata;
use super::lemmas::{self, Survey};
use crate::error::Result;
use crate::options::Method;

impl Claim {
    fn holds(source: &'static str, statement: &'static str) -> Self {
        Self {
            source,
            statement,
            holds: true,
            erratum: None,
            correction: "",
            theorems: &[],
            witnesses: Vec::new(),
        }
    }

    fn fails(source: &'static str, statement: &'static str) -> Self {
        Self {
            holds: false,
            ..Self::holds(source, statement)
        }
    }

    fn erratum(self, number: u32, correction: &'static str) -> Self {
        Self {
            erratum: Some(number),
            correction,
            ..self
        }
    }

    fn coq(self, theorems: &'static [&'static str]) -> Self {
        Self { theorems, ..self }
    }

    fn seen(mut self, witnesses: impl IntoIterator<Item = Witness>) -> Self {
        self.witnesses.extend(witnesses);
        self
    }
}

/// Runs every witness.
///
/// # Errors
///
/// If a run that a witness needs breaks down, which is a fault of this library.
#[rustfmt::skip]
pub fn claims() -> Result<Vec<Claim>> {
    let disc = Survey::disc()?;
    let widest = |method| Survey::widest(method)?.check("neighbourhood", "lambda", "beta");
    Ok(vec![
        Claim::holds("Theorem 1", "O(sqrt(nu) log(t0 psi/eps)) steps are enough, once the method is corrected")
            .coq(&["Proxpath.Theory.Complexity.theorem1", "Proxpath.Main.main_convergence"])
            .seen([disc.theorem1()?]),
        Claim::fails("Lemma 1", "the prox is co-coercive and nonexpansive in the local norms")
            .erratum(7, "this is true of (H + dg)^-1, not of the prox as defined")
            .coq(&["Proxpath.Errata.Statements.erratum7", "Proxpath.Theory.Prox.lemma1_cocoercive"])
            .seen(errata::prox()?),
        Claim::holds("Lemma 2, Corollary 1", "the two central paths are within m-bar-0/(1 - m-bar-0)")
            .coq(&["Proxpath.Theory.Paths.lemma2", "Proxpath.Theory.Paths.corollary1"])
            .seen([disc.check("lemma2", "the distance", "the bound")?]),
        Claim::holds("Lemma 3", "lambda and m-bar-0 bound the distance to the ordinary central path")
            .coq(&["Proxpath.Theory.Paths.lemma3"])
            .seen([disc.check("lemma3", "the distance", "the bound")?]),
        Claim::holds("Lemma 4", "the residual gamma bounds the first lambda")
            .erratum(9, "the proof picks a root without argument; gamma/(1 - 2 gamma) is a tighter bound")
            .coq(&["Proxpath.Theory.Start.lemma4_as_printed", "Proxpath.Theory.Start.lemma4"])
            .seen(lemmas::lemma4()?),
        Claim::holds("Lemma 5", "a small kappa and a t0 above the general bound make a valid start")
            .coq(&["Proxpath.Theory.Start.lemma5"])
            .seen(disc.lemma5()?),
        Claim::fails("Lemma 5, Algorithm 1", "from the centre, t0 > (1 - beta) c0 / ((3 + beta) n) is enough")
            .erratum(2, "the fraction is upside down: Lemma 5's general bound, which is right, gives t0 > (3 + beta) n c0 / (1 - beta)")
            .coq(&["Proxpath.Errata.Box.erratum2", "Proxpath.Theory.Start.t0_bound_at_centre"])
            .seen(errata::t0_bound()?),
        Claim::fails("Lemma 5", "m-hat-0 bounds m-bar-0")
            .erratum(3, "it must multiply by n where it divides")
            .coq(&["Proxpath.Errata.Box.erratum3", "Proxpath.Theory.Start.lemma5_m"])
            .seen(errata::m_hat()?),
        Claim::holds("Lemma 6", "a step from lambda <= 1/9 ends within 17/15 delta + 5 lambda^2")
            .coq(&["Proxpath.Theory.Step.lemma6"])
            .seen([disc.lemma6()?]),
        Claim::holds("Lemma 6", "once t has fallen, the distance is at most lambda/(1 - Delta) + Delta")
            .coq(&["Proxpath.Theory.Step.lemma6_move"])
            .seen([disc.check("lemma6_move", "the distance", "the bound")?]),
        Claim::fails("Lemma 7", "sigma = c_beta / ((1 + c_beta) sqrt(nu)) keeps Delta <= c_beta")
            .erratum(5, "the proof drops the shift: sqrt(nu) must be sqrt(nu) + m")
            .coq(&["Proxpath.Errata.Tilted.erratum5", "Proxpath.Theory.Paths.lemma7_schedule"])
            .seen(errata::dropped_shift()?),
        Claim::holds("Theorem 2", "for beta <= 1/9, a step with Delta <= c_beta keeps lambda <= beta")
            .erratum(6, "the proof covers only beta up to about 0.06677; a sharper estimate covers the rest")
            .coq(&["Proxpath.Theory.Convergence.theorem2", "Proxpath.Theory.Constants.paper_admissible", "Proxpath.Errata.Statements.erratum6"])
            .seen([widest(Method::Paper)?])
            .seen(errata::beta_range(Method::Paper)),
        Claim::fails("Theorem 2", "c_beta is at most 1/23")
            .erratum(1, "the 1/23 is loose: the maximum is 1849/41849 = 1/22.63..., the paper's own 0.044183")
            .coq(&["Proxpath.Errata.Statements.erratum1", "Proxpath.Theory.Constants.paper_maximum"])
            .seen(errata::c_beta_range()?),
        Claim::holds("Theorem 2", "c_beta is largest at about beta = 0.042231")
            .coq(&["Proxpath.Theory.Constants.paper_maximum"])
            .seen(lemmas::best_beta(Method::Paper)?),
        Claim::holds("Lemma 8", "G(x) - G* <= t psi, for steps with a model gap of at most delta^2/2, once m-hat-0 is corrected")
            .erratum(8, "gamma-hat-1 in Section 4.4 is a misprint for gamma-hat-0, which the appendix defines")
            .coq(&["Proxpath.Theory.Gap.lemma8"])
            .seen([disc.check("gap", "G(x) - G*", "t psi")?]),
        Claim::fails("Lemma 8, Theorem 3", "G(x) - G* <= t psi, for steps within the distance delta of the exact ones")
            .erratum(11, "for a nonsmooth g a step needs the paper's checkable condition, a model gap of at most delta^2/2")
            .coq(&["Proxpath.Errata.Kink.erratum11", "Proxpath.Theory.Gap.lemma8"])
            .seen(errata::near_a_kink()?),
        Claim::fails("Theorem 3", "log(psi/(t0 eps)) / -log(1 - sigma) steps reach an eps-solution")
            .erratum(4, "the logarithm is that of t0 psi/eps")
            .coq(&["Proxpath.Errata.Box.erratum4", "Proxpath.Theory.Convergence.theorem3"])
            .seen(errata::k_max()?),
        Claim::holds("Section 4.6", "exact steps keep lambda <= beta, for beta <= 0.116764")
            .erratum(6, "in the paper's argument 0.116764 bounds q, not beta; a sharper estimate covers the rest")
            .coq(&["Proxpath.Theory.Constants.exact_admissible", "Proxpath.Errata.Statements.erratum6_exact"])
            .seen([widest(Method::Exact)?])
            .seen(errata::beta_range(Method::Exact)),
        Claim::holds("Section 4.6", "with exact steps, c_beta is largest at about beta = 0.045864")
            .coq(&["Proxpath.Theory.Constants.exact_maximum"])
            .seen(lemmas::best_beta(Method::Exact)?),
        Claim::fails("Section 5", "the experiments' t0 = 0.025 is a start that the theory covers, for g05_60.0 as published")
            .erratum(10, "it is far below the corrected bound; but that scales with the data, which the paper scales in ways that it does not fully state")
            .coq(&["Proxpath.Errata.Statements.erratum10"])
            .seen(errata::experiments()?),
    ])
}
