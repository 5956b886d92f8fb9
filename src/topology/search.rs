//! Looks for a decomposition that answers a question: an order, perhaps a shear, and as many
//! equational constraints as are valid.
//!
//! No cheap measure knows which order is fast or well-based, so the candidates take turns, each
//! keeping its finished steps. The likelier ones get more fuel, and every round doubles it.

use super::shear::repairs;
use super::substitution::{polynomials, solve_equations};
use crate::budget::{self, Error, Result, narrate};
use crate::cad::{Condition, Constraints, Frame, Region, Strategy, good_order};
use crate::formula::Formula;
use crate::logic;
use crate::poly::Var;

/// The fuel of the first candidate's first turn.
const FIRST_FUEL: u64 = 400_000;
/// How many orders are tried at most.
const ORDERS: usize = 24;

struct Candidate {
    frame: Frame,
    constraints: Constraints,
    /// The number of shears in its frame.
    generation: usize,
    region: Option<Region>,
}

pub(super) struct Search {
    /// `Sign` atoms in the user's variables.
    formula: Formula,
    /// Variables that come after the frame's, and stay as they are.
    tail: Vec<Var>,
    /// The most that a new candidate may use.
    constraints: Constraints,
    candidates: Vec<Candidate>,
    fuel: u64,
}

/// `order`, then the orders nearest to it.
fn orders(order: Vec<Var>) -> Vec<Vec<Var>> {
    // Each step moves one of the variables that are left to the end; its rank is how far.
    let mut partial = vec![(0, order, Vec::new())];
    while !partial[0].1.is_empty() {
        let mut longer = Vec::new();
        for (rank, left, chosen) in &partial {
            for place in (0..left.len()).rev() {
                let mut rest: Vec<Var> = left.clone();
                let chosen = [vec![rest.remove(place)], Vec::clone(chosen)].concat();
                let weight = if chosen.len() == 1 { 2 } else { 3 };
                longer.push((rank + weight * (rest.len() - place), rest, chosen));
            }
        }
        longer.sort_by_key(|entry| entry.0);
        longer.truncate(ORDERS);
        partial = longer;
    }
    partial.into_iter().map(|(_, _, order)| order).collect()
}

impl Search {
    /// For the set where any formula holds.
    pub fn for_set(formula: &Formula, variables: &[Var]) -> Result<Search> {
        let formula = logic::signs_only(formula)?;
        let frame = solve_equations(&formula, variables)?;
        Search::new(formula, &frame, &[], Constraints::All)
    }

    /// For a formula of `Sign` atoms, with the frame's variables first and those of `tail` after.
    pub fn new(
        formula: Formula,
        frame: &Frame,
        tail: &[Var],
        constraints: Constraints,
    ) -> Result<Search> {
        let blocks = [frame.inner().to_vec(), tail.to_vec()];
        let mut order = good_order(&polynomials(&frame.formula_in(&formula)?), &blocks);
        let tail = order.split_off(frame.inner().len());
        let candidate = |order: Vec<Var>| Candidate {
            frame: frame.reordered(&order),
            constraints,
            generation: 0,
            region: None,
        };
        let candidates = orders(order).into_iter().map(candidate).collect();
        Ok(Search { formula, tail, constraints, candidates, fuel: FIRST_FUEL })
    }

    fn region(&mut self, place: usize) -> Result<Region> {
        let Candidate { frame, constraints, region, .. } = &mut self.candidates[place];
        if let Some(region) = region {
            return Ok(region.clone());
        }
        let variables = [frame.inner(), &self.tail].concat();
        let condition = Condition::new(
            &frame.formula_in(&self.formula)?,
            &variables,
            Strategy::free(*constraints),
        )?;
        Ok(region.insert(Region::of_condition(condition, frame.clone())).clone())
    }

    /// Replaces a candidate in which a factor vanished identically: by one with fewer constraints
    /// if its cells could not even be `lifted`, else by sheared ones.
    fn replace(&mut self, place: usize, region: &Region, lifted: bool) -> Result<()> {
        let candidate = &mut self.candidates[place];
        if !lifted && candidate.constraints != Constraints::None {
            candidate.constraints = if candidate.constraints == Constraints::All {
                Constraints::Top
            } else {
                Constraints::None
            };
            candidate.region = None;
            return Ok(());
        }
        let generation = candidate.generation;
        let frames = repairs(region.cad(), region.frame(), generation)?;
        self.candidates.remove(place);
        for (number, frame) in frames.into_iter().enumerate() {
            let child = Candidate {
                frame,
                constraints: self.constraints,
                generation: generation + 1,
                region: None,
            };
            // Orders keep polynomials sparse, so shears wait behind them.
            let behind = self
                .candidates
                .iter()
                .rposition(|other| other.generation <= generation + 1)
                .map_or(0, |last| last + 1);
            let early = (generation == 0
                && number == 0
                && self.candidates.iter().take(6).all(|c| c.generation == 0))
            .then_some(5);
            self.candidates.insert(
                early.unwrap_or(behind).clamp(place, self.candidates.len()).min(behind.max(place)),
                child,
            );
        }
        Ok(())
    }

    /// The first candidate for which `goal` succeeds. It stays first for the next question.
    pub fn run(&mut self, goal: impl Fn(&Region) -> Result<()>) -> Result<Region> {
        let mut refusal = Error::internal("no decomposition is left to try");
        while !self.candidates.is_empty() {
            let mut place = 0;
            while place < self.candidates.len() {
                let share = self.fuel / if place == 0 { 1 } else { 4 * place * place } as u64;
                if share < FIRST_FUEL / 64 {
                    break;
                }
                let region = self.region(place)?;
                let cells = budget::attempt(share, || region.cells().map(drop));
                let lifted = matches!(cells, Ok(Some(())));
                // With its cells built a candidate is nearly done, so it may go on for longer.
                let outcome = if lifted {
                    budget::attempt(share.saturating_mul(4), || goal(&region))
                } else {
                    cells
                };
                match outcome {
                    Ok(Some(())) => {
                        self.candidates[..=place].rotate_right(1);
                        self.candidates[1..].iter_mut().for_each(|other| other.region = None);
                        narrate(|| chosen(&region));
                        return Ok(region);
                    }
                    Ok(None) => place += 1,
                    Err(Error::Nullified(_)) => self.replace(place, &region, lifted)?,
                    Err(limit @ Error::Limit(_)) => {
                        refusal = limit;
                        self.candidates.remove(place);
                    }
                    Err(error) => return Err(error),
                }
            }
            self.fuel = self.fuel.saturating_mul(2);
        }
        Err(refusal)
    }
}

fn chosen(region: &Region) -> String {
    let (frame, cad) = (region.frame(), region.cad());
    let order: Vec<&str> = cad.variables().iter().map(Var::name).collect();
    let solved = if frame.is_onto() { "" } else { ", after solving equations for the others" };
    let sheared = if frame.is_sheared() { ", sheared to be well-based" } else { "" };
    format!(
        "topology: decomposed in the order {}{solved}{sheared}; {} stacks",
        order.join(", "),
        cad.lifted()
    )
}
