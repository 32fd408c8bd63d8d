//! The range of an axis, and its ticks.

use proxpath::Float;

use crate::results::numbers;

/// An axis is logarithmic once its values span this many powers of ten.
const DECADES: f64 = 1.5;
/// The largest coordinate, far enough from overflow for any arithmetic on it.
const HUGE: f64 = 1e300;

pub struct Axis {
    pub label: String,
    pub low: f64,
    pub high: f64,
    logarithmic: bool,
    /// The least spacing of ticks.
    finest: f64,
}

impl Axis {
    /// The axis that holds these coordinates, with a little room at each end.
    pub fn linear(label: &str, coordinates: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(coordinates).unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        let room = match high - low {
            span if span > (1e-12 * size).max(1.0 / HUGE) => span / 25.0,
            _ if size > 1.0 / HUGE => size / 10.0,
            _ => 1.0,
        };
        Self {
            label: label.into(),
            low: low - room,
            high: high + room,
            logarithmic: false,
            finest: 0.0,
        }
    }

    /// The axis of the steps from 0 to `last`.
    pub fn steps(last: usize) -> Self {
        Self {
            label: "k".into(),
            low: 0.0,
            high: last.max(1) as f64,
            logarithmic: false,
            finest: 1.0,
        }
    }

    /// The axis for these values: logarithmic if none is negative and they span enough.
    pub fn suiting<'a>(values: impl Iterator<Item = &'a Float> + Clone) -> Self {
        let logarithms = || values.clone().map(logarithm);
        let wide = extent(logarithms()).is_some_and(|(low, high)| high - low >= DECADES);
        if wide && !values.clone().any(|value| *value < 0) {
            return Self {
                logarithmic: true,
                finest: 1.0,
                ..Self::linear("log scale", logarithms())
            };
        }
        Self::linear("", values.map(Float::to_f64))
    }

    /// The axis of a sweep. It is logarithmic only if the values are spaced more like that than evenly.
    pub fn of_parameter(name: &str, values: &[Float]) -> Self {
        let suiting = Self::suiting(values.iter());
        let linear = Self::linear(name, values.iter().map(Float::to_f64));
        let offset =
            |axis: &Self| (axis.share(axis.coordinate(&values[values.len() / 2])) - 0.5).abs();
        match suiting.logarithmic
            && values.iter().all(|value| *value > 0)
            && offset(&suiting) < offset(&linear)
        {
            true => Self {
                label: format!("{name}, log scale"),
                ..suiting
            },
            false => linear,
        }
    }

    /// Where a value lies; not finite if the axis has no place for it.
    pub fn coordinate(&self, value: &Float) -> f64 {
        let coordinate = if self.logarithmic {
            logarithm(value)
        } else {
            value.to_f64()
        };
        if coordinate.abs() <= HUGE {
            coordinate
        } else {
            f64::NAN
        }
    }

    /// How far along a coordinate lies, from 0 to 1.
    pub fn share(&self, coordinate: f64) -> f64 {
        (coordinate - self.low) / (self.high - self.low)
    }

    /// At most `most + 1` round coordinates, with their labels.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let least = ((self.high - self.low) / most as f64).max(self.finest);
        let unit = 10f64.powf(least.log10().floor());
        let mut spacings = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * unit);
        let spacing = spacings
            .find(|spacing| *spacing >= least)
            .unwrap_or(10.0 * unit);
        let counts = (self.low / spacing).ceil() as i64..=(self.high / spacing).floor() as i64;
        let tick = |count: i64| {
            let coordinate = count as f64 * spacing;
            let label = match self.logarithmic {
                true if coordinate.abs() > 2.0 => format!("1e{coordinate}"),
                true => numbers::float(&Float::with_val(53, coordinate).exp10(), 1),
                false => numbers::float(&Float::with_val(53, coordinate), 14),
            };
            (coordinate, label)
        };
        counts.map(tick).collect()
    }
}

fn logarithm(value: &Float) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    mantissa.log10() + f64::from(exponent) * std::f64::consts::LOG10_2
}

fn extent(coordinates: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = coordinates
        .into_iter()
        .filter(|coordinate| coordinate.abs() <= HUGE);
    finite
        .map(|at| (at, at))
        .reduce(|(low, high), (at, _)| (low.min(at), high.max(at)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(values: &[&str]) -> Vec<String> {
        let values: Vec<_> = values
            .iter()
            .map(|text| Float::with_val(53, Float::parse(text).unwrap()))
            .collect();
        let ticks = Axis::suiting(values.iter()).ticks(5);
        ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_on_either_scale() {
        assert_eq!(
            labels(&["-0.3", "0.1"]),
            ["-0.3", "-0.2", "-0.1", "0", "0.1"]
        );
        assert_eq!(
            labels(&["0", "1e-400", "1"]),
            ["1e-400", "1e-300", "1e-200", "1e-100", "1"]
        );
        assert_eq!(labels(&["7", "7"]), ["6.5", "7", "7.5"]);
    }
}
