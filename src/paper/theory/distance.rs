//! Bounds on distances in local norms (Lemmas 2, 3, 4 and 6).

use super::one_minus;
use crate::num::Real;

/// Lemma 2: the distance between the shifted and the ordinary central point, for `m < 1`.
pub(crate) fn path_distance<T: Real>(m: &T) -> T {
    m.clone() / one_minus(m)
}

/// Lemma 3: the distance to the ordinary central point, from the distance to the shifted one, for `m < 1/2`.
/// It is gamma_1 at `lambda = beta`, and gamma_0 at `lambda = q`.
pub(crate) fn plain_distance<T: Real>(lambda: &T, m: &T) -> T {
    lambda.clone() * one_minus(m) / (one_minus(m) - m) + path_distance(m)
}

/// Lemma 4, tightened: the distance to the central point, from a residual `gamma < 1/2`.
pub(crate) fn start_distance<T: Real>(gamma: &T) -> T {
    gamma.clone() / (one_minus(gamma) - gamma)
}

/// Lemma 6, sharpened: the distance after a step from distance `lambda < 1/2`.
pub(crate) fn sharp_estimate<T: Real>(delta: &T, lambda: &T) -> T {
    let rest = one_minus(lambda);
    (lambda.clone().square() / (rest.clone() * (rest.clone() - lambda)) + delta) / rest
}

/// Lemma 6: the distance to the central point after that has moved by `big_delta < 1`.
pub(crate) fn moved_distance<T: Real>(lambda: &T, big_delta: &T) -> T {
    lambda.clone() / one_minus(big_delta) + big_delta
}

/// Lemma 4's own bound, for `gamma < 3 - 2 sqrt 2`.
pub(crate) fn start_distance_printed<T: Real>(gamma: &T) -> T {
    let root = (gamma.clone().square() - gamma.clone() * 6.0 + 1.0).sqrt();
    (one_minus(gamma) - root) / 2.0
}

/// Lemma 6: the distance after a step from distance `lambda <= 1/9`.
pub(crate) fn lemma6_estimate<T: Real>(delta: &T, lambda: &T) -> T {
    delta.clone() * 17.0 / 15.0 + lambda.clone().square() * 5.0
}

/// The estimate that the proof of Lemma 6 cites.
pub(crate) fn cited_estimate<T: Real>(delta: &T, lambda: &T) -> T {
    let square = lambda.clone().square();
    let denominator = square.clone() * 2.0 - lambda.clone() * 4.0 + 1.0;
    delta.clone() / one_minus(lambda) + (lambda.clone() * -2.0 + 3.0) / denominator * square
}

/// The distance to the central point after a step within `delta` of an exact one of length `d <= 1/4`. The exact step
/// leaves a residual of at most `(d/(1-d))^2`, to which Lemma 4 applies.
pub(crate) fn newton_error<T: Real>(delta: &T, d: &T) -> T {
    let residual = (d.clone() / one_minus(d)).square();
    start_distance(&residual) + delta.clone() / (one_minus(d) - d)
}

/// Section 4.2: a step is within `sqrt(2 gap)` of the exact one, since the model is strongly convex.
pub(crate) fn inexactness<T: Real>(gap: &T) -> T {
    (gap.clone().abs() * 2.0).sqrt()
}
