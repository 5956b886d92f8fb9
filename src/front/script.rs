//! Files, `-e` texts and piped input.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::Arc;

use super::options::{Input, Options};
use super::runner::Runner;
use super::shell::{self, Keyboard};
use super::status::Status;
use super::transcript;
use crate::session::{Flow, Outcome};
use crate::syntax::{Diagnostic, Source};

/// The file name that stands for standard input.
const STANDARD_INPUT: &str = "-";

/// Runs the inputs of the command line up to the first error, and then the shell if it is wanted.
pub fn run(options: &Options, runner: &mut Runner) -> Status {
    let bare = options.inputs.is_empty() && !options.interactive;
    let piped = bare && !std::io::stdin().is_terminal();
    let inputs = if piped { &[Input::File(STANDARD_INPUT.into())][..] } else { &options.inputs };
    let stays = options.interactive || bare && !piped;
    match run_inputs(inputs, runner).map_err(|error| runner.console.fail(&error)) {
        Ok(Flow::Continue) | Err(_) if stays => {}
        outcome => return outcome.err().unwrap_or(Status::Success),
    }
    let is_piped =
        |input: &Input| matches!(input, Input::File(path) if path == Path::new(STANDARD_INPUT));
    match Keyboard::open(runner.console, inputs.iter().any(is_piped)) {
        Ok(mut keyboard) => {
            if inputs.is_empty() && keyboard.is_terminal() {
                shell::greet(runner);
            }
            shell::run(&mut keyboard, runner)
        }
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
