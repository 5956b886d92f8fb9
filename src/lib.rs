//! Exact real algebraic geometry.

mod algebraic;
mod ball;
mod budget;
mod cad;
mod formula;
mod front;
mod logic;
mod poly;
mod session;
mod syntax;
mod topology;

pub use front::main;
