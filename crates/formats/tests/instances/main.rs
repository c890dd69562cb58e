//! Reading and writing instances. `fixtures/formats` holds a file of each form besides.

mod crews;
mod dates;
mod directions;
mod formulas;
#[cfg(feature = "gis")]
mod gis;
mod graphs;
mod habits;
mod holidays;
mod json;
mod layouts;
mod limits;
mod line;
mod maps;
mod output;
mod places;
mod progress;
mod project;
mod quantities;
mod roles;
mod round_trip;
mod setups;
mod shops;
mod split;
mod streets;
mod systems;
mod tables;
#[cfg(feature = "workbooks")]
mod workbooks;

use combined::solution::Dialect;
use combined::{Instance, Network};
use formats::{Error, Kind, Loaded, ReadOptions};
use pathshop_model::Calendar;

/// Reads a file under options written as `name=value`, `network` or `jobs`. The value of `setups` or
/// `progress` is the text of that file. That of `calendar` is a start date, and perhaps after a space the
/// hours of a day or its working hours.
fn read(name: &str, bytes: impl AsRef<[u8]>, flags: &[&str]) -> Result<Loaded, Error> {
    let mut files = Vec::new();
    let options = flags.iter().try_fold(ReadOptions::default(), |options, flag| {
        match flag.split_once('=') {
            Some((name @ ("setups" | "progress"), text)) => {
                let file = tempfile::NamedTempFile::new().unwrap();
                let path = file.path().to_owned();
                std::fs::write(&path, text).unwrap();
                files.push(file);
                Ok(if name == "setups" { options.setups(path) } else { options.progress(path) })
            }
            Some(("calendar", text)) => {
                let (start, day) = text.split_once(' ').unwrap_or((text, ""));
                let calendar = Calendar::new(start.parse().unwrap());
                Ok(options.calendar(match day.parse() {
                    _ if day.is_empty() => calendar,
                    Ok(hours) => calendar.hours_per_day(hours).unwrap(),
                    Err(_) => calendar.working_hours(day.parse().unwrap()),
                }))
            }
            Some((name, value)) => options.set(name, value),
            None => Ok(options.kind(if *flag == "jobs" { Kind::Jobs } else { Kind::Network })),
        }
    })?;
    formats::read_bytes(name, bytes.as_ref(), &options)
}

fn network(loaded: &Loaded) -> &Network {
    let Instance::Network(network) = &loaded.instance else { panic!("no network") };
    network
}

/// An instance on one line: `cut weld | a1 A>B 1 2 | ...`, with `-` for `>` where it is undirected.
/// A job may go on with `r5` for its release date, `+2` for each lag, `(red)` for its family and `$7`
/// for its cost, and the setups come last, as `| paint red>white 4`.
///
/// A job may also have `d9` for its due date, `w2` for its priority and `+3c` for each lag in calendar
/// time. After the setups come `| crews 2 1`, `| cut closed 1..2`, `| now 4`, and each record as
/// `| 0 on cut by 1 0..3`, with the number of its job.
fn brief(loaded: &Loaded) -> String {
    let machines = loaded.instance.machines();
    let row = |head: String, time: &dyn Fn(usize) -> f64| {
        (0..machines.len()).fold(head, |row, machine| format!("{row} {}", time(machine)))
    };
    let mut rows: Vec<String> = match &loaded.instance {
        Instance::Network(network) => {
            let (sign, id) =
                (if network.is_directed() { '>' } else { '-' }, |v| network.vertex(v).id);
            let head =
                |arc: combined::Arc| format!("{} {}{sign}{}", arc.id, id(arc.from), id(arc.to));
            network
                .arcs()
                .enumerate()
                .map(|(at, arc)| row(head(arc), &|m| network.time(at, m)))
                .collect()
        }
        _ => {
            let shop = loaded.shop().unwrap();
            shop.ids()
                .iter()
                .enumerate()
                .map(|(at, id)| row(id.clone(), &|m| shop.jobs().time(at, m)))
                .collect()
        }
    };
    let (line, jobs) = (loaded.instance.line(), loaded.instance.jobs());
    for (job, row) in rows.iter_mut().enumerate() {
        let lagged = if line.has_lags() { machines.len() - 1 } else { 0 };
        row.extend(line.has_releases().then(|| format!(" r{}", line.release(job))));
        row.extend((0..lagged).map(|machine| format!(" +{}", line.lag(job, machine))));
        row.extend(jobs.due_date(job).map(|due| format!(" d{due}")));
        row.extend(jobs.has_priorities().then(|| format!(" w{}", jobs.priority(job))));
        let cured = if jobs.has_calendar_lags() { machines.len() - 1 } else { 0 };
        row.extend((0..cured).map(|machine| format!(" +{}c", jobs.calendar_lag(job, machine))));
        row.extend(line.family(job).map(|family| format!(" ({family})")));
        if let Instance::Network(network) = &loaded.instance {
            row.extend(network.cost(job).map(|cost| format!(" ${cost}")));
        }
    }
    rows.extend(line.setups().map(|setup| {
        let machine = setup.machine.map_or("all", |machine| &machines[machine]);
        format!("{machine} {}>{} {}", setup.from, setup.to, setup.time)
    }));
    rows.extend(jobs.has_crews().then(|| row("crews".to_owned(), &|at| jobs.crews(at) as f64)));
    let closures = jobs.closures().iter();
    rows.extend(
        closures.map(|it| format!("{} closed {}..{}", machines[it.machine], it.start, it.end)),
    );
    rows.extend(jobs.now().map(|now| format!("now {now}")));
    rows.extend(jobs.records().iter().map(|it| {
        let (crew, end) =
            (it.crew.unwrap() + 1, it.end.map(|end| end.to_string()).unwrap_or_default());
        format!("{} on {} by {crew} {}..{end}", it.job, machines[it.machine], it.start)
    }));
    format!("{} | {}", machines.join(" "), rows.join(" | "))
}

/// The name under which cases are read.
struct File<'a>(&'a str);

impl File<'_> {
    /// Checks cases of (text, options, outcome), and reports all that fail.
    ///
    /// An outcome is an instance as [`brief`] gives it, then ` ~ ` and a part of the warnings if there
    /// are any; or `!` and a part of the error.
    #[track_caller]
    fn check<T: AsRef<[u8]>>(self, cases: &[(T, &[&str], &str)]) {
        let mut failures = String::new();
        for (text, flags, expected) in cases {
            let (holds, found) = match read(self.0, text, flags) {
                Err(error) => {
                    let found = error.worded(Dialect::CommandLine);
                    (expected.strip_prefix('!').is_some_and(|part| found.contains(part)), found)
                }
                Ok(loaded) => {
                    let (instance, warning) = expected.split_once(" ~ ").unwrap_or((expected, ""));
                    let warnings = loaded.warnings.join("\n");
                    let warns_so =
                        warnings.contains(warning) && warnings.is_empty() == warning.is_empty();
                    (
                        brief(&loaded) == instance && warns_so,
                        format!("{} ~ {warnings}", brief(&loaded)),
                    )
                }
            };
            if !holds {
                let text: String =
                    String::from_utf8_lossy(text.as_ref()).chars().take(300).collect();
                failures +=
                    &format!("\n{text:?} {flags:?}\n  expected {expected}\n  found    {found}");
            }
        }
        assert!(failures.is_empty(), "{failures}");
    }
}
