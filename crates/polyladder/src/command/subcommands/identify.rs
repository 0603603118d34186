//! `polyladder identify`

use std::path::Path;

use super::FormatArgs;
use super::pslq::{TrustArgs, assumption_lines};
use crate::command::failure::{Exit, Failure};
use crate::command::input;
use crate::command::output::{Answer, counted, progress::Terminal, read_as, wrapped};
use crate::write::values::{Input, Values};
use crate::{Identification, Identifier, Item};
use closed_forms::Match;
use closed_forms::read::{Expect, cells, excerpt};
use formula_mp::{Equation, Formula};
use pslq_engine::MIN_EVIDENCE;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A number, as accurate as it is written, or a formula; or a file with one; `-` for standard
    /// input
    #[arg(value_name = "ITEM", default_value = "-", allow_hyphen_values = true)]
    item: String,
    /// The constants to use: a list with commas, or a file as `pslq` reads it, with labels such as
    /// `z53 = 0.0377` [default: pi, logarithms, zeta values and others]
    #[arg(long, value_name = "LIST|FILE", allow_hyphen_values = true)]
    over: Option<String>,
    /// Combine all products of the constants that have weight W: pi and logarithms have weight 1,
    /// and zeta(n) and Li(n, z) have weight n
    #[arg(long, value_name = "W", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=1000))]
    weight: Option<u32>,
    #[command(flatten)]
    trust: TrustArgs,
    #[command(flatten)]
    format: FormatArgs,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let notation = self.format.notation(json)?;
        let (items, typed) = input::items(&[self.item], Expect::One)?;
        read_as::note_items("item", &typed, &items);
        let terminal = Terminal::default();
        let mut identifier = Identifier::new().watched_by(&terminal);
        if let Some(argument) = &self.over {
            identifier = identifier.over(constants(argument, &terminal)?);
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
        let answer = match notation {
            Some(notation) => Answer::new(values(&result, &items[0]).write(notation)),
            None if json => Answer::new(result.json()),
            None => Answer::lines(lines(&result, &items[0])),
        };
        Ok(answer.with_exit(exit))
    }
}

/// The constants of a file, or of a list with commas, in which `@FILE` stands for those of a file.
fn constants(argument: &str, terminal: &Terminal) -> Result<Vec<Item>, Failure> {
    // A folder that happens to be named `pi` is not meant.
    let is_formula = Path::new(argument).is_dir() && argument.parse::<Formula>().is_ok();
    let is_list = is_formula || argument.starts_with('@') && cells(argument).count() > 1;
    let mut texts = Vec::new();
    if !is_list {
        let whole = input::file_or_itself(argument)?;
        if whole.is_file || argument.trim().contains('\n') {
            texts.push((whole, Expect::Several));
        }
    }
    if texts.is_empty() {
        let inner = (argument.trim().strip_prefix(['[', '{']))
            .and_then(|rest| rest.strip_suffix([']', '}']));
        for cell in entries(inner.unwrap_or(argument)) {
            let text = input::itself(excerpt(cell), cell)?;
            let expect = if text.is_file {
                Expect::Several
            } else {
                Expect::One
            };
            texts.push((text, expect));
        }
    }
    let (mut constants, mut typed) = (Vec::new(), String::new());
    for (text, expect) in texts {
        constants.extend(text.items(expect, terminal)?);
        typed += &(text.content + "\0");
    }
    input::note_labelled("constant", &typed, &constants);
    Ok(constants)
}

/// The entries of a list. Without a `where`, `a = 1, b = 2` is two of them, each with a label.
fn entries(list: &str) -> Vec<&str> {
    let masked = list.replace('=', "~");
    if list.contains("where") {
        return cells(list).map(|(_, cell)| cell).collect();
    }
    let mut end = 0;
    let unmasked = |(_, cell): (usize, &str)| {
        let start = end
            + masked[end..]
                .find(cell)
                .expect("a cell is a part of its text");
        end = start + cell.len();
        &list[start..end]
    };
    cells(&masked).map(unmasked).collect()
}

fn lines(result: &Identification, item: &Item) -> Vec<String> {
    let formula = result.found.iter().map(|found| found.labelled.to_string());
    let mut lines = Vec::from_iter(formula);
    lines.extend(verdict(result).iter().map(|sentence| wrapped(sentence)));
    if let Some(candidate) = &result.candidate {
        lines.push(candidate_line(candidate));
        lines.push(wrapped(&weakness(candidate, result, item)));
    }
    lines.extend(assumption_lines(&result.assumed));
    lines
}

/// The answer as an equation for another program, with the sentences as its comments.
fn values(result: &Identification, item: &Item) -> Values {
    let mut remarks = verdict(result);
    if let Some(candidate) = &result.candidate {
        remarks.extend([candidate_line(candidate), weakness(candidate, result, item)]);
    }
    remarks.extend(result.assumed.iter().map(|one| format!("Assumed: {one}")));
    let labels = result.labels.iter();
    let mut inputs = Vec::from_iter(labels.map(|(label, value)| Input::new(label, value)));
    let left = match (item.label(), item.digits()) {
        (None, None) => item.formula().clone(),
        (label, _) => {
            // No label is empty, so this symbol is that of no constant.
            let number = Input {
                symbol: String::new(),
                ..Input::new(label.unwrap_or("x"), item.formula())
            };
            inputs.insert(0, number);
            Formula::symbol("")
        }
    };
    let equation = |found: &Match| Equation {
        left,
        right: found.labelled.clone(),
    };
    Values {
        inputs,
        equations: Vec::from_iter(result.found.as_ref().map(equation)),
        remarks,
    }
}

/// What was found or not, and how sure that is.
fn verdict(result: &Identification) -> Vec<String> {
    let mut sentences = vec![match &result.found {
        Some(found) if found.evidence.is_infinite() => {
            "The number is exact, so this is proved.".into()
        }
        Some(Match {
            agreement: Some(agreement),
            evidence,
            ..
        }) => agreement.sentence(*evidence),
        Some(found) => format!(
            "It holds within the errors, with {} digits beyond chance. It is not proved.",
            found.evidence as u64
        ),
        None => format!(
            "None found, in {} with different constants. A closed form may have yet others (see \
             --over and --weight), or larger integers than these digits can show.",
            counted(result.forms, "attempt")
        ),
    }];
    sentences.extend(result.caveat().map(|caveat| format!("Note: {caveat}")));
    sentences.extend(result.shortfall().map(|why| format!("Undecided: {why}.")));
    sentences
}

fn candidate_line(candidate: &Match) -> String {
    format!("Candidate, not a finding: {}", candidate.labelled)
}

/// Why a candidate is no finding.
fn weakness(candidate: &Match, result: &Identification, item: &Item) -> String {
    let (digits, evidence) = (candidate.digits, candidate.evidence as u64);
    if evidence >= u64::from(MIN_EVIDENCE) {
        return format!(
            "It holds to only {digits} digits, {evidence} of them beyond chance. If the later digits \
             are wrong, give --digits {digits}."
        );
    }
    let shortest = result.short.iter().map(|one| one.digits as usize);
    let given = shortest.chain(item.digits()).min().unwrap_or(0);
    let advice = match digits as usize + 2 < given {
        true => "The later digits do not match.",
        false => "More digits would settle it.",
    };
    format!(
        "It holds to {digits} digits, but that is weak: {evidence} digits beyond chance, where a \
         finding needs {MIN_EVIDENCE}. {advice}"
    )
}
