//! Digits that count from the objective's first, however small it is.

use rug::Rational;

use super::answer::{Answer, Status};
use crate::engine::Cause;
use crate::error::Result;
use crate::format::text::{Rounding, decimal};
use crate::options::Accuracy;
use crate::problem::Problem;

/// The digits of the first rough solve. Each next one has twice as many.
const FIRST_DIGITS: u32 = 4;
/// The most digits at which an optimum is told from zero, with up to `SMALL` variables and with more.
const MOST_DIGITS: [u32; 2] = [1024, 128];
const SMALL: usize = 20;

/// The accuracy at which the objective has this many digits, or else the last rough answer, which is then all there is.
/// `rough` solves the problem to an accuracy.
pub(super) fn accuracy(
    problem: &Problem,
    digits: u32,
    rough: impl Fn(Accuracy) -> Result<Answer>,
) -> Result<std::result::Result<Accuracy, Box<Answer>>> {
    let (wanted, most) = (
        Accuracy::Digits(digits),
        MOST_DIGITS[usize::from(problem.size() > SMALL)],
    );
    let mut places = FIRST_DIGITS;
    loop {
        let mut answer = rough(Accuracy::Digits(places))?;
        let (Status::Optimal, Some(lower), Some(upper)) =
            (answer.status, &answer.lower, &answer.upper)
        else {
            let has_no_optimum = answer.proved;
            return Ok(if has_no_optimum {
                Ok(wanted)
            } else {
                Err(answer.into())
            });
        };
        let size = lower.clone().abs().min(upper.clone().abs());
        if size >= 1 || lower.is_zero() && upper.is_zero() {
            return Ok(Ok(wanted));
        }
        if lower.is_positive() || upper.is_negative() {
            return Ok(Ok(Accuracy::Eps(wanted.gap(Rational::ZERO) * size)));
        }
        if places >= most {
            let width = decimal(&(upper - lower).into(), 1, Rounding::Up);
            answer.reason = format!(
                "the optimum is within {width} of zero, and no digit relative to it was found"
            );
            (answer.status, answer.proved, answer.cause) =
                (Status::Undecided, false, Cause::Stalled);
            return Ok(Err(answer.into()));
        }
        places *= 2;
    }
}
