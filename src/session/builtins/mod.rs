//! The built-in functions, one file for each group.
//!
//! To add a group, give its file a `pub const GROUP: Group` and list it here.

mod decompositions;
mod export;
mod factors;
mod logic;
mod numbers;
mod pictures;
mod polynomials;
mod subjects;
mod substitution;
mod sweeps;
mod topology;
mod vectors;

use super::registry::Group;

/// In the order of the reference manual.
#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    polynomials::GROUP,
    numbers::GROUP,
    vectors::GROUP,
    decompositions::GROUP,
    topology::GROUP,
    logic::GROUP,
    pictures::GROUP,
    sweeps::GROUP,
];
