//! Lower bounds for a line with rules. `docs/line-rules.md` proves them.

use std::cmp::Reverse;

use anytime::search::Arrange;
use anytime::search::Meter;
use ticks::Table;

use super::{MachinePair, TwoMachineBounds};
use crate::line::{Flow, ScaledLine};
use crate::params::line as params;

/// A bound in ticks that no order of all the rows is below. It stops once it reaches `enough`. The
/// one-machine bound is computed whatever the meter says, and the others as it allows.
pub fn line_bound(line: &ScaledLine, enough: u64, meter: &mut Meter<'_>) -> u64 {
    if line.rows() == 0 {
        return 0;
    }
    meter.spend(params::BOUND_WORK_PER_OPERATION * line.table().ticks().len() as u64);
    let (ends, mut latest_first) = (line.ends(), Vec::from_iter(0..line.rows()));
    latest_first.arrange_by_key(|&row| Reverse(line.release(row)));
    let completions = line.completions(latest_first.iter().copied());
    let (loads, setups) = (line.loads(), least_setups(line, meter));
    let machine_bound = |machine: usize| {
        completions[machine].max(ends.heads[machine] + loads[machine] + setups[machine])
            + ends.tails[machine]
    };
    let job_bound = |row| line.release(row) + line.steps(row).iter().sum::<u64>();
    let bounds = (0..line.machines()).map(machine_bound).chain((0..line.rows()).map(job_bound));
    let mut bound = bounds.max().unwrap_or(0);

    let sorting = params::SORTING_WORK_PER_JOB * line.rows() as u64;
    for machine in (1..line.machines()).filter(|_| line.flow() != Flow::Buffered) {
        if bound < enough && meter.spend(2 * sorting) {
            let between = matching_bound(line, machine - 1);
            bound = bound.max(ends.heads[machine - 1] + between + ends.tails[machine]);
        }
    }
    if bound < enough && meter.running() {
        bound = bound.max(two_machine_bound(line, enough, meter));
    }
    bound
}

/// For each machine, a bound on the sum of its setups. Each class but the first is entered from
/// another at least once, and each further job follows some job.
fn least_setups(line: &ScaledLine, meter: &mut Meter<'_>) -> Vec<u64> {
    let (mut sums, mut largest) = (vec![0; line.machines()], vec![0; line.machines()]);
    let classes = if line.has_setups() { line.class_leaders() } else { Vec::new() };
    for &(row, size) in &classes {
        if !meter.spend((classes.len() * (params::SETUP_WORK + line.machines())) as u64) {
            break;
        }
        let mut from_others = vec![u64::MAX; line.machines()];
        for &(other, _) in classes.iter().filter(|&&(other, _)| other != row) {
            let setups = from_others.iter_mut().zip(line.setups(other, row));
            setups.for_each(|(least, &setup)| *least = setup.min(*least));
        }
        for (machine, &entry) in from_others.iter().enumerate() {
            let entry = if classes.len() == 1 { line.setup(machine, row, row) } else { entry };
            sums[machine] += entry + (size as u64 - 1) * entry.min(line.setup(machine, row, row));
            largest[machine] = entry.max(largest[machine]);
        }
    }
    sums.iter().zip(largest).map(|(sum, first)| sum - first).collect()
}

/// Without buffers, the least time from the first start on `machine` until the last job leaves
/// the next. Two jobs in a row take the longer of the later one's time on the first and the
/// earlier one's on the second, and matching both in sorted order gives the least sum of those.
fn matching_bound(line: &ScaledLine, machine: usize) -> u64 {
    let free_lag = |row| line.steps(row)[machine] - line.holds(row)[machine];
    let mut firsts = Vec::from_iter((0..line.rows()).map(|row| line.steps(row)[machine]));
    let mut seconds =
        Vec::from_iter((0..line.rows()).map(|row| line.holds(row)[machine + 1] + free_lag(row)));
    firsts.sort_unstable();
    seconds.sort_unstable();
    let matched: u64 = firsts.iter().zip(&seconds).skip(1).map(|(a, b)| a.max(b)).sum();
    firsts[0] + matched + seconds[0] - (0..line.rows()).map(free_lag).sum::<u64>()
}

/// The plain two-machine bounds, with each release date and lag as one more machine that is never
/// one of the pair.
fn two_machine_bound(line: &ScaledLine, enough: u64, meter: &mut Meter<'_>) -> u64 {
    let (machines, mut ticks) =
        (line.machines(), Vec::with_capacity(2 * line.table().ticks().len()));
    for row in 0..line.rows() {
        let mut wait = line.release(row);
        for (&hold, step) in line.holds(row).iter().zip(line.steps(row)) {
            ticks.extend([std::mem::replace(&mut wait, step - hold), hold]);
        }
    }
    // Only a row that was selected many times can overflow.
    let Ok(table) = Table::from_ticks(2 * machines, ticks) else { return 0 };
    let pairs = MachinePair::up_to(machines - 1, machines).map(|MachinePair { first, second }| {
        MachinePair { first: 2 * first + 1, second: 2 * second + 1 }
    });
    TwoMachineBounds::new(&table).best_of(pairs, enough, meter).0
}
