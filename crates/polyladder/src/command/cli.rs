//! The command line. Each command's own arguments stand in its module.

use crate::command::failure::Failure;
use crate::command::output::Answer;
use crate::command::subcommands::{
    climb, eval, field, fit, identify, identities, manual, norms, polylog, prove, pslq, relations,
    salem, survey, tree, verify,
};
use clap::{ArgAction, Parser, Subcommand};
use std::ffi::OsString;

/// Polylogarithm ladders, integer relations and polylogarithms.
#[derive(Parser)]
#[command(
    name = "polyladder",
    version,
    after_help = "\
Example:
  polyladder climb lehmer --output lehmer.json && polyladder verify lehmer.json

Exit codes: 0 yes, 1 no (false, or nothing below the bound), 2 bad input or a limit, 3 undecided."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub command: Command,

    /// Print the result as JSON
    #[arg(long, global = true, help_heading = "Common options")]
    pub json: bool,

    /// Use at most N threads [default: OMP_NUM_THREADS, or one for each core]
    #[arg(long, global = true, value_name = "N", help_heading = "Common options")]
    pub threads: Option<std::num::NonZeroUsize>,

    /// Log each stage and its time; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count, help_heading = "Common options")]
    pub verbose: u8,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Degree, signature, roots and Mahler measure of a field; Salem or Pisot
    #[command(after_help = "Example:\n  polyladder field 'x^3 - x - 1'")]
    Field(field::Args),
    /// The norms N_k of Phi_k(base), and the indices k that can end a cyclotomic relation
    #[command(after_help = "Example:\n  polyladder norms golden --max-index 12")]
    Norms(norms::Args),
    /// Every cyclotomic relation, with a proof that none is missing
    #[command(after_help = "Example:\n  polyladder relations plastic --format latex")]
    Relations(relations::Args),
    /// Find the polylogarithm ladders of a field, order by order, and give the highest
    #[command(
        after_help = "Examples:\n  polyladder climb lehmer\n  polyladder climb lehmer --order 16 --form rogers --reduce --json"
    )]
    Climb(climb::Args),
    /// Find identities among the polylogarithms of any algebraic points
    #[command(
        after_help = "Examples:\n  polyladder identities 1/2 -1/2 '(1+i)/2' -1/8\n  polyladder identities --generators 2,3 --exponents 8"
    )]
    Identities(identities::Args),
    /// Check an equation or a file of identities with a proven error bound, and proofs exactly
    #[command(
        after_help = "Examples:\n  polyladder verify 'Li(2,1/2) = pi^2/12 - log(2)^2/2'\n  polyladder climb golden --json | polyladder verify - --digits 5000"
    )]
    Verify(verify::Args),
    /// Prove an identity of polylogarithms at algebraic points
    #[command(
        after_help = "Examples:\n  polyladder prove 'Li(2,1/3) - Li(2,1/9)/6 = pi^2/18 - log(3)^2/6'\n  polyladder prove 'Li(3,1/2) = 7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6'\n  polyladder climb plastic --order 4 --json | polyladder prove - --output proofs.json"
    )]
    Prove(prove::Args),
    /// Find an integer relation among numbers and formulas, or a bound on any
    #[command(
        after_help = "Examples:\n  polyladder pslq 0.5822405264650125 'pi^2' 'log(2)^2'\n  echo '[1, 1.6180339887498948482, 2.6180339887498948482]' | polyladder pslq"
    )]
    Pslq(pslq::Args),
    /// Write many numbers in terms of one basis
    #[command(
        after_help = "Example:\n  polyladder fit 'Li(3,1/2), Li(3,-1)' --basis 'zeta(3), pi^2*log(2), log(2)^3'"
    )]
    Fit(fit::Args),
    /// Find the minimal polynomial of a number
    #[command(
        after_help = "Example:\n  polyladder algdep 3.14626436994197234232913506571557 --degree 6"
    )]
    Algdep(pslq::AlgdepArgs),
    /// Find a closed form for a number
    #[command(
        after_help = "Examples:\n  polyladder identify 0.58224052646501250590265632\n  polyladder identify 'Li(3,1/2)' --over 'pi,log(2),zeta(3)' --weight 3"
    )]
    Identify(identify::Args),
    /// The value of a formula, to a proven number of digits
    #[command(after_help = "Example:\n  polyladder eval 'exp(pi*sqrt(163))' --digits 40")]
    Eval(eval::Args),
    /// The polylogarithm Li_N(Z), to a proven number of digits
    #[command(after_help = "Example:\n  polyladder polylog 5 -5-2.1i --digits 40")]
    Polylog(polylog::Args),
    /// The Riemann zeta function at an integer
    #[command(after_help = "Example:\n  polyladder zeta 17 --digits 100")]
    Zeta(polylog::ZetaArgs),
    /// The tree T(p,q,r), its largest eigenvalue and its Salem number
    #[command(after_help = "Example:\n  polyladder tree 2 3 7")]
    Tree(tree::Args),
    /// Every Salem number up to a degree and below a bound
    #[command(after_help = "Example:\n  polyladder salem --max-degree 10 --below 1.3")]
    Salem(salem::Args),
    /// Climb in every field of a list
    #[command(
        after_help = "Example:\n  polyladder salem --max-degree 10 --below 1.3 | polyladder survey - --out results"
    )]
    Survey(survey::Args),
    /// Write the man pages and the shell completions
    #[command(after_help = "Example:\n  polyladder manual share")]
    Manual(manual::Args),
}

/// The arguments, with each item of `pslq` or `identities` that starts with a minus sign set off by a space. Clap
/// would take it for an option, or else take every later option for an item.
pub(crate) fn arguments(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let command = arguments
        .iter()
        .position(|argument| argument == "pslq" || argument == "identities");
    for position in command.unwrap_or(usize::MAX - 1) + 1..arguments.len() {
        let follows_option = arguments[position - 1].to_str().is_some_and(|before| {
            before.starts_with("--")
                && !["--json", "--all", "--reduce", "--verbose"].contains(&before)
        });
        if let Some(item) = arguments[position].to_str().filter(|_| !follows_option)
            && let Some(rest) = item.strip_prefix('-')
            && !(rest.starts_with('-') || rest.chars().all(|c| "vh".contains(c)))
        {
            arguments[position] = format!(" {item}").into();
        }
    }
    arguments
}

impl Command {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        match self {
            Self::Field(args) => args.run(json),
            Self::Norms(args) => args.run(json),
            Self::Relations(args) => args.run(json),
            Self::Climb(args) => args.run(json),
            Self::Identities(args) => args.run(json),
            Self::Verify(args) => args.run(json),
            Self::Prove(args) => args.run(json),
            Self::Pslq(args) => args.run(json),
            Self::Fit(args) => args.run(json),
            Self::Algdep(args) => args.run(json),
            Self::Identify(args) => args.run(json),
            Self::Eval(args) => args.run(json),
            Self::Polylog(args) => args.run(json),
            Self::Zeta(args) => args.run(json),
            Self::Tree(args) => args.run(json),
            Self::Salem(args) => args.run(json),
            Self::Survey(args) => args.run(json),
            Self::Manual(args) => args.run(json),
        }
    }
}
