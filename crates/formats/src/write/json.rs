//! The project's own form, with a line for each vertex, arc and job.

use std::io::{self, Write};

use pathshop_model::flowshop::Jobs;
use pathshop_model::{Figure, Instance, Line, Network, Shop};
use pathshop_table_reader::List;

use super::entries::{Part, entries};
use super::own_name;
use crate::json::VERSION;
use crate::loaded::{Loaded, conditions_of, has_costs};

pub(super) fn write(loaded: &Loaded, out: &mut dyn Write) -> io::Result<()> {
    let line = loaded.instance.line();
    let conditions = conditions_of(&loaded.instance);
    // An instance is written in the oldest version that can hold it, so that most releases read it.
    let is_plain = line.is_plain() && !line.has_families() && !has_costs(&loaded.instance);
    let version = match conditions {
        Some(_) => VERSION,
        None => {
            if is_plain {
                1
            } else {
                2
            }
        }
    };
    write!(out, "{{\n  \"version\": {version},\n  \"machines\": [")?;
    for (at, machine) in loaded.instance.machines().iter().enumerate() {
        string(out, if at == 0 { "" } else { ", " }, machine)?;
    }
    out.write_all(b"]")?;
    if let Some(unit) = loaded.time_unit() {
        write!(out, ",\n  \"time_unit\": \"{unit}\"")?;
    }
    if let Some(jobs) = conditions.filter(|jobs| jobs.has_crews()) {
        let counts: Vec<_> = (0..jobs.machines()).map(|at| jobs.crews(at).to_string()).collect();
        write!(out, ",\n  \"crews\": [{}]", counts.join(", "))?;
    }
    if let Some(now) = conditions.and_then(Jobs::now) {
        write!(out, ",\n  \"now\": {}", Figure(now))?;
    }
    match &loaded.instance {
        Instance::Network(found) => network(found, &loaded.caps, out)?,
        Instance::Shop(found) => shop(found, out)?,
        _ => return Err(io::ErrorKind::Unsupported.into()),
    }
    if line.has_setups() {
        list(out, "setups", line.setups(), |out, setup| {
            if let Some(machine) = setup.machine {
                string(out, "\"machine\": ", &loaded.instance.machines()[machine])?;
                out.write_all(b", ")?;
            }
            string(out, "\"from\": ", setup.from)?;
            string(out, ", \"to\": ", setup.to)?;
            write!(out, ", \"time\": {}", Figure(setup.time))
        })?;
    }
    for kind in [List::Closures, List::Progress, List::Breaks] {
        let entries = entries(&loaded.instance, kind);
        if !entries.is_empty() {
            list(out, kind.key(), entries.iter(), |out, parts| entry(out, kind, parts))?;
        }
    }
    out.write_all(b"\n}\n")
}

fn entry(out: &mut dyn Write, list: List, parts: &[Part]) -> io::Result<()> {
    for (at, (key, part)) in list.parts().iter().zip(parts).enumerate() {
        let before = format!("{}\"{key}\": ", if at == 0 { "" } else { ", " });
        match *part {
            Part::Machine(name) | Part::Job(name) => string(out, &before, name)?,
            Part::Number(number) => write!(out, "{before}{}", Figure(number))?,
            Part::Empty => {}
        }
    }
    Ok(())
}

fn conditions(out: &mut dyn Write, jobs: &Jobs, job: usize) -> io::Result<()> {
    if let Some(due) = jobs.due_date(job) {
        write!(out, ", \"due\": {}", Figure(due))?;
    }
    if jobs.has_priorities() {
        write!(out, ", \"priority\": {}", Figure(jobs.priority(job)))?;
    }
    if jobs.has_calendar_lags() {
        let lags = (0..jobs.machines() - 1).map(|machine| jobs.calendar_lag(job, machine));
        numbers(out, "calendar_lags", lags)?;
    }
    Ok(())
}

fn network(network: &Network, caps: &[(String, f64)], out: &mut dyn Write) -> io::Result<()> {
    write!(out, ",\n  \"directed\": {}", network.is_directed())?;
    network.crs().map_or(Ok(()), |crs| string(out, ",\n  \"crs\": ", crs))?;
    for (key, end) in [("source", network.source()), ("target", network.target())] {
        if let Some(vertex) = end {
            string(out, &format!(",\n  \"{key}\": "), network.vertex(vertex).id)?;
        }
    }
    for (at, (name, cap)) in caps.iter().enumerate() {
        string(out, if at == 0 { ",\n  \"caps\": {" } else { ", " }, name)?;
        write!(out, ": {}{}", Figure(*cap), if at + 1 == caps.len() { "}" } else { "" })?;
    }
    if needs_vertices(network) {
        list(out, "vertices", network.vertices(), |out, vertex| {
            string(out, "\"id\": ", vertex.id)?;
            vertex.name.map_or(Ok(()), |name| string(out, ", \"name\": ", name))?;
            if let Some([x, y]) = vertex.position {
                write!(out, ", \"x\": {}, \"y\": {}", Figure(x), Figure(y))?;
            }
            out.write_all(if vertex.zone { b", \"zone\": true" } else { b"" })
        })?;
    }
    list(out, "arcs", network.arcs().enumerate(), |out, (number, arc)| {
        string(out, "\"id\": ", arc.id)?;
        own_name(network, number).map_or(Ok(()), |name| string(out, ", \"name\": ", name))?;
        string(out, ", \"from\": ", network.vertex(arc.from).id)?;
        string(out, ", \"to\": ", network.vertex(arc.to).id)?;
        let machines = network.machines().len();
        numbers(out, "times", (0..machines).map(|machine| network.time(number, machine)))?;
        on_the_line(out, network.line(), number, machines)?;
        conditions(out, network.all_jobs(), number)?;
        network.cost(number).map_or(Ok(()), |cost| write!(out, ", \"cost\": {}", Figure(cost)))?;
        let length = network.length(number).map(Figure);
        length.map_or(Ok(()), |metres| write!(out, ", \"length_m\": {metres}"))?;
        shape(out, network.shape(number))
    })
}

/// Whether the arcs alone would not give the same vertices in the same order.
fn needs_vertices(network: &Network) -> bool {
    let mut met = 0;
    let in_order = network.arcs().flat_map(|arc| [arc.from, arc.to]).all(|vertex| {
        met += usize::from(vertex == met);
        vertex < met
    });
    let has_details =
        network.vertices().any(|v| v.name.is_some() || v.position.is_some() || v.zone);
    !in_order || met < network.vertices().len() || has_details
}

fn shop(shop: &Shop, out: &mut dyn Write) -> io::Result<()> {
    list(out, "jobs", shop.ids().iter().enumerate(), |out, (job, id)| {
        string(out, "\"id\": ", id)?;
        let machines = shop.machines().len();
        numbers(out, "times", (0..machines).map(|machine| shop.jobs().time(job, machine)))?;
        on_the_line(out, shop.line(), job, machines)?;
        conditions(out, shop.jobs(), job)
    })
}

fn on_the_line(out: &mut dyn Write, line: &Line, job: usize, machines: usize) -> io::Result<()> {
    if line.has_releases() {
        write!(out, ", \"release\": {}", Figure(line.release(job)))?;
    }
    if line.has_lags() {
        numbers(out, "lags", (0..machines - 1).map(|machine| line.lag(job, machine)))?;
    }
    line.family(job).map_or(Ok(()), |family| string(out, ", \"family\": ", family))
}

fn list<T>(
    out: &mut dyn Write,
    key: &str,
    items: impl Iterator<Item = T>,
    members: impl Fn(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    for (at, item) in items.enumerate() {
        out.write_all(if at == 0 { b"\n    {" } else { b",\n    {" })?;
        members(out, item)?;
        out.write_all(b"}")?;
    }
    out.write_all(b"\n  ]")
}

fn numbers(out: &mut dyn Write, key: &str, numbers: impl Iterator<Item = f64>) -> io::Result<()> {
    write!(out, ", \"{key}\": [")?;
    for (at, number) in numbers.enumerate() {
        write!(out, "{}{}", if at == 0 { "" } else { ", " }, Figure(number))?;
    }
    out.write_all(b"]")
}

fn shape(out: &mut dyn Write, points: &[[f64; 2]]) -> io::Result<()> {
    for (at, &[x, y]) in points.iter().enumerate() {
        let before = if at == 0 { ", \"shape\": [" } else { ", " };
        write!(out, "{before}[{}, {}]", Figure(x), Figure(y))?;
    }
    out.write_all(if points.is_empty() { b"" } else { b"]" })
}

fn string(out: &mut dyn Write, before: &str, text: &str) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    Ok(serde_json::to_writer(out, text)?)
}
