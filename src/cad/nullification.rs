//! Factors that vanish identically over a cell: where that happens, and what lifts in their place.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Cad, CellId};
use crate::algebraic::{Prepared, Vector};
use crate::budget::{Error, Result, par_map};
use crate::poly::{IntPoly, Polynomial, Var};

/// Lazard's evaluation: the first derivative, in lexicographic order, that does not vanish
/// identically over the point. Its roots there are those of Lazard's residue.
fn lazard_residue(poly: &IntPoly, point: &Vector) -> Result<IntPoly> {
    let mut residue = poly.clone();
    for variable in 0..point.len() {
        while point.nullifies(&residue, variable + 1)? {
            residue = residue.derivative(variable);
        }
    }
    Ok(residue)
}

/// Arguments for `subs` that shear the other variables along `main`: the simplest of a few that
/// give the factor a constant leading coefficient.
fn suggested_shear(factor: &Polynomial, main: &Var) -> String {
    let others = || factor.variables().iter().filter(|variable| *variable != main);
    let singles = others().map(|variable| vec![(variable, 1)]);
    let dense = (0..4).map(|power| others().zip((1i64..).map(|i| i.pow(power))).collect());
    let image = |(v, weight): (&Var, i64)| (v.clone(), Polynomial::sheared(v, main, weight));
    let shears: Vec<BTreeMap<Var, Polynomial>> =
        singles.chain(dense).map(|shear| shear.into_iter().map(image).collect()).collect();
    let cures = |shear: &&BTreeMap<_, _>| {
        factor.substitute(shear).is_ok_and(|f| f.degree(main) == f.total_degree())
    };
    let chosen = shears.iter().find(cures).or(shears.last()).into_iter().flatten();
    let text = |(variable, image): (&Var, &Polynomial)| {
        format!("{variable} = {}", image.text(std::slice::from_ref(variable)))
    };
    chosen.map(text).collect::<Vec<_>>().join(", ")
}

impl Cad {
    /// The polynomials that make sections in place of a factor that vanishes over `point`.
    pub(super) fn substitutes(
        &self,
        base: CellId,
        point: &Vector,
        factor: &IntPoly,
    ) -> Result<Vec<Arc<Prepared>>> {
        let projection = self.projected();
        let top_over_point = factor.width() == self.levels() && self.dimension(base) == 0;
        if projection.levels[factor.width()].constrained || projection.fragile && !top_over_point {
            return Err(self.nullification(base, factor));
        }
        let mut substitutes = vec![lazard_residue(factor, point)?.primitive()];
        if self.has_vertical_lines() {
            substitutes.extend(self.line_ends(base, factor)?);
        }
        Ok(substitutes.into_iter().map(Prepared::new).collect())
    }

    /// The error for a method that needs `factor` not to vanish identically over `base`.
    pub(super) fn nullification(&self, base: CellId, factor: &IntPoly) -> Error {
        let shear = suggested_shear(&self.named(factor), &self.variables[factor.width() - 1]);
        Error::Nullified(format!(
            "the decomposition is not well-based: `{}` vanishes identically over the cell {}; \
             try a change of variables such as subs(S, {shear}), or ask for components(S), which finds one",
            self.named(factor).primitive(),
            self.label(base),
        ))
    }

    /// Whether no factor vanishes identically over any point. It lifts nothing.
    pub fn is_well_based(&self) -> Result<bool> {
        Ok(!self
            .projection()?
            .levels
            .iter()
            .flat_map(|level| &level.factors)
            .any(|factor| factor.can_vanish))
    }

    /// The factors of one level that may vanish identically over some point.
    pub fn doubtful_factors(&self, level: usize) -> Result<Vec<Polynomial>> {
        let factors =
            self.projection()?.levels[level].factors.iter().filter(|factor| factor.can_vanish);
        Ok(factors.map(|factor| self.named(factor.prepared.poly())).collect())
    }

    /// Each factor that vanishes identically somewhere, with the cells over which it does.
    pub fn nullified(&self) -> Result<Vec<(Polynomial, Vec<CellId>)>> {
        let mut found = Vec::new();
        for factor in self
            .projection()?
            .levels
            .iter()
            .flat_map(|level| &level.factors)
            .filter(|f| f.can_vanish)
        {
            let (poly, level) = (factor.prepared.poly(), factor.prepared.poly().width() - 1);
            let over =
                |&cell: &CellId| Ok(self.vector(cell)?.nullifies(poly, level)?.then_some(cell));
            let cells = par_map(&self.cells(level)?, over)?.into_iter().flatten();
            found.push((self.named(poly).primitive(), cells.collect()));
        }
        Ok(found)
    }
}
