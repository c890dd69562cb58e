//! Release dates, lags and setups, in the same tick as the processing times.

use ticks::{Number, Table, Time};

use super::setups::{Changeover, Setup, Setups};
use super::{Conditions, Jobs};
use crate::Error;

/// The times of [`Jobs`] as they were given, before they get a common tick.
pub(super) struct Given {
    machines: usize,
    times: Vec<Time>,
    releases: Option<Vec<Time>>,
    /// Job after job, with a zero after the last machine.
    lags: Option<Vec<Time>>,
    setups: Option<GivenSetups>,
    conditions: Conditions,
}

struct GivenSetups {
    families: Vec<usize>,
    changeovers: Vec<Changeover>,
    times: Vec<Time>,
}

impl Jobs {
    /// Gives each job a release date: it starts on the first machine no sooner.
    ///
    /// Like lags and setups, release dates [may ask for one job order](crate::Rules::ask_for_one_order).
    ///
    /// ```
    /// let jobs = flowshop::Jobs::new([[1, 4], [3, 2]])?.with_releases([2.5, 0.0])?;
    /// assert_eq!(flowshop::solve(&jobs, &Default::default()).makespan(), 9.0);
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there is one for each job, finite and not negative.
    pub fn with_releases(self, releases: impl IntoIterator<Item: Number>) -> Result<Self, Error> {
        let valid = |(job, date)| Time::new(date).map_err(|fault| Error::Release { job, fault });
        let releases: Vec<_> =
            releases.into_iter().enumerate().map(valid).collect::<Result<_, _>>()?;
        self.one_for_each_job("release dates", releases.len())?;
        Given { releases: Some(releases), ..Given::of(&self) }.into_jobs()
    }

    /// Takes a row for each job, with its lag after each machine but the last: the job starts on the
    /// next machine no sooner than this long after it has ended on that one.
    ///
    /// # Errors
    /// Unless there is a row of m - 1 lags for each job, all finite and not negative.
    pub fn with_lags<T: Number>(
        self,
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
    ) -> Result<Self, Error> {
        Given { lags: Some(self.valid_lags(rows)?), ..Given::of(&self) }.into_jobs()
    }

    /// Lags as they are stored: job after job, with a zero after the last machine.
    pub(super) fn valid_lags<T: Number>(
        &self,
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
    ) -> Result<Vec<Time>, Error> {
        let (machines, mut lags) = (self.machines(), Vec::new());
        for (job, row) in rows.into_iter().enumerate() {
            let row = row.as_ref();
            if row.len() + 1 != machines {
                return Err(Error::LagCount { job, machines, found: row.len() });
            }
            for (machine, &lag) in row.iter().enumerate() {
                lags.push(Time::new(lag).map_err(|fault| Error::Lag { job, machine, fault })?);
            }
            lags.push(Time::default());
        }
        self.one_for_each_job("rows of lags", lags.len() / machines)?;
        Ok(lags)
    }

    /// Takes a family, which is any number, for each job, and the setups between families.
    ///
    /// A setup runs from when one job leaves a machine until the next may start there, whether or
    /// not that job has arrived. There is none before the first job, and a missing pair takes no time.
    ///
    /// ```
    /// use flowshop::{Jobs, Setup};
    /// let (red, white) = (0, 1);
    /// let setups = [Setup::new(red, white, 1), Setup::new(red, white, 4).on(1)];
    /// let jobs = Jobs::new([[3, 2], [1, 4]])?.with_setups([red, white], setups)?;
    /// assert_eq!([jobs.setup(0, 0, 1), jobs.setup(1, 0, 1), jobs.setup(1, 1, 0)], [1.0, 4.0, 0.0]);
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there is a family for each job, and each setup is given once, for a machine that
    /// exists, with a time that is finite and not negative.
    pub fn with_setups(
        self,
        families: impl IntoIterator<Item = usize>,
        setups: impl IntoIterator<Item = Setup>,
    ) -> Result<Self, Error> {
        let (families, machines) = (Vec::from_iter(families), self.machines());
        self.one_for_each_job("families", families.len())?;
        let mut entries = Vec::new();
        for (entry, Setup { machine, from, to, time }) in setups.into_iter().enumerate() {
            if let Some(machine) = machine.filter(|&machine| machine >= machines) {
                return Err(Error::SetupMachine { entry, machine, machines });
            }
            let time = Time::new(time).map_err(|fault| Error::Setup { entry, fault })?;
            entries.push((Changeover { from, to, machine }, entry, time));
        }
        entries.sort_unstable();
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::RepeatedSetup { first: pair[0].1, second: pair[1].1 });
        }
        let (changeovers, times) = entries.into_iter().map(|(key, _, time)| (key, time)).unzip();
        let setups = Some(GivenSetups { families, changeovers, times });
        Given { setups, ..Given::of(&self) }.into_jobs()
    }

    /// The same jobs with no setup above `limit`, where that gives them another tick.
    #[doc(hidden)]
    pub fn with_setups_up_to(&self, limit: Time) -> Option<Self> {
        let longest = self.setups.as_ref()?.times.times().into_iter().max()?;
        let mut given = (longest > limit).then(|| Given::of(self))?;
        given.setups.as_mut()?.times.iter_mut().for_each(|time| *time = limit.min(*time));
        given.into_jobs().ok().filter(|jobs| jobs.table.scale() != self.table.scale())
    }

    pub(super) fn one_for_each_job(&self, what: &'static str, found: usize) -> Result<(), Error> {
        let jobs = self.len();
        if found == jobs { Ok(()) } else { Err(Error::NotOneForEachJob { what, jobs, found }) }
    }
}

impl Given {
    pub(super) fn of(jobs: &Jobs) -> Self {
        let setups = |Setups { families, changeovers, times }: &Setups| GivenSetups {
            families: families.clone(),
            changeovers: changeovers.clone(),
            times: times.times(),
        };
        Self {
            machines: jobs.machines(),
            times: jobs.table.times(),
            releases: jobs.releases.as_ref().map(Table::times),
            lags: jobs.lags.as_ref().map(Table::times),
            setups: jobs.setups.as_ref().map(setups),
            conditions: jobs.conditions.clone(),
        }
    }

    /// Finds one tick for all the times, in which no makespan exceeds [`Table::MAX_TOTAL`].
    pub(super) fn into_jobs(self) -> Result<Jobs, Error> {
        let Self { machines, times, releases, lags, setups, conditions } = self;
        let setup_times = setups.as_ref().map_or(&[][..], |setups| &setups.times);
        // A longest path meets one setup before each job, and that may be the longest every time.
        let room = setup_times.iter().max().map(|&longest| vec![longest; times.len() / machines]);
        let [release_times, lag_times, room] =
            [&releases, &lags, &room].map(|times| times.as_deref().unwrap_or_default());
        let all = Table::new(1, [&times, release_times, lag_times, setup_times, room].concat())?;

        let mut taken = 0;
        let mut take = |columns: usize, cells: usize| {
            taken += cells;
            all.gather(columns, (taken - cells..taken).map(Some))
        };
        Ok(Jobs {
            conditions,
            table: take(machines, times.len()),
            releases: releases.map(|releases| take(1, releases.len())),
            lags: lags.map(|lags| take(machines, lags.len())),
            setups: setups.map(|GivenSetups { families, changeovers, times }| Setups {
                families,
                changeovers,
                times: take(1, times.len()),
            }),
        })
    }
}
