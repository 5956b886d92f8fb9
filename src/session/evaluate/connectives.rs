//! Connectives and quantifiers on formulas and sets.

use super::Evaluator;
use crate::formula::{self, Formula};
use crate::logic;
use crate::poly::Var;
use crate::session::Outcome;
use crate::session::suggest::indefinite;
use crate::session::value::{Symbolic, Value, Written};
use crate::syntax::cadscript::{Connective, Expr, Name, Quantifier};
use crate::syntax::{Diagnostic, Failure};

impl Evaluator<'_> {
    fn formula(&self, expression: &Expr) -> Outcome<Symbolic<Formula>> {
        let value = self.value(expression)?;
        value.as_formula()?.ok_or_else(|| {
            let cause = format!("expected a formula or a set, found {}", indefinite(value.kind()));
            let is_term = matches!(value, Value::Expression(_) | Value::Number(_));
            let fix = is_term.then_some("compare it with something, as in `… = 0` or `… > 0`");
            Diagnostic::new(cause).with_optional_fix(fix).at(expression.span)
        })
    }

    /// The value of a condition, which must have no free variables.
    pub fn truth(&self, condition: &Expr) -> Outcome<bool> {
        let formula = self.formula(condition)?.body;
        if let Some(variable) = formula.free_variables().first() {
            let error =
                Diagnostic::new("this condition is neither `true` nor `false`").at(condition.span);
            return Err(error.with_fix(format!("it depends on `{variable}`")));
        }
        Ok(if let Formula::Constant(truth) = formula { truth } else { logic::decide(&formula)? })
    }

    pub(super) fn negation(&self, operand: &Expr) -> Outcome<Value> {
        let Symbolic { body, written } = self.formula(operand)?;
        Value::formula(body.negated(), written)
    }

    pub(super) fn connected(&self, connective: Connective, operands: &[Expr]) -> Outcome<Value> {
        let deciding = (connective != Connective::Iff)
            .then_some(Formula::Constant(connective == Connective::Or));
        let (mut parts, mut decided) = (Vec::new(), false);
        for operand in operands {
            match self.formula(operand) {
                Ok(part) => {
                    decided |= part.written.is_empty() && Some(&part.body) == deciding.as_ref();
                    parts.push(part);
                }
                // As in `count(L) > 0 and L[1] > 0`. A later part is evaluated only for its variables.
                Err(error) if decided && error.failure == Failure::Input => {
                    return Ok((connective != Connective::And).into());
                }
                Err(error) => return Err(error),
            }
        }
        let written = Written::of_all(&parts);
        let last = parts.len() - 1;
        let bodies = parts.into_iter().map(|part| part.body);
        let body = match connective {
            Connective::And => Formula::and(bodies),
            Connective::Or => Formula::or(bodies),
            Connective::Implies => Formula::or(
                bodies.zip(0..).map(|(body, i)| if i < last { body.negated() } else { body }),
            ),
            Connective::Iff => balanced_iff(&bodies.collect::<Vec<_>>()),
        };
        Value::formula(body, written)
    }

    pub(super) fn quantified(
        &self,
        quantifier: Quantifier,
        names: &[Name],
        body: &Expr,
    ) -> Outcome<Value> {
        let Symbolic { body, written } =
            self.hiding(names.iter().map(|name| &*name.text)).formula(body)?;
        let bound: Vec<Var> = names.iter().map(|name| Var::new(&name.text)).collect();
        let quantifier = match quantifier {
            Quantifier::Exists => formula::Quantifier::Exists,
            Quantifier::Forall => formula::Quantifier::Forall,
        };
        Value::formula(Formula::quantified(quantifier, &bound, body), written.without(&bound))
    }
}

/// `iff` is associative, so a long chain need not be deep.
fn balanced_iff(parts: &[Formula]) -> Formula {
    if let [only] = parts {
        return only.clone();
    }
    let (left, right) = parts.split_at(parts.len().div_ceil(2));
    balanced_iff(left).iff(balanced_iff(right))
}
