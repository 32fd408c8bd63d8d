//! The slice of a vector problem, a point inside its set, and the ball that an unbounded set needs.

use std::sync::Arc;

use rug::{Float, Rational};

use super::fixed::{drop_fixed_rows, take_equalities};
use super::oracle::{Oracle, Refusal};
use crate::error::Error;
use crate::num::vector;
use crate::options::{Inner, Options};
use crate::paper::barrier::Set;
use crate::paper::custom::{Custom, Scalar};
use crate::paper::deadline::Deadline;
use crate::paper::geometry::Geometry;
use crate::paper::point::Point;
use crate::paper::prox::Sum;
use crate::paper::vector::Composite;
use crate::problem::{Affine, Echelon, Kind, Piece, Slice, Template};

/// The default radius is the first power of ten beyond this many times the size of the data.
const RADIUS_MARGIN: u32 = 100;
/// The least default radius.
const LEAST_RADIUS: u32 = 1000;

const DOUBLE: u32 = f64::MANTISSA_DIGITS;

/// A vector problem, restricted to its slice.
pub(super) struct Restricted {
    pub(super) template: Template,
    pub(super) slice: Slice,
    /// The map of each piece of the set, after the slice's chart.
    on_slice: Vec<Affine>,
    /// A point strictly inside the set; `None` where the centre has a closed form.
    pub(super) inside: Option<Vec<Rational>>,
    custom: Custom,
}

impl Restricted {
    pub(super) fn new(mut template: Template, custom: Custom) -> Result<Self, Refusal> {
        let hull = terms::<f64>(&template, &custom, DOUBLE)?.hull();
        template.equalities.append(hull);
        for piece in &mut template.set {
            template.equalities.append(take_equalities(piece));
        }
        let slice = Slice::new(&template.equalities, template.c.len()).map_err(|_| {
            Refusal::NoStart("no point of the set and of dom g meets the equalities".into())
        })?;
        (template.set.iter_mut()).for_each(|piece| drop_fixed_rows(piece, &slice));
        let on_slice = template
            .set
            .iter()
            .map(|piece| piece.map.after(&slice.chart));
        Ok(Self {
            on_slice: on_slice.collect(),
            template,
            slice,
            inside: None,
            custom,
        })
    }

    pub(super) fn set<T: Scalar>(&self, bits: u32) -> Set<T> {
        let added = T::parts(&self.custom).barriers.iter();
        let added =
            added.map(|(on, barrier)| (Arc::clone(barrier), Affine::selection(on.iter().copied())));
        Set::composed(
            &self.template.set,
            &self.on_slice,
            added.collect(),
            &self.slice,
            bits,
        )
    }

    pub(super) fn geometry<T: Scalar>(
        &self,
        inner: Inner,
        bits: u32,
        deadline: &Deadline,
    ) -> Result<Arc<dyn Geometry<T>>, Error> {
        let c = vector::round(&self.template.c, bits);
        let g = terms(&self.template, &self.custom, bits)?;
        Ok(Arc::new(Composite::new(
            c,
            self.set(bits),
            g,
            inner,
            deadline.clone(),
        )))
    }

    pub(super) fn onto_slice(&self, x: &[Rational]) -> Vec<Rational> {
        self.slice.chart.apply(&self.slice.coordinates(x))
    }

    /// Finds a point inside, and adds the ball if one is asked for or the set has no centre. Gives its radius.
    pub(super) fn bound(
        &mut self,
        options: &Options,
        oracle: &dyn Oracle,
        deadline: &Deadline,
    ) -> Result<Option<Rational>, Refusal> {
        let mut radius = options.radius.clone();
        match &radius {
            Some(radius) if *radius <= 0 => {
                return Err(Error::Usage("the radius must be positive".into()).into());
            }
            Some(radius) => self.add_ball(radius),
            None => {}
        }
        if self.has_closed_form() {
            return Ok(radius);
        }
        let inside = self.find_inside(options, oracle)?;
        // Equalities alone may leave one point, but the method needs some barrier.
        let is_bounded = || {
            self.set::<f64>(DOUBLE).nu() >= 1.0
                && (self.has_centre(&inside, deadline) || oracle.is_bounded(&self.template))
        };
        if radius.is_none() && !is_bounded() {
            self.add_ball(radius.insert(self.default_radius(&inside)));
        }
        self.inside = Some(inside).filter(|_| !self.has_closed_form());
        Ok(radius)
    }

    fn has_closed_form(&self) -> bool {
        self.slice.equalities.rows == 0
            && !self.custom.has_barriers()
            && self.set::<f64>(DOUBLE).centre().is_some()
    }

    fn add_ball(&mut self, radius: &Rational) {
        let map = Affine::selection(0..self.template.c.len());
        self.on_slice.push(self.slice.chart.clone());
        self.template.set.push(Piece {
            kind: Kind::Ball {
                radius: radius.clone(),
            },
            map,
        });
    }

    fn find_inside(
        &self,
        options: &Options,
        oracle: &dyn Oracle,
    ) -> Result<Vec<Rational>, Refusal> {
        let sets = [64, 256].map(|bits| Arc::new(self.set::<Float>(bits)));
        // A point that only rounding puts inside has a barrier value that depends on the precision.
        let is_inside = |x: &Vec<Rational>| match sets
            .each_ref()
            .map(|set| set.at(&vector::round(x, set.bits)))
        {
            [Some(coarse), Some(fine)] => (fine.value - coarse.value).abs() < 1e-6,
            _ => false,
        };
        let len = self.template.c.len();
        let centre = sets[1].centre().and_then(|centre| vector::exact(&centre));
        let guesses = [
            self.custom.inside.clone(),
            centre,
            Some(vec![Rational::new(); len]),
            options.x0.clone(),
        ];
        let guesses = guesses.into_iter().flatten().filter(|x| x.len() == len);
        if let Some(inside) = guesses.map(|x| self.onto_slice(&x)).find(is_inside) {
            return Ok(inside);
        }
        match oracle.interior(&self.template).map_err(Refusal::NoStart)? {
            inside if !self.custom.has_barriers() || is_inside(&inside) => Ok(inside),
            _ => Err(Refusal::NoStart("no point strictly inside the added barriers is known; give one with `Custom::inside`".into())),
        }
    }

    /// Whether the set is bounded, as its pieces show or as damped Newton steps find.
    fn has_centre(&self, inside: &[Rational], deadline: &Deadline) -> bool {
        let is_bounded = |kind: &Kind| {
            matches!(
                kind,
                Kind::Box { .. } | Kind::Ball { .. } | Kind::PsdInterval { .. }
            )
        };
        let mut bounded = Affine::default();
        for (piece, map) in self.template.set.iter().zip(&self.on_slice) {
            if is_bounded(&piece.kind) {
                bounded.append(map.linear_part());
            }
        }
        let free = self.slice.free.len();
        let pins_x = move || {
            bounded.rows >= free.max(1) && Echelon::new(&bounded, free).free_columns().is_empty()
        };
        if deadline.wait_for(pins_x) == Some(true) {
            return true;
        }
        let centre = || {
            let geometry = self.geometry::<f64>(Inner::Auto, DOUBLE, deadline).ok()?;
            Point::new(&geometry, &vector::round(inside, geometry.bits()))?.centre()
        };
        centre().is_some_and(|centre| centre.local.resolution() < 1e-4)
    }

    fn default_radius(&self, inside: &[Rational]) -> Rational {
        let constants = self
            .template
            .pieces()
            .flat_map(|piece| &piece.map.constant)
            .map(|(_, value)| value);
        let bounds = self.template.pieces().flat_map(|piece| match &piece.kind {
            Kind::Box { lower, upper } => [lower.as_slice(), upper].concat(),
            _ => Vec::new(),
        });
        let length: Rational = inside.iter().map(|entry| entry.clone().abs()).sum();
        let size = constants
            .cloned()
            .chain(bounds)
            .map(Rational::abs)
            .fold(length, Rational::max);
        let (least, mut radius) = (size * RADIUS_MARGIN, Rational::from(LEAST_RADIUS));
        while radius < least {
            radius *= 10;
        }
        radius
    }
}

pub(super) fn terms<T: Scalar>(
    template: &Template,
    custom: &Custom,
    bits: u32,
) -> Result<Sum<T>, Error> {
    let mut g = Sum::new(&template.g, template.c.len(), bits)?;
    for (on, term) in &T::parts(custom).terms {
        g.add(on.clone(), Arc::clone(term))?;
    }
    Ok(g)
}
