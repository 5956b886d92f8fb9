//! S-expressions, read without recursion into one flat table.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_while, take_while1};
use nom::character::complete::char;
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::{IResult, Parser};

use super::Read;
use crate::budget;
use crate::syntax::{Diagnostic, Span};

/// An expression's place in the table.
#[derive(Clone, Copy)]
pub struct Id(usize);

#[derive(Clone)]
pub enum Kind<'a> {
    /// Without its bars, as `|x|` and `x` are one symbol.
    Symbol(&'a str),
    Keyword(&'a str),
    Number(&'a str),
    Text,
    List(Vec<Id>),
}

pub struct Expressions<'a> {
    text: &'a str,
    rest: &'a str,
    table: Vec<(Kind<'a>, Span)>,
}

pub fn is_symbol_character(c: char) -> bool {
    c.is_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c)
}

pub fn is_number(word: &str) -> bool {
    let is_numeral = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    word.splitn(2, '.').all(is_numeral)
}

fn blank(input: &str) -> IResult<&str, usize> {
    let comment = recognize((char(';'), take_till(|c| c == '\n')));
    many0_count(alt((take_while1(char::is_whitespace), comment))).parse(input)
}

fn token(input: &str) -> IResult<&str, Kind<'_>> {
    let word = |word| if is_number(word) { Kind::Number(word) } else { Kind::Symbol(word) };
    let text = recognize((char('"'), many0_count(alt((is_not("\""), tag("\"\"")))), char('"')));
    alt((
        (char('|'), take_till(|c| c == '|'), char('|')).map(|(_, name, _)| Kind::Symbol(name)),
        recognize((char(':'), take_while(is_symbol_character))).map(Kind::Keyword),
        text.map(|_| Kind::Text),
        take_while1(is_symbol_character).map(word),
    ))
    .parse(input)
}

impl<'a> Expressions<'a> {
    pub fn new(text: &'a str) -> Expressions<'a> {
        Expressions { text, rest: text, table: Vec::new() }
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    /// Reads one more expression, if the text has any.
    pub fn read(&mut self) -> Read<Option<Id>> {
        let mut open: Vec<(usize, Vec<Id>)> = Vec::new();
        loop {
            budget::checkpoint()?;
            self.rest = blank(self.rest).map_or(self.rest, |(rest, _)| rest);
            let mut start = self.offset();
            let Some(first) = self.rest.chars().next() else {
                let Some(&(start, _)) = open.first() else { return Ok(None) };
                return Err(
                    Diagnostic::new("this `(` is never closed").at(Span::new(start, start + 1))
                );
            };
            let fault =
                |cause| Diagnostic::new(cause).at(Span::new(start, start + first.len_utf8()));
            let kind;
            (self.rest, kind) = match first {
                '(' => {
                    open.push((start, Vec::new()));
                    self.rest = &self.rest[1..];
                    continue;
                }
                ')' => {
                    let items;
                    (start, items) =
                        open.pop().ok_or_else(|| fault("this `)` closes nothing".into()))?;
                    (&self.rest[1..], Kind::List(items))
                }
                _ => token(self.rest).map_err(|_| fault(unreadable(first)))?,
            };
            let id = Id(self.table.len());
            self.table.push((kind, Span::new(start, self.offset())));
            match open.last_mut() {
                Some((_, items)) => items.push(id),
                None => return Ok(Some(id)),
            }
        }
    }

    pub fn kind(&self, id: Id) -> Kind<'a> {
        self.table[id.0].0.clone()
    }

    pub fn span(&self, id: Id) -> Span {
        self.table[id.0].1
    }

    /// The expression as it is written, on one line.
    pub fn text(&self, id: Id) -> String {
        match self.kind(id) {
            Kind::List(items) => {
                let items = items.iter().map(|&item| budget::deeper(|| self.text(item)));
                format!("({})", items.collect::<Vec<_>>().join(" "))
            }
            _ => self.text[self.span(id).range()].to_owned(),
        }
    }

    pub fn error(&self, id: Id, cause: impl Into<String>) -> Diagnostic {
        Diagnostic::new(cause).at(self.span(id))
    }

    pub fn symbol(&self, id: Id) -> Read<&'a str> {
        match self.kind(id) {
            Kind::Symbol(name) => Ok(name),
            _ => Err(self.error(id, "expected a name")),
        }
    }

    pub fn list(&self, id: Id) -> Read<Vec<Id>> {
        match self.kind(id) {
            Kind::List(items) => Ok(items),
            _ => Err(self.error(id, "expected a list in brackets")),
        }
    }

    /// A list of names, each with one expression, as in `((x Real) (y Real))`.
    pub fn pairs(&self, id: Id) -> Read<Vec<(&'a str, Id)>> {
        let mut seen = rustc_hash::FxHashSet::default();
        let pair = |item| match self.list(item)?[..] {
            [name, _] if !seen.insert(self.symbol(name)?) => {
                Err(self.error(name, format!("`{}` is bound twice", self.text(name))))
            }
            [name, second] => Ok((self.symbol(name)?, second)),
            _ => Err(self.error(item, "expected a name and one expression")),
        };
        self.list(id)?.into_iter().map(pair).collect()
    }
}

fn unreadable(first: char) -> String {
    match first {
        '|' | '"' => format!("this `{first}` is never closed"),
        '#' => "bit-vectors are not supported: only the sorts `Real` and `Bool` are".into(),
        _ => format!("unexpected character `{}`", first.escape_debug()),
    }
}
