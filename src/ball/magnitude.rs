//! Cheap upper bounds with an exponent that does not overflow: the radii of the second tier.

use std::ops::{Add, Mul};

use rug::Float;
use rug::float::Round;

/// The number `mantissa · 2^exponent`, with a mantissa in [1, 2), or zero. Operations round up.
#[derive(Clone, Copy, Debug)]
pub struct Magnitude {
    mantissa: f64,
    exponent: i64,
}

/// Beyond every exponent of a `Float`.
const HUGE: i64 = 1 << 40;

impl Magnitude {
    pub const ZERO: Magnitude = Magnitude { mantissa: 0.0, exponent: -HUGE };

    pub fn power_of_two(exponent: i64) -> Magnitude {
        Magnitude { mantissa: 1.0, exponent: exponent.max(-HUGE) }
    }

    /// The next number above `value · 2^exponent`, for a normal positive `value`.
    fn above(value: f64, exponent: i64) -> Magnitude {
        let bits = value.to_bits() + 1;
        let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1023 << 52);
        let exponent = exponent.saturating_add((bits >> 52) as i64 - 1023).max(-HUGE);
        Magnitude { mantissa, exponent }
    }

    /// At least the absolute value; beyond all finite ones if it is not finite.
    pub fn of(value: &Float) -> Magnitude {
        if !value.is_normal() {
            return if value.is_zero() {
                Magnitude::ZERO
            } else {
                Magnitude::power_of_two(i64::MAX / 2)
            };
        }
        let (mantissa, exponent) = value.to_f64_exp_round(Round::Zero);
        Magnitude::above(mantissa.abs(), exponent.into())
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// An exponent with two to that power above the number.
    pub fn log_upper(self) -> i64 {
        self.exponent.saturating_add(1)
    }

    /// At least the number; infinite if it is too large.
    pub fn to_float(self) -> Float {
        let least = i64::from(rug::float::exp_min()) + 2;
        Float::with_val(53, self.mantissa) << self.exponent.clamp(least, i32::MAX.into()) as i32
    }
}

impl Add for Magnitude {
    type Output = Magnitude;
    fn add(self, other: Magnitude) -> Magnitude {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let gap = large.exponent.saturating_sub(small.exponent).min(100) as u64;
        let scale = f64::from_bits((1023 - gap) << 52);
        Magnitude::above(large.mantissa + small.mantissa * scale, large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Magnitude;
    fn mul(self, other: Magnitude) -> Magnitude {
        if self.is_zero() || other.is_zero() {
            return Magnitude::ZERO;
        }
        Magnitude::above(
            self.mantissa * other.mantissa,
            self.exponent.saturating_add(other.exponent),
        )
    }
}
