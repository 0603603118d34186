//! `polyladder prove`

use std::path::PathBuf;
use std::time::Duration;

use verify::proof::{Method, Proof, Status};

use super::Format;
use super::verify::{claims, name};
use crate::command::failure::{Exit, Failure};
use crate::command::input;
use crate::command::output::{Answer, counted, interrupt::Interruptible, to_stdout, wrapped};
use crate::store::check_outputs;
use crate::{Claims, Equation, Error, Proofs};

/// A single proof with at most this many five-term relations is shown in full.
const MOST_SHOWN: usize = 30;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// An equation `LEFT = RIGHT`; or a file: one equation a line, or the JSON of `climb` or
    /// `identities` at order 2, or of `prove`; `-` for standard input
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
        lines.push(wrapped(&describe(&name(claims, position), &outcome.proof)));
    }
    if let [only] = proofs.all() {
        if let Some(theorem) = &only.theorem {
            let proof = only.proof.canonical(theorem);
            let proof = proof.map_err(dilog_proof::Error::from)?;
            lines.extend(certificate(&proof, &unused_letter(&claims.equations()?)));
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

fn relation_count(proof: &Proof) -> usize {
    proof
        .sections()
        .map(|section| section.five_term.len())
        .sum()
}

fn describe(name: &str, proof: &Proof) -> String {
    match (proof.status, proof.method, relation_count(proof)) {
        (Status::Proved, Some(Method::Torsion), _) => format!(
            "{name} is proved. Its field is totally real, and so its Bloch group is finite, by the \
             theorems of Suslin, Merkurjev-Suslin and Levine."
        ),
        (Status::Proved, _, 0) => {
            format!("{name} is proved, with no need of a five-term relation.")
        }
        (Status::Proved, _, count) => format!(
            "{name} is proved, by {}.",
            counted(count, "five-term relation")
        ),
        (Status::False, ..) => format!("{name} is false: its sides are proven to differ."),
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

/// `x`, unless the equations have that name for a number of their own.
fn unused_letter(equations: &[Equation]) -> String {
    let names = crate::write::definitions(equations);
    let letters = ["x", "t"].map(String::from).into_iter();
    let mut letters = letters.chain((1..).map(|number| format!("t{number}")));
    let is_unused = |letter: &String| names.iter().all(|(name, _)| name != letter);
    letters.find(is_unused).unwrap_or_default()
}

/// A short certificate, with `letter` for the generator of its field.
fn certificate(proof: &Proof, letter: &str) -> Vec<String> {
    let (Some(field), Some(generator)) = (&proof.field, &proof.generator) else {
        return Vec::new();
    };
    if !(1..=MOST_SHOWN).contains(&relation_count(proof)) {
        return Vec::new();
    }
    let mut lines = Vec::new();
    if field != "x" {
        let field = field.replace('x', letter);
        lines.push(wrapped(&format!(
            "Field: {field} = 0, at {letter} = {generator}"
        )));
    }
    let multiple = |c: &str, term: String| {
        let term = term.replace('x', letter);
        match c.strip_prefix('-') {
            Some(size) => format!("  - {size} {term}"),
            None => format!("  + {c} {term}"),
        }
    };
    for section in proof.sections() {
        lines.push("The dilogarithms make the formal sum".into());
        lines.extend(
            section
                .terms
                .iter()
                .map(|[c, z]| multiple(c, format!("[{z}]"))),
        );
        lines.push("Up to the symmetries [z] + [1/z] and [z] + [1 - z], it equals".into());
        lines.extend(
            section
                .five_term
                .iter()
                .map(|[c, x, y]| multiple(c, format!("R({x}, {y})"))),
        );
    }
    lines.push(
        "Here R(u, v) = [u] - [v] + [v/u] - [(1 - 1/u)/(1 - 1/v)] + [(1 - u)/(1 - v)].".into(),
    );
    lines
}
