//! `polyladder polylog` and `polyladder zeta`

use crate::command::failure::Failure;
use crate::command::input;
use crate::command::output::{Answer, progress, read_as};
use polylog_mp::{Digits, MAX_DIGITS, MAX_ORDER};
use serde_json::json;

pub(crate) const DEFAULT_DIGITS: u32 = 50;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    order: OrderArgs,
    /// The argument, taken as exact: 0.3, 1/3, -5-2.1i, a formula or @FILE. On the cut Z > 1 the
    /// value is continuous from below
    #[arg(value_name = "Z", allow_hyphen_values = true)]
    argument: String,
}

#[derive(clap::Args)]
pub(crate) struct ZetaArgs {
    #[command(flatten)]
    order: OrderArgs,
    /// For odd N, give the sum of Bailey and Broadhurst's Lambert series instead: it equals
    /// p*zeta(N) for N = 4p + 1, and zeta(N) for N = 4p - 1
    #[arg(long)]
    lambert: bool,
}

#[derive(clap::Args)]
struct OrderArgs {
    /// Any integer
    #[arg(value_name = "N", allow_negative_numbers = true, value_parser = order)]
    n: i32,
    /// Digits of the modulus that must be right
    #[arg(
        long,
        value_name = "D",
        default_value_t = DEFAULT_DIGITS,
        allow_negative_numbers = true
    )]
    #[arg(value_parser = digits_parser())]
    digits: u32,
}

pub(crate) fn digits_parser() -> clap::builder::RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=i64::from(MAX_DIGITS))
}

fn order(text: &str) -> Result<i32, String> {
    let order = input::rational(text)
        .ok()
        .filter(|order| order.is_integer());
    let order = order.and_then(|order| order.numer().to_i32());
    let order = order.filter(|order| order.unsigned_abs() <= MAX_ORDER);
    order.ok_or(format!(
        "the order must be an integer within the limit of ±{MAX_ORDER}"
    ))
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let (point, OrderArgs { n, digits }) = (input::point(&self.argument)?, self.order);
        read_as::note_list("argument", &self.argument, [&point].into_iter());
        let _spinner = progress::spinner("polylog");
        let value = match point.exact() {
            Some((re, im)) => polylog_mp::polylog(n, &re, &im, digits)?,
            None => point.polylog(n).evaluate(digits)?,
        };
        Ok(answer(json, &value))
    }
}

impl ZetaArgs {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let (n, digits) = (self.order.n, self.order.digits);
        let _spinner = progress::spinner("zeta");
        if !self.lambert {
            return Ok(answer(json, &polylog_mp::zeta_digits(n, digits)?));
        }
        let sum = match u32::try_from(n + 1) {
            Ok(next) if next % 4 == 0 => polylog_mp::lambert_minus,
            Ok(next) if next % 4 == 2 => polylog_mp::lambert_plus,
            _ => {
                return Err(Failure::bad_input(
                    "--lambert needs an odd N of at least -1",
                ));
            }
        };
        let sum = sum((n + 1) as u32 / 4, digits / 3 * 10 + 40).map_err(|error| match error {
            polylog_mp::Error::OutOfRange { most, .. } => Failure::bad_input(format!(
                "N is {n}, and the limit for --lambert is {}",
                4 * most + 1
            )),
            error => error.into(),
        })?;
        if Digits::new(&sum.clone().into(), digits).is_none() {
            return Err(Failure::undecided(
                "the error bound of the series is too wide for these digits",
            ));
        }
        let value = sum.mid().to_string_radix(10, Some(digits as usize));
        Ok(if json {
            Answer::json(&json!({"re": value, "im": "0"}))
        } else {
            Answer::lines([value])
        })
    }
}

fn answer(json: bool, value: &Digits) -> Answer {
    if json {
        Answer::json(&json!({"re": value.re(), "im": value.im()}))
    } else {
        Answer::lines([value.to_string()])
    }
}
