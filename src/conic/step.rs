//! The choice of a step.
//!
//! Far from the optimum it is Mehrotra's predictor and corrector, worth a digit or two. Near the optimum the path is
//! almost a parabola in `sqrt(mu)`, and from a distance d one step along that can divide mu by `d^-2`. Each centring
//! step squares d. So there the method centres a few times and extrapolates. That doubles its digits at a strictly
//! complementary optimum, and adds half as many again at most others.

use std::sync::Arc;

use super::iterate::{Direction, History, Iterate, State};
use super::newton::Newton;
use crate::num::Real;

/// A step aims at no less than this share of mu until each residual is gone, or `LEAD` bits ahead of mu. Where a side
/// has no interior its residual never goes, and the other side grows with the lead.
const INFEASIBLE_SHARE: f64 = 0.2;
const LEAD: f64 = 10.0;
/// A predictor shorter than this, while a residual is left, shows that the start was too small. Then mu rises by the factor
/// `RISE`, to at most `HIGHEST` bits above its first value.
const BLOCKED: f64 = 0.1;
const RISE: f64 = 8.0;
const HIGHEST: f64 = 16.0;
/// A step shorter than this goes only this fraction of the way to the boundary.
const SHORT: f64 = 0.2;
const CAUTIOUS_FRACTION: f64 = 0.7;
/// Extrapolation is tried once mu is below this share of the objective.
const EXTRAPOLATE_FROM: f64 = 1e-6;
/// It is worth its centring steps only while mu must still fall to this share of itself.
const FAR: f64 = 1e-10;
/// An extrapolation that cannot take mu below this share of itself is given up.
const LEAST_GAIN: f64 = 1e-3;
/// It lands within this distance of the path, from which Newton's method converges quadratically.
const LANDING: f64 = 0.5;
/// The most damped steps towards the path, and the most lengths of one extrapolation, that are tried.
const CENTRINGS: usize = 6;
const TRIALS: usize = 6;
/// The ordinary steps that follow an extrapolation that failed; each failure in a row doubles them.
const WAIT: usize = 2;
/// The lengths of a whole step on both sides.
const WHOLE: [f64; 2] = [1.0; 2];

/// One step from a state, with mu not far below `floor`.
pub(super) struct Step<'a, T> {
    state: &'a State<T>,
    newton: Newton<'a, T>,
    floor: T,
}

impl<'a, T: Real> Step<'a, T> {
    /// `None` if the Newton system cannot be factored in this many bits.
    pub(super) fn new(state: &'a State<T>, floor: T, bits: u32) -> Option<Self> {
        let newton = Newton::new(state, bits)?;
        Some(Self {
            state,
            newton,
            floor,
        })
    }

    /// The next state; `None` if the precision does not allow a step.
    pub(super) fn take(&self, may_extrapolate: bool) -> Option<State<T>> {
        let mut next = match self.extrapolation_share().filter(|_| may_extrapolate) {
            Some(share) => self.centre_or_extrapolate(&share),
            None => self.predict_and_correct(),
        }?;
        next.iterate.history.fall += (next.mu.clone() / &self.state.mu).log2_abs();
        Some(next)
    }

    fn predict_and_correct(&self) -> Option<State<T>> {
        let State {
            program,
            iterate,
            mu,
            ..
        } = self.state;
        let predictor = self.newton.direction(&mu.like(0.0), None, mu)?;
        let lengths = self.lengths(&predictor, 1.0);
        let shortest = lengths[0].min(lengths[1]);
        let predicted = iterate.moved(&predictor, lengths, program.bits);
        let ratio = (program.mu(&predicted.s, &predicted.z) / mu).to_f64();
        let mut share = ratio
            .clamp(0.0, 1.0)
            .powf((3.0 * shortest * shortest).max(2.0));
        let fall = iterate.history.fall;
        if shortest < BLOCKED && !iterate.is_on_both_sides() && fall < HIGHEST {
            share = RISE;
        } else if iterate.residuals.iter().any(|left| *left > fall - LEAD) {
            share = share.max(INFEASIBLE_SHARE);
        }
        let target = (mu.clone() * share).max((self.floor.clone() / 8.0).min(mu.clone()));
        let fraction = 0.9 + 0.09 * shortest;
        let aim = target.clone().max(mu.clone() * (1.0 - fraction));
        self.corrected((&target, &aim), (&predictor, shortest), fraction)
    }

    /// The step to `target`, with the second-order term of a guess along which a step of the given length was possible.
    /// That term misleads when the guess was far too long, so if it cuts the step short it is scaled down to fit.
    fn corrected(
        &self,
        (target, aim): (&T, &T),
        (guess, length): (&Direction<T>, f64),
        fraction: f64,
    ) -> Option<State<T>> {
        let curvature = self.newton.curvature(guess);
        let attempt = |weight: f64| {
            let correction = Some((&curvature[..], &aim.like(weight)));
            let direction = self.newton.direction(target, correction, aim)?;
            let lengths = self.lengths(&direction, fraction);
            Some((lengths[0].min(lengths[1]), lengths, direction))
        };
        let mut best = attempt(1.0)?;
        for weight in [length * length / 2.0, 0.0] {
            if best.0 < length * fraction {
                best = std::cmp::max_by(best, attempt(weight)?, |a, b| a.0.total_cmp(&b.0));
            }
        }
        // Short steps that go nearly to the boundary make the next ones shorter still.
        if best.0 < SHORT {
            best.1 = self.lengths(&best.2, CAUTIOUS_FRACTION);
        }
        self.moved(&best.2, best.1)
    }

    /// The share of mu that extrapolation might reach, if it is time for that. In `f64` it would land among the rounding
    /// errors.
    fn extrapolation_share(&self) -> Option<T> {
        let State {
            program,
            iterate,
            mu,
            ..
        } = self.state;
        let wanted = self.floor.clone() / mu;
        let is_ready = iterate.is_on_both_sides()
            && iterate.history.wait == 0
            && program.bits > f64::MANTISSA_DIGITS
            && wanted < FAR;
        let size = || program.objective(&iterate.x).abs().max(mu.like(1.0));
        let relative = is_ready.then(|| mu.clone() * program.nu.sqrt() / size())?;
        (relative < EXTRAPOLATE_FROM).then(|| wanted.max(relative))
    }

    fn centre_or_extrapolate(&self, share: &T) -> Option<State<T>> {
        let (mu, history) = (&self.state.mu, self.state.iterate.history);
        let distance = self.state.proximity(mu);
        if distance > LANDING {
            if history.centrings >= CENTRINGS {
                return self.give_up_extrapolating();
            }
            let centring = self.newton.direction(mu, None, mu)?;
            let [primal, dual] = self.lengths(&centring, 1.0);
            let mut next = self.corrected((mu, mu), (&centring, primal.min(dual)), 0.9)?;
            next.iterate.history.centrings += 1;
            return Some(next);
        }
        if distance.clone().square() <= *share {
            return self.extrapolate(share);
        }
        let aim = mu.clone() * distance.clone().square().max(share.clone().sqrt());
        let centring = self.newton.direction(mu, None, &aim)?;
        let Some(mut next) = self.moved(&centring, WHOLE) else {
            // A step that leaves the cones comes from a residual that was thought gone. Otherwise rounding is at fault.
            let is_blocked = self.lengths(&centring, 1.0) != WHOLE;
            return is_blocked.then(|| self.give_up_extrapolating())?;
        };
        // Rounding alone can stop the distance from falling twice in a row.
        next.iterate.history.is_slow = next.proximity(mu) > distance / 2.0;
        (!next.iterate.history.is_slow || !history.is_slow).then_some(next)
    }

    fn extrapolate(&self, share: &T) -> Option<State<T>> {
        let mu = &self.state.mu;
        let mut share = (self.floor.clone() / mu / 2.0).max(share.clone() / 16.0);
        let tangent =
            (self.newton).direction(&mu.like(0.0), None, &(mu.clone() * share.clone().sqrt()))?;
        let curvature = self.newton.curvature(&tangent);
        for _ in 0..TRIALS {
            let (target, bend) = (
                mu.clone() * &share,
                (share.clone().sqrt() - 1.0).square() * 4.0,
            );
            let direction = (self.newton).direction(&target, Some((&curvature, &bend)), &target)?;
            let landing =
                (self.moved(&direction, WHOLE)).map(|next| (next.proximity(&target), next));
            // The distance after the step is inversely proportional to its share.
            share = match landing {
                Some((distance, mut next)) if distance <= LANDING => {
                    (
                        next.iterate.history.last_wait,
                        next.iterate.history.centrings,
                    ) = (0, 0);
                    return Some(next);
                }
                Some((distance, _)) => share * distance * (1.5 / LANDING),
                None => share.clone().scale((-share.log2_abs() / 4.0) as i32 + 1),
            };
            if share > LEAST_GAIN {
                break;
            }
        }
        self.give_up_extrapolating()
    }

    /// An ordinary step, which some more must follow.
    fn give_up_extrapolating(&self) -> Option<State<T>> {
        let mut next = self.predict_and_correct()?;
        let last_wait = WAIT.max(2 * next.iterate.history.last_wait);
        next.iterate.history = History {
            wait: last_wait,
            last_wait,
            centrings: 0,
            ..next.iterate.history
        };
        Some(next)
    }

    fn moved(&self, direction: &Direction<T>, lengths: [f64; 2]) -> Option<State<T>> {
        let State {
            program, iterate, ..
        } = self.state;
        let next: Iterate<T> = iterate.moved(direction, lengths, program.bits);
        State::new(Arc::clone(program), next)
    }

    /// The lengths of the two sides' steps: whole, or else this fraction of the way to the boundary.
    fn lengths(&self, direction: &Direction<T>, fraction: f64) -> [f64; 2] {
        let mut steps = [fraction.recip(); 2];
        for (cone, rows) in self.state.each() {
            cone.limit_steps(&direction.s[rows.clone()], &direction.z[rows], &mut steps);
        }
        if self.state.program.structure.is_coupled {
            steps = [steps[0].min(steps[1]); 2];
        }
        steps.map(|step| {
            if step == fraction.recip() {
                1.0
            } else {
                fraction * step
            }
        })
    }
}
