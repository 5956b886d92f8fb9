//! The built-in functions, one file for each group.
//!
//! To add a group, give its file a `pub const GROUP: Group` and list it here.

mod sweeps;

use super::registry::Group;

/// In the order of the reference manual.
pub const GROUPS: &[Group] = &[
    sweeps::GROUP, //
];
