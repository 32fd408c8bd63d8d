//! Changes in mid-run: of the precision, of the settings, and of the iterate.

use std::sync::Arc;

use rug::{Float, Rational};

use super::start::{Recipe, next_bits, validate};
use super::{Run, State};
use crate::error::{Error, Result};
use crate::num::vector;
use crate::options::{Options, Precision, Resume};
use crate::paper::carry::Snapshot;
use crate::paper::checks::{Check, Verdict};
use crate::paper::station::Place;

impl Run {
    /// This iterate under other settings. A new t0, x0 or radius starts the run again, as does any change at step 0.
    ///
    /// # Errors
    ///
    /// As for [`Run::start`].
    pub fn with_options(&self, options: &Options) -> Result<Self> {
        let old = self.options();
        if (&old.x0, &old.radius) != (&options.x0, &options.radius) {
            return Ok(Self::begin(self.problem(), &self.setting.own, options)?);
        } else if self.k() == 0 || old.t0 != options.t0 {
            return Ok(Self::begin_in(Arc::clone(&self.setting), options)?);
        }
        validate(&self.setting, options)?;
        let precision = match (options.precision, &self.state) {
            (Precision::Auto, State::Multiple(_)) if self.bits() > f64::MANTISSA_DIGITS => {
                Precision::Bits(self.bits())
            }
            (chosen, _) => chosen,
        };
        let keeps_course =
            (old.method, &old.beta, &old.eta) == (options.method, &options.beta, &options.eta);
        let here = self.snapshot();
        self.carried(options, precision, &|is_single_phase| match keeps_course {
            true => here.clone(),
            false => Snapshot::fresh(is_single_phase, here.k, here.here.clone()),
        })
    }

    /// This state with one entry of x replaced. In a matrix variable, counted row by row, its mirror image changes too.
    ///
    /// # Errors
    ///
    /// If x has no such entry.
    pub fn with_entry(&self, index: usize, value: &Rational) -> Result<Self> {
        let (mut place, size) = (self.snapshot().here, self.problem().size());
        if index >= place.x.len() {
            return Err(Error::Usage(format!(
                "x has {} entries, counted from 0",
                place.x.len()
            )));
        }
        place.x[index] = Float::with_val(self.bits(), value);
        if self.problem().model().is_some() {
            place.x[index % size * size + index / size] = place.x[index].clone();
        }
        let rounding = Rational::from(256) >> place.x_bits;
        let is_on_slice =
            vector::exact(&place.x).is_some_and(|x| self.setting.is_on_slice(&x, &rounding));
        let place = Place {
            objective: None,
            is_off_slice: !is_on_slice,
            ..place
        };
        Ok(self.with_state(each!(self.state, iterate => iterate.moved_to(&place).into())))
    }

    /// The state of an earlier solve, if it is a valid iterate on this run's path.
    pub(crate) fn resumed(&self, resume: &Resume) -> Option<Self> {
        let Resume { k, t, x, .. } = resume.clone();
        let rounding = Rational::from(1 << 12) >> t.prec();
        if x.len() != self.setting.len()
            || !t.is_finite()
            || t <= 0
            || !self.setting.is_on_slice(&vector::exact(&x)?, &rounding)
        {
            return None;
        }
        let precision = match self.options.precision {
            Precision::Auto if t.prec().max(self.bits()) > f64::MANTISSA_DIGITS => {
                Precision::Bits(t.prec().max(self.bits()))
            }
            chosen => chosen,
        };
        let place = Place {
            x_bits: t.prec(),
            t,
            x,
            objective: None,
            is_off_slice: false,
        };
        let run = self
            .carried(self.options(), precision, &|is_single_phase| {
                Snapshot::fresh(is_single_phase, k, place.clone())
            })
            .ok()?;
        let is_astray = |check: &Check| check.step == k && check.verdict == Verdict::Fails;
        (!run.checks().iter().any(is_astray)).then_some(run)
    }

    /// This state at the next precision.
    pub(crate) fn raised(&self) -> Option<Self> {
        let here = self.snapshot();
        self.carried(
            self.options(),
            Precision::Bits(next_bits(self.bits())),
            &|_| here.clone(),
        )
        .ok()
    }

    fn snapshot(&self) -> Snapshot {
        each!(self.state, iterate => iterate.snapshot())
    }

    /// A state on a course with this one's x0, xi0 and t0.
    fn carried(
        &self,
        options: &Options,
        precision: Precision,
        snapshot: &dyn Fn(bool) -> Snapshot,
    ) -> Result<Self> {
        let seed = each!(self.state, iterate => iterate.course().seed());
        let t0 = options.t0.clone().or_else(|| self.plan().t0.to_rational());
        let recipe = Recipe {
            setting: &self.setting,
            options: &Options {
                t0,
                ..options.clone()
            },
            seed: Some(&seed),
        };
        let state = recipe.state(precision, Some(snapshot))?;
        Ok(Self {
            options: Arc::new(options.clone()),
            ..self.with_state(state)
        })
    }
}
