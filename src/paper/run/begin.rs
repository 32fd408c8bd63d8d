//! The first state of a run, at the lowest precision that serves.

use std::cell::LazyCell;

use super::Run;
use super::build::Builder;
use super::precision::next_bits;
use crate::options::Precision;
use crate::paper::setup::MOST_BITS;
use crate::paper::setup::oracle::{Oracle, Refusal};

impl Builder<'_> {
    pub(crate) fn begin(self, oracle: &dyn Oracle) -> Result<Run, Refusal> {
        let mut run = self.build(self.options.precision);
        let custom = &self.setup.custom;
        let is_infeasible =
            LazyCell::new(|| custom.is_plain() && oracle.is_infeasible(&custom.problem));
        let mut bits = next_bits(f64::MANTISSA_DIGITS);
        while self.options.precision == Precision::Auto && !self.deadline.has_passed() {
            match run {
                Ok(run) if each!(run, state => *state.now.rounding() <= run.rounding_limit()) => {
                    // That estimate knows nothing of the rounding within a vector problem's prox.
                    let mended = custom.problem.model().is_none().then(|| run.mended());
                    return Ok(mended.flatten().unwrap_or(run));
                }
                Ok(_) if bits <= MOST_BITS => {}
                // A centre that is lost in rounding shows in the data's length; more bits than that find nothing new.
                Err(Refusal::NoStart(_)) if bits <= self.setup.useful_bits() && !*is_infeasible => {
                }
                _ => break,
            }
            (run, bits) = (self.build(Precision::Bits(bits)), next_bits(bits));
        }
        run
    }
}
