//! From a base to its ladders, their verdicts and their formulas.

use std::collections::BTreeMap;

use formula_mp::Equation;
use ladder_builder::{Climb, Form, Ladder, Rung};
use poly_z::Base;
use rayon::prelude::*;
use verify::{Check, Function, LadderFile, Verdict};

use super::{Found, Request};
use crate::observer::{Observer, Progress};
use crate::{Error, judge, write};

/// The ladders of the top order, as numerical findings.
#[derive(Clone, Debug)]
pub struct Ladders {
    base: Base,
    files: Vec<LadderFile>,
    counts: BTreeMap<u32, usize>,
    /// The places of a check.
    digits: u32,
}

/// The ladders of a base. It is short for [`Request::base`], which has options.
///
/// # Errors
/// As for [`Request::run`].
pub fn climb(base: &Base) -> Result<Ladders, Error> {
    match Request::base(base.clone()).run(&())?.found {
        Found::InField(found) => Ok(found.ladders),
        Found::AtPoints(_) => unreachable!("a base without a twist has ladders"),
    }
}

/// A ladder in the form that the judge takes, and that is stored.
///
/// # Errors
/// It is past the [limits](verify::limits) of a ladder file.
pub fn ladder_file(base: &Base, ladder: Ladder) -> Result<LadderFile, Error> {
    let function = if ladder.form == Form::Rogers {
        Function::Rogers
    } else {
        Function::Li
    };
    Ok(LadderFile::with_base(
        base,
        ladder.order,
        function,
        ladder.zeta,
        ladder.pi_log,
        ladder.terms,
    )?)
}

impl Ladders {
    /// `basis` is from [`Climb::ladders`] or [`Climb::reduced_ladders`].
    ///
    /// # Errors
    /// As for [`ladder_file`].
    pub fn new(base: &Base, climb: &Climb, basis: Vec<Ladder>) -> Result<Self, Error> {
        let files = basis.into_iter().map(|ladder| ladder_file(base, ladder));
        Ok(Self {
            base: base.clone(),
            files: files.collect::<Result<_, _>>()?,
            counts: Rung::counts(climb.rungs()),
            digits: judge::digits_after(climb.rungs()),
        })
    }

    /// The number of ladders at each order that has any.
    pub fn counts(&self) -> &BTreeMap<u32, usize> {
        &self.counts
    }

    /// The highest order with a ladder, or 1 if there is none.
    pub fn top_order(&self) -> u32 {
        self.counts.keys().next_back().copied().unwrap_or(1)
    }

    /// Each ladder. With `serde`, it is written as a ladder file.
    pub fn files(&self) -> &[LadderFile] {
        &self.files
    }

    /// Has the judge check each ladder, to twice the digits that the climb used and at least 1000.
    ///
    /// # Errors
    /// As for [`Check::run`].
    pub fn verify(&self) -> Result<Vec<Verdict>, Error> {
        self.verify_with(&())
    }

    pub(crate) fn verify_with(&self, observer: &dyn Observer) -> Result<Vec<Verdict>, Error> {
        let goes_on = |_: &Progress<'_>| observer.progress(&Progress::new("verify", &""));
        let check = |file| Ok(Check::new(file, Some(self.digits))?.run(&goes_on)?);
        self.files.par_iter().map(check).collect()
    }

    pub(crate) fn base(&self) -> &Base {
        &self.base
    }

    pub(crate) fn equations(&self) -> Result<Vec<Equation>, Error> {
        write::formula::standalone_ladders(&self.files)
    }

    /// A fragment for a paper, which needs no package.
    pub fn latex(&self) -> String {
        write::latex::ladders(&self.base, &self.files).join("\n")
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_ladder_file_names_a_root_that_is_not_the_largest() {
        let two = crate::base("x - 2", None).unwrap();
        let relations = ladder_builder::cyclotomic_relations(&two, 10).unwrap();
        let climb = ladder_builder::Climber::new(&two, &relations)
            .climb()
            .unwrap();
        let file =
            |base| super::ladder_file(base, climb.ladders(super::Form::Li).remove(0)).unwrap();
        let smaller = crate::base("x^2 - 5x + 5", Some("1.4")).unwrap();
        let read = verify::read_ladders(&serde_json::to_string(&file(&smaller)).unwrap()).unwrap();
        assert_eq!(read[0].base().to_decimal(9), "1.381966011");
        assert_eq!(file(&two).root(), None);
    }
}
