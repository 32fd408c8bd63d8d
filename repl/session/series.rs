//! From columns of values to a chart.

use proxpath::Float;

use super::sheet::Sheet;
use crate::expression::Value;
use crate::line::{Fault, Outcome};
use crate::plot::{Axis, Chart, Curve, Role};

/// The most entries of a vector that are drawn together.
pub const MOST_ENTRIES: usize = 8;
/// Columns share a chart if they are entries of vectors, or if their sizes are within this factor.
const ALIKE: f64 = 20.0;
/// A long curve is thinned to this many stretches.
const STRETCHES: usize = 640;

/// A quantity to draw.
#[derive(Clone)]
pub struct Series {
    pub label: String,
    pub kind: Kind,
    /// NaN where there is none.
    pub values: Vec<Float>,
}

/// A bound or a reference belongs to the last quantity before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Quantity,
    Bound,
    Reference,
}

/// The height at which a value is drawn.
pub fn height(value: &Value) -> Float {
    match value {
        Value::Number(number) => Float::with_val(f64::MANTISSA_DIGITS, number),
        Value::Truth(truth) => Float::with_val(1, u8::from(*truth)),
        _ => Float::with_val(1, f64::NAN),
    }
}

pub fn against_k(title: String, series: &[Series]) -> Outcome<Chart> {
    let steps = series
        .iter()
        .map(|series| series.values.len())
        .max()
        .unwrap_or(1);
    let places: Vec<_> = (0..steps).map(|k| k as f64).collect();
    let none = || Fault::new("no step so far has a value to draw").hint("take some steps first");
    chart(title, Axis::steps(steps - 1), &places, series).ok_or_else(none)
}

/// The other columns against the first. A column whose values are of another size than those before it gets its own chart.
pub fn charts_of(sheet: &Sheet) -> Outcome<Vec<Chart>> {
    let series = |(label, values): (String, Vec<Value>)| Series {
        label,
        kind: Kind::Quantity,
        values: values.iter().map(height).collect(),
    };
    let mut series: Vec<_> = sheet
        .columns(MOST_ENTRIES)
        .into_iter()
        .map(series)
        .collect();
    let parameter = series.remove(0);
    series.retain(|series| series.values.iter().any(Float::is_finite));
    if !parameter.values.iter().all(Float::is_finite) {
        return Err(Fault::new(format!(
            "{} is not a number, so there is no axis for it",
            parameter.label
        )));
    } else if series.is_empty() {
        return Err(Fault::new("the sweep has no number to draw"));
    }
    let size = |series: &Series| {
        series
            .values
            .iter()
            .map(|value| value.to_f64().abs())
            .fold(0.0, f64::max)
    };
    let is_alike = |a: &Series, b: &Series| {
        a.label.ends_with(']') && b.label.ends_with(']')
            || (1.0 / ALIKE..=ALIKE).contains(&(size(a) / size(b)))
    };
    let panel = |series: &[Series]| {
        let x = Axis::of_parameter(&parameter.label, &parameter.values);
        let places: Vec<_> = parameter
            .values
            .iter()
            .map(|value| x.coordinate(value))
            .collect();
        let labels: Vec<_> = series.iter().map(|series| series.label.as_str()).collect();
        chart(
            format!("{} against {}", labels.join(", "), parameter.label),
            x,
            &places,
            series,
        )
    };
    Ok(series.chunk_by(is_alike).filter_map(panel).collect())
}

/// `None` if there is no value to draw.
fn chart(title: String, x: Axis, places: &[f64], series: &[Series]) -> Option<Chart> {
    let values = || series.iter().flat_map(|series| &series.values);
    values().find(|value| value.is_finite())?;
    let y = Axis::suiting(values());
    let mut count = 0usize;
    let curve = |series: &Series| {
        count += usize::from(series.kind == Kind::Quantity);
        let role = match series.kind {
            Kind::Quantity => Role::Data,
            Kind::Bound => Role::Bound,
            Kind::Reference => Role::Reference,
        };
        let points = places
            .iter()
            .zip(&series.values)
            .map(|(x, value)| (*x, y.coordinate(value)));
        Curve::new(
            &series.label,
            role(count.saturating_sub(1)),
            points.collect(),
        )
        .thinned(STRETCHES)
    };
    let curves = series.iter().map(curve).collect();
    Some(Chart {
        title,
        x,
        y,
        curves,
    })
}
