//! The user's command as a script for `sh`. The two paths are its arguments, so no character in them is ever parsed.

use crate::error::{Error, Result};

const PLACEHOLDERS: [&str; 2] = ["{problem}", "{answer}"];

/// The command, with `$1` for the problem and `$2` for the answer, each quoted to suit its place.
pub(super) fn script(command: &str) -> Result<String> {
    if let Some(missing) = PLACEHOLDERS.iter().find(|name| !command.contains(*name)) {
        return Err(Error::Usage(format!(
            "the solver's command must hold {missing}, as in 'mysolver {{problem}} {{answer}}' or 'mysolver {{problem}} > {{answer}}'"
        )));
    }
    let (mut script, mut rest, mut quote) = (String::new(), command, None);
    while let Some(next) = rest.chars().next() {
        if let Some(place) = PLACEHOLDERS.iter().position(|name| rest.starts_with(name)) {
            let number = place + 1;
            script += &match quote {
                None => format!("\"${number}\""),
                Some('"') => format!("${{{number}}}"),
                Some(_) => format!("'\"${number}\"'"),
            };
            rest = &rest[PLACEHOLDERS[place].len()..];
            continue;
        }
        let escapes = next == '\\' && quote != Some('\'');
        let length = rest
            .chars()
            .take(1 + usize::from(escapes))
            .map(char::len_utf8)
            .sum();
        if matches!(next, '"' | '\'') && quote.is_none_or(|open| open == next) {
            quote = quote.xor(Some(next));
        }
        script += &rest[..length];
        rest = &rest[length..];
    }
    match quote {
        Some(open) => Err(Error::Usage(format!(
            "the solver's command has a {open} that is not closed"
        ))),
        None => Ok(script),
    }
}

/// The text as one word of a command line.
pub(super) fn word(text: &str) -> String {
    let plain = |c: char| c.is_ascii_alphanumeric() || "/._-+,:".contains(c);
    if !text.is_empty() && text.chars().all(plain) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    fn a_path_arrives_whole_under_any_quoting() {
        let path = "a b'c\"d $(e) `f`;*\\ {answer}\n";
        for command in [
            "printf '%s|%s' {problem} {answer}",
            r#"printf "%s|%s" "{problem}" '{answer}'"#,
            r#": \" "'"; printf %s '{problem}|'"{answer}""#,
        ] {
            let script = script(command).unwrap();
            let line = format!("sh -c {} sh {} {}", word(&script), word(path), word(path));
            let output = Command::new("sh").args(["-c", &line]).output().unwrap();
            assert_eq!(
                output.stdout,
                format!("{path}|{path}").as_bytes(),
                "{script}"
            );
        }
    }
}
