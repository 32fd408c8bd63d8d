//! What can be drawn both ways.

use super::chart::Chart;
use super::{svg, text};

/// Something to look at.
pub trait Picture {
    /// The picture in characters, this many to a line.
    fn text(&self, columns: usize) -> String;
    fn svg(&self) -> String;
}

impl Picture for Chart {
    fn text(&self, columns: usize) -> String {
        text::chart(self, columns)
    }

    fn svg(&self) -> String {
        svg::charts(std::slice::from_ref(self))
    }
}

/// Charts, one under another.
impl Picture for Vec<Chart> {
    fn text(&self, columns: usize) -> String {
        let texts: Vec<_> = self.iter().map(|chart| chart.text(columns)).collect();
        texts.join("\n\n")
    }

    fn svg(&self) -> String {
        svg::charts(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::{Axis, Curve, Role};

    #[test]
    fn a_name_stays_text() {
        let name = "<script>&\u{1b}[2J";
        let chart = Chart {
            title: name.into(),
            x: Axis::linear(name, [0.0, 1.0]),
            y: Axis::linear(name, [0.0, 1.0]),
            curves: vec![Curve::new(
                name,
                Role::Data(0),
                vec![(0.0, 0.0), (1.0, 1.0)],
            )],
        };
        let svg = chart.svg();
        assert!(
            svg.contains("&lt;script&gt;&amp;")
                && !svg.contains("<script")
                && !svg.contains('\u{1b}')
        );
        assert!(!chart.text(80).contains("\u{1b}[2J"));
    }
}
