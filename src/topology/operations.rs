//! Closure, interior and boundary, as sets of cells.

use std::sync::Arc;

use super::complex::Extent;
use super::{Set, Shared};
use crate::budget::{self, Result};
use crate::cad::Region;
use crate::formula::Formula;
use crate::logic;

/// The work spent on a formula that reads better than the one at hand.
const WORDING_FUEL: u64 = 1_000_000;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Closure,
    Interior,
    Boundary,
}

impl Set {
    /// The result; this set itself if it has the same cells.
    fn apply(&self, operation: Operation) -> Result<Set> {
        let extent =
            if matches!(operation, Operation::Interior) { Extent::Hull } else { Extent::Closure };
        let complex = self.complex(extent, false)?;
        let kept = match operation {
            Operation::Closure => vec![true; complex.len()],
            Operation::Interior => complex.boundary().into_iter().map(|edge| !edge).collect(),
            Operation::Boundary => complex.boundary(),
        };
        if kept.iter().enumerate().all(|(place, &kept)| kept == complex.is_inside(place)) {
            return Ok(self.clone());
        }
        let region = complex.region_of((0..kept.len()).filter(|&place| kept[place]));
        let origin = region.frame().is_sheared().then(|| (self.clone(), operation));
        let variables = self.variables().to_vec();
        Ok(Set(Arc::new(Shared { variables, given: Some(region), origin, ..Shared::default() })))
    }

    /// A shear brings polynomials that mean nothing to the user. In R³ the operation can be done
    /// again without one, on the canonical decomposition with its vertical lines.
    pub(super) fn unsheared_formula(&self) -> Result<Option<Formula>> {
        let Some((origin, operation)) =
            self.0.origin.as_ref().filter(|_| self.variables().len() == 3)
        else {
            return Ok(None);
        };
        budget::attempt(WORDING_FUEL, || {
            let formula = logic::signs_only(origin.formula()?)?;
            let canonical = Set::of_region(Region::canonical(&formula, self.variables())?);
            canonical.apply(*operation)?.formula().cloned()
        })
    }

    pub fn closure(&self) -> Result<Set> {
        self.apply(Operation::Closure)
    }

    pub fn interior(&self) -> Result<Set> {
        self.apply(Operation::Interior)
    }

    pub fn boundary(&self) -> Result<Set> {
        self.apply(Operation::Boundary)
    }
}
