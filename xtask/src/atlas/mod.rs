//! `cargo xtask atlas`: the survey behind `docs/atlas.md`.

pub(crate) mod higher;
pub(crate) mod proofs;
mod twists;

use crate::json::{self, Typed};
use crate::workspace::{Polyladder, argument, root};
use anyhow::{Result, ensure};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fmt::Write;

/// The degrees and bounds within which every Salem number is taken.
const RANGES: [(&str, &str); 2] = [("12", "1.5"), ("8", "2")];

/// Surveys the fields and compares them with the fixture. Then it writes the page and its plot
/// or, with `check`, fails if the page is out of date.
pub(crate) fn run(check: bool) -> Result<()> {
    let polyladder = Polyladder::build()?;
    let mut list = std::fs::read_to_string(root().join("fixtures/salem47.txt"))?;
    for (degree, below) in RANGES {
        let search = ["salem", "--max-degree", degree, "--below", below];
        list += &(polyladder.command(&search).read()? + "\n");
    }
    // Every root lies between 1 and 2, so its digits sort as text.
    let by_root: BTreeMap<_, _> = list
        .lines()
        .filter_map(|line| line.split_once("  # "))
        .map(|(polynomial, root)| (&root[..14], polynomial))
        .collect();
    let scratch = tempfile::tempdir()?;
    let (file, plot) = (
        scratch.path().join("fields.txt"),
        scratch.path().join("atlas.svg"),
    );
    std::fs::write(&file, by_root.into_values().collect::<Vec<_>>().join("\n"))?;
    // With a folder, the survey verifies each top ladder.
    let rows = polyladder.json(&[
        "survey",
        argument(&file)?,
        "--out",
        argument(scratch.path())?,
        "--plot",
        argument(&plot)?,
    ])?;
    let rows = rows.items()?;
    compare(
        rows,
        json::read(&root().join("fixtures/atlas.json"))?.items()?,
    )?;
    println!(
        "The relations and counts of all {} fields equal those of fixtures/atlas.json.",
        rows.len()
    );

    let (path, text) = (root().join("docs/atlas.md"), page(rows, &polyladder)?);
    if check {
        ensure!(
            std::fs::read_to_string(&path)? == text,
            "docs/atlas.md is out of date; run `cargo xtask atlas`"
        );
    } else {
        std::fs::write(&path, text)?;
        std::fs::write(root().join("docs/atlas.svg"), std::fs::read(plot)?)?;
        println!("Wrote {}", path.display());
    }
    Ok(())
}

fn compare(rows: &[Value], expected: &[Value]) -> Result<()> {
    for (row, expected) in rows.iter().zip(expected) {
        for key in ["polynomial", "relation_indices", "counts"] {
            ensure!(
                row[key] == expected[key],
                "{}: we have the {key} {}, and the fixture has {}",
                row["polynomial"],
                row[key],
                expected[key]
            );
        }
    }
    ensure!(
        rows.len() == expected.len(),
        "we have {} fields, and the fixture has {}",
        rows.len(),
        expected.len()
    );
    Ok(())
}

struct Field<'a> {
    root: &'a str,
    top_order: u64,
    /// The ladders at each order that has any.
    counts: BTreeMap<u64, &'a Value>,
    surplus: BTreeMap<u64, &'a Value>,
    row: &'a Value,
}

impl Field<'_> {
    fn ladders(&self, order: u64) -> u64 {
        self.counts
            .get(&order)
            .and_then(|count| count.as_u64())
            .unwrap_or(0)
    }

    fn surplus_text(&self) -> String {
        joined(
            self.surplus
                .iter()
                .map(|(order, more)| format!("+{more} at {order}")),
        )
    }
}

fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

fn page(rows: &[Value], polyladder: &Polyladder) -> Result<String> {
    let mut fields = Vec::new();
    for row in rows {
        let (counts, surplus) = (row["counts"].by_index()?, row["surplus"].by_index()?);
        fields.push(Field {
            root: &row["root"].text()?[..11],
            top_order: row["top_order"].count()?,
            counts,
            surplus,
            row,
        });
    }
    let ranges = RANGES
        .map(|(degree, below)| {
            format!("- every Salem number of degree at most {degree} below {below};\n")
        })
        .concat();
    let mut text = format!(
        "# Atlas\n\n\
         `cargo xtask atlas` writes this page. Most of it is about {} Salem fields:\n\n\
         {ranges}\
         - the 47 known Salem numbers below 1.3, from Michael Mossinghoff's list.\n\n\
         The cyclotomic relations are proved, and in {} of the fields it is proved that\n\
         [no index is missing](last-index.md). The ladders\n\
         are numerical findings: each top ladder is verified to at least 1000 places, and a further\n\
         ladder is ruled out only up to a [bound on its size](method.md#the-climb-in-general). Every count agrees\n\
         with PARI/GP's.\n\n\
         ![Top order against the root](atlas.svg)\n\n\
         ## Order 12\n\n\
         Bailey and Broadhurst asked for a base with a unique ladder of order 12, which would show\n\
         whether 691, the numerator of ζ(12)/π^12, has a part in ladders. These fields reach order 12:\n\n\
         | root | degree | ladders of order 12 |\n| --- | --- | --- |\n",
        fields.len(),
        match rows.iter().filter(|row| row["complete"] == true).count() {
            count if count == rows.len() => "all".to_owned(),
            count => count.to_string(),
        },
    );
    for field in fields.iter().filter(|field| field.ladders(12) > 0) {
        writeln!(
            text,
            "| {} | {} | {} |",
            field.root,
            field.row["degree"],
            field.ladders(12)
        )?;
    }
    let unique = fields.iter().filter(|field| field.ladders(12) == 1);
    match joined(unique.map(|field| field.root.to_owned())).as_str() {
        "" => writeln!(
            text,
            "\nNone has exactly one, so this range gives no such base."
        )?,
        roots => writeln!(text, "\nThe ladder is unique for {roots}.")?,
    }

    text += &twists::order_twelve(polyladder)?;
    text += &twists::sections(polyladder)?;

    text += "\n## Salem fields with a unique top ladder\n\n| top order | roots |\n| --- | --- |\n";
    for order in (2..=fields
        .iter()
        .map(|field| field.top_order)
        .max()
        .unwrap_or(0))
        .rev()
    {
        let roots = joined(
            fields
                .iter()
                .filter(|field| field.top_order == order && field.ladders(order) == 1)
                .map(|field| field.root.to_owned()),
        );
        if !roots.is_empty() {
            writeln!(text, "| {order} | {roots} |")?;
        }
    }

    let richer: Vec<_> = fields
        .iter()
        .filter(|field| !field.surplus.is_empty())
        .collect();
    write!(
        text,
        "\n## Salem fields with a surplus\n\nThese {} have more ladders than the count law predicts.\n\n",
        richer.len()
    )?;
    text += "| root | degree | more ladders, by order |\n| --- | --- | --- |\n";
    for field in richer {
        writeln!(
            text,
            "| {} | {} | {} |",
            field.root,
            field.row["degree"],
            field.surplus_text()
        )?;
    }

    let proved = proofs::Proved::read()?;
    text += &proved.section(rows);
    text += &higher::section()?;

    text += "\n## All Salem fields\n\nA top order of 1 means that there is no ladder.\n\n";
    text += "| root | degree | relations | largest index | top order | ladders there | surplus | proved at order 2 | polynomial |\n";
    text += "| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n";
    for field in &fields {
        let (row, indices) = (field.row, field.row["relation_indices"].counts()?);
        let (largest, ladders) = (indices.last().unwrap_or(&0), field.ladders(field.top_order));
        let cells = format!(
            "{} | {} | {} | {largest} | {} | {ladders}",
            field.root,
            row["degree"],
            indices.len(),
            field.top_order
        );
        writeln!(
            text,
            "| {cells} | {} | {} | `{}` |",
            field.surplus_text(),
            proved.cell(row),
            row["polynomial"].text()?
        )?;
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_count_or_a_missing_field_fails() {
        let fixture = json::read(&root().join("fixtures/atlas.json")).unwrap();
        let rows = fixture.items().unwrap();
        assert!(compare(rows, rows).is_ok() && compare(&rows[..rows.len() - 1], rows).is_err());
        let mut changed = rows.to_vec();
        changed[0]["counts"]["17"] = 2.into();
        assert!(
            compare(&changed, rows)
                .unwrap_err()
                .to_string()
                .contains("counts")
        );
    }
}
