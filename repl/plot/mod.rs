//! Pictures, for the terminal and as SVG.

mod axis;
mod chart;
mod heat;
mod picture;
mod svg;
mod text;

pub use axis::Axis;
pub use chart::{Chart, Curve, Role};
pub use heat::HeatMap;
pub use picture::Picture;
