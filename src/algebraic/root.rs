//! One real algebraic coordinate, and the interval known to hold it.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rug::float::Round;
use rug::{Float, Rational};

use super::Fiber;
use crate::ball::{Big, Double};
use crate::budget::{Result, lock};

/// A real number: rational, or a simple root of a polynomial over a [`Vector`](super::Vector).
/// Clones share their refinement.
#[derive(Clone)]
pub struct Root(Arc<Shared>);

pub(super) enum Definition {
    Rational(Rational),
    /// The only root, a simple one, of the fiber's derivative of this `order` in the bracket.
    /// A root of multiplicity m is held as one of order m − 1.
    Simple {
        fiber: Arc<Fiber>,
        order: usize,
        rising: bool,
    },
}

struct Shared {
    definition: Definition,
    /// An interval around the bracket, as the bits of two `f64`. Each end only moves inwards.
    quick: [AtomicU64; 2],
    /// The bracket, unless `quick` is it. It only shrinks.
    bracket: Mutex<Option<Box<[Float; 2]>>>,
    /// The most bits that a user has asked for.
    requested: AtomicU32,
}

fn outwards([low, high]: &[Float; 2]) -> [f64; 2] {
    [low.to_f64_round(Round::Down), high.to_f64_round(Round::Up)]
}

fn around(value: &Rational, precision: u32) -> [Float; 2] {
    [Round::Down, Round::Up].map(|direction| Float::with_val_round(precision, value, direction).0)
}

impl Root {
    fn new(definition: Definition, quick: [f64; 2], bracket: Option<[Float; 2]>) -> Root {
        let quick = quick.map(|end| AtomicU64::new(end.to_bits()));
        let bracket = Mutex::new(bracket.map(Box::new));
        Root(Arc::new(Shared { definition, quick, bracket, requested: AtomicU32::new(0) }))
    }

    pub fn rational(value: Rational) -> Root {
        let small = value.denom().is_power_of_two()
            && value.numer().significant_bits() <= 53
            && value.denom().significant_bits() <= 900;
        if small {
            let exact = value.numer().to_f64() / value.denom().to_f64();
            return Root::new(Definition::Rational(value), [exact; 2], None);
        }
        Root::in_bracket(Definition::Rational(value.clone()), around(&value, 64))
    }

    /// A root whose bracket has finite ends.
    pub(super) fn in_doubles(definition: Definition, bracket: [f64; 2]) -> Root {
        Root::new(definition, bracket, None)
    }

    pub(super) fn in_bracket(definition: Definition, bracket: [Float; 2]) -> Root {
        Root::new(definition, outwards(&bracket), Some(bracket))
    }

    pub(super) fn definition(&self) -> &Definition {
        &self.0.definition
    }

    /// The value, if it is held as a rational number. Other roots may be rational too.
    pub fn as_rational(&self) -> Option<&Rational> {
        match self.definition() {
            Definition::Rational(value) => Some(value),
            Definition::Simple { .. } => None,
        }
    }

    /// The degree of the polynomial of which it is a simple root.
    pub fn degree(&self) -> usize {
        match self.definition() {
            Definition::Rational(_) => 1,
            Definition::Simple { fiber, order, .. } => fiber.degree() - order,
        }
    }

    /// An interval that holds the number. Its ends may be infinite.
    #[inline]
    pub fn bounds(&self) -> [f64; 2] {
        self.0.quick.each_ref().map(|end| f64::from_bits(end.load(Relaxed)))
    }

    #[inline]
    pub(super) fn double(&self) -> Double {
        Double::between(self.bounds())
    }

    /// A closed interval that holds this root and no other root of its polynomial.
    pub(super) fn bracket(&self) -> [Float; 2] {
        match &*lock(&self.0.bracket) {
            Some(bracket) => (**bracket).clone(),
            None => self.bounds().map(|end| Float::with_val(53, end)),
        }
    }

    /// Whether its bracket may be narrower than its [`bounds`](Self::bounds).
    pub(super) fn is_refined(&self) -> bool {
        lock(&self.0.bracket).is_some()
    }

    /// Takes in another bracket of the same root.
    pub(super) fn narrow(&self, [low, high]: [Float; 2]) {
        let mut held = lock(&self.0.bracket);
        let bracket =
            held.get_or_insert_with(|| Box::new(self.bounds().map(|end| Float::with_val(53, end))));
        if low > bracket[0] {
            bracket[0] = low;
        }
        if high < bracket[1] {
            bracket[1] = high;
        }
        for (slot, end) in self.0.quick.iter().zip(outwards(bracket)) {
            slot.store(end.to_bits(), Relaxed);
        }
    }

    /// Refines a rational number, which needs no iteration.
    pub(super) fn narrow_rational(&self, value: &Rational, bits: u32) {
        self.narrow(around(value, bits + 2));
    }

    /// A ball of this precision, after refining to match it.
    pub(super) fn big(&self, precision: u32) -> Result<Big> {
        match self.as_rational() {
            Some(value) => Ok(Big::new(precision, value)),
            None => Ok(Big::between(precision, &self.refine(precision)?)),
        }
    }

    /// The most bits that were ever asked for through this call.
    pub(super) fn request(&self, bits: u32) -> u32 {
        self.0.requested.fetch_max(bits, Relaxed).max(bits)
    }

    /// Whether both are one shared root, and so equal.
    pub fn same(&self, other: &Root) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
