//! Whatever claims an identity, and the verdicts of the crate `verify` on it.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use formula_mp::Equation;
use ladder_builder::Rung;
use rayon::prelude::*;
use serde_json::json;
use verify::proof::{Proof, ProofError, ProofFile, Theorem};
use verify::{
    Check, Convention, EQUATION_DIGITS, FileError, FileKind, IdentitiesFile, LadderFile, Verdict,
};

use crate::observer::{Observer, Progress};
use crate::store::Checkpoint;
use crate::{Error, write};

/// The steps in which the progress on one ladder is counted.
const STEPS: u64 = 1000;
/// Progress is reported, and an error ends the work, when each thread has judged so many equations.
const EQUATIONS_A_THREAD: usize = 4;

/// What the exact check says of a claim, if it has a certificate.
pub type Checked = Option<Result<Theorem, ProofError>>;

/// The identities in a text. There is at least one.
///
/// ```
/// let claims = polyladder::Claims::read("zeta(2) = pi^2/6 = 1.65...")?;
/// let verdicts = claims.verify(None, None, &())?;
/// assert!(verdicts[0].holds() && verdicts[1].is_approximate());
/// # Ok::<(), polyladder::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Claims {
    /// From a ladder file, or the JSON of a climb in a field.
    Ladders(Vec<LadderFile>),
    /// From formulas, or the JSON of a climb at any points.
    Equations(Vec<Equation>),
    /// From a file of proofs: the equations, and what the file says of each.
    Proofs(Vec<Equation>, Vec<Proof>),
}

impl Claims {
    /// Reads equations, one on a line, or the JSON of any result.
    ///
    /// # Errors
    /// If the text cannot be read, or claims nothing.
    pub fn read(text: &str) -> Result<Self, Error> {
        if !is_json(text) {
            return Ok(Self::Equations(Equation::read_all(text)?));
        }
        let read = || -> Result<Self, FileError> {
            Ok(match FileKind::of(text)? {
                FileKind::Identities => Self::Equations(IdentitiesFile::read(text)?.equations()?),
                FileKind::Proofs => {
                    let file = ProofFile::read(text)?;
                    Self::Proofs(file.equations()?, file.proofs)
                }
                FileKind::Other => Self::Ladders(verify::read_ladders(text)?),
            })
        };
        match read().map_err(Error::input)? {
            Self::Ladders(none) if none.is_empty() => {
                Err(Error::input("there is no ladder to check"))
            }
            claims => Ok(claims),
        }
    }

    /// Each claim as an equation that stands alone.
    ///
    /// # Errors
    /// If the base of a ladder is past the limits of a formula's `root`.
    pub fn equations(&self) -> Result<Vec<Equation>, Error> {
        match self {
            Self::Ladders(ladders) => write::formula::standalone_ladders(ladders),
            Self::Equations(equations) | Self::Proofs(equations, _) => Ok(equations.clone()),
        }
    }

    /// The exact check of each certificate. `None` stands for a claim that has none.
    ///
    /// # Errors
    /// If the observer stops it.
    pub fn check_proofs(&self, observer: &dyn Observer) -> Result<Vec<Checked>, Error> {
        let Self::Proofs(_, proofs) = self else {
            return Ok(Vec::new());
        };
        let done = AtomicU64::new(0);
        let go_on = |_: &Progress<'_>| {
            observer.progress(
                &Progress::new("check", &"").counted(done.load(Relaxed), proofs.len() as u64),
            )
        };
        let check = |proof: &Proof| {
            let checked = proof.has_certificate().then(|| proof.check_with(&go_on));
            done.fetch_add(1, Relaxed);
            match checked {
                Some(Err(ProofError::Cancelled(cancelled))) => Err(cancelled.into()),
                checked => Ok(checked),
            }
        };
        proofs.par_iter().map(check).collect()
    }

    /// A verdict on each identity, to `digits` places or as [`Check::new`] and
    /// [`verify::verify_as_written`] choose. The check of ladders saves its progress in the folder
    /// `checkpoint`, and resumes from there.
    ///
    /// # Errors
    /// If there is no verdict on one of them.
    pub fn verify(
        &self,
        digits: Option<u32>,
        checkpoint: Option<&Path>,
        observer: &dyn Observer,
    ) -> Result<Vec<Verdict>, Error> {
        let equations = match self {
            Self::Ladders(ladders) => return check_in_turn(ladders, digits, checkpoint, observer),
            Self::Equations(equations) | Self::Proofs(equations, _) => equations,
        };
        let judge = |position: usize| {
            let equation = &equations[position];
            let verdict = match digits {
                Some(digits) => verify::verify_equation(equation, digits),
                None => verify::verify_as_written(equation),
            };
            verdict.map_err(|error| match equations.len() {
                1 => Error::from(error),
                _ => Error::from(error).within(format!("equation {}", position + 1)),
            })
        };
        let mut verdicts = Vec::new();
        while verdicts.len() < equations.len() {
            let (done, total) = (verdicts.len(), equations.len());
            let progress = Progress::new("verify", &"").counted(done as u64, total as u64);
            progress.report(observer)?;
            // A single equation does not start the threads.
            let batch: Vec<_> = match total - done {
                1 => vec![judge(done)],
                left => {
                    let count = left.min(EQUATIONS_A_THREAD * rayon::current_num_threads());
                    (done..done + count).into_par_iter().map(judge).collect()
                }
            };
            for verdict in batch {
                verdicts.push(verdict?);
            }
        }
        Ok(verdicts)
    }

    /// The other meaning of L under which the equation at `position` holds, if its `verdict` is false.
    pub fn holds_with(&self, position: usize, verdict: &Verdict) -> Option<Convention> {
        match self {
            Self::Equations(all) | Self::Proofs(all, _) if !verdict.holds() => {
                Convention::that_mends(all.get(position)?)
            }
            _ => None,
        }
    }

    /// The `verdicts` on these claims and the `checks` of their proofs, as the JSON of the command
    /// `verify`.
    pub fn json(&self, verdicts: &[Verdict], checks: &[Checked]) -> String {
        let entry =
            |verdict: &Verdict| json!({"holds": verdict.holds(), "places": verdict.places()});
        let mut entries = Vec::from_iter(verdicts.iter().map(entry));
        let mut key = "ladders";
        if let Self::Equations(equations) | Self::Proofs(equations, _) = self {
            key = "equations";
            for (position, (entry, verdict)) in entries.iter_mut().zip(verdicts).enumerate() {
                entry["approximate"] = verdict.is_approximate().into();
                entry["rounded"] = verdict.is_rounded().into();
                if let Some(convention) = self.holds_with(position, verdict) {
                    entry["holds_with"] = json!(convention);
                }
                entry["read_as"] = equations[position].to_string().into();
            }
        }
        for (entry, check) in entries.iter_mut().zip(checks) {
            entry["proved"] = matches!(check, Some(Ok(_))).into();
            if let Some(Err(error)) = check {
                entry["refusal"] = error.to_string().into();
            }
        }
        let is_proved = |check: &Checked| matches!(check, Some(Ok(_)));
        write::json(&json!({
            "holds": verdicts.iter().all(Verdict::holds),
            "places": verdicts.iter().map(Verdict::places).min(),
            "proved": !checks.is_empty() && checks.iter().all(is_proved),
            key: entries,
        }))
    }
}

/// The offset of the first sign that makes an equation.
pub(crate) fn find_relation_sign(text: &str) -> Option<usize> {
    let signs = ["=", "≈", "≟", "\\approx"];
    signs.iter().filter_map(|sign| text.find(sign)).min()
}

/// JSON has its first key or its end before any `=`.
pub(crate) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
        && find_relation_sign(text).is_none_or(|sign| text[..sign].contains('"'))
}

/// The checkpoint holds the latest state of each check that has begun.
fn check_in_turn(
    ladders: &[LadderFile],
    digits: Option<u32>,
    folder: Option<&Path>,
    observer: &dyn Observer,
) -> Result<Vec<Verdict>, Error> {
    // Every refusal comes before any long work.
    let checks = ladders.iter().map(|ladder| Check::new(ladder, digits));
    let checks = checks.collect::<Result<Vec<_>, _>>()?;
    let input = || write::json(&(ladders, digits));
    let checkpoint = Checkpoint::<Vec<verify::State>>::new(folder, "verify", input, observer)?;
    let states = Mutex::new(checkpoint.load()?.unwrap_or_default());
    let states = || states.lock().unwrap_or_else(PoisonError::into_inner);
    let mut verdicts = Vec::new();
    for (i, mut check) in checks.into_iter().enumerate() {
        if let Some(state) = states().get(i) {
            check.resume(state.clone())?;
        }
        let result = check.run(&|progress: &Progress<'_>| {
            let begun = states().len();
            if folder.is_some() && i <= begun {
                states().splice(i..begun.min(i + 1), progress.state());
            }
            let (done, total) = progress.steps.unwrap_or((0, 1));
            let done = STEPS * i as u64 + STEPS * done / total;
            let all = progress.counted(done, STEPS * ladders.len() as u64);
            checkpoint.progress(&all.resumable(&|| Box::new(states().clone())))
        });
        verdicts.push(checkpoint.finish(result)?);
    }
    Ok(verdicts)
}

/// The places to which the result of a climb is checked.
pub(crate) fn digits_after(rungs: &[Rung]) -> u32 {
    (2 * Rung::most_digits(rungs)).max(EQUATION_DIGITS)
}

/// Judges the ladders of a climb side by side.
pub(crate) fn ladders(
    ladders: &[LadderFile],
    digits: u32,
    observer: &dyn Observer,
) -> Result<Vec<Verdict>, Error> {
    let goes_on = |_: &Progress<'_>| observer.progress(&Progress::new("verify", &""));
    let check = |file| Ok(Check::new(file, Some(digits))?.run(&goes_on)?);
    ladders.par_iter().map(check).collect()
}

/// Judges each equation from its text, so that a fault in the writing would show too.
pub(crate) fn as_printed(
    equations: &[Equation],
    digits: u32,
    observer: &dyn Observer,
) -> Result<Vec<Verdict>, Error> {
    /// At least so many share their polylogarithms, and then progress is reported.
    const TOGETHER: usize = 64;
    /// More do if they have no more digits than this in all.
    const DIGITS_TOGETHER: u32 = 200_000;
    let done = AtomicU64::new(0);
    let judge = |chunk: &[Equation]| {
        Progress::new("verify", &"")
            .counted(done.load(Relaxed), equations.len() as u64)
            .report(observer)?;
        let printed = chunk
            .par_iter()
            .map(|equation| equation.to_string().parse());
        let printed = printed.collect::<Result<Vec<_>, _>>()?;
        let verdicts = verify::verify_equations(&printed, digits)?;
        done.fetch_add(chunk.len() as u64, Relaxed);
        Ok(verdicts)
    };
    let chunks = equations.par_chunks(TOGETHER.max((DIGITS_TOGETHER / digits) as usize));
    let verdicts = chunks.map(judge).collect::<Result<Vec<_>, Error>>()?;
    Ok(verdicts.into_iter().flatten().collect())
}

/// The fewest places proven, if the search was right each time.
pub(crate) fn confirm(verdicts: Vec<Verdict>) -> Result<Option<i64>, Error> {
    match verdicts.iter().find(|verdict| !verdict.holds()) {
        Some(verdict) => Err(Error::Unconfirmed(verdict.places())),
        None => Ok(verdicts.iter().map(Verdict::places).min()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_false_finding_is_an_error() {
        let equations = Equation::read_all("1 = 1; zeta(2) = pi^2/6 + 10^-700").unwrap();
        let verdicts = as_printed(&equations, 1000, &()).unwrap();
        assert!(matches!(
            confirm(verdicts),
            Err(Error::Unconfirmed(699..=700))
        ));
    }
}
