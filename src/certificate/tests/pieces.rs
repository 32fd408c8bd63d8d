//! For each kind of piece, a point u on its boundary and a multiplier z that makes u the minimiser of `<z,u> + h(u)`.

use rug::Rational;
use rug::ops::Pow;

use crate::certificate::Multiplier;
use crate::certificate::exact::dot;
use crate::problem::{Affine, Kind, packed};

/// The kinds that [`piece`] knows. The first `SETS` are sets.
pub(super) const KINDS: usize = 16;
pub(super) const SETS: usize = 10;

/// The small integers that a problem is made from. Changing one changes the problem and keeps its shape.
pub(super) struct Tape<'a>(pub(super) std::iter::Cycle<std::slice::Iter<'a, i64>>);

impl Tape<'_> {
    pub(super) fn any(&mut self) -> Rational {
        Rational::from(*self.0.next().unwrap())
    }

    pub(super) fn positive(&mut self) -> Rational {
        (self.any().abs() + 1) / 2
    }

    pub(super) fn list(&mut self, length: usize) -> Vec<Rational> {
        (0..length).map(|_| self.any()).collect()
    }

    /// A unit vector, by stereographic projection.
    fn unit(&mut self, length: usize) -> Vec<Rational> {
        let v = self.list(length - 1);
        let square = dot(&v, &v);
        let last = 1 - square.clone();
        let whole = v.into_iter().map(|entry| entry * 2).chain([last]);
        whole
            .map(|entry: Rational| entry / (square.clone() + 1))
            .collect()
    }
}

pub(super) struct Planted {
    pub(super) kind: Kind,
    pub(super) u: Vec<Rational>,
    /// `h(u)`.
    pub(super) value: Rational,
    pub(super) witness: Vec<Rational>,
    pub(super) multiplier: Multiplier,
}

pub(super) fn scaled(v: &[Rational], factor: &Rational) -> Vec<Rational> {
    v.iter().map(|entry| entry.clone() * factor).collect()
}

/// The entries at `places` of `Q diag(spectrum) Q`, where Q is the reflection along the unit vector e.
fn reflected(
    e: &[Rational],
    spectrum: &[Rational],
    places: impl Iterator<Item = (usize, usize)>,
) -> Vec<Rational> {
    let q = |i: usize, k: usize| Rational::from(i == k) - e[i].clone() * &e[k] * 2u8;
    let entry = |(i, j)| (0..e.len()).map(|k| q(i, k) * q(j, k) * &spectrum[k]).sum();
    places.map(entry).collect()
}

/// The piece of this kind and size.
pub(super) fn piece(kind: usize, size: usize, tape: &mut Tape) -> Planted {
    let (t, e, f) = (tape.list(size), tape.unit(size), tape.unit(2));
    let (r, weight) = (tape.positive(), tape.positive());
    let (zero, against) = (Rational::new, -weight.clone());
    let each =
        |rule: &dyn Fn(Rational) -> Rational| t.iter().cloned().map(rule).collect::<Vec<_>>();
    let (plus, minus) = (each(&|t| t.max(zero())), each(&|t| (-t).max(zero())));
    let ends = each(&|t| if t < 0 { r.clone() } else { zero() });
    let square = || (0..size * size).map(|k| (k / size, k % size));
    let point = |spectrum| reflected(&e, spectrum, packed::positions(size));
    let doubled = |spectrum| {
        let entries = packed::positions(size).zip(point(spectrum));
        entries.map(|((i, j), z)| z << u32::from(i != j)).collect()
    };
    let (mut value, mut witness, mut dual_witness) = (zero(), Vec::new(), Vec::new());
    let heights = vec![r.clone(); size];
    let (kind, u, z) = match kind {
        0 => (Kind::Nonnegative, minus, plus),
        1 => {
            let (lower, upper) = (vec![against.clone(); size], heights);
            let u = each(&|t| if t < 0 { &r } else { &against }.clone());
            (Kind::Box { lower, upper }, u, t)
        }
        2 => (
            Kind::Ball { radius: r.clone() },
            scaled(&e, &r),
            scaled(&e, &against),
        ),
        3 => {
            let u = [vec![r.clone()], scaled(&e, &r)].concat();
            (
                Kind::Lorentz,
                u,
                [vec![weight], scaled(&e, &against)].concat(),
            )
        }
        4 => (
            Kind::Exp,
            vec![zero(), r.clone(), r],
            vec![against.clone(), against, weight],
        ),
        5 => (Kind::Psd { size }, point(&minus), doubled(&plus)),
        6 => {
            dual_witness = doubled(&minus);
            let upper = point(&heights);
            (Kind::PsdInterval { size, upper }, point(&ends), doubled(&t))
        }
        7 => {
            let alpha = Rational::from((1, size as u32));
            let t = tape.positive();
            let u = [t.clone().pow(size as u32 - 1), t.recip(), (-1).into()];
            let z = [alpha.clone() / &u[0], (1 - alpha.clone()) / &u[1], 1.into()];
            (Kind::Power { alpha }, scaled(&u, &r), scaled(&z, &weight))
        }
        8 => {
            let z = square().zip(reflected(&e, &plus, square()));
            let skewed = z.map(|((i, j), z)| z + (i as i64 - j as i64)).collect();
            (
                Kind::PsdSquare { size },
                reflected(&e, &minus, square()),
                skewed,
            )
        }
        9 => {
            let least = t.iter().min().unwrap();
            let count = t.iter().filter(|t| *t == least).count();
            (
                Kind::Simplex,
                each(&|t| Rational::from(t == *least) / count),
                t,
            )
        }
        10 => {
            value = each(&|t| t.abs() * &weight).into_iter().sum();
            let (weights, z) = (vec![weight; size], each(&|t| t.signum() * &against));
            (Kind::L1 { weights }, t, z)
        }
        11 => {
            value = r.clone() * &weight;
            (Kind::L2 { weight }, scaled(&e, &r), scaled(&e, &against))
        }
        12 => {
            let largest = each(&Rational::abs).into_iter().max().unwrap();
            let count = t.iter().filter(|t| *t.as_abs() == largest).count();
            let share = |t: Rational| Rational::from(*t.as_abs() == largest) * t.signum() / count;
            let z = scaled(&each(&share), &against);
            value = largest * &weight;
            (Kind::Linf { weight }, t, z)
        }
        13 => {
            let outer: Vec<_> = e.iter().flat_map(|entry| scaled(&f, entry)).collect();
            for v in [&e, &f] {
                witness.extend(packed::positions(v.len()).map(|(i, j)| r.clone() * &v[i] * &v[j]));
            }
            value = r.clone() * &weight;
            (
                Kind::Nuclear { weight, rows: size },
                scaled(&outer, &r),
                scaled(&outer, &against),
            )
        }
        14 => {
            value = dot(&t, &t) * &weight / 2;
            let z = scaled(&t, &against);
            (Kind::Squares { weight }, t, z)
        }
        _ => {
            let entries = square().zip(reflected(&e, &plus, square()));
            let p = Affine::new(size, entries.map(|((i, j), p)| (i, j, p)), []);
            dual_witness = tape.list(size);
            value = dot(&dual_witness, &p.apply(&dual_witness)) / 2;
            let z = p.negated().apply(&dual_witness);
            (Kind::Quadratic { p }, dual_witness.clone(), z)
        }
    };
    let multiplier = Multiplier {
        z,
        witness: dual_witness,
    };
    Planted {
        kind,
        u,
        value,
        witness,
        multiplier,
    }
}
