//! What was typed before: one JSON string to a line, in a file that is only ever appended to.
//!
//! Each entry is one write, made before the entry runs. So a crash, a second shell or a damaged
//! line costs no other entry.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use crate::front::screen;
use crate::syntax::Diagnostic;

/// How much of the end of the file is read, in bytes.
const RECALLED: u64 = 1 << 20;

pub struct History {
    /// `None` once it is known that nothing can be stored.
    path: Option<PathBuf>,
}

impl History {
    pub fn of_user() -> History {
        let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
        let state = state.filter(|folder| folder.is_absolute());
        let state = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")));
        History { path: state.map(|folder| folder.join("cadsh/history.jsonl")) }
    }

    /// The latest entries that can be read, oldest first.
    pub fn entries(&self) -> Vec<String> {
        let bytes = self.path.as_deref().and_then(|path| tail(path).ok()).unwrap_or_default();
        let lines = bytes.split(|&byte| byte == b'\n');
        lines.filter_map(|line| serde_json::from_slice(line).ok()).collect()
    }

    /// Stores an entry, or says once why it cannot.
    pub fn add(&mut self, entry: &str) {
        if let Some(path) = &self.path
            && let Err(cause) = append(path, entry)
        {
            let error = Diagnostic::file("write", path.display(), &cause);
            screen::complain(&format!("warning: history is not saved: {error}\n"));
            self.path = None;
        }
    }
}

fn tail(path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(RECALLED)))?;
    file.take(RECALLED).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn append(path: &Path, entry: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = OpenOptions::new().append(true).create(true).mode(0o600).open(path)?;
    // The line break comes first, to end an entry that was cut short.
    file.write_all(format!("\n{}", serde_json::Value::from(entry)).as_bytes())
}
