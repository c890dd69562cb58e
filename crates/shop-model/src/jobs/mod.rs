//! The instance.

mod conditions;
mod constraints;
mod progress;
#[cfg(feature = "serde")]
mod serial;
mod setups;

use ticks::{Number, Table};

pub use self::conditions::Closure;
use self::conditions::Conditions;
use self::constraints::Given;
pub use self::progress::{Record, RecordFault};
pub use self::setups::Setup;
pub(crate) use self::setups::{Setups, distinct};
use crate::Error;

/// The processing times of n jobs on a line of m machines. Both are numbered from 0.
///
/// Times are exact decimals: jobs of 0.1 and 0.2 end at 0.3. The jobs may also have
/// [release dates](Self::with_releases), [lags](Self::with_lags), [setups](Self::with_setups) and
/// [due dates](Self::with_due_dates). A machine is also called a *stage*, since it may have several
/// [crews](Self::with_crews).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jobs {
    table: Table,
    /// A row of one date for each job. Like the lags and setups, it has the scale of `table`.
    pub(crate) releases: Option<Table>,
    /// A row for each job, with a zero after the last machine.
    pub(crate) lags: Option<Table>,
    pub(crate) setups: Option<Setups>,
    pub(crate) conditions: Conditions,
}

impl Jobs {
    /// Takes a row for each job, with its time on each machine in routing order.
    ///
    /// ```
    /// let jobs = flowshop::Jobs::new([[3.0, 2.5], [1.0, 4.0], [2.0, 0.0]])?;
    /// assert_eq!((jobs.len(), jobs.machines(), jobs.time(0, 1)), (3, 2, 2.5));
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where there is no job or no machine, the rows differ in length, or a time is negative or
    /// not finite.
    pub fn new<T: Number>(rows: impl IntoIterator<Item = impl AsRef<[T]>>) -> Result<Self, Error> {
        Ok(Self::from_table(Table::from_rows(rows)?))
    }

    /// The number of jobs.
    pub fn len(&self) -> usize {
        self.table.rows()
    }

    /// Whether there is no job, as on the path from a vertex to itself.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of machines, at least one.
    pub fn machines(&self) -> usize {
        self.table.columns()
    }

    /// The time of a job on a machine. Panics where either does not exist.
    pub fn time(&self, job: usize, machine: usize) -> f64 {
        self.table.time(job, machine)
    }

    /// A job's release date, or 0. Panics where there is no such job.
    pub fn release(&self, job: usize) -> f64 {
        self.expect(job, 0);
        self.releases.as_ref().map_or(0.0, |releases| releases.time(job, 0))
    }

    /// A job's lag after a machine, or 0. Panics where either does not exist.
    pub fn lag(&self, job: usize, machine: usize) -> f64 {
        self.expect(job, machine);
        self.lags.as_ref().map_or(0.0, |lags| lags.time(job, machine))
    }

    /// A job's family, where there are setups. Panics where there is no such job.
    pub fn family(&self, job: usize) -> Option<usize> {
        self.expect(job, 0);
        self.setups.as_ref().map(|setups| setups.families[job])
    }

    /// The setup on a machine between two jobs, or 0. Panics where one of them does not exist.
    pub fn setup(&self, machine: usize, earlier: usize, later: usize) -> f64 {
        self.expect(earlier.max(later), machine);
        let time =
            |setups: &Setups| Some(setups.times.time(setups.entry(machine, earlier, later)?, 0));
        self.setups.as_ref().and_then(time).unwrap_or(0.0)
    }

    /// The setups between families, ordered by the earlier family, the later one and the machine.
    pub fn setups(&self) -> impl Iterator<Item = Setup> + '_ {
        self.setups.iter().flat_map(|setups| {
            setups.changeovers.iter().enumerate().map(|(entry, changeover)| Setup {
                machine: changeover.machine,
                from: changeover.from,
                to: changeover.to,
                time: setups.times.time(entry, 0),
            })
        })
    }

    /// Whether release dates were given, even if all are zero.
    pub fn has_releases(&self) -> bool {
        self.releases.is_some()
    }

    /// Whether lags were given, even if all are zero.
    pub fn has_lags(&self) -> bool {
        self.lags.is_some()
    }

    /// Whether families were given, even without a setup between them.
    pub fn has_setups(&self) -> bool {
        self.setups.is_some()
    }

    /// Whether release dates, lags or setups were given.
    pub fn has_rules(&self) -> bool {
        self.has_releases() || self.has_lags() || self.has_setups()
    }

    /// Some of the jobs, numbered anew from 0, with all their data and the same crews and closures.
    /// Panics where one of them does not exist.
    ///
    /// Where the times had to be rounded, these jobs get a tick of their own.
    #[must_use]
    pub fn select(&self, jobs: &[usize]) -> Self {
        let conditions = self.conditions.select(jobs, self.machines());
        if !self.has_rules() {
            return Self { conditions, ..Self::from_table(self.table.select(jobs)) };
        }
        let chosen = Self {
            conditions,
            table: self.table.select_in_scale(jobs),
            releases: self.releases.as_ref().map(|releases| releases.select_in_scale(jobs)),
            lags: self.lags.as_ref().map(|lags| lags.select_in_scale(jobs)),
            setups: self.setups.as_ref().map(|setups| setups.select(jobs)),
        };
        if self.table.rounding().is_none() {
            return chosen;
        }
        // Only a job that is chosen many times can overflow.
        Given::of(&chosen).into_jobs().unwrap_or(chosen)
    }

    /// Jobs from a table with a row for each, which may have no rows.
    pub fn from_table(table: Table) -> Self {
        Self { table, releases: None, lags: None, setups: None, conditions: Conditions::default() }
    }

    /// The processing times in whole ticks, with a row for each job. The release dates, lags and
    /// setups share its tick, and it counts as rounded where any of them is.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Whether some time is zero. Takes O(nm) time.
    pub(crate) fn has_zeros(&self) -> bool {
        let cells = self.table.ticks().iter().enumerate();
        let machines = self.machines();
        cells
            .filter(|&(_, &ticks)| ticks == 0)
            .any(|(cell, _)| self.time(cell / machines, cell % machines) == 0.0)
    }

    fn expect(&self, job: usize, machine: usize) {
        assert!(job < self.len() && machine < self.machines(), "no job {job} on machine {machine}");
    }
}
