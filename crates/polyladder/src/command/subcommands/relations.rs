//! `polyladder relations`

use super::{FieldArgs, Format, IndexArgs, heading};
use crate::CyclotomicBasis;
use crate::command::failure::Failure;
use crate::command::output::{Answer, counted, list, progress::Terminal, wrapped};
use cyclo_norms::CyclotomicRelation;
use ladder_builder::Relations;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    field: FieldArgs,
    #[command(flatten)]
    index: IndexArgs,
    /// How to write the relations
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let format = self.format.or_json(json)?;
        let (base, max_index) = (self.field.base()?, self.index.max_index);
        let basis = CyclotomicBasis::find(base.clone(), max_index, &Terminal::default())?;
        if let Some(format) = format {
            return Ok(Answer::new(basis.write(format)));
        }
        let mut lines = heading(&base).to_vec();
        lines.push(describe(&basis.found, "powers"));
        let formulas = basis.write(crate::Format::Plain);
        lines.extend(formulas.lines().map(|line| format!("  {line}")));
        Ok(Answer::lines(lines))
    }
}

/// `powers` says which powers of the relations give all the others.
pub(crate) fn describe(found: &Relations, powers: &str) -> String {
    let (reach, beyond) = match (found.is_complete, &found.proof) {
        (true, _) => ("of any index".into(), ""),
        (false, Some(_)) => (
            format!("up to index {}", found.max_index),
            " Larger indices may have more.",
        ),
        (false, None) => (
            format!("up to index {}", found.max_index),
            " Larger indices are open: a proof for them is past the limits on work.",
        ),
    };
    if found.basis.is_empty() {
        return wrapped(&format!(
            "There is no cyclotomic relation {reach} (proved).{beyond}"
        ));
    }
    let count = counted(found.basis.len(), "cyclotomic relation");
    let indices = list(found.basis.iter().map(CyclotomicRelation::index));
    wrapped(&format!(
        "{count}, proved. It is also proved that every other {reach} is a product of their \
         {powers}.{beyond} Largest index of each: {indices}"
    ))
}
