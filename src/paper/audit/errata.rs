//! The witnesses of the errata, numbered as in docs/errata.md.

use rug::Float;

use super::claim::Witness;
use super::problems::{
    BITS, after, boxed, broken, double_box, fraction, graph, kink, named, options, scalar, start,
    tilted, widest_beta,
};
use crate::error::Result;
use crate::options::{Accuracy, Method, Options};
use crate::paper::theory::constants::Constants;
use crate::paper::theory::distance::{cited_estimate, sharp_estimate};
use crate::paper::theory::parameters::Parameters;
use crate::paper::theory::start::t0_bound_printed;

pub(super) fn c_beta_range() -> Result<[Witness; 1]> {
    let found = Constants::new(Method::Paper, None, None, 30)?;
    let (printed, largest) = (fraction(1, 23), ("the largest c_beta", found.c_beta_max));
    Ok([Witness::new(
        "a search over beta",
        ("1/23", printed),
        largest,
    )])
}

pub(super) fn t0_bound() -> Result<[Witness; 4]> {
    let run = start(&boxed(), &options(Method::Printed, Some((3, 40).into())))?;
    let value = |name| scalar(&run, name);
    let printed = t0_bound_printed(&value("beta")?, &value("nu")?, &value("c0")?);
    let setting = "Box, printed, t0 = 0.075";
    let at = |k, bound, name| -> Result<_> {
        let sides = (named(&run, bound)?, named(&after(&run, k)?, name)?);
        Ok(Witness::new(
            format!("{setting}, step {k}"),
            sides.0,
            sides.1,
        ))
    };
    Ok([
        Witness::new(setting, ("the printed bound", printed), named(&run, "t0")?),
        Witness::new(setting, ("1/2", fraction(1, 2)), ("m-bar-0", value("m0")?)),
        at(1, "c_beta", "Delta")?,
        at(2, "beta", "lambda")?,
    ])
}

pub(super) fn m_hat() -> Result<[Witness; 1]> {
    let run = start(&boxed(), &options(Method::Printed, Some(7.into())))?;
    let (printed, truth) = (("m-hat-0", scalar(&run, "m")?), scalar(&run, "m0")?);
    Ok([Witness::new(
        "Box, printed, t0 = 7",
        printed,
        ("m-bar-0", truth),
    )])
}

pub(super) fn k_max() -> Result<[Witness; 2]> {
    let at_k_max = |method, name| -> Result<_> {
        let mut options = options(method, Some(7.into()));
        options.accuracy = Accuracy::Eps((1, 1_000_000).into());
        let run = start(&boxed(), &options)?;
        let last = after(&run, scalar(&run, "k_max")?.to_f64() as usize)?;
        // The optimum is -1.
        let error = ("G(x) - G*", scalar(&last, "objective")? + 1.0);
        let setting = format!("Box, {name}, t0 = 7, step k_max = {}", last.k());
        Ok((setting, named(&run, "eps")?, error))
    };
    let (printed, eps, too_large) = at_k_max(Method::Printed, "printed")?;
    let (corrected, _, small) = at_k_max(Method::Paper, "corrected")?;
    Ok([
        Witness::new(printed, eps.clone(), too_large),
        Witness::new(corrected, small, eps),
    ])
}

pub(super) fn dropped_shift() -> Result<[Witness; 3]> {
    let at_peak = |method| after(&start(&tilted(), &options(method, Some(4.into())))?, 94);
    let (printed, corrected) = (at_peak(Method::Printed)?, at_peak(Method::Paper)?);
    let bound = ("the corrected bound", scalar(&corrected, "t0_bound")?);
    let (c_beta, moved) = (named(&printed, "c_beta")?, |run| named(run, "Delta"));
    Ok([
        Witness::new("Tilted", bound, named(&printed, "t0")?),
        Witness::new("Tilted, printed, step 94", c_beta.clone(), moved(&printed)?),
        Witness::new("Tilted, corrected, step 94", moved(&corrected)?, c_beta),
    ])
}

/// At the method's largest beta, the paper's argument does not return to the neighbourhood, and the sharp one does.
pub(super) fn beta_range(method: Method) -> [Witness; 2] {
    let (limit, setting) = widest_beta(method);
    let Parameters { beta, q, delta, .. } = Parameters::new(method, Float::with_val(BITS, &limit));
    let (setting, beta) = (format!("{setting}, lambda = q"), ("beta", beta));
    let cited = ("the cited estimate", cited_estimate(&delta, &q));
    let sharp = ("the sharp estimate", sharp_estimate(&delta, &q));
    [
        Witness::new(&setting, beta.clone(), cited),
        Witness::new(&setting, sharp, beta),
    ]
}

/// With g = 0 the paper's prox is the identity, so both of its values differ by u - v.
pub(super) fn prox() -> Result<[Witness; 2]> {
    let run = start(&double_box(), &options(Method::Paper, None))?;
    let (setting, difference) = ("g = 0, H = 4, u - v = 1", [fraction(1, 1)]);
    let norm = run.norm(&difference).map_err(broken)?;
    let dual = run.dual_norm(&difference).map_err(broken)?;
    let product = ("<prox u - prox v, u - v>", difference[0].clone().square());
    let square = ("|prox u - prox v|^2", norm.clone().square());
    Ok([
        Witness::new(setting, product, square),
        Witness::new(setting, ("|u - v|*", dual), ("|prox u - prox v|", norm)),
    ])
}

/// The bound on t0 depends only on the numbers of nodes and of unit edges, which here are those of g05_60.0.
pub(super) fn experiments() -> Result<[Witness; 1]> {
    let options = Options {
        method: Method::Paper,
        ..Options::default()
    };
    let bound = scalar(&start(&graph(60, 885), &options)?, "t0_bound")?;
    let (setting, t0) = ("Max-Cut, 60 nodes, 885 unit edges", fraction(1, 40));
    Ok([Witness::new(
        setting,
        ("t0", t0),
        ("the corrected bound", bound),
    )])
}

/// From x = 0.001 the exact step ends at 0, well within delta. So a run may stay there, while `t psi` falls to nothing.
pub(super) fn near_a_kink() -> Result<[Witness; 2]> {
    let first = start(&kink(), &options(Method::Paper, Some(7.into())))?;
    let stay = after(&first, 400)?.with_entry(0, &(1, 1000).into())?;
    let step = [after(&stay, 1)?.x()[0].clone() - &stay.x()[0]];
    let distance = (
        "the distance to the exact step",
        stay.norm(&step).map_err(broken)?,
    );
    // The optimum is 0.
    let error = ("G(x) - G*", scalar(&stay, "objective")?);
    let setting = "Kink, t0 = 7, x = 0.001, step 400";
    Ok([
        Witness::new(setting, distance, named(&stay, "delta")?),
        Witness::new(setting, ("t psi", scalar(&stay, "gap")?), error),
    ])
}
