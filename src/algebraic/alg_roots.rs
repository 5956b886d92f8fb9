//! AlgRoots: the paper's root isolation data for a polynomial at a real algebraic vector.

use std::sync::Arc;

use rug::Float;

use super::root::Definition;
use super::{Fiber, Known, Prepared, Root, Vector};
use crate::ball::{self, Ball, Big, Disc, RootIsolation, interval_roots};
use crate::budget::{Result, limits, narrate, quietly};
use crate::poly::{IntPoly, Sign};

/// The discs of all complex roots, and the real roots with their multiplicities.
pub(super) struct AlgRoots {
    pub isolation: RootIsolation,
    pub real: Vec<(Root, u32)>,
}

/// The paper's quad(W) for each coordinate, made from its exact value alone.
fn neighbourhood(base: &Vector, precision: u32) -> Result<Vec<Big>> {
    let ball = |root: &Root| {
        if let Some(value) = root.as_rational() {
            return Ok(Big::new(precision, value));
        }
        let mut ball = Big::new(precision + 8, &root.floor_to(precision)?);
        ball.widen(2 - i64::from(precision));
        Ok(ball)
    };
    quietly(|| base.coordinates().into_iter().map(ball).collect())
}

/// Steps 2 and 3: the degree of the greatest common divisor with the derivative.
fn repeated_roots(fiber: &Fiber) -> Result<usize> {
    let (poly, main) = (fiber.exact(0), fiber.base.len());
    let chain = poly.psc(&poly.derivative(main), main)?;
    for (count, psc) in chain.iter().enumerate() {
        if quietly(|| fiber.base.sign(psc))? != Sign::Zero {
            return Ok(count);
        }
    }
    Ok(chain.len())
}

/// Conditions 3 and 4 of root isolation data. They make a disc that meets the axis hold a real root.
fn well_apart(isolation: &RootIsolation) -> bool {
    let doubled: Vec<Disc> = isolation.discs.iter().map(|(disc, _)| disc.doubled()).collect();
    doubled.iter().enumerate().all(|(i, disc)| {
        let mut others =
            doubled.iter().enumerate().filter(|(j, _)| i != *j).map(|(_, other)| other);
        disc.upper() <= isolation.outer_radius.clone() >> 1
            && disc.meets_real_axis() == isolation.discs[i].0.meets_real_axis()
            && !others
                .any(|o| disc.may_meet(o) || disc.meets_real_axis() && disc.conjugate().may_meet(o))
    })
}

/// The real roots, if each is seen to be the only root of its last vanishing derivative nearby.
fn real_roots(
    fiber: &Arc<Fiber>,
    isolation: &RootIsolation,
    precision: u32,
) -> Result<Option<Vec<(Root, u32)>>> {
    let mut roots = Vec::new();
    for (disc, multiplicity) in isolation.discs.iter().filter(|(disc, _)| disc.meets_real_axis()) {
        let bracket = [
            Float::with_val_round(precision, &disc.re - &disc.radius, rug::float::Round::Down).0,
            Float::with_val_round(precision, &disc.re + &disc.radius, rug::float::Round::Up).0,
        ];
        let slope = ball::evaluate(
            &fiber.bigs(*multiplicity, precision)?,
            &Big::between(precision, &bracket),
        );
        let Some(slope) = slope.sign() else { return Ok(None) };
        let (order, rising) = (multiplicity - 1, slope == Sign::Positive);
        let definition = Definition::Simple { fiber: fiber.clone(), order, rising };
        roots.push((Root::in_bracket(definition, bracket), *multiplicity as u32));
    }
    Ok(Some(roots))
}

/// Isolates the roots of `poly`, which has one variable more than `base`. `None` if it vanishes
/// identically there.
pub(super) fn alg_roots(base: &Vector, poly: &IntPoly) -> Result<Option<AlgRoots>> {
    let prepared = Prepared::new(poly.clone());
    let Some(fiber) = quietly(|| Fiber::new(&prepared, base, Known::default()))? else {
        return Ok(None);
    };
    let degree = fiber.degree();
    narrate(|| match prepared.degree() - degree {
        0 => format!("AlgRoots: the degree is {degree}"),
        _ => format!(
            "AlgRoots: leading coefficients vanish here, so the degree drops from {} to {degree}",
            prepared.degree()
        ),
    });
    let (mut precision, mut repeated) = (64, None);
    loop {
        limits::PRECISION.check(precision.into())?;
        narrate(|| format!("  trying {precision} bits"));
        let balls = prepared.big_coefficients(&neighbourhood(base, precision)?, precision)?;
        let discs: Vec<Disc> = balls.iter().map(Disc::from).collect();
        let seen = balls[degree].sign().is_some();
        let isolation = if seen { interval_roots(&discs)? } else { None };
        if let Some(isolation) = isolation {
            let missing = degree - isolation.discs.len();
            if missing > 0 && repeated.is_none() {
                let count = *repeated.insert(repeated_roots(&fiber)?);
                narrate(|| {
                    format!(
                        "  the subresultant coefficients say that there are {} distinct roots",
                        degree - count
                    )
                });
            }
            if missing > repeated.unwrap_or(0) {
                narrate(|| "  too few discs: one of them holds roots that differ".into());
            } else if !well_apart(&isolation) {
                narrate(|| "  the discs are too close to each other, to the axis or to R".into());
            } else if let Some(real) = real_roots(&fiber, &isolation, precision)? {
                narrate(|| {
                    format!("  each disc holds one distinct root; real roots: {}", real.len())
                });
                return Ok(Some(AlgRoots { isolation, real }));
            }
        } else if !seen {
            narrate(|| "  the leading coefficient cannot be told from zero yet".into());
        }
        precision *= 2;
    }
}
