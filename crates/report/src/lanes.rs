//! The lanes of a Gantt chart: one for each crew that works, as far as there is room.

use pathshop_model::flowshop::{Operation, Schedule};

/// The work of one crew, or of the crews of a stage that have no room for a lane each.
pub(crate) struct Lane {
    /// The place of its stage among those that are shown.
    pub(crate) stage: usize,
    pub(crate) machine: usize,
    /// Its first and its last crew, counted from 1, where the stage has several and some work.
    crews: Option<[usize; 2]>,
    /// In the order in which they start.
    pub(crate) operations: Vec<Operation>,
}

impl Lane {
    /// "2", "7–40" or nothing.
    pub(crate) fn label(&self) -> String {
        match self.crews {
            None => String::new(),
            Some([first, last]) if first == last => first.to_string(),
            Some([first, last]) => format!("{first}–{last}"),
        }
    }

    /// Whether it holds the work of several crews, so that its operations may overlap.
    pub(crate) fn is_shared(&self) -> bool {
        self.crews.is_some_and(|[first, last]| first < last)
    }
}

/// The lanes of some stages. Each stage has at least one, and beyond that there are at most `most` in
/// all. The stages with the most crews give way first, and put their last crews in one lane.
pub(crate) fn of(schedule: &Schedule, machines: &[usize], most: usize) -> Vec<Lane> {
    let working = |&machine: &usize| {
        let mut crews: Vec<_> = schedule.operations(machine).map(|step| step.crew).collect();
        crews.sort_unstable();
        crews.dedup();
        crews
    };
    let working: Vec<_> = machines.iter().map(working).collect();
    let fits = |&each: &usize| {
        working.iter().map(|crews| crews.len().clamp(1, each)).sum::<usize>() <= most
    };
    let each = (1..=most).take_while(fits).last().unwrap_or(1);
    let mut lanes = Vec::new();
    for (stage, (&machine, crews)) in machines.iter().zip(&working).enumerate() {
        let (first, count) = (lanes.len(), crews.len().clamp(1, each));
        lanes.extend((0..count).map(|place| {
            let last = if place + 1 == count { crews.last() } else { crews.get(place) };
            let span = crews.get(place).zip(last).map(|(first, last)| [first + 1, last + 1]);
            let crews = span.filter(|_| schedule.crews(machine) > 1);
            Lane { stage, machine, crews, operations: Vec::new() }
        }));
        for step in schedule.operations(machine) {
            let place = crews.partition_point(|&crew| crew < step.crew).min(count - 1);
            lanes[first + place].operations.push(step);
        }
    }
    lanes
}
