//! Which squares of a grid are taken, for placing labels where they cover nothing.

use super::page::Spot;

/// The sides on which a label is tried, in order. Up is negative.
const SIDES: [Spot; 8] = [
    [1.0, -1.0],
    [-1.0, -1.0],
    [1.0, 1.0],
    [-1.0, 1.0],
    [0.0, -1.0],
    [0.0, 1.0],
    [1.0, 0.0],
    [-1.0, 0.0],
];

/// Square `[i, j]` reaches from that point to `[i + 1, j + 1]`.
pub struct Room {
    size: [usize; 2],
    taken: Vec<bool>,
}

/// Points along a polyline, at most `spacing` apart, each with its distance from the start.
pub fn paces<const N: usize>(line: &[[f64; N]], spacing: f64) -> Vec<([f64; N], f64)> {
    let (mut points, mut distance) = (Vec::from_iter(line.first().map(|&start| (start, 0.0))), 0.0);
    for step in line.windows(2) {
        let size = (step[1][0] - step[0][0]).hypot(step[1][1] - step[0][1]);
        let count = (size / spacing).ceil().clamp(1.0, 1e5);
        points.extend((1..=count as usize).map(|pace| pace as f64 / count).map(|share| {
            (
                std::array::from_fn(|a| step[0][a] + share * (step[1][a] - step[0][a])),
                distance + share * size,
            )
        }));
        distance += size;
    }
    points
}

impl Room {
    pub fn new(size: [usize; 2]) -> Room {
        Room { size, taken: vec![false; size[0] * size[1]] }
    }

    /// The squares that a box meets; `None` for those off the grid.
    fn squares(&self, centre: Spot, extent: Spot) -> impl Iterator<Item = Option<usize>> + use<> {
        let span = |axis: usize| {
            let reach = 0.5 * extent[axis] - 1e-9;
            (centre[axis] - reach).floor() as i64..=(centre[axis] + reach).floor() as i64
        };
        let ([width, height], columns) = (self.size.map(|side| side as i64), span(0));
        let square = move |x, y| {
            ((0..width).contains(&x) && (0..height).contains(&y)).then(|| (y * width + x) as usize)
        };
        span(1).flat_map(move |y| columns.clone().map(move |x| square(x, y)))
    }

    pub fn take(&mut self, centre: Spot, extent: Spot) {
        self.squares(centre, extent).flatten().for_each(|square| self.taken[square] = true);
    }

    /// Takes the first free box of this extent, on an anchor or a `gap` beside it, and gives its centre.
    pub fn find(&mut self, anchors: &[Spot], extent: Spot, gaps: Option<&[f64]>) -> Option<Spot> {
        let beside =
            |&gap: &f64| SIDES.map(|side| [0, 1].map(|a| side[a] * (gap + 0.5 * extent[a])));
        let offsets: Vec<Spot> =
            gaps.map_or(vec![[0.0; 2]], |gaps| gaps.iter().flat_map(beside).collect());
        let mut centres =
            anchors.iter().flat_map(|at| offsets.iter().map(|by| [at[0] + by[0], at[1] + by[1]]));
        let is_free = |square: Option<usize>| square.is_some_and(|square| !self.taken[square]);
        let found = centres.find(|&centre| self.squares(centre, extent).all(is_free))?;
        self.take(found, extent);
        Some(found)
    }
}
