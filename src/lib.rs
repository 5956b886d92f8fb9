//! Exact real algebraic geometry.

mod budget;
mod formula;
mod poly;
