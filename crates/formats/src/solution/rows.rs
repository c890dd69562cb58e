//! A solution as one table.

use pathshop_model::solution::{Fault, Route, Solution, Task};
use pathshop_model::{Instance, Network, Surveyor};

use super::line::LineColumns;
use super::value::Value;

/// How far along the path each end of an arc lies. These came later than the other columns, and
/// stand after them so that a reader who counts columns is not put out.
const DISTANCES: [&str; 2] = ["from_distance", "to_distance"];

/// The rows of a solution's table: one for each operation, machine by machine; or, for a route
/// alone, one for each arc of each path, with its weights.
pub struct Rows<'a> {
    columns: Vec<&'a str>,
    rows: Box<dyn Iterator<Item = Vec<Value<'a>>> + 'a>,
}

impl<'a> Rows<'a> {
    /// Prepares the table. The rows are made as they are taken.
    ///
    /// # Errors
    /// Where the solution is not one of this instance.
    pub fn new(instance: &'a Instance, solution: &'a Solution) -> Result<Self, Fault> {
        let Instance::Network(network) = instance else {
            return Self::operations(instance, solution, Ends::default(), Vec::new());
        };
        let paths = solution.arcs_in(network)?;
        let has_names = network.vertices().any(|vertex| vertex.name.is_some());
        let ends = Ends { network: Some(network), has_names };
        let surveyor = Surveyor::new(network, paths.iter().flatten().copied());
        if solution.task() != Task::Route {
            let distances = surveyor.along(paths.first().map_or(&[], |arcs| arcs));
            return Self::operations(instance, solution, ends, distances);
        }
        let (weights, numbered) = (network.machines(), solution.front.is_some());
        let mut columns = Vec::from_iter(numbered.then_some("path"));
        columns.extend(["position", "arc"].iter().chain(ends.columns()));
        columns.extend(weights.iter().map(String::as_str).chain(DISTANCES));
        let rows = solution.routes().zip(paths).zip(1..).flat_map(move |((route, arcs), path)| {
            let distances = surveyor.along(&arcs);
            arcs.into_iter().enumerate().map(move |(step, arc)| {
                let mut row = Vec::from_iter(numbered.then_some(Value::Count(path)));
                row.extend([Value::Count(step as u64 + 1), network.arc(arc).id.into()]);
                row.extend(ends.of(Some(route), step));
                row.extend((0..weights.len()).map(|weight| Value::from(network.time(arc, weight))));
                row.extend(distances[step..step + 2].iter().copied().map(Value::from));
                row
            })
        });
        Ok(Self { columns, rows: Box::new(rows) })
    }

    /// The table that the files hold. For a schedule it has one more column, `total_float`: how much
    /// later each operation can start [at no cost](pathshop_model::flowshop::Schedule::total_floats).
    ///
    /// # Errors
    /// As for [`Rows::new`].
    pub fn with_floats(instance: &'a Instance, solution: &'a Solution) -> Result<Self, Fault> {
        let mut table = Self::new(instance, solution)?;
        let Some(objective) = solution.schedule_objective() else { return Ok(table) };
        table.columns.push("total_float");
        if solution.schedule.is_some() {
            let (jobs, schedule) = solution.timetable(instance)?;
            let stages =
                schedule.total_floats(&jobs, objective).into_iter().zip(solution.orders(instance)?);
            let floats =
                stages.flat_map(|(floats, order)| order.into_iter().map(move |job| floats[job]));
            table.rows = Box::new(table.rows.zip(floats).map(|(mut row, float)| {
                row.push(float.into());
                row
            }));
        }
        Ok(table)
    }

    /// The names of the columns.
    pub fn columns(&self) -> &[&'a str] {
        &self.columns
    }

    fn operations(
        instance: &'a Instance,
        solution: &'a Solution,
        ends: Ends<'a>,
        distances: Vec<f64>,
    ) -> Result<Self, Fault> {
        let mut columns =
            [&["machine", "position", "job"], ends.columns(), &["start", "end", "duration"]]
                .concat();
        columns.extend(ends.network.iter().flat_map(|_| DISTANCES));
        columns.extend(solution.calendar.iter().flat_map(|_| ["start_date", "end_date"]));
        let mut line = LineColumns::new(instance, solution)?;
        columns.extend(line.names());
        let Some(lanes) = &solution.schedule else {
            return Ok(Self { columns, rows: Box::new(std::iter::empty()) });
        };
        let (orders, schedule) = (solution.orders(instance)?, line.schedule(solution)?);
        let cells = orders.into_iter().enumerate().flat_map(|(machine, order)| {
            order.into_iter().enumerate().map(move |(place, job)| (machine, place, job))
        });
        let rows = cells.map(move |(machine, place, job)| {
            let (lane, step) = (&lanes[machine], &lanes[machine].operations[place]);
            let mut row = vec![
                lane.machine.as_str().into(),
                Value::Count(place as u64 + 1),
                step.job.as_str().into(),
            ];
            row.extend(ends.of(solution.path.as_ref(), job));
            row.extend([step.start, step.end, line.time(job, machine)].map(Value::from));
            row.extend(distances.iter().skip(job).take(2).copied().map(Value::from));
            let dates = |calendar| Value::dates(calendar, step.start, step.end);
            row.extend(solution.calendar.iter().flat_map(dates));
            row.extend(line.values(&schedule, job, machine));
            row
        });
        Ok(Self { columns, rows: Box::new(rows) })
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Vec<Value<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.rows.next()
    }
}

/// The columns that say where an arc leads.
#[derive(Clone, Copy, Default)]
struct Ends<'a> {
    network: Option<&'a Network>,
    has_names: bool,
}

impl<'a> Ends<'a> {
    fn columns(self) -> &'static [&'static str] {
        match self {
            Self { network: None, .. } => &[],
            Self { has_names: false, .. } => &["from", "to"],
            Self { has_names: true, .. } => &["from", "to", "from_name", "to_name"],
        }
    }

    /// In the direction of travel.
    fn of(self, route: Option<&'a Route>, step: usize) -> impl Iterator<Item = Value<'a>> {
        let ids = route.map_or(&[][..], |route| &route.vertices[step..step + 2]);
        let name = move |id: &String| {
            self.network.and_then(|network| network.vertex(network.find_vertex(id)?).name)
        };
        let names = ids.iter().map(name).map(Value::from);
        ids.iter().map(|id| id.as_str().into()).chain(names).take(self.columns().len())
    }
}
