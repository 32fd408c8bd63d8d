//! `plot`: gathers what a picture shows.

use proxpath::text::{printable, write_file};
use proxpath::{Float, Inner, Model, Quantity, Run};

use super::{Session, names};
use crate::arguments::method_name;
use crate::expression::{Expression, Scope, Value};
use crate::line::{Fault, Outcome, Piece};
use crate::plot::{Axis, Chart, Curve, HeatMap, Picture, Role};
use crate::terminal;

/// The most entries of a vector that are drawn together.
const MOST_ENTRIES: usize = 4;
/// A long curve is thinned to this many stretches.
const STRETCHES: usize = 640;

/// A quantity to draw against k.
#[derive(Clone)]
pub struct Series {
    pub label: String,
    pub is_bound: bool,
    /// By k; NaN where there is none.
    pub values: Vec<Float>,
}

impl Session {
    pub(super) fn plot(&mut self, rest: Piece) -> Outcome<String> {
        let (what, file) = rest.file_at_end(".svg")?;
        let picture: Box<dyn Picture> = match what.text {
            "path" | "paths" | "set" | "ellipse" => {
                Box::new(self.paths().map_err(|fault| fault.at(&what.place()))?)
            }
            "clusters" | "heat" | "heatmap" => {
                Box::new(self.clusters().map_err(|fault| fault.at(&what.place()))?)
            }
            _ => self.picture_of(&Expression::list(what)?)?,
        };
        match file {
            Some(file) => self.write_picture(&*picture, &file),
            None => Ok(picture.text(terminal::columns())),
        }
    }

    pub(super) fn write_picture(&self, picture: &dyn Picture, file: &str) -> Outcome<String> {
        write_file(self.output(file)?, picture.svg())?;
        Ok(format!("wrote {}", printable(file)))
    }

    fn picture_of(&self, expressions: &[Expression]) -> Outcome<Box<dyn Picture>> {
        let now = self.now()?;
        let mut drawn = Vec::new();
        for expression in expressions {
            if let ([_], Ok(Value::Matrix(columns, entries))) =
                (expressions, expression.value(&self.scope()))
            {
                let title = format!("{} at k = {}", expression.text, now.k());
                return Ok(Box::new(HeatMap::new(title, columns, &entries)));
            }
            drawn.extend(self.curves_of(expression, now)?);
        }
        let mut series: Vec<_> = drawn.iter().map(|(_, series)| series.clone()).collect();
        self.timeline()?.survey(|state| {
            for ((expression, _), series) in drawn.iter().zip(&mut series) {
                series
                    .values
                    .push(match expression.value(&self.scope_at(state))? {
                        Value::Number(number) => Float::with_val(f64::MANTISSA_DIGITS, number),
                        Value::Truth(truth) => Float::with_val(1, u8::from(truth)),
                        _ => Float::with_val(1, f64::NAN),
                    });
            }
            Ok(())
        })?;
        let texts: Vec<_> = expressions
            .iter()
            .map(|expression| expression.text.as_str())
            .collect();
        let title = format!("{}, method {}", texts.join(", "), method_name(now.method()));
        Ok(Box::new(against_k(title, &series)?))
    }

    /// The numbers that an expression stands for: itself and its bound, a check's two sides, or a vector's entries.
    fn curves_of(&self, expression: &Expression, now: &Run) -> Outcome<Vec<(Expression, Series)>> {
        let curve = |expression: Expression, is_bound| {
            let label = expression.text.clone();
            (
                expression,
                Series {
                    label,
                    is_bound,
                    values: Vec::new(),
                },
            )
        };
        let quantity = expression.name().and_then(Quantity::named);
        if let (Some(name), None) = (expression.name(), quantity)
            && names::check_named(now, name).is_ok()
        {
            let side = |side| {
                curve(
                    Expression::fixed(&format!("{side}({name})")),
                    side == "bound",
                )
            };
            return Ok(vec![side("value"), side("bound")]);
        }
        match expression.value(&self.scope())? {
            Value::Vector(entries)
                if entries.len() <= MOST_ENTRIES && !expression.is_discrete() =>
            {
                Ok((0..entries.len())
                    .map(|i| curve(expression.indexed(i), false))
                    .collect())
            }
            other @ (Value::Vector(_) | Value::Matrix(..)) => {
                let hint = format!(
                    "try an entry, or len, min, max or norm of {}",
                    expression.text
                );
                Err(expression
                    .fault(format!("{} is too much for one plot", other.shape()))
                    .hint(hint))
            }
            _ => {
                let bound = quantity
                    .and_then(|quantity| quantity.bound)
                    .map(|bound| curve(Expression::fixed(bound), true));
                Ok([curve(expression.clone(), false)]
                    .into_iter()
                    .chain(bound)
                    .collect())
            }
        }
    }

    /// For two variables: the set, both central paths, the Dikin ellipse and the iterates.
    fn paths(&self) -> Outcome<Chart> {
        let now = self.now()?;
        // The paths do not depend on the inner solver, and a first-order one takes long to trace them.
        let picture = if now.options().inner == Inner::Auto {
            now.picture()?
        } else {
            let mut options = now.options().clone();
            options.inner = Inner::Auto;
            now.with_options(&options)?.picture()?
        };
        if terminal::interrupt::is_raised() {
            return Err(Fault::interrupted());
        }
        let mut iterates = Vec::new();
        self.timeline()?.survey(|state| {
            if let [x, y] = self.scope_at(state).name("x")?.entries() {
                iterates.push((x.to_f64(), y.to_f64()));
            }
            Ok(())
        })?;
        let points = |points: &[[f64; 2]]| points.iter().map(|[x, y]| (*x, *y)).collect::<Vec<_>>();
        let closed =
            |ring: &[[f64; 2]]| [points(ring), points(&ring[..ring.len().min(1)])].concat();
        let curves = vec![
            Curve::new("the set", Role::Outline, closed(&picture.boundary)),
            Curve::new("Dikin ellipse", Role::Data(2), closed(&picture.ellipse)),
            Curve::new("central path", Role::Broad, points(&picture.central_path)),
            Curve::new("shifted path", Role::Data(0), points(&picture.shifted_path)),
            Curve::new("iterates", Role::Iterates, iterates),
        ];
        let all = || curves.iter().flat_map(|curve| &curve.points);
        Ok(Chart {
            title: format!(
                "the paths at k = {}, method {}",
                now.k(),
                method_name(now.method())
            ),
            x: Axis::linear("x[0]", all().map(|point| point.0)),
            y: Axis::linear("x[1]", all().map(|point| point.1)),
            curves,
        })
    }

    /// K, or X for a graph, with the nodes of each label together.
    fn clusters(&self) -> Outcome<HeatMap> {
        let now = self.now()?;
        let name = if now.problem().model() == Some(Model::Cluster) {
            "K"
        } else {
            "X"
        };
        let (Value::Matrix(size, entries), Value::Vector(labels)) =
            (self.scope().name(name)?, self.scope().name("labels")?)
        else {
            return Err(Fault::new(
                "only a graph or a clustering problem has clusters",
            ));
        };
        let mut order: Vec<_> = (0..size).collect();
        order.sort_by(|i, j| labels[*i].total_cmp(&labels[*j]));
        let places = order
            .iter()
            .flat_map(|i| order.iter().map(move |j| i * size + j));
        let sorted: Vec<_> = places.map(|place| entries[place].clone()).collect();
        Ok(HeatMap::new(
            format!("{name} at k = {}, in the order of the labels", now.k()),
            size,
            &sorted,
        ))
    }
}

pub fn against_k(title: String, series: &[Series]) -> Outcome<Chart> {
    let values = || series.iter().flat_map(|series| &series.values);
    if !values().any(Float::is_finite) {
        return Err(Fault::new("no step so far has a value to draw").hint("take some steps first"));
    }
    let y = Axis::suiting(values());
    let mut places = 0..;
    let mut curves: Vec<_> = (series.iter())
        .map(|series| {
            let role = if series.is_bound {
                Role::Bound
            } else {
                Role::Data(places.next().unwrap_or(0))
            };
            let points = series
                .values
                .iter()
                .enumerate()
                .map(|(k, value)| (k as f64, y.coordinate(value)));
            Curve::new(&series.label, role, points.collect()).thinned(STRETCHES)
        })
        .collect();
    // Whatever is drawn later lies on top.
    curves.sort_by_key(|curve| curve.role != Role::Bound);
    let steps = series
        .iter()
        .map(|series| series.values.len())
        .max()
        .unwrap_or(1);
    Ok(Chart {
        title,
        x: Axis::steps(steps - 1),
        y,
        curves,
    })
}
