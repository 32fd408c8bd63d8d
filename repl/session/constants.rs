//! The method's constants, which need no problem.

use proxpath::{Constants, Float};

use super::settings::Settings;
use crate::expression::Value;

/// The names that `constants` prints and that are no quantity of a run, with their meanings.
#[rustfmt::skip]
pub const EXTREMES: &[(&str, &str)] = &[
    ("c_beta_max", "the maximum of c_beta over beta, found by search"),
    ("c_beta_max_exact", "that maximum in closed form: a^2/(a^2 + 4), where q = a sqrt(beta)"),
    ("beta_star", "the beta at which c_beta is greatest, found by search"),
    ("beta_star_exact", "that beta in closed form: (2a/(a^2 + 4))^2"),
];

/// The quantities that follow from the method and beta alone.
pub const OF_THE_METHOD: &[&str] = &["beta", "q", "delta", "c_beta"];
/// Those that also need nu. With no problem they are for a start at the centre with c0 = 1, and the default t0.
const OF_THE_SCHEDULE: &[&str] = &["nu", "t0", "m", "sigma", "psi"];

/// The constant of this name under these settings, to the digits that are shown.
pub fn constant(settings: &Settings, name: &str) -> Option<Value> {
    let is_extreme = EXTREMES.iter().any(|(extreme, _)| *extreme == name);
    if !is_extreme && !OF_THE_METHOD.contains(&name) && !OF_THE_SCHEDULE.contains(&name) {
        return None;
    }
    Some(computed(settings, name, is_extreme).map_or_else(Value::Undefined, Value::Number))
}

fn computed(settings: &Settings, name: &str, is_extreme: bool) -> Result<Float, String> {
    let options = settings.options().map_err(|fault| fault.message)?;
    let beta = options.beta.as_ref().filter(|_| !is_extreme);
    let constants = Constants::new(
        options.method,
        beta,
        options.nu.as_ref(),
        settings.digits() as u32,
    );
    let constants = constants.map_err(|error| error.to_string())?;
    let bits = constants.beta.prec();
    let given = match name {
        "delta" => &options.delta,
        "sigma" => &options.sigma,
        "t0" => &options.t0,
        "nu" => &options.nu,
        _ => &None,
    };
    if let Some(given) = given {
        return Ok(Float::with_val(bits, given));
    }
    let is_default =
        options.t0.is_none() && options.eta.is_none() && (name != "psi" || options.delta.is_none());
    let schedule = || match &constants.schedule {
        Some(schedule) if is_default => Ok(schedule.clone()),
        Some(_) => Err("with t0, eta or delta set, it needs a problem"),
        None => Err("it needs a problem, or `set nu`"),
    };
    Ok(match name {
        "beta" => constants.beta,
        "q" => constants.q,
        "delta" => constants.delta,
        "c_beta" => constants.c_beta,
        "c_beta_max" => constants.c_beta_max,
        "c_beta_max_exact" => Float::with_val(bits, constants.c_beta_max_exact),
        "beta_star" => constants.beta_star,
        "beta_star_exact" => Float::with_val(bits, constants.beta_star_exact),
        "nu" => schedule()?.nu,
        "t0" => schedule()?.t0,
        "m" => schedule()?.m,
        "sigma" => schedule()?.sigma,
        _ => schedule()?.psi,
    })
}
