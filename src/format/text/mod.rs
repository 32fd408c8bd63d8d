//! Text and exact numbers, as every file that proxpath reads or writes holds them.
//!
//! ```
//! use proxpath::text::{Rounding, decimal, parse_number};
//!
//! let third = parse_number("1/3")?;
//! assert_eq!(decimal(&third, 5, Rounding::Up), "0.33334");
//! # Ok::<(), proxpath::Error>(())
//! ```

mod decode;
mod line;
mod message;
mod number;
mod output;
mod print;
mod source;
mod temporary;

pub(crate) use line::Line;
pub use message::printable;
pub(crate) use message::{counted, joined, quoted};
pub use number::parse_number;
pub(crate) use number::{exceeds, is_number, power_of_ten, reaches, significant_digits};
pub use output::{OutputFile, write_file};
pub use print::{Rounding, decimal, exact};
pub(crate) use print::{decimal_part, is_decimal, magnitude};
pub use source::Source;
pub(crate) use temporary::Listed;
pub use temporary::remove_temporary_files;
