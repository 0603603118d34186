//! `polyladder eval`

use super::polylog::{DEFAULT_DIGITS, digits_parser};
use crate::command::failure::Failure;
use crate::command::input;
use crate::command::output::{Answer, progress, read_as};
use formula_mp::Formula;
use serde_json::json;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A formula as PARI/GP, Mathematica, Maple, SymPy, mpmath or LaTeX writes it, or @FILE
    #[arg(allow_hyphen_values = true)]
    formula: String,
    /// Digits of the modulus that must be right [default: 50, or what the formula asks for, as
    /// `N[Pi, 100]` does]
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = digits_parser())]
    digits: Option<u32>,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let text = input::itself(String::new(), &self.formula)?;
        let typed = &text.content;
        let formula: Formula = typed.parse().map_err(|error| text.refuse(error))?;
        if !json {
            read_as::note_formula(typed, &formula);
        }
        let digits = self.digits.or_else(|| formula_mp::digits_asked(typed));
        let _spinner = progress::spinner("eval");
        let value = formula.evaluate(digits.unwrap_or(DEFAULT_DIGITS))?;
        Ok(if json {
            Answer::json(&json!({
                "re": value.re(),
                "im": value.im(),
                "read_as": formula.standalone(),
            }))
        } else {
            Answer::lines([value.to_string()])
        })
    }
}
