//! The sign of a real number.

use std::cmp::Ordering;
use std::ops::{Mul, Neg};

/// `sign as i8` is -1, 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(i8)]
pub enum Sign {
    Negative = -1,
    Zero = 0,
    Positive = 1,
}

impl Sign {
    /// The sign of the `exponent`-th power, for a positive exponent.
    pub fn pow(self, exponent: u32) -> Sign {
        if exponent % 2 == 1 { self } else { self * self }
    }

    /// How the number compares with zero.
    pub fn ordering(self) -> Ordering {
        (self as i8).cmp(&0)
    }
}

impl From<Ordering> for Sign {
    fn from(with_zero: Ordering) -> Sign {
        match with_zero {
            Ordering::Less => Sign::Negative,
            Ordering::Equal => Sign::Zero,
            Ordering::Greater => Sign::Positive,
        }
    }
}

impl Mul for Sign {
    type Output = Sign;
    fn mul(self, other: Sign) -> Sign {
        (self as i8 * other as i8).cmp(&0).into()
    }
}

impl Neg for Sign {
    type Output = Sign;
    fn neg(self) -> Sign {
        self * Sign::Negative
    }
}
