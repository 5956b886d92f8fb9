//! Exact real algebraic geometry.

mod budget;
