//! Real algebraic numbers as the values of terms without variables.

use std::cmp::Ordering;

use rug::Rational;

use super::Outcome;
use crate::formula::{Formula, Function, RootFunction, Term};
use crate::poly::{Polynomial, Var};
use crate::syntax::Diagnostic;

pub type Real = Rational;

fn irrational() -> Diagnostic {
    Diagnostic::new("irrational numbers are not available")
}

pub fn rational(number: &Real) -> Outcome<Option<Rational>> {
    Ok(Some(number.clone()))
}

pub fn compare(a: &Real, b: &Real) -> Outcome<Ordering> {
    Ok(a.cmp(b))
}

pub fn apply(function: &Function, numbers: &[Real]) -> Outcome<Option<Real>> {
    if *function == Function::Quotient && numbers[1] == 0 {
        return Ok(None);
    }
    let term = Term::apply(function.clone(), numbers.iter().map(to_term).collect::<Outcome<_>>()?)?;
    of_term(&term)
}

pub fn of_term(term: &Term) -> Outcome<Option<Real>> {
    term.as_polynomial().map(Polynomial::as_constant).ok_or_else(irrational)
}

pub fn to_term(number: &Real) -> Outcome<Term> {
    Ok(Polynomial::constant(number).into())
}

pub fn as_root(_: &Real, _: &Var) -> Outcome<RootFunction> {
    Err(irrational())
}

pub fn decimal(_: &Real, _: usize) -> Outcome<String> {
    Err(irrational())
}

pub fn short(number: &Real, _: usize) -> Outcome<String> {
    Ok(number.to_string())
}

pub fn settled(formula: &Formula) -> Outcome<Formula> {
    Ok(formula.clone())
}
