//! The certificate file. `docs/certificates.md` describes it.

mod conventions;
mod read;
mod write;

use std::path::Path;

use rug::Rational;

use super::text::Source;
use crate::certificate::{Certificate, Conclusion};
use crate::error::Result;

impl Certificate {
    /// Reads a certificate file, gzipped or not. Nothing is proved until [`Certificate::check`] accepts it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::load(&Source::read(path)?)
    }

    /// Reads a certificate from text.
    ///
    /// ```
    /// use proxpath::{Certificate, Conclusion, Problem, text::Source};
    ///
    /// // x >= 1 and x <= 0, added up, give 0 >= 1.
    /// let problem = Problem::parse(r#"{"c": [1], "set": [{"kind": "nonnegative", "A": [[1], [-1]], "b": [-1, 0]}]}"#)?;
    /// let text = r#"{"format": "proxpath-certificate", "version": 1, "claim": {"kind": "infeasible"},
    ///                "multipliers": {"pieces": [{"z": [1, 1]}]}}"#;
    /// let certificate = Certificate::load(&Source::new("clash.cert", text))?;
    /// assert_eq!(certificate.check(&problem), Ok(Conclusion::Infeasible));
    /// # Ok::<(), proxpath::Error>(())
    /// ```
    pub fn load(source: &Source) -> Result<Self> {
        read::certificate(source)
    }

    /// The text of the certificate's file. It reads back as an equal certificate.
    pub fn to_json(&self) -> String {
        write::certificate(self)
    }
}

impl Conclusion {
    /// The significant digits to print the bounds with. Rounding outward then widens their interval by at most a part in
    /// 10^5. With no interval to go by, it is 64.
    pub fn digits(&self) -> usize {
        let bounds: Vec<_> = match self {
            Self::Bounds {
                lower,
                upper,
                within_radius,
            } => {
                let near = within_radius.iter().map(|(_, bound)| bound);
                lower.iter().chain(upper).chain(near).collect()
            }
            _ => Vec::new(),
        };
        match bounds[..] {
            [one, other] if one != other => {
                let largest = one.clone().abs().max(other.clone().abs());
                let widths = largest / Rational::from(one - other).abs();
                widths.ceil().to_string().len() + 7
            }
            _ => 64,
        }
    }
}
