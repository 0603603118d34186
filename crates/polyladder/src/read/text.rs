//! A file as text, however it was saved.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use closed_forms::read::{Expect, List};
use encoding_rs::UTF_8;

use verify::FileKind;
use verify::limits::MAX_PROOF_BYTES;

use crate::observer::Observer;
use crate::{Claims, Error, Item};

const MAX_FILE_BYTES: u64 = 64 << 20;

/// Text with `\n` line ends and no byte-order mark, and the name of its source for messages.
///
/// ```
/// let text = polyladder::read::Text::new("{1, 1.5*^-2, Pi} (* from Mathematica *)");
/// assert_eq!(text.numbers(&())?[1].formula().to_string(), "0.015");
/// # Ok::<(), polyladder::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Text {
    pub(crate) name: String,
    pub(crate) content: String,
    /// False for one argument of a command, which has no titles or line numbers.
    pub(crate) is_file: bool,
}

impl Text {
    /// Text that is already decoded, and has no name.
    pub fn new(content: impl Into<String>) -> Self {
        Self {
            name: String::new(),
            content: content.into(),
            is_file: true,
        }
    }

    /// Reads a file in UTF-8, or in UTF-16 with a byte-order mark, with any line ends.
    ///
    /// # Errors
    /// If it cannot be read, is no such text, or reaches the limit of 64 MiB, or 512 MiB for proofs.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let bytes = File::open(path).and_then(read_limited);
        Self::decode(path.display().to_string(), bytes)
    }

    pub(crate) fn decode(name: String, bytes: io::Result<Vec<u8>>) -> Result<Self, Error> {
        let bytes = bytes.map_err(|error| Error::File(format!("cannot read {name}: {error}")))?;
        let content = decode(&bytes).map_err(|cause| Error::input(cause).within(&name))?;
        Ok(Self {
            name,
            ..Self::new(content)
        })
    }

    /// The numbers and formulas of a list: one a line, or as PARI/GP, Mathematica, Python or Fortran
    /// print them. The observer gets a note on each line that is skipped as a title.
    ///
    /// # Errors
    /// If there is none, or one is unreadable or ambiguous.
    pub fn numbers(&self, observer: &dyn Observer) -> Result<Vec<Item>, Error> {
        self.items(Expect::Several, observer)
    }

    pub(crate) fn items(
        &self,
        expect: Expect,
        observer: &dyn Observer,
    ) -> Result<Vec<Item>, Error> {
        let list =
            List::read(&self.content, expect, self.is_file).map_err(|error| self.refuse(error))?;
        list.notes.iter().for_each(|note| self.note(note, observer));
        Ok(list.items)
    }

    /// The identities in it.
    ///
    /// # Errors
    /// As for [`Claims::read`].
    pub fn claims(&self) -> Result<Claims, Error> {
        Claims::read(&self.content).map_err(|error| self.refuse(error))
    }

    /// A note, said of this source.
    pub(crate) fn note(&self, note: &str, observer: &dyn Observer) {
        match self.name.as_str() {
            "" => observer.note(note),
            name => observer.note(&format!("{name}: {note}")),
        }
    }

    /// An error, said of this source.
    pub(crate) fn refuse(&self, error: impl Into<Error>) -> Error {
        match self.name.as_str() {
            "" => error.into(),
            name => error.into().within(name),
        }
    }
}

/// All the bytes of `source`, unless there are more than `MAX_FILE_BYTES`, or `MAX_PROOF_BYTES` of proofs.
pub(crate) fn read_limited(mut source: impl Read) -> io::Result<Vec<u8>> {
    let (mut bytes, mut limit) = (Vec::new(), MAX_FILE_BYTES);
    source.by_ref().take(limit).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == limit && FileKind::opens_with_proofs(&bytes) {
        limit = MAX_PROOF_BYTES as u64;
        source
            .take(limit - MAX_FILE_BYTES)
            .read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 == limit {
        return Err(io::Error::other(format!(
            "its size reaches the limit of {} MiB",
            limit >> 20
        )));
    }
    Ok(bytes)
}

/// The line as a terminal shows it. Debian's PARI/GP writes colour codes even into a pipe.
fn without_colours(line: &str) -> Cow<'_, str> {
    if line.contains('\u{1b}') {
        anstream::adapter::strip_str(line).to_string().into()
    } else {
        line.into()
    }
}

fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    // Bytes of a legacy code page do no harm in a comment. Elsewhere a reader refuses the character
    // that replaces them.
    let (text, encoding, has_errors) = UTF_8.decode(bytes);
    if text.contains('\0') {
        return Err("this is not text in UTF-8, or in UTF-16 with a byte-order mark");
    }
    if has_errors && encoding != UTF_8 {
        return Err("its UTF-16 is damaged or cut short");
    }
    let mut text = text.into_owned();
    for (old, new) in [
        ("\r\n", "\n"),
        ("\r", "\n"),
        ("\u{feff}", ""),
        ("\u{200b}", ""),
        ("\u{1a}", ""),
    ] {
        if text.contains(old) {
            text = text.replace(old, new);
        }
    }
    if text.contains('\u{1b}') {
        // Line by line, so that a code without an end cannot swallow the rest.
        let lines = text.split_inclusive('\n').flat_map(|line| {
            let content = line.trim_end_matches('\n');
            [without_colours(content), line[content.len()..].into()]
        });
        text = lines.collect();
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        for saved in ["1\n−2", "\u{feff}1\r\n−2", "1\r−2"] {
            let marked = format!("\u{feff}{saved}");
            let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), "1\n−2");
            }
        }
    }

    #[test]
    fn the_codes_of_a_terminal_end_with_their_line() {
        let text = decode(b"\x1b[0;35m1\x1b[0m\r\x1b]0;title\n\x1b[K2\n");
        assert_eq!(text.unwrap(), "1\n\n2\n");
    }

    #[test]
    fn what_is_not_text_is_refused() {
        for unmarked in [b"1\0\n\0", b"\x001\0\n"] {
            assert!(decode(unmarked).unwrap_err().contains("byte-order mark"));
        }
        assert!(decode(b"PK\x03\x04\0\0").unwrap_err().contains("not text"));
        assert!(decode(b"\xff\xfe1\0\n").unwrap_err().contains("cut short"));
        assert!(
            read_limited(io::repeat(b'1'))
                .unwrap_err()
                .to_string()
                .contains("64 MiB")
        );
    }

    #[test]
    fn a_file_of_proofs_may_be_longer() {
        let head = br#"{"format": "polyladder-proof/1", "proofs": []"#;
        let source = head
            .chain(io::repeat(b' ').take(MAX_FILE_BYTES))
            .chain(&b"}"[..]);
        let text = String::from_utf8(read_limited(source).unwrap()).unwrap();
        assert_eq!(FileKind::of(&text), Ok(FileKind::Proofs));
    }
}
