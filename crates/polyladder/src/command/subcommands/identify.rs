//! `polyladder identify`

use super::pslq::{TrustArgs, assumption_lines};
use crate::command::failure::{Exit, Failure};
use crate::command::input;
use crate::command::output::{Answer, counted, progress, read_as, wrapped};
use crate::{Identification, Identifier, Item};
use closed_forms::read::Expect;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A number, as accurate as it is written, or a formula; or a file with one; `-` for standard
    /// input
    #[arg(value_name = "ITEM", default_value = "-", allow_hyphen_values = true)]
    item: String,
    /// The constants to use, with commas between them [default: pi, logarithms, zeta values and
    /// others]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    over: Option<String>,
    /// Combine all products of the constants that have weight W: pi and logarithms have weight 1,
    /// and zeta(n) and Li(n, z) have weight n
    #[arg(long, value_name = "W", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=1000))]
    weight: Option<u32>,
    #[command(flatten)]
    trust: TrustArgs,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let (items, typed) = input::items(&[self.item], Expect::One)?;
        read_as::note_items("item", &typed, &items);
        let terminal = progress::Terminal::default();
        let mut identifier = Identifier::new().watched_by(&terminal);
        if let Some(list) = &self.over {
            let constants = input::list(list)?;
            read_as::note_list("constant", list, constants.iter());
            identifier = identifier.over(constants.into_iter().map(Item::from));
        }
        if let Some(weight) = self.weight {
            identifier = identifier.weight(weight);
        }
        if let Some(digits) = self.trust.digits {
            identifier = identifier.digits(digits);
        }
        let result = identifier.identify(&items[0])?;
        let exit = if result.found.is_some() {
            Exit::Yes
        } else if result.shortfall().is_some() {
            Exit::Undecided
        } else {
            Exit::No
        };
        let answer = if json {
            Answer::new(result.json())
        } else {
            Answer::lines(describe(&result, &items[0]))
        };
        Ok(answer.with_exit(exit))
    }
}

fn describe(result: &Identification, item: &Item) -> Vec<String> {
    let forms = counted(result.forms, "form");
    let mut lines = match &result.found {
        Some(found) if found.evidence.is_infinite() => {
            vec![
                found.formula.to_string(),
                "The number is exact, so this is proved.".into(),
            ]
        }
        Some(found) => vec![
            found.formula.to_string(),
            wrapped(&format!(
                "It holds within the errors, with {} digits beyond chance, allowing for the {forms} \
                 tried. It is not proved.",
                found.evidence as u64
            )),
        ],
        None => vec![wrapped(&format!(
            "None found in {forms}. A closed form may have other constants (see --over and \
             --weight), or larger integers than these digits can show."
        ))],
    };
    lines.extend(
        result
            .shortfall()
            .map(|cause| wrapped(&format!("Undecided: {cause}."))),
    );
    if let Some(candidate) = &result.candidate {
        let (formula, digits) = (&candidate.formula, candidate.digits);
        let advice = match item
            .digits()
            .is_some_and(|written| digits as usize + 2 < written)
        {
            true => format!("If the other digits are wrong, give --digits {digits}."),
            false => "That is weak; more digits would settle it.".into(),
        };
        lines.push(format!("Candidate, not a finding: {formula}"));
        lines.push(wrapped(&format!(
            "It holds to {digits} digits, {} of them beyond chance. {advice}",
            candidate.evidence as u64
        )));
    }
    lines.extend(assumption_lines(&result.assumed));
    lines
}
