//! The first tier: balls in `f64`.
//!
//! Arithmetic rounds to nearest, with a relative error of at most u = 2⁻⁵³, or an absolute one of
//! at most 2⁻¹⁰⁷⁵ on underflow. Each radius is a sum of non-negative terms computed in at most six
//! such steps, and [`rounded`] covers those with room to spare. After an overflow the radius is
//! infinite or NaN, stays so, and no comparison reads a sign from it.

use rug::Integer;

use super::Ball;
use crate::poly::Sign;

/// The unit roundoff u.
const ROUNDOFF: f64 = f64::EPSILON / 2.0;
/// 1 + 16u.
const UPWARD: f64 = 1.0 + 8.0 * f64::EPSILON;
/// Covers underflow. Far above the subnormal numbers, which are slow.
const FLOOR: f64 = power_of_two(-960);

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The largest exponent with two to that power at most `x`, for a normal positive `x`.
fn exponent(x: f64) -> i64 {
    (x.to_bits() >> 52) as i64 - 1023
}

#[derive(Clone, Copy, Debug)]
pub struct Double {
    centre: f64,
    radius: f64,
}

/// The ball for a result that was rounded once to `centre` and had the radius `spread` before.
#[inline]
fn rounded(centre: f64, spread: f64) -> Double {
    Double { centre, radius: (spread + centre.abs() * ROUNDOFF) * UPWARD + FLOOR }
}

impl Double {
    pub const fn exact(value: f64) -> Double {
        Double { centre: value, radius: 0.0 }
    }

    /// Encloses `value / 2^shift`.
    pub fn from_integer(value: &Integer, shift: u32) -> Double {
        // The mantissa is truncated, so it is within 2u of the exact one.
        let (mantissa, exponent) = value.to_f64_exp();
        let mut ball =
            Double { centre: mantissa, radius: if exponent > 53 { ROUNDOFF } else { 0.0 } };
        ball.shift(i64::from(exponent) - i64::from(shift));
        ball
    }

    /// Encloses the interval; its ends may be infinite.
    #[inline]
    pub fn between([low, high]: [f64; 2]) -> Double {
        if low == high && low.is_finite() {
            return Double::exact(low);
        }
        let centre = 0.5 * low + 0.5 * high;
        rounded(centre, (high - centre).max(centre - low))
    }

    /// An interval around the ball, or `None` after an overflow.
    pub fn bounds(self) -> Option<[f64; 2]> {
        let bounds =
            [(self.centre - self.radius).next_down(), (self.centre + self.radius).next_up()];
        bounds.iter().all(|end| end.is_finite()).then_some(bounds)
    }

    pub fn centre(self) -> f64 {
        self.centre
    }

    pub fn radius(self) -> f64 {
        self.radius
    }

    /// A positive lower bound on the absolute values, well above the underflow range.
    fn least(self) -> Option<f64> {
        Some((self.centre.abs() - self.radius).next_down())
            .filter(|&least| least > FLOOR && self.centre.is_finite())
    }

    /// `None` unless every point is positive.
    pub fn sqrt(self) -> Option<Double> {
        let centre = self.centre.sqrt();
        // |√x − √c| = |x − c| / (√x + √c) ≤ r / √c.
        (self.sign()? == Sign::Positive).then(|| rounded(centre, self.radius / centre))
    }
}

impl Ball for Double {
    #[inline]
    fn like(&self, value: f64) -> Double {
        Double::exact(value)
    }

    #[inline]
    fn add(&mut self, other: &Double) {
        *self = rounded(self.centre + other.centre, self.radius + other.radius);
    }

    #[inline]
    fn negate(&mut self) {
        self.centre = -self.centre;
    }

    #[inline]
    fn multiply(&mut self, other: &Double) {
        let spread =
            (self.centre.abs() + self.radius) * other.radius + other.centre.abs() * self.radius;
        *self = rounded(self.centre * other.centre, spread);
    }

    #[inline]
    fn shift(&mut self, exponent: i64) {
        self.multiply(&match exponent {
            -1000..=1000 => Double::exact(power_of_two(exponent)),
            ..-1000 => Double { centre: 0.0, radius: power_of_two(-1000) },
            _ => Double { centre: 0.0, radius: f64::INFINITY },
        });
    }

    fn over(&self, divisor: &Double) -> Option<Double> {
        // |x/y − a/b| ≤ (r + |a/b|·s) / |y|. The floors keep an underflow from being magnified.
        let (centre, least) = (self.centre / divisor.centre, divisor.least()?);
        Some(rounded(
            centre,
            (self.radius + (centre.abs() + FLOOR) * divisor.radius + FLOOR) / least,
        ))
    }

    #[inline]
    fn sign(&self) -> Option<Sign> {
        let sign = if self.centre > 0.0 { Sign::Positive } else { Sign::Negative };
        (self.centre.abs() > self.radius).then_some(sign)
    }

    fn log_upper(&self) -> i64 {
        let most = (self.centre.abs() + self.radius).next_up();
        if most.is_finite() { exponent(most) + 1 } else { i64::from(i32::MAX) }
    }

    fn log_lower(&self) -> Option<i64> {
        self.least().map(exponent)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.centre == 0.0 && self.radius == 0.0
    }
}
