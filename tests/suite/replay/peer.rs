//! Algorithm 1 once more, sharing no code with the library: `<c,x> + w |x|_1` over the box [-1, 1]^3, in `f64`.

pub const PROBLEM: &str = r#"{"c": [2, -0.25, -3], "set": [{"kind": "box", "lower": -1, "upper": 1}], "g": [{"kind": "l1", "weight": 0.5}]}"#;
const C: [f64; 3] = [2.0, -0.25, -3.0];
const WEIGHT: f64 = 0.5;
const BETA: f64 = 0.042231;
const NU: f64 = 3.0;
pub const STEPS: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variant {
    Right,
    /// Each step is off by nine tenths of delta, which is allowed.
    Inexact,
    /// sigma leaves out m.
    PrintedSigma,
    /// The step leaves out zeta0.
    DroppedShift,
    /// From this step on, the inner solver stops twice as far away as it may.
    LooseSolve(usize),
    /// At this step, the model is that of the old t.
    StaleT(usize),
    /// t0 is twice the printed bound.
    PrintedT0,
    /// From this step on, the prox is skipped.
    NoProx(usize),
    FlippedShift,
    /// Every model is that of the old t.
    AlwaysStaleT,
    /// The Hessian is that of the iterate before.
    StaleHessian,
    Damped,
    /// g is multiplied by this.
    Weight(f64),
    /// The prox ignores the Hessian.
    PlainProx,
    /// m divides by n.
    PrintedM,
    /// The entry that should stay at its kink is off it by a tenth of delta.
    OffKink,
    /// It takes this nu.
    Nu(f64),
    /// It takes this subgradient at x0.
    Xi0([f64; 3]),
}

/// The iterates, as `(t, x)`.
pub fn iterates(variant: Variant) -> Vec<(f64, [f64; 3])> {
    use Variant::*;
    let nu = if let Nu(nu) = variant { nu } else { NU };
    let (q, delta, n) = (0.43 * BETA.sqrt(), BETA / 16.0, nu + 2.0 * nu.sqrt());
    let c_beta = (1.0 + q - ((1.0 - q).powi(2) + 4.0 * BETA).sqrt()) / 2.0;
    // At x0 = 0 the Hessian is 2 I, and the least subgradient is 0.
    let xi0 = if let Xi0(xi0) = variant {
        xi0
    } else {
        [0.0; 3]
    };
    let slope = [0, 1, 2].map(|i| C[i] + xi0[i]);
    let c0 = (slope.iter().map(|c| c * c).sum::<f64>() / 2.0).sqrt();
    let ratio = (3.0 + BETA) * n / (1.0 - BETA);
    let t0 = 2.0
        * c0
        * if variant == PrintedT0 {
            ratio.recip()
        } else {
            ratio
        };
    let m = match variant {
        PrintedSigma => 0.0,
        PrintedM => c0 / t0 / n,
        _ => n * c0 / t0,
    };
    let sigma = c_beta / ((1.0 + c_beta) * (nu.sqrt() + m));
    let hessian = |x: f64| 2.0 * (1.0 + x * x) / (1.0 - x * x).powi(2);
    let mut trace = vec![(t0, [0.0_f64; 3])];
    for k in 1..=STEPS {
        let (old, x) = trace[k - 1];
        let is_stale = variant == StaleT(k) || variant == AlwaysStaleT;
        let t = if is_stale { old } else { old * (1.0 - sigma) };
        let anchor = trace[k.saturating_sub(1 + usize::from(variant == StaleHessian))].1;
        let mut z = [0, 1, 2].map(|i| {
            let (gradient, curvature) = (2.0 * x[i] / (1.0 - x[i] * x[i]), hessian(anchor[i]));
            let zeta0 = match variant {
                DroppedShift => 0.0,
                FlippedShift => -slope[i] / t0,
                _ => slope[i] / t0,
            };
            let target = x[i] - (gradient - zeta0 + C[i] / t) / curvature;
            let threshold = match variant {
                NoProx(from) if k >= from => 0.0,
                Weight(factor) => factor * WEIGHT / t / curvature,
                PlainProx => WEIGHT / t,
                _ => WEIGHT / t / curvature,
            };
            target.signum() * (target.abs() - threshold).max(0.0)
        });
        let (i, error) = match variant {
            Inexact if z[2] > 0.0 => (2, 0.9),
            LooseSolve(from) if k >= from && z[2] > 0.0 => (2, 2.0),
            OffKink => (1, 0.1),
            _ => (0, 0.0),
        };
        z[i] += error * delta / hessian(x[i]).sqrt();
        if variant == Damped {
            let square: f64 = (0..3).map(|i| (z[i] - x[i]).powi(2) * hessian(x[i])).sum();
            z = [0, 1, 2].map(|i| x[i] + (z[i] - x[i]) / (1.0 + square.sqrt()));
        }
        trace.push((old * (1.0 - sigma), z));
    }
    trace
}
