//! `polyladder verify`

use super::CheckpointArgs;
use crate::command::failure::{Exit, Failure};
use crate::command::input;
use crate::command::output::{Answer, counted, list, progress::Terminal, read_as, wrapped};
use crate::read::excerpt;
use crate::{Checked, Claims};
use std::path::Path;
use verify::{Convention, Verdict};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// An equation `LEFT = RIGHT`; or a file: a ladder file, the JSON of `climb`, `identities` or
    /// `prove`, or one equation a line; `-` for standard input
    #[arg(value_name = "FILE|EQUATION", allow_hyphen_values = true)]
    source: String,
    /// The places to prove [default: 1000, or as far as decimals that end in `...` go; for a ladder
    /// file, 100 more than all the digits of its coefficients if that is more]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(verify::limits::MAX_DIGITS)))]
    digits: Option<u32>,
    #[command(flatten)]
    checkpoint: CheckpointArgs,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let claims = claims(&self.source, json)?;
        let checkpoint = self.checkpoint.folder.as_deref();
        let terminal = Terminal::default();
        let verdicts = claims.verify(self.digits, checkpoint, &terminal)?;
        let checks = claims.check_proofs(&terminal)?;
        let answer = if json {
            Answer::new(claims.json(&verdicts, &checks))
        } else {
            let describe = |(i, verdict)| {
                let text = with_proof(&name(&claims, i), verdict, checks.get(i));
                with_convention(text, claims.holds_with(i, verdict))
            };
            let lines = verdicts.iter().enumerate().map(describe);
            Answer::lines(lines.chain(summary(&checks)))
        };
        let holds =
            verdicts.iter().all(Verdict::holds) && checks.iter().flatten().all(Result::is_ok);
        Ok(answer.with_exit(if holds { Exit::Yes } else { Exit::No }))
    }
}

/// The claims of an argument, or of the file that it names. Unless the answer is to be JSON, a note
/// shows how an equation in another notation was read.
pub(crate) fn claims(source: &str, json: bool) -> Result<Claims, Failure> {
    let text = if crate::judge::find_relation_sign(source).is_some() {
        input::file_or_itself(source)?
    } else if source.contains(['^', '*', '(']) && !Path::new(source).exists() {
        return Err(Failure::bad_input(format!(
            "{} is no file, and has no `=` to be an equation",
            excerpt(source)
        )));
    } else {
        input::file(Path::new(source))?
    };
    let claims = text.claims()?;
    if let Claims::Equations(equations) = &claims
        && !json
        && !crate::judge::is_json(&text.content)
    {
        let typed = formula_mp::without_comments(&text.content).unwrap_or_default();
        read_as::note_equations(&typed, equations);
    }
    Ok(claims)
}

/// What the claim at a position is called.
pub(crate) fn name(claims: &Claims, position: usize) -> String {
    let number = position + 1;
    match claims {
        Claims::Ladders(ladders) => {
            let ladder = &ladders[position];
            let terms = counted(ladder.terms().len(), "polylogarithm");
            format!("Ladder {number} (order {}, {terms})", ladder.order())
        }
        Claims::Equations(all) | Claims::Proofs(all, _) if all.len() == 1 => "The equation".into(),
        Claims::Equations(_) | Claims::Proofs(..) => format!("Equation {number}"),
    }
}

/// The `text` on an equation, and a line on the other meaning of L under which it holds.
pub(crate) fn with_convention(text: String, convention: Option<Convention>) -> String {
    let Some(meaning) = convention.map(Convention::description) else {
        return text;
    };
    format!(
        "{text}\n{}",
        wrapped(&format!(
            "It holds numerically with {meaning}, as some books define it."
        ))
    )
}

/// Which of the equations of a proof file are not proved, if it has several.
fn summary(checks: &[Checked]) -> Option<String> {
    let numbered = (1usize..).zip(checks);
    let unproved = numbered.filter(|(_, check)| !matches!(check, Some(Ok(_))));
    let unproved = Vec::from_iter(unproved.map(|(number, _)| number));
    let (total, proved) = (checks.len(), checks.len() - unproved.len());
    let mut text = format!("Result: {proved} of {total} proved.");
    if !unproved.is_empty() {
        text += &format!(" Not proved: {}.", list(unproved));
    }
    (total > 1).then(|| wrapped(&text))
}

fn with_proof(name: &str, verdict: &Verdict, check: Option<&Checked>) -> String {
    match check {
        Some(Some(Ok(_))) => {
            format!("{name} is proved: its certificate has passed the exact check.")
        }
        Some(Some(Err(error))) => {
            let refusal = wrapped(&format!("Its proof is not accepted: {error}."));
            format!("{}\n{refusal}", describe(name, verdict))
        }
        Some(None) if verdict.holds() => describe(name, verdict) + " It has no proof.",
        _ => describe(name, verdict),
    }
}

fn describe(name: &str, verdict: &Verdict) -> String {
    if verdict.difference().is_zero() {
        format!("{name} holds exactly.")
    } else if verdict.is_approximate() {
        wrapped(&format!(
            "{name} holds to the places given: its sides are proven to differ by less than 10^{}. \
             It is tested only as far as its decimals go.",
            -verdict.places()
        ))
    } else if verdict.holds() {
        format!(
            "{name} holds: its sides are proven to differ by less than 10^-{}.",
            verdict.places()
        )
    } else {
        let difference = verdict.difference().mid().to_string_radix(10, Some(3));
        let mut text =
            format!("{name} is false: its sides are proven to differ, by about {difference}.");
        if verdict.is_rounded() {
            text += "\n";
            text += &wrapped(
                "A plain decimal is exact, but these digits are correctly rounded or truncated. To \
                 claim only that, end the decimal with `...`, or write `\\approx` for `=`.",
            );
        }
        text
    }
}
