//! How small a polynomial's value at an algebraic vector can be without being zero.
//!
//! Let h be the absolute logarithmic Weil height, L the sum of the absolute coefficients, and D
//! the degree of a field that holds the coordinates αᵢ. Liouville's inequality says that a non-zero
//! P(α) has log|P(α)| ≥ −D·(log L(P) + Σ degᵢ(P)·h(αᵢ)).
//!
//! Let αᵢ be a root of f(α₁, …, αᵢ₋₁, z), of degree eᵢ over the field of those coordinates. Its
//! conjugates have its height, and the heights of all roots add up to at most that of the
//! polynomial, so eᵢ·h(αᵢ) ≤ log L(f) + Σ degⱼ(f)·h(αⱼ). With D = Π eᵢ, expanding these bounds gives a
//! sum of products of distinct eᵢ with non-negative weights. So the bound only grows when each
//! unknown eᵢ is replaced by the degree of its polynomial.

use rug::Rational;

use super::root::Definition;
use super::{Fiber, Root};

fn rational_height(value: &Rational) -> f64 {
    let larger =
        if value.numer().cmp_abs(value.denom()).is_gt() { value.numer() } else { value.denom() };
    if *larger.as_abs() == 1 { 0.0 } else { larger.significant_bits().into() }
}

/// Heights of the coordinates met so far, and the product of their degrees.
struct Tower<'a> {
    coordinates: &'a [&'a Root],
    heights: Vec<Option<f64>>,
    degree: f64,
}

impl Tower<'_> {
    /// log L + Σ degⱼ·h(αⱼ) over the base, for a fiber's derivative.
    fn fiber_height(&mut self, fiber: &Fiber, order: usize) -> f64 {
        // A divided derivative multiplies the coefficients by binomials.
        let binomials =
            (order as f64 * (fiber.degree() as f64 + 1.0).log2()).min(fiber.degree() as f64);
        let mut height = fiber.poly.log_norm + binomials;
        for (place, &degree) in fiber.poly.degrees[..fiber.base.len()].iter().enumerate() {
            if degree > 0 {
                let known = self.heights[place];
                let own = known.unwrap_or_else(|| {
                    crate::budget::deeper(|| self.height(self.coordinates[place]))
                });
                self.heights[place] = Some(own);
                height += f64::from(degree) * own;
            }
        }
        height
    }

    fn height(&mut self, root: &Root) -> f64 {
        match root.definition() {
            Definition::Rational(value) => rational_height(value),
            Definition::Simple { fiber, order, .. } => {
                self.degree *= root.degree() as f64;
                self.fiber_height(fiber, *order) / root.degree() as f64
            }
        }
    }
}

/// A number b such that the fiber's derivative of this `order`, over its factorial, is zero at
/// `root` or at least 2⁻ᵇ in size. The last factor covers the rounding of these sums.
pub(super) fn separation_bits(fiber: &Fiber, order: usize, root: &Root) -> f64 {
    let coordinates = fiber.base.coordinates();
    let mut tower =
        Tower { coordinates: &coordinates, heights: vec![None; coordinates.len()], degree: 1.0 };
    let height =
        tower.fiber_height(fiber, order) + (fiber.degree() - order) as f64 * tower.height(root);
    tower.degree * height * 1.0001 + 1.0
}
