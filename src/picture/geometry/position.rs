//! Positions in floating point, and how exact points become them.

use rug::Rational;

use crate::algebraic::{Point, Root};
use crate::budget::Result;

/// The coordinates that the space lacks are zero.
pub type Position = [f64; 3];

pub fn difference(a: Position, b: Position) -> Position {
    [0, 1, 2].map(|axis| a[axis] - b[axis])
}

pub fn dot(a: Position, b: Position) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn cross(a: Position, b: Position) -> Position {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

pub fn length(a: Position) -> f64 {
    dot(a, a).sqrt()
}

/// The direction of a vector, if it has one.
pub fn unit(a: Position) -> Option<Position> {
    let size = length(a);
    size.is_normal().then(|| a.map(|part| part / size))
}

/// The multiple of `step`, a power of two, that is nearest to a root. It does not depend on how
/// far the root has been refined, so neither does any picture.
pub fn nearest(root: &Root, step: f64) -> Result<f64> {
    let [low, high] = root.bounds().map(|end| (end / step + 0.5).floor());
    if low == high && low.abs() < 1e15 {
        return Ok(low * step);
    }
    let exact_step = Rational::from_f64(step).expect("a finite step");
    let below = root.floor_to((1.0 - step.log2()).max(0.0) as u32)?;
    Ok((below / exact_step + Rational::from((1, 2))).floor().to_f64() * step)
}

/// A point's coordinates, each to the nearest of its `steps`.
pub fn located(point: &Point, steps: [f64; 3]) -> Result<Position> {
    let mut position = [0.0; 3];
    for (axis, variable) in point.variables().iter().enumerate() {
        position[axis] = nearest(point.root(variable)?, steps[axis])?;
    }
    Ok(position)
}

/// The least box around some positions.
#[derive(Clone, Copy, Default)]
pub struct Bounds(Option<[[f64; 2]; 3]>);

impl Bounds {
    /// The ends on each axis; zeros if there are no positions.
    pub fn ends(self) -> [[f64; 2]; 3] {
        self.0.unwrap_or_default()
    }

    pub fn centre(self) -> Position {
        self.ends().map(|[low, high]| 0.5 * (low + high))
    }

    /// The length of its longest side.
    pub fn size(self) -> f64 {
        self.ends().iter().map(|[low, high]| high - low).fold(0.0, f64::max)
    }
}

impl FromIterator<Position> for Bounds {
    fn from_iter<I: IntoIterator<Item = Position>>(positions: I) -> Bounds {
        let grow = |ends: Option<[[f64; 2]; 3]>, at: Position| {
            let ends = ends.unwrap_or(at.map(|value| [value; 2]));
            Some([0, 1, 2].map(|axis| [ends[axis][0].min(at[axis]), ends[axis][1].max(at[axis])]))
        };
        Bounds(positions.into_iter().fold(None, grow))
    }
}
