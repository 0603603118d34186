//! Results go to standard output, everything else to standard error.

pub(crate) mod interrupt;
pub(crate) mod plot;
pub(crate) mod progress;
pub(crate) mod read_as;
pub(crate) mod table;

use crate::command::failure::{Exit, Failure};
pub(crate) use crate::write::{list, wrapped, wrapped_formula};
pub(crate) use closed_forms::approximate;
use serde::Serialize;
use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

/// What a command prints, and its exit code.
pub(crate) struct Answer {
    pub text: String,
    pub exit: Exit,
}

impl Answer {
    pub(crate) fn new(text: String) -> Self {
        let exit = Exit::Yes;
        Self { text, exit }
    }

    pub(crate) fn lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self::new(crate::write::lines(lines))
    }

    pub(crate) fn json(value: &impl Serialize) -> Self {
        Self::new(crate::write::json(value))
    }

    pub(crate) fn with_exit(self, exit: Exit) -> Self {
        Self { exit, ..self }
    }
}

/// With an escape for each character that would command a terminal or reorder a line. The escapes are
/// those of JSON, whose strings thus keep their values.
fn printable(text: &str) -> Cow<'_, str> {
    let is_command = |c: char| match c {
        '\n' | '\t' => false,
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        _ => c.is_control(),
    };
    if !text.contains(is_command) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_command(c) {
            shown += &format!("\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown.into()
}

/// A reader that has closed the pipe has all that it wants, which is no failure.
pub(crate) fn to_stdout(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(printable(text).as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::bad_input(
            format!("cannot write the result: {error}"),
        )),
        _ => Ok(()),
    }
}

pub(crate) fn to_stderr(line: impl Display) {
    // If standard error is closed, there is nowhere left to complain.
    let _ = writeln!(io::stderr(), "{}", printable(&line.to_string()));
}

pub(crate) fn note(message: impl Display) {
    to_stderr(format_args!("note: {message}"));
}

/// "1 ladder", "2 ladders".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
