//! Following the path.
