//! What the jobs of an instance have beside their processing times.

use std::collections::HashMap;

use shop_model::Jobs;
use ticks::{Number, Table, Time};

use crate::Error;

/// The release dates, lags and families of an instance's jobs, and the setups between families.
///
/// Jobs and machines are numbered from 0; on a network, job j is arc j. A job without a family is
/// a family of its own, which setups call by the job's id.
///
/// ```
/// use pathshop_model::{Line, Shop, flowshop::Jobs};
///
/// let mut line = Line::new(2);
/// line.set_release(1, 5)?.set_lags(0, [1.5])?.set_family(0, "red");
/// line.add_setup(None, "red", "j2", 4)?;
/// let shop = Shop::new(Jobs::new([[3, 2], [1, 4]])?).with_line(line)?;
/// assert_eq!((shop.jobs().release(1), shop.jobs().setup(0, 0, 1)), (5.0, 4.0));
/// # Ok::<(), pathshop_model::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    machines: usize,
    /// Up to the last job that has one, as are `lags` and `family_of`.
    releases: Vec<Time>,
    /// One for each machine but the last, job after job.
    lags: Vec<Time>,
    family_of: Vec<Option<Family>>,
    /// All that a job or a setup calls a family.
    family_names: Vec<String>,
    families: HashMap<String, Family>,
    /// In the order in which they were given.
    changeovers: Vec<Changeover>,
    setup_times: HashMap<Changeover, Time>,
}

/// A place in `family_names`.
type Family = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Changeover {
    machine: Option<u32>,
    from: Family,
    to: Family,
}

/// The time between one family's leaving a machine and the next one's start there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setup<'a> {
    /// `None` for all machines that have no time of their own for this pair.
    pub machine: Option<usize>,
    /// The earlier family.
    pub from: &'a str,
    /// The later family.
    pub to: &'a str,
    /// How long it takes.
    pub time: f64,
}

impl Line {
    /// A plain line of so many machines.
    pub fn new(machines: usize) -> Self {
        Self {
            machines,
            releases: Vec::new(),
            lags: Vec::new(),
            family_of: Vec::new(),
            family_names: Vec::new(),
            families: HashMap::new(),
            changeovers: Vec::new(),
            setup_times: HashMap::new(),
        }
    }

    /// Lets a job start on the first machine no sooner than this.
    ///
    /// # Errors
    /// Unless the time is finite, and zero or more.
    pub fn set_release(&mut self, job: usize, time: impl Number) -> Result<&mut Self, Error> {
        let time = valid("release date", time)?;
        *slot(&mut self.releases, job) = time;
        Ok(self)
    }

    /// Gives a job the least time from its end on each machine to its start on the next.
    ///
    /// # Errors
    /// Unless there is one finite time, zero or more, for each machine but the last.
    pub fn set_lags<T: Number>(
        &mut self,
        job: usize,
        lags: impl AsRef<[T]>,
    ) -> Result<&mut Self, Error> {
        let (lags, count) = (lags.as_ref(), self.lags_per_job());
        if lags.len() != count {
            return Err(Error::LagCount { machines: self.machines, found: lags.len() });
        }
        lags.iter().try_for_each(|&lag| valid("lag", lag).map(drop))?;
        for (machine, &lag) in lags.iter().enumerate() {
            *slot(&mut self.lags, job * count + machine) = valid("lag", lag)?;
        }
        Ok(self)
    }

    /// Puts a job in a family.
    pub fn set_family(&mut self, job: usize, family: &str) -> &mut Self {
        *slot(&mut self.family_of, job) = Some(self.number(family));
        self
    }

    /// Adds a setup on one machine, or on all that have none of their own for this pair.
    ///
    /// # Errors
    /// Where there is no such machine, the time is negative or not finite, or the pair has another
    /// time already.
    pub fn add_setup(
        &mut self,
        machine: Option<usize>,
        from: &str,
        to: &str,
        time: impl Number,
    ) -> Result<&mut Self, Error> {
        let time = valid("setup", time)?;
        if let Some(machine) = machine.filter(|&machine| machine >= self.machines) {
            return Err(Error::UnknownMachine(machine.to_string()));
        }
        let machine = machine.map(|machine| machine as u32);
        let changeover = Changeover { machine, from: self.number(from), to: self.number(to) };
        match self.setup_times.get(&changeover) {
            Some(&known) if known == time => {}
            Some(_) => return Err(Error::SetupTwice { from: from.into(), to: to.into() }),
            None => {
                self.setup_times.insert(changeover, time);
                self.changeovers.push(changeover);
            }
        }
        Ok(self)
    }

    /// Whether it has no release date, lag or setup.
    pub fn is_plain(&self) -> bool {
        !(self.has_releases() || self.has_lags() || self.has_setups())
    }

    /// Whether some job was given a release date.
    pub fn has_releases(&self) -> bool {
        !self.releases.is_empty()
    }

    /// Whether some job was given lags.
    pub fn has_lags(&self) -> bool {
        !self.lags.is_empty()
    }

    /// Whether some job was put in a family.
    pub fn has_families(&self) -> bool {
        !self.family_of.is_empty()
    }

    /// Whether a setup was added.
    pub fn has_setups(&self) -> bool {
        !self.changeovers.is_empty()
    }

    /// A job's release date, which is 0 unless it was given one.
    pub fn release(&self, job: usize) -> f64 {
        self.releases.get(job).map_or(0.0, |time| time.get())
    }

    /// A job's lag after a machine, which is 0 unless it was given one.
    pub fn lag(&self, job: usize, machine: usize) -> f64 {
        let count = self.lags_per_job();
        let lag = self.lags.get(job * count + machine).filter(|_| machine < count);
        lag.map_or(0.0, |time| time.get())
    }

    /// The family that a job was put in.
    pub fn family(&self, job: usize) -> Option<&str> {
        Some(self.name(self.family_of.get(job).copied()??))
    }

    /// The setup on a machine between two families, which is 0 unless one was added.
    pub fn setup(&self, machine: usize, from: &str, to: &str) -> f64 {
        let [Some(&from), Some(&to)] = [from, to].map(|name| self.families.get(name)) else {
            return 0.0;
        };
        let time = |machine| self.setup_times.get(&Changeover { machine, from, to });
        time(Some(machine as u32)).or_else(|| time(None)).map_or(0.0, |time| time.get())
    }

    /// The setups in the order in which they were added.
    pub fn setups(&self) -> impl ExactSizeIterator<Item = Setup<'_>> {
        self.changeovers.iter().map(|changeover| Setup {
            machine: changeover.machine.map(|machine| machine as usize),
            from: self.name(changeover.from),
            to: self.name(changeover.to),
            time: self.setup_times[changeover].get(),
        })
    }

    /// The line data of jobs that carry their own. Their families are called `f1`, `f2`, ...
    pub(super) fn of(jobs: &Jobs) -> Result<Self, Error> {
        let (mut line, name) =
            (Self::new(jobs.machines()), |family: usize| format!("f{}", family + 1));
        for job in 0..jobs.len() {
            if jobs.has_releases() {
                line.set_release(job, jobs.release(job))?;
            }
            if jobs.has_lags() {
                let lags = (0..line.lags_per_job()).map(|machine| jobs.lag(job, machine));
                line.set_lags(job, lags.collect::<Vec<_>>())?;
            }
            jobs.family(job).inspect(|&family| _ = line.set_family(job, &name(family)));
        }
        let is_used = |line: &Self, family| line.families.contains_key(&name(family));
        for setup in jobs.setups() {
            if is_used(&line, setup.from) && is_used(&line, setup.to) {
                line.add_setup(setup.machine, &name(setup.from), &name(setup.to), setup.time)?;
            }
        }
        Ok(line)
    }

    /// The jobs of these processing times on this line, as a search takes them.
    pub(super) fn jobs<'a>(
        &self,
        times: Table,
        id: impl Fn(usize) -> &'a str,
    ) -> Result<Jobs, Error> {
        let (count, gaps) = (times.rows(), self.lags_per_job());
        let named = self.releases.len().max(self.family_of.len());
        if self.machines != times.columns() || named > count || self.lags.len() > count * gaps {
            return Err(Error::OtherLine { jobs: count, machines: times.columns() });
        }
        let mut jobs = Jobs::from_table(times);
        if self.has_releases() {
            jobs = jobs.with_releases((0..count).map(|job| self.release(job)))?;
        }
        if self.has_lags() {
            let lags = |job| (0..gaps).map(|machine| self.lag(job, machine)).collect::<Vec<_>>();
            jobs = jobs.with_lags((0..count).map(lags))?;
        }
        if self.has_setups() {
            jobs = self.with_setups(jobs, id)?;
        }
        Ok(jobs)
    }

    fn with_setups<'a>(&self, jobs: Jobs, id: impl Fn(usize) -> &'a str) -> Result<Jobs, Error> {
        // All the jobs that no setup names behave alike, so they share one further family.
        let unnamed = self.family_names.len();
        let family = |job: usize| {
            let own = || self.families.get(id(job)).copied();
            self.family_of
                .get(job)
                .copied()
                .flatten()
                .or_else(own)
                .map_or(unnamed, |it| it as usize)
        };
        let families: Vec<usize> = (0..jobs.len()).map(family).collect();
        let mut sizes = vec![0_usize; unnamed + 1];
        families.iter().for_each(|&family| sizes[family] += 1);
        if let Some(empty) = sizes[..unnamed].iter().position(|&size| size == 0) {
            return Err(Error::UnknownFamily(self.family_names[empty].clone()));
        }
        // A job never follows itself, whatever the diagonal of a matrix says.
        let can_happen = |it: &&Changeover| it.from != it.to || sizes[it.from as usize] > 1;
        let setups = self.changeovers.iter().filter(can_happen).map(|changeover| {
            let Changeover { machine, from, to } = *changeover;
            let time = self.setup_times[changeover].get();
            let setup = shop_model::Setup::new(from as usize, to as usize, time);
            machine.map_or(setup, |machine| setup.on(machine as usize))
        });
        Ok(jobs.with_setups(families, setups)?)
    }

    fn lags_per_job(&self) -> usize {
        self.machines.saturating_sub(1)
    }

    fn name(&self, family: Family) -> &str {
        &self.family_names[family as usize]
    }

    fn number(&mut self, name: &str) -> Family {
        self.families.get(name).copied().unwrap_or_else(|| {
            let family = self.family_names.len() as Family;
            self.family_names.push(name.to_owned());
            self.families.insert(name.to_owned(), family);
            family
        })
    }
}

pub(super) fn valid(what: &'static str, value: impl Number) -> Result<Time, Error> {
    Time::new(value).map_err(|fault| Error::LineValue { what, fault })
}

/// An item of a list that grows to hold it.
pub(super) fn slot<T: Default>(list: &mut Vec<T>, at: usize) -> &mut T {
    if list.len() <= at {
        list.resize_with(at + 1, T::default);
    }
    &mut list[at]
}
