//! What a running statement can reach beyond its own names.

use std::cell::Cell;
use std::path::Path;

use crate::poly::Var;
use crate::session::cache::Cache;
use crate::session::state::State;
use crate::session::value::{Printer, Value};
use crate::session::{Block, Host, Outcome, Output, OutputKind, Session, files};

pub struct Context<'a> {
    pub host: &'a Host,
    pub cache: &'a Cache,
    pub(super) state: &'a State,
    pub read_only: bool,
    /// How many expressions are being evaluated, one inside the other.
    pub(super) depth: Cell<usize>,
    refined: Cell<bool>,
}

impl<'a> Context<'a> {
    pub fn new(session: &'a Session, host: &'a Host) -> Context<'a> {
        let (state, read_only) = (&session.state, session.read_only);
        Context {
            host,
            cache: &session.cache,
            state,
            read_only,
            depth: Cell::new(0),
            refined: Cell::new(false),
        }
    }

    /// The order of the declared variables.
    pub fn order(&self) -> &'a [Var] {
        &self.state.order
    }

    pub fn printer(&self) -> Printer<'a> {
        Printer::new(&self.state.order, &self.state.scope)
    }

    /// Sends the value of a statement to the host.
    pub fn show(&self, value: &Value) -> Outcome<()> {
        let printer = self.printer();
        let json = self.host.json.then(|| printer.json(value)).transpose()?;
        (self.host.sink)(Output { kind: OutputKind::Value, blocks: printer.blocks(value)?, json });
        Ok(())
    }

    /// Sends text to the host while the statement runs.
    pub fn print(&self, blocks: Vec<Block>) {
        self.host.say(OutputKind::Printed, blocks);
    }

    /// Replaces a file atomically, unless the session is read-only.
    pub fn write(&self, path: &Path, contents: &[u8]) -> Outcome<()> {
        if self.read_only { Ok(()) } else { files::write_atomically(path, contents) }
    }

    /// Has `:save` repeat this statement, as it has refined a point.
    pub fn note_refinement(&self) {
        self.refined.set(true);
    }

    pub fn has_refined(&self) -> bool {
        self.refined.get()
    }
}
