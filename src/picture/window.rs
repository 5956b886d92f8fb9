//! The box that a picture shows, and the ticks on its axes.

use rug::Rational;
use rug::ops::Pow;

use super::geometry::{Bounds, Position};
use crate::budget::{Error, Result};

/// The exact ends of one axis, the lesser first.
pub type Range = [Rational; 2];

/// Coordinates are `f64`, so a window must be neither huge, nor tiny, nor a speck far from zero.
const LARGEST: f64 = 1e50;
const LEAST_RELATIVE_WIDTH: f64 = 1e-11;
/// Axes share one scale while their lengths differ by at most this factor.
const MOST_ELONGATED: f64 = 4.0;

#[derive(Clone)]
pub struct Window {
    pub exact: Vec<Range>,
    /// The same as `f64`. An axis that the space lacks is [−1, 1].
    pub ends: [[f64; 2]; 3],
}

pub struct Tick {
    pub value: f64,
    pub text: String,
}

impl Window {
    pub fn new(exact: Vec<Range>) -> Result<Window> {
        let mut ends = [[-1.0, 1.0]; 3];
        for (ends, range) in ends.iter_mut().zip(&exact) {
            *ends = range.each_ref().map(Rational::to_f64);
            let (width, size) = (ends[1] - ends[0], ends[0].abs().max(ends[1].abs()));
            if !(size < LARGEST && width > (size * LEAST_RELATIVE_WIDTH).max(1.0 / LARGEST)) {
                return Err(out_of_scale());
            }
        }
        Ok(Window { exact, ends })
    }

    /// A window with round ends around some bounds, with this share of their size as a margin.
    /// A range that is `given` stays as it is.
    pub fn around(bounds: Bounds, margin: f64, given: &[Option<Range>]) -> Result<Window> {
        let ends = bounds.ends();
        let width = |axis: usize| match &given[axis] {
            Some([low, high]) => Rational::from(high - low).to_f64(),
            None => ends[axis][1] - ends[axis][0],
        };
        let widest = (0..given.len()).map(width).fold(0.0, f64::max);
        let range = |(axis, given_range): (usize, &Option<Range>)| {
            let middle = 0.5 * (ends[axis][0] + ends[axis][1]);
            let padded = match width(axis) {
                _ if widest == 0.0 => 4.0,
                0.0 => widest,
                own if own * 4.0 * MOST_ELONGATED < widest => own * (1.0 + 2.0 * margin),
                own => (own + margin * (own + widest)).max(0.55 * widest * (1.0 + margin)),
            };
            let half = 0.5 * padded.max(1e3 * LEAST_RELATIVE_WIDTH * middle.abs());
            given_range.clone().map_or_else(|| rounded(middle - half, middle + half), Ok)
        };
        Window::new(given.iter().enumerate().map(range).collect::<Result<_>>()?)
    }

    pub fn dimension(&self) -> usize {
        self.exact.len()
    }

    pub fn width(&self, axis: usize) -> f64 {
        self.ends[axis][1] - self.ends[axis][0]
    }

    pub fn centre(&self) -> Position {
        self.ends.map(|[low, high]| 0.5 * (low + high))
    }

    /// A position in the coordinates in which the window is the unit cube.
    pub fn relative(&self, position: Position) -> Position {
        [0, 1, 2].map(|axis| (position[axis] - self.ends[axis][0]) / self.width(axis))
    }

    pub fn contains(&self, position: Position) -> bool {
        self.relative(position).iter().all(|share| (-1e-6..=1.0 + 1e-6).contains(share))
    }

    /// The lengths at which the axes are drawn, the longest being 1.
    pub fn proportions(&self) -> [f64; 3] {
        let widths = || (0..self.dimension()).map(|axis| self.width(axis));
        let widest = widths().fold(0.0, f64::max);
        match self.dimension() {
            1 => [1.0, 0.12, 0.0],
            _ if widths().all(|width| width * MOST_ELONGATED >= widest) => {
                [0, 1, 2].map(|axis| self.width(axis) / widest)
            }
            2 => [1.0, 0.75, 0.0],
            _ => [1.0; 3],
        }
    }

    /// A power of two that is far below a pixel on this axis, and whose multiples there are `f64`.
    pub fn resolution(&self, axis: usize) -> f64 {
        let size = self.ends[axis][0].abs().max(self.ends[axis][1].abs());
        (self.width(axis).log2() - 30.0).max(size.log2() - 48.0).floor().exp2()
    }

    /// Round values on an axis, at most about `most` of them.
    pub fn ticks(&self, axis: usize, most: f64) -> Vec<Tick> {
        let [low, high] = self.ends[axis];
        let (digit, exponent) = round_step((high - low) / most.max(2.0));
        let step = f64::from(digit) * 10f64.powi(exponent);
        let (first, last) =
            ((low / step - 1e-9).ceil() as i64, (high / step + 1e-9).floor() as i64);
        let tick = |count: i64| Tick {
            value: count as f64 * step,
            text: tick_text(count * i64::from(digit), exponent),
        };
        (first..=last).map(tick).collect()
    }
}

fn out_of_scale() -> Error {
    Error::invalid(
        "the window is too large, too small, or too narrow for its distance from zero; \
         move and scale the set with `subs`, or choose another window, as in `x: [-2, 2]`",
    )
}

/// The least of 1, 2 or 5 times a power of ten that is at least `size`.
fn round_step(size: f64) -> (i32, i32) {
    let exponent = size.log10().floor() as i32;
    let enough = |digit: &i32| f64::from(*digit) * 10f64.powi(exponent) >= size * (1.0 - 1e-9);
    [1, 2, 5].into_iter().find(enough).map_or((1, exponent + 1), |digit| (digit, exponent))
}

/// A slightly larger range whose ends are short decimals.
fn rounded(low: f64, high: f64) -> Result<Range> {
    if !(low.abs() < LARGEST && high.abs() < LARGEST && high - low > 1.0 / LARGEST) {
        return Err(out_of_scale());
    }
    let (digit, exponent) = round_step((high - low) / 80.0);
    let step = Rational::from(10).pow(exponent) * digit;
    let counts = [(low / step.to_f64() + 1e-6).floor(), (high / step.to_f64() - 1e-6).ceil()];
    Ok(counts.map(|count| step.clone() * count as i64))
}

/// `digits` times ten to the `exponent`, with a true minus sign.
fn tick_text(digits: i64, exponent: i32) -> String {
    let value: f64 = format!("{digits}e{exponent}").parse().unwrap_or_default();
    let text = match value.abs() {
        0.0 => "0".into(),
        size if (1e-4..1e6).contains(&size) => format!("{value:.*}", (-exponent).max(0) as usize),
        _ => format!("{value:e}"),
    };
    text.replace('-', "−")
}
