//! Files, `-e` texts and piped input.

use std::path::Path;
use std::sync::Arc;

use super::options::{Input, Options};
use super::runner::Runner;
use super::status::Status;
use super::transcript;
use crate::session::{Flow, Outcome};
use crate::syntax::{Diagnostic, Source};

/// The file name that stands for standard input.
const STANDARD_INPUT: &str = "-";

/// Runs the inputs of the command line up to the first error, and then the shell if it is wanted.
pub fn run(options: &Options, runner: &mut Runner) -> Status {
    let piped = [Input::File(STANDARD_INPUT.into())];
    let inputs = if options.inputs.is_empty() { &piped[..] } else { &options.inputs };
    match run_inputs(inputs, runner) {
        Ok(_) => Status::Success,
        Err(error) => runner.console.fail(&error),
    }
}

fn run_inputs(inputs: &[Input], runner: &mut Runner) -> Outcome<Flow> {
    for input in inputs {
        if run_input(input, runner)? == Flow::Quit {
            return Ok(Flow::Quit);
        }
    }
    Ok(Flow::Continue)
}

fn run_input(input: &Input, runner: &mut Runner) -> Outcome<Flow> {
    let source = match input.clone() {
        Input::Text(text) => Source::new("-e", text),
        Input::File(path) if path == Path::new(STANDARD_INPUT) => read(&path)?,
        Input::File(path) => {
            refuse_transcript(&path)?;
            return runner.show(move |session, host| session.run_file(&path, host));
        }
    };
    runner.show(move |session, host| session.run(&source, host))
}

/// Reads a script that is named on the command line.
pub fn read(path: &Path) -> Outcome<Arc<Source>> {
    if path == Path::new(STANDARD_INPUT) {
        return Source::read_from("<stdin>", std::io::stdin().lock());
    }
    refuse_transcript(path)?;
    Source::read(path)
}

/// Run as a script, the recorded output of a transcript would be taken for input.
fn refuse_transcript(path: &Path) -> Outcome<()> {
    if !transcript::is_transcript(path) {
        return Ok(());
    }
    let error = Diagnostic::new(format!("`{}` is a transcript, not a script", path.display()));
    Err(error.with_fix("`cadsh test` replays it"))
}
