//! A cheap guess at a good order of the variables.

use crate::poly::{Polynomial, Var};

/// How costly it looks to project a variable away, cheapest least: the sum of its degrees, then
/// Brown's measures, then the number of leading coefficients that are not constant.
fn cost(polynomials: &[Polynomial], variable: &Var) -> [u32; 5] {
    let mut cost = [0; 5];
    for polynomial in polynomials {
        let Some(place) = polynomial.variables().iter().position(|v| v == variable) else {
            continue;
        };
        let degree = polynomial.degree(variable);
        cost[0] += if polynomial.variables().len() > 1 { degree } else { 0 };
        cost[1] = cost[1].max(degree);
        for (row, _) in polynomial.terms().filter(|(row, _)| row[place] > 0) {
            let total: u32 = row.iter().sum();
            cost[2] = cost[2].max(total);
            cost[3] += 1;
            cost[4] += u32::from(row[place] == degree && total > degree);
        }
    }
    cost
}

/// The variables of all `blocks`, block by block, each block with the variable that is best
/// projected first at its end. Ties keep their order.
pub fn good_order(polynomials: &[Polynomial], blocks: &[Vec<Var>]) -> Vec<Var> {
    let sorted = |block: &Vec<Var>| {
        let mut block = block.clone();
        block.sort_by_cached_key(|variable| std::cmp::Reverse(cost(polynomials, variable)));
        block
    };
    blocks.iter().flat_map(sorted).collect()
}
