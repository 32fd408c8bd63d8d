//! From text to a certificate. Only the form is tested here; what it says of a problem is left to the checker.

use rug::{Integer, Rational};

use super::conventions::{FORMAT, FREE_BITS, VERSION, unspelt_words};
use crate::certificate::{
    Certificate, Conclusion, Evidence, MAX_BITS, Multiplier, Multipliers, Nearby, Point,
};
use crate::error::Result;
use crate::format::json::{Node, Object};
use crate::format::limits;
use crate::format::text::{Source, printable};
use crate::problem::Model;

const HEADER: [&str; 8] = [
    "format", "version", "model", "k", "relax", "loosened", "claim", "bits",
];
const DEFAULT_BITS: u32 = 128;

pub(super) fn certificate(source: &Source) -> Result<Certificate> {
    let root = root(source)?;
    let claim = claim(root.open_object()?.need("claim")?)?;
    let keys: &[&str] = match claim {
        Conclusion::Bounds { .. } => &["radius", "point", "multipliers"],
        Conclusion::Infeasible => &["multipliers"],
        Conclusion::Unbounded => &["point", "ray"],
    };
    let file = root.object(&[&HEADER, keys].concat())?;
    let evidence = match claim {
        Conclusion::Bounds { .. } => Evidence::Bounds {
            point: optional(&file, "point", point)?,
            multipliers: optional(&file, "multipliers", multipliers)?,
            radius: optional(&file, "radius", |node| node.number())?,
        },
        Conclusion::Infeasible => Evidence::Infeasible(multipliers(file.need("multipliers")?)?),
        Conclusion::Unbounded => Evidence::Unbounded {
            point: point(file.need("point")?)?,
            ray: point(file.need("ray")?)?,
        },
    };
    let bits = optional(&file, "bits", |node| up_to(node, MAX_BITS))?.unwrap_or(DEFAULT_BITS);
    require_proportion(source, &evidence, bits)?;
    Ok(Certificate {
        evidence,
        claim,
        model: model(&file)?,
        relaxed: optional(&file, "relax", |node| node.boolean())?.unwrap_or(false),
        loosened: optional(&file, "loosened", |node| node.number())?,
        bits,
    })
}

/// The outermost value, if it is a certificate of this version and will fit in memory.
fn root(source: &Source) -> Result<Node<'_>> {
    const BYTES_PER_NUMBER: f64 = 100.0;
    let foreign = |line| {
        let cause = format!(
            "this is not a certificate, which is a JSON object with \"format\": \"{FORMAT}\"; \
             a solve writes one"
        );
        source.error(line, cause)
    };
    if !source.text().trim_start().starts_with('{') {
        return Err(foreign(None));
    }
    let numbers = source.text().bytes().filter(|byte| *byte == b',').count();
    let what = format!("reading {}", printable(source.name()));
    limits::reserve(BYTES_PER_NUMBER * numbers as f64, &what)?;
    source.rewind();
    let root = Node::root(source)?;
    let file = root.open_object()?;
    match file.get("format") {
        Some(format) if format.spelling() == FORMAT => {}
        other => return Err(foreign(other.map(|format| format.line()))),
    }
    let version = file.need("version")?;
    match version.index()? {
        1..=VERSION => Ok(root),
        other => Err(version.error(format!(
            "the file has version {other}, and this proxpath reads versions up to {VERSION}"
        ))),
    }
}

/// Refuses a short file whose `bits` or `shift` would make the checker work on many long numbers.
fn require_proportion(source: &Source, evidence: &Evidence, bits: u32) -> Result<()> {
    let size = |count: usize, bits: u32| count * ((bits as usize).saturating_sub(FREE_BITS) / 32);
    let of_point = |point: &Point| match point {
        Point::Vector { witnesses, .. } => size(witnesses.len(), bits),
        Point::Gram { rows, shift } => size(rows.len(), *shift),
        Point::Dense(_) => 0,
    };
    let of_link = |multipliers: &Multipliers| match multipliers {
        Multipliers::Vector { pieces, .. } => size(pieces.len(), bits),
        _ => 0,
    };
    let of_multipliers = |multipliers: &Multipliers| match multipliers {
        Multipliers::OnFaces { faces, last } => faces.iter().chain([&**last]).map(of_link).sum(),
        _ => of_link(multipliers),
    };
    let total = match evidence {
        Evidence::Bounds {
            point, multipliers, ..
        } => point.as_ref().map_or(0, of_point) + multipliers.as_ref().map_or(0, of_multipliers),
        Evidence::Infeasible(multipliers) => of_multipliers(multipliers),
        Evidence::Unbounded { point, ray } => of_point(point) + of_point(ray),
    };
    let unspelt = total.saturating_sub(source.text().len());
    source
        .imply(unspelt)
        .map_err(|cause| source.error(None, format!("with its `bits` or `shift`, {cause}")))
}

fn model(file: &Object) -> Result<Option<Model>> {
    let model = optional(file, "model", |name| match &*name.string()? {
        "maxcut" => Ok(Model::MaxCut),
        "maxkcut" => Ok(Model::MaxKCut(up_to(file.need("k")?, u32::MAX)?)),
        "cluster" => Ok(Model::Cluster),
        "matrix" => Ok(Model::Matrix),
        _ => Err(name.expected("maxcut, maxkcut, cluster or matrix")),
    })?;
    match file.get("k") {
        Some(k) if !k.is_null() && !matches!(model, Some(Model::MaxKCut(_))) => {
            Err(k.error("it goes only with the model maxkcut"))
        }
        _ => Ok(model),
    }
}

fn claim(node: Node) -> Result<Conclusion> {
    let kind = node.open_object()?.need("kind")?;
    match &*kind.string()? {
        "infeasible" => node.object(&["kind"]).map(|_| Conclusion::Infeasible),
        "unbounded" => node.object(&["kind"]).map(|_| Conclusion::Unbounded),
        "bounds" => {
            let claim = node.object(&["kind", "lower", "upper", "within_radius"])?;
            Ok(Conclusion::Bounds {
                lower: optional(&claim, "lower", |node| node.number())?,
                upper: optional(&claim, "upper", |node| node.number())?,
                within_radius: optional(&claim, "within_radius", |node| {
                    let ball = node.object(&["radius", "bound"])?;
                    Ok((
                        ball.need("radius")?.number()?,
                        ball.need("bound")?.number()?,
                    ))
                })?,
            })
        }
        _ => Err(kind.expected("bounds, infeasible or unbounded")),
    }
}

fn point(node: Node) -> Result<Point> {
    let given = node.open_object()?;
    if let Some(rows) = given.get("gram") {
        let shift = node.object(&["shift", "gram"])?.need("shift")?;
        Ok(Point::Gram {
            shift: up_to(shift, MAX_BITS)?,
            rows: each(rows, integers)?,
        })
    } else if let Some(triangle) = given.get("triangle") {
        node.object(&["triangle"])?;
        vector(triangle).map(Point::Dense)
    } else {
        let point = node.object(&["x", "witnesses", "nearby"])?;
        Ok(Point::Vector {
            x: vector(point.need("x")?)?,
            witnesses: each(point.need("witnesses")?, vector)?,
            nearby: optional(&point, "nearby", nearby)?,
        })
    }
}

fn multipliers(node: Node) -> Result<Multipliers> {
    if let Some(entries) = node.open_object()?.get("slack") {
        let equalities = optional(
            &node.object(&["slack", "equalities"])?,
            "equalities",
            vector,
        )?;
        return Ok(Multipliers::Slack {
            slack: slack(entries)?,
            equalities: equalities.unwrap_or_default(),
        });
    }
    let multipliers = node.object(&["faces", "equalities", "pieces", "nearby"])?;
    let exposing = |node: Node| vector_multipliers(&node.object(&["equalities", "pieces"])?);
    let faces = optional(&multipliers, "faces", |list| each(list, exposing))?;
    let last = vector_multipliers(&multipliers)?;
    Ok(match faces.filter(|faces| !faces.is_empty()) {
        Some(faces) => Multipliers::OnFaces {
            faces,
            last: last.into(),
        },
        None => last,
    })
}

fn vector_multipliers(multipliers: &Object) -> Result<Multipliers> {
    let piece = |node: Node| {
        let piece = node.object(&["z", "witness"])?;
        Ok(Multiplier {
            z: vector(piece.need("z")?)?,
            witness: optional(&piece, "witness", vector)?.unwrap_or_default(),
        })
    };
    Ok(Multipliers::Vector {
        equalities: optional(multipliers, "equalities", vector)?.unwrap_or_default(),
        pieces: each(multipliers.need("pieces")?, piece)?,
        nearby: optional(multipliers, "nearby", nearby)?,
    })
}

fn nearby(node: Node) -> Result<Nearby> {
    let nearby = node.object(&["radii", "pinned", "dependent", "order"])?;
    let pin = |node: Node| {
        let pin = node.object(&["piece", "row", "value"])?;
        let (piece, row) = (pin.need("piece")?.index()?, pin.need("row")?.index()?);
        Ok((piece, row, pin.need("value")?.number()?))
    };
    let dependent = |node: Node| {
        let witness = node.object(&["row", "rows", "coefficients"])?;
        let rows = each(witness.need("rows")?, |node| node.index())?;
        let coefficients = vector(witness.need("coefficients")?)?;
        if rows.len() != coefficients.len() {
            return Err(node.error("rows and coefficients are not equally long"));
        }
        let combination = rows.into_iter().zip(coefficients).collect();
        Ok((witness.need("row")?.index()?, combination))
    };
    Ok(Nearby {
        radii: vector(nearby.need("radii")?)?,
        pinned: optional(&nearby, "pinned", |list| each(list, pin))?.unwrap_or_default(),
        dependent: optional(&nearby, "dependent", |list| each(list, dependent))?
            .unwrap_or_default(),
        order: each(nearby.need("order")?, |node| node.index())?,
    })
}

fn slack(node: Node) -> Result<Vec<(usize, usize, Rational)>> {
    let slack = node.object(&["rows", "columns", "values"])?;
    let rows = each(slack.need("rows")?, |node| node.index())?;
    let columns = each(slack.need("columns")?, |node| node.index())?;
    let values = vector(slack.need("values")?)?;
    if rows.len() != values.len() || columns.len() != values.len() {
        return Err(node.error("rows, columns and values are not equally long"));
    }
    let entries = rows.into_iter().zip(columns).zip(values);
    let entries = entries.map(|((i, j), value)| (i, j, value));
    Ok(entries.collect())
}

/// A list of numbers, or numerators over one denominator.
fn vector(node: Node) -> Result<Vec<Rational>> {
    if node.is_list() {
        return node.numbers();
    }
    node.open_object()
        .map_err(|_| node.expected("a list of numbers"))?;
    let fractions = node.object(&["denominator", "numerators"])?;
    let below = fractions.need("denominator")?;
    let denominator = below.integer()?;
    if !denominator.is_positive() {
        return Err(below.expected("a positive whole number"));
    }
    let numerators = integers(fractions.need("numerators")?)?;
    below.imply(unspelt_words(&denominator, &numerators))?;
    let fraction = |numerator: Integer| {
        if numerator.is_zero() {
            Rational::new()
        } else {
            Rational::from((numerator, &denominator))
        }
    };
    Ok(numerators.into_iter().map(fraction).collect())
}

fn integers(node: Node) -> Result<Vec<Integer>> {
    each(node, |item| item.integer())
}

fn up_to(node: Node, limit: u32) -> Result<u32> {
    let value = node.integer()?.to_u32().filter(|value| *value <= limit);
    value.ok_or_else(|| node.expected(&format!("a whole number from 0 to {limit}")))
}

fn each<'a, T>(list: Node<'a>, read: impl Fn(Node<'a>) -> Result<T>) -> Result<Vec<T>> {
    list.items()?.map(read).collect()
}

/// A key that may be left out, or be null.
fn optional<'a, T>(
    object: &Object<'a>,
    key: &str,
    read: impl Fn(Node<'a>) -> Result<T>,
) -> Result<Option<T>> {
    let present = object.get(key).filter(|node| !node.is_null());
    present.map(read).transpose()
}
