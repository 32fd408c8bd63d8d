//! The terms of g.
