//! A route as GeoJSON (RFC 7946).

use std::collections::HashSet;
use std::io::{self, Write};

use pathshop_map_lines::System;
use pathshop_message::{Result, fault, hint, quoted};
use pathshop_model::flowshop::Operation;
use pathshop_model::solution::{Route, Solution};
use pathshop_model::{Coordinates, Figure, Instance, Network, Surveyor};

use super::line::LineColumns;
use super::value::Value;

/// Coordinates that come from another system are rounded to about a millimetre.
const STEPS_PER_DEGREE: f64 = 1e8;

/// The network, if its routes can be placed on the earth.
pub(super) fn mapped(instance: &Instance) -> Result<&Network> {
    let Instance::Network(network) = instance else {
        return Err(fault!("GeoJSON holds a route, and jobs alone have none; choose another form"));
    };
    match network.coordinates() {
        Some(_) if network.crs().is_some() && network.system().is_on_earth() => Ok(network),
        Some(Coordinates::Degrees) => Ok(network),
        None => Err(fault!(
            "GeoJSON needs coordinates; give those of the vertices with {}",
            hint!("nodes")
        )),
        Some(Coordinates::Microdegrees) => Err(fault!(
            "GeoJSON needs longitude and latitude in degrees; if the coordinates are millionths \
             of a degree, say so with {}",
            hint!("crs", "microdegrees")
        )),
        Some(_) => Err(fault!(
            "GeoJSON needs longitude and latitude in degrees, and the coordinates look like those \
             of a plane or a sketch; name their system, as in {}",
            hint!("crs", "EPSG:27700")
        )),
    }
}

/// Writes the route, and after it each alternative.
pub(super) fn write(
    instance: &Instance,
    solution: &Solution,
    out: &mut dyn Write,
) -> io::Result<()> {
    mapped(instance).map_err(io::Error::other)?;
    out.write_all(br#"{"type": "FeatureCollection", "features": ["#)?;
    let mut separator = "\n";
    for (plan, number) in [solution].into_iter().chain(&solution.alternatives).zip(0..) {
        let alternative = (!solution.alternatives.is_empty()).then_some(number);
        features(instance, plan, alternative, &mut separator, out)?;
    }
    out.write_all(b"\n]}\n")
}

/// Writes a LineString for each arc, in the order and the direction of travel.
fn features(
    instance: &Instance,
    solution: &Solution,
    alternative: Option<u64>,
    separator: &mut &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let network = mapped(instance).map_err(io::Error::other)?;
    let paths = solution.arcs_in(network).map_err(io::Error::other)?;
    let mut scheduled = None;
    if solution.schedule.is_some() {
        let mut columns = LineColumns::new(instance, solution).map_err(io::Error::other)?;
        scheduled = Some((columns.schedule(solution).map_err(io::Error::other)?, columns));
    }
    let surveyor = Surveyor::new(network, paths.iter().flatten().copied());
    for ((route, arcs), number) in solution.routes().zip(&paths).zip(1..) {
        let distances = surveyor.along(arcs);
        for (step, &arc) in arcs.iter().enumerate() {
            let mut properties = Properties::default();
            if let Some(alternative) = alternative {
                properties.add("alternative", Value::Count(alternative));
            }
            if solution.front.is_some() {
                properties.add("path", Value::Count(number));
            }
            properties.of_the_arc(network, route, step, &distances);
            for (machine, name) in network.machines().iter().enumerate() {
                properties.add(name, network.time(arc, machine).into());
                let Some((schedule, columns)) = &scheduled else { continue };
                let Operation { start, end, .. } = schedule.operation(step, machine);
                let mut values = vec![("start", start.into()), ("end", end.into())];
                let dates = solution.calendar.iter().flat_map(|it| Value::dates(it, start, end));
                values.extend(["start_date", "end_date"].into_iter().zip(dates));
                values.extend(columns.of(schedule, step, Some(machine)));
                // Every feature has the same properties, so that a GIS makes one table of them.
                let is_visited = schedule.visits(step, machine);
                for (column, value) in values {
                    properties.add(&format!("{name}_{column}"), is_visited.then_some(value).into());
                }
            }
            for (column, value) in
                scheduled.iter().flat_map(|(it, columns)| columns.of(it, step, None))
            {
                properties.add(column, value);
            }
            let line = course(network, arc, &route.vertices[step]).map_err(io::Error::other)?;
            write!(
                out,
                r#"{separator}  {{"type": "Feature", "properties": {{{}}}, "#,
                properties.text
            )?;
            write!(out, r#""geometry": {{"type": "LineString", "coordinates": [{line}]}}}}"#)?;
            *separator = ",\n";
        }
    }
    Ok(())
}

/// The points of an arc from the vertex of this id, as JSON.
fn course(network: &Network, arc: usize, from: &str) -> Result<String> {
    let points =
        network.find_vertex(from).map(|from| network.course(arc, from)).unwrap_or_default();
    if points.is_empty() {
        let id = quoted(network.arc(arc).id);
        return Err(fault!(
            "an end of arc {id} has no coordinates; give them with {}",
            hint!("nodes")
        ));
    }
    // Without a system, only a network in degrees comes this far.
    let system = network.crs().map_or(System::Degrees, |_| network.system());
    let point = |&point: &[f64; 2]| {
        let [x, y] = match (&system, system.in_degrees(point)) {
            (System::Degrees, _) => point,
            (_, Some(degrees)) => {
                degrees.map(|axis| (axis * STEPS_PER_DEGREE).round() / STEPS_PER_DEGREE)
            }
            (_, None) => {
                let id = quoted(network.arc(arc).id);
                return Err(fault!(
                    "arc {id} lies outside its system; name the right one with {}",
                    hint!("crs")
                ));
            }
        };
        Ok(format!("[{}, {}]", Figure(x), Figure(y)))
    };
    Ok(points.iter().map(point).collect::<Result<Vec<_>>>()?.join(", "))
}

/// The members of a JSON object, in the order in which they came.
#[derive(Default)]
struct Properties {
    names: HashSet<String>,
    text: String,
}

impl Properties {
    fn of_the_arc(&mut self, network: &Network, route: &Route, step: usize, distances: &[f64]) {
        self.add("position", Value::Count(step as u64 + 1));
        self.add("arc", route.arcs[step].as_str().into());
        for (end, place) in [("from", step), ("to", step + 1)] {
            let id = route.vertices[place].as_str();
            let name = network.find_vertex(id).and_then(|vertex| network.vertex(vertex).name);
            self.add(end, id.into());
            self.add(&format!("{end}_name"), name.into());
            self.add(&format!("{end}_distance"), distances[place].into());
        }
    }

    /// A name that is taken, as by a machine called `position`, gets an underscore at its end.
    fn add(&mut self, name: &str, value: Value) {
        let mut name = name.to_owned();
        while !self.names.insert(name.clone()) {
            name.push('_');
        }
        let value = match value {
            Value::Empty => "null".to_owned(),
            Value::Text(text) => serde_json::Value::from(text).to_string(),
            Value::Date(date) => format!("\"{date}\""),
            Value::Moment(moment) => format!("\"{moment}\""),
            number => number.field().into_owned(),
        };
        let separator = if self.text.is_empty() { "" } else { ", " };
        self.text += &format!("{separator}{}: {value}", serde_json::Value::from(name));
    }
}
