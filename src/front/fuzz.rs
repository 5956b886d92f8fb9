//! The entry point for `scripts/fuzz`: any bytes, as a file of one of the kinds that cadsh reads.

use std::sync::OnceLock;
use std::time::Duration;

use crate::session::{Format, Host, Session};
use crate::syntax::Source;

/// Feeds `bytes` to the part that `CADSH_FUZZ` names. A panic or a failed self-check is a fault.
pub fn fuzz(bytes: &[u8]) {
    static PART: OnceLock<String> = OnceLock::new();
    let part = PART.get_or_init(|| std::env::var("CADSH_FUZZ").unwrap_or_default());
    let Ok(source) = Source::read_from("input", bytes) else { return };
    // Other files are not the fuzzer's to read.
    if source.text.contains("load") {
        return;
    }
    let mut host = Host::new(drop);
    host.budget.timeout = Some(Duration::from_millis(30));
    host.budget.memory = Some(1 << 30);
    host.json = true;
    let mut session = Session::read_only();
    let outcome = match part.as_str() {
        "parser" => return drop(session.check(&source)),
        "server" => return super::lsp::fuzz::exercise(&source.text, &session),
        "smtlib" => session.run_format(Format::SmtLib, &source, &host),
        "qepcad" => session.run_format(Format::Qepcad, &source, &host),
        _ => session.run(&source, &host),
    };
    if let Err(error) = outcome {
        let text = format!("{error:?}");
        assert!(
            !text.contains("internal check failed") || source.text.contains("internal"),
            "{text}"
        );
    }
}
