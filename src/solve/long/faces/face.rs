//! Reads the face of a cone, in exact rationals, from a rounded element of it.

use rug::{Float, Integer, Rational};

use crate::num::{Real, vector};
use crate::problem::conic::{Block, Cone, Side};
use crate::problem::{Affine, packed};

/// The entries `(place, value)` of a vector.
type Sparse = Vec<(usize, Rational)>;

/// The face of an element v that is orthogonal to everything feasible on the other side, and what that leaves of the
/// constraint on the slack s.
pub(in crate::solve::long) struct Face {
    /// A map of v that is zero on the span of the face.
    pub(super) span: Affine,
    /// A map of s that must be zero. It has no rows unless v is a multiplier.
    pub(super) equalities: Affine,
    /// The constraint on s that is left.
    pub(super) rest: Block,
}

/// How to read an element whose errors are below this noise.
pub(super) enum Reading {
    /// In a curved cone it is either zero or strictly inside.
    Coarse(Float),
    Fine(Float),
}

impl Reading {
    pub(super) fn noise(&self) -> &Float {
        let (Self::Coarse(noise) | Self::Fine(noise)) = self;
        noise
    }
}

impl Face {
    /// The face of an exact element. It is read again, since it may lie in a smaller face than it was rounded into.
    pub(super) fn of_exact(cone: Cone, side: Side, v: &[Rational]) -> Option<Self> {
        let parts = v.iter().flat_map(|entry| [entry.numer(), entry.denom()]);
        let bits = 4 * parts.map(Integer::significant_bits).max().unwrap_or(0) + 256;
        let noise = Float::with_val(64, 1) >> (bits / 2);
        Self::of(cone, side, &vector::round(v, bits), &Reading::Fine(noise))
    }

    /// The face of an element that is zero.
    pub(super) fn of_zero(cone: Cone, len: usize) -> Self {
        let whole = Affine::selection(0..len);
        Self {
            span: whole.clone(),
            equalities: Affine::default(),
            rest: Block { cone, map: whole },
        }
    }

    /// The face of `v`, which lies on this side; `None` if it has no rational form.
    pub(super) fn of(cone: Cone, side: Side, v: &[Float], reading: &Reading) -> Option<Self> {
        let noise = reading.noise();
        let whole = Affine::selection(0..v.len());
        let support: Vec<bool> = v.iter().map(|v| v.clone().abs() > *noise).collect();
        if !support.contains(&true) {
            return Some(Self::of_zero(cone, v.len()));
        }
        let mut face = match cone {
            Cone::Nonnegative => orthant(&support, whole),
            _ if matches!(reading, Reading::Coarse(_)) => interior(v.len()),
            Cone::Lorentz => lorentz(side, v, noise)?,
            Cone::Exp => exponential(side, v, &support, noise)?,
            Cone::Power(ref alpha) => power(alpha, side, v, &support, noise)?,
            Cone::Psd(size) => semidefinite(side, size, v, noise)?,
        };
        if side == Side::Primal {
            face.equalities = Affine::default();
        }
        Some(face)
    }
}

/// A face of a cone, or of a polyhedral part of one, whose rays are the coordinates with these `signs`.
fn orthant(support: &[bool], signs: Affine) -> Face {
    let places =
        |inside: bool| Affine::selection((0..support.len()).filter(|i| support[*i] == inside));
    Face {
        span: places(false),
        equalities: places(true),
        rest: Block::new(Cone::Nonnegative, places(false).after(&signs)),
    }
}

/// The face of an element strictly inside its cone.
fn interior(len: usize) -> Face {
    orthant(&vec![true; len], Affine::selection(0..len))
}

fn lorentz(side: Side, v: &[Float], noise: &Float) -> Option<Face> {
    let (head, tail) = v.split_first()?;
    if head.clone() - vector::norm(tail, head.prec()) > *noise {
        return Some(interior(v.len()));
    }
    let ray: Vec<Rational> = tail
        .iter()
        .map(|entry| simplest(&(entry.clone() / head), noise))
        .collect::<Option<_>>()?;
    // Zero on the line through (1, sign ray).
    let line = |sign: i32| {
        let rows = ray
            .iter()
            .enumerate()
            .flat_map(|(i, entry)| [(i, 1 + i, Rational::from(1)), (i, 0, entry.clone() * -sign)]);
        Affine::new(ray.len(), rows, [])
    };
    let rest = match side {
        Side::Primal => Affine::row(
            [Rational::from(1)]
                .into_iter()
                .chain(ray.iter().map(|entry| -entry.clone())),
        ),
        Side::Dual => Affine::selection([0]),
    };
    Some(Face {
        span: line(1),
        equalities: line(-1),
        rest: Block::new(Cone::Nonnegative, rest),
    })
}

/// The curved part of the boundary has one rational ray, through (0, 1, 1). Its normal is (-1, -1, 1).
fn exponential(side: Side, v: &[Float], support: &[bool], noise: &Float) -> Option<Face> {
    let [v0, v1, v2] = v else { return None };
    let (u0, u1) = match side {
        Side::Primal => (v0.clone(), v1.clone()),
        Side::Dual => (v0.clone() - v1, -v0.clone()),
    };
    // Where the last entry tends to zero, so does the one that sets the scale, but only like 1/log.
    let scale = usize::from(side == Side::Primal);
    let mut support = support.to_vec();
    support[scale] &= support[2];
    if support[scale] {
        if (v2.clone() / &u1).ln() * u1 - &u0 > *noise {
            return Some(interior(3));
        }
        let on_ray = Affine::small(2, [(0, 0, 1), (1, 1, 1), (1, 2, -1)]);
        let (span, rest) = match side {
            Side::Primal => (on_ray.clone(), Affine::row([-1, -1, 1].map(Rational::from))),
            Side::Dual => (on_ray.after(&Cone::Exp.mirror(3)), Affine::selection([1])),
        };
        return (u0.abs() <= *noise).then(|| Face {
            span,
            equalities: on_ray,
            rest: Block::new(Cone::Nonnegative, rest),
        });
    }
    let mut face = orthant(
        &support,
        Affine::small(3, [(0, 0, -1), (1, 1, 1), (2, 2, 1)]),
    );
    if support[2] {
        // Where the last entry is zero on the other side, the entry that sets the scale there is zero too.
        support[usize::from(side == Side::Dual)] = true;
        face = Face {
            span: face.span,
            ..orthant(
                &support,
                Affine::small(3, [(0, 0, -1), (1, 1, 1), (2, 2, 1)]),
            )
        };
    }
    Some(face)
}

fn power(
    alpha: &Rational,
    side: Side,
    v: &[Float],
    support: &[bool],
    noise: &Float,
) -> Option<Face> {
    let whole = Affine::selection(0..3);
    if !support[0] && !support[1] {
        return Some(Face::of_zero(Cone::Power(alpha.clone()), 3));
    }
    if support[0] != support[1] {
        // Where one of the first two entries is zero on the other side, so is the last.
        let zeros = orthant(&[support[0], support[1], true], whole.clone());
        let span = orthant(&[support[0], support[1], false], whole).span;
        return Some(Face { span, ..zeros });
    }
    let shares = [alpha.clone(), 1 - alpha.clone()];
    let part = |i: usize| match side {
        Side::Primal => v[i].clone().ln() * &shares[i],
        Side::Dual => (v[i].clone() / &shares[i]).ln() * &shares[i],
    };
    if (part(0) + part(1)).exp() - v[2].clone().abs() > *noise {
        return Some(interior(3));
    }
    // The ray through (a, b, 1) has the normal (alpha/a, (1 - alpha)/b, -1). Both are signed like the last entry of v.
    let entry =
        |i: usize| simplest(&(v[i].clone() / &v[2]), noise).filter(|entry| !entry.is_zero());
    let ray = [entry(0)?, entry(1)?];
    let normal = [0, 1].map(|i| shares[i].clone() / &ray[i]);
    let line = |through: [Rational; 2], last: i32| {
        let rows = (0..)
            .zip(through)
            .flat_map(|(i, entry)| [(i, i, last.into()), (i, 2, -entry)]);
        Affine::new(2, rows, [])
    };
    let rest = match side {
        Side::Primal => {
            let sign = ray[0].clone().signum();
            Affine::row(
                normal
                    .iter()
                    .cloned()
                    .chain([(-1).into()])
                    .map(|entry| entry * &sign),
            )
        }
        Side::Dual => Affine::selection([0]),
    };
    Some(Face {
        span: line(ray, 1),
        equalities: line(normal, -1),
        rest: Block::new(Cone::Nonnegative, rest),
    })
}

fn semidefinite(side: Side, size: usize, v: &[Float], noise: &Float) -> Option<Face> {
    let doubled = |i: usize, j: usize| i32::from(side == Side::Dual && i != j);
    let rows = (0..size).map(|i| {
        (0..size)
            .map(|j| v[packed::index(i, j)].clone() >> doubled(i, j))
            .collect()
    });
    let range = row_basis(rows.collect(), noise)?;
    let others: Vec<usize> = (0..size)
        .filter(|j| range.iter().all(|(pivot, _)| pivot != j))
        .collect();
    let null_vector = |j: &usize| {
        range
            .iter()
            .map(|(pivot, row)| (*pivot, -row[*j].clone()))
            .chain([(*j, 1.into())])
            .filter(|entry| entry.1 != 0)
            .collect()
    };
    let null: Vec<Sparse> = others.iter().map(null_vector).collect();
    let range: Vec<Sparse> = range
        .into_iter()
        .map(|(_, row)| {
            row.into_iter()
                .enumerate()
                .filter(|entry| entry.1 != 0)
                .collect()
        })
        .collect();
    let units: Vec<Sparse> = (0..size).map(|i| vec![(i, 1.into())]).collect();
    let times = |basis: &[Sparse]| {
        bilinear(
            units
                .iter()
                .flat_map(|unit| basis.iter().map(move |vector| (unit, vector))),
        )
    };
    let pairs = packed::positions(others.len());
    let (span, rest) = match side {
        Side::Primal => (
            times(&null),
            bilinear(pairs.map(|(a, b)| (&null[a], &null[b]))),
        ),
        // Once S is zero on the range, it is semidefinite if its other rows are.
        Side::Dual => (
            times(&null).after(&Cone::Psd(size).mirror(v.len())),
            bilinear(pairs.map(|(a, b)| (&units[others[a]], &units[others[b]]))),
        ),
    };
    Some(Face {
        span,
        equalities: times(&range),
        rest: Block::new(Cone::Psd(others.len()), rest),
    })
}

/// The map from a packed S to `a' S b`, for each pair.
fn bilinear<'a>(pairs: impl Iterator<Item = (&'a Sparse, &'a Sparse)>) -> Affine {
    let (mut rows, mut linear) = (0, Vec::new());
    for (a, b) in pairs {
        linear.extend(a.iter().flat_map(|(i, a)| {
            b.iter()
                .map(move |(j, b)| (rows, packed::index(*i, *j), Rational::from(a * b)))
        }));
        rows += 1;
    }
    Affine::new(rows, linear, [])
}

/// The rows `(pivot, row)` of the reduced echelon form of a semidefinite matrix, as simple fractions.
fn row_basis(mut rows: Vec<Vec<Float>>, noise: &Float) -> Option<Vec<(usize, Vec<Rational>)>> {
    let mut pivots = Vec::new();
    loop {
        let candidates = (0..rows.len()).filter(|i| !pivots.contains(i) && rows[*i][*i] > *noise);
        let Some(pivot) = candidates.max_by(|a, b| rows[*a][*a].total_cmp(&rows[*b][*b])) else {
            break;
        };
        let unit = vector::scaled(&rows[pivot][pivot].clone().recip(), &rows[pivot]);
        for row in &mut rows {
            let factor = -row[pivot].clone();
            vector::add_scaled(row, &factor, &unit);
        }
        rows[pivot] = unit;
        pivots.push(pivot);
    }
    let exact = |pivot: usize| {
        Some((
            pivot,
            rows[pivot]
                .iter()
                .map(|entry| simplest(entry, noise))
                .collect::<Option<_>>()?,
        ))
    };
    pivots.into_iter().map(exact).collect()
}

/// The first convergent of `value` within `noise` of it; `None` if that is so long that it could be chance.
fn simplest(value: &Float, noise: &Float) -> Option<Rational> {
    let (mut rest, mut previous, mut current) = (
        value.to_rational()?,
        (Integer::new(), Integer::from(1)),
        (Integer::from(1), Integer::new()),
    );
    loop {
        let (fraction, whole) = rest.fract_floor(Integer::new());
        let next = (
            previous.0 + &whole * &current.0,
            previous.1 + whole * &current.1,
        );
        previous = std::mem::replace(&mut current, next);
        if 2.0 * f64::from(current.1.significant_bits()) > -noise.log2_abs() {
            return None;
        }
        let convergent = Rational::from(current.clone());
        if (value.clone() - &convergent).abs() <= *noise {
            return Some(convergent);
        }
        rest = fraction.recip();
    }
}
