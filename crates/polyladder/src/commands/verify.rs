//! `polyladder verify`

use super::CheckpointArgs;
use crate::failure::{Exit, Failure};
use crate::input::text::Text;
use crate::output::{Answer, counted, progress, to_json};
use crate::store::checkpoint::Checkpoint;
use serde_json::json;
use std::path::PathBuf;
use verify::{Check, LadderFile, Verdict};

#[derive(clap::Args)]
pub struct Args {
    /// A ladder file, or the output of `climb --json`; `-` for standard input
    file: PathBuf,
    /// The places to prove [default: 100 more than all the digits of the coefficients, and at
    /// least 1000]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(verify::limits::MAX_DIGITS)))]
    digits: Option<u32>,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
}

impl Args {
    pub fn run(self, json: bool) -> Result<Answer, Failure> {
        let text = Text::read(&self.file)?;
        let ladders = verify::read_ladders(&text.content).map_err(|error| text.refuse(error))?;
        if ladders.is_empty() {
            return Err(text.refuse("there is no ladder to check"));
        }
        // Every refusal comes before any long work.
        let checks = ladders
            .iter()
            .map(|ladder| Check::new(ladder, self.digits))
            .collect::<Result<Vec<_>, _>>()?;
        let verdicts = self.judge(&ladders, checks)?;
        let holds = verdicts.iter().all(Verdict::holds);
        let answer = if json {
            let each = verdicts
                .iter()
                .map(|verdict| json!({"holds": verdict.holds(), "places": verdict.places()}));
            Answer::json(&json!({
                "holds": holds,
                "places": verdicts.iter().map(Verdict::places).min(),
                "ladders": each.collect::<Vec<_>>(),
            }))
        } else {
            Answer::lines(
                (1..)
                    .zip(&ladders)
                    .zip(&verdicts)
                    .map(|((number, ladder), verdict)| describe(number, ladder, verdict)),
            )
        };
        Ok(answer.with_exit(if holds { Exit::Yes } else { Exit::No }))
    }

    /// The checkpoint holds the latest state of each check that has begun.
    fn judge(
        &self,
        ladders: &[LadderFile],
        checks: Vec<Check<'_>>,
    ) -> Result<Vec<Verdict>, Failure> {
        let mut checkpoint = Checkpoint::new(self.checkpoint.folder.as_deref(), "verify", || {
            to_json(&(ladders, self.digits))
        })?;
        let mut states: Vec<verify::State> = checkpoint.load()?.unwrap_or_default();
        let bar = progress::bar("verify", 1000 * checks.len() as u64);
        let mut verdicts = Vec::new();
        for (i, mut check) in checks.into_iter().enumerate() {
            if let Some(state) = states.get(i) {
                check.resume(state.clone())?;
            }
            let result = check.run_with(|progress| {
                bar.set_position(1000 * i as u64 + 1000 * progress.done() / progress.total());
                if self.checkpoint.folder.is_some() && i <= states.len() {
                    states.splice(i..states.len().min(i + 1), [progress.state()]);
                }
                checkpoint.offer(|| &states)
            });
            verdicts.push(checkpoint.finish(result)?);
        }
        Ok(verdicts)
    }
}

fn describe(number: usize, ladder: &LadderFile, verdict: &Verdict) -> String {
    let name = format!(
        "Ladder {number} (order {}, {})",
        ladder.order(),
        counted(ladder.terms().len(), "polylogarithm")
    );
    if verdict.holds() {
        format!(
            "{name} holds: its sides are proven to differ by less than 10^-{}.",
            verdict.places()
        )
    } else {
        let difference = verdict.difference().mid().to_string_radix(10, Some(3));
        format!("{name} is false: its sides are proven to differ, by about {difference}.")
    }
}
