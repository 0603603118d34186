//! `polyladder prove`

use std::path::PathBuf;
use std::time::Duration;

use verify::proof::{Method, Proof, Status};

use super::Format;
use super::verify::{claims, name, with_convention};
use crate::command::failure::{Exit, Failure};
use crate::command::input;
use crate::command::output::{Answer, counted, interrupt::Interruptible, list, to_stdout, wrapped};
use crate::store::check_outputs;
use crate::write::proof::{certificate_text, equation_titles, halves};
use crate::{Claims, Error, Proofs};

/// A single proof with at most this many relations, and terms of shared functional equations, is shown in full.
const MOST_SHOWN: usize = 30;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// An equation `LEFT = RIGHT`; or a file: one equation a line, or the JSON of `climb` or
    /// `identities`, or of `prove`; `-` for standard input
    #[arg(value_name = "FILE|EQUATION", allow_hyphen_values = true)]
    source: String,
    /// Take at most S seconds in all; with 0, only check, for at most a second [default: 60]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = seconds)]
    seconds: Option<Duration>,
    /// How to write the proofs; the script for GP checks them
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    #[arg(value_name = "text|latex|gp")]
    format: Format,
    /// Also write the certificates as JSON to FILE, ready for `verify`; it keeps those that it has
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|s| Duration::try_from_secs_f64(s).ok());
    seconds.ok_or("expected a number of seconds, from 0")
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let format = self.format.or_json(json)?;
        let claims = claims(&self.source, json)?;
        // A file of proofs may be replaced by itself with more proofs.
        let inputs = match claims {
            Claims::Proofs(..) => Vec::new(),
            _ => input::paths(&[&self.source]),
        };
        check_outputs(&self.output, &inputs)?;
        let observer = Interruptible::new()?;
        let proofs = match &self.output {
            Some(path) => claims.prove_into(path, self.seconds, &observer),
            None => claims.prove(self.seconds, &observer),
        };
        let signal = observer.release();
        let proofs = proofs?;
        let answer = match format {
            Some(format) => Answer::new(proofs.write(format)?),
            None => Answer::lines(report(&claims, &proofs)?),
        };
        if let Some(signal) = signal {
            to_stdout(&answer.text)?;
            return Err(signal.end_process());
        }
        Ok(answer.with_exit(if proofs.are_proved() {
            Exit::Yes
        } else if count(&proofs, Status::False) > 0 {
            Exit::No
        } else {
            Exit::Undecided
        }))
    }
}

fn count(proofs: &Proofs, status: Status) -> usize {
    let all = proofs.all().iter();
    all.filter(|outcome| outcome.proof.status == status).count()
}

fn report(claims: &Claims, proofs: &Proofs) -> Result<Vec<String>, Error> {
    let mut lines = Vec::new();
    for (position, outcome) in proofs.all().iter().enumerate() {
        let text = wrapped(&describe(&name(claims, position), &outcome.proof));
        lines.push(with_convention(text, outcome.proof.holds_with));
    }
    if let [only] = proofs.all() {
        let equations = only.proof.rational_equations.iter();
        let lengths = equations.map(|equation| equation.terms.len());
        let count: usize = lengths.chain(relation_counts(&only.proof)).sum();
        if let Some(theorem) = &only.theorem
            && (1..=MOST_SHOWN).contains(&count)
        {
            lines.extend(certificate_text(
                &only.proof,
                theorem,
                &claims.equations()?,
            )?);
        }
        return Ok(lines);
    }
    let [proved, wrong, open] =
        [Status::Proved, Status::False, Status::Open].map(|status| count(proofs, status));
    let unchecked = match count(proofs, Status::Unchecked) {
        0 => String::new(),
        count => format!(", {count} unchecked"),
    };
    lines.push(format!(
        "Result: {proved} proved, {wrong} false, {open} open{unchecked}."
    ));
    Ok(lines)
}

/// The five-term relations of a proof, and its uses of functional equations.
fn relation_counts(proof: &Proof) -> [usize; 2] {
    let sections = || proof.sections().flat_map(halves);
    let functional = sections().flat_map(|section| &section.functional_equations);
    let shared = sections().map(|section| section.specialisations.len());
    [
        sections().map(|section| section.five_term.len()).sum(),
        functional
            .map(|equation| equation.differences.len())
            .chain(shared)
            .sum(),
    ]
}

/// What a proof by functional equations uses, with the names of those that have one.
fn means_above_order_2(proof: &Proof, [five_term, uses]: [usize; 2]) -> String {
    let mut means = Vec::new();
    if uses > 0 {
        let (titles, unnamed) = equation_titles(proof);
        let mut names = Vec::from_iter(titles.iter().map(ToString::to_string));
        if unnamed > 0 && !names.is_empty() {
            names.push(format!("{unnamed} with no name"));
        }
        let names = if names.is_empty() {
            String::new()
        } else {
            format!(" ({})", list(names))
        };
        let equations = if uses == 1 {
            "a functional equation"
        } else {
            "functional equations"
        };
        means.push(format!("{} of {equations}{names}", counted(uses, "case")));
    }
    if five_term > 0 {
        means.push(counted(five_term, "five-term relation"));
    }
    match means.is_empty() {
        true => "with no need of a functional equation beyond the symmetries".into(),
        false => format!("by {}", means.join(" and ")),
    }
}

fn describe(name: &str, proof: &Proof) -> String {
    match (proof.status, proof.method, relation_counts(proof)) {
        (Status::Proved, Some(Method::Torsion), _) => format!(
            "{name} is proved. Its field is totally real, and so its Bloch group is finite, by the \
             theorems of Suslin, Merkurjev-Suslin and Levine."
        ),
        (Status::Proved, Some(Method::FunctionalEquations), counts) => {
            format!("{name} is proved, {}.", means_above_order_2(proof, counts))
        }
        (Status::Proved, _, [0, 0]) => {
            format!("{name} is proved, with no need of a five-term relation.")
        }
        (Status::Proved, _, counts) => {
            let kinds = counts
                .into_iter()
                .zip(["five-term relation", "functional equation"]);
            let used = kinds.filter(|(count, _)| *count > 0);
            let used = Vec::from_iter(used.map(|(count, kind)| counted(count, kind)));
            format!("{name} is proved, by {}.", used.join(" and "))
        }
        (Status::False, ..) => format!("{name} is false: its sides are proven to differ."),
        (Status::Open, ..) if let Some(reason) = &proof.reason => {
            format!("{name} is open: it holds numerically, but {reason}.")
        }
        (Status::Open, ..) => {
            format!("{name} is open: it holds numerically, but no proof was found.")
        }
        _ if proof.has_certificate() => {
            format!(
                "{name} is unchecked: its certificate is kept, but there was no time to check it."
            )
        }
        _ => format!("{name} is unchecked: there was no time to look at it."),
    }
}
