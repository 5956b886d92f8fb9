//! A polynomial over Z for one coordinate of a vector, by resultants down its tower.

use super::root::Definition;
use super::{Root, Vector};
use crate::budget::{Error, Result};
use crate::poly::{IntPoly, Sign};

impl Root {
    /// Its defining polynomial as coordinate `place`, in `width` variables.
    pub(super) fn polynomial(&self, place: usize, width: usize) -> IntPoly {
        match self.definition() {
            Definition::Rational(value) => {
                &IntPoly::monomial(width, place, 1).scaled(value.denom())
                    - &IntPoly::constant(width, value.numer())
            }
            Definition::Simple { fiber, order, .. } => {
                let places: Vec<usize> = (0..fiber.base.len()).chain([place]).collect();
                fiber.exact(*order).relabelled(width, &places)
            }
        }
    }
}

impl Vector {
    /// A non-zero polynomial in one variable that has the last coordinate as a root.
    pub(super) fn eliminant(&self) -> Result<IntPoly> {
        let last = self.len() - 1;
        // It vanishes at the vector, and not identically in the last variable.
        let mut relation = self.coordinate(last).polynomial(last, self.len());
        for place in (0..last).rev() {
            if relation.degree(place) > 0 {
                relation = self.without(&self.vanishing_factor(relation)?, place)?;
            }
        }
        Ok(relation.relabelled(1, &vec![0; self.len()]))
    }

    fn vanishing_factor(&self, relation: IntPoly) -> Result<IntPoly> {
        let mut factors: Vec<IntPoly> = relation.factors()?.into_iter().map(|(f, _)| f).collect();
        factors.retain(|factor| factor.level() == self.len());
        let fallback =
            factors.pop().ok_or_else(|| Error::internal("a relation lost its variable"))?;
        for factor in factors {
            if self.sign(&factor)? == Sign::Zero {
                return Ok(factor);
            }
        }
        Ok(fallback)
    }

    /// Eliminates one coordinate from a relation.
    ///
    /// The resultant is the product of the relation over all conjugates of that coordinate, and one
    /// of those may vanish identically. Then the product of `relation + ε` serves: its lowest
    /// surviving coefficient in ε is the product over the other conjugates.
    fn without(&self, relation: &IntPoly, place: usize) -> Result<IntPoly> {
        let (width, root) = (self.len(), self.coordinate(place));
        let plain = relation.resultant(&root.polynomial(place, width), place)?;
        if !self.nullifies(&plain, width - 1)? {
            return Ok(plain);
        }
        let perturbed = &relation.widened(width + 1) + &IntPoly::monomial(width + 1, width, 1);
        for coefficient in
            perturbed.resultant(&root.polynomial(place, width + 1), place)?.coefficients(width)
        {
            let coefficient = coefficient.widened(width);
            if !self.nullifies(&coefficient, width - 1)? {
                return Ok(coefficient);
            }
        }
        Err(Error::internal("a perturbed resultant vanishes"))
    }
}
