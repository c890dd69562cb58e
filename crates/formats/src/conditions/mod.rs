//! Gives an instance its conditions: what the file and the options say beyond the times and the line.

mod crews;

use std::mem::take;

use pathshop_message::{Result, message, quoted};
use pathshop_model::Instance;
use pathshop_table_reader::{Columns, Entry, List, Reading, Slots};

/// The values of each job that its instance does not take until it is whole. A list is empty where
/// the jobs have no such value.
#[derive(Default)]
pub(crate) struct PerJob {
    /// How much each job has of what `--split` cuts it by.
    pub(crate) amounts: Vec<f64>,
}

impl PerJob {
    /// Adds the next job, from the values of its row.
    #[inline]
    pub(crate) fn push(&mut self, slots: &Slots, values: &[f64]) {
        self.amounts.extend(slots.split.map(|slot| values[slot]));
    }
}

pub(crate) fn apply(instance: Instance, reading: &mut Reading) -> Result<Instance> {
    let entries = take(&mut reading.entries);
    if reading.options.path_only {
        return Ok(instance);
    }
    let machines = instance.machines().to_vec();
    let stages = Columns::new(&machines);
    let entries = on_these_stages(entries, &stages, reading);
    let of = |list: List| entries.iter().filter(move |entry| entry.list == list);
    match crews::counts(of(List::Crews), &stages, machines.len(), reading.options)? {
        Some(counts) => Ok(instance.with_conditions(|jobs| jobs.with_crews(counts))?),
        None => Ok(instance),
    }
}

/// Leaves out the entries for those columns of the file that `--machine` has not kept as machines.
fn on_these_stages(mut entries: Vec<Entry>, stages: &Columns, reading: &mut Reading) -> Vec<Entry> {
    let is_gone = |entry: &mut Entry| {
        let name = entry.get("machine");
        stages.machine(name).is_none() && reading.choices.iter().any(|column| column == name)
    };
    let mut gone: Vec<_> = entries.extract_if(.., is_gone).collect();
    gone.retain(|entry| entry.list != List::Crews || entry.get("count") != "1");
    let mut gone: Vec<_> = gone.iter().map(|it| (it.get("machine"), it.list.noun())).collect();
    gone.sort_unstable();
    gone.dedup();
    for (name, noun) in gone {
        reading.warn(message!(
            "its {noun} on {} are left out, since that is no machine",
            quoted(name)
        ));
    }
    entries
}
