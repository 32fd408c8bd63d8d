//! `plot`: gathers what a picture shows.

use proxpath::text::{printable, write_file};
use proxpath::{Inner, Model, Quantity, Run};

use super::names;
use super::series::{Kind, MOST_ENTRIES, Series, against_k, charts_of, height};
use super::state::Session;
use crate::arguments::method_name;
use crate::expression::{Expression, Scope, Value, canonical};
use crate::line::{self, Fault, Outcome, Piece};
use crate::plot::{Axis, Chart, Curve, HeatMap, Picture, Role};
use crate::terminal;

impl Session {
    pub(super) fn plot(&mut self, rest: Piece) -> Outcome<String> {
        let (what, file) = rest.file_at_end(&["svg"])?;
        let mut notes = String::new();
        let picture: Box<dyn Picture> = match what.text {
            _ if what.first_word().0.text == "sweep" => {
                if !what.first_word().1.is_empty() {
                    let sheet;
                    (sheet, notes) = self.swept(what.first_word().1)?;
                    self.sweep = Some(sheet.into());
                }
                let missing = || {
                    what.fault("there has been no sweep")
                        .hint("`help sweep` shows one")
                };
                Box::new(charts_of(self.sweep.as_ref().ok_or_else(missing)?)?)
            }
            "path" | "paths" | "set" | "ellipse" => {
                Box::new(self.paths().map_err(|fault| fault.at(&what.place()))?)
            }
            "clusters" | "heat" | "heatmap" => {
                Box::new(self.clusters().map_err(|fault| fault.at(&what.place()))?)
            }
            _ => self.picture_of(&Expression::list(what)?)?,
        };
        Ok(match file {
            Some(file) => self.write_picture(&*picture, &file)?,
            None => picture.text(terminal::columns()),
        } + &notes)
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
        // A trace is drawn against the method's own run, unless the expressions already set the two side by side.
        let compares = |expression: &Expression| {
            expression
                .names()
                .iter()
                .any(|name| matches!(*name, "reference" | "expected"))
        };
        if self.traced.is_some() && !expressions.iter().any(compares) {
            let with_reference = |(expression, series): (Expression, Series)| {
                let reference = (series.kind == Kind::Quantity)
                    .then(|| curve(expression.in_reference(), Kind::Reference));
                [(expression, series)].into_iter().chain(reference)
            };
            drawn = drawn.into_iter().flat_map(with_reference).collect();
        }
        let mut series: Vec<_> = drawn.iter().map(|(_, series)| series.clone()).collect();
        self.timeline()?.survey(|state| {
            for ((expression, _), series) in drawn.iter().zip(&mut series) {
                series
                    .values
                    .push(height(&expression.value(&self.scope_at(state))?));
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
        let name = expression
            .name()
            .filter(|name| !self.scope().is_declared(name))
            .map(canonical);
        let quantity = name.as_deref().and_then(Quantity::named);
        if let (Some(name), None) = (&name, quantity)
            && names::check_named(now, name).is_ok()
        {
            let side = |side, kind| curve(Expression::fixed(&format!("{side}({name})")), kind);
            return Ok(vec![
                side("value", Kind::Quantity),
                side("bound", Kind::Bound),
            ]);
        }
        match expression.value(&self.scope())? {
            Value::Vector(entries)
                if entries.len() <= MOST_ENTRIES && !expression.is_discrete() =>
            {
                Ok((0..entries.len())
                    .map(|i| curve(expression.indexed(i), Kind::Quantity))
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
                    .map(|bound| curve(Expression::fixed(&format!("${bound}")), Kind::Bound));
                Ok([curve(expression.clone(), Kind::Quantity)]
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
            return Err(line::interrupted());
        }
        let places = |text: &str| {
            let (x, mut places) = (Expression::fixed(text), Vec::new());
            self.timeline()?.survey(|state| {
                if let [x, y] = x.value(&self.scope_at(state))?.entries() {
                    places.push((x.to_f64(), y.to_f64()));
                }
                Ok(())
            })?;
            Outcome::Ok(places)
        };
        let points = |points: &[[f64; 2]]| points.iter().map(|[x, y]| (*x, *y)).collect::<Vec<_>>();
        let closed =
            |ring: &[[f64; 2]]| [points(ring), points(&ring[..ring.len().min(1)])].concat();
        let mut curves = vec![
            Curve::new("the set", Role::Outline, closed(&picture.boundary)),
            Curve::new("Dikin ellipse", Role::Data(2), closed(&picture.ellipse)),
            Curve::new("central path", Role::Broad, points(&picture.central_path)),
            Curve::new("shifted path", Role::Data(0), points(&picture.shifted_path)),
            Curve::new("iterates", Role::Iterates, places("x")?),
        ];
        if self.traced.is_some() {
            curves.insert(
                4,
                Curve::new("reference", Role::Reference(3), places("reference(x)")?),
            );
        }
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
        let (Value::Matrix(size, entries), Value::Vector(labels)) = (
            self.scope().name(&format!("${name}"))?,
            self.scope().name("$labels")?,
        ) else {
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

/// An expression, and its series before any value is in it.
fn curve(expression: Expression, kind: Kind) -> (Expression, Series) {
    let (label, values) = (expression.text.clone(), Vec::new());
    (
        expression,
        Series {
            label,
            kind,
            values,
        },
    )
}
