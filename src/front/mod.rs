//! All terminal input and output.

use std::process::ExitCode;

use crate::session::{Block, Host, Output, Session};
use crate::syntax::{Failure, Source};

fn print(output: Output) {
    for block in output.blocks {
        match block {
            Block::Line(line) => println!("{line}"),
            Block::Table(table) => {
                let mut drawn = comfy_table::Table::new();
                drawn
                    .load_style(comfy_table::presets::UTF8_FULL_CONDENSED)
                    .set_header(table.columns);
                println!("{}", drawn.add_rows(table.rows));
            }
        }
    }
}

/// Runs the `cadsh` command: each argument is a file, or `-e` and a text.
pub fn main() -> ExitCode {
    let (mut session, host) = (Session::new(), Host::new(print));
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        let result = match &*argument {
            "-e" => session.run(&Source::new("-e", arguments.next().unwrap_or_default()), &host),
            path => session.run_file(path.as_ref(), &host),
        };
        if let Err(error) = result {
            eprintln!("error: {error}");
            return ExitCode::from(if error.failure == Failure::Limit { 3 } else { 1 });
        }
    }
    ExitCode::SUCCESS
}
