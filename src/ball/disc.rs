//! Closed discs in the complex plane, with circular arithmetic.

use rug::float::Round;
use rug::{Float, Rational};

use super::Big;
use super::magnitude::Magnitude;

/// The paper's Δ(c, r), with a dyadic centre and radius.
#[derive(Clone, Debug)]
pub struct Disc {
    pub re: Float,
    pub im: Float,
    pub radius: Float,
}

/// The precision of radii and other bounds.
pub(super) const BOUND_BITS: u32 = 53;

/// A bound, rounded in the given direction.
pub(super) fn bound<T>(value: T, direction: Round) -> Float
where
    Float: rug::ops::AssignRound<T, Round = Round, Ordering = std::cmp::Ordering>,
{
    Float::with_val_round(BOUND_BITS, value, direction).0
}

impl From<&Big> for Disc {
    fn from(ball: &Big) -> Disc {
        Disc {
            re: ball.centre.clone(),
            im: Float::new(ball.centre.prec()),
            radius: ball.radius.to_float(),
        }
    }
}

impl Disc {
    /// Encloses the disc with this exact centre and non-negative radius.
    pub fn enclosing(re: &Rational, im: &Rational, radius: &Rational) -> Disc {
        let bits = |q: &Rational| q.numer().significant_bits() + q.denom().significant_bits();
        let precision = 64 + 2 * bits(re).max(bits(im)).max(bits(radius));
        let radius = Magnitude::of(&bound(radius, Round::Up));
        Disc::from_parts(Big::new(precision, re), Big::new(precision, im), radius)
    }

    fn from_parts(re: Big, im: Big, spread: Magnitude) -> Disc {
        Disc { radius: (re.radius + im.radius + spread).to_float(), re: re.centre, im: im.centre }
    }

    fn centre_size(&self, direction: Round) -> Float {
        bound(self.re.hypot_ref(&self.im), direction)
    }

    /// At least every absolute value.
    pub fn upper(&self) -> Float {
        bound(&self.centre_size(Round::Up) + &self.radius, Round::Up)
    }

    /// At most every absolute value; zero if the disc may contain zero.
    pub fn lower(&self) -> Float {
        bound(&self.centre_size(Round::Down) - &self.radius, Round::Down)
            .max(&Float::new(BOUND_BITS))
    }

    /// Encloses `self · factor + summand`, at the precision of `factor`.
    pub fn multiply_add(&self, factor: &Disc, summand: &Disc) -> Disc {
        use super::Ball;
        let precision = factor.re.prec();
        let mut re = Big::new(precision, &self.re * &factor.re - &self.im * &factor.im);
        let mut im = Big::new(precision, &self.re * &factor.im + &self.im * &factor.re);
        re.add(&Big::new(precision, &summand.re));
        im.add(&Big::new(precision, &summand.im));
        let [own, other, added] = [self, factor, summand].map(|disc| Magnitude::of(&disc.radius));
        let spread = Magnitude::of(&self.centre_size(Round::Up)) * other
            + Magnitude::of(&factor.upper()) * own;
        Disc::from_parts(re, im, spread + added)
    }

    /// False only if the discs are disjoint.
    pub fn may_meet(&self, other: &Disc) -> bool {
        let (re, im) =
            (bound(&self.re - &other.re, Round::Zero), bound(&self.im - &other.im, Round::Zero));
        bound(re.hypot_ref(&im), Round::Down) <= bound(&self.radius + &other.radius, Round::Up)
    }

    pub fn meets_real_axis(&self) -> bool {
        *self.im.as_abs() <= self.radius
    }

    /// The paper's dbl.
    pub fn doubled(&self) -> Disc {
        Disc { radius: self.radius.clone() << 1, ..self.clone() }
    }

    pub fn conjugate(&self) -> Disc {
        Disc { im: -self.im.clone(), ..self.clone() }
    }
}

/// A short decimal for a narration.
pub(super) fn brief(value: &Float, digits: usize) -> String {
    match value.to_f64() {
        0.0 if value.is_zero() => "0".into(),
        plain if (1e-3..1e6).contains(&plain.abs()) => {
            let decimals = (digits as i32 - 1 - plain.abs().log10().floor() as i32).max(0) as usize;
            format!("{plain:.decimals$}")
        }
        _ => value.to_string_radix(10, Some(digits)),
    }
}

/// An approximate description, for people.
impl std::fmt::Display for Disc {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let re = if *self.re.as_abs() <= self.radius { "0".into() } else { brief(&self.re, 8) };
        f.write_str(&re)?;
        if !self.meets_real_axis() {
            write!(f, " {} {}i", if self.im < 0 { '-' } else { '+' }, brief(&self.im.as_abs(), 8))?;
        }
        write!(f, " ± {}", brief(&self.radius, 2))
    }
}
