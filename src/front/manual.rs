//! The manual page: one page, with each command's own arguments.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::options::Options;

/// The page in roff.
pub fn page() -> String {
    let mut page = Vec::new();
    write(&mut page).expect("memory takes any write");
    String::from_utf8_lossy(&page).into_owned()
}

fn write(page: &mut Vec<u8>) -> io::Result<()> {
    let definition = Options::command();
    let man = Man::new(definition.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_description_section(page)?;
    man.render_options_section(page)?;
    let mut rest = Roff::new();
    rest.control("SH", ["COMMANDS"]);
    for command in definition.get_subcommands() {
        let mut command = command.clone().bin_name(format!("cadsh {}", command.get_name()));
        command = command.disable_help_flag(true).help_template("{about}\n\n{all-args}");
        let usage = command.render_usage().to_string();
        rest.control("SS", [usage.trim_start_matches("Usage: ")]);
        verbatim(&mut rest, &command.term_width(72).render_help().to_string());
    }
    rest.control("SH", ["NOTES"]);
    verbatim(&mut rest, &definition.get_after_help().map(ToString::to_string).unwrap_or_default());
    page.write_all(rest.render().as_bytes())
}

fn verbatim(page: &mut Roff, text: &str) {
    page.control("nf", []);
    for line in text.trim_end().lines() {
        page.text([roman(line)]);
    }
    page.control("fi", []);
}
