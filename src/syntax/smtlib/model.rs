//! The values of terms at a solution.

use super::Read;
use super::terms::{Cases, Meaning, Terms, Value};
use super::write::{polynomial_text, rational_text};
use crate::algebraic::{Point, Real};
use crate::budget::Error;
use crate::poly::{Polynomial, Sign, Var};
use crate::syntax::Diagnostic;

impl Terms<'_> {
    /// The text of a value. Helpers that the model lacks are added to it first.
    pub fn value_at(&mut self, value: &Value, model: &mut Point) -> Read<String> {
        let one = Polynomial::constant(1);
        for helper in self.helpers.clone() {
            if model.variables().contains(&helper.variable) {
                continue;
            }
            let (top, bottom) = match helper.meaning {
                Meaning::Cases(cases) => (self.case_at(&cases, model)?, one.clone()),
                Meaning::Quotient(top, bottom) if model.sign(&bottom)? != Sign::Zero => {
                    (top, bottom)
                }
                Meaning::Quotient(top, _) => (self.over_zero(&top, model)?, one.clone()),
            };
            *model = model.with_quotient(&helper.variable, &top, &bottom)?;
        }
        match value {
            Value::Bool(truth) if self.circuit.holds(truth.surely, model)? => Ok("true".into()),
            Value::Bool(truth) if !self.circuit.holds(truth.possibly, model)? => Ok("false".into()),
            Value::Bool(_) => Err(Diagnostic::new("this value depends on division by zero")),
            Value::Real(cases) => {
                let (polynomial, name) = (self.case_at(cases, model)?, Var::new("#"));
                Ok(number_text(&match polynomial.as_variable() {
                    Some(variable) => model.coordinate(variable)?,
                    None => model.with_quotient(&name, &polynomial, &one)?.coordinate(&name)?,
                }))
            }
        }
    }

    fn case_at(&mut self, cases: &Cases, model: &Point) -> Read<Polynomial> {
        for (guard, value) in cases {
            if self.circuit.holds(*guard, model)? {
                return Ok(value.clone());
            }
        }
        Err(Error::internal("no case of a term holds").into())
    }

    /// What the model has chosen for `top` over zero; zero if it has not.
    fn over_zero(&self, top: &Polynomial, model: &Point) -> Read<Polynomial> {
        for helper in self.helpers.iter().filter(|h| model.variables().contains(&h.variable)) {
            if let Meaning::Quotient(other, bottom) = &helper.meaning
                && model.sign(bottom)? == Sign::Zero
                && model.sign(&(other - top))? == Sign::Zero
            {
                return Ok(Polynomial::variable(&helper.variable));
            }
        }
        Ok(Polynomial::constant(0))
    }
}

/// The standard has no text for an irrational number, so it is written as Z3 writes it.
fn number_text(number: &Real) -> String {
    let Some(value) = number.as_rational() else {
        let minimal = polynomial_text(&number.minimal_polynomial(&Var::new("x")), true);
        return format!("(root-obj {minimal} {})", number.index());
    };
    rational_text(value, ".0")
}
