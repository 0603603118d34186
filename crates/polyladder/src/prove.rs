//! Proofs of claims, and the files that keep them.

use std::path::Path;
use std::time::{Duration, Instant};

use polylog_proof::{Outcome, Prover};
use verify::limits::MAX_PROOF_BYTES;
use verify::proof::{Proof, ProofFile, Status};
use verify::{Convention, FileError, FileKind};

use crate::observer::Observer;
use crate::read::Text;
use crate::store::write_atomically;
use crate::write::{self, Format};
use crate::{Claims, Error};

/// For each claim a proof that has passed the exact check, or the status false, open or unchecked.
///
/// ```
/// let claims = polyladder::Claims::read("Li(2, 1/3) - Li(2, 1/9)/6 = pi^2/18 - log(3)^2/6")?;
/// let proofs = claims.prove(None, &())?;
/// assert!(proofs.are_proved());
/// assert!(proofs.write(polyladder::Format::Latex)?.contains("five-term relation"));
/// # Ok::<(), polyladder::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Proofs(Vec<Outcome>);

impl Claims {
    /// Checks the certificates that the claims have, and searches for the others. All this takes at
    /// most `limit`, or [a minute](Prover::DEFAULT_LIMIT). If the observer stops the work, the result
    /// has the proofs that are done.
    ///
    /// # Errors
    /// If a claim is no identity of polylogarithms at algebraic points, or a certificate fails the check.
    pub fn prove(&self, limit: Option<Duration>, observer: &dyn Observer) -> Result<Proofs, Error> {
        let start = Instant::now();
        complete(self.entries()?, start, limit, observer)
    }

    /// As [`prove`](Self::prove), and writes the proof file `path`. If that is one already, it loses
    /// no certificate: those of these claims are used, and the others follow them.
    ///
    /// # Errors
    /// Also if the file cannot be written, would be too large to read, or may have proofs that cannot be read. It is then unchanged.
    pub fn prove_into(
        &self,
        path: &Path,
        limit: Option<Duration>,
        observer: &dyn Observer,
    ) -> Result<Proofs, Error> {
        let start = Instant::now();
        let stored = stored_proofs(path)?.proofs;
        let mut entries = self.entries()?;
        for entry in entries.iter_mut().filter(|entry| !entry.has_certificate()) {
            let is_own = |old: &&Proof| old.equation == entry.equation && old.has_certificate();
            if let Some(old) = stored.iter().find(is_own) {
                entry.clone_from(old);
            }
        }
        let proofs = complete(entries.clone(), start, limit, observer)?;

        // Another run may have written the file meanwhile.
        let before = stored_proofs(path)?;
        let mut after = before.clone();
        after.proofs = merged(&before.proofs, &entries, &proofs);
        if after != before {
            write_readable(path, &write::json(&after), MAX_PROOF_BYTES)?;
        }
        if let others @ 1.. = after.proofs.len() - entries.len() {
            let path = path.display();
            observer.note(&format!(
                "{path} also keeps {others} of its earlier proofs, at its end"
            ));
        }
        Ok(proofs)
    }

    /// Each claim as an entry of a proof file.
    fn entries(&self) -> Result<Vec<Proof>, Error> {
        if let Self::Proofs(_, proofs) = self {
            return Ok(proofs.clone());
        }
        let bare = |equation| Proof::new(equation, Status::Unchecked);
        Ok(self.equations()?.iter().map(bare).collect())
    }
}

fn complete(
    entries: Vec<Proof>,
    start: Instant,
    limit: Option<Duration>,
    observer: &dyn Observer,
) -> Result<Proofs, Error> {
    let limit = limit.unwrap_or(Prover::DEFAULT_LIMIT);
    let prover = Prover::new().time_limit(limit.saturating_sub(start.elapsed()));
    let mut outcomes = prover.observe(observer).complete(entries)?;
    for Outcome { proof, .. } in &mut outcomes {
        if proof.status == Status::False {
            proof.holds_with = Convention::that_mends(&proof.equation.parse()?);
        }
    }
    Ok(Proofs(outcomes))
}

/// Writes a proof file, unless its size reaches the `limit` at which it could not be read again.
fn write_readable(path: &Path, text: &str, limit: usize) -> Result<(), Error> {
    if text.len() >= limit {
        return Err(Error::File(format!(
            "{} is not written: its proofs would take {} MiB, and a file that reaches {} MiB cannot \
             be read; prove fewer equations into each file",
            path.display(),
            text.len() >> 20,
            limit >> 20
        )));
    }
    write_atomically(path, text.as_bytes())
}

/// The proof file at `path`, or an empty one if something else is there, or nothing.
fn stored_proofs(path: &Path) -> Result<ProofFile, Error> {
    let none = ProofFile::new(Vec::new());
    if !path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0) {
        return Ok(none);
    }
    let read = || {
        let text = Text::read(path)?;
        proof_file(&text.content).map_err(|error| text.refuse(Error::input(error)))
    };
    let file = read().map_err(|error| {
        Error::File(format!(
            "a file that may have proofs is not replaced: {error}"
        ))
    })?;
    Ok(file.unwrap_or(none))
}

/// The proofs in a text, or `None` if it is sure to be no proof file.
fn proof_file(text: &str) -> Result<Option<ProofFile>, FileError> {
    let has_proofs = crate::judge::is_json(text) && FileKind::of(text)? == FileKind::Proofs;
    has_proofs.then(|| ProofFile::read(text)).transpose()
}

/// The entries of a file that had those `stored`, after the work that turned `entries` into `proofs`.
fn merged(stored: &[Proof], entries: &[Proof], proofs: &Proofs) -> Vec<Proof> {
    let mut merged = Vec::new();
    for (entry, outcome) in entries.iter().zip(proofs.all()) {
        let is_settled = matches!(outcome.proof.status, Status::Proved | Status::False);
        let stays = !is_settled && stored.contains(entry);
        merged.push(if stays { entry } else { &outcome.proof }.clone());
    }
    let is_other =
        |old: &&Proof| old.has_certificate() && !entries.contains(old) && !merged.contains(old);
    let others = Vec::from_iter(stored.iter().filter(is_other).cloned());
    merged.extend(others);
    merged
}

impl Proofs {
    /// One for each claim, in order.
    pub fn all(&self) -> &[Outcome] {
        &self.0
    }

    /// Whether every claim is proved.
    pub fn are_proved(&self) -> bool {
        self.0.iter().all(|outcome| outcome.theorem.is_some())
    }

    /// The proofs as the text of a file. The plain format has the equations that are proved, and
    /// the script for PARI/GP checks their certificates.
    ///
    /// # Errors
    /// LaTeX and GP read the certificates again, and would pass on a failure.
    pub fn write(&self, format: Format) -> Result<String, Error> {
        let proofs = self.0.iter().map(|outcome| outcome.proof.clone());
        let theorems = self.0.iter().filter_map(|outcome| outcome.theorem.as_ref());
        Ok(match format {
            Format::Json => write::json(&ProofFile::new(proofs.collect())),
            Format::Plain => write::lines(theorems.map(|theorem| theorem.equation.to_string())),
            Format::Latex => write::lines(write::proof::latex(&self.0)?),
            Format::Gp => write::lines(write::proof::gp(&self.0)?),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_could_not_be_read_again_replaces_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("proofs.json");
        write_readable(&path, "old", 4).unwrap();
        let error = write_readable(&path, "four", 4).unwrap_err();
        assert!(error.to_string().contains("is not written"), "{error}");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    }
}
