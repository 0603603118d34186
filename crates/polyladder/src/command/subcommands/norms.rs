//! `polyladder norms`

use super::{FieldArgs, IndexArgs, heading};
use crate::command::failure::Failure;
use crate::command::output::table::table;
use crate::command::output::{Answer, list, progress, wrapped};
use serde_json::json;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    field: FieldArgs,
    #[command(flatten)]
    index: IndexArgs,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let base = self.field.base()?;
        let _spinner = progress::spinner("norms");
        let norms = cyclo_norms::norms(&base, self.index.or_default())?;
        let candidates: Vec<u32> = norms
            .iter()
            .filter(|norm| norm.survives())
            .map(|norm| norm.index())
            .collect();
        if json {
            let by_index = norms
                .iter()
                .map(|norm| (norm.index().to_string(), norm.value().to_string().into()));
            return Ok(Answer::json(&json!({
                "polynomial": base.minimal_polynomial().to_string(),
                "candidates": candidates,
                "norms": by_index.collect::<serde_json::Map<_, _>>(),
            })));
        }
        let rows = norms.iter().map(|norm| {
            [
                norm.index().to_string(),
                if norm.survives() { "yes" } else { "" }.into(),
                norm.value().to_string(),
            ]
        });
        let survivors = format!(
            "{} of {} indices survive the sieve: {}",
            candidates.len(),
            norms.len(),
            list(&candidates)
        );
        Ok(Answer::lines(
            heading(&base)
                .into_iter()
                .chain(table(["k", "survives", "<N_k"], rows))
                .chain([wrapped(survivors.trim_end_matches(": "))]),
        ))
    }
}
