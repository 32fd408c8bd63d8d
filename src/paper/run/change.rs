//! Changes in mid-run: of the settings, and of the iterate.

use rug::{Float, Rational};

use super::Run;
use super::build::Builder;
use crate::error::{Error, Result};
use crate::num::vector;
use crate::options::{Options, Precision, Resume};
use crate::paper::checks::check::Check;
use crate::paper::iterate::SavedIterate;

impl Run {
    /// This iterate under the options of `builder`, which keep x0 and t0. On another schedule it has no history.
    pub(crate) fn continued(&self, builder: Builder) -> Result<Self> {
        let precision = at_least(builder.options.precision, self.bits());
        let schedule = |options: &Options| {
            let numbers = [
                &options.beta,
                &options.eta,
                &options.sigma,
                &options.delta,
                &options.nu,
            ];
            (options.method, numbers.map(Clone::clone))
        };
        if schedule(self.options()) == schedule(builder.options) {
            return self.converted(builder, precision);
        }
        let (first, now) = (self.restarted(builder, precision)?, self.iterate());
        Ok(first.with_state(each!(first, state => state.at_iterate(self.k(), &now).into())))
    }

    /// This state with one entry of x replaced. In a matrix variable, counted row by row, its mirror image changes too.
    ///
    /// # Errors
    ///
    /// If x has no such entry.
    pub fn with_entry(&self, index: usize, value: &Rational) -> Result<Self> {
        let (mut now, size) = (self.iterate(), self.problem().size());
        if index >= now.x.len() {
            return Err(Error::Usage(format!(
                "x has {} entries, counted from 0",
                now.x.len()
            )));
        }
        now.x[index] = Float::with_val(self.bits(), value);
        if self.problem().model().is_some() {
            now.x[index % size * size + index / size] = now.x[index].clone();
        }
        let rounding = Rational::from(256) >> now.x_bits;
        let is_on_slice =
            vector::exact(&now.x).is_some_and(|x| self.setup.is_on_slice(&x, &rounding));
        (now.objective, now.is_off_slice) = (None, !is_on_slice);
        Ok(self.with_state(each!(self, state => state.moved_to(&now).into())))
    }

    /// The state of an earlier solve, if it is a valid iterate on this run's path.
    pub(crate) fn resumed(&self, resume: &Resume) -> Option<Self> {
        let Resume { k, t, x, .. } = resume.clone();
        let rounding = Rational::from(1 << 12) >> t.prec();
        let is_valid = x.len() == self.setup.len() && t.is_finite() && t > 0;
        if !(is_valid && self.setup.is_on_slice(&vector::exact(&x)?, &rounding)) {
            return None;
        }
        let precision = at_least(self.options.precision, t.prec().max(self.bits()));
        let first = self.restarted(self.builder(), precision).ok()?;
        let now = SavedIterate {
            x_bits: t.prec(),
            t,
            x,
            objective: None,
            is_off_slice: false,
        };
        let run = first.with_state(each!(first, state => state.at_iterate(k, &now).into()));
        let is_astray = |check: &Check| check.step == k && check.fails();
        (!run.checks().iter().any(is_astray)).then_some(run)
    }

    fn iterate(&self) -> SavedIterate {
        each!(self, state => state.now.saved())
    }
}

/// A precision that may rise keeps the bits that it has reached.
fn at_least(precision: Precision, bits: u32) -> Precision {
    match precision {
        Precision::Auto if bits > f64::MANTISSA_DIGITS => Precision::Bits(bits),
        chosen => chosen,
    }
}
