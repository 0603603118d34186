//! Values at record lengths, beside Arb. The verdict is for one thread on each side.

use super::kernels::{Sides, agree, inner_time};
use super::{ALL_CORES, ONE_CORE, duration, fastest, in_settings, verdict};
use anyhow::{Result, ensure};

/// The work, the arguments after the digits, and the ratios that are the must and the goal. Arb has no quick
/// method for Li_5.
const ROWS: [(&str, &[&str], &[f64]); 7] = [
    ("ζ(5)", &["zeta", "5"], &[1.5, 4.0]),
    ("ζ(7)", &["zeta", "7"], &[1.5, 4.0]),
    ("ζ(17)", &["zeta", "17"], &[1.5, 4.0]),
    (
        "Li_2(√2/5 + i√3/4)",
        &["polylog", "2", "inside"],
        &[1.5, 3.0],
    ),
    ("Li_2(e^i)", &["polylog", "2", "circle"], &[1.5, 3.0]),
    ("Li_5(√2/5 + i√3/4)", &["polylog", "5", "inside"], &[]),
    ("Li_5(e^i)", &["polylog", "5", "circle"], &[]),
];
/// Those for all cores against one.
const SCALING: [f64; 2] = [1.7, 1.9];

pub(super) fn run() -> Result<()> {
    let sides = Sides::prepare()?;
    println!(
        "| work | digits | Arb | ours | ratio | all cores | their memory | verdict | verdict on the cores |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    for digits in ["100000", "1000000"] {
        for (work, task, targets) in ROWS {
            let arguments = [&[task[0], digits], &task[1..]].concat();
            let [all, one] =
                in_settings([ALL_CORES, ONE_CORE], || sides.ours(&arguments), inner_time)?;
            ensure!(all.megabytes < 2048.0, "{work} takes more than 2 GB");
            let [mut time, mut times, mut judged] = [const { String::new() }; 3];
            if !targets.is_empty() {
                let arguments = [&["flint", "3600"], &arguments[..]].concat();
                let peer = fastest(|| inner_time(sides.peers(&arguments)))?;
                ensure!(
                    agree(&peer.output, &all.output),
                    "Arb has another result for {work}"
                );
                let ratio = peer.seconds / one.seconds;
                (time, times) = (duration(peer.seconds), format!("{ratio:.1}×"));
                judged = verdict(ratio, targets).to_owned();
            }
            println!(
                "| {work} | {digits} | {time} | {} | {times} | {} | {:.0} MB | {judged} | {} |",
                duration(one.seconds),
                duration(all.seconds),
                all.megabytes,
                verdict(one.seconds / all.seconds, &SCALING),
            );
        }
    }
    Ok(())
}
