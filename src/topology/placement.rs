//! Exact points of a cell near a wanted position.
//!
//! Level by level, a section's coordinate is its root, and a sector's is the wanted one, pushed
//! inside its bounds. As the position and the margin tend to a point of the cell's closure and to
//! zero, so does the result, since the bounds extend continuously. That makes a leg of a path.

use rug::Rational;

use crate::algebraic::{Root, Vector, simplest_dyadic};
use crate::budget::Result;
use crate::cad::{Cad, CellId};

/// Rational coordinates close to those of a vector.
pub(super) fn position(vector: &Vector) -> Result<Vec<Rational>> {
    let close = |root: &Root| root.as_rational().cloned().map_or_else(|| root.floor_to(48), Ok);
    vector.coordinates().into_iter().map(close).collect()
}

/// The wanted position: a share of the way from one position to another.
pub(super) struct Aim<'a> {
    pub ends: [&'a [Rational]; 2],
    pub share: Rational,
    /// Whether the share may change to meet a section: for a point where a line crosses a wall.
    pub slides: bool,
    /// How far to stay from a sector's bounds, as a share of the gap or of the way, if that is less.
    pub margin: Rational,
}

/// Rational bounds just inside a sector over `point`.
fn inner_bounds(cad: &Cad, sector: CellId, point: &Vector) -> Result<[Option<Rational>; 2]> {
    let [low, high] = cad
        .bounds(sector)
        .map(|bound| bound.map(|section| cad.section_over(section, point)).transpose());
    let (low, high) = (low?, high?);
    let mut bits = 32;
    loop {
        let step = Rational::from(1) >> bits;
        let low =
            low.as_ref().map(|root| root.floor_to(bits)).transpose()?.map(|floor| floor + &step);
        let high =
            high.as_ref().map(|root| root.floor_to(bits)).transpose()?.map(|floor| floor - &step);
        if low
            .as_ref()
            .zip(high.as_ref())
            .is_none_or(|(low, high)| Rational::from(high - low) > step << 16u32)
        {
            return Ok([low, high]);
        }
        bits *= 2;
    }
}

/// A simple number near `wanted`, between the bounds and about `margin` of the `room` from them.
fn settle(
    wanted: Rational,
    [low, high]: [Option<Rational>; 2],
    mut room: Rational,
    margin: &Rational,
) -> Rational {
    if let (Some(low), Some(high)) = (&low, &high) {
        room = room.min(Rational::from(high - low));
    }
    let clearance = room * margin;
    let wanted = low.map_or(wanted.clone(), |low| wanted.max(low + &clearance));
    let wanted = high.map_or(wanted.clone(), |high| wanted.min(high - &clearance));
    let slack = clearance >> 5u32;
    simplest_dyadic(Some(&(wanted.clone() - &slack)), Some(&(wanted + slack)))
}

/// A point of `cell` near the aim. The margin must be positive and below 1/2.
pub(super) fn place(cad: &Cad, cell: CellId, mut aim: Aim) -> Result<Vector> {
    let [from, to] = aim.ends;
    let spans: Vec<Rational> = from.iter().zip(to).map(|(a, b)| Rational::from(b - a)).collect();
    let way = spans
        .iter()
        .map(|span| span.clone().abs())
        .max()
        .filter(|way| *way > 0)
        .unwrap_or_else(|| 1.into());
    let mut point = Vector::default();
    for (level, cell) in cad.chain(cell).into_iter().enumerate() {
        if cell.is_section() {
            let root = cad.section_over(cell, &point)?;
            if aim.slides && spans[level] != 0 {
                aim.share = ((root.floor_to(48)? - &from[level]) / &spans[level]).clamp(&0, &1);
                aim.slides = false;
            }
            point = point.extended(root);
        } else {
            let wanted = Rational::from(&spans[level] * &aim.share) + &from[level];
            point = point.with_rational(settle(
                wanted,
                inner_bounds(cad, cell, &point)?,
                way.clone(),
                &aim.margin,
            ));
        }
    }
    Ok(point)
}
