//! Problems that a program builds. They are held to the same rules as those that a file gives.

mod applications;
mod cones;
mod entry;
mod number;
mod sparse;
mod template;

pub use cones::Cone;
pub use entry::Entry;
pub use number::Number;
pub use sparse::SparseMatrix;
pub use template::Builder;
