//! The one description of the built-in functions, behind calls, checks, help and the reference.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Outcome;
use super::arguments::Arguments;
pub use super::builtins::GROUPS;
use super::evaluate::Evaluator;
use super::value::Value;
use crate::syntax::cadscript::Call;

/// The predefined names that are not functions, and what each is.
pub const CONSTANTS: &[(&str, &str)] = &[
    ("true", "The formula that always holds."),
    ("false", "The formula that never holds."),
    ("none", "The answer where there is no such thing."),
    ("inf", "Infinity, as a bound or an answer; also `-inf`."),
    ("ans", "The last result."),
];

/// Ends the parameters of a form whose last parameter may be repeated.
pub const MORE: &str = "…";

/// The built-ins of one subject.
pub struct Group {
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

pub struct Builtin {
    pub name: &'static str,
    /// The parameters of each way to call it. A final `…` repeats the one before.
    pub forms: &'static [&'static [&'static str]],
    /// The name and meaning of each option.
    pub options: &'static [(&'static str, &'static str)],
    /// Markdown. The first sentence stands alone in lists.
    pub summary: &'static str,
    /// Statements, one to a line, that run in a new session and write only to the current folder.
    pub example: &'static str,
    pub(super) code: Code,
}

pub(super) enum Code {
    /// Gets its arguments evaluated.
    Values(fn(&Arguments) -> Outcome<Value>),
    /// Evaluates its arguments itself.
    Syntax(fn(&Evaluator, &Call) -> Outcome<Value>),
}

impl Builtin {
    /// Each form as a call, such as `approx(a, digits: …)`.
    pub fn signatures(&self) -> Vec<String> {
        let signature = |form: &&[&str]| {
            let options = self.options.iter().map(|(name, _)| format!("{name}: …"));
            let parts: Vec<String> = form.iter().map(|p| p.to_string()).chain(options).collect();
            format!("{}({})", self.name, parts.join(", "))
        };
        self.forms.iter().map(signature).collect()
    }

    /// The first sentence of the summary.
    pub fn brief(&self) -> &'static str {
        self.summary.find(". ").map_or(self.summary, |end| &self.summary[..=end])
    }

    /// The parameters of the form that takes `count` arguments.
    pub fn form(&self, count: usize) -> Option<&'static [&'static str]> {
        self.forms.iter().find_map(|form| match form.split_last() {
            Some((&MORE, fixed)) => (count >= fixed.len()).then_some(fixed),
            _ => (count == form.len()).then_some(form),
        })
    }
}

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    GROUPS.iter().flat_map(|group| group.builtins)
}

pub fn builtin(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> =
        LazyLock::new(|| builtins().map(|builtin| (builtin.name, builtin)).collect());
    BY_NAME.get(name).copied()
}
