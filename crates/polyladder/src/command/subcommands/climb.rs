//! `polyladder climb`

use super::{ClimbArgs, FieldArgs, IndexArgs};
use crate::command::failure::Failure;
use crate::command::output::{Answer, plot, progress::Terminal};
use crate::read::field_list::twist;
use crate::{Field, Form, Reduction, Request};
use poly_z::BaseError;
use std::path::PathBuf;
use std::time::Duration;

/// The exponents in the command that is suggested for a number that is no base.
const SUGGESTED_EXPONENTS: u32 = 30;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    field: FieldArgs,
    #[command(flatten)]
    index: IndexArgs,
    /// Take as points the powers of the base times every M-th root of unity
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = twist)]
    #[arg(conflicts_with_all = ["form", "factor", "plot"])]
    twist: Option<u32>,
    /// The function that the ladders are written in
    #[arg(long, value_enum, default_value_t)]
    form: FormArg,
    /// Give an LLL-reduced basis of the ladders whose terms are integers, shortest first
    #[arg(long, value_enum, value_name = "WITH", num_args = 0..=1)]
    #[arg(require_equals = true, default_missing_value = "terms")]
    reduce: Option<ReductionArg>,
    /// Factor the coefficient of zeta(n) for at most this long, over all ladders
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = seconds)]
    factor: Option<Duration>,
    /// Draw the ladders found and predicted at each order
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    climb: ClimbArgs,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum FormArg {
    /// Li_n, with powers of pi and of the logarithm
    #[default]
    Li,
    /// Rogers' L_n
    Rogers,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ReductionArg {
    /// Only the terms are integers and count in the norm
    Terms,
    /// So does the coefficient of zeta(n)
    Zeta,
    /// So does the coefficient of zeta(n)/N, where N is the numerator of B_n/n
    Bernoulli,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.0..=1e8).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("expected a number of seconds from 0 to the limit of 100000000")
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        self.climb.check(json, &[], self.plot.as_ref())?;
        let field = self.field.read()?;
        let base = field.base(&Terminal::default());
        let base = base.map_err(|error| refusal(error, &field, self.twist))?;
        let form = match self.form {
            FormArg::Li => Form::Li,
            FormArg::Rogers => Form::Rogers,
        };
        let reduction = self.reduce.map(|reduction| match reduction {
            ReductionArg::Terms => Reduction::Terms,
            ReductionArg::Zeta => Reduction::Zeta,
            ReductionArg::Bernoulli => Reduction::Bernoulli,
        });
        let request = Request::base(base)
            .twist(self.twist)
            .max_index(self.index.max_index)
            .form(form)
            .reduce(reduction)
            .factor(self.factor);
        let (result, answer) = self.climb.run(request, json)?;
        if let Some((path, summary)) = self.plot.zip(result.summary()) {
            plot::climb(&path, summary)?;
        }
        Ok(answer)
    }
}

/// For a complex or non-integral number, names the command that climbs at its powers.
fn refusal(error: BaseError, field: &Field, twist: Option<u32>) -> Failure {
    let generator = field.generator(&error);
    let mut failure = Failure::from(error);
    if let Some(generator) = generator {
        let twist = twist.map_or(String::new(), |twist| format!(" --twist {twist}"));
        failure.message += &format!(
            "\nFor the powers of any algebraic number, run\n  \
             polyladder identities --generators '{generator}' --exponents {SUGGESTED_EXPONENTS}{twist}"
        );
    }
    failure
}
