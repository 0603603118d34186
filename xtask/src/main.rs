//! Development tasks, run as `cargo xtask TASK`. This crate compiles no C, so it can run before
//! the tools that GMP needs are installed.

mod atlas;
mod bench;
mod dist;
mod equations;
mod fuzz;
mod json;
mod lehmer17;
mod notices;
mod paper;
mod portable;
mod prerequisites;
mod python;
mod shown;
mod wheel;
mod workspace;

use anyhow::{Result, bail};
use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo xtask TASK

  reproduce-lehmer17 [FIXTURES]  find and check the ladder of order 17, and compare it
  reproduce-paper [FIXTURES]     recompute every claim of the paper
  test [ARGUMENTS]               run all tests; the arguments go to cargo test
  shown PAGE COMMAND             compare what PAGE shows for COMMAND with the standard input
  bench [GROUP...]               time us beside the peers: lehmer, fields, identities, pslq, fit, identify,
                                 polylog, doubles, lvalues, survey, python
  bench proofs                   time `prove` on published identities and in Lehmer's field
  bench large, bench records     time relation searches of hundreds of numbers
  bench million                  time values of 100,000 and of 1,000,000 digits beside Arb
  bench scale                    time each command at a usual size and at a far larger one
  atlas [--check]                survey the atlas, and write docs/atlas.md or check it
  atlas --prove                  count the ladders that are proved in each field, and write the page
  atlas --prove-higher           the same from order 3 on, in a few fields
  equations [--check]            find the functional equations for proofs, and store or check them
  fuzz SECONDS [READER...]       fuzz each reader of input and of checkpoints for that long
  wheel                          build the Python wheel under target/wheels/
  sdist                          pack the Python source archive under target/sdist/
  dist                           pack the program, licences, man pages and completions
  notices [--check]              write NOTICES from the dependencies' licences, or check it
  setup [PROGRAM...]             install cc, make and m4, and these programs too";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|argument| argument.to_string_lossy().into_owned())
        .collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<()> {
    let fixtures = |folder: &[&str]| {
        folder
            .first()
            .map_or(workspace::root().join("fixtures"), PathBuf::from)
    };
    match arguments {
        [] | ["help"] | [.., "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        ["reproduce-lehmer17", folder @ ..] if folder.len() <= 1 => {
            lehmer17::run(&fixtures(folder))
        }
        ["reproduce-paper", folder @ ..] if folder.len() <= 1 => paper::run(&fixtures(folder)),
        ["test", rest @ ..] => workspace::test(rest),
        ["shown", page, command] => shown::run(page, command),
        ["bench", groups @ ..] => bench::run(groups),
        ["atlas"] => atlas::run(false),
        ["atlas", "--check"] => atlas::run(true),
        ["atlas", "--prove"] => atlas::proofs::record().and_then(|()| atlas::run(false)),
        ["equations"] => equations::run(false),
        ["equations", "--check"] => equations::run(true),
        ["atlas", "--prove-higher"] => atlas::higher::record().and_then(|()| atlas::run(false)),
        ["fuzz", seconds, readers @ ..] => fuzz::run(seconds, readers),
        ["wheel"] => wheel::build().map(|wheel| println!("{}", wheel.display())),
        ["sdist"] => wheel::source().map(|archive| println!("{}", archive.display())),
        ["notices"] => notices::run(false),
        ["notices", "--check"] => notices::run(true),
        ["dist"] => dist::run(),
        ["setup", programs @ ..] => {
            prerequisites::ensure(&[&prerequisites::FOR_GMP, programs].concat())
        }
        _ => bail!("unknown task `{}`\n\n{USAGE}", arguments.join(" ")),
    }
}
