//! The ways in which the first digits of an optimum can rest on the last digits of the data.

use rug::Rational;

use super::case::{Case, Fault};
use super::direction::flat_direction;
use super::sensitivity::Sensitivity;
use super::size::{DIGITS, MARGIN, is_long, log_length, shown};
use crate::certificate::Multiplier;
use crate::format::text::power_of_ten;
use crate::options::Accuracy;
use crate::problem::conic::log2_abs;
use crate::problem::{Affine, Kind, Piece, Template};
use crate::solve::answer::Answer;

/// The digits of the optimum that should not rest on the margin.
const FIRST_DIGITS: i32 = 4;

/// A proved optimum, with its point and its multipliers. Short numbers are exact structure, so only long ones may change.
pub(super) struct Optimum<'a> {
    pub(super) case: &'a Case<'a>,
    pub(super) x: &'a [Rational],
    pub(super) equalities: &'a [Rational],
    pub(super) pieces: &'a [Multiplier],
    pub(super) lower: &'a Rational,
    pub(super) upper: &'a Rational,
    /// What its digits are relative to.
    pub(super) size: Rational,
}

/// The relative change in the data that moves the first digits, to first order.
fn margin(sensitivity: &Sensitivity) -> f64 {
    10f64.powi(-FIRST_DIGITS) / sensitivity.total()
}

impl Optimum<'_> {
    pub(super) fn fault(&self) -> Option<Fault> {
        self.remote().or_else(|| {
            let nearer = self.nearer();
            let x = nearer.as_deref().unwrap_or(self.x);
            self.sensitive(x).or_else(|| self.pinned(x))
        })
    }

    /// The optimum lies far out along a direction in which only the last digits of the data change anything.
    fn remote(&self) -> Option<Fault> {
        let length = Some(log_length(self.x)).filter(|length| *length >= 1e8f64.log2())?;
        let (margin, places) = flat_direction(self.case.template, self.x)?;
        let what = format!(
            "the optimum lies at |x| = {}, where terms cancel to {} of their size",
            shown(length.exp2()),
            shown(margin)
        );
        (self.within(length - 10.0).is_none()).then_some((what, places))
    }

    /// A point that is as good as x and not sensitive, if x is. The optimal set may be huge, as for a Lyapunov matrix.
    fn nearer(&self) -> Option<Vec<Rational>> {
        let margins = self.sensitivities(self.x).map(|it| margin(&it));
        let least = Some(margins[0].min(margins[1])).filter(|least| *least < MARGIN)?;
        let enough = log_length(self.x) + (least / MARGIN).log2() - 4.0;
        (enough >= 0.0).then(|| self.within(enough)?.x)?
    }

    /// Terms of the objective cancel, or the multipliers magnify the last digits of the constraints.
    fn sensitive(&self, x: &[Rational]) -> Option<Fault> {
        let stays = || {
            self.widened(x, is_long)
                .is_some_and(|answer| self.agrees(&answer))
        };
        let sensitivity = match self.sensitivities(x) {
            [of_objective, _] if margin(&of_objective) < MARGIN => of_objective,
            [_, of_constraints] if margin(&of_constraints) < MARGIN && !stays() => of_constraints,
            _ => return None,
        };
        let what = format!(
            "a relative change of {} in the data can move the first four digits",
            shown(margin(&sensitivity))
        );
        Some((what, sensitivity.chief()))
    }

    /// Rows that are dependent but for their last digits hold entries of x at zero, where no term shows it. Widening them
    /// as if those entries were 1 frees them. That counts if a relative change, at the freed point, explains the gain.
    fn pinned(&self, x: &[Rational]) -> Option<Fault> {
        let at_least_one = |entry: &Rational| entry.clone().abs().max(1.into());
        let sizes: Vec<_> = x.iter().map(at_least_one).collect();
        if margin(&self.of_constraints(&sizes, &self.size)) >= MARGIN {
            return None;
        }
        // Beside thin ranges, exact rows would leave the search no room.
        let freed = self.widened(&sizes, |_| true)?;
        let gain = Some((freed.objective? - self.lower).abs());
        let gain = gain.filter(|gain| *gain > self.room() + self.upper - self.lower)?;
        let sensitivity = self.of_constraints(&freed.x?, &gain);
        let margin = Some(sensitivity.total().recip()).filter(|margin| *margin < MARGIN)?;
        let what = format!(
            "a relative change of {} in the data can move the optimum by {}",
            shown(margin),
            shown(gain.to_f64())
        );
        Some((what, sensitivity.chief()))
    }

    /// That of the objective, and that of the constraints.
    fn sensitivities(&self, x: &[Rational]) -> [Sensitivity<'static>; 2] {
        let (template, offset) = (self.case.template, &self.case.problem.offset);
        let sensitivity = Sensitivity::new(x, log2_abs(&self.size), &is_long);
        [
            sensitivity.of_objective(template, offset, x),
            self.of_constraints(x, &self.size),
        ]
    }

    fn of_constraints(&self, x: &[Rational], value: &Rational) -> Sensitivity<'static> {
        let sensitivity = Sensitivity::new(x, log2_abs(value), &is_long);
        sensitivity.of_constraints(self.case.template, self.equalities, self.pieces)
    }

    /// The answer with each constraint widened by the margin of its terms at `x`, for the data that count.
    fn widened(&self, x: &[Rational], counts: fn(&Rational) -> bool) -> Option<Answer> {
        self.solved(self.case.template.widened(&|datum, variable| {
            let size = variable.map_or(0.0, |j| log2_abs(&x[j]).ceil());
            match counts(datum) && size.is_finite() {
                true => (datum.clone().abs() * power_of_ten(-DIGITS)) << size as i32,
                false => Rational::new(),
            }
        }))
    }

    /// The answer with each entry of x held to this [`log2_abs`], if it has the same first digits.
    fn within(&self, size: f64) -> Option<Answer> {
        let (limit, count) = (Rational::from(1) << size as i32, self.x.len());
        let mut nearer = self.case.template.clone();
        nearer.set.push(Piece {
            kind: Kind::Box {
                lower: vec![-limit.clone(); count],
                upper: vec![limit; count],
            },
            map: Affine::selection(0..count),
        });
        self.solved(nearer).filter(|answer| self.agrees(answer))
    }

    fn solved(&self, changed: Template) -> Option<Answer> {
        self.case.solved(changed, Accuracy::Eps(self.room() / 10))
    }

    /// How far the optimum may move and keep its first digits.
    fn room(&self) -> Rational {
        power_of_ten(-FIRST_DIGITS) * &self.size
    }

    /// Whether another answer is shown to have the same first digits.
    fn agrees(&self, other: &Answer) -> bool {
        let bounds = other.lower.as_ref().zip(other.upper.as_ref());
        bounds.is_some_and(|(lower, upper)| {
            self.room() + lower >= *self.lower && self.room() + self.upper >= *upper
        })
    }
}
