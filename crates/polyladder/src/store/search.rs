//! The checkpoints of searches for relations.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::path::Path;

use closed_forms::{Finder, Finding, Item, Sought, Store};
use pslq_engine::State;

use super::Checkpoint;
use crate::{Error, Observer, write};

struct Saved<'a> {
    state: Option<State>,
    checkpoint: RefCell<Checkpoint<'a>>,
}

impl Store for Saved<'_> {
    fn state(&self) -> Option<State> {
        self.state.clone()
    }

    fn offer(&self, state: &dyn Fn() -> State) -> ControlFlow<()> {
        self.checkpoint.borrow_mut().offer(state)
    }
}

/// Runs `finder`. With a `folder`, the search is saved there as it goes, and resumes from what is there.
///
/// The checkpoint belongs to the `text` that the items were read from, or without one to their formulas.
/// `observer` is told what becomes of it.
///
/// # Errors
/// As for [`Finder::find`], and if the checkpoint cannot be read or written.
pub fn find_with_checkpoint(
    finder: Finder<'_>,
    (items, text): (&[Item], Option<&str>),
    sought: Sought,
    folder: Option<&Path>,
    observer: &dyn Observer,
) -> Result<Finding, Error> {
    if folder.is_none() {
        return Ok(finder.find(items, sought)?);
    }
    let command = match sought {
        Sought::Polynomial(_) => "algdep",
        Sought::One | Sought::All => "pslq",
    };
    let input = || {
        let formulas = || write::list(items.iter().map(|item| item.formula().standalone()));
        let text = text.map_or_else(formulas, str::to_owned);
        format!("{}\n{text}", finder.settings(sought))
    };
    let checkpoint = Checkpoint::new(folder, command, input, observer)?;
    let state = checkpoint.load()?;
    let saved = Saved {
        state,
        checkpoint: checkpoint.into(),
    };
    let result = finder.saved_in(&saved).find(items, sought);
    saved.checkpoint.into_inner().finish(result)
}
