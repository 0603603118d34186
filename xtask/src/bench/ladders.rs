//! Whole processes, beside `peers/ladder.gp`.

use super::{Run, fastest, measure, print_row, row};
use crate::json::{self, Typed};
use crate::workspace::{self, Polyladder, argument, root};
use anyhow::{Result, ensure};
use serde_json::Value;

const PEER: &str = "PARI/GP";

fn gp(script: &str) -> Result<Run> {
    gp_with("ladder.gp", script)
}

/// Runs a script after one of the files in `peers/`.
pub(super) fn gp_with(peer: &str, script: &str) -> Result<Run> {
    let file = workspace::output_folder("bench")?.join("script.gp");
    std::fs::write(&file, format!("{script}\nquit\n"))?;
    measure(
        workspace::shell()
            .cmd("gp")
            .args(["-q", "-f", "-s", "4G"])
            .arg(root().join("xtask/peers").join(peer))
            .arg(file),
    )
}

fn ours(polyladder: &Polyladder, arguments: &[&str]) -> Result<([Run; 3], Value)> {
    let runs = row(
        || polyladder.command(&[arguments, &["--json"]].concat()),
        measure,
    )?;
    let [all, one, portable] = runs.each_ref().map(|run| run.output.as_str());
    ensure!(all == one, "the result depends on the number of threads");
    // Rounding decides which basis a search reaches, and so the value of its bound.
    let is_settled = |line: &&str| !line.trim_start().starts_with("\"norm\":");
    let [all, portable] = [all, portable].map(|text| text.lines().filter(is_settled));
    ensure!(all.eq(portable), "the result depends on the instructions");
    let result = serde_json::from_str(&runs[0].output)?;
    Ok((runs, result))
}

/// Times the peer's climb in the field of `climb`, our result, and compares the counts.
///
/// The peer must be told its digits. It starts with as many as we needed, and only the attempt
/// that finds every ladder is timed. `after` is more for it to do with its result `o`.
fn peer_climb(climb: &Value, after: &str, repeat: bool) -> Result<Run> {
    let counts = climb["counts"]
        .by_index()?
        .into_values()
        .map(Typed::count)
        .collect::<Result<Vec<_>>>()?;
    let expected = format!("{:?} {counts:?}", climb["relation_indices"].counts()?);
    let (polynomial, mut digits) = (
        climb["polynomial"].text()?,
        climb["digits"].count()?.max(200),
    );
    for _ in 0..6 {
        let script = format!(
            "P = {polynomial}; r = cyclotomic_relations(P, 1800); o = climb(P, r, {digits}); \
             print([t[1] | t <- r], \" \", o[2]); {after}"
        );
        let run = gp(&script)?;
        if run.output.lines().next() == Some(&expected) {
            return if repeat {
                fastest(|| gp(&script))
            } else {
                Ok(run)
            };
        }
        digits += digits / 4;
    }
    anyhow::bail!("{PEER} does not find our relations and counts for {polynomial}: {expected}")
}

pub(crate) fn lehmer(polyladder: &Polyladder) -> Result<()> {
    let (runs, climb) = ours(polyladder, &["climb", "lehmer"])?;
    let ladder = &climb["ladders"][0];
    let peer = peer_climb(&climb, "print(paper_form(o[1], o[3], o[4][1]))", true)?;
    let terms = ladder["terms"].by_index()?;
    let integers = [&ladder["zeta"]]
        .into_iter()
        .chain(ladder["pi_log"].items()?)
        .chain(terms.values().copied());
    let vector = format!(
        "[{}]",
        integers
            .map(Typed::text)
            .collect::<Result<Vec<_>>>()?
            .join(", ")
    );
    ensure!(
        peer.output.lines().nth(1) == Some(&vector),
        "{PEER} finds other integers"
    );
    print_row(
        "polynomial → 125 integers",
        (PEER, peer.seconds),
        &runs,
        &[20.0, 100.0],
    );

    let file = root().join("fixtures/ladders/lehmer17.json");
    ensure!(
        json::differences(ladder, &json::read(&file)?)?.is_empty(),
        "our ladder differs from the fixture"
    );
    let (runs, _) = ours(
        polyladder,
        &["verify", argument(&file)?, "--digits", "59157"],
    )?;
    let indices: Vec<_> = terms.keys().collect();
    let peer = gp(&format!(
        "print(places_of_agreement({}, {indices:?}, 17, {vector}, 3 * 2^16))",
        ladder["polynomial"].text()?
    ))?;
    ensure!(
        peer.output.trim().parse::<u32>()? >= 59_157,
        "{PEER} checks too few places"
    );
    print_row(
        "check to 59,157 places",
        (PEER, peer.seconds),
        &runs,
        &[5.0, 15.0],
    );
    Ok(())
}

pub(crate) fn fields(polyladder: &Polyladder) -> Result<()> {
    for name in ["P2", "P3", "P4", "P5", "not", "golden", "plastic"] {
        let (runs, climb) = ours(polyladder, &["climb", name])?;
        print_row(
            &format!("`climb {name}`"),
            (PEER, peer_climb(&climb, "", true)?.seconds),
            &runs,
            &[20.0],
        );
    }
    Ok(())
}

pub(crate) fn survey(polyladder: &Polyladder) -> Result<()> {
    let (runs, rows) = ours(
        polyladder,
        &["survey", argument(&root().join("fixtures/salem47.txt"))?],
    )?;
    let seconds = rows
        .items()?
        .iter()
        .map(|climb| Ok(peer_climb(climb, "", false)?.seconds))
        .sum::<Result<f64>>()?;
    print_row(
        "the 47 Salem numbers below 1.3",
        (PEER, seconds),
        &runs,
        &[20.0],
    );
    Ok(())
}
