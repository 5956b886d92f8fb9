//! `subs`, whose variables are syntax and not values.

use std::collections::BTreeMap;

use crate::algebraic::Point;
use crate::budget;
use crate::formula::{Formula, Term};
use crate::poly::Var;
use crate::session::arguments::Argument;
use crate::session::evaluate::Evaluator;
use crate::session::value::{Symbolic, Value, Written};
use crate::session::{Outcome, number};
use crate::syntax::Diagnostic;
use crate::syntax::cadscript::Call;

#[derive(Default)]
struct Substitution {
    terms: BTreeMap<Var, Term>,
    /// The variables written in each of the terms.
    brought: BTreeMap<Var, Written>,
}

impl Substitution {
    /// Whether the variable is new.
    fn add(&mut self, variable: Var, value: Symbolic<Term>) -> bool {
        self.brought.insert(variable.clone(), value.written);
        self.terms.insert(variable, value.body).is_none()
    }

    fn written_after(&self, written: &Written) -> Written {
        let kept = written.iter().filter(|variable| !self.brought.contains_key(variable));
        let brought = written.iter().filter_map(|variable| self.brought.get(variable));
        kept.chain(brought.flat_map(|others| others.iter())).collect()
    }

    fn apply(&self, target: &Argument) -> Outcome<Value> {
        if let Value::List(_) = target.value {
            return Value::list(target.each(|item| budget::deeper(|| self.apply(item)))?);
        }
        if let Some(Symbolic { body, written }) = target.value.as_term() {
            return Value::expression(
                number::tidied(&body.substitute(&self.terms)?)?,
                self.written_after(&written),
            );
        }
        let Symbolic { body, written } = formula_of(target)?;
        Value::formula(
            number::settled(&body.substitute(&self.terms)?)?,
            self.written_after(&written),
        )
    }
}

fn formula_of(target: &Argument) -> Outcome<Symbolic<Formula>> {
    target.require(target.value.as_formula()?, "a polynomial, a formula or a set")
}

pub fn subs(evaluator: &Evaluator, call: &Call) -> Outcome<Value> {
    let (target, replacements) = (&call.arguments[0], &call.arguments[1..]);
    let usage = |error: Diagnostic| {
        error.with_fix("write `subs(f, x = 1, y = 2)`, or `subs(f, p)` with a point")
    };
    if let [only] = replacements
        && only.as_assignment().is_none()
    {
        let (target, point) = (
            Argument::new(evaluator, call, "f", target)?,
            Argument::new(evaluator, call, "p", only)?,
        );
        point.point().map_err(usage)?;
        return at_point(&target, &point);
    }
    let mut substitution = Substitution::default();
    let mut inner = evaluator.clone();
    for replacement in replacements {
        let no_assignment = || {
            usage(Diagnostic::new("expected a variable, `=` and its value").at(replacement.span))
        };
        let (name, value) = replacement.as_assignment().ok_or_else(no_assignment)?;
        if !substitution
            .add(Var::new(&name.text), Argument::new(evaluator, call, &name.text, value)?.term()?)
        {
            return Err(Diagnostic::new(format!("`{}` is replaced twice", name.text)).at(name.span));
        }
        inner = inner.hiding([&*name.text]);
    }
    substitution.apply(&Argument::new(&inner, call, "f", target)?)
}

fn at_point(target: &Argument, given: &Argument) -> Outcome<Value> {
    if let Value::List(_) = target.value {
        return Value::list(target.each(|item| budget::deeper(|| at_point(item, given)))?);
    }
    let term = target.value.as_term();
    let written = match &term {
        Some(term) => term.written.clone(),
        None => formula_of(target)?.written,
    };
    let point: Point = given.point_named(&target.space_of(&written))?;
    // Evaluating over the point's own tower is far cheaper than with one minimal polynomial each.
    if let Some(term) = term.filter(|_| written.without(point.variables()).is_empty()) {
        let undefined = || target.error("this is undefined at the point");
        return term.body.value(&point)?.map(Value::Number).ok_or_else(undefined);
    }
    let mut substitution = Substitution::default();
    for variable in point.variables().iter().filter(|variable| written.contains(variable)) {
        let body = Term::from(&point.coordinate(variable)?);
        substitution.add(variable.clone(), Symbolic { body, written: Written::default() });
    }
    substitution.apply(target)
}
