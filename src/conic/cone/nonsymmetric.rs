//! What the exponential and power cones share: the form of their barriers, and Dahl and Andersen's scaling.
//!
//! Each cone lies under a concave function G of two positive entries `(u_i, u_j)`, homogeneous of degree one, whose
//! second derivative is `-kappa (du_j/u_j - du_i/u_i)^2`. Its barrier is a sum of logarithms: of `u_i`, of `u_j`, and of
//! a slack `psi = G - u_l` or `G + u_l` for each curved side.

use super::pair::{Cone, limit_by_rate};
use super::scaling::{Scaling, Triangular};
use crate::num::{Real, vector};

/// Halvings of the interval that holds the longest step.
const BISECTIONS: usize = 12;
/// A pair this near its own central path takes the barrier's Hessian as its scaling.
const CENTRAL: f64 = 1e-6;

/// A linear form.
pub(super) type Form<T> = [T; 3];

/// G at a point.
pub(super) struct Surface<T> {
    /// The places i, j and l.
    pub(super) places: [usize; 3],
    /// The partial derivatives of G.
    pub(super) slopes: [T; 2],
    pub(super) kappa: T,
    /// G grows like `u_j^exponent`, or like its logarithm at zero.
    pub(super) exponent: T,
    /// The weights of `-log u_i` and `-log u_j`.
    pub(super) weights: [T; 2],
    /// The sign of `u_l` in each slack.
    pub(super) signs: &'static [f64],
}

/// The barrier at a point strictly inside the cone.
pub(super) struct Barrier<T> {
    /// `du_i/u_i` and `du_j/u_j`.
    logs: [Form<T>; 2],
    weights: [T; 2],
    exponent: T,
    /// `d psi / psi` and `kappa / psi`, for each slack.
    slacks: Vec<(Form<T>, T)>,
}

impl<T: Real> Barrier<T> {
    /// `None` unless every slack is positive.
    pub(super) fn new(u: &[T], surface: Surface<T>) -> Option<Self> {
        let [i, j, l] = surface.places;
        let zero = || [(); 3].map(|()| u[0].like(0.0));
        let mut logs = [zero(), zero()];
        (logs[0][i], logs[1][j]) = (u[i].clone().recip(), u[j].clone().recip());
        let slack = |sign: &f64| {
            let mut slope = zero();
            [slope[i], slope[j]] = surface.slopes.clone();
            slope[l] += *sign;
            let inverse = Some(dot(&slope, u)).filter(|psi| *psi > 0.0)?.recip();
            Some((slope.map(|x| x * &inverse), inverse * &surface.kappa))
        };
        Some(Self {
            slacks: surface.signs.iter().map(slack).collect::<Option<_>>()?,
            logs,
            weights: surface.weights,
            exponent: surface.exponent,
        })
    }

    /// The barrier of z, where `u = M z` and `transposed` is M'.
    pub(super) fn through(mut self, transposed: impl Fn(&Form<T>) -> Form<T>) -> Self {
        let slopes = self.slacks.iter_mut().map(|slack| &mut slack.0);
        (self.logs.iter_mut().chain(slopes)).for_each(|form| *form = transposed(form));
        self
    }

    /// `kappa / psi` for the least slack.
    pub(super) fn nearness(&self) -> T {
        let ratios = self.slacks.iter().map(|slack| slack.1.clone());
        ratios.fold(self.exponent.like(0.0), T::max)
    }

    fn bend(&self) -> Form<T> {
        [0, 1, 2].map(|k| self.logs[1][k].clone() - &self.logs[0][k])
    }

    /// `-f'(u)`.
    fn gradient(&self) -> Vec<T> {
        let mut sum = vector::scaled(&self.weights[0], &self.logs[0]);
        vector::add_scaled(&mut sum, &self.weights[1], &self.logs[1]);
        (self.slacks.iter()).fold(sum, |sum, (slope, _)| vector::sum(&sum, slope))
    }

    /// `f''(u)`.
    fn hessian(&self) -> Triangular<T> {
        let (mut sum, mut ratios) = (
            Triangular::new(3, self.exponent.bits()),
            self.exponent.like(0.0),
        );
        for (slope, ratio) in &self.slacks {
            sum.add(&mut slope.clone(), ratio.like(1.0));
            ratios += ratio;
        }
        sum.add(&mut self.bend(), ratios);
        for (log, weight) in self.logs.iter().zip(&self.weights) {
            sum.add(&mut log.clone(), weight.clone());
        }
        sum
    }

    /// `-f'''(u)[d, e] / 2`.
    fn third(&self, d: &[T], e: &[T]) -> Vec<T> {
        let (bend, mut sum) = (self.bend(), vector::zeros(3, d[0].bits()));
        for (log, weight) in self.logs.iter().zip(&self.weights) {
            vector::add_scaled(&mut sum, &(dot(log, d) * dot(log, e) * weight), log);
        }
        let [bend_d, bend_e] = [d, e].map(|v| dot(&bend, v));
        let (bends, first) = (bend_d.clone() * &bend_e, &self.logs[0]);
        for (slope, ratio) in &self.slacks {
            let (half, [slope_d, slope_e]) = (ratio.clone() * 0.5, [d, e].map(|v| dot(slope, v)));
            let along_bend = (dot(first, d) + &slope_d) * &bend_e
                + (dot(first, e) + &slope_e) * &bend_d
                - (self.exponent.clone() - 2.0) * &bends;
            let curve = bends.clone() * &half;
            vector::add_scaled(&mut sum, &(along_bend * half), &bend);
            vector::add_scaled(&mut sum, &curve, first);
            vector::add_scaled(&mut sum, &(slope_d * slope_e + curve), slope);
        }
        sum
    }

    /// Shortens a step along `d` that would leave the cone. Every term is relative to the slack, so `f64` serves.
    fn limit_step(&self, d: &[T], step: &mut f64) {
        let [first, second] = self.logs.each_ref().map(|log| dot(log, d));
        let bend = second.clone() - &first;
        limit_by_rate(step, -first.to_f64());
        limit_by_rate(step, -second.to_f64());
        let (first, turn, exponent) = (first.to_f64(), bend.to_f64(), self.exponent.to_f64());
        for (slope, ratio) in &self.slacks {
            let rate = dot(slope, d).to_f64();
            let curve = (bend.clone().square() * ratio).to_f64();
            let is_inside = |step: f64| {
                let share = step / (1.0 + step * first);
                1.0 + step * (rate - share * curve * remainder(share * turn, exponent)) > 0.0
            };
            if is_inside(*step) {
                continue;
            }
            while *step > 0.0 && !is_inside(*step) {
                *step /= 2.0;
            }
            let mut width = *step;
            for _ in 0..BISECTIONS {
                width /= 2.0;
                *step += width * f64::from(is_inside(*step + width));
            }
        }
    }
}

/// How far G falls below its tangent when `u_j` grows by the share t, over `kappa t^2`.
fn remainder(t: f64, exponent: f64) -> f64 {
    if t.abs() < 1e-4 {
        return 0.5 - (2.0 - exponent) * t / 6.0;
    }
    let growth = match exponent {
        0.0 => t.ln_1p(),
        _ => (exponent * t.ln_1p()).exp_m1() / exponent,
    };
    (t - growth) / ((1.0 - exponent) * t * t)
}

fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    vector::dot(a, b, a[0].bits())
}

pub(super) struct Nonsymmetric<T> {
    /// The barrier at s, and one of the dual cone at z.
    barriers: [Barrier<T>; 2],
    gradient: Vec<T>,
    hessian: Triangular<T>,
    scaling: Scaling<T>,
}

impl<T: Real> Nonsymmetric<T> {
    /// `shadow` is the point u with `-f'(u) = z`. The scaling takes s to z, and the shadow to `-f'(s)`.
    pub(super) fn new(s: &[T], z: &[T], barriers: [Barrier<T>; 2], shadow: Form<T>) -> Self {
        let (gradient, hessian) = (barriers[0].gradient(), barriers[0].hessian());
        let mu = dot(s, z) / 3.0;
        let excess = dot(&shadow, &gradient) * &mu / 3.0 - 1.0;
        let noise = (barriers[0].nearness() * mu.epsilon()).to_f64().sqrt();
        let scaling = if excess > CENTRAL.max(noise) {
            let mut miss = z.to_vec();
            vector::add_scaled(&mut miss, &-mu.clone(), &gradient);
            let cross = |i: usize, j: usize| s[i].clone() * &shadow[j] - s[j].clone() * &shadow[i];
            let mut normal = [cross(1, 2), cross(2, 0), cross(0, 1)];
            let weight = mu.clone() / hessian.inverse_form(&normal);
            let mut sum = Triangular::new(3, mu.bits());
            sum.add(&mut z.to_vec(), (mu.clone() * 3.0).recip());
            sum.add(&mut miss, (excess * mu * 3.0).recip());
            sum.add(&mut normal, weight);
            sum
        } else {
            hessian.clone().scaled(&mu)
        };
        Self {
            barriers,
            gradient,
            hessian,
            scaling: Scaling::Triangular(scaling),
        }
    }
}

impl<T: Real> Cone<T> for Nonsymmetric<T> {
    fn gradient(&self) -> &[T] {
        &self.gradient
    }

    fn scaling(&self) -> &Scaling<T> {
        &self.scaling
    }

    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        self.barriers[0].third(ds, &self.hessian.solve(dz))
    }

    fn limit_steps(&self, ds: &[T], dz: &[T], steps: &mut [f64; 2]) {
        self.barriers[0].limit_step(ds, &mut steps[0]);
        self.barriers[1].limit_step(dz, &mut steps[1]);
    }

    fn proximity(&self, _: &[T], z: &[T], mu: &T) -> T {
        let miss = vector::difference(&vector::scaled(&mu.clone().recip(), z), &self.gradient);
        self.hessian.inverse_form(&miss)
    }
}
