//! `_root_k`, which counts distinct roots, in terms of root functions, which count multiplicities.

use std::collections::BTreeMap;

use crate::budget::limits::Limit;
use crate::budget::{Result, deeper};
use crate::formula::{Formula, Quantifier, Relation, RootFunction};
use crate::poly::{Polynomial, Var};

const DEGREE: Limit = Limit { what: "the degree of a `_root_` with parameters", most: 16 };

/// `variable` compared with a distinct real root, counted from the lowest or from the highest.
pub fn comparison(
    variable: &Var,
    relation: Relation,
    polynomial: &Polynomial,
    index: usize,
    from_top: bool,
) -> Result<Formula> {
    let (_, factors) = polynomial.factor()?;
    let polynomial = factors.iter().try_fold(Polynomial::constant(1), |p, (f, _)| p.times(f))?;
    if !from_top {
        return Distinct { variable, polynomial, relation }.root(index);
    }
    let mirror = -&Polynomial::variable(variable);
    let polynomial =
        polynomial.substitute(&BTreeMap::from([(variable.clone(), mirror.clone())]))?;
    let mirrored = Distinct { variable, polynomial, relation: relation.mirrored() }.root(index)?;
    mirrored.substitute(&BTreeMap::from([(variable.clone(), mirror.into())]))
}

/// The polynomial is square-free, though not at every point of its other variables.
struct Distinct<'a> {
    variable: &'a Var,
    polynomial: Polynomial,
    relation: Relation,
}

impl Distinct<'_> {
    fn atom(&self, relation: Relation, index: usize) -> Formula {
        let (polynomial, variable) = (self.polynomial.clone(), self.variable.clone());
        Formula::Root(relation, RootFunction { polynomial, variable, index })
    }

    fn root(&self, index: usize) -> Result<Formula> {
        if index == 1 || self.polynomial.variables().len() == 1 {
            return Ok(self.atom(self.relation, index));
        }
        DEGREE.check(self.polynomial.degree(self.variable).into())?;
        Ok(self.after(1, index - 1))
    }

    /// The comparison with the root that lies `steps` distinct ones above root number `start`.
    fn after(&self, start: usize, steps: usize) -> Formula {
        if start.saturating_add(steps) > self.polynomial.degree(self.variable) as usize {
            return Formula::Constant(false);
        }
        if steps == 0 {
            return self.atom(self.relation, start);
        }
        let both = Formula::and([start, start + 1].map(|index| self.atom(Relation::Equal, index)));
        let repeated =
            Formula::quantified(Quantifier::Exists, std::slice::from_ref(self.variable), both);
        let rises = Formula::and([repeated.negated(), deeper(|| self.after(start + 1, steps - 1))]);
        match deeper(|| self.after(start + 1, steps)) {
            Formula::Constant(false) => rises,
            later => Formula::or([rises, Formula::and([repeated, later])]),
        }
    }
}
