//! `cadsh demo`: a script, one statement for each key press.

mod narration;

use std::path::Path;
use std::sync::Arc;

use super::runner::Runner;
use super::shell::{self, Keyboard, PROMPT};
use super::status::Status;
use super::{screen, script};
use crate::session::{Block, Flow, Format, Line, Outcome, Output, OutputKind, Style, Table};
use crate::syntax::{Diagnostic, Place, Source, Span, cadscript};

macro_rules! lessons {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../../examples/lessons/", $name, ".cadscript")))),*]
    };
}

/// The name and text of each built-in lesson. A name is a number, a hyphen and a title.
const LESSONS: &[(&str, &str)] = lessons![
    "1-root-isolation",
    "2-algebraic-vectors",
    "3-first-cad",
    "4-adjacency",
    "5-well-based"
];

/// A statement with the comments around it.
struct Step<'a> {
    /// The text between the line of the statement before and this one.
    narration: &'a str,
    span: Span,
    /// The statement, with the comment that ends its line.
    shown: &'a str,
}

pub fn run(file: Option<&Path>, runner: &mut Runner) -> Status {
    let Some(file) = file else {
        say(runner, catalogue());
        return Status::Success;
    };
    find(file)
        .and_then(|source| present(&source, runner))
        .unwrap_or_else(|error| runner.console.fail(&error))
}

fn catalogue() -> Vec<Block> {
    let row = |&(name, text): &(&str, &str)| {
        let (number, title) = name.split_once('-').unwrap_or_default();
        let about = text.lines().next().unwrap_or_default().trim_start_matches(['#', ' ']);
        [number, title, about].map(Line::plain).into()
    };
    let table = Table::new(["#", "lesson", "about"], LESSONS.iter().map(row).collect());
    let advice = "`cadsh demo LESSON` starts one, by name or number; `cadsh demo FILE` your own";
    vec![table.into(), Line::styled(Style::Comment, advice).into()]
}

/// A file of that name, or else a lesson.
fn find(file: &Path) -> Outcome<Arc<Source>> {
    let is_meant =
        |name: &str| name.splitn(2, '-').chain([name]).any(|part| file == Path::new(part));
    match LESSONS.iter().find(|(name, _)| is_meant(name) && !file.is_file()) {
        Some(&(name, text)) => Ok(Source::new(name, text)),
        None if Format::of(file).is_some() => Err(Diagnostic::new(format!(
            "a demo must be cadscript, and `{}` is not",
            file.display()
        ))),
        None if file.exists() || file.extension().is_some() => script::read(file),
        None => Err(Diagnostic::new(format!("there is no file or lesson `{}`", file.display()))
            .with_fix("`cadsh demo` lists the lessons")),
    }
}

/// The steps of a script, and the text after the last.
fn steps(text: &str) -> (Vec<Step<'_>>, &str) {
    let mut done = 0;
    let step = |span: Span| {
        let rest = text[span.end..].trim_start_matches([' ', '\t', ';']);
        let comment = rest.starts_with('#').then(|| rest.find('\n').unwrap_or(rest.len()));
        let end = comment.map_or(span.end, |length| text.len() - rest.len() + length);
        let narration = &text[std::mem::replace(&mut done, end)..span.start];
        Step { narration, span, shown: &text[span.start..end] }
    };
    (cadscript::statements(text).into_iter().map(step).collect(), &text[done..])
}

fn say(runner: &Runner, blocks: Vec<Block>) {
    let json = Some(blocks.iter().map(Block::json).collect());
    runner.console.show(Output { kind: OutputKind::Message, blocks, json }, &false.into());
}

fn narrate(runner: &Runner, comments: &str) {
    let lines = narration::lines(comments, runner.console.look());
    if !lines.is_empty() {
        say(runner, lines.into_iter().map(Into::into).collect());
    }
}

/// Without a terminal each line of input is a key press, and after the last the rest runs.
fn present(source: &Arc<Source>, runner: &mut Runner) -> Outcome<Status> {
    let mut keyboard = Keyboard::open(runner.console, false)?;
    let remark =
        |runner: &Runner, text| say(runner, vec![Line::styled(Style::Comment, text).into()]);
    if keyboard.is_terminal() {
        remark(
            runner,
            "Enter or Space runs the statement shown. Type to try your own; Ctrl-D leaves.",
        );
    }
    let ((steps, closing), mut status) = (steps(&source.text), Status::Success);
    for step in steps {
        narrate(runner, step.narration);
        if await_key(&step, &mut keyboard, runner)? == Flow::Quit {
            return Ok(Status::Success);
        }
        let place = Place::new(source, step.span);
        match runner.show(move |session, host| session.run_statement(&place, host)) {
            Ok(Flow::Continue) => {}
            Ok(Flow::Quit) => return Ok(Status::Success),
            Err(error) => status = status.max(runner.console.fail(&error)),
        }
        if status == Status::Interrupted && !keyboard.is_terminal() {
            return Ok(status);
        }
    }
    narrate(runner, closing);
    if !keyboard.is_terminal() {
        return Ok(status);
    }
    remark(runner, "That was the last statement. The names are yours to explore; Ctrl-D leaves.");
    Ok(shell::run(&mut keyboard, runner))
}

/// Runs what the user types until they accept the step, and leaves that on the screen.
fn await_key(step: &Step, keyboard: &mut Keyboard, runner: &mut Runner) -> Outcome<Flow> {
    let shown = step.shown.replace('\n', "\n  ");
    let echo = |runner: &Runner, text: &str| {
        let lines = format!("{PROMPT}{text}");
        say(runner, lines.lines().map(|line| Line::code(line).into()).collect());
    };
    loop {
        match keyboard.read(&runner.session, Some(&shown))? {
            None if keyboard.is_terminal() => return Ok(Flow::Quit),
            Some(typed) if !typed.trim().is_empty() => {
                if !keyboard.is_terminal() {
                    echo(runner, &typed);
                }
                if shell::enter(&typed, runner) == Flow::Quit {
                    return Ok(Flow::Quit);
                }
            }
            _ => break,
        }
    }
    if keyboard.is_terminal() && runner.console.shows_progress {
        screen::complain(&format!("\x1b[A{}", screen::CLEAR_LINE));
    }
    keyboard.offer(&shown);
    echo(runner, &shown);
    Ok(Flow::Continue)
}
