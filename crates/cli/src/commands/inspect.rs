//! `inspect`.

use anyhow::Result;
use report::printable;

use crate::args::Inspect;
use crate::console;
use crate::exit::Exit;

/// Shows what was found also where the file is refused, which is when it helps most.
pub(crate) fn run(args: &Inspect) -> Result<Exit> {
    let input = args.input();
    let inspection = formats::inspect(input.files, &input.options()?);
    let text = inspection.to_string();
    console::out(|out| text.lines().try_for_each(|line| writeln!(out, "{}", printable(line))))?;
    inspection.outcome().map_err(Clone::clone)?.warnings.iter().for_each(console::warning);
    Ok(Exit::Done)
}
