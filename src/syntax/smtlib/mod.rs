//! SMT-LIB 2.6 over the reals: scripts are read into a circuit, and formulas are written out.

mod expression;
mod model;
mod operators;
mod script;
mod terms;
mod write;

pub use script::{Mode, Script};
pub use write::written;

type Read<T> = Result<T, super::Diagnostic>;
