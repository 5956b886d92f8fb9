//! Semantic tokens: the colours of a buffer.

use lsp_types::{Position, Range};
use serde_json::{Value as Json, json};

use super::document::View;
use crate::session::{Reference, SymbolKind, Target};
use crate::syntax::cadscript::{self, Token, TokenKind};

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Class {
    Keyword,
    Operator,
    Number,
    String,
    Comment,
    Function,
    Variable,
    Parameter,
    Property,
}

const DECLARATION: u32 = 1;
const READONLY: u32 = 2;
const DEFAULT_LIBRARY: u32 = 4;

pub fn legend() -> Json {
    json!({
        "tokenTypes": [
            "keyword", "operator", "number", "string", "comment",
            "function", "variable", "parameter", "property",
        ],
        "tokenModifiers": ["declaration", "readonly", "defaultLibrary"],
    })
}

impl View<'_> {
    /// Five numbers for each token, its position relative to the token before.
    pub fn semantic_tokens(&self) -> Vec<u32> {
        let tokens = cadscript::tokens(&self.checked.source.text);
        let (mut data, mut last) = (Vec::new(), Position::default());
        for (position, token) in tokens.iter().enumerate() {
            let next = tokens.get(position + 1).map(|next| next.kind);
            let Some((class, modifiers)) = self.classify(token, next) else { continue };
            let Range { start, end } = self.text.range(token.span);
            let column = start.character - if start.line == last.line { last.character } else { 0 };
            let length = end.character - start.character;
            data.extend([start.line - last.line, column, length, class as u32, modifiers]);
            last = start;
        }
        data
    }

    fn classify(&self, token: &Token, next: Option<TokenKind>) -> Option<(Class, u32)> {
        let class = match token.kind {
            TokenKind::Name => match (self.checked.references_in(token.span), next) {
                ([reference, ..], _) => return Some(self.classify_name(reference)),
                (_, Some(TokenKind::Colon)) => Class::Property,
                (_, Some(TokenKind::OpenRound)) => Class::Function,
                _ => Class::Variable,
            },
            TokenKind::Number | TokenKind::Superscript => Class::Number,
            TokenKind::Text | TokenKind::UnclosedText | TokenKind::Argument => Class::String,
            TokenKind::Comment | TokenKind::Prompt => Class::Comment,
            TokenKind::Comma | TokenKind::Colon => return None,
            kind if kind.is_keyword() || kind == TokenKind::Command => Class::Keyword,
            kind if kind.is_operator() => Class::Operator,
            _ => return None,
        };
        Some((class, 0))
    }

    /// A defined value is a read-only variable, which sets it apart from an unknown.
    fn classify_name(&self, reference: &Reference) -> (Class, u32) {
        let (class, modifiers) = match reference.target {
            Target::Builtin(_) => (Class::Function, DEFAULT_LIBRARY),
            Target::Constant => (Class::Variable, READONLY | DEFAULT_LIBRARY),
            Target::Variable => (Class::Variable, 0),
            Target::Elsewhere => (Class::Variable, READONLY),
            Target::Symbol(symbol) => match self.checked.analysis.symbols[symbol].kind {
                SymbolKind::Value => (Class::Variable, READONLY),
                SymbolKind::Function(_) => (Class::Function, 0),
                SymbolKind::Variable => (Class::Variable, 0),
                SymbolKind::Parameter | SymbolKind::Bound => (Class::Parameter, 0),
            },
        };
        (class, modifiers | if self.is_declaration(reference) { DECLARATION } else { 0 })
    }
}
