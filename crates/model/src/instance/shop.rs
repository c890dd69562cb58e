//! A flow shop with names.

use shop_model::Jobs;

use super::Line;
use super::names::distinct;
use crate::Error;

/// [`Jobs`] with a name for each job and each machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shop {
    jobs: Jobs,
    ids: Vec<String>,
    machines: Vec<String>,
    line: Box<Line>,
}

impl Shop {
    /// Calls the jobs `j1`, `j2`, ... and the machines `M1`, `M2`, ... Any families that the jobs
    /// have are `f1`, `f2`, ...
    pub fn new(jobs: Jobs) -> Self {
        let numbered = |prefix, count| (1..=count).map(|n| format!("{prefix}{n}")).collect();
        let line = Box::new(Line::of(&jobs).expect("the jobs have validated their line"));
        Self {
            ids: numbered('j', jobs.len()),
            machines: numbered('M', jobs.machines()),
            jobs,
            line,
        }
    }

    /// Renames the jobs.
    ///
    /// # Errors
    /// Unless there is one id for each job, and no two are the same; and where a setup calls a
    /// job by its former id.
    pub fn with_ids(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        let renamed = Self { ids: one_each("job", self.jobs.len(), ids)?, ..self };
        if renamed.line.has_setups() { renamed.on_its_line() } else { Ok(renamed) }
    }

    /// Gives the jobs these release dates, lags, families and setups, in place of any others.
    ///
    /// # Errors
    /// Where the line is one of other machines or more jobs, or a setup names a family that no job
    /// has.
    pub fn with_line(self, line: Line) -> Result<Self, Error> {
        Self { line: Box::new(line), ..self }.on_its_line()
    }

    fn on_its_line(self) -> Result<Self, Error> {
        let jobs = self.line.jobs(self.jobs.table().clone(), |job| &self.ids[job])?;
        Ok(Self { jobs: jobs.with_conditions_of(&self.jobs), ..self })
    }

    /// Gives the jobs crews, due dates, priorities, closures, lags in calendar time or progress, by
    /// the methods of [`Jobs`] that `add` calls.
    ///
    /// # Errors
    /// Where `add` fails, or changes anything else about the jobs.
    pub fn with_conditions(
        self,
        add: impl FnOnce(Jobs) -> Result<Jobs, shop_model::Error>,
    ) -> Result<Self, Error> {
        Ok(Self { jobs: super::conditioned(&self.jobs, add)?, ..self })
    }

    /// Renames the machines.
    ///
    /// # Errors
    /// Unless there is one name for each machine, and no two are the same.
    pub fn with_machines(
        self,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Self, Error> {
        Ok(Self { machines: one_each("machine", self.jobs.machines(), names)?, ..self })
    }

    /// The release dates, lags, families and setups, in names.
    pub fn line(&self) -> &Line {
        &self.line
    }

    /// The processing times, with all of the [line](Self::line).
    pub fn jobs(&self) -> &Jobs {
        &self.jobs
    }

    /// The ids of the jobs.
    pub fn ids(&self) -> &[String] {
        &self.ids
    }

    /// The names of the machines, in routing order.
    pub fn machines(&self) -> &[String] {
        &self.machines
    }
}

fn one_each(
    kind: &'static str,
    count: usize,
    names: impl IntoIterator<Item = impl Into<String>>,
) -> Result<Vec<String>, Error> {
    let names = distinct(kind, names)?;
    if names.len() == count {
        Ok(names)
    } else {
        Err(Error::NameCount { kind, names: names.len(), count })
    }
}
