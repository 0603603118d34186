//! `polyladder identities`, and what it shares with `climb --twist`.

mod report;

pub use report::{FORMAT, Report};

use super::{CheckpointArgs, Format, OrderArgs, check_one_format};
use crate::command::failure::Failure;
use crate::command::input::argument;
use crate::command::input::numbers::{self, Expect};
use crate::command::output::{self, Answer, progress};
use crate::command::store::checkpoint::Checkpoint;
use crate::command::store::{check_destination, write_atomically};
use formula_mp::Formula;
use ladder_builder::{IdentityClimber, MAX_POINTS, MAX_TWIST, Points};
use std::cell::LazyCell;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// Algebraic numbers as formulas, real or complex; or one file of them [default: standard input]
    #[arg(value_name = "POINT", conflicts_with = "generators")]
    points: Vec<String>,
    /// Take as points the products of powers of these numbers that lie inside the unit circle
    #[arg(
        long,
        value_name = "LIST",
        allow_hyphen_values = true,
        requires = "exponents"
    )]
    generators: Option<String>,
    /// The exponents of the generators run from -E to E
    #[arg(
        long,
        value_name = "E",
        allow_negative_numbers = true,
        requires = "generators"
    )]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=MAX_POINTS as i64))]
    exponents: Option<u32>,
    /// Multiply those products by every M-th root of unity [default: 2]
    #[arg(long, value_name = "M", allow_negative_numbers = true, requires = "generators", value_parser = twist)]
    twist: Option<u32>,
    #[command(flatten)]
    order: OrderArgs,
    /// Give an LLL-reduced basis of the identities, shortest first
    #[arg(long)]
    reduce: bool,
    /// How to write the identities
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write the result as JSON to FILE, ready for `verify`
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
}

pub fn twist(text: &str) -> Result<u32, String> {
    let twist = text
        .trim()
        .parse()
        .ok()
        .filter(|twist| (1..=MAX_TWIST).contains(twist));
    twist.ok_or(format!(
        "the twist must be an integer from 1 to {MAX_TWIST}"
    ))
}

/// The options of a climb at points that are already made.
pub struct Options<'a> {
    pub order: Option<u32>,
    pub reduce: bool,
    pub format: Format,
    pub output: Option<&'a Path>,
    pub checkpoint: Option<&'a Path>,
}

impl Args {
    pub fn run(self, json: bool) -> Result<Answer, Failure> {
        check_one_format(json, self.format != Format::Text)?;
        self.output.as_deref().map_or(Ok(()), check_destination)?;
        let points = match (&self.generators, self.exponents) {
            (Some(list), Some(exponents)) => {
                let generators = argument::list(list)?;
                let _spinner = progress::spinner("points");
                Points::generated(&generators, exponents, self.twist.unwrap_or(2))?
            }
            _ => {
                let (items, _) = numbers::from_arguments(&self.points, Expect::Points)?;
                let formulas: Vec<Formula> =
                    items.iter().map(|item| item.formula().clone()).collect();
                if items.iter().any(|item| item.digits().is_some()) {
                    output::note("a decimal in a point is taken as an exact fraction");
                }
                let _spinner = progress::spinner("points");
                Points::new(&formulas)?
            }
        };
        let options = Options {
            order: self.order.order,
            reduce: self.reduce,
            format: self.format,
            output: self.output.as_deref(),
            checkpoint: self.checkpoint.folder.as_deref(),
        };
        options.run(&points, json, |_| {})
    }
}

impl Options<'_> {
    /// Climbs, and answers with the report once `amend` has added to it.
    pub fn run(
        &self,
        points: &Points,
        json: bool,
        amend: impl FnOnce(&mut Report),
    ) -> Result<Answer, Failure> {
        points.notes().iter().for_each(output::note);
        let last_order = self.order.unwrap_or(u32::MAX);
        let input = || {
            let formulas = points
                .formulas()
                .into_iter()
                .map(|point| point.without_names());
            format!("{}\n{last_order}", output::list(formulas))
        };
        let mut checkpoint = Checkpoint::new(self.checkpoint, "identities", input)?;
        let mut climber = IdentityClimber::new(points).up_to(last_order);
        if let Some(state) = checkpoint.load()? {
            climber = climber.resume(state);
        }
        let spinner = progress::spinner("climb");
        let climber = climber.observe(|so_far| {
            let count = so_far.rungs().last().map_or(0, |rung| rung.ladders);
            spinner.set_message(format!("order {}, from {count}", so_far.rungs().len() + 2));
            checkpoint.offer(|| so_far.state())
        });
        let result = climber.climb();
        let identities = checkpoint.finish(result)?;
        drop(spinner);
        if let Some(order) = self.order.filter(|&order| order > identities.top_order()) {
            let top = identities.top_order();
            output::note(format!(
                "no identity of order {order} was found; the top order is {top}"
            ));
        }
        let mut report = Report::new(points, &identities, self.reduce)?;
        amend(&mut report);
        let as_json = LazyCell::new(|| report.json());
        if let Some(path) = self.output {
            write_atomically(path, output::to_json(&*as_json).as_bytes())?;
        }
        Ok(match self.format {
            _ if json => Answer::json(&*as_json),
            Format::Text => Answer::lines(report.text()?),
            Format::Latex => Answer::lines(output::latex::identities(&report.equations)),
            Format::Gp => Answer::lines(output::gp::identities(&report.equations)),
        })
    }
}
