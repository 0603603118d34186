//! The saved progress of a long computation. This is the only module that knows bincode.
//!
//! A file is `MAGIC`, the version (4 bytes, little-endian), the SHA-256 of the input, the state in
//! bincode's standard configuration, and the SHA-256 of all that.

use super::{create_folder, hex, sha256, write_atomically};
use crate::Error;
use crate::observer::Observer;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fs;
use std::io::ErrorKind;
use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use work_observer::Progress;

const MAGIC: &[u8] = b"polyladder checkpoint\n";
const VERSION: u32 = 1;
const MAX_BYTES: usize = 1 << 30;
/// Saves are at least this far apart, and take at most a twentieth of the time.
const INTERVAL: Duration = Duration::from_millis(200);

fn config() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<MAX_BYTES>()
}

/// An observer that saves the state `S` of the work, and passes all else on to another. Without a
/// folder, it loads nothing and saves nothing.
pub(crate) struct Checkpoint<'a, S> {
    observer: &'a dyn Observer,
    path: Option<PathBuf>,
    fingerprint: [u8; 32],
    /// When the next save is due, or why the last one failed.
    next_save: Mutex<Result<Instant, Error>>,
    state: PhantomData<fn() -> S>,
}

#[derive(Debug, PartialEq)]
enum Defect {
    Unusable(&'static str),
    Newer(u32),
}

impl<'a, S: Serialize + DeserializeOwned> Checkpoint<'a, S> {
    /// The checkpoint in `folder` for this command and this description of its whole input.
    pub(crate) fn new(
        folder: Option<&Path>,
        command: &str,
        input: impl FnOnce() -> String,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        let mut checkpoint = Self {
            observer,
            path: None,
            fingerprint: [0; 32],
            next_save: Mutex::new(Ok(Instant::now())),
            state: PhantomData,
        };
        let Some(folder) = folder else {
            return Ok(checkpoint);
        };
        create_folder(folder)?;
        checkpoint.fingerprint = sha256(format!("{command}\n{}", input()).as_bytes());
        let path = folder.join(format!(
            "{command}-{}.checkpoint",
            hex(&checkpoint.fingerprint[..8])
        ));
        // The user may have meant to resume, and changed the input by mistake.
        let is_similar = |other: &PathBuf| {
            let name = other.file_name().unwrap_or_default().to_string_lossy();
            name.starts_with(command) && other.extension() == path.extension()
        };
        let others = fs::read_dir(folder).into_iter().flatten().flatten();
        if !path.exists()
            && let Some(other) = others.map(|entry| entry.path()).filter(is_similar).min()
        {
            observer.note(&format!(
                "{} is a checkpoint of another input, and is left alone",
                other.display()
            ));
        }
        checkpoint.path = Some(path);
        Ok(checkpoint)
    }

    /// The saved state. A file that cannot be trusted is named and moved aside.
    pub(crate) fn load(&self) -> Result<Option<S>, Error> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        let failed = |error| Error::File(format!("cannot read {}: {error}", path.display()));
        let decoded = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Ok(metadata) if !metadata.is_file() || metadata.len() > MAX_BYTES as u64 => {
                Err(Defect::Unusable("is not a checkpoint"))
            }
            _ => decode(&fs::read(path).map_err(failed)?, &self.fingerprint),
        };
        match decoded {
            Ok(state) => {
                self.observer
                    .note(&format!("resuming from {}", path.display()));
                Ok(Some(state))
            }
            Err(Defect::Newer(version)) => Err(Error::File(format!(
                "{} has version {version}, and needs a newer polyladder",
                path.display()
            ))),
            Err(Defect::Unusable(defect)) => {
                let aside = path.with_extension("rejected");
                fs::rename(path, &aside).map_err(failed)?;
                self.observer.note(&format!(
                    "the checkpoint {} {defect}; it was moved to {}, and the work starts afresh",
                    path.display(),
                    aside.display()
                ));
                Ok(None)
            }
        }
    }

    /// The result of the work, unless a failed save stopped it.
    pub(crate) fn finish<T>(&self, result: Result<T, impl Into<Error>>) -> Result<T, Error> {
        let next_save = self
            .next_save
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        next_save.clone().and(result.map_err(Into::into))
    }
}

impl<S: Serialize + 'static> Observer for Checkpoint<'_, S> {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        if let Some(path) = &self.path {
            let start = Instant::now();
            let mut next_save = self
                .next_save
                .lock()
                .unwrap_or_else(PoisonError::into_inner);
            if next_save.as_ref().is_ok_and(|due| start >= *due)
                && let Some(state) = progress.state::<S>()
            {
                *next_save = encode(&state, &self.fingerprint)
                    .and_then(|bytes| write_atomically(path, &bytes))
                    .map(|()| Instant::now() + INTERVAL.max(20 * start.elapsed()));
            }
            if next_save.is_err() {
                return ControlFlow::Break(());
            }
        }
        self.observer.progress(progress)
    }

    fn note(&self, note: &str) {
        self.observer.note(note);
    }
}

fn encode<T: Serialize>(state: &T, fingerprint: &[u8; 32]) -> Result<Vec<u8>, Error> {
    let payload = bincode::serde::encode_to_vec(state, config()).map_err(Error::input)?;
    Ok(sealed(
        [MAGIC, &VERSION.to_le_bytes(), fingerprint, &payload].concat(),
    ))
}

fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(sha256(&bytes));
    bytes
}

fn decode<T: DeserializeOwned>(bytes: &[u8], fingerprint: &[u8; 32]) -> Result<T, Defect> {
    const DAMAGED: Defect = Defect::Unusable("is truncated or damaged");
    let (content, _) = bytes
        .split_last_chunk()
        .filter(|(content, checksum)| sha256(content) == **checksum)
        .ok_or(DAMAGED)?;
    let (version, rest) = content
        .strip_prefix(MAGIC)
        .and_then(<[u8]>::split_first_chunk)
        .ok_or(DAMAGED)?;
    match u32::from_le_bytes(*version) {
        VERSION => {}
        0 => return Err(DAMAGED),
        newer => return Err(Defect::Newer(newer)),
    }
    let payload = rest
        .strip_prefix(fingerprint)
        .ok_or(Defect::Unusable("is foreign: it belongs to another input"))?;
    let decoded = bincode::serde::decode_from_slice(payload, config()).ok();
    decoded
        .filter(|(_, length)| *length == payload.len())
        .map(|(state, _)| state)
        .ok_or(DAMAGED)
}

#[cfg(any(test, fuzzing))]
impl<S: DeserializeOwned> Checkpoint<'_, S> {
    /// The state in a file, as if its checksum and its fingerprint were right.
    pub(crate) fn decode_resealed(bytes: &[u8]) -> Option<S> {
        let (content, _) = bytes.split_last_chunk::<32>()?;
        let fingerprint = content.get(MAGIC.len() + 4..)?.first_chunk()?;
        decode(&sealed(content.to_vec()), fingerprint).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    type Sample = (u32, Vec<Vec<u8>>);

    fn sample() -> (Sample, Vec<u8>) {
        let state = (7, vec![vec![1, 2, 3], vec![]]);
        let bytes = encode(&state, &[9; 32]).unwrap();
        (state, bytes)
    }

    #[test]
    fn any_cut_and_any_changed_bit_is_noticed() {
        let (state, bytes) = sample();
        assert_eq!(decode(&bytes, &[9; 32]), Ok(state));
        assert!(
            matches!(decode::<Sample>(&bytes, &[8; 32]), Err(Defect::Unusable(why)) if why.contains("foreign"))
        );
        for bit in 0..8 * bytes.len() {
            let mut changed = bytes.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            assert!(
                decode::<Sample>(&changed, &[9; 32]).is_err()
                    && decode::<Sample>(&bytes[..bit / 8], &[9; 32]).is_err()
            );
        }
    }

    #[test]
    fn the_fuzzer_gets_past_a_wrong_checksum() {
        let (state, mut bytes) = sample();
        *bytes.last_mut().unwrap() ^= 1;
        assert_eq!(Checkpoint::decode_resealed(&bytes), Some(state));
    }

    #[test]
    fn a_later_version_is_told_from_damage() {
        let bytes = sealed([MAGIC, &2u32.to_le_bytes()].concat());
        assert_eq!(decode::<Sample>(&bytes, &[9; 32]), Err(Defect::Newer(2)));
    }

    #[test]
    fn random_payloads_under_a_valid_checksum_are_refused() {
        let mut rng = SmallRng::seed_from_u64(1);
        for _ in 0..20_000 {
            let payload: Vec<u8> = (0..rng.random_range(0..60))
                .map(|_| rng.random::<u8>() | (rng.random_range(0..2) * 0xfc))
                .collect();
            let bytes = sealed([MAGIC, &VERSION.to_le_bytes(), &[9; 32], &payload].concat());
            assert!(decode::<pslq_engine::State>(&bytes, &[9; 32]).is_err());
            assert!(decode::<ladder_builder::State>(&bytes, &[9; 32]).is_err());
        }
    }
}
