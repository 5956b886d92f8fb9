//! `cadsh check`: the errors that can be found without computing.

use std::path::PathBuf;

use super::runner::Runner;
use super::script;
use super::status::Status;

/// Checks each file on its own, and reports all of its errors.
pub fn run(files: &[PathBuf], runner: &mut Runner) -> Status {
    let mut status = Status::Success;
    for file in files {
        let errors = script::read(file).and_then(|source| {
            runner.show(move |session, host| {
                Ok(host.budget.run(|| session.check(&source).diagnostics))
            })
        });
        for error in errors.unwrap_or_else(|error| vec![error]) {
            status = status.max(runner.console.fail(&error));
        }
        if status == Status::Interrupted {
            break;
        }
    }
    status
}
