//! `polyladder polylog` and `polyladder zeta`

use crate::failure::Failure;
use crate::input::complex;
use crate::output::{Answer, progress};
use polylog_mp::{Digits, MAX_DIGITS, MAX_ORDER};
use serde_json::json;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    order: OrderArgs,
    /// The argument, taken as exact: 0.3, 1/3, -5-2.1i, 1e-40 or @FILE. On the cut Z > 1 the value
    /// is continuous from below
    #[arg(value_name = "Z", allow_hyphen_values = true)]
    argument: String,
}

#[derive(clap::Args)]
pub struct ZetaArgs {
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
        default_value_t = 50,
        allow_negative_numbers = true
    )]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_DIGITS)))]
    digits: u32,
}

fn order(text: &str) -> Result<i32, String> {
    let order = crate::input::literal::plain_signs(text)
        .parse()
        .ok()
        .filter(|n: &i32| n.unsigned_abs() <= MAX_ORDER);
    order.ok_or(format!(
        "expected an integer within the limit of ±{MAX_ORDER}"
    ))
}

impl Args {
    pub fn run(self, json: bool) -> Result<Answer, Failure> {
        let (re, im) = complex::read(&self.argument)?;
        let _spinner = progress::spinner("polylog");
        Ok(answer(
            json,
            &polylog_mp::polylog(self.order.n, &re, &im, self.order.digits)?,
        ))
    }
}

impl ZetaArgs {
    pub fn run(self, json: bool) -> Result<Answer, Failure> {
        let OrderArgs { n, digits } = self.order;
        let _spinner = progress::spinner("zeta");
        if !self.lambert {
            return Ok(answer(json, &polylog_mp::zeta_digits(n, digits)?));
        }
        let bits = digits / 3 * 10 + 40;
        let sum = match u32::try_from(n + 1) {
            Ok(next) if next % 4 == 0 => polylog_mp::z4m(next / 4, bits)?,
            Ok(next) if next % 4 == 2 => polylog_mp::z4p(next / 4, bits)?,
            _ => {
                return Err(Failure::bad_input(
                    "--lambert needs an odd N of at least -1",
                ));
            }
        };
        // Every sum is at least 1/12 in size, so its absolute error leaves the digits right.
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
