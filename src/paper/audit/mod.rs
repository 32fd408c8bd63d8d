//! The paper's claims, each with its verdict, a witness computed on the spot, and the Coq theorems that settle it.
//!
//! ```
//! let claims = proxpath::audit::claims()?;
//! assert!(claims.iter().all(|claim| claim.is_reproduced()));
//! let erratum = claims.iter().find(|claim| claim.erratum == Some(1)).unwrap();
//! assert!(!erratum.holds);
//! # Ok::<(), proxpath::Error>(())
//! ```

mod claim;
mod claims;
mod errata;
mod lemmas;
mod problems;
#[cfg(test)]
mod tests;

pub use claim::{Claim, Witness};
pub use claims::claims;
pub use problems::tilted;
