//! The chain of operations that sets the makespan.

use super::Span;
use crate::{Operation, Schedule};

impl Schedule {
    /// A chain of operations from time 0 to the makespan, each starting as the one before it ends,
    /// on the same machine or for the same job. It visits every machine. Takes O(nm) time.
    ///
    /// Under rules, each operation sets the start of the next, across any lag or setup. The chain
    /// may then begin at a release date, and with blocking or no waiting step back up the line.
    ///
    /// ```
    /// let jobs = flowshop::Jobs::new([[1, 5], [2, 1]])?;
    /// let path = flowshop::Schedule::permutation(&jobs, [0, 1])?.critical_path();
    /// let steps: Vec<_> = path.iter().map(|step| (step.job, step.machine)).collect();
    /// assert_eq!(steps, [(0, 0), (0, 1), (1, 1)]);
    /// # Ok::<(), flowshop::Error>(())
    /// ```
    pub fn critical_path(&self) -> Vec<Operation> {
        if let Some(general) = &self.general {
            return general.critical_path();
        } else if let Some(ruled) = &self.ruled {
            return self.critical_path_on(ruled);
        }
        match self.exact_spans() {
            Some(spans) => self.critical_path_by(spans),
            None => self.critical_path_by(&self.spans),
        }
    }

    fn critical_path_by<T: Ord>(&self, spans: &[Span<T>]) -> Vec<Operation> {
        let span = |job: usize, machine: usize| &spans[job * self.machines + machine];
        let mut machine = self.machines() - 1;
        let Some(mut place) = self.order(machine).len().checked_sub(1) else { return Vec::new() };
        let mut path = Vec::new();
        loop {
            let order = self.order(machine);
            let job = order[place];
            path.push(self.operation(job, machine));
            if place > 0 && span(order[place - 1], machine).end == span(job, machine).start {
                place -= 1;
            } else if machine > 0 {
                machine -= 1;
                let found = self.order(machine).iter().position(|&other| other == job);
                place = found.expect("every order holds every job");
            } else {
                path.reverse();
                return path;
            }
        }
    }

    /// The m - 1 jobs at which the [critical path](Self::critical_path) steps to the next machine:
    /// u and v of the paper's equation (4) for three machines, and the one job of (5) for two.
    /// With blocking or no waiting there can be more, since the path also steps back.
    pub fn critical_jobs(&self) -> Vec<usize> {
        let path = self.critical_path();
        path.windows(2)
            .filter(|pair| pair[0].machine < pair[1].machine)
            .map(|pair| pair[0].job)
            .collect()
    }
}
