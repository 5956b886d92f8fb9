//! The text of a transcript: inputs after a prompt, the output below each, and comments.

use crate::syntax::cadscript;

const PROMPT: char = '»';
const CONTINUATION: char = '…';
const COMMENT: char = '#';

pub struct Transcript<'a> {
    /// Free text before the first prompt.
    pub preamble: Vec<&'a str>,
    pub entries: Vec<Entry<'a>>,
}

pub struct Entry<'a> {
    /// Without prompts.
    pub input: String,
    /// The lines of the input as they are written.
    pub typed: Vec<&'a str>,
    /// All lines from there to the next prompt.
    pub below: Vec<&'a str>,
}

/// A line without its mark and the one space after that.
fn after(mark: char, line: &str) -> Option<&str> {
    let rest = line.strip_prefix(mark)?;
    Some(rest.strip_prefix([' ', '\u{a0}']).unwrap_or(rest))
}

impl<'a> Transcript<'a> {
    pub fn parse(text: &'a str) -> Transcript<'a> {
        let mut lines = text.lines().peekable();
        let is_output = |line: &&str| !line.starts_with(PROMPT);
        let preamble = std::iter::from_fn(|| lines.next_if(is_output)).collect();
        let mut entries = Vec::new();
        while let Some(first) = lines.next() {
            let (mut input, mut typed) =
                (after(PROMPT, first).unwrap_or(first).to_owned(), vec![first]);
            // An error, which is all that an unfinished input can print, starts with a letter.
            let continues = |line: &&str| line.starts_with([CONTINUATION, ' ', '\t', ')', ']']);
            while let Some(line) =
                lines.next_if(|line| continues(line) && cadscript::is_incomplete(&input))
            {
                input.extend(["\n", after(CONTINUATION, line).unwrap_or(line)]);
                typed.push(line);
            }
            let below = std::iter::from_fn(|| lines.next_if(is_output)).collect();
            entries.push(Entry { input, typed, below });
        }
        Transcript { preamble, entries }
    }
}

impl Entry<'_> {
    /// The lines that belong below the input if it prints `output`. Comments and spacing stay.
    pub fn below_for(&self, output: &str) -> Vec<String> {
        let is_comment = |line: &&&str| line.starts_with(COMMENT);
        let is_output = |line: &&str| !line.trim().is_empty() && !is_comment(&line);
        let end = self.below.iter().rposition(is_output).map_or(0, |last| last + 1);
        let (recorded, trailer) = self.below.split_at(end);
        let mut lines: Vec<String> = output.trim_end().lines().map(escaped).collect();
        let expected = recorded.iter().filter(|line| !is_comment(line)).map(|line| spaced(line));
        if expected.eq(lines.iter().map(|line| spaced(line))) {
            return self.below.iter().map(ToString::to_string).collect();
        }
        lines.extend(recorded.iter().filter(is_comment).chain(trailer).map(ToString::to_string));
        lines
    }
}

/// A line without the differences that nobody can see.
fn spaced(line: &str) -> String {
    line.trim_end().replace(['\u{a0}', '\u{202f}'], " ")
}

/// A line of output that cannot be taken for an input or a comment.
fn escaped(line: &str) -> String {
    let mark = if line.starts_with([PROMPT, COMMENT]) { "\\" } else { "" };
    format!("{mark}{}", line.trim_end())
}
