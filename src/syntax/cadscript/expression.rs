//! Expressions: one function for each rule of the grammar.

use super::ast::{self, Call, Clause, Connective, Expr, ExprKind, Join};
use super::lexer::TokenKind::{self, *};
use super::literal;
use super::parser::{Parsed, Parser};
use crate::budget;
use crate::formula::Quantifier;
use crate::syntax::{Diagnostic, Span};

impl Parser<'_> {
    /// A node from `start` to the last token passed.
    fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: start.to(self.previous().span) }
    }

    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(|parser| parser.connected(Connective::Iff))
    }

    fn connected(&mut self, connective: Connective) -> Parsed<Expr> {
        let operand = |parser: &mut Self| match connective {
            Connective::Iff => parser.connected(Connective::Implies),
            Connective::Implies => parser.connected(Connective::Or),
            Connective::Or => parser.connected(Connective::And),
            Connective::And => parser.negation(),
        };
        let (start, first) = (self.span(), operand(self)?);
        if self.peek() != Connect(connective) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.eat(Connect(connective)) {
            operands.push(operand(self)?);
        }
        Ok(self.node(start, ExprKind::Connect(connective, operands)))
    }

    fn negation(&mut self) -> Parsed<Expr> {
        match self.peek() {
            Not => {
                let start = self.advance();
                let operand = self.nested(Self::negation)?;
                Ok(self.node(start, ExprKind::Not(operand.into())))
            }
            Quantify(quantifier) => self.quantified(quantifier),
            _ => self.comparison(),
        }
    }

    fn quantified(&mut self, quantifier: Quantifier) -> Parsed<Expr> {
        let start = self.advance();
        let usage =
            |error: Diagnostic| error.with_fix("a quantifier reads `exists x, y: x^2 + y^2 < 1`");
        let names = self.names().map_err(usage)?;
        if !matches!(self.peek(), Quantify(_)) {
            self.expect(Colon, "`:`").map_err(usage)?;
        }
        let outer = self.bound.len();
        self.bound.extend(names.iter().map(|name| (name.text.clone(), true)));
        let body = self.expression()?.into();
        self.bound.truncate(outer);
        Ok(self.node(start, ExprKind::Quantify { quantifier, names, body }))
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let (start, first) = (self.span(), self.sum()?);
        let negated = self.peek_second() == In && self.eat(Not);
        if self.eat(In) {
            let collection = self.nested(Self::negation)?.into();
            let member = self.node(start, ExprKind::In { item: first.into(), collection });
            return Ok(if negated {
                self.node(start, ExprKind::Not(member.into()))
            } else {
                member
            });
        }
        let mut rest = Vec::new();
        while let Compare(comparison) = self.peek() {
            self.advance();
            rest.push((comparison, self.sum()?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.node(start, ExprKind::Compare { first: first.into(), rest })
        })
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let (start, first) = (self.span(), self.product()?);
        if !matches!(self.peek(), Plus | Minus) {
            return Ok(first);
        }
        let mut terms = vec![first];
        while let sign @ (Plus | Minus) = self.peek() {
            let (at, term) = (self.advance(), self.product()?);
            terms.push(if sign == Minus {
                self.node(at, ExprKind::Negate(term.into()))
            } else {
                term
            });
        }
        Ok(self.node(start, ExprKind::Sum(terms)))
    }

    fn product(&mut self) -> Parsed<Expr> {
        let (start, first) = (self.span(), self.signed()?);
        if !matches!(self.peek(), Times | Over | Name | OpenRound | Radical) {
            return Ok(first);
        }
        let mut factors = vec![(Join::Times, first)];
        loop {
            let join = match self.peek() {
                OpenRound if self.previous().kind == Name => Join::Bracket,
                Name | OpenRound | Radical => Join::Times,
                _ if self.eat(Times) => Join::Times,
                _ if self.eat(Over) => Join::Over,
                _ => return Ok(self.node(start, ExprKind::Product(factors))),
            };
            factors.push((join, self.signed()?));
        }
    }

    fn signed(&mut self) -> Parsed<Expr> {
        let sign @ (Plus | Minus) = self.peek() else { return self.power() };
        let (start, operand) = (self.advance(), self.nested(Self::signed)?);
        Ok(if sign == Minus { self.node(start, ExprKind::Negate(operand.into())) } else { operand })
    }

    fn power(&mut self) -> Parsed<Expr> {
        let (start, base) = (self.span(), self.postfix()?);
        if !self.eat(Caret) {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?.into();
        Ok(self.node(start, ExprKind::Power { base: base.into(), exponent }))
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let (start, atom) = (self.span(), self.atom()?);
        self.suffixes(start, atom)
    }

    fn suffixes(&mut self, start: Span, target: Expr) -> Parsed<Expr> {
        let kind = match self.peek() {
            Superscript => {
                let exponent = self.number(literal::superscript)?.into();
                ExprKind::Power { base: target.into(), exponent }
            }
            OpenSquare => {
                self.advance();
                let first = self.expression()?;
                ExprKind::Index { target: target.into(), indices: self.items_after(first)? }
            }
            _ => return Ok(target),
        };
        let suffixed = self.node(start, kind);
        self.nested(|parser| parser.suffixes(start, suffixed))
    }

    fn number(&mut self, read: fn(&str) -> budget::Result<rug::Rational>) -> Parsed<Expr> {
        let span = self.advance();
        let value =
            read(&self.text[span.range()]).map_err(|error| Diagnostic::from(error).at(span))?;
        Ok(Expr { kind: ExprKind::Number(value), span })
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.peek() {
            Number => return self.number(literal::number),
            Text => {
                self.advance();
                ExprKind::Text(self.text_parts(start)?)
            }
            Name => {
                let name = self.name()?;
                if self.is_called(&name.text) {
                    ExprKind::Call(self.call(name)?.into())
                } else {
                    ExprKind::Name(name)
                }
            }
            Radical => {
                let name = ast::Name { text: "sqrt".into(), span: self.advance() };
                let arguments = vec![self.nested(Self::postfix)?];
                ExprKind::Call(Call { name, arguments, options: Vec::new() }.into())
            }
            OpenRound => {
                self.advance();
                let mut inner = self.expression()?;
                inner.span = start.to(self.expect(CloseRound, "`)`")?);
                return Ok(inner);
            }
            OpenSquare => self.list()?,
            _ => return Err(self.missing("a value")),
        };
        Ok(self.node(start, kind))
    }

    /// Passes the comma before another item, or else the closing bracket. A last comma is allowed.
    fn has_next_item(&mut self, close: TokenKind) -> Parsed<bool> {
        if self.eat(Comma) {
            return Ok(!self.eat(close));
        }
        self.expect(close, if close == CloseRound { "`,` or `)`" } else { "`,` or `]`" })?;
        Ok(false)
    }

    fn items_after(&mut self, first: Expr) -> Parsed<Vec<Expr>> {
        let mut items = vec![first];
        while self.has_next_item(CloseSquare)? {
            items.push(self.expression()?);
        }
        Ok(items)
    }

    fn list(&mut self) -> Parsed<ExprKind> {
        self.advance();
        if self.eat(CloseSquare) {
            return Ok(ExprKind::List(Vec::new()));
        }
        let first = self.expression()?;
        if self.peek() != For {
            return Ok(ExprKind::List(self.items_after(first)?));
        }
        let mut clauses = Vec::new();
        while !self.eat(CloseSquare) {
            clauses.push(if self.eat(For) {
                let name = self.name()?;
                self.expect(In, "`in`")?;
                Clause::For(name, self.expression()?)
            } else {
                self.expect(If, "`for`, `if` or `]`")?;
                Clause::If(self.expression()?)
            });
        }
        Ok(ExprKind::Sweep { item: first.into(), clauses })
    }

    fn call(&mut self, name: ast::Name) -> Parsed<Call> {
        self.advance();
        let mut call = Call { name, arguments: Vec::new(), options: Vec::new() };
        let mut more = !self.eat(CloseRound);
        while more {
            if self.peek() == Name && self.peek_second() == Colon {
                let option = self.name()?;
                self.advance();
                call.options.push((option, self.expression()?));
            } else {
                call.arguments.push(self.expression()?);
            }
            more = self.has_next_item(CloseRound)?;
        }
        Ok(call)
    }
}
