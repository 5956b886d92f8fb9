//! Questions with a truth value, a point or a number for an answer.

use super::circuit::{Circuit, Literal};
use super::order::{Free, Plan};
use super::search::{Scope, Verdict};
use super::site::Site;
use super::tree::{Tree, Walk};
use crate::algebraic::{Point, Real};
use crate::budget::{self, Error, Result};
use crate::formula::{Formula, Relation, Term};
use crate::poly::{Polynomial, Sign, Var};

impl Circuit {
    /// The truth at a point that has all the free variables.
    pub fn holds(&mut self, literal: Literal, point: &Point) -> Result<bool> {
        let literal = self.reduce(literal)?;
        let free = self.free(literal);
        point.select(&Vec::from_iter(free.iter().cloned()))?;
        let order: Vec<Var> =
            point.variables().iter().filter(|v| free.contains(v)).cloned().collect();
        let vector = point.vector_of(&order)?;
        let search = |plan: &Plan| {
            let origin = Site::origin(&plan.program.table);
            let site =
                vector.coordinates().into_iter().fold(origin, |site, root| site.at_root(root));
            Ok(Scope::new(&plan.program, &site).settle(plan.wire)?.0)
        };
        Ok(self.race(literal, Free::InOrder(&order), search)?.0)
    }

    /// Whether some values of the free variables make the formula true.
    pub fn is_satisfiable(&mut self, literal: Literal) -> Result<bool> {
        budget::phase(|| "searching for a solution".into(), 0);
        let free = Vec::from_iter(self.free(literal).iter().cloned());
        let sentence = self.exists(&free, literal);
        let sentence = self.reduce(sentence)?;
        // Independent parts are each given their own order of variables.
        let (all, parts) = self.junction(sentence);
        for part in parts {
            if self.holds(part, &Point::default())? != all {
                return Ok(!all);
            }
        }
        Ok(all)
    }

    /// A point in `variables`, which include the free ones, of a formula that is satisfiable.
    pub fn solution(&mut self, literal: Literal, variables: &[Var]) -> Result<Point> {
        let literal = self.reduce(literal)?;
        let search = |plan: &Plan| {
            let mut found = None;
            let visit = &mut |site: &_, &(truth, _): &Verdict| {
                found = truth.then(|| Site::padded(site, plan.order.len()));
                Ok(!truth)
            };
            let walk = Walk { wire: plan.wire, disjoint: false, visit };
            walk.run(&plan.program, &Site::origin(&plan.program.table))?;
            found.ok_or_else(|| Error::internal("a satisfiable formula has no solution"))
        };
        let (site, plan) = self.race(literal, Free::AnyOrder(variables), search)?;
        Point::new(&site.vector, &plan.order).select(variables)
    }
}

/// The truth of a sentence.
pub fn decide(sentence: &Formula) -> Result<bool> {
    let free: Vec<String> = sentence.free_variables().iter().map(|v| format!("`{v}`")).collect();
    if !free.is_empty() {
        let verb = if free.len() == 1 { "is" } else { "are" };
        return Err(Error::invalid(format!(
            "this is not a sentence: {} {verb} free",
            free.join(", ")
        )));
    }
    let (mut circuit, literal) = Circuit::of(sentence)?;
    circuit.is_satisfiable(literal)
}

/// The truth of any formula at a point that has its free variables.
pub fn holds(formula: &Formula, point: &Point) -> Result<bool> {
    if !formula.has_quantifier() {
        return formula.holds(point);
    }
    let (mut circuit, literal) = Circuit::of(formula)?;
    circuit.holds(literal, point)
}

/// A point in `variables`, which include the free ones, that satisfies the formula.
pub fn find(formula: &Formula, variables: &[Var]) -> Result<Option<Point>> {
    let (mut circuit, literal) = Circuit::of(formula)?;
    circuit.is_satisfiable(literal)?.then(|| circuit.solution(literal, variables)).transpose()
}

pub fn equivalent(first: &Formula, second: &Formula) -> Result<bool> {
    let (mut circuit, first) = Circuit::of(first)?;
    let second = circuit.lower(second)?;
    let differ = circuit.choice(first, !second, second);
    Ok(!circuit.is_satisfiable(differ)?)
}

/// A real number or an infinity.
pub enum Extreme {
    Finite(Real),
    Infinite(Sign),
}

/// The greatest lower bound of a term on the part of a set where it is defined.
pub fn infimum(term: &Term, set: &Formula) -> Result<Extreme> {
    let (mut circuit, inside) = Circuit::of(set)?;
    let level = [circuit.fresh()];
    let threshold = Polynomial::variable(&level[0]).into();
    let below = circuit.lower(&Formula::compare(term.clone(), Relation::Less, threshold))?;
    let body = circuit.all([inside, below]);
    let bound: Vec<Var> = circuit.free(body).iter().filter(|v| **v != level[0]).cloned().collect();
    let beaten = circuit.exists(&bound, body);
    let beaten = circuit.reduce(beaten)?;
    let (survey, plan) = circuit.survey(beaten, Free::InOrder(&level), false)?;
    let cut = match survey.tree {
        Tree::Leaf(true) => return Ok(Extreme::Infinite(Sign::Negative)),
        Tree::Leaf(false) => return Ok(Extreme::Infinite(Sign::Positive)),
        Tree::Split(cuts, _) => cuts[0],
    };
    let minimal = Polynomial::from_integer(plan.program.table.poly(cut.factor), &level);
    Ok(Extreme::Finite(Real::roots(&minimal)?.swap_remove(cut.index - 1).0))
}
