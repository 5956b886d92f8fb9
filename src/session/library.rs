//! What the library's interface needs of a session.

use std::sync::Arc;

use super::state::{ANSWER, Meaning};
use super::value::{Symbolic, Value};
use super::{Host, Outcome, Session};
use crate::syntax::{Diagnostic, Source};
use crate::topology::Set;

impl Session {
    /// Runs a script, and gives its last result as a set.
    pub fn set_of(&mut self, source: &Arc<Source>, host: &Host) -> Outcome<Set> {
        self.run(source, host)?;
        let Some(Meaning::Value(value)) = self.state.scope.get(ANSWER) else {
            return Err(Diagnostic::new("the text has no result").with_fix("end it with a formula"));
        };
        if let Value::Object(object) = value
            && let Some(set) = object.as_set()
        {
            return Ok(set);
        }
        let no_set = || Diagnostic::new(format!("this {} is not a set", value.kind()));
        let Symbolic { body, written } = value.as_formula()?.ok_or_else(no_set)?;
        Ok(Set::of_formula(body, &written.ordered(&self.state.order)))
    }
}
