//! Where statements end.

use super::lexer::{Lexer, Token, TokenKind::*};
use crate::syntax::Span;

/// The span of each statement, without the comments around it. This needs no valid syntax.
pub fn statements(text: &str) -> Vec<Span> {
    let mut splitter = Splitter::over(text);
    splitter.finish_statement();
    splitter.finished
}

/// Whether the text ends inside brackets or after an operator, so that a shell should read on.
pub fn is_incomplete(text: &str) -> bool {
    Splitter::over(text).goes_on()
}

#[derive(Default)]
struct Splitter {
    finished: Vec<Span>,
    /// The span of the open statement so far.
    open: Option<Span>,
    depth: usize,
    after_operator: bool,
    /// The open statement's span before this line, if it has earlier lines.
    earlier_lines: Option<Span>,
    /// The tokens of this line, while they could be the left side of a definition.
    head: Option<Vec<Token>>,
}

impl Splitter {
    fn over(text: &str) -> Splitter {
        let mut splitter = Splitter::default();
        let tokens = Lexer::new(text, Span::new(0, text.len()));
        tokens.filter(|token| !token.kind.is_trivia()).for_each(|token| splitter.take(token));
        splitter
    }

    fn goes_on(&self) -> bool {
        self.depth > 0 || self.after_operator
    }

    fn finish_statement(&mut self) {
        let mut finished = std::mem::take(&mut self.finished);
        finished.extend(self.open);
        *self = Splitter { finished, ..Splitter::default() };
    }

    fn take(&mut self, token: Token) {
        match token.kind {
            Newline | Semicolon if !self.goes_on() => return self.finish_statement(),
            Newline => {
                (self.earlier_lines, self.head) = (self.open, Some(Vec::new()));
                return;
            }
            Define => self.recover_at_definition(),
            Command if self.depth > 0 => self.finish_statement(),
            OpenRound | OpenSquare => self.depth += 1,
            CloseRound | CloseSquare => self.depth = self.depth.saturating_sub(1),
            // It has swallowed the closing brackets of its line.
            UnclosedText => self.depth = 0,
            _ => {}
        }
        match (&mut self.head, token.kind) {
            (Some(head), Name | OpenRound | Comma | CloseRound) => head.push(token),
            _ => self.head = None,
        }
        self.after_operator = token.kind.is_operator();
        self.open = Some(self.open.unwrap_or(token.span).to(token.span));
    }

    /// A line that starts a definition cannot continue a statement, which must be broken.
    fn recover_at_definition(&mut self) {
        let Some(head) = self.head.take() else { return };
        let kinds: Vec<_> = head.iter().map(|token| token.kind).collect();
        if matches!(kinds[..], [Name] | [Name, OpenRound, .., CloseRound]) {
            self.open = self.earlier_lines;
            self.finish_statement();
            self.open = Some(head[0].span);
        }
    }
}
