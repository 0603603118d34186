//! `polyladder manual`

use crate::command::cli::Cli;
use crate::command::failure::Failure;
use crate::command::output::Answer;
use crate::store::{create_folder, write_atomically};
use clap::CommandFactory;
use clap_complete::{Generator, Shell};
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Where the folders `man/man1` and `completions` go
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Args {
    pub(crate) fn run(self, json: bool) -> Result<Answer, Failure> {
        let mut command = Cli::command().disable_help_subcommand(true);
        command.build();
        let mut files = Vec::new();
        for page in [&command].into_iter().chain(command.get_subcommands()) {
            let (page, mut bytes) = (clap_mangen::Man::new(page.clone()), Vec::new());
            page.render(&mut bytes).map_err(Failure::undecided)?;
            files.push(("man/man1", page.get_filename(), bytes));
        }
        for shell in [Shell::Bash, Shell::Fish, Shell::Zsh] {
            let mut bytes = Vec::new();
            clap_complete::generate(shell, &mut command, "polyladder", &mut bytes);
            files.push(("completions", shell.file_name("polyladder"), bytes));
        }
        let mut written = Vec::new();
        for (folder, name, bytes) in files {
            let folder = self.folder.join(folder);
            create_folder(&folder)?;
            write_atomically(&folder.join(&name), &bytes)?;
            written.push(folder.join(name).display().to_string());
        }
        Ok(if json {
            Answer::json(&written)
        } else {
            Answer::lines(written)
        })
    }
}
