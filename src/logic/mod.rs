//! Truth, search and quantifier elimination.
//!
//! A formula is lowered to a [`Circuit`], reduced, and compiled for an order of its variables.
//! Cylindrical coverings with local projections then give its truth, a point, or a tree of cells,
//! and a tree is turned into a short formula by fitting one to samples and proving it.

mod caf;
mod circuit;
mod deduce;
mod describe;
mod eliminate;
mod factors;
mod interval;
mod lower;
mod minimize;
mod order;
mod program;
mod questions;
mod ranges;
mod reduce;
mod search;
mod separate;
mod signs;
mod site;
mod solution;
mod sweep;
mod tree;

pub use caf::{Branch, Caf};
pub use circuit::{Circuit, Literal};
pub use describe::describe;
pub use eliminate::{eliminate, quantifier_free, signs_only};
pub use questions::{Extreme, decide, equivalent, find, holds, infimum};
