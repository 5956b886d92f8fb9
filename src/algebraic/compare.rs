//! The exact order of roots.

use std::cmp::Ordering;

use rug::Rational;

use super::Root;
use super::root::Definition;
use crate::budget::{Error, Result};
use crate::poly::Sign;

impl Root {
    /// The order, if the brackets already show it.
    pub(super) fn visible_order(&self, other: &Root) -> Option<Ordering> {
        fn order<T: PartialOrd>([a, b]: [T; 2], [c, d]: [T; 2]) -> Option<Ordering> {
            if b < c { Some(Ordering::Less) } else { (d < a).then_some(Ordering::Greater) }
        }
        let refined = || self.is_refined() || other.is_refined();
        let precise = || refined().then(|| order(self.bracket(), other.bracket())).flatten();
        order(self.bounds(), other.bounds()).or_else(precise)
    }

    /// The order of two numbers that are known to differ. Afterwards their brackets are disjoint.
    pub fn separate(&self, other: &Root) -> Result<Ordering> {
        let mut bits = 96;
        loop {
            if let Some(order) = self.visible_order(other) {
                return Ok(order);
            }
            self.refine(bits)?;
            other.refine(bits)?;
            bits *= 2;
        }
    }

    /// The place of this number among distinct `candidates`, one of which is known to be it.
    pub(super) fn find_among(&self, candidates: &[&Root]) -> Result<usize> {
        let mut places: Vec<usize> = (0..candidates.len()).collect();
        let mut bits = 96;
        loop {
            places.retain(|&place| self.visible_order(candidates[place]).is_none());
            match places[..] {
                [] => return Err(Error::internal("a root is not among its candidates")),
                [place] => return Ok(place),
                _ => self.refine(bits)?,
            };
            places.iter().try_for_each(|&place| candidates[place].refine(bits).map(drop))?;
            bits *= 2;
        }
    }

    pub fn compare_rational(&self, value: &Rational) -> Result<Ordering> {
        let (fiber, order, rising) = match self.definition() {
            Definition::Rational(own) => return Ok(own.cmp(value)),
            Definition::Simple { fiber, order, rising } => (fiber, *order, *rising),
        };
        let [low, high] = self.bracket();
        if high < *value || low > *value {
            return Ok(if high < *value { Ordering::Less } else { Ordering::Greater });
        }
        let sign = fiber.sign_at(order, &Root::rational(value.clone()))?;
        Ok(if rising { -sign } else { sign }.ordering())
    }

    /// The order of two roots over one vector.
    pub fn compare(&self, other: &Root) -> Result<Ordering> {
        if let Some(order) = self.visible_order(other) {
            return Ok(order);
        }
        let (fiber, order) = match (self.as_rational(), other.definition()) {
            _ if self.same(other) => return Ok(Ordering::Equal),
            (_, Definition::Rational(value)) => return self.compare_rational(value),
            (Some(value), _) => return Ok(other.compare_rational(value)?.reverse()),
            (_, Definition::Simple { fiber, order, .. }) => (fiber, *order),
        };
        // `other` is the only root of its polynomial in its bracket.
        let [low, high] = other.bracket().map(|end| end.to_rational().expect("a finite end"));
        let equal = fiber.sign_at(order, self)? == Sign::Zero
            && self.compare_rational(&low)?.is_ge()
            && self.compare_rational(&high)?.is_le();
        if equal { Ok(Ordering::Equal) } else { self.separate(other) }
    }
}
