//! Newton's method on the optimal face, by mixed-precision refinement.
//!
//! With `X = V' V`, an optimum solves `V S = 0`, `A(X) = b`, and `X_ij = kink` where the multiplier lies strictly between
//! two slopes of g. Only the residual of these equations is computed at the full precision. Their Jacobian is factored at
//! the precision of the iterate that was handed over, and each round then gains about half its digits.

mod jacobian;
mod refine;

pub(super) use refine::{MOST_HELD, finish};
