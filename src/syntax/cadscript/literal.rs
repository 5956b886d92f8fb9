//! The values of numbers and strings.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::ast::TextPart;
use super::lexer::SUPERSCRIPTS;
use super::parser::{Parsed, Parser};
use crate::budget::{self, limits};
use crate::syntax::{Diagnostic, Span};

/// The exact value of a number token.
pub fn number(written: &str) -> budget::Result<Rational> {
    if let Ok(small) = written.parse::<u64>() {
        return Ok(small.into());
    }
    let (mantissa, exponent) = written.split_once(['e', 'E']).unwrap_or((written, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: f64 = exponent.replace('−', "-").parse().unwrap_or(f64::INFINITY);
    let shift = exponent - fraction.len() as f64;
    limits::NUMBER_BITS.check((mantissa.len() as f64 + exponent.abs()) * 10f64.log2())?;
    let digits = Integer::from_str_radix(&[whole, fraction].concat(), 10);
    let digits = digits.map_err(budget::Error::internal)?;
    let scale = Integer::from(10).pow(shift.abs() as u32);
    Ok(if shift < 0.0 { (digits, scale).into() } else { (digits * scale).into() })
}

/// The value of a raised exponent.
pub(super) fn superscript(written: &str) -> budget::Result<Rational> {
    let digit = |raised| SUPERSCRIPTS.chars().zip('0'..='9').find(|pair| pair.0 == raised);
    let size = number(&written.chars().filter_map(digit).map(|pair| pair.1).collect::<String>())?;
    Ok(if written.starts_with('⁻') { -size } else { size })
}

/// A string literal that reads back as `text`.
pub fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    format!("\"{}\"", escaped.replace('{', "{{").replace('}', "}}"))
}

/// The span of a closed string without its quotes.
pub(super) fn inside_quotes(text: &str, span: Span) -> Span {
    let mut widths = text[span.range()].chars().map(char::len_utf8);
    Span::new(span.start + widths.next().unwrap_or(0), span.end - widths.next_back().unwrap_or(0))
}

impl Parser<'_> {
    /// The literal pieces of a string, and the expressions in braces between them.
    pub(super) fn text_parts(&self, span: Span) -> Parsed<Vec<TextPart>> {
        let Span { start: mut at, end } = inside_quotes(self.text, span);
        let (mut parts, mut literal) = (Vec::new(), String::new());
        while let Some(first) = self.text[at..end].chars().next() {
            let rest = &self.text[at..end];
            let (character, width) = match rest.as_bytes() {
                [b'\\', b'n', ..] => ('\n', 2),
                [b'\\', escaped @ (b'\\' | b'"' | b'{' | b'}'), ..] => (char::from(*escaped), 2),
                [b'{', b'{', ..] | [b'}', b'}', ..] => (first, 2),
                [b'{', ..] => {
                    let close = rest.find('}').filter(|close| !rest[1..*close].trim().is_empty());
                    let close = at + close.ok_or_else(|| empty_braces(at))?;
                    parts.push(TextPart::Literal(std::mem::take(&mut literal)));
                    parts.push(TextPart::Filled(self.embedded(Span::new(at + 1, close))?));
                    at = close + 1;
                    continue;
                }
                _ => (first, first.len_utf8()),
            };
            literal.push(character);
            at += width;
        }
        parts.push(TextPart::Literal(literal));
        Ok(parts)
    }
}

fn empty_braces(at: usize) -> Diagnostic {
    Diagnostic::new("`{` in a string needs an expression and a closing `}`")
        .with_fix("write `{{` for the brace itself")
        .at(Span::new(at, at + 1))
}
