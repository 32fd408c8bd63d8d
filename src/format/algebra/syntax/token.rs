//! From text to tokens. Greek letters and subscripts become their ASCII names here.

use std::ops::Range;

use rug::Rational;

use crate::format::algebra::fault::{Fault, Outcome};
use crate::format::text::{parse_number, quoted};

/// The bits that the numbers of one text may have beyond those that their digits spell.
const UNSPELT_BITS: usize = 1 << 26;

/// Each spelling of a symbol, the longer before its beginnings, and the symbol.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("<=", "<="), (">=", ">="), ("==", "=="), ("!=", "!="), ("<<", "<<"), (">>", ">>"), ("&&", "and"), ("||", "or"),
    ("**", "^"), ("≤", "<="), ("≥", ">="), ("≠", "!="), ("⪯", "<<"), ("⪰", ">>"), ("∈", "in"), ("=", "=="), ("!", "not"),
    ("<", "<"), (">", ">"), ("+", "+"), ("-", "-"), ("−", "-"), ("–", "-"), ("*", "*"), ("·", "*"), ("×", "*"), ("/", "/"),
    ("^", "^"), ("@", "@"), ("'", "'"), ("’", "'"), ("(", "("), (")", ")"), ("[", "["), ("]", "]"), (",", ","), (":", ":"),
];

#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('Δ', "Delta"), ('∆', "Delta"), ('ε', "eps"), ('ϵ', "eps"),
    ('ζ', "zeta"), ('η', "eta"), ('κ', "kappa"), ('λ', "lambda"), ('ν', "nu"), ('ξ', "xi"), ('σ', "sigma"),
    ('ψ', "psi"), ('₀', "0"), ('₁', "1"),
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Rational),
    Name(String),
    Symbol(&'static str),
}

/// A name with its Greek letters spelt out.
pub fn ascii(name: &str) -> String {
    let mut spelt = String::new();
    for c in name.chars() {
        match LETTERS.iter().find(|(letter, _)| *letter == c) {
            Some((_, name)) => spelt += name,
            None => spelt.push(c),
        }
    }
    spelt
}

/// Whether a name may hold this character.
pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '∆')
}

/// The tokens of `text`, which lies at byte `start` of its line, and their places there.
pub(super) fn tokens(text: &str, start: usize) -> Outcome<Vec<(Token, Range<usize>)>> {
    let (mut tokens, mut bits) = (Vec::new(), 0);
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (token, length) = first_token(rest);
        let at = start + text.len() - rest.len();
        let place = at..at + length;
        let token = token.map_err(|fault| fault.at(&place))?;
        if let Token::Number(value) = &token {
            bits += (value.numer().significant_bits() + value.denom().significant_bits()) as usize;
            if bits > UNSPELT_BITS + 1024 * tokens.len() + 8 * text.len() {
                return Err(Fault::new("the exponents pass the limit on memory").at(&place));
            }
        }
        tokens.push((token, place));
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The token that a text which is not empty starts with, and its length.
fn first_token(text: &str) -> (Outcome<Token>, usize) {
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        let number = &text[..number_length(text)];
        let value = parse_number(number).map_err(Fault::from);
        return (value.map(Token::Number), number.len());
    }
    let mut symbols = SYMBOLS.iter();
    if let Some((spelling, symbol)) = symbols.find(|(spelling, _)| text.starts_with(spelling)) {
        return (Ok(Token::Symbol(symbol)), spelling.len());
    }
    // In the REPL, `$t` is the built-in quantity that a declared `t` hides.
    let bare = text.strip_prefix('$').unwrap_or(text);
    let after = bare.trim_start_matches(is_name_character);
    if after.len() == bare.len() {
        let stray = &text[..text.chars().next().map_or(0, char::len_utf8)];
        let fault = Fault::new(format!("{} has no meaning here", quoted(stray)));
        return (Err(fault), stray.len());
    }
    let name = &text[..text.len() - after.len()];
    let mut words = ["and", "or", "not", "in"].into_iter();
    let word = words.find(|word| *word == name);
    let token = word.map_or_else(|| Token::Name(ascii(name)), Token::Symbol);
    (Ok(token), name.len())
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
