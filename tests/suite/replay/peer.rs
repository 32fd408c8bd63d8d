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
}

/// The iterates, as `(t, x)`.
pub fn iterates(variant: Variant) -> Vec<(f64, [f64; 3])> {
    let (q, delta, n) = (0.43 * BETA.sqrt(), BETA / 16.0, NU + 2.0 * NU.sqrt());
    let c_beta = (1.0 + q - ((1.0 - q).powi(2) + 4.0 * BETA).sqrt()) / 2.0;
    // At x0 = 0 the Hessian is 2 I, and the least subgradient is 0.
    let c0 = (C.iter().map(|c| c * c).sum::<f64>() / 2.0).sqrt();
    let ratio = (3.0 + BETA) * n / (1.0 - BETA);
    let t0 = if variant == Variant::PrintedT0 {
        2.0 * c0 / ratio
    } else {
        2.0 * c0 * ratio
    };
    let m = if variant == Variant::PrintedSigma {
        0.0
    } else {
        n * c0 / t0
    };
    let sigma = c_beta / ((1.0 + c_beta) * (NU.sqrt() + m));
    let mut trace = vec![(t0, [0.0_f64; 3])];
    for k in 1..=STEPS {
        let (old, mut x) = trace[k - 1];
        let t = if variant == Variant::StaleT(k) {
            old
        } else {
            old * (1.0 - sigma)
        };
        for (i, x) in x.iter_mut().enumerate() {
            let room = 1.0 - *x * *x;
            let (gradient, curvature) = (2.0 * *x / room, 2.0 * (1.0 + *x * *x) / (room * room));
            let zeta0 = if variant == Variant::DroppedShift {
                0.0
            } else {
                C[i] / t0
            };
            let target = *x - (gradient - zeta0 + C[i] / t) / curvature;
            let skips = matches!(variant, Variant::NoProx(from) if k >= from);
            let threshold = if skips { 0.0 } else { WEIGHT / t / curvature };
            *x = target.signum() * (target.abs() - threshold).max(0.0);
            let error = match variant {
                Variant::Inexact => 0.9,
                Variant::LooseSolve(from) if k >= from => 2.0,
                _ => 0.0,
            };
            if i == 2 && *x > 0.0 {
                *x += error * delta / curvature.sqrt();
            }
        }
        trace.push((old * (1.0 - sigma), x));
    }
    trace
}
