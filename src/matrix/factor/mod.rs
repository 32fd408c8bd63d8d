//! The search in factored form, `X = V' V` with few rows in V (Burer and Monteiro), in `f64`.
//!
//! An optimal X has low rank, and a product with V costs far less than a factorisation of X. Each round minimises an
//! augmented Lagrangian roughly, moves the multipliers by the prox of g, and lowers t. The barrier keeps every row of V in
//! use, so that the spare rows follow the least eigenvectors of the slack. V gains rows when it has too few.

mod descent;
mod envelope;
mod lagrangian;
mod pattern;
mod rounds;
mod state;

pub(super) use rounds::follow;
