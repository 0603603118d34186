//! A climb in each field of a list.

mod folder;
mod table;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ladder_builder::{Points, Relations};
use poly_z::Base;
use rayon::prelude::*;

use crate::observer::{Observer, Progress};
use crate::read::Entry;
use crate::store::check_outputs;
use crate::write::{self, Format};
use crate::{Climbed, Error, Request, Summary};
use folder::Folder;
pub use table::Row;

/// The options of a survey. Any number of processes may do parts of one, and share its folder.
///
/// ```
/// use polyladder::{Survey, read::Text};
///
/// let fields = Text::new("x^3 - x - 1\nx^2 + 1").fields(&())?;
/// let rows = Survey::new().run(&fields, &())?;
/// assert_eq!(rows[0].result.as_ref().unwrap().top_order, 9);
/// assert!(rows[1].result.is_err());
/// # Ok::<(), polyladder::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Survey {
    max_index: Option<u32>,
    twist: Option<u32>,
    folder: Option<Folder>,
}

/// A field without a result is a row like any other. The outer error ends the whole survey.
type Outcome = Result<Result<Summary, Error>, Error>;

impl Survey {
    /// A survey that only counts, and keeps nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`Request::max_index`].
    pub fn max_index(mut self, index: impl Into<Option<u32>>) -> Self {
        self.max_index = index.into();
        self
    }

    /// As [`Request::twist`], in each field that has none of its own.
    pub fn twist(mut self, order: impl Into<Option<u32>>) -> Self {
        self.twist = order.into();
        self
    }

    /// Keeps each field's result and its verified top ladders there, and does only what is missing.
    ///
    /// # Errors
    /// If the folder cannot be made.
    pub fn folder(mut self, path: impl Into<Option<PathBuf>>) -> Result<Self, Error> {
        self.folder = path.into().map(Folder::open).transpose()?;
        Ok(self)
    }

    /// Says before the work whether [`save_table`](Self::save_table) may write its files.
    ///
    /// # Errors
    /// If one of them is read-only, or is among the `inputs` under any name.
    pub fn check_table(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        check_outputs(&self.table_files(), inputs)
    }

    pub(crate) fn table_files(&self) -> Vec<PathBuf> {
        self.folder.iter().flat_map(Folder::table_files).collect()
    }

    /// A row for each entry, by its line.
    ///
    /// # Errors
    /// Only if the folder fails, or the observer asks to stop.
    pub fn run(&self, entries: &[Entry], observer: &dyn Observer) -> Result<Vec<Row>, Error> {
        self.folder.iter().try_for_each(Folder::prepare)?;
        let counter = Counter {
            observer,
            done: AtomicU64::new(0),
            total: entries.len() as u64,
        };
        // The threads take the fields one by one, so that a slow field holds up no other.
        let rows = entries.iter().par_bridge().map(|entry| {
            let row = self.row(entry, &counter)?;
            counter.done.fetch_add(1, Relaxed);
            Progress::new("survey", &"").report(&counter)?;
            Ok(row)
        });
        let mut rows = rows.collect::<Result<Vec<Row>, Error>>()?;
        rows.sort_by_key(|row| row.line);
        Ok(rows)
    }

    /// Writes the table of all the rows into the folder, if there is one.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn save_table(&self, rows: &[Row]) -> Result<(), Error> {
        match &self.folder {
            Some(folder) => folder.write_table(&Row::csv(rows), &write::json(&rows)),
            None => Ok(()),
        }
    }

    fn row(&self, entry: &Entry, observer: &dyn Observer) -> Result<Row, Error> {
        let _span = tracing::info_span!("field", line = entry.line).entered();
        let (result, notes) = match (entry.base(), entry.twist()) {
            (Ok((base, notes)), Ok(twist)) => {
                (self.result(base, twist.or(self.twist), observer)?, notes)
            }
            (Err(error), _) | (_, Err(error)) => (Err(error), Vec::new()),
        };
        Ok(Row {
            line: entry.line,
            input: entry.text.clone(),
            notes,
            result,
        })
    }

    fn result(&self, base: Base, twist: Option<u32>, observer: &dyn Observer) -> Outcome {
        let slot = |index| (self.folder.as_ref()).map(|folder| folder.slot(&base, index, twist));
        let stored = |index| slot(index).map_or(Ok(None), |slot| slot.load(observer));
        let first_index = self.max_index.unwrap_or_else(|| match twist {
            Some(_) => Points::default_max_index(&base),
            None => Relations::USUAL_INDEX,
        });
        // A record answers at once, unless it leaves open what may now be proved.
        let is_final = |summary: &Summary| match summary.complete {
            Some(complete) => complete || twist.is_some() || self.max_index.is_some(),
            None => false,
        };
        let mut record = stored(first_index)?;
        if let Some(summary) = record.take_if(|summary| is_final(summary)) {
            return Ok(Ok(summary));
        }
        let request = Request::base(base.clone()).only_counts(self.folder.is_none());
        let mut request = request.twist(twist).max_index(self.max_index);
        if twist.is_none() {
            let found = match Relations::find(&base, self.max_index) {
                Ok(found) => found,
                Err(error) => return Ok(Err(error.into())),
            };
            if found.max_index != first_index {
                record = stored(found.max_index)?;
            }
            if let Some(mut summary) = record {
                summary.complete = Some(found.is_complete);
                return Ok(Ok(summary));
            }
            request = request.with_relations(found);
        }
        let result = match request.run(&Quiet(observer)) {
            Ok(result) => result,
            Err(error) if error.is_cancelled() => return Err(error),
            Err(error) => return Ok(Err(error)),
        };
        let summary = result.summary().expect("the climb had a base");
        if let Some(slot) = slot(summary.max_index) {
            let places = result.verified_places().filter(|_| summary.top_order > 1);
            slot.save(summary, places, &files(&result))?;
        }
        Ok(Ok(summary.clone()))
    }
}

/// The texts that a folder keeps of a result: each ladder, or all identities in one.
fn files(result: &Climbed) -> Vec<String> {
    match result.ladders() {
        [] if result.top_order() > 1 => vec![result.write(Format::Json)],
        ladders => ladders.iter().map(write::json).collect(),
    }
}

/// Reports the count of fields in place of any other progress.
struct Counter<'a> {
    observer: &'a dyn Observer,
    done: AtomicU64,
    total: u64,
}

impl Observer for Counter<'_> {
    fn progress(&self, _: &Progress<'_>) -> ControlFlow<()> {
        let progress = Progress::new("survey", &"").counted(self.done.load(Relaxed), self.total);
        self.observer.progress(&progress)
    }

    fn note(&self, note: &str) {
        self.observer.note(note);
    }
}

/// Drops the notes on the points of one field, which would be many and say little.
struct Quiet<'a>(&'a dyn Observer);

impl Observer for Quiet<'_> {
    fn progress(&self, progress: &Progress<'_>) -> ControlFlow<()> {
        self.0.progress(progress)
    }
}
