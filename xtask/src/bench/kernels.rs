//! Library calls timed in process, beside FLINT, Arb and PARI through `peers/kernels.py`.
//!
//! Both sides take the same arguments, and print the seconds and then their result.

use super::ladders::gp_with;
use super::{Run, fastest, measure, print_row};
use crate::json::{self, Typed};
use crate::workspace::{self, argument, root};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use xshell::Cmd;

pub(super) struct Sides {
    ours: PathBuf,
    python: PathBuf,
}

impl Sides {
    pub(super) fn prepare() -> Result<Self> {
        let python = crate::python::environment("bench", "xtask/peers/requirements.txt")?;
        Ok(Self {
            ours: workspace::build(workspace::cargo()?, "--bench", "kernels")?,
            python,
        })
    }

    fn script(&self, name: &str, arguments: &[&str]) -> Cmd<'static> {
        let script = root().join("xtask/peers").join(name);
        workspace::shell()
            .cmd(&self.python)
            .arg(script)
            .args(arguments)
    }

    pub(super) fn peers(&self, arguments: &[&str]) -> Cmd<'static> {
        self.script("kernels.py", arguments)
    }

    pub(super) fn ours(&self, arguments: &[&str]) -> Cmd<'static> {
        workspace::shell().cmd(&self.ours).args(arguments)
    }

    fn our_runs(&self, arguments: &[&str]) -> Result<[Run; 3]> {
        super::row(|| self.ours(arguments), inner_time)
    }

    fn compare(&self, work: &str, arguments: &[&str], flint: &str, targets: &[f64]) -> Result<()> {
        let runs = self.our_runs(arguments)?;
        let mut best = ("", f64::INFINITY);
        for (peer, name) in [("pari", "PARI"), ("flint", flint)] {
            // A peer is stopped once it is sure to lose to the other.
            let patience = format!("{}", (3.0 * best.1 + 10.0).min(600.0));
            let run =
                fastest(|| inner_time(self.peers(&[&[peer, &patience], arguments].concat())))?;
            if run.seconds.is_finite() {
                ensure!(
                    agree(&run.output, &runs[0].output),
                    "{name} has another result for {work}:\n{}\n{}",
                    run.output,
                    runs[0].output
                );
            }
            if run.seconds < best.1 {
                best = (name, run.seconds);
            }
        }
        print_row(work, best, &runs, targets);
        Ok(())
    }
}

pub(super) fn inner_time(command: Cmd<'static>) -> Result<Run> {
    reported_time(measure(command)?)
}

/// Takes the time from the start of the output.
fn reported_time(run: Run) -> Result<Run> {
    let (seconds, result) = run
        .output
        .trim()
        .split_once(' ')
        .context("a timing without a result")?;
    Ok(Run {
        seconds: seconds.parse()?,
        output: result.to_owned(),
        ..run
    })
}

/// Results are integers: a relation, or a value in units of its last digits, which may differ.
pub(super) fn agree(theirs: &str, ours: &str) -> bool {
    let parse = |text: &str| {
        text.split(' ')
            .map(str::parse)
            .collect::<Result<Vec<crate::json::Integer>, _>>()
            .unwrap_or_default()
    };
    let (theirs, ours) = (parse(theirs), parse(ours));
    !ours.is_empty()
        && theirs.len() == ours.len()
        && theirs
            .iter()
            .zip(&ours)
            .all(|(a, b)| (-1..=1).any(|d| a - b == d.into()))
}

pub(crate) fn relations() -> Result<()> {
    let sides = Sides::prepare()?;
    let file = workspace::output_folder("bench")?.join("numbers.txt");
    let problems: [(&str, [&str; 4], &[f64]); 7] = [
        (
            "n = 6, 600-digit coefficients",
            ["planted", "6", "600", "4000"],
            &[1.5, 5.0],
        ),
        (
            "n = 6, 3,000-digit coefficients",
            ["planted", "6", "3000", "19000"],
            &[1.5, 5.0],
        ),
        (
            "n = 6, 6,000-digit coefficients",
            ["planted", "6", "6000", "40000"],
            &[],
        ),
        (
            "n = 20, 100-digit coefficients",
            ["planted", "20", "100", "2200"],
            &[1.5, 5.0],
        ),
        (
            "n = 50, 3^(1/7) − 2^(1/7)",
            ["powers", "50", "7", "650"],
            &[1.0, 3.0],
        ),
        (
            "n = 65, 8th roots",
            ["powers", "65", "8", "1100"],
            &[1.0, 3.0],
        ),
        (
            "n = 101, 10th roots",
            ["powers", "101", "10", "2600"],
            &[1.0, 3.0],
        ),
    ];
    for (name, recipe, targets) in problems {
        std::fs::write(&file, sides.peers(&recipe).read()?)?;
        sides.compare(
            &format!("{name}, {} digits", recipe[3]),
            &["relation", recipe[3], argument(&file)?],
            "FLINT",
            targets,
        )?;
    }
    Ok(())
}

pub(crate) fn polylogs() -> Result<()> {
    let sides = Sides::prepare()?;
    let ladder = root().join("fixtures/ladders/lehmer17.json");
    sides.compare(
        "115 values Li_17(α^−k), 4000 digits",
        &["family", "4000", argument(&ladder)?],
        "Arb",
        &[30.0, 100.0],
    )?;
    let (inside, real, circle) = (
        ("inside", "√2/5 + i√3/4"),
        ("real", "√3/2"),
        ("circle", "e^i"),
    );
    let long = [
        ("5", inside, [10.0, 100.0]),
        ("17", real, [10.0, 100.0]),
        ("5", circle, [5.0, 30.0]),
        ("2", inside, [1.0, 3.0]),
        ("2", circle, [1.0, 3.0]),
    ];
    let mut rows = long
        .map(|(order, point, targets)| ("10000", order, point, targets))
        .to_vec();
    for digits in ["1000", "50"] {
        rows.extend(
            ["2", "5"]
                .into_iter()
                .flat_map(|order| [inside, circle].map(|point| (digits, order, point, [1.0, 3.0]))),
        );
    }
    for (digits, order, (point, name), targets) in rows {
        sides.compare(
            &format!("Li_{order}({name}), {digits} digits"),
            &["polylog", digits, order, point],
            "Arb",
            &targets,
        )?;
    }
    sides.compare(
        "ζ(17), 59200 digits",
        &["zeta", "59200", "17"],
        "Arb",
        &[1.0, 3.0],
    )
}

pub(crate) fn l_values() -> Result<()> {
    let sides = Sides::prepare()?;
    let rows = [
        ("ζ(2, 1/3)", ["hurwitz", "2", "1/3"]),
        ("ζ(5, 7/24)", ["hurwitz", "5", "7/24"]),
        ("ψ(1/3)", ["polygamma", "0", "1/3"]),
        ("ψ(7/24)", ["polygamma", "0", "7/24"]),
        ("β(4)", ["dirichlet", "4", "-4"]),
        ("L_−23(2)", ["dirichlet", "2", "-23"]),
        ("L_24(3)", ["dirichlet", "3", "24"]),
    ];
    for digits in ["1000", "10000"] {
        for (name, [task, order, argument]) in rows {
            let work = format!("{name}, {digits} digits");
            sides.compare(&work, &[task, digits, order, argument], "Arb", &[1.0])?;
        }
    }
    Ok(())
}

/// Seeded numbers of all the forms that mpmath's `identify` tries. We must find every one.
pub(crate) fn closed_forms() -> Result<()> {
    const COUNT: &str = "20";
    let sides = Sides::prepare()?;
    let file = workspace::output_folder("bench")?.join("closed-forms.txt");
    for constants in ["", "pi", "pi;log(2)", "pi;e;sqrt(2)"] {
        let mpmath = |mode, last| sides.script("closed_forms.py", &[mode, constants, last]);
        std::fs::write(&file, mpmath("make", COUNT).read()?)?;
        let runs = sides.our_runs(&["identify", "50", constants, argument(&file)?])?;
        let peer = fastest(|| inner_time(mpmath("time", argument(&file)?)))?;
        ensure!(
            runs[0].output == peer.output,
            "over [{constants}], mpmath identifies {} numbers and we {}",
            peer.output,
            runs[0].output
        );
        let work = format!("{COUNT} numbers over [{}]", constants.replace(';', ", "));
        print_row(&work, ("mpmath", peer.seconds), &runs, &[50.0]);
    }
    let published = std::fs::read_to_string(root().join("fixtures/constants.txt"))?;
    let numbers = Vec::from_iter(
        published
            .lines()
            .filter_map(|line| line.split(" | ").nth(2)),
    );
    std::fs::write(&file, numbers.join("\n"))?;
    let ours = inner_time(sides.ours(&["identify", "100", "default", argument(&file)?]))?;
    println!(
        "\nOf {} published constants, we find {} unaided.",
        numbers.len(),
        ours.output
    );
    for constants in ["", "pi;log(2)"] {
        let peer =
            inner_time(sides.script("closed_forms.py", &["time", constants, argument(&file)?]))?;
        println!(
            "Over [{constants}], mpmath gives a formula for {}.",
            peer.output
        );
    }
    Ok(())
}

/// The rows of the reference, beside `peers/identities.gp`.
pub(crate) fn identities() -> Result<()> {
    let sides = Sides::prepare()?;
    for row in json::read(&root().join("fixtures/identities.json"))?.items()? {
        let points = row["points"].items()?.iter().map(Typed::text);
        let points = points.collect::<Result<Vec<_>>>()?;
        // A row may stop below the top of its points.
        let stop = if row["name"].text()?.contains("order") {
            row["top_order"].to_string()
        } else {
            "30".to_owned()
        };
        let runs = sides.our_runs(&[&["identities", "50", &stop], &points[..]].concat())?;
        // The oracle must be told its digits. It gets the fewest, in steps of 25%, that give
        // the counts.
        let oracle = |digits: u32| {
            let script = format!(
                "default(realprecision, 2 * {digits}); pi = Pi; i = I; phi = (1 + sqrt(5))/2; \
                 X = [{}]; best = oo; end = getwalltime() + 300; \
                 until(getwalltime() > end, my(t = getwalltime(), n = 0); \
                 until(getwalltime() > t + 50, n++; o = identities(X, {digits}, {stop})); \
                 best = min(best, (getwalltime() - t) / n)); \
                 printf(\"%.6f %s\", best / 1000, strjoin(o[1], \" \"))",
                points.join(", ")
            );
            reported_time(gp_with("identities.gp", &script)?)
        };
        let digits = std::iter::successors(Some(60), |digits| Some(digits + digits / 4))
            .take(20)
            .find(|&digits| oracle(digits).is_ok_and(|run| run.output == runs[0].output))
            .with_context(|| format!("the oracle has other counts for {}", row["name"]))?;
        let peer = fastest(|| oracle(digits))?;
        print_row(
            &format!("{}, {} points", row["name"].text()?, points.len()),
            ("PARI/GP", peer.seconds),
            &runs,
            &[20.0, 100.0],
        );
    }
    Ok(())
}

/// The wheel beside mpmath, which has gmpy2's integers, and beside SciPy.
pub(crate) fn from_python() -> Result<()> {
    let sides = Sides::prepare()?;
    let install = ["-m", "pip", "install", "--quiet", "--force-reinstall"];
    workspace::shell()
        .cmd(&sides.python)
        .args(install)
        .arg(crate::wheel::build()?)
        .read()?;
    #[rustfmt::skip]
    let rows: [(&str, [&str; 3], &[f64]); 12] = [
        ("`pslq`, 3 numbers of 15 digits", ["pslq", "15", "3"], &[1.0]),
        ("`pslq`, 20 numbers of 100 digits", ["pslq", "100", "20"], &[100.0]),
        ("The same with `tol`", ["tol", "100", "20"], &[100.0]),
        ("Li_5(√2/5 + i√3/4), 50 digits", ["polylog", "50", "5"], &[30.0]),
        ("Li_5(√2/5 + i√3/4), 1000 digits", ["polylog", "1000", "5"], &[30.0]),
        ("Li_2, one float", ["real", "1", "2"], &[1.0, 2.0]),
        ("Li_2, 10 real doubles", ["real", "10", "2"], &[1.0, 2.0]),
        ("Li_2, 1000 real doubles", ["real", "1000", "2"], &[1.0, 2.0]),
        ("Li_2, a million real doubles", ["real", "1000000", "2"], &[1.0, 2.0]),
        ("Li_2, one `complex`", ["complex", "1", "2"], &[1.0, 2.0]),
        ("Li_2, 10 complex doubles", ["complex", "10", "2"], &[1.0, 2.0]),
        ("Li_2, a million complex doubles", ["complex", "1000000", "2"], &[1.0, 2.0]),
    ];
    for (work, arguments, targets) in rows {
        let script = |side| sides.script("from_python.py", &[&[side], &arguments[..]].concat());
        let runs = super::row(|| script("polyladder"), inner_time)?;
        let (module, name) = match arguments[0] {
            "real" | "complex" => ("scipy", "SciPy"),
            _ => ("mpmath", "mpmath"),
        };
        let peer = fastest(|| inner_time(script(module)))?;
        ensure!(
            agree(&peer.output, &runs[0].output),
            "{name} has another result for {work}"
        );
        print_row(work, (name, peer.seconds), &runs, targets);
    }
    Ok(())
}
