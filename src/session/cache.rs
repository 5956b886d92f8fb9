//! Finished work, found again by what it was computed from.

use std::sync::Mutex;

use super::Outcome;
use crate::budget::lock;
use crate::cad::Region;
use crate::formula::Formula;
use crate::poly::{Polynomial, Var};

/// Past either bound the entries used longest ago go. A name keeps its own value alive regardless.
const MOST_ENTRIES: usize = 256;
const MOST_STACKS: usize = 500_000;

/// What a decomposition is made for: a formula, and further polynomials that keep their signs.
#[derive(Clone, PartialEq)]
pub struct Input {
    pub formula: Formula,
    pub polynomials: Vec<Polynomial>,
    pub variables: Vec<Var>,
}

/// Values by their keys, the one used last at the end. They are few, so a search is enough.
struct Recent<K, V>(Mutex<Vec<(K, V)>>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Recent(Mutex::default())
    }
}

impl<K: Clone + PartialEq, V: Clone> Recent<K, V> {
    fn get(
        &self,
        key: &K,
        make: impl FnOnce() -> Outcome<V>,
        stacks: fn(&V) -> usize,
    ) -> Outcome<V> {
        let found =
            lock(&self.0).iter().find(|(other, _)| other == key).map(|(_, value)| value.clone());
        let value = found.map_or_else(make, Ok)?;
        let mut entries = lock(&self.0);
        entries.retain(|(other, _)| other != key);
        let mut total = 0;
        let fits = |(_, older): &&(K, V)| {
            total += stacks(older);
            total <= MOST_STACKS
        };
        let kept = entries.iter().rev().take(MOST_ENTRIES - 1).take_while(fits).count();
        let dropped = entries.len() - kept;
        entries.drain(..dropped);
        entries.push((key.clone(), value.clone()));
        Ok(value)
    }
}

/// Its values are lazy and share what they compute, so they are entered before any work is done.
#[derive(Default)]
pub struct Cache {
    decompositions: Recent<Input, Region>,
}

impl Cache {
    pub fn decomposition(
        &self,
        input: &Input,
        make: impl FnOnce() -> Outcome<Region>,
    ) -> Outcome<Region> {
        self.decompositions.get(input, make, |region| region.cad().lifted())
    }

    pub fn decompositions(&self) -> Vec<(Input, Region)> {
        lock(&self.decompositions.0).clone()
    }

    pub fn clear(&self) {
        lock(&self.decompositions.0).clear();
    }
}
