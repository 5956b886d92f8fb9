//! What things are: completion, signatures, hovers and the results beside statements.

use std::path::Path;

use lsp_types::{
    CompletionItem, CompletionItemKind, Documentation, MarkupContent, MarkupKind, TextEdit,
};
use serde_json::{Value as Json, json};

use super::document::View;
use super::requests::Answer;
use crate::front::assist::{self, Candidate, CandidateKind, Known, OpenCall};
use crate::session::{Builtin, CONSTANTS, Symbol, SymbolKind, Target};
use crate::syntax::{Span, cadscript};

fn markdown(value: impl Into<String>) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value: value.into() }
}

/// A block of code in a fence that no text inside it can close.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}\n", text.trim_end())
}

fn code(text: &str) -> String {
    fenced("cadscript", text)
}

fn about_builtin(builtin: &Builtin) -> String {
    let options = builtin.options.iter().map(|(name, meaning)| format!("- `{name}`: {meaning}\n"));
    let (signatures, example) = (code(&builtin.signatures().join("\n")), code(builtin.example));
    format!("{signatures}{}\n{}\nExample:\n{example}", builtin.summary, options.collect::<String>())
}

pub fn is_local(symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::Parameter | SymbolKind::Bound)
}

impl View<'_> {
    /// The part of a statement before a cursor.
    fn typed(&self, offset: usize) -> Span {
        let line = self.checked.source.text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        let statement = self.checked.statement_at(offset).map(|at| self.checked.statements[at]);
        let goes_on =
            |span: &Span| span.end >= line || cadscript::is_incomplete(self.checked.text(*span));
        Span::new(statement.filter(goes_on).map_or(line, |span| span.start), offset)
    }

    /// The names that can be used at a cursor, the innermost last.
    fn known(&self, offset: usize) -> Vec<Known> {
        let statement = self.typed(offset).start;
        let visible = |symbol: &&Symbol| match is_local(symbol) {
            true => symbol.name.span.start >= statement && symbol.extent.start <= offset,
            false => symbol.extent.end <= statement,
        };
        let known = |symbol: &Symbol| Known {
            name: symbol.name.text.clone(),
            parameters: match &symbol.kind {
                SymbolKind::Function(parameters) => Some(parameters.clone().unwrap_or_default()),
                _ => None,
            },
        };
        let mut names: Vec<Known> =
            self.session.definitions().into_iter().map(Into::into).collect();
        for file in self.loaded(offset) {
            names.extend(file.analysis.symbols.iter().filter(|s| !is_local(s)).map(known));
        }
        names.extend(self.checked.analysis.symbols.iter().filter(visible).map(known));
        names
    }

    pub fn completions(&self, offset: usize) -> Vec<CompletionItem> {
        let typed = self.typed(offset);
        let folder = self.checked.source.path.as_deref().and_then(Path::parent);
        let (start, candidates) = assist::complete(
            self.checked.text(typed),
            &self.known(offset),
            folder.unwrap_or(".".as_ref()),
        );
        let range = self.text.range(Span::new(typed.start + start, offset));
        let item = |Candidate { kind, text, detail, summary }| CompletionItem {
            label: text.trim_end().into(),
            kind: Some(match kind {
                CandidateKind::Option => CompletionItemKind::PROPERTY,
                CandidateKind::Value => CompletionItemKind::VARIABLE,
                CandidateKind::Function => CompletionItemKind::FUNCTION,
                CandidateKind::Constant => CompletionItemKind::CONSTANT,
                CandidateKind::Keyword => CompletionItemKind::KEYWORD,
                CandidateKind::Folder => CompletionItemKind::FOLDER,
                CandidateKind::File => CompletionItemKind::FILE,
            }),
            sort_text: Some(format!("{}{text}", kind as u8)),
            detail: (!detail.is_empty()).then_some(detail),
            documentation: (!summary.is_empty())
                .then(|| Documentation::MarkupContent(markdown(summary))),
            text_edit: Some(TextEdit::new(range, text).into()),
            ..CompletionItem::default()
        };
        candidates.into_iter().map(item).collect()
    }

    pub fn signature(&self, offset: usize) -> Option<Json> {
        let call = OpenCall::at_end_of(self.checked.text(self.typed(offset)), &self.known(offset))?;
        let units = |text: &str| text.encode_utf16().count();
        let signature = |form: usize| {
            let parts = call.parts(form);
            let mut end = units(&call.name) - 1;
            let mut parameter = |part: &String| {
                let start = end + 2;
                end = start + units(part);
                json!({"label": [start, end]})
            };
            json!({
                "label": format!("{}({})", call.name, parts.join(", ")),
                "documentation": markdown(call.builtin.map_or("", |builtin| builtin.summary)),
                "parameters": parts.iter().map(&mut parameter).collect::<Json>(),
                "activeParameter": call.active(form).unwrap_or(parts.len()),
            })
        };
        let signatures: Vec<Json> = (0..call.forms.len()).map(signature).collect();
        let active = &signatures[call.form()]["activeParameter"];
        Some(
            json!({"signatures": signatures, "activeSignature": call.form(), "activeParameter": active}),
        )
    }

    pub fn hover(&self, offset: usize) -> Answer {
        let Some(reference) = self.checked.reference_at(offset) else {
            return Answer::Now(Json::Null);
        };
        let name = &*reference.name.text;
        let text = match reference.target {
            Target::Builtin(builtin) => about_builtin(builtin),
            Target::Constant => CONSTANTS.iter().filter(|c| c.0 == name).map(|c| c.1).collect(),
            Target::Variable => format!("`{name}` is a variable."),
            Target::Elsewhere => match self.loaded_definition(name, offset) {
                Some((file, symbol)) => code(file.text(file.analysis.symbols[symbol].extent)),
                None => format!("`{name}` is defined outside this file."),
            },
            Target::Symbol(symbol) => {
                match self.about_symbol(&self.checked.analysis.symbols[symbol]) {
                    Some(text) => text,
                    None => return Answer::Later,
                }
            }
        };
        Answer::Now(
            json!({"contents": markdown(text), "range": self.text.range(reference.name.span)}),
        )
    }

    /// `None` until evaluation has reached it.
    fn about_symbol(&self, symbol: &Symbol) -> Option<String> {
        let (name, written) = (&symbol.name.text, self.checked.text(symbol.extent));
        Some(match symbol.kind {
            SymbolKind::Variable => format!("`{name}` is a declared variable."),
            SymbolKind::Parameter => format!("`{name}` is a parameter."),
            SymbolKind::Bound => format!("`{name}` is bound in\n{}", code(written)),
            SymbolKind::Function(_) => code(written),
            SymbolKind::Value => {
                let report = self.reports.get(self.checked.statement_at(symbol.extent.start)?)?;
                let value =
                    report.kind.map(|kind| format!("{kind}:\n{}", fenced("text", &report.full)));
                code(written) + &value.unwrap_or_default()
            }
        })
    }

    /// The result of each statement that ends within a span, unless it only repeats the statement.
    pub fn hints(&self, within: Span) -> Answer {
        let statements = &self.checked.statements;
        let first = statements.partition_point(|span| span.end < within.start);
        let end = statements.partition_point(|span| span.end <= within.end);
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        let hint = |at: usize| {
            let (report, span) = (self.reports.get(at)?, statements[at]);
            let written = self.checked.text(span);
            let value = written.split_once(":=").map_or(written, |(_, value)| value);
            (!report.short.is_empty() && squeezed(value) != squeezed(&report.short)).then(|| {
                json!({
                    "position": self.text.position(span.end),
                    "label": format!("→ {}", report.short),
                    "tooltip": markdown(fenced("text", &report.full)),
                    "paddingLeft": true,
                })
            })
        };
        let hints = (first..end).filter_map(hint).collect();
        if end <= self.reports.len() { Answer::Now(hints) } else { Answer::Partial(hints) }
    }
}
