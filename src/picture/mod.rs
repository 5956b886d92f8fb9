//! Plots and meshes that have the topology of the sets they show.
//!
//! `geometry` turns cells into a [`Drawing`]. That becomes a flat [`Figure`] or a solid [`Scene`],
//! and `output` writes either to the terminal or to a file.

mod colour;
mod diagrams;
mod drawing;
mod figure;
mod geometry;
mod output;
mod plane;
mod scene;
#[cfg(test)]
mod tests;
mod window;

pub use colour::Colour;
pub use diagrams::{discs, graph};
pub use drawing::{Drawing, Member, Subject};
pub use output::{Format, MeshFormat, Row};
pub use window::Range;

use figure::Figure;
use scene::Scene;

pub enum Picture {
    Flat(Figure),
    Solid(Scene),
}

/// The choices that leave the geometry alone.
#[derive(Clone, Default)]
pub struct Look {
    /// Whether cells and members get labels; by default where that helps.
    pub labels: Option<bool>,
    pub hides_axes: bool,
    /// The names of the axes, in place of the variables.
    pub axis_names: Option<Vec<String>>,
    /// In pixels, or in characters for the terminal.
    pub width: Option<usize>,
    pub height: Option<usize>,
    /// The azimuth and the elevation of the eye, in degrees.
    pub view: Option<[f64; 2]>,
}

impl Look {
    /// The names to write on the axes, unless those are hidden.
    fn axes(&self, own: impl IntoIterator<Item = impl ToString>) -> Option<Vec<String>> {
        let own = || own.into_iter().map(|name| name.to_string()).collect();
        (!self.hides_axes).then(|| self.axis_names.clone().unwrap_or_else(own))
    }
}

impl Picture {
    pub fn of(drawing: Drawing, look: &Look) -> crate::budget::Result<Picture> {
        Ok(match drawing.window.dimension() {
            3 => Picture::Solid(Scene::of(&drawing, look)),
            _ => Picture::Flat(plane::figure(drawing, look)?),
        })
    }
}
