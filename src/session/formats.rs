//! Files in other programs' formats: SMT-LIB scripts and QEPCAD input.

use std::path::Path;
use std::sync::Arc;

use super::evaluate::Context;
use super::value::Value;
use super::{Flow, Host, Line, Outcome, Output, OutputKind, Session};
use crate::formula::Formula;
use crate::logic;
use crate::poly::Var;
use crate::syntax::smtlib::{Mode, Script};
use crate::syntax::{Source, qepcad};

#[derive(Clone, Copy)]
pub enum Format {
    SmtLib,
    Qepcad,
}

impl Format {
    /// By the extension; `None` for cadscript.
    pub fn of(path: &Path) -> Option<Format> {
        match &*path.extension()?.to_string_lossy().to_lowercase() {
            "smt2" => Some(Format::SmtLib),
            "qe" => Some(Format::Qepcad),
            _ => None,
        }
    }

    /// The formula in a file, and its free variables.
    pub fn formula(self, source: &Arc<Source>) -> Outcome<(Formula, Vec<Var>)> {
        match self {
            Format::SmtLib => Script::formula(source),
            Format::Qepcad => qepcad::read(source),
        }
    }

    /// Reads a file to its end or its first error, and decides nothing.
    pub fn check(self, source: &Arc<Source>) -> Outcome<()> {
        match self {
            Format::SmtLib => Script::new(source, Mode::Read).finish(),
            Format::Qepcad => qepcad::read(source).map(drop),
        }
    }
}

impl Session {
    /// Prints what the format's own program would. No definition changes.
    pub fn run_format(&self, format: Format, source: &Arc<Source>, host: &Host) -> Outcome<Flow> {
        match format {
            Format::SmtLib => {
                let mut script = Script::new(source, Mode::Solve);
                while let Some(lines) = self.spending(host, || script.step())? {
                    if !lines.is_empty() {
                        let json = host.json.then(|| lines.join("\n").into());
                        let blocks =
                            lines.into_iter().map(|line| Line::plain(line).into()).collect();
                        (host.sink)(Output { kind: OutputKind::Value, blocks, json });
                    }
                }
            }
            Format::Qepcad => self.spending(host, || {
                let (formula, free) = qepcad::read(source)?;
                let answer =
                    Value::formula(logic::eliminate(&formula, &free)?, free.iter().collect())?;
                Context::new(self, host).show(&answer)
            })?,
        }
        Ok(Flow::Continue)
    }
}
