//! An open buffer, and what is known about its present text.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{DiagnosticSeverity, Uri};

use super::evaluate::Report;
use super::text::Text;
use crate::budget::Budget;
use crate::front::check;
use crate::session::{Analysis, Reference, Session};
use crate::syntax::{Diagnostic, Failure, Source, Span, cadscript};

/// One version of a text with its static analysis.
pub struct Checked {
    pub source: Arc<Source>,
    pub analysis: Analysis,
    pub statements: Vec<Span>,
    pub is_cadscript: bool,
}

impl Checked {
    pub fn new(source: Arc<Source>, session: &Session) -> Checked {
        let budget = Budget { timeout: Some(super::TIME_LIMIT), ..Budget::default() };
        let analysis = budget.run(|| check::analyse(&source, session));
        let is_cadscript = check::foreign_format(&source).is_none();
        let statements = cadscript::statements(if is_cadscript { &source.text } else { "" });
        Checked { source, analysis, statements, is_cadscript }
    }

    /// The name at a cursor, which may be just after it.
    pub fn reference_at(&self, offset: usize) -> Option<&Reference> {
        let references = &self.analysis.references;
        let started = references.partition_point(|reference| reference.name.span.start <= offset);
        references[..started].last().filter(|reference| offset <= reference.name.span.end)
    }

    pub fn references_in(&self, span: Span) -> &[Reference] {
        let references = &self.analysis.references;
        let before = |offset| references.partition_point(|r| r.name.span.start < offset);
        &references[before(span.start)..before(span.end)]
    }

    /// The position in `statements` of the last one that starts at or before an offset.
    pub fn statement_at(&self, offset: usize) -> Option<usize> {
        self.statements.partition_point(|span| span.start <= offset).checked_sub(1)
    }

    pub fn text(&self, span: Span) -> &str {
        &self.source.text[span.range()]
    }
}

/// What a request is answered from.
pub struct View<'a> {
    pub uri: &'a Uri,
    pub text: &'a Text,
    pub checked: &'a Checked,
    /// The names from before the text.
    pub session: &'a Session,
    /// One for each of the statements that evaluation has reached.
    pub reports: &'a [Arc<Report>],
}

impl View<'_> {
    /// The errors of `cadsh check`, and then those that evaluation has met.
    pub fn diagnostics(&self) -> Vec<lsp_types::Diagnostic> {
        let checked = self.checked.analysis.diagnostics.iter();
        let found = checked.map(|error| self.diagnostic(error, error.span.unwrap_or_default()));
        let met =
            self.reports.iter().zip(&self.checked.statements).filter_map(|(report, whole)| {
                let (error, span) = report.error.as_ref()?;
                Some(
                    self.diagnostic(
                        error,
                        Span::new(whole.start + span.start, whole.start + span.end),
                    ),
                )
            });
        found.chain(met).collect()
    }

    fn diagnostic(&self, error: &Diagnostic, span: Span) -> lsp_types::Diagnostic {
        let elsewhere = error.place().filter(|place| place.source.name != self.checked.source.name);
        let place = elsewhere.map(|place| format!("{place}: ")).unwrap_or_default();
        let fix = error.fix.as_ref().map(|fix| format!("\n{fix}")).unwrap_or_default();
        lsp_types::Diagnostic {
            range: self.text.range(span),
            severity: Some(match error.failure {
                Failure::Input => DiagnosticSeverity::ERROR,
                _ => DiagnosticSeverity::WARNING,
            }),
            source: Some("cadsh".into()),
            message: format!("{place}{}{fix}", error.cause),
            ..Default::default()
        }
    }
}

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let path = uri.path().as_estr().decode();
    uri.as_str().starts_with("file:").then(|| OsStr::from_bytes(path.as_bytes()).into())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let encoded = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let path = std::path::absolute(path).ok()?;
    format!("file://{}", path.as_os_str().as_bytes().iter().map(encoded).collect::<String>())
        .parse()
        .ok()
}
