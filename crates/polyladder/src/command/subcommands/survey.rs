//! `polyladder survey`

use super::{IndexArgs, check_one_format};
use crate::command::failure::{Exit, Failure};
use crate::command::input;
use crate::command::output::{self, Answer, counted, plot, progress::Terminal, table::table};
use crate::read::field_list::twist;
use crate::store::check_outputs;
use crate::{Row, Survey};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// One polynomial a line, a CSV file with a `polynomial` column, or the rows of a published
    /// list of Salem numbers or Mahler measures; `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    index: IndexArgs,
    /// Climb with this twist in each field that has none of its own, in a `twist` column or as in
    /// `x^2 - 2 twist 8`
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = twist)]
    twist: Option<u32>,
    /// Keep each field's result and its verified top ladders in DIR, and do only what is missing
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Do only every N-th field, starting with the I-th, for I from 1 to N
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// How to write the table
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Draw the top order against the root
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Csv,
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(i, n)| Some((i.trim().parse().ok()?, n.trim().parse().ok()?)));
    numbers
        .filter(|(i, n)| (1..=*n).contains(i))
        .ok_or("expected I/N with I from 1 to N, as in 2/8")
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        check_one_format(json, self.format != Format::Text)?;
        let (first, step) = self.shard.unwrap_or((1, 1));
        let entries = input::file(&self.file)?.fields(&Terminal::default())?;
        let entries = Vec::from_iter(entries.into_iter().skip(first - 1).step_by(step));
        let survey = Survey::new().max_index(self.index.max_index);
        let survey = survey.twist(self.twist).folder(self.out)?;
        let inputs = input::paths(&[&self.file]);
        check_outputs(survey.table_files().iter().chain(&self.plot), &inputs)?;
        let rows = survey.run(&entries, &Terminal::default())?;
        if self.shard.is_none() {
            survey.save_table(&rows)?;
        }
        if let Some(path) = &self.plot {
            let summaries = rows.iter().filter_map(|row| row.result.as_ref().ok());
            plot::survey(path, &Vec::from_iter(summaries))?;
        }
        let errors = rows.iter().filter_map(|row| row.result.clone().err());
        let exits = Vec::from_iter(errors.map(|error| Failure::from(error).exit));
        if !exits.is_empty() {
            output::note(format!(
                "no result for {} of {}; each has a row with the reason",
                exits.len(),
                counted(rows.len(), "line")
            ));
        }
        let answer = match self.format {
            _ if json => Answer::json(&rows),
            Format::Text => Answer::lines(text(&rows)),
            Format::Csv => Answer::new(Row::csv(&rows)),
        };
        Ok(answer.with_exit(exits.into_iter().min().unwrap_or(Exit::Yes)))
    }
}

fn text(rows: &[Row]) -> Vec<String> {
    #[rustfmt::skip]
    const HEADINGS: [&str; 9] = [
        "line", "root", "degree", "relations", "largest index", "top order", "ladders", "surplus", "<",
    ];
    let shortened = rows.iter().map(Row::cells).map(|mut cells| {
        let end = cells[1].find('.').map_or(0, |point| point + 13);
        cells[1].truncate(end);
        cells
    });
    table(HEADINGS, shortened)
}
