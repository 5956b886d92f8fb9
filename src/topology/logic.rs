//! What topology needs of logic, for formulas of polynomial atoms.

use crate::algebraic::Point;
use crate::budget::Result;
use crate::cad::Region;
use crate::formula::Formula;

pub fn signs_only(formula: &Formula) -> Result<Formula> {
    Ok(formula.clone())
}

pub fn holds(formula: &Formula, point: &Point) -> Result<bool> {
    formula.holds(point)
}

pub fn describe(region: &Region) -> Result<Formula> {
    let cells = region.cells()?.iter().map(|&cell| region.cad().formula(cell));
    region.frame().formula_out(&Formula::or(cells))
}

#[cfg(test)]
pub fn decide(formula: &Formula) -> Result<bool> {
    formula.holds(&Point::default())
}
