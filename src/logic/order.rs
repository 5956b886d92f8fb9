//! Chooses the order of the variables, by racing a few guesses with growing amounts of fuel.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Literal, Node};
use super::factors::Table;
use super::program::{Program, Wire};
use crate::budget::{self, Result, deeper};
use crate::poly::{Polynomial, Var};

/// The fuel of each guess in the first round, and its growth from round to round.
const FIRST_FUEL: u64 = 20_000;
const GROWTH: u64 = 3;

/// Which variable of a block is projected away first.
#[derive(Clone, Copy)]
enum Guess {
    /// The one with the least sum of degrees.
    DegreeSum,
    /// Brown's rule: the least degree, then the lowest terms, then the fewest.
    Brown,
    LastWritten,
    FirstWritten,
}

const GUESSES: [Guess; 4] =
    [Guess::DegreeSum, Guess::Brown, Guess::LastWritten, Guess::FirstWritten];

/// A formula ready to be searched, with its free variables in `order`.
pub struct Plan {
    pub program: Program,
    pub wire: Wire,
    pub order: Vec<Var>,
}

impl Guess {
    fn measure(self, variable: &Var, polynomials: &[&Polynomial]) -> [u64; 3] {
        let (mut sum, mut highest, mut total, mut terms) = (0, 0, 0, 0);
        for polynomial in polynomials {
            let Some(place) = polynomial.variables().iter().position(|v| v == variable) else {
                continue;
            };
            let degree = u64::from(polynomial.degree(variable));
            // A bound on one variable adds little to any projection.
            sum += if polynomial.variables().len() > 1 { degree } else { degree - 1 };
            highest = highest.max(degree);
            for (row, _) in polynomial.terms().filter(|(row, _)| row[place] > 0) {
                (total, terms) = (total.max(row.iter().sum::<u32>().into()), terms + 1);
            }
        }
        match self {
            Guess::DegreeSum => [sum, highest, terms],
            Guess::Brown => [highest, total, terms],
            Guess::LastWritten | Guess::FirstWritten => [0; 3],
        }
    }

    /// The variables, outermost first. A root function's own comes after its others if it can.
    fn sort(self, circuit: &Circuit, variables: &[Var], body: Literal) -> Vec<Var> {
        let (mut polynomials, mut roots) = (Vec::new(), Vec::new());
        for atom in circuit.atoms(body) {
            match atom {
                Node::Sign(factors, _) => polynomials.extend(factors),
                Node::Root(_, root) => roots.push(root),
                _ => {}
            }
        }
        polynomials.extend(roots.iter().map(|root| &root.polynomial));
        polynomials.sort();
        polynomials.dedup();
        let mut waiting = variables.to_vec();
        if !matches!(self, Guess::FirstWritten) {
            waiting.reverse();
        }
        waiting.sort_by_cached_key(|variable| self.measure(variable, &polynomials));
        let mut order = Vec::new();
        while !waiting.is_empty() {
            let is_needed = |v: &Var| {
                let mut others = roots.iter().filter(|root| root.variable != *v);
                others.any(|root| root.polynomial.contains(v) && waiting.contains(&root.variable))
            };
            let next = waiting.iter().position(|v| !is_needed(v)).unwrap_or(0);
            order.push(waiting.remove(next));
        }
        order.reverse();
        order
    }
}

/// Splits each block into single quantifiers, each over as little as it can be.
struct Nesting<'a> {
    circuit: &'a mut Circuit,
    guess: Guess,
    done: FxHashMap<Literal, Literal>,
    bound: FxHashMap<(Var, Literal), Literal>,
}

impl Nesting<'_> {
    fn literal(&mut self, literal: Literal) -> Result<Literal> {
        let positive = literal.positive();
        if !self.circuit.has_quantifier(literal) {
            return Ok(literal);
        }
        if !self.done.contains_key(&positive) {
            let result = match self.circuit.node(positive).clone() {
                Node::All(parts) => {
                    let parts = parts.into_iter().map(|part| deeper(|| self.literal(part)));
                    let parts = parts.collect::<Result<Vec<_>>>()?;
                    self.circuit.all(parts)
                }
                Node::Exists(block, body) => {
                    let order = self.guess.sort(self.circuit, &block, body);
                    let body = deeper(|| self.literal(body))?;
                    order.iter().rev().try_fold(body, |body, variable| self.bind(variable, body))?
                }
                _ => positive,
            };
            self.done.insert(positive, result);
        }
        Ok(self.done[&positive].unless(literal.is_negated()))
    }

    fn bind(&mut self, variable: &Var, body: Literal) -> Result<Literal> {
        if !self.circuit.free(body).contains(variable) {
            return Ok(body);
        }
        if let Some(&result) = self.bound.get(&(variable.clone(), body)) {
            return Ok(result);
        }
        budget::spend(5)?;
        let cases = self.circuit.disjuncts(body);
        let (inside, mut outside): (Vec<_>, Vec<_>) = (self.circuit.conjuncts(body).into_iter())
            .partition(|&part| self.circuit.free(part).contains(variable));
        let result = if cases.len() > 1 {
            let cases = cases.into_iter().map(|case| deeper(|| self.bind(variable, case)));
            let cases = cases.collect::<Result<Vec<_>>>()?;
            self.circuit.any(cases)
        } else if outside.is_empty() {
            self.circuit.exists(std::slice::from_ref(variable), body)
        } else {
            let inner = self.circuit.all(inside);
            outside.push(deeper(|| self.bind(variable, inner))?);
            self.circuit.all(outside)
        };
        self.bound.insert((variable.clone(), body), result);
        Ok(result)
    }
}

/// The free variables of a problem.
#[derive(Clone, Copy)]
pub enum Free<'a> {
    InOrder(&'a [Var]),
    AnyOrder(&'a [Var]),
}

impl Circuit {
    /// Runs `work` on plans for the formula until it finishes on one. Fuel is counted, not timed,
    /// so the same plan wins every time.
    pub(super) fn race<T>(
        &mut self,
        literal: Literal,
        free: Free,
        work: impl Fn(&Plan) -> Result<T>,
    ) -> Result<(T, Plan)> {
        let table = Rc::new(Table::default());
        let (mut plans, mut tried) = (Vec::new(), Vec::new());
        for guess in GUESSES {
            let order = match free {
                Free::InOrder(order) => order.to_vec(),
                Free::AnyOrder(variables) => guess.sort(self, variables, literal),
            };
            let (done, bound) = Default::default();
            let nested = Nesting { circuit: self, guess, done, bound }.literal(literal)?;
            if tried.contains(&(nested, order.clone())) {
                continue;
            }
            tried.push((nested, order.clone()));
            let mut program = Program::new(&table);
            let plan = Plan { wire: program.compile(self, nested, &order)?, program, order };
            if let Some(result) = budget::attempt(FIRST_FUEL, || work(&plan))? {
                return Ok((result, plan));
            }
            plans.push(plan);
        }
        let mut fuel = FIRST_FUEL;
        while plans.len() > 1 {
            fuel = fuel.saturating_mul(GROWTH);
            for place in 0..plans.len() {
                if let Some(result) = budget::attempt(fuel, || work(&plans[place]))? {
                    return Ok((result, plans.swap_remove(place)));
                }
            }
        }
        let only = plans.remove(0);
        Ok((work(&only)?, only))
    }
}
