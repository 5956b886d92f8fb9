//! Dyadic numbers chosen from exact values alone, so that they do not depend on what was refined.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::Root;
use crate::budget::Result;

/// The simplest dyadic number in an open interval: the integer nearest to zero if there is one,
/// else the number with the least denominator. A missing end is infinite.
pub fn simplest_dyadic(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
    let low = match (low.filter(|low| **low >= 0), high.filter(|high| **high <= 0)) {
        (Some(low), _) => low,
        (_, Some(high)) => {
            return -simplest_dyadic(Some(&-high.clone()), low.map(|l| -l.clone()).as_ref());
        }
        _ => return Rational::new(),
    };
    let next_above = |bits: u32| ((low.clone() << bits).floor() + 1u32) >> bits;
    let Some(high) = high else { return next_above(0) };
    let gap = Rational::from(high - low);
    let enough =
        (gap.denom().significant_bits() + 1).saturating_sub(gap.numer().significant_bits());
    let (mut least, mut most) = (0, enough);
    while least < most {
        let middle = (least + most) / 2;
        if next_above(middle) < *high { most = middle } else { least = middle + 1 }
    }
    next_above(least)
}

/// The same in the first tier, if the candidate is clear of both enclosures.
fn quick_simplest(low: [f64; 2], high: [f64; 2]) -> Option<f64> {
    if low[0] < 0.0 && high[1] > 0.0 {
        return (low[1] < 0.0 && high[0] > 0.0).then_some(0.0);
    }
    if high[1] <= 0.0 {
        return quick_simplest([-high[1], -high[0]], [-low[1], -low[0]]).map(|x| -x);
    }
    let scales =
        (0..60).map(|bits| (1u64 << bits) as f64).take_while(|scale| low[0] * scale < 4e15);
    let candidate =
        scales.map(|scale| ((low[0] * scale).floor() + 1.0) / scale).find(|x| *x < high[1])?;
    (low[1] < candidate && candidate < high[0]).then_some(candidate)
}

/// The simplest dyadic number strictly between two roots in order. A missing one is infinite.
pub fn simplest_between(low: Option<&Root>, high: Option<&Root>) -> Result<Rational> {
    let bounds = |root: Option<&Root>, missing: f64| root.map_or([missing; 2], Root::bounds);
    let quick = quick_simplest(bounds(low, f64::NEG_INFINITY), bounds(high, f64::INFINITY));
    if let Some(value) = quick.and_then(Rational::from_f64) {
        return Ok(value);
    }
    if let (Some(low), Some(high)) = (low, high) {
        low.separate(high)?;
    }
    // An interval around the gap. A candidate outside the gap becomes one of its ends.
    let outer = |root: &Root, side: usize| -> Result<Rational> {
        let whole_bits = root.bracket().iter().filter_map(rug::Float::get_exp).fold(0, i32::max);
        Ok(root.refine(whole_bits as u32 + 8)?[side].to_rational().expect("a finite end"))
    };
    let mut from = low.map(|root| outer(root, 0)).transpose()?;
    let mut to = high.map(|root| outer(root, 1)).transpose()?;
    loop {
        let candidate = simplest_dyadic(from.as_ref(), to.as_ref());
        let side =
            |root: Option<&Root>| root.map(|root| root.compare_rational(&candidate)).transpose();
        if side(low)?.is_some_and(Ordering::is_ge) {
            from = Some(candidate);
        } else if side(high)?.is_some_and(Ordering::is_le) {
            to = Some(candidate);
        } else {
            return Ok(candidate);
        }
    }
}

impl Root {
    /// The largest multiple of 2^-`bits` that is not above the number.
    pub fn floor_to(&self, bits: u32) -> Result<Rational> {
        let whole_bits = self.refine(4)?.iter().filter_map(rug::Float::get_exp).fold(0, i32::max);
        let [_, high] = self.refine(bits + whole_bits as u32 + 8)?;
        let floor: Integer =
            (high << bits).to_integer_round(rug::float::Round::Down).expect("a finite end").0;
        let candidate = Rational::from(&floor) >> bits;
        let below = self.compare_rational(&candidate)?.is_lt();
        Ok(if below { Rational::from(floor - 1u32) >> bits } else { candidate })
    }

    /// A close `f64`, for drawing and for guesses; infinite if out of range. It depends on the
    /// number alone: 32 bits or more for a number of size one or more, else 32 bits past the point.
    pub fn approximate(&self) -> Result<f64> {
        const SCALE: f64 = (1u64 << 32) as f64;
        // The middle of a step, so that short dyadic numbers are far from the ties.
        let [low, high] = self.bounds().map(|end| (end * SCALE + 0.5).floor() / SCALE);
        if low == high && low.abs() < 1e6 {
            return Ok(low);
        }
        let steps = (self.floor_to(33)? << 32u32) + Rational::from((1, 2));
        Ok((steps.floor() >> 32u32).to_f64())
    }
}
