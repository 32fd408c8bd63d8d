//! The precision rises around Algorithm 1: a step that rounding would spoil is taken again with more bits.

use std::sync::Arc;

use rug::Float;

use super::Run;
use super::build::Builder;
use crate::error::Result;
use crate::options::{Options, Precision};
use crate::paper::iterate::Fault;
use crate::paper::state::Halt;

/// The precision that follows this one.
pub(super) fn next_bits(bits: u32) -> u32 {
    (2 * bits).next_multiple_of(128)
}

impl Run {
    /// The run one step later, at a higher precision if that is needed and [`Precision::Auto`] allows it.
    ///
    /// Neither the stop rule nor a failed check prevents a step.
    pub fn step(&self) -> std::result::Result<Self, Halt> {
        let next = self.careful_step();
        match self.deadline.has_passed() {
            true => Err(Halt::Interrupted),
            false => next,
        }
    }

    fn careful_step(&self) -> std::result::Result<Self, Halt> {
        let is_auto = self.options.precision == Precision::Auto;
        let mut run = self.clone();
        let next = loop {
            // Rounding grows slowly along the path, so a step that fails at many times the bits is not short of them.
            let may_rise = is_auto && run.bits() < 16 * self.bits();
            run = match run.plain_step() {
                Err(halt @ Halt::OutOfPrecision(_)) if may_rise => run.raised().ok_or(halt)?,
                next => break next?,
            };
        };
        if !next.is_flawed() {
            return Ok(next);
        }
        // If more bits mend the step, rounding was at fault. If not, the checks are left to judge it.
        let finer = run.raised().and_then(|finer| finer.plain_step().ok());
        match finer.filter(|finer| !finer.is_flawed()) {
            Some(finer) if is_auto => Ok(finer),
            Some(_) => Err(Halt::OutOfPrecision(self.bits())),
            None => Ok(next),
        }
    }

    fn plain_step(&self) -> std::result::Result<Self, Halt> {
        let limit = self.rounding_limit();
        Ok(self.with_state(each!(self, state => state.next(&limit)?.into())))
    }

    /// Whether the last step is less exact than it was asked to be, or has left dom g.
    fn is_flawed(&self) -> bool {
        let limit = self.rounding_limit();
        each!(self, state => state.is_inexact(&limit) || state.now.fault == Some(Fault::OutsideDomain))
    }

    /// The most that rounding may hide of a local length. A precision that can rise does so while the checks are sharp.
    pub(super) fn rounding_limit(&self) -> Float {
        let is_auto = self.options.precision == Precision::Auto;
        self.schedule().negligible() / if is_auto { 16 } else { 1 }
    }

    /// This state at the next precision.
    pub(crate) fn raised(&self) -> Option<Self> {
        self.at_bits(next_bits(self.bits()))
    }

    fn at_bits(&self, bits: u32) -> Option<Self> {
        let has_time = !self.deadline.has_passed();
        has_time.then(|| self.converted(self.builder(), Precision::Bits(bits)).ok())?
    }

    /// This run's start, or its last step, made again with this many bits; `None` for an iterate that was given.
    pub(super) fn retaken(&self, bits: u32) -> Option<Self> {
        if self.is_found_start {
            return self.builder().build(Precision::Bits(bits)).ok();
        }
        let before = self.with_state(each!(self, state => state.before()?.into()));
        before.at_bits(bits)?.plain_step().ok()
    }

    /// This state, under the options of `builder`.
    pub(super) fn converted(&self, builder: Builder, precision: Precision) -> Result<Self> {
        let first = self.restarted(builder, precision)?;
        Ok(first.with_state(each!(first, new => each!(self, old => new.at_state(old).into()))))
    }

    /// The first state under the options of `builder`, with this run's x0, xi0 and t0.
    pub(super) fn restarted(&self, builder: Builder, precision: Precision) -> Result<Self> {
        let saved = each!(self, state => state.now.algorithm.start.saved());
        let given = builder.options;
        let options = Options {
            t0: given
                .t0
                .clone()
                .or_else(|| self.schedule().t0.to_rational()),
            ..given.clone()
        };
        let builder = Builder {
            options: &options,
            saved: Some(&saved),
            ..builder
        };
        Ok(Self {
            options: Arc::new(given.clone()),
            ..builder.build(precision)?
        })
    }
}
