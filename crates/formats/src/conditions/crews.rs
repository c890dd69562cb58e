//! The number of crews at each stage.

use pathshop_message::{Result, fault, hint, quoted};
use pathshop_table_reader::{Columns, Entry, Options, crew_count};

/// A count for each stage, or `None` if none is given. An option overrides the file.
pub(super) fn counts<'a>(
    entries: impl Iterator<Item = &'a Entry>,
    stages: &Columns,
    machines: usize,
    options: &Options,
) -> Result<Option<Vec<usize>>> {
    let give = |counts: &mut [Option<usize>], name: &str, count: usize| match counts
        [stages.require_machine(name)?]
    .replace(count)
    {
        Some(other) if other != count => {
            Err(fault!("{} has both {other} and {count} crews; keep one count", quoted(name)))
        }
        _ => Ok(()),
    };
    let (mut of_the_file, mut asked) = (vec![None; machines], vec![None; machines]);
    for entry in entries {
        crew_count(entry.get("count"))
            .and_then(|count| give(&mut of_the_file, entry.get("machine"), count))
            .map_err(|error| error.at(&entry.place))?;
    }
    for (name, count) in &options.crews {
        give(&mut asked, name, *count).map_err(|error| error.at(hint!("crews")))?;
    }
    let counts = asked.into_iter().zip(of_the_file).map(|(asked, own)| asked.or(own).unwrap_or(1));
    Ok(Some(counts.collect::<Vec<_>>()).filter(|counts| counts.iter().any(|&count| count > 1)))
}
