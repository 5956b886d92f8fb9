//! ZeroTest as in the paper: h vanishes at a root of f exactly if that root's multiplicity in f·h
//! is greater than in f.

use super::alg_roots::alg_roots;
use super::{Fiber, Prepared, Vector};
use crate::budget::{Error, Result, narrate, quietly};
use crate::poly::{IntPoly, Sign};

/// Whether the complex discs and subresultants of the paper's algorithms are quick on `poly`.
/// Larger input goes to real root isolation and the separation bound.
pub(super) fn is_small(poly: &IntPoly) -> bool {
    let others: u32 = (0..poly.width() - 1).map(|variable| poly.degree(variable)).sum();
    poly.main_degree() <= 8 && others <= 6 && poly.bits() <= 1200
}

/// Whether a polynomial in the vector's coordinates is zero there.
pub(super) fn zero_test(vector: &Vector, poly: &IntPoly) -> Result<bool> {
    let Some(last) = poly.level().checked_sub(1) else { return Ok(poly.is_zero()) };
    let (poly, base, root) = (poly.widened(last + 1), vector.prefix(last), vector.coordinate(last));
    if Fiber::formal(&Prepared::new(poly.clone()), base).quick_sign(0, root, None)?.is_some() {
        narrate(|| "ZeroTest: not zero, since the value on the discs excludes zero".into());
        return Ok(false);
    }
    narrate(|| "ZeroTest: the value on the discs contains zero, which proves nothing".into());
    let product = root.polynomial(last, last + 1).times(&poly)?;
    if !is_small(&product) {
        narrate(|| {
            "ZeroTest: refining until the value leaves zero or passes the separation bound".into()
        });
        return Ok(vector.sign(&poly)? == Sign::Zero);
    }
    if quietly(|| base.nullifies(&poly, last))? {
        narrate(|| "ZeroTest: zero, since it vanishes identically in the last variable".into());
        return Ok(true);
    }
    narrate(|| {
        "ZeroTest: isolating the roots of its product with the last coordinate's polynomial".into()
    });
    let roots =
        alg_roots(base, &product)?.ok_or_else(|| Error::internal("a product vanishes"))?.real;
    let place = root.find_among(&roots.iter().map(|(root, _)| root).collect::<Vec<_>>())?;
    narrate(|| match roots[place].1 {
        1 => {
            "ZeroTest: not zero, since the coordinate is still a simple root of the product".into()
        }
        m => format!("ZeroTest: zero, since the coordinate's multiplicity rose from 1 to {m}"),
    });
    Ok(roots[place].1 > 1)
}
