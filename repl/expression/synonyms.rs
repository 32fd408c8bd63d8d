//! Other names for the built-in quantities.

use proxpath::algebra::ascii;

/// Each other name, and the quantity's.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &str)] = &[
    ("Hessian", "hessian"), ("grad", "gradient"), ("eigenvalues", "spectrum"), ("xstar", "x_star"), ("xbar", "x_bar"),
    ("epsilon", "eps"), ("cbeta", "c_beta"), ("kmax", "k_max"), ("steps", "k"),
    ("m_bar_0", "m0"), ("m_hat_0", "m"), ("gamma_hat_0", "g0"), ("gamma_hat_1", "g0"),
];

/// The paper's symbols as the audit spells them.
const HYPHENATED: [&str; 4] = ["m-bar-0", "m-hat-0", "gamma-hat-0", "gamma-hat-1"];

/// The name that a built-in quantity is listed under.
pub fn canonical(name: &str) -> String {
    let name = ascii(&unhyphenated(name.trim_start_matches('$')));
    let found = SYNONYMS.iter().find(|(other, _)| *other == name);
    found.map_or(name, |(_, listed)| (*listed).into())
}

/// The text with each of the audit's symbols as one name. Every byte keeps its place.
pub fn unhyphenated(text: &str) -> String {
    let joined = |text: String, name: &&str| text.replace(name, &name.replace('-', "_"));
    HYPHENATED.iter().fold(text.into(), joined)
}
