//! Traces: JSON Lines, one iterate each.

use rug::Rational;

use super::json::{Node, Object};
use super::text::{Source, power_of_ten};
use crate::error::Result;

/// The version of the format that is read.
const VERSION: usize = 1;
/// The digits that tell any two doubles apart.
const DOUBLE_DIGITS: usize = 17;

/// One line of a trace.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) t: Rational,
    pub(crate) x: Vec<Rational>,
    /// The bits that its numbers hold, to judge by how they are spelt.
    pub(crate) bits: u32,
    /// The last decimal place, if every number on the line is printed to the same one; otherwise zero.
    pub(crate) grain: Rational,
}

/// What line 0 may say of the run.
#[derive(Clone, Default)]
pub(crate) struct Header {
    pub(crate) xi0: Option<Vec<Rational>>,
    pub(crate) nu: Option<Rational>,
    pub(crate) radius: Option<Rational>,
}

/// The header of a trace whose x has `len` entries.
pub(crate) fn header(source: &Source, len: usize) -> Result<Header> {
    let first = Node::lines(source).next().ok_or_else(|| {
        source.error(None, "the trace is empty; it needs a line for each iterate")
    })?;
    let keys = first?.open_object()?;
    let given = |key| keys.get(key).filter(|node| !node.is_null());
    if let Some(version) = given("version")
        && version.index()? != VERSION
    {
        return Err(version.expected(&format!("version {VERSION}")));
    }
    let nu = |node: Node| match node.number()? {
        nu if nu >= 1 && nu <= u32::MAX => Ok(nu),
        _ => Err(node.expected("a barrier parameter, which is at least 1")),
    };
    Ok(Header {
        xi0: given("xi0").map(|node| point(node, len)).transpose()?,
        nu: given("nu").map(nu).transpose()?,
        radius: given("radius").map(positive).transpose()?,
    })
}

/// The iterates, each read when it is asked for.
pub(crate) fn entries(source: &Source, len: usize) -> impl Iterator<Item = Result<Entry>> {
    Node::lines(source)
        .enumerate()
        .map(move |(k, line)| entry(&line?.open_object()?, k, len))
}

fn entry(keys: &Object, k: usize, len: usize) -> Result<Entry> {
    let (count, t_node, x_node) = (keys.need("k")?, keys.need("t")?, keys.need("x")?);
    if count.index()? != k {
        return Err(count.expected(&format!("{k}, since a trace holds every iterate from 0 on")));
    }
    let (t, x) = (positive(t_node)?, point(x_node, len)?);
    let digits = most_digits(t_node).max(most_digits(x_node));
    let bits = match digits {
        // The shortest spelling of a double often has 16 digits.
        16..=DOUBLE_DIGITS => f64::MANTISSA_DIGITS,
        _ if digits > DOUBLE_DIGITS
            && x.iter().chain([&t]).all(|value| is_double(value, digits)) =>
        {
            f64::MANTISSA_DIGITS
        }
        _ => (digits.saturating_sub(1) as f64 * std::f64::consts::LOG2_10) as u32,
    };
    let grain = match decimals(t_node) {
        Some(places) if decimals(x_node) == Some(places) => power_of_ten(-places),
        _ => Rational::new(),
    };
    Ok(Entry { t, x, bits, grain })
}

/// The number of decimals that every number in `node` has, as after `%.6f`.
fn decimals(node: Node) -> Option<i32> {
    if node.is_list() {
        let mut all = node.items().into_iter().flatten().map(decimals);
        let first = all.next()?;
        return first.filter(|_| all.all(|other| other == first));
    }
    let spelling = node.spelling();
    let (_, fraction) = spelling.trim_matches('"').split_once('.')?;
    let is_plain = fraction.bytes().all(|byte| byte.is_ascii_digit());
    is_plain.then(|| fraction.len().try_into().ok())?
}

fn positive(node: Node) -> Result<Rational> {
    Some(node.number()?)
        .filter(|value| *value > 0)
        .ok_or_else(|| node.expected("a number above zero"))
}

fn point(node: Node, len: usize) -> Result<Vec<Rational>> {
    let x = node.flat_numbers()?;
    match x.len() == len {
        true => Ok(x),
        false => Err(node.error(format!(
            "this has {} entries, and the problem's x has {len}",
            x.len()
        ))),
    }
}

/// The most significant digits of any number in `node`. A fraction is exact, and counts as twice a double.
fn most_digits(node: Node) -> usize {
    if node.is_list() {
        return node
            .items()
            .into_iter()
            .flatten()
            .map(most_digits)
            .max()
            .unwrap_or(0);
    }
    let spelling = node.spelling();
    let significand = spelling
        .split(['e', 'E', 'd', 'D'])
        .next()
        .unwrap_or_default();
    let digits = significand
        .bytes()
        .filter(u8::is_ascii_digit)
        .skip_while(|digit| *digit == b'0')
        .count();
    if spelling.contains('/') {
        digits.max(2 * DOUBLE_DIGITS)
    } else {
        digits
    }
}

/// Whether `value` is a double that was printed to this many digits.
fn is_double(value: &Rational, digits: usize) -> bool {
    let nearest = rug::Float::with_val(f64::MANTISSA_DIGITS, value)
        .to_rational()
        .unwrap_or_default();
    (nearest - value).abs() <= value.clone().abs() * power_of_ten(2 - digits.min(1000) as i32)
}
