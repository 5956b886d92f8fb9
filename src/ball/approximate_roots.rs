//! ApproximateRoots: guesses for all complex roots, by Aberth's iteration. Nothing here is proved;
//! IntervalRoots checks the guesses.

use rug::Float;

use super::Disc;
use super::disc::BOUND_BITS;
use crate::budget::{self, Result};

#[derive(Clone)]
struct Complex(Float, Float);

impl Complex {
    fn new(precision: u32, re: f64, im: f64) -> Complex {
        Complex(Float::with_val(precision, re), Float::with_val(precision, im))
    }

    fn plus(&self, other: &Complex) -> Complex {
        Complex(self.0.clone() + &other.0, self.1.clone() + &other.1)
    }

    fn minus(&self, other: &Complex) -> Complex {
        Complex(self.0.clone() - &other.0, self.1.clone() - &other.1)
    }

    fn times(&self, Complex(c, d): &Complex) -> Complex {
        let Complex(a, b) = self;
        Complex(Float::with_val(a.prec(), a * c - b * d), Float::with_val(a.prec(), a * d + b * c))
    }

    fn inverse(&self) -> Complex {
        let Complex(a, b) = self;
        let norm = Float::with_val(a.prec(), a * a + b * b);
        Complex(a.clone() / &norm, -b.clone() / &norm)
    }

    fn size(&self) -> Float {
        Float::with_val(BOUND_BITS, self.0.hypot_ref(&self.1))
    }
}

/// Points on circles whose radii are the slopes of the Newton polygon.
fn first_guesses(coefficients: &[Complex], precision: u32) -> Vec<Complex> {
    let height = |i: usize| coefficients[i].size().log2().to_f64();
    let mut guesses = Vec::new();
    while guesses.len() + 1 < coefficients.len() {
        let start = guesses.len();
        let slopes = (start + 1..coefficients.len())
            .map(|end| ((height(end) - height(start)) / (end - start) as f64, end));
        let (slope, end) = slopes.max_by(|a, b| a.0.total_cmp(&b.0)).expect("a later coefficient");
        let radius = Float::with_val(precision, -slope).exp2();
        for i in start..end {
            let angle =
                0.7 + start as f64 + std::f64::consts::TAU * i as f64 / (end - start) as f64;
            guesses.push(Complex(radius.clone() * angle.cos(), radius.clone() * angle.sin()));
        }
    }
    guesses
}

/// Aberth's correction to one guess, or `None` if the value there is lost in rounding.
fn correction(coefficients: &[Complex], guesses: &[Complex], which: usize) -> Option<Complex> {
    let (z, precision) = (&guesses[which], guesses[which].0.prec());
    let zero = Complex::new(precision, 0.0, 0.0);
    let (mut value, mut slope, mut noise) = (zero.clone(), zero.clone(), Float::new(BOUND_BITS));
    let size = z.size();
    for coefficient in coefficients.iter().rev() {
        slope = slope.times(z).plus(&value);
        value = value.times(z).plus(coefficient);
        noise = noise * &size + coefficient.size();
    }
    if value.size() <= (noise * coefficients.len() as u32) >> (precision - 1) {
        return None;
    }
    let others = guesses.iter().enumerate().filter(|(i, _)| *i != which);
    let repulsion = others.fold(zero, |sum, (_, other)| sum.plus(&z.minus(other).inverse()));
    let step = slope.times(&value.inverse()).minus(&repulsion).inverse();
    (step.0.is_finite() && step.1.is_finite()).then_some(step)
}

/// One point, as a disc of radius zero, for each root of the polynomial of the discs' centres.
/// They tend to the roots as the precision grows. The leading centre must not be zero.
pub fn approximate_roots(coefficients: &[Disc], precision: u32) -> Result<Vec<Disc>> {
    let centres: Vec<_> =
        coefficients.iter().map(|c| Complex(c.re.clone(), c.im.clone())).collect();
    let zeros = centres.iter().take_while(|c| c.size() == 0).count();
    let centres = &centres[zeros..];
    let mut guesses = first_guesses(centres, precision);
    let mut moving: Vec<usize> = (0..guesses.len()).collect();
    // A multiple root gains a constant number of bits in each round.
    for _ in 0..50 + precision {
        for which in std::mem::take(&mut moving) {
            budget::checkpoint()?;
            if let Some(step) = correction(centres, &guesses, which) {
                guesses[which] = guesses[which].minus(&step);
                moving.push(which);
            }
        }
    }
    guesses.extend(vec![Complex::new(precision, 0.0, 0.0); zeros]);
    let point = |Complex(re, im)| Disc { re, im, radius: Float::new(BOUND_BITS) };
    Ok(guesses.into_iter().map(point).collect())
}
