//! `cargo xtask reproduce-paper`: every claim of Bailey and Broadhurst's paper, recomputed.

mod fields;
mod lehmer;
mod order16;
mod polynomial;
mod trees;

use crate::json::{self, Typed};
use crate::workspace::Polyladder;
use anyhow::{Result, ensure};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fmt::{Debug, Display};
use std::path::Path;

const COLUMN: usize = 36;

/// The program under test, the paper's values, and the table so far.
struct Claims<'a> {
    polyladder: Polyladder,
    fixtures: &'a Path,
    paper: &'a Value,
    checked: usize,
    failed: Vec<String>,
}

pub(crate) fn run(fixtures: &Path) -> Result<()> {
    let paper = json::read(&fixtures.join("paper.json"))?;
    let mut claims = Claims {
        polyladder: Polyladder::build()?,
        fixtures,
        paper: &paper,
        checked: 0,
        failed: Vec::new(),
    };
    print_row("claim", "the paper", "ours", "verdict");
    lehmer::check(&mut claims)?;
    order16::check(&mut claims)?;
    fields::check(&mut claims)?;
    trees::check(&mut claims)?;
    println!(
        "\nThat `not` comes from no graph at all rests on the classification of the graphs with small largest"
    );
    println!(
        "eigenvalue that the paper cites (Goodman, de la Harpe and Jones). Only the trees T(p,q,r) are checked here."
    );
    println!(
        "\n{} of {} claims agree.",
        claims.checked - claims.failed.len(),
        claims.checked
    );
    ensure!(
        claims.failed.is_empty(),
        "these claims differ:\n  {}",
        claims.failed.join("\n  ")
    );
    Ok(())
}

impl Claims<'_> {
    fn record(&mut self, claim: &str, paper: impl Display, ours: impl Display, agrees: bool) {
        print_row(
            claim,
            &paper.to_string(),
            &ours.to_string(),
            if agrees { "agrees" } else { "DIFFERS" },
        );
        self.checked += 1;
        if !agrees {
            self.failed.push(format!(
                "{claim}: the paper has {paper}, and we have {ours}"
            ));
        }
    }

    /// The two agree if they are written alike.
    fn same(&mut self, claim: &str, paper: impl Display, ours: impl Display) {
        let (paper, ours) = (paper.to_string(), ours.to_string());
        self.record(claim, &paper, &ours, paper == ours);
    }

    fn same_list(&mut self, claim: &str, paper: impl Debug, ours: impl Debug) {
        self.same(claim, format!("{paper:?}"), format!("{ours:?}"));
    }

    /// The paper's leading digits against ours, which are cut off and not rounded.
    fn digits(&mut self, claim: &str, paper: &Value, ours: &Value) -> Result<()> {
        let paper = paper.text()?;
        self.same(
            claim,
            paper,
            ours.text()?.chars().take(paper.len()).collect::<String>(),
        );
        Ok(())
    }

    /// `law` is [c, s, top], for c − ⌊s n/2⌋ ladders at each order n from 2 to top, and no more.
    fn counts(&mut self, claim: &str, law: &Value, climb: &Value) -> Result<()> {
        let expected = (2..=law[2].count()?)
            .map(|n| Ok(law[0].count()?.saturating_sub(law[1].count()? * n / 2)));
        let found = climb["counts"].by_index()?.into_values().map(Typed::count);
        self.same_list(
            claim,
            expected.collect::<Result<Vec<_>>>()?,
            found.collect::<Result<Vec<_>>>()?,
        );
        Ok(())
    }

    /// Compares the number of indices that the top ladders use, all of which must divide an
    /// element of `set`. Returns the divisors that go unused.
    fn indices(&mut self, claim: &str, set: &Value, count: u64, climb: &Value) -> Result<Vec<u64>> {
        let divisors: BTreeSet<u64> = set
            .counts()?
            .into_iter()
            .flat_map(|k| (1..=k).filter(move |j| k % j == 0))
            .collect();
        let mut used = BTreeSet::new();
        for ladder in climb["ladders"].items()? {
            used.extend(ladder["terms"].by_index()?.into_keys());
        }
        let ours = format!(
            "{}, {} outside the set",
            used.len(),
            used.difference(&divisors).count()
        );
        self.same(claim, format!("{count}, 0 outside the set"), ours);
        Ok(divisors.difference(&used).copied().collect())
    }
}

fn print_row(claim: &str, paper: &str, ours: &str, verdict: &str) {
    let short = |text: &str| match text.chars().collect::<Vec<_>>() {
        long if long.len() > COLUMN => format!(
            "{}...{}",
            String::from_iter(&long[..20]),
            String::from_iter(&long[long.len() + 23 - COLUMN..])
        ),
        _ => text.to_owned(),
    };
    println!(
        "{claim:<46}  {:<COLUMN$}  {:<COLUMN$}  {verdict}",
        short(paper),
        short(ours)
    );
}

fn read_polynomial(value: &Value) -> Result<polynomial::Polynomial> {
    polynomial::Polynomial::parse(value.text()?)
}

fn yes_or_no(fact: bool) -> &'static str {
    if fact { "yes" } else { "no" }
}
