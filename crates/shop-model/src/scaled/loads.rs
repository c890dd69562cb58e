//! Sums over the rows of a line, from which the searches make their bounds.

use anytime::search::Arrange;

use super::ScaledLine;

/// What every order takes at its two ends.
pub struct Ends {
    /// No job starts on a machine before this.
    pub heads: Vec<u64>,
    /// At least this passes after the last job has left a machine.
    pub tails: Vec<u64>,
}

impl ScaledLine {
    /// The sum of the holds on each machine.
    pub fn loads(&self) -> Vec<u64> {
        let mut loads = vec![0; self.machines()];
        for row in 0..self.rows() {
            loads.iter_mut().zip(self.holds(row)).for_each(|(load, hold)| *load += hold);
        }
        loads
    }

    /// The least heads and tails. There must be a row.
    pub fn ends(&self) -> Ends {
        let (mut heads, mut tails) =
            (vec![u64::MAX; self.machines()], vec![u64::MAX; self.machines()]);
        for row in 0..self.rows() {
            let (mut head, mut rest) = (self.release(row), self.steps(row).iter().sum::<u64>());
            for (machine, (step, hold)) in self.steps(row).iter().zip(self.holds(row)).enumerate() {
                heads[machine] = heads[machine].min(head);
                tails[machine] = tails[machine].min(rest - hold);
                (head, rest) = (head + step, rest - step);
            }
        }
        Ends { heads, tails }
    }

    /// For each machine, a time before which it cannot be done with some rows: the largest sum of the
    /// least head and the holds of the first few. It is best with the latest release dates first.
    pub fn completions(&self, rows: impl Iterator<Item = usize>) -> Vec<u64> {
        let machines = self.machines();
        let (mut heads, mut loads) = (vec![u64::MAX; machines], vec![0; machines]);
        let mut completions = vec![0; machines];
        for row in rows {
            let mut head = self.release(row);
            for (machine, (step, hold)) in self.steps(row).iter().zip(self.holds(row)).enumerate() {
                heads[machine] = heads[machine].min(head);
                loads[machine] += hold;
                completions[machine] = completions[machine].max(heads[machine] + loads[machine]);
                head += step;
            }
        }
        completions
    }

    /// One row of each class of setups, with the number of rows in that class.
    pub fn class_leaders(&self) -> Vec<(usize, usize)> {
        let mut rows = Vec::from_iter(0..self.rows());
        rows.arrange_by_key(|&row| self.setup_class(row));
        let classes = rows.chunk_by(|&a, &b| self.setup_class(a) == self.setup_class(b));
        classes.map(|rows| (rows[0], rows.len())).collect()
    }

    /// No makespan of any of the rows in any order, and no head or tail, exceeds this.
    pub fn horizon(&self) -> u64 {
        let longest_setup = self.setups.longest;
        let latest_release = (0..self.rows()).map(|row| self.release(row)).max().unwrap_or(0);
        // Lanes also hold places in an order.
        latest_release + self.steps.iter().sum::<u64>() + self.rows() as u64 * (longest_setup + 1)
    }
}
