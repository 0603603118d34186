//! `polyladder pslq` and `polyladder algdep`

mod report;

pub(crate) use report::assumption_lines;

use super::{CheckpointArgs, FormatArgs};
use crate::command::failure::Failure;
use crate::command::input;
use crate::command::output::{Answer, progress::Terminal, read_as};
use crate::{Finder, Item, find_with_checkpoint};
use closed_forms::Sought;
use closed_forms::read::Expect;
use pslq_engine::MAX_DIMENSION;
use report::Report;
use rug::Integer;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Numbers and formulas, or one file of them; a decimal is as accurate as it is written
    /// [default: standard input]
    #[arg(value_name = "ITEM")]
    items: Vec<String>,
    /// Give a basis of all relations, from which every other follows
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(clap::Args)]
pub(crate) struct AlgdepArgs {
    /// A number or a formula, or a file with one; `-` for standard input
    #[arg(value_name = "ITEM", default_value = "-", allow_hyphen_values = true)]
    item: String,
    /// The highest degree to try
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..MAX_DIMENSION as i64))]
    degree: u16,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(clap::Args)]
pub(crate) struct TrustArgs {
    /// Trust at most D significant digits of each inexact item, and evaluate formulas that far
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=poly_z::decimal::MAX_DIGITS as i64))]
    pub digits: Option<u32>,
}

#[derive(clap::Args)]
struct SearchArgs {
    #[command(flatten)]
    trust: TrustArgs,
    /// Stop once it is certain that no relation has coefficients with a Euclidean norm of B or less
    #[arg(long, value_name = "B", allow_hyphen_values = true, value_parser = norm)]
    max_norm: Option<Integer>,
    #[command(flatten)]
    format: FormatArgs,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
}

fn norm(text: &str) -> Result<Integer, String> {
    let (norm, _) = input::rational(text)?.ceil().into_numer_denom();
    if norm < 1 {
        Err("a norm must be positive".into())
    } else {
        Ok(norm)
    }
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let (items, text) = input::items(&self.items, Expect::Several)?;
        input::check_several(&items, &self.items)?;
        let sought = if self.all { Sought::All } else { Sought::One };
        self.search.run(&items, &text, sought, json)
    }
}

impl AlgdepArgs {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let (items, text) = input::items(&[self.item], Expect::One)?;
        let sought = Sought::Polynomial(self.degree.into());
        self.search.run(&items, &text, sought, json)
    }
}

impl SearchArgs {
    fn run(
        self,
        items: &[Item],
        text: &str,
        sought: Sought,
        json: bool,
    ) -> Result<Answer, Failure> {
        let notation = self.format.notation(json)?;
        read_as::note_items("item", text, items);
        let terminal = Terminal::default();
        let mut finder = Finder::new().watched_by(&terminal);
        if let Some(digits) = self.trust.digits {
            finder = finder.digits(digits);
        }
        if let Some(norm) = self.max_norm {
            finder = finder.max_norm(norm);
        }
        let folder = self.checkpoint.folder.as_deref();
        let finding =
            &find_with_checkpoint(finder, (items, Some(text)), sought, folder, &terminal)?;
        Ok(Report { items, finding }.answer(json, notation))
    }
}
