//! `polyladder salem`

use crate::command::failure::Failure;
use crate::command::input;
use crate::command::output::{Answer, progress::Terminal};
use crate::write::ROOT_PLACES;
use poly_z::malachite::Rational;
use serde::Serialize;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The highest degree
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    max_degree: usize,
    /// List the Salem numbers that are less than B
    #[arg(long, value_name = "B", allow_hyphen_values = true, value_parser = bound)]
    below: Rational,
}

#[derive(Serialize)]
struct Row {
    polynomial: String,
    degree: usize,
    root: String,
}

fn bound(text: &str) -> Result<Rational, String> {
    let exact = input::rational(text)?.to_string();
    exact
        .parse()
        .ok()
        .filter(|_| exact.len() <= 200)
        .ok_or("the bound has more digits than the limit of 100".into())
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let numbers = poly_z::salem_numbers(self.max_degree, self.below, &Terminal::default())
            .map_err(crate::Error::from)?;
        let rows = numbers.iter().map(|base| Row {
            polynomial: base.minimal_polynomial().to_string(),
            degree: base.degree(),
            root: base.to_decimal(ROOT_PLACES),
        });
        Ok(if json {
            Answer::json(&Vec::from_iter(rows))
        } else {
            Answer::lines(rows.map(|row| format!("{}  # {}", row.polynomial, row.root)))
        })
    }
}
