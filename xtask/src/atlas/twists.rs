//! The part of the atlas on complex points and on several generators.

use crate::json::Typed;
use crate::workspace::{Polyladder, argument, root};
use anyhow::{Result, ensure};
use serde_json::Value;
use std::collections::BTreeMap;
use std::fmt::Write;

/// Generators, their largest exponent, and the twist.
const GROUPS: [(&str, &str, &str); 18] = [
    ("2, 3", "8", "2"),
    ("2, 5", "8", "2"),
    ("2, 7", "6", "2"),
    ("3, 5", "6", "2"),
    ("2, 3, 5", "3", "2"),
    ("2, 3, 7", "3", "2"),
    ("2, phi", "8", "2"),
    ("phi, sqrt(5)", "10", "2"),
    ("2, phi, sqrt(5)", "3", "2"),
    ("sqrt(2), 1+sqrt(2)", "10", "2"),
    ("2+sqrt(3), 1+sqrt(3)", "7", "2"),
    ("(3+sqrt(13))/2, (1+sqrt(13))/2", "7", "2"),
    ("1+i, 3", "6", "4"),
    ("1+i, 2+i, 2-i", "2", "4"),
    ("2, sqrt(-3)", "6", "6"),
    ("(1+sqrt(-7))/2, (1-sqrt(-7))/2", "10", "2"),
    ("2*cos(pi/7), 2*cos(2*pi/7)", "8", "2"),
    ("2*cos(pi/9), 2*cos(2*pi/9)", "8", "2"),
];
/// Twisted fields are listed from this top order on.
const LEAST_LISTED: u64 = 7;
const PLACES: &str = "10000";

fn top(result: &Value) -> Result<(u64, u64)> {
    let order = result["top_order"].count()?;
    Ok((
        order,
        result["counts"][order.to_string()].as_u64().unwrap_or(0),
    ))
}

/// The one identity of this order for the golden ratio with tenth roots of unity, verified.
fn golden(polyladder: &Polyladder, order: &str) -> Result<String> {
    let result = polyladder.json(&["climb", "x^2 - x - 1", "--twist", "10", "--order", order])?;
    ensure!(
        top(&result)? == (order.parse()?, 1),
        "order {order} is not unique"
    );
    let equation = result["identities"][0]["equation"].text()?;
    let verdict = polyladder.json(&["verify", equation, "--digits", PLACES])?;
    ensure!(verdict["holds"] == true, "order {order} does not hold");
    Ok(equation.to_owned())
}

pub(crate) fn order_twelve(polyladder: &Polyladder) -> Result<String> {
    let equation = golden(polyladder, "12")?;
    golden(polyladder, "13")?;
    let (numerator, rest) = equation.split_once("*pi^12/").unwrap_or_default();
    let numerator = numerator.rsplit([' ', '-']).next().unwrap_or_default();
    let denominator = rest.split(' ').next().unwrap_or_default();
    let residue = numerator.parse::<u128>()? % 691;
    Ok(format!(
        "\nWith a twist there is such a base. At the points ζφ^−k, where φ is the golden ratio and ζ^10 = 1,\n\
         the identities of orders 12 and 13 are unique, and both hold to {PLACES} places. With coprime integers\n\
         on the polylogarithms, the coefficient of π^12 is ±{numerator}/{denominator}.\n\
         Its numerator is {residue} modulo 691, so 691 {} it.\n",
        if residue == 0 {
            "divides"
        } else {
            "does not divide"
        }
    ))
}

pub(crate) fn sections(polyladder: &Polyladder) -> Result<String> {
    let rows = polyladder.json(&["survey", argument(&root().join("fixtures/twists.txt"))?])?;
    let mut by_field: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for row in rows.items()? {
        let key = (std::cmp::Reverse(top(row)?), row["polynomial"].text()?);
        by_field
            .entry(key)
            .or_default()
            .push(row["twist"].to_string());
    }
    let mut text = format!(
        "\n## Twists\n\n\
         These are [identities](identities.md) at the points ζα^−k, for the {} pairs of a base and a twist in\n\
         `fixtures/twists.txt`. They are numerical findings, and we have not searched the literature for them.\n\n\
         - For each conductor N up to 60, the bases are the six smallest algebraic integers below 4 that are\n  \
         sin(aπ/N)/sin(bπ/N), 2 sin(aπ/N) or its reciprocal, and exceed their conjugates. The twist is N, or 2N\n  \
         if N is odd.\n\
         - The fields of the paper have the twists 3 and 4.\n\n\
         Each has the usual range of indices. These reach order {LEAST_LISTED}:\n\n\
         | top order | identities there | polynomial | twists |\n| --- | --- | --- | --- |\n",
        rows.items()?.len()
    );
    for ((std::cmp::Reverse((order, count)), polynomial), twists) in by_field {
        if order >= LEAST_LISTED {
            writeln!(
                text,
                "| {order} | {count} | `{polynomial}` | {} |",
                twists.join(", ")
            )?;
        }
    }
    text += "\n## Several generators\n\n\
             | generators | exponents up to | twist | top order | identities there |\n| --- | --- | --- | --- | --- |\n";
    for (generators, exponents, twist) in GROUPS {
        let arguments = [
            "identities",
            "--generators",
            generators,
            "--exponents",
            exponents,
            "--twist",
            twist,
        ];
        let (order, count) = top(&polyladder.json(&arguments)?)?;
        writeln!(
            text,
            "| `{generators}` | {exponents} | {twist} | {order} | {count} |"
        )?;
    }
    Ok(text)
}
