//! A fault that points at its place in a line.

use std::ops::Range;

use crate::format::text::quoted;

/// What a line gives, or why it is refused.
pub(super) type Outcome<T> = Result<T, Fault>;

/// Why a line is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong.
    pub message: String,
    /// The bytes of the line that are to blame.
    pub place: Option<Range<usize>>,
    /// What to type instead.
    pub hint: Option<String>,
}

impl Fault {
    /// A fault with no place and no hint.
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            place: None,
            hint: None,
        }
    }

    /// `given` is none of the `known` names of this kind. The hint offers the nearest, or else is `otherwise`.
    pub fn unknown<'a>(
        kind: &str,
        given: &str,
        known: impl IntoIterator<Item = &'a str>,
        otherwise: &str,
    ) -> Self {
        let fault = Self::new(format!("unknown {kind} {}", quoted(given)));
        match nearest(given, known) {
            Some(name) => fault.hint(format!("did you mean `{name}`?")),
            None => fault.hint(otherwise),
        }
    }

    /// Blames this place, unless a narrower one is known.
    pub fn at(mut self, place: &Range<usize>) -> Self {
        self.place.get_or_insert_with(|| place.clone());
        self
    }

    /// Says what to type instead.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }
}

impl From<crate::error::Error> for Fault {
    fn from(error: crate::error::Error) -> Self {
        Self::new(error.to_string())
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self::new(message)
    }
}

/// The known name that a slip of the fingers would turn into `given`.
pub fn nearest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let lower = Some(given.to_lowercase()).filter(|name| name.len() <= LONGEST)?;
    let allowed = given.chars().count().div_ceil(3).min(3);
    let scored = known.into_iter().map(|name| {
        let distance = strsim::osa_distance(&lower, &name.to_lowercase());
        match lower.len() >= 3 && name.starts_with(&lower) {
            true => (distance.min(allowed), name),
            false => (distance, name),
        }
    });
    let near = scored.filter(|(distance, name)| *distance <= allowed && *distance < name.len());
    near.min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}
