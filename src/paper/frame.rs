//! The slice of a vector problem, a point inside its set, and the ball that an unbounded set needs.

use std::sync::Arc;

use rug::{Float, Rational};

use super::geometry::Geometry;
use super::own::{Own, Scalar};
use super::point::Point;
use super::setting::{Refusal, Scout};
use super::vector::Composite;
use crate::error::Error;
use crate::num::vector;
use crate::options::{Inner, Options};
use crate::paper::barrier::Set;
use crate::paper::prox::Sum;
use crate::problem::{Affine, Echelon, Kind, Piece, Slice, Template};

/// The default radius is the first power of ten beyond this many times the size of the data.
const RADIUS_MARGIN: u32 = 100;
/// The least default radius.
const LEAST_RADIUS: u32 = 1000;

/// A vector problem with its slice.
pub(super) struct Frame {
    pub(super) template: Template,
    pub(super) slice: Slice,
    /// A point strictly inside the set; `None` where the centre has a closed form.
    pub(super) inside: Option<Vec<Rational>>,
}

impl Frame {
    pub(super) fn new(template: &Template, own: &Own) -> Result<Self, Refusal> {
        let mut template = template.clone();
        template
            .equalities
            .append(terms::<f64>(&template, own, f64::MANTISSA_DIGITS)?.hull());
        let slice = Slice::new(&template.equalities, template.c.len())
            .map_err(|_| Refusal::NoStart("no point of dom g meets the equalities".into()))?;
        Ok(Self {
            template,
            slice,
            inside: None,
        })
    }

    pub(super) fn set<T: Scalar>(&self, own: &Own, bits: u32) -> Set<T> {
        let barriers = T::parts(own).barriers.iter();
        let barriers = barriers
            .map(|(on, barrier)| (Arc::clone(barrier), Affine::selection(on.iter().copied())));
        Set::new(&self.template.set, barriers.collect(), &self.slice, bits)
    }

    pub(super) fn geometry<T: Scalar>(
        &self,
        own: &Own,
        inner: Inner,
        bits: u32,
    ) -> Result<Arc<dyn Geometry<T>>, Error> {
        let (c, g) = (
            vector::round(&self.template.c, bits),
            terms(&self.template, own, bits)?,
        );
        Ok(Arc::new(Composite::new(c, self.set(own, bits), g, inner)))
    }

    pub(super) fn onto_slice(&self, x: &[Rational]) -> Vec<Rational> {
        self.slice.chart.apply(&self.slice.coordinates(x))
    }

    /// Finds a point inside, and adds the ball if one is asked for or the set has no centre. Gives its radius.
    pub(super) fn bound(
        &mut self,
        own: &Own,
        options: &Options,
        scout: &mut dyn Scout,
    ) -> Result<Option<Rational>, Refusal> {
        if let Some(radius) = &options.radius {
            if *radius <= 0 {
                return Err(Error::Usage("the radius must be positive".into()).into());
            }
            self.add_ball(radius);
        }
        let has_closed_form = |frame: &Self| {
            own.double.barriers.is_empty()
                && frame
                    .set::<f64>(own, f64::MANTISSA_DIGITS)
                    .centre()
                    .is_some()
        };
        if has_closed_form(self) {
            return Ok(options.radius.clone());
        }
        let inside = self.find_inside(own, options, scout)?;
        let mut radius = options.radius.clone();
        // Equalities alone may leave one point, but the method needs some barrier.
        let has_barrier = self.set::<f64>(own, f64::MANTISSA_DIGITS).nu() >= 1.0;
        if radius.is_none()
            && !(has_barrier && (self.has_centre(own, &inside) || scout.is_bounded(&self.template)))
        {
            self.add_ball(radius.insert(self.default_radius(&inside)));
        }
        self.inside = Some(inside).filter(|_| !has_closed_form(self));
        Ok(radius)
    }

    fn add_ball(&mut self, radius: &Rational) {
        let map = Affine::selection(0..self.template.c.len());
        self.template.set.push(Piece {
            kind: Kind::Ball {
                radius: radius.clone(),
            },
            map,
        });
    }

    fn find_inside(
        &self,
        own: &Own,
        options: &Options,
        scout: &mut dyn Scout,
    ) -> Result<Vec<Rational>, Refusal> {
        let sets = [64, 256].map(|bits| Arc::new(self.set::<Float>(own, bits)));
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
            own.inside.clone(),
            centre,
            Some(vec![Rational::new(); len]),
            options.x0.clone(),
        ];
        let guesses = guesses.into_iter().flatten().filter(|x| x.len() == len);
        if let Some(inside) = guesses.map(|x| self.onto_slice(&x)).find(is_inside) {
            return Ok(inside);
        }
        let found = scout.interior(&self.template);
        match found.map_err(Refusal::NoStart)? {
            inside if own.double.barriers.is_empty() || is_inside(&inside) => Ok(inside),
            _ => Err(Refusal::NoStart("no point strictly inside the added barriers is known; give one with `Custom::inside`".into())),
        }
    }

    /// Whether the set is bounded, as its pieces show or as damped Newton steps find.
    fn has_centre(&self, own: &Own, inside: &[Rational]) -> bool {
        let pins_x = |maps: &mut dyn Iterator<Item = Affine>| {
            let mut all = self.template.equalities.clone();
            maps.for_each(|map| all.append(map));
            Echelon::new(&all, inside.len()).free_columns().is_empty()
        };
        let pieces = || self.template.set.iter().filter(|piece| piece.map.rows > 0);
        let is_bounded = |piece: &&Piece| {
            matches!(
                piece.kind,
                Kind::Box { .. } | Kind::Ball { .. } | Kind::PsdInterval { .. }
            )
        };
        if pieces().any(|piece| is_bounded(&piece))
            && pins_x(&mut pieces().filter(is_bounded).map(|piece| piece.map.clone()))
        {
            return true;
        }
        let centre = || {
            let geometry = self
                .geometry::<f64>(own, Inner::Auto, f64::MANTISSA_DIGITS)
                .ok()?;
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

fn terms<T: Scalar>(template: &Template, own: &Own, bits: u32) -> Result<Sum<T>, Error> {
    let mut g = Sum::new(&template.g, template.c.len(), bits)?;
    for (on, term) in &T::parts(own).terms {
        g.add(on.clone(), Arc::clone(term))?;
    }
    Ok(g)
}
