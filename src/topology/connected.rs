//! Proofs that a set is connected which need no decomposition of the whole.

use super::Set;
use crate::budget::{self, Result};
use crate::formula::{Formula, Quantifier, Relation};
use crate::logic;
use crate::poly::Polynomial;

/// The work that the whole set gets before its parts are tried, and that those get then.
const WHOLE_FUEL: u64 = 600_000;
const PARTS_FUEL: u64 = 5_000_000;

/// Whether a formula holds wherever one of two coprime polynomials is not zero. Their common zeros
/// have codimension two or more, so the rest is connected and dense, and so is any larger set.
fn misses_only_thin_set(formula: &Formula) -> Result<bool> {
    let mut common = Polynomial::constant(0);
    let mut pending = vec![(formula, true)];
    while let Some((formula, truth)) = pending.pop() {
        match (formula, truth) {
            (Formula::Sign(p, Relation::NotEqual), true)
            | (Formula::Sign(p, Relation::Equal), false) => common = p.gcd(&common)?,
            (Formula::Not(inner), _) => pending.push((inner, !truth)),
            (Formula::Or(parts), true) | (Formula::And(parts), false) => {
                pending.extend(parts.iter().map(|part| (part, truth)))
            }
            _ => {}
        }
    }
    Ok(common == Polynomial::constant(1))
}

impl Set {
    /// Whether the set is a union of connected parts that a chain of overlaps links.
    fn is_chain_of(&self, parts: &[Formula]) -> Result<bool> {
        for part in parts {
            if Set::of_formula(part.clone(), self.variables()).components()?.len() != 1 {
                return Ok(false);
            }
        }
        let (mut linked, mut apart) = (vec![&parts[0]], Vec::from_iter(&parts[1..]));
        while let Some(part) = linked.pop() {
            for other in std::mem::take(&mut apart) {
                let both = Formula::and([part.clone(), other.clone()]);
                let meet = logic::decide(&Formula::quantified(
                    Quantifier::Exists,
                    self.variables(),
                    both,
                ))?;
                if meet { linked.push(other) } else { apart.push(other) }
            }
        }
        Ok(apart.is_empty())
    }

    /// True only if the set has exactly one component; false says nothing.
    pub(super) fn is_plainly_connected(&self) -> Result<bool> {
        let Some(formula) = self.0.formula.get().filter(|_| self.region().is_none()) else {
            return Ok(false);
        };
        let prove = || match formula {
            _ if misses_only_thin_set(formula)? => Ok(true),
            Formula::Or(parts) if self.variables().len() > 3 => {
                if budget::attempt(WHOLE_FUEL, || self.component_regions().map(drop))?.is_some() {
                    return Ok(false);
                }
                Ok(budget::attempt(PARTS_FUEL, || self.is_chain_of(parts))? == Some(true))
            }
            _ => Ok(false),
        };
        budget::once(&self.0.plainly_connected, prove).copied()
    }
}
