//! The tree of a statement.

use std::sync::Arc;

use rug::Rational;

use crate::budget;
use crate::formula::{Quantifier, Relation};
use crate::syntax::Span;

/// A name where it is written. Subscript digits are plain ones in `text`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Statement {
    Define {
        name: Name,
        value: Expr,
    },
    DefineFunction {
        name: Name,
        parameters: Vec<Name>,
        body: Arc<Expr>,
    },
    Vars(Vec<Name>),
    Show(Expr),
    Time(Box<Statement>),
    /// `:word argument`. `?topic` is `:help topic`.
    Command {
        word: Name,
        argument: Option<Name>,
    },
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// Runs of one operator are flat, so the depth of a tree is the nesting that was written.
#[derive(Debug)]
pub enum ExprKind {
    Number(Rational),
    Text(Vec<TextPart>),
    Name(Name),
    Call(Box<Call>),
    List(Vec<Expr>),
    Sweep {
        item: Box<Expr>,
        clauses: Vec<Clause>,
    },
    Index {
        target: Box<Expr>,
        indices: Vec<Expr>,
    },
    Negate(Box<Expr>),
    /// A subtracted term is a [`ExprKind::Negate`].
    Sum(Vec<Expr>),
    /// The first factor is joined by [`Join::Times`].
    Product(Vec<(Join, Expr)>),
    Power {
        base: Box<Expr>,
        exponent: Box<Expr>,
    },
    Compare {
        first: Box<Expr>,
        rest: Vec<(Relation, Expr)>,
    },
    In {
        item: Box<Expr>,
        collection: Box<Expr>,
    },
    Not(Box<Expr>),
    Connect(Connective, Vec<Expr>),
    Quantify {
        quantifier: Quantifier,
        names: Vec<Name>,
        body: Box<Expr>,
    },
}

#[derive(Debug)]
pub struct Call {
    pub name: Name,
    pub arguments: Vec<Expr>,
    pub options: Vec<(Name, Expr)>,
}

#[derive(Debug)]
pub enum TextPart {
    Literal(String),
    Filled(Expr),
}

#[derive(Debug)]
pub enum Clause {
    For(Name, Expr),
    If(Expr),
}

/// How a factor is joined to those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    Times,
    Over,
    /// A bracket straight after a name, as in `x(x - 1)`: a product that looks like a call.
    Bracket,
}

/// Loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Connective {
    Iff,
    Implies,
    Or,
    And,
}

impl Expr {
    pub fn as_name(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The two sides of `name = value`, as `point` and `subs` take them.
    pub fn as_assignment(&self) -> Option<(&Name, &Expr)> {
        let ExprKind::Compare { first, rest } = &self.kind else { return None };
        let [(Relation::Equal, value)] = &rest[..] else { return None };
        Some((first.as_name()?, value))
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, ExprKind::List(Vec::new()));
        budget::deeper(|| drop(kind));
    }
}
