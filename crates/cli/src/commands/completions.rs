//! `completions`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::args::Cli;
use crate::console;
use crate::exit::Exit;

pub(crate) fn run(shell: Shell) -> Result<Exit> {
    // The generator panics where a write fails, which one to memory cannot.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "pathshop", &mut script);
    console::out(|out| out.write_all(&script))?;
    Ok(Exit::Done)
}
