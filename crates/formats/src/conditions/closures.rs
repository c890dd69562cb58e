//! The spans in which stages are closed.

use pathshop_message::{Message, Result, fault, hint, message};
use pathshop_model::flowshop::Closure;
use pathshop_table_reader::{Columns, Dates, Edge, Entry, Reading};

use super::time_or_date;

/// The closures of the file, and then those of the options.
pub(super) fn all<'a>(
    entries: impl Iterator<Item = &'a Entry>,
    stages: &Columns,
    reading: &mut Reading,
) -> Result<Vec<Closure>> {
    let of_the_file = entries.map(|entry| {
        (["machine", "start", "end"].map(|part| entry.get(part)), message!("{}", entry.place))
    });
    let asked = reading.options.closed.iter().map(|[machine, start, end]| {
        let place = message!("{}", hint!("closed", "{machine}={start}..{end}"));
        ([machine, start, end].map(String::as_str), place)
    });
    let given: Vec<([&str; 3], Message)> = of_the_file.chain(asked).collect();
    let (mut closures, mut dates) = (Vec::new(), Dates::new(reading));
    dates.learn(given.iter().flat_map(|&([_, start, end], _)| [start, end]));
    for (cells, place) in given {
        let closure =
            closure(cells, stages, &mut dates).map_err(|error| error.at(place.clone()))?;
        if closure.start == closure.end {
            reading.warn(message!("{} holds no working time, and has no effect", place));
        }
        closures.push(closure);
    }
    dates.warn(reading);
    Ok(closures)
}

fn closure(
    [machine, start, end]: [&str; 3],
    stages: &Columns,
    dates: &mut Dates,
) -> Result<Closure> {
    let machine = stages.require_machine(machine)?;
    let start = time_or_date(start, Edge::Morning, dates)?;
    let end = time_or_date(end, Edge::Evening, dates)?;
    if end < start {
        return Err(fault!("the closure ends before it starts; swap the two"));
    }
    Ok(Closure::new(machine, start.max(0.0), end.max(0.0)))
}
