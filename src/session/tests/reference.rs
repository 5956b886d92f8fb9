//! Runs the example of every built-in, and writes the reference manual from the results.

use std::collections::BTreeSet;

use super::run;
use crate::session::{Builtin, GROUPS, Session, builtins};
use crate::syntax::cadscript;

fn entry(builtin: &Builtin) -> String {
    let name = builtin.name;
    assert!(builtin.example.contains(&format!("{name}(")), "the example of `{name}` lacks it");
    let mut text =
        format!("### {name}\n\n`{}`\n\n{}\n\n", builtin.signatures().join("`, `"), builtin.summary);
    let options =
        builtin.options.iter().map(|(option, meaning)| format!("- `{option}`: {meaning}\n"));
    text.extend(options.chain((!builtin.options.is_empty()).then(|| "\n".into())));
    text += "```\n";
    let mut session = Session::read_only();
    for span in cadscript::statements(builtin.example) {
        let statement = &builtin.example[span.range()];
        let printed =
            run(&mut session, statement).unwrap_or_else(|error| panic!("{name}: {error}"));
        text += &format!("» {}\n{printed}", statement.replace('\n', "\n… "));
    }
    text + "```\n"
}

#[test]
fn reference_manual() {
    let mut page = String::from(
        "# Reference\n\n\
         Every built-in function, as `?name` shows it at the prompt. The [language](language.md) has a page of its own.\n\
         This page is generated: `UPDATE_EXPECT=1 cargo test reference` rewrites it.\n\n\
         | group | functions |\n|---|---|\n",
    );
    for group in GROUPS {
        let links: Vec<_> = group.builtins.iter().map(|b| format!("[{0}](#{0})", b.name)).collect();
        page += &format!("| {} | {} |\n", group.title, links.join(", "));
    }
    for group in GROUPS {
        page += &format!("\n## {}\n", group.title);
        page.extend(group.builtins.iter().map(|builtin| format!("\n{}", entry(builtin))));
    }
    expect_test::expect_file![concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md")]
        .assert_eq(&page);
}

#[test]
fn names_are_distinct_and_no_variables() {
    let mut seen = BTreeSet::new();
    for Builtin { name, .. } in builtins() {
        assert!(seen.insert(name) && !cadscript::is_letter_name(name), "{name}");
    }
}
