//! From a base to its ladders, their verdicts and their formulas.

use std::collections::BTreeMap;

use ladder_builder::{Climb, Climber, Form, Ladder, Relations, Rung};
use poly_z::Base;
use verify::{Check, Function, LadderFile, Verdict};

use crate::{Error, write};

/// A check goes to twice the digits that the climb used, and to at least this many places.
const LEAST_PLACES: u32 = 1000;

/// The ladders of the top order, as numerical findings.
#[derive(Clone, Debug)]
pub struct Ladders {
    base: Base,
    files: Vec<LadderFile>,
    counts: BTreeMap<u32, usize>,
    digits: u32,
}

/// Finds the cyclotomic relations of a base, and climbs as high as they go. For options, progress
/// and cancellation, run a [`Climber`] and give its result to [`Ladders::new`].
///
/// # Errors
/// As for [`Relations::find`] and [`Climber::climb`].
pub fn climb(base: &Base) -> Result<Ladders, Error> {
    let relations = Relations::find(base, None)?;
    let climb = Climber::new(base, &relations.basis).climb()?;
    Ladders::new(base, &climb, climb.ladders(Form::Li))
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
            digits: Rung::most_digits(climb.rungs()),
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
        let digits = Some((2 * self.digits).max(LEAST_PLACES));
        self.files
            .iter()
            .map(|file| Ok(Check::new(file, digits)?.run()?))
            .collect()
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
        let climb = super::Climber::new(&two, &relations).climb().unwrap();
        let file =
            |base| super::ladder_file(base, climb.ladders(super::Form::Li).remove(0)).unwrap();
        let smaller = crate::base("x^2 - 5x + 5", Some("1.4")).unwrap();
        let read = verify::read_ladders(&serde_json::to_string(&file(&smaller)).unwrap()).unwrap();
        assert_eq!(read[0].base().to_decimal(9), "1.381966011");
        assert_eq!(file(&two).root(), None);
    }
}
