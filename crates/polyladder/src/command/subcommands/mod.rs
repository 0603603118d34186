//! One module for each subcommand, and the arguments that several share.

pub(crate) mod climb;
mod climb_report;
pub(crate) mod eval;
pub(crate) mod field;
pub(crate) mod fit;
pub(crate) mod identify;
pub(crate) mod identities;
pub(crate) mod manual;
pub(crate) mod norms;
pub(crate) mod polylog;
pub(crate) mod prove;
pub(crate) mod pslq;
pub(crate) mod relations;
pub(crate) mod salem;
pub(crate) mod survey;
pub(crate) mod tree;
pub(crate) mod verify;

use crate::command::failure::Failure;
use crate::command::output::{self, Answer, progress::Terminal};
use crate::store::{check_outputs, write_atomically};
use crate::write::ROOT_PLACES;
use crate::{Climbed, Field, Notation, Request};
use poly_z::Base;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct FieldArgs {
    /// A polynomial, its coefficients with the leading one first, or a name: lehmer, P2 to P5, not,
    /// golden, plastic
    #[arg(value_name = "POLY", allow_hyphen_values = true)]
    polynomial: String,

    /// Take the real root nearest to R as the base, or its reciprocal if 0 < R < 1 [default: the
    /// largest]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    root: Option<String>,
}

impl FieldArgs {
    fn read(&self) -> Result<Field, Failure> {
        Ok(Field::read(&self.polynomial, self.root.as_deref())?)
    }

    fn base(&self) -> Result<Base, Failure> {
        Ok(self.read()?.base(&Terminal::default())?)
    }
}

#[derive(clap::Args)]
pub(crate) struct IndexArgs {
    /// The largest index k to consider [default: all; for norms, 1800; with a twist, by the size of the base]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(cyclo_norms::MAX_INDEX)))]
    max_index: Option<u32>,
}

impl IndexArgs {
    fn or_default(&self) -> u32 {
        self.max_index
            .unwrap_or(ladder_builder::Relations::USUAL_INDEX)
    }
}

#[derive(clap::Args)]
pub(crate) struct CheckpointArgs {
    /// Save progress in DIR, and resume from it
    #[arg(long = "checkpoint", value_name = "DIR")]
    folder: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    /// A fragment for a paper
    Latex,
    /// A script for PARI/GP, in which each formula evaluates to 0
    Gp,
}

impl Format {
    /// The library's format for this one or for `--json`; `None` for text.
    fn or_json(self, json: bool) -> Result<Option<crate::Format>, Failure> {
        check_one_format(json, self != Self::Text)?;
        Ok(match self {
            Self::Text => json.then_some(crate::Format::Json),
            Self::Latex => Some(crate::Format::Latex),
            Self::Gp => Some(crate::Format::Gp),
        })
    }
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum ValuesFormat {
    #[default]
    Text,
    /// A fragment for a paper
    Latex,
    /// A script for PARI/GP, in which each formula evaluates to about 0
    Gp,
    /// A list of rules for Mathematica
    Mathematica,
}

/// The `--format` of the commands whose results are among numbers.
#[derive(clap::Args)]
pub(crate) struct FormatArgs {
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: ValuesFormat,
}

impl FormatArgs {
    /// `None` for text and for `--json`.
    fn notation(&self, json: bool) -> Result<Option<Notation>, Failure> {
        check_one_format(json, self.format != ValuesFormat::Text)?;
        Ok(match self.format {
            ValuesFormat::Text => None,
            ValuesFormat::Latex => Some(Notation::Latex),
            ValuesFormat::Gp => Some(Notation::Gp),
            ValuesFormat::Mathematica => Some(Notation::Mathematica),
        })
    }
}

/// What `climb` and `identities` share.
#[derive(clap::Args)]
pub(crate) struct ClimbArgs {
    /// Go no higher than order N
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=i64::from(::verify::limits::MAX_ORDER)))]
    order: Option<u32>,
    /// How to write the identities
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write the result as JSON to FILE, ready for `verify`
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
}

impl ClimbArgs {
    /// Refuses what would otherwise show only after the work. The command also reads `inputs`, and
    /// writes `plot`.
    fn check(&self, json: bool, inputs: &[PathBuf], plot: Option<&PathBuf>) -> Result<(), Failure> {
        self.format.or_json(json)?;
        Ok(check_outputs(self.output.iter().chain(plot), inputs)?)
    }

    fn run(self, request: Request, json: bool) -> Result<(Climbed, Answer), Failure> {
        let request = request.order(self.order).checkpoint(self.checkpoint.folder);
        let result = request.run(&Terminal::default())?;
        if let Some(path) = &self.output {
            write_atomically(path, result.write(crate::Format::Json).as_bytes())?;
        }
        let answer = match self.format.or_json(json)? {
            Some(format) => Answer::new(result.write(format)),
            None => Answer::lines(climb_report::lines(&result)),
        };
        Ok((result, answer))
    }
}

/// `--json` may stand before the command, where clap does not check its conflicts.
fn check_one_format(json: bool, other_format: bool) -> Result<(), Failure> {
    if json && other_format {
        Err(Failure::bad_input("--json and --format exclude each other"))
    } else {
        Ok(())
    }
}

/// The first lines of a report on a field.
pub(crate) fn heading(base: &Base) -> [String; 2] {
    let (real, complex) = base.signature();
    [
        output::wrapped(&format!("Polynomial: {}", base.minimal_polynomial())),
        format!(
            "Base: a = {}, of degree {} and signature ({real}, {complex})",
            base.to_decimal(ROOT_PLACES),
            base.degree()
        ),
    ]
}
