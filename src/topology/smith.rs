//! The Smith normal form of what is left of a boundary matrix after its unit pivots.

use rug::Integer;

use super::reduction::Chain;
use crate::budget::{self, Result};

fn dense(columns: &[Chain]) -> Vec<Vec<Integer>> {
    let mut rows: Vec<u32> = columns.iter().flatten().map(|entry| entry.0).collect();
    rows.sort_unstable();
    rows.dedup();
    let spread = |column: &Chain| {
        let mut entries = vec![Integer::new(); rows.len()];
        column
            .iter()
            .for_each(|&(row, value)| entries[rows.partition_point(|&r| r < row)] = value.into());
        entries
    };
    columns.iter().map(spread).collect()
}

/// The non-zero invariant factors, each dividing the next.
pub(super) fn invariant_factors(columns: &[Chain]) -> Result<Vec<Integer>> {
    let mut matrix = dense(columns);
    let mut diagonal = Vec::new();
    loop {
        budget::checkpoint()?;
        let entries = matrix
            .iter()
            .enumerate()
            .flat_map(|(c, column)| column.iter().enumerate().map(move |(r, value)| (value, c, r)));
        let Some((_, c, r)) = entries.filter(|entry| *entry.0 != 0).min_by(|a, b| a.0.cmp_abs(b.0))
        else {
            break;
        };
        // The least entry leaves smaller remainders in its row and column, until it is alone.
        let mut pivot = matrix.swap_remove(c);
        let least = pivot[r].clone();
        for column in &mut matrix {
            let quotient = Integer::from(&column[r] / &least);
            column.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &quotient * above);
        }
        if matrix.iter().all(|column| column[r] == 0) {
            pivot.iter_mut().for_each(|entry| *entry %= &least);
            if pivot.iter().all(|entry| *entry == 0) {
                diagonal.push(least.abs());
                continue;
            }
            pivot[r] = least;
        }
        matrix.push(pivot);
    }
    for i in 0..diagonal.len() {
        for j in i + 1..diagonal.len() {
            (diagonal[i], diagonal[j]) = (
                diagonal[i].gcd_ref(&diagonal[j]).into(),
                diagonal[i].lcm_ref(&diagonal[j]).into(),
            );
        }
    }
    Ok(diagonal)
}
