//! Proximal path-following.
