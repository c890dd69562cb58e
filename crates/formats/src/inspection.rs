//! How a file is read, for a person to check.

use std::fmt::{self, Display};

use pathshop_message::{Error, counted, listed};
use pathshop_table_reader::View;

use crate::loaded::{Loaded, has_costs, network_of};

/// What [`inspect`](crate::inspect) found. Its text shows a table's first rows, each column's role
/// with the flag that would change it, and the instance that results.
#[derive(Debug)]
pub struct Inspection {
    pub(crate) views: Vec<View>,
    pub(crate) outcome: Result<Loaded, Error>,
}

impl Inspection {
    /// What [`read`](crate::read) gives for the same files and options.
    ///
    /// # Errors
    /// Where it refuses them. The text still shows what was found up to then.
    pub fn outcome(&self) -> Result<&Loaded, &Error> {
        self.outcome.as_ref()
    }
}

impl Display for Inspection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for view in &self.views {
            writeln!(f, "{view}")?;
        }
        let Ok(loaded) = &self.outcome else { return Ok(()) };
        if let Some(network) = network_of(&loaded.instance) {
            let kind = if network.is_directed() { "one-way arc" } else { "two-way arc" };
            let vertices = counted(network.vertices().len(), "vertex");
            writeln!(f, "Network   {} between {vertices}", counted(network.arcs().len(), kind))?;
        } else if let Ok(shop) = loaded.shop() {
            let (count, first) = (shop.ids().len(), listed(shop.ids().iter().take(FIRST_JOBS)));
            let more = if count > FIRST_JOBS { ", ..." } else { "" };
            writeln!(f, "Jobs      {count}: {first}{more}")?;
        }
        let machines = loaded.instance.machines();
        writeln!(f, "Machines  {}: {}", machines.len(), listed(machines))?;
        let (line, jobs) = (loaded.instance.line(), loaded.instance.jobs());
        if jobs.has_crews() {
            let counts: Vec<_> = (0..machines.len()).map(|at| jobs.crews(at).to_string()).collect();
            writeln!(f, "Crews     {}", counts.join(", "))?;
        }
        let further = [
            (line.has_releases(), "release dates".to_owned()),
            (line.has_lags(), "lags".to_owned()),
            (line.has_families(), "families".to_owned()),
            (line.has_setups(), counted(line.setups().len(), "setup")),
            (has_costs(&loaded.instance), "costs".to_owned()),
            (jobs.has_due_dates(), "due dates".to_owned()),
            (jobs.has_priorities(), "priorities".to_owned()),
            (!jobs.closures().is_empty(), counted(jobs.closures().len(), "closure")),
            (jobs.has_calendar_lags(), "lags in calendar days".to_owned()),
            (jobs.now().is_some(), counted(jobs.records().len(), "recorded operation")),
        ];
        let further: Vec<_> =
            further.into_iter().filter_map(|(has, what)| has.then_some(what)).collect();
        if further.is_empty() { Ok(()) } else { writeln!(f, "Also      {}", further.join(", ")) }
    }
}

/// An inspection names at most this many jobs.
const FIRST_JOBS: usize = 8;
