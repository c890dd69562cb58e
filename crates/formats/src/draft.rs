//! An instance between its reader and its last checks.

use std::mem::take;

use pathshop_message::{Result, fault, hint, message};
use pathshop_model::flowshop::Jobs;
use pathshop_model::{Instance, Line, NetworkBuilder, Shop};
use pathshop_table_reader::{Machines, Reading, limits, memory};
use ticks::{Table, Time};

use crate::arcs::BYTES_PER_TIME;
use crate::conditions::{self, PerJob};
use crate::loaded::Loaded;
use crate::map::system;
use crate::stops::Stops;
use crate::{dating, split};

/// What a job's id takes in memory, in its list and in the check that ids differ.
pub(crate) const BYTES_PER_JOB: usize = 128;

/// What a reader gives. A network stays open for the vertex table and the end points.
pub(crate) enum Draft {
    Network(NetworkBuilder, PerJob),
    /// The line joins the shop once it has its setups.
    Shop(Shop, Line, PerJob),
}

impl Draft {
    /// A flow shop from the values that the machines gave, job after job.
    pub(crate) fn shop(
        machines: &Machines,
        ids: Vec<String>,
        values: &[f64],
        reading: &mut Reading,
    ) -> Result<Self> {
        machines.warn_of_missing("job", reading);
        let (names, slots) = (machines.names(), machines.slots());
        if values.is_empty() {
            return Err(fault!("there are no jobs; give at least one"));
        } else if slots.cost.is_some() {
            return Err(fault!(
                "only a route has a cost, and it holds jobs alone; leave out {}",
                hint!("cost")
            ));
        }
        limits::items(ids.len(), "jobs")?;
        memory::need(values.len() * BYTES_PER_TIME + ids.len() * BYTES_PER_JOB)?;
        let (mut times, mut line) = (Vec::with_capacity(values.len()), Line::new(names.len()));
        let mut per_job = PerJob::default();
        for (job, row) in values.chunks(machines.width()).enumerate() {
            per_job.push(slots, row);
            for &time in slots.times(row) {
                times.push(Time::new(time).map_err(|error| fault!("{error}"))?);
            }
            slots.release.map(|slot| line.set_release(job, row[slot]).map(drop)).transpose()?;
            slots.lags(row).map(|lags| line.set_lags(job, lags).map(drop)).transpose()?;
        }
        let table = Table::new(names.len(), times).map_err(pathshop_model::Error::from)?;
        let shop = Shop::new(Jobs::from_table(table)).with_machines(names)?.with_ids(ids)?;
        Ok(Self::Shop(shop, line, per_job))
    }

    /// A flow shop from a bare matrix, whose jobs are numbered. `time` gives the time of a job on a
    /// machine, and `place` names a job, or its cell on a machine, for a message.
    pub(crate) fn matrix(
        jobs: usize,
        mut machines: Machines,
        time: impl Fn(usize, usize) -> Result<f64>,
        place: impl Fn(usize, Option<(usize, &str)>) -> String,
        reading: &mut Reading,
    ) -> Result<Self> {
        let (mut ids, mut all) = (vec![], vec![]);
        for job in 0..jobs {
            if let Some(own) = machines.times_at(|at| time(job, at), |at| place(job, at))? {
                all.extend(own);
                ids.push(format!("j{}", job + 1));
            }
        }
        Self::shop(&machines, ids, &all, reading)
    }

    /// Puts each job of a shop in the family of this name, unless that is empty.
    pub(crate) fn with_families(
        mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        if let Self::Shop(_, line, _) = &mut self {
            for (job, name) in
                names.into_iter().enumerate().filter(|(_, name)| !name.as_ref().is_empty())
            {
                line.set_family(job, name.as_ref());
            }
        }
        self
    }

    /// The network, for a table of vertices.
    pub(crate) fn network(&mut self) -> Result<&mut NetworkBuilder> {
        match self {
            Self::Network(builder, ..) => Ok(builder),
            Self::Shop(..) => {
                Err(fault!("jobs without a network have no vertices; leave this out"))
            }
        }
    }

    /// Applies the options that hold for every form.
    pub(crate) fn finish(self, reading: &mut Reading) -> Result<Loaded> {
        let options = reading.options;
        if !reading.has_chosen {
            reading.choose("instance", vec!["1".to_owned()])?;
        }
        let (mut instance, mut per_job) = match self {
            Self::Shop(..) if options.speaks_of_paths() => {
                let [from, to, both] = [hint!("from"), hint!("to"), hint!("undirected")];
                let mend = message!("leave out {}, {} and {}", from, to, both);
                return Err(fault!("it holds jobs but no network").and(mend));
            }
            Self::Shop(shop, line, per_job) => (Instance::Shop(shop.with_line(line)?), per_job),
            Self::Network(mut builder, per_job) => {
                system::finish(&mut builder, reading)?;
                if options.undirected {
                    builder.directed(false);
                }
                let network = builder.build()?;
                limits::items(network.arcs().len(), "arcs")?;
                limits::items(network.vertices().len(), "vertices")?;
                (Instance::Network(network), per_job)
            }
        };
        if let Some((_, most)) = options.split {
            let counts = split::counts(&per_job.amounts, most)?;
            instance = split::cut(&instance, &counts).map_err(|it| it.at(hint!("split")))?;
            per_job = per_job.of_pieces(&counts);
        }
        let mut stops = Stops::of(reading);
        if let Instance::Network(network) = &mut instance
            && let Some(counts) = stops.place(network, reading)?
        {
            per_job = per_job.of_pieces(&counts);
        }
        let calendar = dating::calendar_of(reading);
        let instance = conditions::apply(instance, per_job, calendar.as_ref(), reading)?;
        if options.family.is_some() && !reading.has_heeded("family") {
            return Err(fault!(
                "a file of this form names no families; leave out {}",
                hint!("family")
            ));
        } else if options.family.is_some()
            && options.kind.is_some()
            && !instance.line().has_setups()
        {
            reading.warn(message!("{} has no effect without {}", hint!("family"), hint!("setups")));
        }
        reading.warn_of_idle_options();
        let (caps, columns) = (take(&mut reading.caps), reading.columns.take());
        let (is_split, time_unit) =
            (options.split.is_some(), reading.time_unit.map(dating::time_unit));
        let mut loaded =
            Loaded { caps, columns, stops, is_split, calendar, time_unit, ..instance.into() };
        loaded.formulas.clone_from(&options.machines);
        loaded.warn(take(&mut reading.warnings));
        Ok(loaded)
    }
}
