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

pub(super) fn c_beta_range() -> Result<Vec<Witness>> {
    let found = Constants::new(Method::Paper, None, None, 30)?;
    Ok(vec![Witness::new(
        "a search over beta",
        ("1/23", fraction(1, 23)),
        ("the largest c_beta", found.c_beta_max),
    )])
}

pub(super) fn t0_bound() -> Result<Vec<Witness>> {
    let run = start(&boxed(), &options(Method::Printed, Some((3, 40).into())))?;
    let printed = t0_bound_printed(
        &scalar(&run, "beta")?,
        &scalar(&run, "nu")?,
        &scalar(&run, "c0")?,
    );
    let (first, second) = (after(&run, 1)?, after(&run, 2)?);
    let setting = "Box, printed, t0 = 0.075";
    Ok(vec![
        Witness::new(setting, ("the printed bound", printed), named(&run, "t0")?),
        Witness::new(
            setting,
            ("1/2", fraction(1, 2)),
            ("m-bar-0", scalar(&run, "m0")?),
        ),
        Witness::new(
            format!("{setting}, step 1"),
            named(&run, "c_beta")?,
            named(&first, "Delta")?,
        ),
        Witness::new(
            format!("{setting}, step 2"),
            named(&run, "beta")?,
            named(&second, "lambda")?,
        ),
    ])
}

pub(super) fn m_hat() -> Result<Vec<Witness>> {
    let run = start(&boxed(), &options(Method::Printed, Some(7.into())))?;
    Ok(vec![Witness::new(
        "Box, printed, t0 = 7",
        ("m-hat-0", scalar(&run, "m")?),
        ("m-bar-0", scalar(&run, "m0")?),
    )])
}

pub(super) fn k_max() -> Result<Vec<Witness>> {
    let accuracy = Accuracy::Eps((1, 1_000_000).into());
    let at_k_max = |method, name| -> Result<_> {
        let run = start(
            &boxed(),
            &Options {
                accuracy: accuracy.clone(),
                ..options(method, Some(7.into()))
            },
        )?;
        let last = after(&run, scalar(&run, "k_max")?.to_f64() as usize)?;
        // The optimum is -1.
        let error = scalar(&last, "objective")? + 1.0;
        Ok((
            format!("Box, {name}, t0 = 7, step k_max = {}", last.k()),
            named(&run, "eps")?,
            ("G(x) - G*", error),
        ))
    };
    let (printed, eps, too_large) = at_k_max(Method::Printed, "printed")?;
    let (corrected, _, small) = at_k_max(Method::Paper, "corrected")?;
    Ok(vec![
        Witness::new(printed, eps.clone(), too_large),
        Witness::new(corrected, small, eps),
    ])
}

pub(super) fn dropped_shift() -> Result<Vec<Witness>> {
    let at_peak = |method| after(&start(&tilted(), &options(method, Some(4.into())))?, 94);
    let (printed, corrected) = (at_peak(Method::Printed)?, at_peak(Method::Paper)?);
    Ok(vec![
        Witness::new(
            "Tilted",
            ("the corrected bound", scalar(&corrected, "t0_bound")?),
            named(&printed, "t0")?,
        ),
        Witness::new(
            "Tilted, printed, step 94",
            named(&printed, "c_beta")?,
            named(&printed, "Delta")?,
        ),
        Witness::new(
            "Tilted, corrected, step 94",
            named(&corrected, "Delta")?,
            named(&corrected, "c_beta")?,
        ),
    ])
}

/// At the method's largest beta, the paper's argument does not return to the neighbourhood, and the sharp one does.
pub(super) fn beta_range(method: Method) -> Vec<Witness> {
    let (limit, setting) = widest_beta(method);
    let Parameters { beta, q, delta, .. } = Parameters::new(method, Float::with_val(BITS, &limit));
    let setting = format!("{setting}, lambda = q");
    vec![
        Witness::new(
            &setting,
            ("beta", beta.clone()),
            ("the cited estimate", cited_estimate(&delta, &q)),
        ),
        Witness::new(
            &setting,
            ("the sharp estimate", sharp_estimate(&delta, &q)),
            ("beta", beta),
        ),
    ]
}

/// With g = 0 the paper's prox is the identity, so both of its values differ by u - v.
pub(super) fn prox() -> Result<Vec<Witness>> {
    let run = start(&double_box(), &options(Method::Paper, None))?;
    let difference = [fraction(1, 1)];
    let (norm, dual) = (
        run.norm(&difference).map_err(broken)?,
        run.dual_norm(&difference).map_err(broken)?,
    );
    let (setting, product) = ("g = 0, H = 4, u - v = 1", difference[0].clone().square());
    Ok(vec![
        Witness::new(
            setting,
            ("<prox u - prox v, u - v>", product),
            ("|prox u - prox v|^2", norm.clone().square()),
        ),
        Witness::new(setting, ("|u - v|*", dual), ("|prox u - prox v|", norm)),
    ])
}

/// The bound on t0 depends only on the numbers of nodes and of unit edges, which here are those of g05_60.0.
pub(super) fn experiments() -> Result<Vec<Witness>> {
    let run = start(
        &graph(60, 885),
        &Options {
            method: Method::Paper,
            ..Options::default()
        },
    )?;
    let bound = ("the corrected bound", scalar(&run, "t0_bound")?);
    Ok(vec![Witness::new(
        "Max-Cut, 60 nodes, 885 unit edges",
        ("t0", fraction(1, 40)),
        bound,
    )])
}

/// From x = 0.001 the exact step ends at 0, well within delta. So a run may stay there, while `t psi` falls to nothing.
pub(super) fn near_a_kink() -> Result<Vec<Witness>> {
    let first = start(&kink(), &options(Method::Paper, Some(7.into())))?;
    let stay = after(&first, 400)?.with_entry(0, &(1, 1000).into())?;
    let exact = after(&stay, 1)?;
    let distance = stay.norm(&[exact.x()[0].clone() - &stay.x()[0]]);
    let setting = "Kink, t0 = 7, x = 0.001, step 400";
    // The optimum is 0.
    Ok(vec![
        Witness::new(
            setting,
            ("the distance to the exact step", distance.map_err(broken)?),
            named(&stay, "delta")?,
        ),
        Witness::new(
            setting,
            ("t psi", scalar(&stay, "gap")?),
            ("G(x) - G*", scalar(&stay, "objective")?),
        ),
    ])
}
