//! `polyladder fit`

use super::pslq::{TrustArgs, assumption_lines};
use super::{CheckpointArgs, FormatArgs};
use crate::command::failure::{Exit, Failure};
use crate::command::input;
use crate::command::output::{
    Answer, approximate, counted, progress::Terminal, wrapped, wrapped_formula,
};
use crate::store::{check_outputs, write_atomically};
use crate::write::values::{Input, Values};
use crate::{Equation, Fitter, Fitting, Formula, Item, fit_with_checkpoint};
use closed_forms::read::Expect;
use closed_forms::{Fit, MAX_TARGETS};
use rayon::prelude::*;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A file of numbers and formulas, perhaps with labels as in `t1 = 0.0377…`, or such a list itself;
    /// `-` for standard input
    #[arg(value_name = "TARGETS", allow_hyphen_values = true)]
    targets: String,
    /// The numbers to write them in, given in the same way
    #[arg(long, value_name = "BASIS", allow_hyphen_values = true)]
    basis: String,
    #[command(flatten)]
    trust: TrustArgs,
    #[command(flatten)]
    format: FormatArgs,
    /// Also write the result to FILE: as JSON, unless --format is given
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let notation = self.format.notation(json)?;
        if self.targets == "-" && self.basis == "-" {
            return Err(Failure::bad_input(
                "only one of the targets and the basis can be standard input",
            ));
        }
        check_outputs(&self.output, &input::paths(&[&self.targets, &self.basis]))?;
        let targets = read("target", self.targets, Expect::UpTo(MAX_TARGETS))?;
        let basis = read("basis number", self.basis, Expect::Several)?;
        let mut fitter = Fitter::new();
        if let Some(digits) = self.trust.digits {
            fitter = fitter.digits(digits);
        }
        let folder = self.checkpoint.folder.as_deref();
        let fitting = fit_with_checkpoint(fitter, &targets, &basis, folder, &Terminal::default())?;
        let written = notation.map(|notation| values(&fitting, &targets, &basis).write(notation));
        if let Some(path) = &self.output {
            let text = written.clone().unwrap_or_else(|| fitting.json());
            write_atomically(path, text.as_bytes())?;
        }
        let answer = match written {
            Some(text) => Answer::new(text),
            None if json => Answer::new(fitting.json()),
            None => Answer::lines(lines(&fitting)),
        };
        Ok(answer.with_exit(match fitting.is_complete() {
            true => Exit::Yes,
            false => Exit::No,
        }))
    }
}

fn read(noun: &str, argument: String, expect: Expect) -> Result<Vec<Item>, Failure> {
    let (items, text) = input::items(&[argument], expect)?;
    input::note_labelled(noun, &text, &items);
    Ok(items)
}

/// The evidence for a fit, or its bound.
fn support(fit: &Fit) -> String {
    let found = match &fit.found {
        Ok(found) => found,
        Err(norm) => {
            let norm = approximate(norm);
            return format!("None found. No relation with it has a Euclidean norm below {norm}.");
        }
    };
    let digits = found.evidence as u64;
    match (found.evidence, found.agreement) {
        (f64::INFINITY, _) => "It involves only exact numbers, and so is proved.".into(),
        (0.0, _) => {
            "It holds for the numbers as they are taken, with no digits beyond chance.".into()
        }
        (_, Some(agreement)) => format!(
            "It holds to {} of the {} digits given, with {digits} digits beyond chance.",
            agreement.digits, agreement.written
        ),
        (_, None) => format!("It holds within the errors, with {digits} digits beyond chance."),
    }
}

fn dependence(fitting: &Fitting) -> Option<String> {
    let verb = match fitting.dependent.len() {
        0 => return None,
        1 => "follows from earlier ones, and is",
        _ => "follow from earlier ones, and are",
    };
    let count = counted(fitting.dependent.len(), "number");
    Some(format!("The basis is dependent: {count} {verb} not used."))
}

/// What holds for all the targets.
fn summary(fitting: &Fitting) -> Vec<String> {
    let (count, all) = (fitting.found(), counted(fitting.fits.len(), "target"));
    let mut lines = vec![format!("Fitted: {count} of {all}.")];
    let found = || {
        let fits = fitting.dependent.iter().chain(&fitting.fits);
        fits.filter_map(|fit| fit.found.as_ref().ok())
    };
    if found().any(|found| found.evidence.is_finite()) {
        lines[0] += " The results are numerical, and not proved.";
    }
    if found().any(|found| found.agreement.is_some()) {
        lines.push(
            "Last digits often differ after a numerical computation. If they are right, a fit that \
             misses them is only a near miss."
                .into(),
        );
    }
    if !fitting.is_complete() {
        lines.push(
            "Where none was found, the digits ran out: a larger relation may exist, and would need \
             more digits, or the basis may lack a number."
                .into(),
        );
    }
    if let Some(norm) = &fitting.basis_bound {
        let other = if fitting.dependent.is_empty() {
            ""
        } else {
            "other "
        };
        lines.push(format!(
            "No {other}relation within the basis has a Euclidean norm below {}.",
            approximate(norm)
        ));
    }
    lines
}

fn lines(fitting: &Fitting) -> Vec<String> {
    let describe = |fit: &Fit| match fit.equation() {
        Some(equation) => format!(
            "{}\n  {}",
            wrapped_formula(&equation.to_string()),
            support(fit)
        ),
        None => wrapped(&format!("{}: {}", fit.label, support(fit))),
    };
    let mut lines = Vec::from_iter(dependence(fitting));
    lines.extend(fitting.dependent.iter().map(describe));
    lines.extend((!lines.is_empty()).then(String::new));
    lines.par_extend(fitting.fits.par_iter().map(describe));
    lines.push(String::new());
    lines.extend(summary(fitting).iter().map(|line| wrapped(line)));
    lines.extend(assumption_lines(&fitting.assumed));
    lines
}

/// The fits as equations, and all else as remarks.
fn values(fitting: &Fitting, targets: &[Item], basis: &[Item]) -> Values {
    let mut values = Values::default();
    values.remarks.extend(dependence(fitting));
    let dependencies = fitting.dependent.iter().filter_map(Fit::equation);
    values
        .remarks
        .extend(dependencies.map(|equation| equation.to_string()));
    for (term, item) in fitting.terms.iter().zip(basis) {
        if term != item.formula() {
            values
                .inputs
                .push(Input::new(&term.to_string(), item.formula()));
        }
    }
    for (position, (fit, item)) in fitting.fits.iter().zip(targets).enumerate() {
        values
            .remarks
            .push(format!("{}: {}", fit.label, support(fit)));
        let Some(Equation { mut left, right }) = fit.equation() else {
            continue;
        };
        // Several targets may have one label, or that of a number of the basis.
        if left != *item.formula() {
            let symbol = format!("\0{position}");
            let label = std::mem::replace(&mut left, Formula::symbol(&symbol)).to_string();
            let value = item.formula().clone();
            values.inputs.push(Input {
                symbol,
                label,
                value,
            });
        }
        values.equations.push(Equation { left, right });
    }
    values.remarks.extend(summary(fitting));
    let assumed = fitting
        .assumed
        .iter()
        .map(|line| format!("Assumed: {line}"));
    values.remarks.extend(assumed);
    values
}
