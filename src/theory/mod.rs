//! The paper's formulas, each written once.
