//! Sparse polynomials over Z in numbered variables: representation and linear operations.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use rug::Integer;

use super::Sign;

/// A polynomial over Z in the variables `0..width`. The last one is the main variable.
///
/// Terms are non-zero, distinct, and in descending lexicographic order with the last variable
/// most significant, so equal polynomials of one width are equal as values.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct IntPoly {
    width: usize,
    /// A row of `width` exponents for each term.
    exponents: Vec<u32>,
    coefficients: Vec<Integer>,
}

fn term_order(a: &[u32], b: &[u32]) -> Ordering {
    b.iter().rev().cmp(a.iter().rev())
}

impl IntPoly {
    pub fn zero(width: usize) -> IntPoly {
        IntPoly::from_sorted(width, Vec::new(), Vec::new())
    }

    pub fn constant(width: usize, value: impl Into<Integer>) -> IntPoly {
        IntPoly::from_unsorted(width, vec![0; width], vec![value.into()])
    }

    /// `variable` to the `power`.
    pub fn monomial(width: usize, variable: usize, power: u32) -> IntPoly {
        let mut exponents = vec![0; width];
        exponents[variable] = power;
        IntPoly::from_sorted(width, exponents, vec![Integer::from(1)])
    }

    pub(super) fn from_sorted(width: usize, exponents: Vec<u32>, values: Vec<Integer>) -> IntPoly {
        IntPoly { width, exponents, coefficients: values }
    }

    /// The sum of terms in any order, given a row of `width` exponents for each.
    pub fn from_unsorted(width: usize, exponents: Vec<u32>, mut values: Vec<Integer>) -> IntPoly {
        let row = |term: usize| &exponents[term * width..][..width];
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| term_order(row(a), row(b)));
        let mut sum = IntPoly::zero(width);
        for like in order.chunk_by(|&a, &b| row(a) == row(b)) {
            let mut value = std::mem::take(&mut values[like[0]]);
            like[1..].iter().for_each(|&term| value += &values[term]);
            if value != 0 {
                sum.exponents.extend_from_slice(row(like[0]));
                sum.coefficients.push(value);
            }
        }
        sum
    }

    /// The sum of `terms`, each with its exponents rewritten into a zeroed row of `width`.
    fn rewritten<'a>(
        width: usize,
        terms: impl Iterator<Item = (&'a [u32], Integer)>,
        rewrite: impl Fn(&[u32], &mut [u32]),
    ) -> IntPoly {
        let (mut exponents, mut values) = (Vec::new(), Vec::new());
        for (row, value) in terms {
            let start = exponents.len();
            exponents.resize(start + width, 0);
            rewrite(row, &mut exponents[start..]);
            values.push(value);
        }
        IntPoly::from_unsorted(width, exponents, values)
    }

    fn owned_terms(&self) -> impl Iterator<Item = (&[u32], Integer)> {
        self.terms().map(|(row, value)| (row, value.clone()))
    }

    /// The sum of many polynomials of one width, in time near their total size.
    pub fn sum<'a>(width: usize, summands: impl IntoIterator<Item = &'a IntPoly>) -> IntPoly {
        let terms = summands.into_iter().flat_map(IntPoly::owned_terms);
        IntPoly::rewritten(width, terms, |row, out| out.copy_from_slice(row))
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// Each term's exponents and coefficient, the leading one first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &Integer)> + Clone {
        let rows = self.coefficients.iter().enumerate();
        rows.map(|(term, value)| (&self.exponents[term * self.width..][..self.width], value))
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.level() == 0
    }

    /// One more than the last variable that occurs; 0 for a constant.
    pub fn level(&self) -> usize {
        let leading = self.terms().next().map_or(&[][..], |(row, _)| row);
        leading.iter().rposition(|&power| power > 0).map_or(0, |variable| variable + 1)
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree(&self, variable: usize) -> u32 {
        self.terms().map(|(row, _)| row[variable]).max().unwrap_or(0)
    }

    /// The degree in the last variable.
    pub fn main_degree(&self) -> u32 {
        self.terms().next().and_then(|(row, _)| row.last().copied()).unwrap_or(0)
    }

    pub fn total_degree(&self) -> u32 {
        self.terms().map(|(row, _)| row.iter().sum()).max().unwrap_or(0)
    }

    /// The size of the largest coefficient.
    pub fn bits(&self) -> u32 {
        self.coefficients.iter().map(Integer::significant_bits).max().unwrap_or(0)
    }

    /// The sign of the leading term.
    pub fn leading_sign(&self) -> Sign {
        self.coefficients.first().map_or(Sign::Zero, |value| value.cmp0().into())
    }

    /// The same polynomial in `width` variables, with variable `i` renamed to `places[i]`.
    /// The place of a variable that does not occur is not read.
    pub fn relabelled(&self, width: usize, places: &[usize]) -> IntPoly {
        IntPoly::rewritten(width, self.owned_terms(), |row, out| {
            let used = row.iter().zip(places).filter(|(power, _)| **power > 0);
            used.for_each(|(power, &place)| out[place] += power);
        })
    }

    /// The same polynomial in `width` variables, which must be at least its level.
    pub fn widened(&self, width: usize) -> IntPoly {
        debug_assert!(width >= self.level());
        let kept = width.min(self.width);
        let mut exponents = Vec::with_capacity(width * self.term_count());
        for (row, _) in self.terms() {
            exponents.extend_from_slice(&row[..kept]);
            exponents.resize(exponents.len() + width - kept, 0);
        }
        IntPoly::from_sorted(width, exponents, self.coefficients.clone())
    }

    /// The same polynomial without the unused variables after its last.
    pub fn trimmed(self) -> IntPoly {
        if self.level() == self.width { self } else { self.widened(self.level()) }
    }

    /// The coefficient of `variable^power`, in the same variables.
    pub fn coefficient(&self, variable: usize, power: u32) -> IntPoly {
        let terms = self.terms().filter(|(row, _)| row[variable] == power);
        IntPoly::rewritten(self.width, terms.map(|(row, c)| (row, c.clone())), |row, out| {
            out.copy_from_slice(row);
            out[variable] = 0;
        })
    }

    /// The coefficients in `variable` from the constant one up, in the same variables.
    pub fn coefficients(&self, variable: usize) -> Vec<IntPoly> {
        let mut list = vec![IntPoly::zero(self.width); self.degree(variable) as usize + 1];
        for (row, value) in self.terms() {
            let coefficient = &mut list[row[variable] as usize];
            let start = coefficient.exponents.len();
            coefficient.exponents.extend_from_slice(row);
            coefficient.exponents[start + variable] = 0;
            coefficient.coefficients.push(value.clone());
        }
        list
    }

    /// The coefficients with respect to all the variables from `first` on, in those before it.
    pub fn coefficients_from(&self, first: usize) -> Vec<IntPoly> {
        let terms: Vec<_> = self.terms().collect();
        let groups = terms.chunk_by(|a, b| a.0[first..] == b.0[first..]);
        let coefficient = |group: &[(&[u32], &Integer)]| {
            let exponents = group.iter().flat_map(|(row, _)| &row[..first]).copied().collect();
            IntPoly::from_sorted(first, exponents, group.iter().map(|t| t.1.clone()).collect())
        };
        groups.map(coefficient).collect()
    }

    /// The terms whose degree in the last variable is at most `degree`.
    pub fn truncated(&self, degree: u32) -> IntPoly {
        let terms = self.owned_terms().filter(|(row, _)| row[self.width - 1] <= degree);
        IntPoly::rewritten(self.width, terms, |row, out| out.copy_from_slice(row))
    }

    pub fn derivative(&self, variable: usize) -> IntPoly {
        let terms = self.terms().filter(|(row, _)| row[variable] > 0);
        let terms = terms.map(|(row, value)| (row, Integer::from(value * row[variable])));
        IntPoly::rewritten(self.width, terms, |row, out| {
            out.copy_from_slice(row);
            out[variable] -= 1;
        })
    }

    /// The same terms with each coefficient changed, to something that is not zero.
    fn map_coefficients(&self, change: impl Fn(&Integer) -> Integer) -> IntPoly {
        let values = self.coefficients.iter().map(change).collect();
        IntPoly::from_sorted(self.width, self.exponents.clone(), values)
    }

    pub fn scaled(&self, factor: &Integer) -> IntPoly {
        if *factor == 0 {
            return IntPoly::zero(self.width);
        }
        self.map_coefficients(|value| Integer::from(value * factor))
    }

    /// The polynomial over a common divisor of its coefficients.
    pub fn divided(&self, divisor: &Integer) -> IntPoly {
        self.map_coefficients(|value| value.div_exact_ref(divisor).into())
    }

    /// The non-negative greatest common divisor of the coefficients.
    pub fn content(&self) -> Integer {
        let mut content = Integer::new();
        for value in &self.coefficients {
            content.gcd_mut(value);
            if content == 1 {
                break;
            }
        }
        content
    }

    /// The multiple with coprime coefficients and a positive leading term.
    pub fn primitive(self) -> IntPoly {
        let content = self.content() * self.leading_sign() as i8;
        if content == 1 || content == 0 { self } else { self.divided(&content) }
    }

    /// The product by the schoolbook method.
    pub(super) fn long_product(&self, other: &IntPoly) -> IntPoly {
        let (mut exponents, mut values) = (Vec::new(), Vec::new());
        for (row, value) in self.terms() {
            for (other_row, other_value) in other.terms() {
                exponents.extend(row.iter().zip(other_row).map(|(a, b)| a + b));
                values.push(Integer::from(value * other_value));
            }
        }
        IntPoly::from_unsorted(self.width, exponents, values)
    }
}

impl Add for &IntPoly {
    type Output = IntPoly;
    fn add(self, other: &IntPoly) -> IntPoly {
        IntPoly::sum(self.width, [self, other])
    }
}

impl Sub for &IntPoly {
    type Output = IntPoly;
    fn sub(self, other: &IntPoly) -> IntPoly {
        self + &-other
    }
}

impl Neg for &IntPoly {
    type Output = IntPoly;
    fn neg(self) -> IntPoly {
        self.map_coefficients(|value| Integer::from(-value))
    }
}
