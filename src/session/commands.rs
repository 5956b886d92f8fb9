//! The commands that start with a colon. They work in scripts too.

use std::path::{Path, PathBuf};

use super::suggest::{counted, did_you_mean};
use super::{Block, Flow, Host, Line, Outcome, OutputKind, Session, Style, files, help};
use crate::budget::limits::Limit;
use crate::syntax::cadscript::Name;
use crate::syntax::{Diagnostic, Place, Source};

const LOADING: Limit = Limit { what: "the depth of files that load files", most: 64 };

pub struct Command {
    /// Without its colon.
    pub name: &'static str,
    /// What follows it: nothing, `FILE`, `STATEMENT`, `on|off`, or an optional `[NAME]`.
    pub argument: &'static str,
    pub summary: &'static str,
}

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command { name: "help", argument: "[NAME]", summary: "Lists everything, or explains one name; also `?NAME`." },
    Command { name: "list", argument: "", summary: "Lists your definitions." },
    Command { name: "load", argument: "FILE", summary: "Runs a file. If it fails, none of its definitions stay." },
    Command { name: "save", argument: "FILE", summary: "Writes a script that rebuilds your definitions and refinements." },
    Command { name: "undo", argument: "", summary: "Takes back the last definition, `:load` or `:reset`." },
    Command { name: "reset", argument: "", summary: "Forgets all definitions and cached work." },
    Command { name: "time", argument: "STATEMENT", summary: "Runs a statement and says how long it took." },
    Command { name: "cache", argument: "", summary: "Shows the finished work that is kept, and its precision." },
    Command { name: "trace", argument: "on|off", summary: "Narrates what the algorithms do." },
    Command { name: "quit", argument: "", summary: "Ends the session or the script." },
];

impl Command {
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.argument).trim_end().to_owned()
    }
}

/// The command that is meant, if its argument fits.
pub(super) fn find(word: &Name, argument: Option<&Name>) -> Outcome<&'static Command> {
    let name = match &*word.text {
        "q" | "exit" => "quit",
        "h" => "help",
        other => other,
    };
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        let usages: Vec<String> =
            COMMANDS.iter().map(|command| format!(":{}", command.name)).collect();
        let fix = did_you_mean(&format!(":{name}"), usages.iter().map(String::as_str));
        let error = Diagnostic::new(format!("unknown command `:{name}`")).at(word.span);
        return Err(error.with_fix(fix.unwrap_or_else(|| "`:help` lists the commands".into())));
    };
    let fault = match (command.argument, argument.map(|argument| &*argument.text)) {
        ("", Some(_)) => "takes no argument",
        ("FILE", None | Some("")) => "needs the name of a file",
        ("on|off", setting) if !matches!(setting, Some("on" | "off")) => "needs `on` or `off`",
        _ => return Ok(command),
    };
    let error = Diagnostic::new(format!("`:{name}` {fault}")).at(argument.unwrap_or(word).span);
    Err(error.with_fix(format!("write `{}`", command.usage())))
}

/// Adds the script `from` to the running files, unless the `path` that it loads is one of them.
/// Gives the number of files that were running before.
pub(super) fn enter_file(
    loading: &mut Vec<PathBuf>,
    path: &Path,
    from: Option<&Path>,
) -> Outcome<usize> {
    let depth = loading.len();
    LOADING.check(depth as f64 + 1.0)?;
    let from = from.and_then(|from| from.canonicalize().ok());
    if path.canonicalize().is_ok_and(|real| loading.iter().chain(&from).any(|open| *open == real)) {
        return Err(Diagnostic::new(format!("`{}` loads itself", path.display())));
    }
    loading.extend(from);
    Ok(depth)
}

fn note(text: impl Into<String>) -> Vec<Block> {
    vec![Line::styled(Style::Comment, text).into()]
}

impl Session {
    /// Runs a file of any format that cadsh reads, up to the first error.
    pub fn run_file(&mut self, path: &Path, host: &Host) -> Outcome<Flow> {
        let source = Source::read(path)?;
        match super::Format::of(path) {
            Some(format) => self.run_format(format, &source, host),
            None => self.run(&source, host),
        }
    }

    pub(super) fn command(
        &mut self,
        word: &Name,
        argument: Option<&Name>,
        place: &Place,
        host: &Host,
    ) -> Outcome<Flow> {
        let text = argument.map_or("", |argument| &argument.text);
        let answer = match find(word, argument)?.name {
            "quit" => return Ok(Flow::Quit),
            "load" => return self.load(text, place, host),
            "trace" => {
                self.tracing = text == "on";
                return Ok(Flow::Continue);
            }
            "save" => self.save(text)?,
            "undo" => self.undo()?,
            "reset" => self.reset(),
            "list" => help::definitions(&self.state),
            "cache" => self.spending(host, || help::cached(&self.cache, &self.state))?,
            _ => self.spending(host, || self.help(text))?,
        };
        host.say(OutputKind::Message, answer);
        Ok(Flow::Continue)
    }

    fn load(&mut self, typed: &str, place: &Place, host: &Host) -> Outcome<Flow> {
        let from = place.source.path.as_deref();
        let path = files::path_to_read(typed, from);
        if self.read_only {
            files::reject_stream(&path)?;
        }
        let mut inner = self.clone();
        let depth = enter_file(&mut inner.loading, &path, from)?;
        let in_file = |error: Diagnostic| {
            if error.span.is_some() { error.called_from(place.clone()) } else { error }
        };
        let flow = inner.run_file(&path, host).map_err(in_file)?;
        inner.loading.truncate(depth);
        inner.earlier = std::mem::take(&mut self.earlier);
        let before = std::mem::replace(self, inner).state;
        self.remember(before);
        Ok(flow)
    }

    fn save(&self, typed: &str) -> Outcome<Vec<Block>> {
        let statements = self.state.script();
        let mut script = String::from("# A cadsh session. `:load` this file to rebuild it.\n");
        for statement in &statements {
            let mut text = statement.text();
            while let Some(timed) = text.strip_prefix(":time") {
                text = timed.trim_start();
            }
            script.extend([text, "\n"]);
        }
        if !self.read_only {
            files::write_atomically(&files::typed_path(typed), script.as_bytes())?;
        }
        Ok(note(format!("saved {} to {typed}", counted(statements.len(), "statement"))))
    }

    fn undo(&mut self) -> Outcome<Vec<Block>> {
        let restored =
            self.earlier.pop_back().ok_or_else(|| Diagnostic::new("there is nothing to undo"))?;
        let undone = std::mem::replace(&mut self.state, restored);
        Ok(note(help::changes(&undone, &self.state)))
    }

    fn reset(&mut self) -> Vec<Block> {
        let before = std::mem::take(&mut self.state);
        self.cache = Default::default();
        let count = before.definitions().len();
        self.earlier = [before].into();
        note(format!("forgot {}", counted(count, "name")))
    }
}
