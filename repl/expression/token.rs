//! From text to tokens. Greek letters and subscripts become their ASCII names here.

use std::ops::Range;

use proxpath::Rational;
use proxpath::text::parse_number;

use crate::line::{Outcome, Piece, quoted};

/// The most tokens in a line, which also bounds the depth of its tree.
const MOST_TOKENS: usize = 400;

/// Each spelling of a symbol, the longer before its beginnings, and the symbol.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("<=", "<="), (">=", ">="), ("==", "=="), ("!=", "!="), ("&&", "and"), ("||", "or"), ("**", "^"),
    ("≤", "<="), ("≥", ">="), ("≠", "!="), ("=", "=="), ("!", "not"), ("<", "<"), (">", ">"),
    ("+", "+"), ("-", "-"), ("−", "-"), ("*", "*"), ("·", "*"), ("×", "*"), ("/", "/"), ("^", "^"),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), (",", ","),
];

#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('Δ', "Delta"), ('∆', "Delta"), ('ε', "eps"), ('ϵ', "eps"),
    ('ζ', "zeta"), ('η', "eta"), ('κ', "kappa"), ('λ', "lambda"), ('ν', "nu"), ('ξ', "xi"), ('σ', "sigma"),
    ('ψ', "psi"), ('₀', "0"), ('₁', "1"),
];

/// Other names for a quantity, and its own.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &str)] = &[
    ("Hessian", "hessian"), ("grad", "gradient"), ("eigenvalues", "spectrum"), ("xstar", "x_star"), ("xbar", "x_bar"),
    ("epsilon", "eps"), ("cbeta", "c_beta"), ("kmax", "k_max"),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(Rational),
    Name(String),
    Symbol(&'static str),
}

/// A name as the library has it, with its Greek letters spelt out.
pub fn ascii(name: &str) -> String {
    let spelt = |c| match LETTERS.iter().find(|(letter, _)| *letter == c) {
        Some((_, name)) => (*name).to_owned(),
        None => c.to_string(),
    };
    let name: String = name.chars().map(spelt).collect();
    let found = SYNONYMS.iter().find(|(other, _)| *other == name);
    found.map_or(name, |(_, own)| (*own).into())
}

pub fn tokens(source: Piece) -> Outcome<Vec<(Token, Range<usize>)>> {
    let mut tokens = Vec::new();
    let mut rest = source;
    while !rest.is_empty() {
        let (token, length) = first_token(rest)?;
        tokens.push((token, rest.part(0..length).place()));
        if tokens.len() > MOST_TOKENS {
            return Err(rest.fault(format!(
                "the expression passes the limit of {MOST_TOKENS} symbols"
            )));
        }
        rest = rest.part(length..rest.text.len());
    }
    Ok(tokens)
}

pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '∆')
}

/// The token that a text which is not empty starts with, and its length.
fn first_token(source: Piece) -> Outcome<(Token, usize)> {
    let text = source.text;
    if let Some((spelling, symbol)) = SYMBOLS
        .iter()
        .find(|(spelling, _)| text.starts_with(spelling))
    {
        return Ok((Token::Symbol(symbol), spelling.len()));
    }
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        let number = source.part(0..number_length(text));
        let value = parse_number(number.text).map_err(|error| number.fault(error.to_string()))?;
        return Ok((Token::Number(value), number.text.len()));
    }
    let name = &text[..text.find(|c| !is_name_character(c)).unwrap_or(text.len())];
    if name.is_empty() {
        let stray = source.part(0..text.chars().next().map_or(0, char::len_utf8));
        return Err(stray.fault(format!("{} has no meaning here", quoted(stray.text))));
    }
    let word = ["and", "or", "not"].into_iter().find(|word| *word == name);
    Ok((
        word.map_or_else(|| Token::Name(ascii(name)), Token::Symbol),
        name.len(),
    ))
}

/// The length of the digits, the point and the exponent that a text starts with.
fn number_length(text: &str) -> usize {
    let after_mantissa = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let exponent = after_mantissa.strip_prefix(['e', 'E', 'd', 'D']);
    let digits = exponent.map(|rest| rest.strip_prefix(['+', '-', '−']).unwrap_or(rest));
    let rest = match digits.filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit())) {
        Some(digits) => digits.trim_start_matches(|c: char| c.is_ascii_digit()),
        None => after_mantissa,
    };
    text.len() - rest.len()
}
