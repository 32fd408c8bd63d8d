//! Curves between two axes.

use super::axis::Axis;

/// A place in a chart. On a logarithmic axis its coordinate is the logarithm.
pub type Point = (f64, f64);

/// What a curve stands for, which sets how it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// One of the quantities, by its place among them.
    Data(usize),
    /// The bound on the quantity at that place.
    Bound(usize),
    /// What the quantity at that place is set against, and may lie on.
    Reference(usize),
    /// A curve that others may lie on.
    Broad,
    Outline,
    Iterates,
}

pub struct Curve {
    pub label: String,
    pub role: Role,
    /// A point that is not finite breaks the line.
    pub points: Vec<Point>,
}

pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub curves: Vec<Curve>,
}

impl Chart {
    /// The curves in the order of drawing: bounds and references go under the rest.
    pub fn layers(&self) -> Vec<&Curve> {
        let mut curves: Vec<_> = self.curves.iter().collect();
        curves.sort_by_key(|curve| !matches!(curve.role, Role::Bound(_) | Role::Reference(_)));
        curves
    }
}

impl Curve {
    pub fn new(label: impl Into<String>, role: Role, points: Vec<Point>) -> Self {
        Self {
            label: label.into(),
            role,
            points,
        }
    }

    /// The unbroken stretches of the line.
    pub fn stretches(&self) -> impl Iterator<Item = &[Point]> {
        let stretches = self
            .points
            .split(|(x, y)| !(x.is_finite() && y.is_finite()));
        stretches.filter(|stretch| !stretch.is_empty())
    }

    /// Keeps the lowest and the highest point of each of `parts` runs of points, so that no spike is lost.
    pub fn thinned(mut self, parts: usize) -> Self {
        let length = self.points.len().div_ceil(parts);
        if length > 2 {
            let extremes = |run: &[Point]| {
                let height = |a: &&Point, b: &&Point| a.1.total_cmp(&b.1);
                let finite = run.iter().filter(|point| point.1.is_finite());
                let mut ends = [finite.clone().min_by(height), finite.max_by(height)]
                    .map(|end| *end.unwrap_or(&run[0]));
                ends.sort_by(|a, b| a.0.total_cmp(&b.0));
                ends
            };
            self.points = self.points.chunks(length).flat_map(extremes).collect();
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_a_spike() {
        let points = (0..100_000).map(|k| (f64::from(k), if k == 54_321 { 9.0 } else { 1.0 }));
        let curve = Curve::new("", Role::Data(0), points.collect()).thinned(100);
        assert_eq!(curve.points.len(), 200);
        assert!(curve.points.contains(&(54_321.0, 9.0)));
    }
}
