//! Each command at a usual size and at a far larger one, without a peer.

use super::kernels::Sides;
use super::{Run, duration, fastest, measure};
use crate::workspace::{self, Polyladder, root, shell};
use anyhow::Result;
use xshell::cmd;

/// A command, the usual N and the large one. The files are those of [`write_inputs`].
const CASES: [(&str, [u32; 2]); 16] = [
    ("climb lehmer --max-index N", [1800, 18_000]),
    ("norms lehmer --max-index N", [1800, 18_000]),
    ("field x^N-x-1", [50, 500]),
    ("climb x^N-x-1", [50, 500]),
    ("pslq roots-20-N.txt", [10_000, 100_000]),
    ("pslq roots-N-2000.txt", [20, 200]),
    ("pslq planted-N.txt", [256, 1024]),
    ("climb lehmer --twist N", [1, 3]),
    (
        "identities --generators root(x^10+x^8+x^7+x^5+x^3+x^2+1,0.5+1.0i) --exponents N",
        [15, 150],
    ),
    ("polylog 17 sqrt(3)/2 --digits N", [10_000, 100_000]),
    ("polylog 5 0.6+0.8i --digits N", [10_000, 100_000]),
    ("zeta 3 --digits N", [60_000, 600_000]),
    ("zeta 17 --digits N", [60_000, 600_000]),
    ("survey salem-N.txt", [100, 1000]),
    ("salem --max-degree N --below 1.3", [14, 32]),
    ("verify lehmer17.json --digits N", [60_000, 600_000]),
];

pub(crate) fn run(polyladder: &Polyladder) -> Result<()> {
    let sides = Sides::prepare()?;
    let _folder = shell().push_dir(workspace::output_folder("bench")?);
    write_inputs(polyladder, &sides)?;
    println!("| command | N | time | memory | larger N | time | memory | times as long |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for (command, [usual, large]) in CASES {
        let run = |size: u32| {
            let arguments = command.replace('N', &size.to_string());
            let (program, arguments) = (&polyladder.path, Vec::from_iter(arguments.split(' ')));
            let arguments = &arguments;
            // The square roots have no relation, and `pslq` says so with exit code 1.
            let script = r#""$0" "$@" >/dev/null; test $? -le 1"#;
            fastest(|| measure(cmd!(shell(), "sh -c {script} {program} {arguments...}")))
        };
        let (short, long) = (run(usual)?, run(large)?);
        let cost = |run: &Run| format!("{} | {:.0} MB", duration(run.seconds), run.megabytes);
        println!(
            "| `{command}` | {usual} | {} | {large} | {} | {:.0} |",
            cost(&short),
            cost(&long),
            long.seconds / short.seconds
        );
    }
    Ok(())
}

fn write_inputs(polyladder: &Polyladder, sides: &Sides) -> Result<()> {
    shell().copy_file(
        root().join("fixtures/ladders/lehmer17.json"),
        "lehmer17.json",
    )?;
    for (count, places) in [(20, 10_000), (20, 100_000), (20, 2000), (200, 2000)] {
        let digits = places.to_string();
        let square_root = |prime: u32| {
            let formula = format!("sqrt({prime})");
            Ok(polyladder
                .command(&["eval", &formula, "--digits", &digits])
                .read()?
                + "\n")
        };
        let primes = (2..).filter(|&n: &u32| (2..n).all(|divisor| n % divisor != 0));
        let lines: Result<String> = primes.take(count).map(square_root).collect();
        shell().write_file(format!("roots-{count}-{places}.txt"), lines?)?;
    }
    for [count, height, digits] in [["256", "1", "1500"], ["1024", "1", "12000"]] {
        let numbers = sides.peers(&["planted", count, height, digits]).read()?;
        shell().write_file(format!("planted-{count}.txt"), numbers)?;
    }
    let salem = ["salem", "--max-degree", "14", "--below", "2.2"];
    let list = polyladder.command(&salem).read()?;
    for count in [100, 1000] {
        let lines: String = list.split_inclusive('\n').take(count).collect();
        shell().write_file(format!("salem-{count}.txt"), lines)?;
    }
    Ok(())
}
