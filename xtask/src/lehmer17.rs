//! `cargo xtask reproduce-lehmer17`

use crate::json::{self, Typed};
use crate::workspace::{self, Polyladder, argument};
use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;
use std::path::Path;

pub(crate) fn run(fixtures: &Path) -> Result<()> {
    let paper = json::read(&fixtures.join("paper.json"))?;
    let expected = json::read(&fixtures.join("ladders/lehmer17.json"))?;
    let polyladder = Polyladder::build_quickly()?;
    let folder = workspace::output_folder("lehmer17")?;
    let (report, file) = (folder.join("climb.json"), folder.join("lehmer17.json"));

    // The search is told the polynomial and nothing else.
    let polynomial = paper["members"][0]["polynomial"].text()?;
    polyladder
        .command(&["climb", polynomial, "--output", argument(&report)?])
        .run()?;
    let report = json::read(&report)?;
    let [ladder] = report["ladders"].items()? else {
        bail!("the climb did not end in exactly one ladder")
    };
    std::fs::write(&file, serde_json::to_string_pretty(ladder)? + "\n")?;

    println!();
    let places = paper["lehmer"]["places"].count()?.to_string();
    polyladder
        .command(&["verify", argument(&file)?, "--digits", &places])
        .run()?;
    let count = compare(ladder, &expected, &paper)?;
    println!(
        "All {count} integers equal the stored ones, and the coefficient of zeta(17) is the paper's product."
    );
    println!("The ladder is in {}", file.display());
    let last = report["relation_indices"].counts()?.pop().unwrap_or(0);
    ensure!(report["complete"] == true, "larger indices were left open");
    println!(
        "\nTheorem. Lehmer's field has no cyclotomic relation with an index above {last} (docs/last-index.md)."
    );
    Ok(())
}

/// Returns how many integers were compared.
fn compare(ours: &Value, expected: &Value, paper: &Value) -> Result<usize> {
    let differences = json::differences(ours, expected).context("in ladders/lehmer17.json")?;
    ensure!(
        differences.is_empty(),
        "the ladder differs from ladders/lehmer17.json in {}",
        differences.join(", ")
    );
    let product = paper["ais"].product()? * paper["C217"].integer()?;
    ensure!(
        ours["zeta"].integer()? == product,
        "a, the coefficient of zeta(17), is not the product of `ais` and `C217` in paper.json"
    );
    Ok(json::coefficients(ours)?.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_fixture_fails_and_is_named() {
        let [ladder, paper] = ["ladders/lehmer17.json", "paper.json"]
            .map(|name| json::read(&workspace::root().join("fixtures").join(name)).unwrap());
        assert_eq!(compare(&ladder, &ladder, &paper).unwrap(), 125);
        let damaged = |value: &Value, pointer: &str| {
            let mut value = value.clone();
            let entry = value.pointer_mut(pointer).unwrap();
            *entry = (entry.integer().unwrap() + 1u8).to_string().into();
            value
        };
        let message = |expected: &Value, paper: &Value| {
            compare(&ladder, expected, paper).unwrap_err().to_string()
        };
        for (pointer, name) in [
            ("/terms/630", "in c_630"),
            ("/pi_log/8", "in b_8"),
            ("/zeta", "in a"),
        ] {
            assert!(message(&damaged(&ladder, pointer), &paper).ends_with(name));
        }
        assert!(message(&ladder, &damaged(&paper, "/C217")).contains("C217"));
        let mut longer = ladder.clone();
        longer["terms"]["51"] = "1".into();
        assert!(message(&longer, &paper).ends_with("in c_51"));
    }
}
