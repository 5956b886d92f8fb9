//! Writing files so that a failure loses nothing.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Outcome;
use crate::syntax::Diagnostic;

/// Replaces a file whole or not at all. A link is followed, and the file keeps its permissions.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Outcome<()> {
    replace(path, contents).map_err(|cause| Diagnostic::file("write", path.display(), &cause))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, and a folder fails here with the right cause.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, contents);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(".".as_ref());
    // Made by hand, the file gets the usual permissions and not a temporary file's private ones.
    let draft =
        tempfile::Builder::new().prefix(".cadsh").make_in(folder, |at| fs::File::create_new(at));
    let mut draft = draft.map_err(|cause| io::Error::from(cause.kind()))?;
    draft.as_file_mut().write_all(contents)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

/// A path as the user typed it, with a leading `~/` for the home folder.
pub fn typed_path(typed: &str) -> PathBuf {
    match (typed.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => typed.into(),
    }
}

/// A path to read: beside the script that names it if it is there, else from the current folder.
pub fn path_to_read(typed: &str, script: Option<&Path>) -> PathBuf {
    let path = typed_path(typed);
    let beside = script.and_then(Path::parent).map(|folder| folder.join(&path));
    beside.filter(|beside| beside.exists()).unwrap_or(path)
}

/// Refuses a pipe or a device. Reading one ahead of the real run would block, or use up its data.
pub fn reject_stream(path: &Path) -> Outcome<()> {
    if path.exists() && !path.is_file() {
        return Err(Diagnostic::new(format!("`{}` is not a plain file", path.display())));
    }
    Ok(())
}
