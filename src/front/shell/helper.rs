//! What the line editor asks while the user types.

use std::borrow::Cow;
use std::cell::Cell;
use std::path::Path;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{self, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Result};

use super::PROMPT;
use super::highlight::highlighted;
use crate::front::assist::{self, Candidate, CandidateKind, Known, OpenCall};
use crate::front::render::Look;
use crate::session::{Line, Style};
use crate::syntax::cadscript;

/// Longer input is edited plainly, as each key would take time in proportion to it.
const LONGEST_ASSISTED: usize = 20_000;

#[derive(Default)]
pub struct Helper {
    pub look: Look,
    pub known: Vec<Known>,
    /// The statement of a demo that an empty line would run.
    pub upcoming: Option<String>,
    /// Whether the line is drawn for the last time, and so without a cursor.
    leaving: Cell<bool>,
}

/// Whether Enter starts another line. On an empty last line it does not, which shows the error.
pub fn goes_on(text: &str) -> bool {
    let last = text.rsplit('\n').next().unwrap_or_default();
    !last.trim().is_empty() && cadscript::is_incomplete(text)
}

impl Helper {
    /// The call that the cursor is in, with the current argument emphasised.
    fn signature(&self, before: &str) -> Option<Line> {
        let call = OpenCall::at_end_of(before, &self.known)?;
        let form = call.form();
        let mut line = Line::styled(Style::Comment, format!("   # {}(", call.name));
        for (position, part) in call.parts(form).into_iter().enumerate() {
            let style =
                if call.active(form) == Some(position) { Style::Heading } else { Style::Comment };
            line =
                line.then(Style::Comment, if position > 0 { ", " } else { "" }).then(style, part);
        }
        Some(line.then(Style::Comment, ")"))
    }
}

/// What Tab inserts: a function comes with its opening bracket.
fn insertion(candidate: &Candidate, following: &str) -> String {
    let opens = candidate.kind == CandidateKind::Function && !following.starts_with('(');
    format!("{}{}", candidate.text, if opens { "(" } else { "" })
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> Result<(usize, Vec<Pair>)> {
        let (before, after) = line.split_at(cursor);
        // A tab that indents a pasted line is no request.
        if before.rsplit('\n').next().is_some_and(|last| last.trim().is_empty()) {
            return Ok((cursor, Vec::new()));
        }
        let (start, mut candidates) = assist::complete(before, &self.known, Path::new("."));
        let is_option = |candidate: &Candidate| candidate.kind == CandidateKind::Option;
        if candidates.iter().any(is_option) {
            candidates
                .retain(|candidate| is_option(candidate) || candidate.kind == CandidateKind::Value);
        }
        let pair =
            |c: &Candidate| Pair { display: c.text.clone(), replacement: insertion(c, after) };
        Ok((start, candidates.iter().map(pair).collect()))
    }
}

/// Text after the line that is no part of it. It is coloured already.
pub struct Hint(String);

impl hint::Hint for Hint {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Helper {
    type Hint = Hint;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Hint> {
        let hint = match line.len() {
            0 => Line::code(self.upcoming.as_ref()?),
            1..LONGEST_ASSISTED => self.signature(&line[..cursor])?,
            _ => return None,
        };
        Some(Hint(self.look.line(&hint)))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if !self.look.colour || line.len() >= LONGEST_ASSISTED {
            return line.into();
        }
        highlighted(line, (!self.leaving.get()).then_some(cursor)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        self.look
            .paint(if prompt == PROMPT { Style::Heading } else { Style::Comment }, prompt)
            .into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.leaving.set(kind == CmdKind::ForcedRefresh);
        self.look.colour && line.len() < LONGEST_ASSISTED
    }
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> Result<ValidationResult> {
        Ok(match goes_on(context.input()) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl rustyline::Helper for Helper {}
