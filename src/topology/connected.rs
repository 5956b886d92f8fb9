//! Components that can be had without a decomposition of the whole set.

use super::Set;
use crate::budget::{self, Result};
use crate::formula::{Formula, Quantifier, Relation};
use crate::logic;
use crate::poly::{Polynomial, Sign, Var};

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

/// Whether the formula is built by `and` and `or` from atoms that all hold at zero, or all fail
/// there. Then it is a closed set, or an open one.
fn is_uniformly(formula: &Formula, closed: bool) -> bool {
    formula.subformulas().all(|part| match part {
        Formula::Sign(_, relation) => relation.holds(Sign::Zero) == closed,
        _ => matches!(part, Formula::And(_) | Formula::Or(_)),
    })
}

/// A quadratic f, and whether the formula is f ≤ 0 rather than f < 0.
fn as_quadric(formula: &Formula) -> Option<(Polynomial, bool)> {
    let Formula::Sign(f, relation) = formula else { return None };
    let below = relation.holds(Sign::Negative);
    (f.total_degree() == 2 && below != relation.holds(Sign::Positive))
        .then(|| (if below { f.clone() } else { -f }, relation.holds(Sign::Zero)))
}

impl Set {
    fn part(&self, formula: Formula) -> Set {
        Set::of_formula(formula, self.variables())
    }

    /// Whether two formulas hold at a common point.
    ///
    /// Two quadrics take one polynomial in place of two, by the S-lemma: if f < 0 somewhere, then
    /// g ≥ 0 wherever f ≤ 0 exactly if some g + λf with λ ≥ 0 is nowhere negative. If f ≤ 0 is
    /// compact, the same holds with g > 0.
    fn meet(&self, a: &Formula, b: &Formula) -> Result<bool> {
        let somewhere = |formula| {
            logic::decide(&Formula::quantified(Quantifier::Exists, self.variables(), formula))
        };
        if let (Some((f, closed)), Some((g, also_closed))) = (as_quadric(a), as_quadric(b))
            && closed == also_closed
            && somewhere(Formula::sign(f.clone(), Relation::Less))?
            && (!closed || self.part(a.clone()).is_bounded()?)
        {
            let name = Var::fresh("λ", |variable| self.variables().contains(variable));
            let weight = Polynomial::variable(&name);
            let above = Formula::sign(
                &g + &f.times(&weight)?,
                if closed { Relation::Greater } else { Relation::GreaterOrEqual },
            );
            let everywhere = Formula::quantified(Quantifier::Forall, self.variables(), above);
            let parted =
                Formula::and([Formula::sign(weight, Relation::GreaterOrEqual), everywhere]);
            return Ok(!logic::decide(&Formula::quantified(Quantifier::Exists, &[name], parted))?);
        }
        somewhere(Formula::and([a.clone(), b.clone()]))
    }

    /// The components of a union of connected parts. Parts that overlap are in one component, and
    /// the groups that this leaves are apart if all are closed or all are open.
    fn components_of_union(&self, parts: &[Formula]) -> Result<Option<Vec<Formula>>> {
        for part in parts {
            if self.part(part.clone()).components()?.len() != 1 {
                return Ok(None);
            }
        }
        let (mut groups, mut apart) = (Vec::new(), parts.to_vec());
        while !apart.is_empty() {
            let (mut group, mut next) = (vec![apart.remove(0)], 0);
            while let Some(member) = group.get(next).cloned() {
                for other in std::mem::take(&mut apart) {
                    if self.meet(&member, &other)? { group.push(other) } else { apart.push(other) }
                }
                next += 1;
            }
            groups.push(Formula::or(group));
        }
        let all = |closed| parts.iter().all(|part| is_uniformly(part, closed));
        Ok((groups.len() == 1 || all(true) || all(false)).then_some(groups))
    }

    /// The components as formulas, where the form of the set's own formula gives them quickly.
    pub(super) fn plain_components(&self) -> Result<Option<&[Formula]>> {
        let Some(formula) = self.0.formula.get().filter(|_| self.region().is_none()) else {
            return Ok(None);
        };
        let find = || match formula {
            _ if misses_only_thin_set(formula)? => Ok(Some(vec![formula.clone()])),
            Formula::Or(parts) if self.variables().len() > 3 => {
                if budget::attempt(WHOLE_FUEL, || self.component_regions().map(drop))?.is_some() {
                    return Ok(None);
                }
                Ok(budget::attempt(PARTS_FUEL, || self.components_of_union(parts))?.flatten())
            }
            _ => Ok(None),
        };
        Ok(budget::once(&self.0.plain_components, find)?.as_deref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cad::tests::random_formula;
    use crate::poly::tests::{random, variables};

    #[test]
    fn parts_give_the_same_count_as_the_whole() {
        let (mut rng, names, mut compared) = (fastrand::Rng::with_seed(1), variables(2), [0; 2]);
        for round in 0..150 {
            let relation = [Relation::LessOrEqual, Relation::Less][round % 2];
            let mut part = || match rng.u8(..6) {
                0 => random_formula(&mut rng, &names, 2, 1),
                _ => {
                    let squares = [(); 2].map(|()| random(&mut rng, &names, 1, 4).pow(2).unwrap());
                    Formula::sign(
                        &Polynomial::sum(&squares) - &Polynomial::constant(rng.i32(0..=1)),
                        relation,
                    )
                }
            };
            let parts = [part(), part(), part()];
            let set = Set::of_formula(Formula::or(parts.clone()), &names);
            if let Some(groups) = set.components_of_union(&parts).unwrap() {
                assert_eq!(groups.len(), set.component_regions().unwrap().len(), "{parts:?}");
                compared[usize::from(groups.len() > 1)] += 1;
            }
        }
        assert!(compared.iter().all(|&count| count > 3), "{compared:?}");
    }
}
