//! An upper bound on the number of common roots, from the rank of the Sylvester matrix.

use super::Ball;
use crate::budget::{self, Result};

/// Whether any two polynomials in the balls are seen to have at most one common complex root,
/// multiplicities counted. Both must have degree at least one.
///
/// With two common roots, the multiples of `f` and `g` of degree below deg f + deg g − 1 would be
/// linearly dependent. Elimination with pivots that exclude zero shows that they are not.
pub fn share_at_most_one_root<B: Ball>(f: &[B], g: &[B]) -> Result<bool> {
    let columns = f.len() + g.len() - 3;
    let multiples = |polynomial: &[B], count: usize| -> Vec<Vec<B>> {
        let row = |shift: usize| {
            let mut row = vec![polynomial[0].like(0.0); columns];
            row[shift..][..polynomial.len()].clone_from_slice(polynomial);
            row
        };
        (0..count).map(row).collect()
    };
    let mut rows = [multiples(f, g.len() - 2), multiples(g, f.len() - 2)].concat();
    for column in (0..columns).rev() {
        budget::checkpoint()?;
        let sizes =
            rows.iter().enumerate().filter_map(|(i, row)| Some((row[column].log_lower()?, i)));
        let Some((_, best)) = sizes.max() else { continue };
        let pivot = rows.swap_remove(best);
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let Some(ratio) = row[column].over(&pivot[column]) else { return Ok(false) };
            let others = row.iter_mut().zip(&pivot).enumerate();
            for (_, (entry, above)) in
                others.filter(|(i, (_, above))| *i != column && !above.is_zero())
            {
                let mut product = ratio.clone();
                product.multiply(above);
                entry.subtract(&product);
            }
            row[column] = ratio.like(0.0);
        }
    }
    Ok(rows.is_empty())
}
