//! Writing files so that nothing is lost, and checkpoints.

mod checkpoint;
mod search;

pub(crate) use checkpoint::Checkpoint;
pub use search::{find_with_checkpoint, fit_with_checkpoint};

use crate::Error;
use same_file::is_same_file;
use sha2::{Digest, Sha256};
use std::fmt::Display;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// Links are followed this far, as on Linux.
const MAX_LINKS: usize = 40;

/// Where a path leads, whether or not a file is there yet. `None` if it leads through a name for an
/// open file, such as `/dev/fd/3`.
fn destination(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Some(folder.join(path.file_name().unwrap_or_default()))),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

/// Our standard output or standard error, if it is this very file.
#[cfg(unix)]
fn own_stream(file: &fs::Metadata) -> Option<fs::File> {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let streams = [
        io::stdout().as_fd().try_clone_to_owned(),
        io::stderr().as_fd().try_clone_to_owned(),
    ];
    let is_same = |other: fs::Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
    let mut streams = streams.into_iter().flatten().map(fs::File::from);
    streams.find(|stream| stream.metadata().is_ok_and(is_same))
}

#[cfg(not(unix))]
fn own_stream(_: &fs::Metadata) -> Option<fs::File> {
    None
}

/// The file that writing to `path` makes or replaces. `None` for a device, a pipe or a file that is
/// open for us, which are only added to.
fn replaced_file(path: &Path) -> io::Result<Option<PathBuf>> {
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::Error::other("it is a folder"));
    }
    let Ok(existing) = fs::metadata(path) else {
        return destination(path);
    };
    if !existing.is_file() || own_stream(&existing).is_some() {
        return Ok(None);
    }
    // Renaming asks nothing of the old file's permissions, and root may open any file.
    if existing.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    fs::File::options().append(true).open(path)?;
    destination(path)
}

/// A new file beside `path`, which is removed unless it is persisted.
fn unfinished_file(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    tempfile::Builder::new()
        .prefix(".unfinished-")
        .make_in(folder, |path| fs::File::create_new(path))
}

fn cannot_write(path: &Path, cause: impl Display) -> Error {
    Error::File(format!("cannot write {}: {cause}", path.display()))
}

/// Replaces the file in one step, so that a crash or a full disk leaves the earlier one whole.
/// A link is followed. A device, a pipe or a file that is open for us is added to, never replaced.
/// A read-only file is refused.
pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let write = || -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        let Some(path) = replaced_file(path)? else {
            let mut stream = match existing.as_ref().and_then(own_stream) {
                Some(stream) => stream,
                None => fs::File::options().append(true).open(path)?,
            };
            return stream.write_all(bytes);
        };
        let mut file = unfinished_file(&path)?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(&path)?;
        Ok(())
    };
    write().map_err(|error| cannot_write(path, error))
}

/// Refuses, before the work, an output that cannot be written, that is one of the `inputs` under any
/// name, or that would replace another output.
pub(crate) fn check_outputs<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: &[PathBuf],
) -> Result<(), Error> {
    let mut replaced = Vec::new();
    for output in outputs {
        // To open a named pipe would wait for its other end.
        let is_output = |input: &PathBuf| {
            input.is_file() && output.is_file() && is_same_file(input, output).unwrap_or(false)
        };
        if inputs.iter().any(is_output) {
            return Err(cannot_write(output, "it is the input, which would be lost"));
        }
        let refuse = |error: io::Error| match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => {
                cannot_write(output, "its folder does not exist")
            }
            _ => cannot_write(output, error),
        };
        let Some(file) = replaced_file(output).map_err(refuse)? else {
            continue;
        };
        if replaced.contains(&file) {
            return Err(cannot_write(output, "another result goes to the same file"));
        }
        unfinished_file(&file).map_err(refuse)?;
        replaced.push(file);
    }
    Ok(())
}

pub(crate) fn create_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|error| {
        Error::File(format!(
            "cannot create the folder {}: {error}",
            path.display()
        ))
    })
}

pub(crate) fn sha256(bytes: &[u8]) -> [u8; 32] {
    Sha256::digest(bytes).into()
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
