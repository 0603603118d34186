//! `polyladder identities`

use super::ClimbArgs;
use crate::command::failure::Failure;
use crate::command::input;
use crate::command::output::{Answer, read_as};
use crate::read::field_list::twist;
use crate::{Reduction, Request};
use closed_forms::read::Expect;
use ladder_builder::MAX_POINTS;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Algebraic numbers as formulas, real or complex; or one file of them [default: standard input]
    #[arg(value_name = "POINT", conflicts_with = "generators")]
    points: Vec<String>,
    /// Take as points the products of powers of these numbers that lie on or inside the unit circle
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
    /// Give an LLL-reduced basis of the identities, shortest first
    #[arg(long)]
    reduce: bool,
    #[command(flatten)]
    climb: ClimbArgs,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        self.climb.check(json, &input::paths(&self.points), None)?;
        let request = if let Some((list, exponents)) = self.generators.zip(self.exponents) {
            let generators = input::list(&list)?;
            read_as::note_list("generator", &list, generators.iter());
            Request::generators(generators, exponents)
        } else {
            let (items, typed) = input::items(&self.points, Expect::UpTo(MAX_POINTS))?;
            read_as::note_items("point", &typed, &items);
            Request::points(items.iter().map(|item| item.formula().clone()).collect())
        };
        let reduction = self.reduce.then_some(Reduction::Terms);
        let request = request.twist(self.twist).reduce(reduction);
        Ok(self.climb.run(request, json)?.1)
    }
}
