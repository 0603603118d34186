//! The `polyladder` command: arguments, files, output and progress. The mathematics is in the
//! libraries.

mod cli;
mod failure;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod input;
mod output;
mod subcommands;

use clap::Parser;
use cli::Cli;
use failure::{Exit, Failure};
use std::ffi::OsString;
use std::io::IsTerminal;
use tracing::Level;
use tracing_subscriber::fmt::format::FmtSpan;

/// Runs the `polyladder` command, once in a process, and returns its exit code. The first argument is
/// the name of the program. After `--help` or a usage error, the process ends.
pub fn run_command(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let exit = run(Cli::parse_from(cli::arguments(
        arguments.into_iter().collect(),
    )))
    .unwrap_or_else(|failure| {
        output::to_stderr(format_args!("error: {}", failure.message));
        failure.exit
    });
    exit as u8
}

fn run(cli: Cli) -> Result<Exit, Failure> {
    simd_lanes::check_setting().map_err(crate::Error::input)?;
    if cli.verbose > 0 {
        let level = if cli.verbose == 1 {
            Level::INFO
        } else {
            Level::DEBUG
        };
        let logger = tracing_subscriber::fmt()
            .with_writer(std::io::stderr)
            .with_max_level(level)
            .log_internal_errors(false);
        logger
            .with_span_events(FmtSpan::CLOSE)
            .with_target(false)
            .with_timer(tracing_subscriber::fmt::time::uptime())
            .init();
    }
    output::progress::enable(cli.verbose == 0 && std::io::stderr().is_terminal());
    // With the main thread in the pool, a short parallel step need not wait for another to wake.
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(crate::thread_count(cli.threads))
        .use_current_thread();
    threads
        .build_global()
        .map_err(|error| Failure::undecided(format!("cannot start the threads: {error}")))?;
    let answer = cli.command.run(cli.json)?;
    output::to_stdout(&answer.text)?;
    Ok(answer.exit)
}
