//! Finished work, found again by what it was computed from.

use std::sync::Mutex;

use super::Outcome;
use super::value::Decomposition;
use crate::budget::{self, Budget, lock};
use crate::formula::Formula;
use crate::poly::{Polynomial, Var};
use crate::topology::Set;

/// The entries used longest ago go first. A name keeps its own value alive regardless.
const MOST_ENTRIES: usize = 64;
/// Once the process holds this many bytes, or half of its limit, only the latest entry stays.
const ROOMY: u64 = 1 << 30;

/// What a value is made for: a formula, and further polynomials that must keep their signs.
#[derive(Clone, PartialEq)]
pub struct Input {
    pub formula: Formula,
    pub polynomials: Vec<Polynomial>,
    pub variables: Vec<Var>,
}

/// Values by their input, the one used last at the end. They are few, so a search is enough.
pub struct Recent<V>(Mutex<Vec<(Input, V)>>);

impl<V> Default for Recent<V> {
    fn default() -> Self {
        Recent(Mutex::default())
    }
}

impl<V: Clone> Recent<V> {
    fn take(&self, input: &Input) -> Option<V> {
        let mut entries = lock(&self.0);
        let position = entries.iter().rposition(|(other, _)| other == input)?;
        Some(entries.remove(position).1)
    }

    fn keep_latest(&self, count: usize) {
        let mut entries = lock(&self.0);
        let dropped = entries.len().saturating_sub(count);
        entries.drain(..dropped);
    }

    pub fn entries(&self) -> Vec<(Input, V)> {
        lock(&self.0).clone()
    }
}

/// Its values are lazy and share what they compute. So they are entered before any work is done,
/// and a request that was interrupted finds what it had finished.
#[derive(Default)]
pub struct Cache {
    pub decompositions: Recent<Decomposition>,
    pub sets: Recent<Set>,
}

impl Cache {
    /// The value that one of the cache's own parts has for `input`, made first if there is none.
    pub fn get<V: Clone>(
        &self,
        part: &Recent<V>,
        input: Input,
        budget: &Budget,
        make: impl FnOnce(&Input) -> Outcome<V>,
    ) -> Outcome<V> {
        let value = match part.take(&input) {
            Some(value) => value,
            None => {
                let is_roomy = budget::resident_bytes()
                    < budget.memory.map_or(ROOMY, |limit| ROOMY.min(limit / 2));
                self.keep_latest(if is_roomy { MOST_ENTRIES - 1 } else { 1 });
                make(&input)?
            }
        };
        lock(&part.0).push((input, value.clone()));
        Ok(value)
    }

    pub fn keep_latest(&self, count: usize) {
        self.decompositions.keep_latest(count);
        self.sets.keep_latest(count);
    }
}
