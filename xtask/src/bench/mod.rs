//! `cargo xtask bench`: our times beside the peers', in one run.

mod doubles;
mod fit;
mod kernels;
mod ladders;
mod large;
mod million;
mod proofs;
mod scale;

use crate::prerequisites;
use crate::workspace::{self, Polyladder};
use anyhow::{Result, bail};
use std::sync::OnceLock;
use std::time::Instant;
use xshell::Cmd;

const GROUPS: [&str; 11] = [
    "lehmer",
    "fields",
    "identities",
    "pslq",
    "fit",
    "identify",
    "polylog",
    "doubles",
    "lvalues",
    "survey",
    "python",
];

pub(crate) fn run(groups: &[&str]) -> Result<()> {
    match groups {
        ["scale"] => return scale::run(&Polyladder::build()?),
        ["large"] => return large::run(&Polyladder::build()?),
        ["records"] => return large::records(&Polyladder::build()?),
        ["proofs"] => return proofs::run(&Polyladder::build()?),
        ["million"] => return million::run(),
        _ => {}
    }
    if let Some(unknown) = groups.iter().find(|group| !GROUPS.contains(group)) {
        bail!(
            "unknown group `{unknown}`; the groups are {}, or one of scale, large, records, million and proofs alone",
            GROUPS.join(", ")
        );
    }
    prerequisites::ensure(&["gp"])?;
    let polyladder = Polyladder::build()?;
    for group in GROUPS
        .into_iter()
        .filter(|group| groups.is_empty() || groups.contains(group))
    {
        if group != "doubles" {
            print_heading(group);
        }
        match group {
            "lehmer" => ladders::lehmer(&polyladder)?,
            "fields" => ladders::fields(&polyladder)?,
            "identities" => kernels::identities()?,
            "python" => kernels::from_python()?,
            "pslq" => kernels::relations()?,
            "fit" => fit::run(&polyladder)?,
            "identify" => kernels::closed_forms()?,
            "polylog" => kernels::polylogs()?,
            "doubles" => doubles::run()?,
            "lvalues" => kernels::l_values()?,
            _ => ladders::survey(&polyladder)?,
        }
    }
    Ok(())
}

fn print_heading(group: &str) {
    println!("\n### {group}\n");
    println!(
        "| work | best peer | ours | ratio | on one thread | portable | memory | must reach, goal | verdict |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
}

/// One run of a process.
struct Run {
    seconds: f64,
    megabytes: f64,
    output: String,
}

/// Times a whole process.
fn measure(command: Cmd<'static>) -> Result<Run> {
    let report = tempfile::NamedTempFile::new()?;
    static TIME: OnceLock<&str> = OnceLock::new();
    if TIME.get().is_none() {
        let name = prerequisites::gnu_time()?;
        TIME.get_or_init(|| name);
    }
    let command = std::process::Command::from(command);
    let timed = workspace::shell()
        .cmd(TIME.wait())
        .args(["-f", "%M", "-o"])
        .arg(report.path())
        .arg(command.get_program())
        .args(command.get_args())
        .envs(
            command
                .get_envs()
                .filter_map(|(name, value)| Some((name, value?))),
        );
    let start = Instant::now();
    let output = timed.read()?;
    let seconds = start.elapsed().as_secs_f64();
    Ok(Run {
        seconds,
        megabytes: std::fs::read_to_string(report.path())?
            .trim()
            .parse::<f64>()?
            / 1024.0,
        output,
    })
}

/// The fastest of up to seven runs, or of as many as start within four seconds.
fn fastest(mut run: impl FnMut() -> Result<Run>) -> Result<Run> {
    let start = Instant::now();
    let mut best = run()?;
    for _ in (1..7).take_while(|_| start.elapsed().as_secs() < 4) {
        let next = run()?;
        if next.seconds < best.seconds {
            best = next;
        }
    }
    Ok(best)
}

/// Environment variables.
type Setting = &'static [(&'static str, &'static str)];

/// To rayon, 0 threads means one for each core.
const ALL_CORES: Setting = &[("RAYON_NUM_THREADS", "0")];
const ONE_CORE: Setting = &[("RAYON_NUM_THREADS", "1")];
const PORTABLE: Setting = &[("RAYON_NUM_THREADS", "0"), ("POLYLADDER_SIMD", "portable")];

/// Our best run in each setting.
fn in_settings<const N: usize>(
    settings: [Setting; N],
    command: impl Fn() -> Cmd<'static>,
    time: impl Fn(Cmd<'static>) -> Result<Run>,
) -> Result<[Run; N]> {
    let mut runs = Vec::new();
    for setting in settings {
        runs.push(fastest(|| time(command().envs(setting.iter().copied())))?);
    }
    Ok(runs.try_into().ok().expect("there is one for each setting"))
}

/// The runs of one row: on all cores, on one, and on all without vector instructions.
fn row(
    command: impl Fn() -> Cmd<'static>,
    time: impl Fn(Cmd<'static>) -> Result<Run>,
) -> Result<[Run; 3]> {
    in_settings([ALL_CORES, ONE_CORE, PORTABLE], command, time)
}

/// `targets` are the ratio that must be reached, and the goal.
fn print_row(work: &str, (peer, peer_seconds): (&str, f64), runs: &[Run; 3], targets: &[f64]) {
    let [ours, alone, plain] = runs;
    let ratio = peer_seconds / ours.seconds;
    let verdict = if plain.seconds >= peer_seconds {
        "MISS: the portable code is behind"
    } else {
        verdict(ratio, targets)
    };
    let targets: Vec<String> = targets.iter().map(|target| format!("{target}×")).collect();
    println!(
        "| {work} | {}, {peer} | {} | {ratio:.1}× | {:.1}× | {:.1}× | {:.0} MB | {} | {verdict} |",
        duration(peer_seconds),
        duration(ours.seconds),
        peer_seconds / alone.seconds,
        peer_seconds / plain.seconds,
        ours.megabytes,
        targets.join(", "),
    );
}

fn verdict(ratio: f64, targets: &[f64]) -> &'static str {
    match targets.iter().filter(|&&target| ratio >= target).count() {
        _ if targets.is_empty() => "",
        0 => "MISS",
        reached if reached < targets.len() => "reached; goal missed",
        1 => "reached",
        _ => "goal reached",
    }
}

fn duration(seconds: f64) -> String {
    let (size, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|(size, _)| seconds >= *size)
        .unwrap_or((1e-9, "ns"));
    let value = seconds / size;
    format!(
        "{value:.*} {unit}",
        usize::from(value < 100.0) + usize::from(value < 10.0)
    )
}
