//! The checkpoints of searches for relations.

use std::path::Path;

use closed_forms::{Finder, Finding, Fitter, Fitting, Item, Sought};

use super::Checkpoint;
use crate::{Error, Observer, write};

/// Runs `finder`. With a `folder`, the search is saved there as it goes, and resumes from what is there.
///
/// The checkpoint belongs to the `text` that the items were read from, or without one to their formulas.
/// `observer` is told what becomes of it, and takes the place of the finder's own.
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
    let mut finder = finder.watched_by(&checkpoint);
    if let Some(state) = checkpoint.load()? {
        finder = finder.resume(state);
    }
    checkpoint.finish(finder.find(items, sought))
}

/// The same for a fit of `targets` to a `basis`. The checkpoint belongs to their formulas, and so a label
/// or a comment may change.
///
/// # Errors
/// As for [`Fitter::fit`], and if the checkpoint cannot be read or written.
pub fn fit_with_checkpoint(
    fitter: Fitter<'_>,
    targets: &[Item],
    basis: &[Item],
    folder: Option<&Path>,
    observer: &dyn Observer,
) -> Result<Fitting, Error> {
    let input = || {
        let formulas = |items: &[Item]| write::list(items.iter().map(|x| x.formula().standalone()));
        [fitter.settings(), formulas(targets), formulas(basis)].join("\n")
    };
    let checkpoint = Checkpoint::new(folder, "fit", input, observer)?;
    let mut fitter = fitter.watched_by(&checkpoint);
    if let Some(state) = checkpoint.load()? {
        fitter = fitter.resume(state);
    }
    checkpoint.finish(fitter.fit(targets, basis))
}
