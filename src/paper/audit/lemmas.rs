//! The witnesses of the true claims: the step of a run at which each comes closest to failing.

use rug::{Float, Rational};

use super::claim::Witness;
use super::problems::{
    after, boxed, broken, disc, fraction, named, options, scalar, start, widest_beta,
};
use crate::error::Result;
use crate::options::{Accuracy, Method, Options};
use crate::paper::checks::check::{Check, Verdict};
use crate::paper::custom::Custom;
use crate::paper::run::Run;
use crate::paper::theory::constants::Constants;
use crate::paper::theory::distance::{lemma6_estimate, start_distance, start_distance_printed};
use crate::paper::theory::{one_minus, start::m_limit};

/// A whole run, with the checks of each step.
pub(super) struct Survey {
    setting: String,
    steps: Vec<(Run, Vec<Check>)>,
}

impl Survey {
    /// The corrected method on Disc, from a point off the centre.
    pub(super) fn disc() -> Result<Self> {
        let mut options = options(Method::Paper, None);
        options.x0 = Some(vec![(1, 100).into(), Rational::new()]);
        Self::new("Disc, corrected".into(), &disc(), options)
    }

    /// A method on Box, at its largest beta.
    pub(super) fn widest(method: Method) -> Result<Self> {
        let ((beta, setting), mut options) = (widest_beta(method), options(method, None));
        options.beta = Some(beta);
        Self::new(format!("Box, corrected, {setting}"), &boxed(), options)
    }

    fn new(setting: String, problem: &Custom, mut options: Options) -> Result<Self> {
        options.accuracy = Accuracy::Eps((1, 100).into());
        let mut run = start(problem, &options)?;
        let mut steps = vec![(run.clone(), run.checks())];
        while run.ending().is_none() {
            run = after(&run, 1)?;
            steps.push((run.clone(), run.checks()));
        }
        Ok(Self { setting, steps })
    }

    /// Of the steps that have a value and a bound, the one where their ratio is largest.
    fn closest(
        &self,
        names: [&'static str; 2],
        sides: impl Fn(&Run, &[Check]) -> Option<(Float, Float)>,
    ) -> Result<Witness> {
        let all = self
            .steps
            .iter()
            .filter_map(|(run, checks)| Some((run.k(), sides(run, checks)?)));
        let ratio = |(value, bound): &(Float, Float)| value.clone() / bound;
        let closest = all.max_by(|a, b| ratio(&a.1).total_cmp(&ratio(&b.1)));
        let (k, (value, bound)) =
            closest.ok_or_else(|| broken(format!("no step gives {}", names[0])))?;
        Ok(Witness::new(
            format!("{}, step {k}", self.setting),
            (names[0], value),
            (names[1], bound),
        ))
    }

    /// The closest case of a run-time check, but for those in which the two sides are equal to within rounding.
    pub(super) fn check(
        &self,
        name: &str,
        value: &'static str,
        bound: &'static str,
    ) -> Result<Witness> {
        self.closest([value, bound], |_, checks| {
            let check = checks.iter().find(|check| {
                check.name == name && check.is_clear && check.verdict != Verdict::NotApplicable
            })?;
            check.value.clone().zip(check.bound.clone())
        })
    }

    pub(super) fn lemma5(&self) -> Result<Vec<Witness>> {
        let run = &self.steps[0].0;
        let limit = ("(1 - beta)/(3 + beta)", m_limit(&scalar(run, "beta")?));
        Ok(vec![
            Witness::new(
                &self.setting,
                named(run, "kappa")?,
                ("its bound", scalar(run, "kappa_bound")?),
            ),
            Witness::new(&self.setting, ("m-bar-0", scalar(run, "m0")?), limit),
        ])
    }

    pub(super) fn lemma6(&self) -> Result<Witness> {
        self.closest(["lambda", "the estimate"], |run, _| {
            let value = |name| scalar(run, name).ok();
            let before = value("lambda_before").filter(|lambda| *lambda <= fraction(1, 9))?;
            Some((value("lambda")?, lemma6_estimate(&value("delta")?, &before)))
        })
    }

    pub(super) fn theorem1(&self) -> Result<Witness> {
        let (last, _) = &self.steps[self.steps.len() - 1];
        let value = |name| scalar(last, name);
        let bound = (value("t0")? * value("psi")? / value("eps")?).ln() / value("sigma")? + 1.0;
        let setting = format!("{}, eps = 0.01", self.setting);
        Ok(Witness::new(
            setting,
            ("steps", value("k")?),
            ("1 + log(t0 psi/eps)/sigma", bound),
        ))
    }
}

/// With eta below 1 the start is off the path, by a residual of `(1 - eta) |zeta0|* = (1 - eta) c0/t0`.
pub(super) fn lemma4() -> Result<[Witness; 2]> {
    let mut options = options(Method::Paper, Some(7.into()));
    options.eta = Some((3, 4).into());
    let (setting, run) = ("Box, t0 = 7, eta = 3/4", start(&boxed(), &options)?);
    let gamma = one_minus(&scalar(&run, "eta")?) * scalar(&run, "c0")? / scalar(&run, "t0")?;
    let tight = ("gamma/(1 - 2 gamma)", start_distance(&gamma));
    let printed = ("the printed bound", start_distance_printed(&gamma));
    Ok([
        Witness::new(setting, named(&run, "lambda")?, tight.clone()),
        Witness::new(setting, tight, printed),
    ])
}

/// The method's default beta is the best one, rounded to six decimals.
pub(super) fn best_beta(method: Method) -> Result<[Witness; 1]> {
    let found = Constants::new(method, None, None, 30)?;
    let miss = (found.beta - found.beta_star).abs();
    let unit = ("half a unit of the last digit", fraction(1, 2_000_000));
    let miss = ("the distance to the best beta", miss);
    Ok([Witness::new("a search over beta", miss, unit)])
}
