//! The groups of arguments that several commands share.

mod method;
mod problem;

use proxpath::Rational;

pub use method::{BITS, METHODS, MethodArguments, method_name, seconds};
pub use problem::ProblemArguments;

/// The most decimal digits that can be asked for.
pub const MOST_DIGITS: u32 = 100_000;

/// Reads a flag's value as the exact number it spells.
pub fn number(text: &str) -> Result<Rational, String> {
    proxpath::text::parse_number(text).map_err(|error| error.to_string())
}

/// Reads a flag's value as an exact number above zero.
pub fn positive(text: &str) -> Result<Rational, String> {
    Some(number(text)?)
        .filter(|value| *value > 0)
        .ok_or_else(|| "it must be above zero".into())
}

/// A parser for a number of decimal digits.
pub fn digits(least: i64) -> impl clap::builder::TypedValueParser<Value = u32> {
    clap::value_parser!(u32).range(least..=i64::from(MOST_DIGITS))
}

/// A parser for a flag whose values are these names.
pub fn named<T: Copy + Send + Sync + 'static>(
    names: &'static [(&'static str, T)],
) -> impl clap::builder::TypedValueParser<Value = T> {
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(names.iter().map(|(name, _)| *name)).try_map(|given| {
        let found = names.iter().find(|(name, _)| *name == given);
        found.map(|(_, value)| *value).ok_or("unknown name")
    })
}

/// Reads a group of arguments from words that did not come from the command line.
pub fn parse<A: clap::Args>(words: &[String]) -> proxpath::Result<A> {
    let command = clap::Command::new("set").no_binary_name(true);
    let command = A::augment_args(command.disable_help_flag(true));
    let matches = command.try_get_matches_from(words);
    let parsed = matches.and_then(|matches| A::from_arg_matches(&matches));
    parsed.map_err(|error| {
        // The usage that follows the first paragraph is that of a command line.
        let message = error.render().to_string();
        let cause = message.split("\n\n").next().unwrap_or_default();
        let words: Vec<_> = cause.split_whitespace().skip(1).collect();
        proxpath::Error::Usage(words.join(" "))
    })
}
