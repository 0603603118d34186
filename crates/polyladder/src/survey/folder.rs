//! The folder of a survey, which many processes may fill at once.
//!
//! A field's files are named for the field alone, and written atomically. Its record comes last
//! and lists the checksums of its ladder files, so a field is either done or missing.

use crate::observer::Observer;
use crate::read::{excerpt, read_limited};
use crate::store::{create_folder, hex, sha256, write_atomically};
use crate::{Error, Summary, write};
use poly_z::Base;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::path::{Path, PathBuf};

const FORMAT: &str = "polyladder-survey/1";

#[derive(Clone, Debug)]
pub(crate) struct Folder {
    path: PathBuf,
}

/// The place of one field in the folder.
pub(crate) struct Slot<'a> {
    folder: &'a Path,
    name: String,
}

#[derive(Serialize, Deserialize)]
struct Record {
    format: String,
    /// The name of the slot, so that a record that was moved is not taken for another field's.
    name: String,
    summary: Summary,
    /// The SHA-256 of the summary's values.
    checksum: String,
    verified_places: Option<i64>,
    /// The SHA-256 of each ladder file.
    ladders: Vec<String>,
}

impl Folder {
    pub(crate) fn open(path: PathBuf) -> Result<Self, Error> {
        create_folder(&path)?;
        Ok(Self { path })
    }

    /// Makes the folders that the slots are in.
    pub(crate) fn prepare(&self) -> Result<(), Error> {
        create_folder(&self.path.join("fields"))?;
        create_folder(&self.path.join("ladders"))
    }

    /// The table as CSV, and as JSON.
    pub(crate) fn table_files(&self) -> [PathBuf; 2] {
        ["survey.csv", "survey.json"].map(|name| self.path.join(name))
    }

    pub(crate) fn slot(&self, base: &Base, max_index: u32, twist: Option<u32>) -> Slot<'_> {
        let twist = twist.map_or(String::new(), |twist| format!("\ntwist {twist}"));
        let identity = format!(
            "{}\n{}\n{max_index}{twist}",
            base.minimal_polynomial(),
            base.to_decimal(100)
        );
        let root: String = base.to_decimal(6).chars().take(12).collect();
        Slot {
            folder: &self.path,
            name: format!(
                "{root}-d{}-{}",
                base.degree(),
                hex(&sha256(identity.as_bytes())[..6])
            ),
        }
    }

    pub(crate) fn write_table(&self, csv: &str, json: &str) -> Result<(), Error> {
        let [csv_file, json_file] = self.table_files();
        write_atomically(&csv_file, csv.as_bytes())?;
        write_atomically(&json_file, json.as_bytes())
    }
}

impl Slot<'_> {
    fn record_path(&self) -> PathBuf {
        self.folder.join(format!("fields/{}.json", self.name))
    }

    fn ladder_path(&self, number: usize) -> PathBuf {
        self.folder
            .join(format!("ladders/{}-{number}.json", self.name))
    }

    /// The stored result, unless it is missing or damaged.
    pub(crate) fn load(&self, observer: &dyn Observer) -> Result<Option<Summary>, Error> {
        let read = |path: &Path| File::open(path).and_then(read_limited).unwrap_or_default();
        let path = self.record_path();
        if !path.exists() {
            return Ok(None);
        }
        let json: serde_json::Value = serde_json::from_slice(&read(&path)).unwrap_or_default();
        if let Some(format) = json["format"]
            .as_str()
            .filter(|format| format.starts_with("polyladder-survey/") && *format != FORMAT)
        {
            return Err(Error::File(format!(
                "{} has the format {}, and needs a newer polyladder",
                path.display(),
                excerpt(format)
            )));
        }
        let checksum = summary_checksum(&json["summary"]);
        let record = Record::deserialize(&json).ok().filter(|record| {
            record.format == FORMAT && record.name == self.name && record.checksum == checksum
        });
        let is_broken = |(number, checksum): &(usize, &String)| {
            hex(&sha256(&read(&self.ladder_path(*number)))) != **checksum
        };
        let damaged = match &record {
            Some(record) => (1..)
                .zip(&record.ladders)
                .find(is_broken)
                .map(|(number, _)| self.ladder_path(number)),
            None => Some(path),
        };
        let Some(damaged) = damaged else {
            return Ok(record.map(|record| record.summary));
        };
        observer.note(&format!(
            "{} is missing or damaged; its field is done again",
            damaged.display()
        ));
        Ok(None)
    }

    pub(crate) fn save(
        &self,
        summary: &Summary,
        verified_places: Option<i64>,
        ladders: &[String],
    ) -> Result<(), Error> {
        let mut checksums = Vec::new();
        for (number, text) in (1..).zip(ladders) {
            write_atomically(&self.ladder_path(number), text.as_bytes())?;
            checksums.push(hex(&sha256(text.as_bytes())));
        }
        let (format, name, checksum) = (
            FORMAT.to_owned(),
            self.name.clone(),
            summary_checksum(summary),
        );
        let record = Record {
            format,
            name,
            summary: summary.clone(),
            checksum,
            verified_places,
            ladders: checksums,
        };
        write_atomically(&self.record_path(), write::json(&record).as_bytes())
    }
}

fn summary_checksum(summary: &impl Serialize) -> String {
    hex(&sha256(write::json(summary).as_bytes()))
}
