//! Input text, read from files as people save them.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Diagnostic;
use crate::budget::limits::Limit;

const FILE_SIZE: Limit = Limit { what: "the size of an input file in bytes", most: 128 << 20 };

/// A text with the name that errors call it by.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The file that the text came from. Relative paths in `:load` start at its folder.
    pub path: Option<PathBuf>,
}

impl Source {
    /// Text that is not from a file. It is kept byte for byte, so spans are offsets into it.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Source> {
        Arc::new(Source { name: name.into(), text: text.into(), path: None })
    }

    /// Reads and decodes a file.
    pub fn read(path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let name = path.display().to_string();
        let file =
            std::fs::File::open(path).map_err(|cause| Diagnostic::file("read", &name, &cause))?;
        let text = read_text(&name, file)?;
        Ok(Arc::new(Source { name, text, path: Some(path.to_owned()) }))
    }

    /// Reads and decodes a stream, such as standard input, to its end.
    pub fn read_from(name: &str, input: impl Read) -> Result<Arc<Source>, Diagnostic> {
        Ok(Source::new(name, read_text(name, input)?))
    }

    /// The line and the character within it, both from 1, of a byte offset.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

fn read_text(name: &str, input: impl Read) -> Result<String, Diagnostic> {
    let mut bytes = Vec::new();
    let read = input.take(FILE_SIZE.most + 1).read_to_end(&mut bytes);
    FILE_SIZE.check(read.map_err(|cause| Diagnostic::file("read", name, &cause))? as f64)?;
    decode(&bytes).ok_or_else(|| {
        Diagnostic::new(format!("`{name}` is not a text file"))
            .with_fix("save it as plain text in UTF-8")
    })
}

/// The text with `\n` for every line end and no byte-order mark, or `None` for binary data.
fn decode(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_western(bytes),
    };
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    (!text.contains('\0')).then(|| text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}

/// UTF-8, with each byte that is not read as Windows-1252, which contains Latin-1.
fn utf8_or_western(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let western =
        |&byte: &u8| FROM_0X80.chars().nth(usize::from(byte & 0x7f)).unwrap_or(byte.into());
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(western));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        let clean = "# Strzebonski, café\nx² = “1”\n";
        let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
        let files: [Vec<u8>; 7] = [
            marked.clone().into(),
            clean.replace('\n', "\r").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            b"# Strzebonski, caf\xe9\nx\xb2 = \x931\x94\n".into(),
        ];
        for file in files {
            assert_eq!(decode(&file).as_deref(), Some(clean), "{file:?}");
        }
    }

    #[test]
    fn binary_data_is_refused() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), None);
    }
}
