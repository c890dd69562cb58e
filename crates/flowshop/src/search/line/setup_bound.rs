//! A bound on the setups that each machine has yet to do.
//!
//! The last job at the front and each unscheduled job have a successor, and each unscheduled job and
//! the first job at the back a predecessor. That is an assignment problem for each machine. Reducing
//! its rows and then its columns gives a price for each job's leaving and for each job's entering,
//! such that no setup is less than its two prices (Little, Murty, Sweeney and Karel, 1963).

use crate::line::ScaledLine;

/// The prices of one node, each with a number for each machine.
#[derive(Clone, Debug, Default)]
pub(super) struct SetupBound {
    machines: usize,
    /// For each unscheduled job, and then for the front.
    leaving: Vec<i64>,
    /// For each unscheduled job, and then for the back.
    entering: Vec<i64>,
    totals: Vec<i64>,
}

impl SetupBound {
    /// Sets all prices to zero, for so many unscheduled jobs.
    pub(super) fn clear(&mut self, jobs: usize, machines: usize) {
        self.machines = machines;
        for (prices, count) in
            [(&mut self.leaving, jobs + 1), (&mut self.entering, jobs + 1), (&mut self.totals, 1)]
        {
            prices.clear();
            prices.resize(count * machines, 0);
        }
    }

    /// Prices at least two `rows` between the jobs at the `front` and at the `back`, in O(n²m) time.
    pub(super) fn compute(
        &mut self,
        line: &ScaledLine,
        front: Option<usize>,
        rows: &[usize],
        back: Option<usize>,
    ) {
        let (jobs, machines) = (rows.len(), line.machines());
        self.clear(jobs, machines);
        self.entering.fill(i64::MAX);
        for (from, leaving) in
            rows.iter().chain(&front).zip(self.leaving.chunks_exact_mut(machines))
        {
            // The front cannot be followed by the back.
            let back = back.filter(|_| Some(*from) != front);
            let successors = || rows.iter().chain(&back).enumerate().filter(|&(_, to)| to != from);
            leaving.fill(i64::MAX);
            for (_, &to) in successors() {
                let setups = leaving.iter_mut().zip(line.setups(*from, to));
                setups.for_each(|(price, &setup)| *price = (*price).min(setup as i64));
            }
            for (index, &to) in successors() {
                let setups = line.setups(*from, to).iter().zip(&*leaving);
                for (price, (&setup, paid)) in
                    self.entering[index * machines..].iter_mut().zip(setups)
                {
                    *price = (*price).min(setup as i64 - paid);
                }
            }
        }
        // At an open end one job, whichever it is, does not pay.
        let refund = |prices: &[i64], machine: usize| {
            -prices[..jobs * machines]
                .iter()
                .skip(machine)
                .step_by(machines)
                .max()
                .expect("there are jobs")
        };
        for machine in 0..machines {
            if front.is_none() {
                self.leaving[jobs * machines + machine] = refund(&self.entering, machine);
            }
            if back.is_none() {
                self.entering[jobs * machines + machine] = refund(&self.leaving, machine);
            }
        }
        for prices in
            self.leaving.chunks_exact(machines).chain(self.entering.chunks_exact(machines))
        {
            self.totals.iter_mut().zip(prices).for_each(|(total, price)| *total += price);
        }
    }

    /// A bound on a machine's other setups, once `from` is followed by `to`. Both are places among
    /// the unscheduled jobs, where the place after the last is the front or the back.
    #[inline(always)]
    pub(super) fn rest(&self, machine: usize, from: usize, to: usize) -> u64 {
        let paid = self.leaving[from * self.machines + machine]
            + self.entering[to * self.machines + machine];
        (self.totals[machine] - paid).max(0) as u64
    }
}
