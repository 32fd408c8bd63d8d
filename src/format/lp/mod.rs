//! CPLEX's LP format: the objective and the rows in algebra, then the bounds.

mod cursor;
mod program;
mod read;
mod tokens;
mod write;

pub(super) use read::read;
pub(super) use tokens::opens_a_file;
pub(super) use write::write;
