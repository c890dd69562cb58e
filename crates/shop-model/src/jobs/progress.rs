//! The work that is done or under way.

use std::collections::HashMap;

use anytime::search::Arrange;
use ticks::{Number, Time};

use super::Jobs;
use super::conditions::valid;
use crate::Error;

/// An operation that has started. It stands as it is, even where it broke a rule.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Record {
    /// The job, counted from 0.
    pub job: usize,
    /// The stage, counted from 0.
    pub machine: usize,
    /// The crew, counted from 0. Without one it gets the crew that was free first.
    pub crew: Option<usize>,
    /// When it started.
    pub start: f64,
    /// When it ended. Without an end it is running, and ends when its time is used up, or now if
    /// that is past.
    pub end: Option<f64>,
}

impl Record {
    /// An operation that is running, for [`Jobs::with_progress`].
    pub fn new(job: usize, machine: usize, start: impl Number) -> Self {
        Self { job, machine, crew: None, start: start.as_(), end: None }
    }

    /// The same operation, once it has ended.
    #[must_use]
    pub fn until(self, end: impl Number) -> Self {
        Self { end: Some(end.as_()), ..self }
    }

    /// The same operation by a given crew, counted from 0.
    #[must_use]
    pub fn by(self, crew: usize) -> Self {
        Self { crew: Some(crew), ..self }
    }
}

/// Why a [`Record`] cannot be true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RecordFault {
    /// The job or the stage does not exist.
    #[error("is for a job or a machine that does not exist; count both from 0")]
    Unknown,
    /// The stage has fewer crews.
    #[error("names a crew that its stage does not have; correct it, or give the stage more crews")]
    NoSuchCrew,
    /// The end is before the start.
    #[error("ends before it starts; correct one of the two")]
    EndsBeforeStart,
    /// The start is after now.
    #[error("starts after now; record only what has begun, or move now")]
    StartsAfterNow,
    /// The end is after now.
    #[error("ends after now; leave out the end of work that is still running, or move now")]
    EndsAfterNow,
    /// Another record is for the same job and stage.
    #[error("is for the same job and stage as an earlier one; keep one of them")]
    Repeated,
    /// The crew is already running another job, or all crews of the stage are.
    #[error(
        "is running on a crew that is running another job; give one of them its end, or another crew"
    )]
    CrewIsBusy,
    /// The job has no record at an earlier stage where it has work to do.
    #[error(
        "is for a stage that comes after one with no record; add the record of the earlier stage"
    )]
    EarlierStageMissing,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Progress {
    pub(crate) now: Time,
    /// Each has its crew. They are ordered by job and stage.
    pub(crate) records: Vec<Record>,
}

impl Progress {
    pub(super) fn select(&self, jobs: &[usize]) -> Self {
        let of_job = |(job, &old): (usize, &usize)| {
            let later = &self.records[self.records.partition_point(|record| record.job < old)..];
            later
                .iter()
                .take_while(move |record| record.job == old)
                .map(move |&record| Record { job, ..record })
        };
        Self { now: self.now, records: jobs.iter().enumerate().flat_map(of_job).collect() }
    }
}

impl Jobs {
    /// Takes the work that is done or under way, so that only the rest is planned, from `now` on.
    /// Give the stages their [crews](Self::with_crews) first.
    ///
    /// ```
    /// use flowshop::{Jobs, Record};
    /// let late_start = [Record::new(0, 0, 1).until(4), Record::new(0, 1, 4)];
    /// let jobs = Jobs::new([[2, 5], [3, 1]])?.with_progress(5, late_start)?;
    /// let outcome = flowshop::solve(&jobs, &Default::default());
    /// assert_eq!((outcome.schedule().operation(1, 0).start, outcome.makespan()), (5.0, 10.0));
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where a time is negative or not finite, or a record has a [`RecordFault`].
    pub fn with_progress(
        mut self,
        now: impl Number,
        records: impl IntoIterator<Item = Record>,
    ) -> Result<Self, Error> {
        let now = Time::new(now).map_err(|fault| Error::Value {
            what: "the time now, value",
            number: 0,
            fault,
        })?;
        let mut records = Vec::from_iter(records);
        let mut entries = HashMap::new();
        for (entry, &Record { job, machine, crew, start, end }) in records.iter().enumerate() {
            let start = valid("the start of record", entry, start)?;
            let end = end.map(|end| valid("the end of record", entry, end)).transpose()?;
            let fault = match () {
                () if job >= self.len() || machine >= self.machines() => RecordFault::Unknown,
                () if crew.is_some_and(|crew| crew >= self.crews(machine)) => {
                    RecordFault::NoSuchCrew
                }
                () if end.is_some_and(|end| end < start) => RecordFault::EndsBeforeStart,
                () if start > now => RecordFault::StartsAfterNow,
                () if end.is_some_and(|end| end > now) => RecordFault::EndsAfterNow,
                () if entries.insert((job, machine), entry).is_some() => RecordFault::Repeated,
                () => continue,
            };
            return Err(Error::Record { entry, fault });
        }
        for (entry, &Record { job, machine, .. }) in records.iter().enumerate() {
            let is_settled = |&earlier: &usize| entries.contains_key(&(job, earlier));
            let mut unrecorded = (0..machine).rev().take_while(|earlier| !is_settled(earlier));
            if unrecorded.any(|earlier| self.time(job, earlier) > 0.0) {
                return Err(Error::Record { entry, fault: RecordFault::EarlierStageMissing });
            }
        }
        self.assign_crews(&mut records)?;
        records.arrange_by_key(|record| (record.job, record.machine));
        self.conditions.progress = Some(Progress { now, records });
        Ok(self)
    }

    /// The time from which the rest of the work is planned, where there is progress.
    pub fn now(&self) -> Option<f64> {
        self.conditions.progress.as_ref().map(|progress| progress.now.get())
    }

    /// The work that is done or under way, by job and stage. Each record has its crew.
    pub fn records(&self) -> &[Record] {
        self.conditions.progress.as_ref().map_or(&[], |progress| &progress.records)
    }

    /// Gives each record that has no crew the first one that was free, or else the one that was free
    /// first. A crew that is named as running is not free for another running job.
    fn assign_crews(&self, records: &mut [Record]) -> Result<(), Error> {
        let busy = |entry| Error::Record { entry, fault: RecordFault::CrewIsBusy };
        let mut running = HashMap::new();
        for (entry, record) in records.iter().enumerate().filter(|(_, record)| record.end.is_none())
        {
            if record
                .crew
                .is_some_and(|crew| running.insert((record.machine, crew), entry).is_some())
            {
                return Err(busy(entry));
            }
        }
        let mut entries = Vec::from_iter(0..records.len());
        entries.arrange_by_key(|&entry| {
            (Time::new(records[entry].start).ok(), records[entry].end.is_none())
        });
        let mut free_at: HashMap<(usize, usize), f64> = HashMap::new();
        for entry in entries {
            let Record { machine, crew, start, end, .. } = records[entry];
            let free = |crew: &usize| free_at.get(&(machine, *crew)).copied().unwrap_or(0.0);
            let crews = || {
                (0..self.crews(machine))
                    .filter(|&crew| end.is_some() || !running.contains_key(&(machine, crew)))
            };
            let crew = crew
                .or_else(|| crews().find(|crew| free(crew) <= start))
                .or_else(|| crews().min_by(|a, b| free(a).total_cmp(&free(b))))
                .ok_or_else(|| busy(entry))?;
            free_at.insert((machine, crew), end.unwrap_or(f64::INFINITY).max(free(&crew)));
            if end.is_none() {
                running.insert((machine, crew), entry);
            }
            records[entry].crew = Some(crew);
        }
        Ok(())
    }
}
