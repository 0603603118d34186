//! `polyladder prove`

use std::path::PathBuf;
use std::time::Duration;

use verify::proof::{Method, Proof, Status};

use super::Format;
use super::verify::{claims, name};
use crate::command::failure::{Exit, Failure};
use crate::command::output::{Answer, counted, progress::Terminal, wrapped};
use crate::store::{check_outputs, write_atomically};

/// A single proof with at most this many five-term relations is shown in full.
const MOST_SHOWN: usize = 30;

#[derive(clap::Args)]
pub struct Args {
    /// An equation `LEFT = RIGHT`; or a file: one equation a line, or the JSON of `climb` or
    /// `identities` at order 2; `-` for standard input
    #[arg(value_name = "FILE|EQUATION", allow_hyphen_values = true)]
    source: String,
    /// Search for at most S seconds in all [default: 60]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = seconds)]
    seconds: Option<Duration>,
    /// How to write the proofs; the script for GP checks them
    #[arg(long, value_enum, default_value_t, hide_possible_values = true)]
    #[arg(value_name = "text|latex|gp")]
    format: Format,
    /// Also write the certificates as JSON to FILE, ready for `verify`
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
    pub fn run(self, json: bool) -> Result<Answer, Failure> {
        let format = self.format.or_json(json)?;
        let claims = claims(&self.source, json)?;
        // A file of proofs may be replaced by itself with more proofs.
        let inputs = match claims {
            crate::Claims::Proofs(..) => Vec::new(),
            _ => crate::command::input::paths(&[&self.source]),
        };
        check_outputs(&self.output, &inputs)?;
        let proofs = claims.prove(self.seconds, &Terminal::default())?;
        if let Some(path) = &self.output {
            write_atomically(path, proofs.write(crate::Format::Json)?.as_bytes())?;
        }
        let all = proofs.all();
        let count = |status| all.iter().filter(|proof| proof.status == status).count();
        let [proved, wrong, open] = [Status::Proved, Status::False, Status::Open].map(count);
        let answer = if let Some(format) = format {
            Answer::new(proofs.write(format)?)
        } else {
            let describe = |(i, proof)| wrapped(&describe(&name(&claims, i), proof));
            let mut lines = Vec::from_iter(all.iter().enumerate().map(describe));
            match all {
                [only] => lines.extend(certificate(only)),
                _ => lines.push(format!(
                    "Result: {proved} proved, {wrong} false, {open} open."
                )),
            }
            Answer::lines(lines)
        };
        Ok(answer.with_exit(match (wrong, open) {
            (0, 0) => Exit::Yes,
            (0, _) => Exit::Undecided,
            _ => Exit::No,
        }))
    }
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
        _ => format!("{name} is open: it holds numerically, but no proof was found."),
    }
}

fn certificate(proof: &Proof) -> Vec<String> {
    let (Some(field), Some(generator)) = (&proof.field, &proof.generator) else {
        return Vec::new();
    };
    if !(1..=MOST_SHOWN).contains(&relation_count(proof)) {
        return Vec::new();
    }
    let mut lines = Vec::new();
    if field != "x" {
        lines.push(wrapped(&format!("Field: {field} = 0, at x = {generator}")));
    }
    let multiple = |c: &str, term: String| match c.strip_prefix('-') {
        Some(size) => format!("  - {size} {term}"),
        None => format!("  + {c} {term}"),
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
