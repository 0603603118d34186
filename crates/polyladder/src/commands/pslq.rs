//! `polyladder pslq` and `polyladder algdep`

use super::CheckpointArgs;
use crate::failure::{Exit, Failure};
use crate::input::literal::Literal;
use crate::input::numbers::{self, Expect, Numbers};
use crate::input::text::Text;
use crate::output::formula::{self, Plain};
use crate::output::{self, Answer, approximate, list, progress, wrapped};
use crate::store::checkpoint::Checkpoint;
use pslq_engine::{Bound, MAX_DIMENSION, Outcome, Reason, Relation, Search};
use rug::Integer;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The numbers, each as accurate as it is written; `-` for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Stop once no relation can have a Euclidean norm of B or less
    #[arg(long, value_name = "B", allow_hyphen_values = true, value_parser = norm)]
    max_norm: Option<Integer>,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
}

#[derive(clap::Args)]
pub struct AlgdepArgs {
    /// The highest degree to try
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..MAX_DIMENSION as i64))]
    degree: u16,
    #[command(flatten)]
    search: Args,
}

fn norm(text: &str) -> Result<Integer, String> {
    let text = text
        .strip_prefix("10^")
        .map_or(text.to_owned(), |exponent| format!("1e{exponent}"));
    let (norm, _) = Literal::parse(&text)?.value().ceil().into_numer_denom();
    if norm < 1 {
        Err("a norm must be positive".into())
    } else {
        Ok(norm)
    }
}

impl Args {
    pub fn run(self, json: bool) -> Result<Answer, Failure> {
        let (numbers, outcome) = self.search("pslq", "", Expect::Several, |search, numbers| {
            search.find(&numbers.values)
        })?;
        let equation = |relation: &Relation| {
            vec![
                format!("Relation: [{}]", list(&relation.coefficients)),
                wrapped(&format!(
                    "{} = 0",
                    formula::linear_form(&relation.coefficients)
                )),
            ]
        };
        Ok(answer(json, &numbers, &outcome, "relation", equation))
    }

    fn search(
        &self,
        command: &str,
        options: &str,
        expect: Expect,
        run: impl FnOnce(Search<'_>, &Numbers) -> Result<Outcome, pslq_engine::Error>,
    ) -> Result<(Numbers, Outcome), Failure> {
        let text = Text::read(&self.file)?;
        let numbers = numbers::read(&text, expect)?;
        if !numbers.taken_as_exact.is_empty() {
            output::note(format!(
                "short decimals are taken as exact: {}",
                list(numbers.taken_as_exact.iter().map(|i| format!("x{i}")))
            ));
        }
        let input = || format!("{options}\n{}\n{}", list(&self.max_norm), text.content);
        let mut checkpoint = Checkpoint::new(self.checkpoint.folder.as_deref(), command, input)?;
        let mut search = Search::new();
        if let Some(norm) = &self.max_norm {
            search = search.max_norm(norm);
        }
        if let Some(state) = checkpoint.load()? {
            search = search.resume(state);
        }
        let bar = progress::bar("search", 1);
        let search = search.observe(|progress| {
            bar.set_length(progress.digits_total());
            bar.set_position(progress.digits_used());
            bar.set_message(format!(
                "norm above {}",
                approximate(&progress.norm_bound())
            ));
            checkpoint.offer(|| progress.state())
        });
        let result = run(search, &numbers);
        Ok((numbers, checkpoint.finish(result)?))
    }
}

impl AlgdepArgs {
    pub fn run(self, json: bool) -> Result<Answer, Failure> {
        let degree = usize::from(self.degree);
        let run = |search: Search<'_>, numbers: &Numbers| {
            search.minimal_polynomial(&numbers.values[0], degree)
        };
        let (numbers, outcome) =
            self.search
                .search("algdep", &degree.to_string(), Expect::One, run)?;
        let polynomial =
            |relation: &Relation| vec![formula::polynomial::<Plain>("x", &relation.coefficients)];
        Ok(answer(
            json,
            &numbers,
            &outcome,
            &format!("polynomial of degree {degree} or less"),
            polynomial,
        ))
    }
}

fn answer(
    json: bool,
    numbers: &Numbers,
    outcome: &Outcome,
    sought: &str,
    formula: impl Fn(&Relation) -> Vec<String>,
) -> Answer {
    match outcome {
        Outcome::Found(relation) if json => Answer::json(&json!({
            "status": "found",
            "relation": relation.coefficients.iter().map(Integer::to_string).collect::<Vec<_>>(),
            "exact": relation.evidence.is_infinite(),
            "evidence": relation.evidence.is_finite().then_some(relation.evidence as u64),
        })),
        Outcome::Found(relation) => {
            let support = match relation.evidence {
                f64::INFINITY => "It involves only exact numbers, and so is proved.".to_owned(),
                digits => format!(
                    "It holds within the errors, with {} digits beyond chance. It is not proved.",
                    digits as u64
                ),
            };
            Answer::lines(formula(relation).into_iter().chain([support]))
        }
        Outcome::None(bound) => none(json, numbers, bound, sought).with_exit(Exit::No),
    }
}

fn none(json: bool, numbers: &Numbers, bound: &Bound, sought: &str) -> Answer {
    let limited = bound.reason == Reason::MaxNorm;
    if json {
        return Answer::json(&json!({
            "status": "none",
            "norm_bound": bound.norm.to_string(),
            "reason": if limited { "max-norm" } else { "precision" },
        }));
    }
    let why = if limited {
        "The search stopped at --max-norm."
    } else {
        "The digits ran out: a larger one may exist, and would need more digits."
    };
    let mut lines = vec![
        format!(
            "None found. No {sought} has a Euclidean norm below {}.",
            approximate(&bound.norm)
        ),
        why.to_owned(),
    ];
    if !limited && numbers.longest < 15 {
        let hint = "A decimal is taken to be right only to its last place; \
                    write an exact number as a fraction.";
        lines.push(hint.into());
    }
    Answer::lines(lines)
}
