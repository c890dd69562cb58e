//! A mix with its own weights at each position of the order, so that its chains can go down the line.
//!
//! The cheapest tour is a shortest path through one layer of all jobs for each position.

use ordered_float::OrderedFloat;
use pathshop_simd::{Level, dispatch};

use super::lengths::{Lengths, MOST_UNITS};
use super::{Arcs, Prices, Relaxation, blend, observe};

pub(super) struct Positions {
    /// What each job costs as the first and as the last, and a matrix for each step between them.
    firsts: Vec<i32>,
    lasts: Vec<i32>,
    steps: Vec<i32>,
    /// Each job's own time under the mix. It is paid back at each visit, so that the prices need not
    /// learn how long each job is.
    own_times: Vec<i32>,
    /// For each position and job, the least cost of getting there, above the least of that position.
    distances: Vec<i32>,
    /// The means over the tours so far: of the head and the tail on each machine, and of each kind of
    /// stride at each step.
    seen_heads: Vec<f32>,
    seen_tails: Vec<f32>,
    seen_strides: Vec<f32>,
}

impl Positions {
    pub(super) fn new(lengths: &Lengths) -> Self {
        let (&Lengths { jobs, width, .. }, machines) = (lengths, lengths.heads.len());
        Self {
            firsts: vec![0; jobs],
            lasts: vec![0; jobs],
            steps: vec![0; (jobs - 1) * jobs * width],
            own_times: vec![0; jobs],
            distances: vec![0; jobs * width],
            seen_heads: vec![0.0; machines],
            seen_tails: vec![0.0; machines],
            seen_strides: vec![0.0; (jobs - 1) * lengths.kinds.len()],
        }
    }

    fn observe(&mut self, lengths: &Lengths, tour: &Arcs, shift: u32) {
        let [[_, first], between @ .., [last, _]] = &tour[..] else { unreachable!("two ends") };
        for (machine, (heads, tails)) in lengths.heads.iter().zip(&lengths.tails).enumerate() {
            observe(&mut self.seen_heads[machine], heads[*first] as f32, shift);
            observe(&mut self.seen_tails[machine], tails[*last] as f32, shift);
        }
        for (seen, &[from, to]) in self.seen_strides.chunks_mut(lengths.kinds.len()).zip(between) {
            let strides = seen.iter_mut().zip(lengths.between(from, to));
            strides.for_each(|(mean, length)| observe(mean, length, shift));
        }
    }

    /// The kind of stride at each step of the longest chain for the tours so far.
    fn longest_chain(&self, lengths: &Lengths) -> Vec<usize> {
        let (machines, kinds) = (self.seen_tails.len(), &lengths.kinds);
        let (mut rests, mut earlier) = (self.seen_tails.clone(), vec![0.0; machines]);
        let mut choices = vec![0; (lengths.jobs - 1) * machines];
        let steps = self.seen_strides.chunks(kinds.len()).zip(choices.chunks_mut(machines));
        for (seen, choices) in steps.rev() {
            earlier.fill(f32::NEG_INFINITY);
            for (kind, (&[from, to], length)) in kinds.iter().zip(seen).enumerate() {
                if length + rests[to] > earlier[from] {
                    (earlier[from], choices[from]) = (length + rests[to], kind);
                }
            }
            std::mem::swap(&mut rests, &mut earlier);
        }
        let whole = |&machine: &usize| OrderedFloat(self.seen_heads[machine] + rests[machine]);
        let mut machine = (0..machines).max_by_key(whole).expect("there is a machine");
        let follow = |choices: &[usize]| {
            let kind = choices[machine];
            machine = kinds[kind][1];
            kind
        };
        choices.chunks(machines).map(follow).collect()
    }

    /// Blends a chain into the costs of the two ends and into the jobs' own times.
    fn blend_ends(&mut self, lengths: &Lengths, chain: &[usize], shift: u32) {
        let mut visits = vec![0; lengths.holds.len()];
        chain.iter().for_each(|&kind| visits[lengths.kinds[kind][0]] += 1);
        let (first, last) = (lengths.kinds[chain[0]][0], lengths.kinds[chain[chain.len() - 1]][1]);
        for job in 0..lengths.jobs {
            self.firsts[job] = blend(self.firsts[job], lengths.heads[first][job], shift);
            self.lasts[job] = blend(self.lasts[job], lengths.tails[last][job], shift);
            let holds = lengths.holds.iter().zip(&visits);
            let own: i64 = holds.map(|(holds, visits)| i64::from(holds[job]) * visits).sum();
            let own = (own / chain.len() as i64) as i32;
            self.own_times[job] = blend(self.own_times[job], own, shift);
        }
    }

    /// Pays the jobs of one position their rewards, and returns the least distance, which it takes off all.
    /// Cutting the others off can only lower the bound.
    fn settle(&mut self, position: usize, lengths: &Lengths, prices: &Prices) -> i64 {
        let distances = &mut self.distances[position * lengths.width..][..lengths.jobs];
        let rewards = prices.rewards.iter().zip(&self.own_times);
        distances.iter_mut().zip(rewards).for_each(|(it, (reward, own))| *it -= reward + own);
        let least = *distances.iter().min().expect("there is a job");
        distances.iter_mut().for_each(|it| *it = (*it - least).min(2 * MOST_UNITS));
        least.into()
    }

    /// Blends a kind of stride into the costs of one step, and finds the distances after that step.
    #[inline(always)]
    fn step(&mut self, step: usize, kind: usize, lengths: &Lengths, prices: &Prices, shift: u32) {
        let &Lengths { jobs, width, .. } = lengths;
        let (before, after) = self.distances[step * width..][..2 * width].split_at_mut(width);
        let classes = &prices.classes[..width];
        after.fill(i32::MAX);
        let matrix = self.steps[step * jobs * width..][..jobs * width].chunks_exact_mut(width);
        for (from, costs) in matrix.enumerate() {
            let (distance, class, own) = (before[from], classes[from], after[from]);
            let within = distance + prices.fees[class as usize];
            let arcs = costs.iter_mut().zip(lengths.row(kind, from)).zip(classes);
            for (((cost, &length), &to_class), least) in arcs.zip(&mut *after) {
                *cost = blend(*cost, length, shift);
                *least = (*least).min(*cost + if to_class == class { within } else { distance });
            }
            // A job does not follow itself.
            after[from] = own;
        }
    }

    /// Follows the distances back from the last job.
    fn trace(&self, last: usize, lengths: &Lengths, prices: &Prices, tour: &mut Arcs) {
        let &Lengths { jobs, width, .. } = lengths;
        tour[jobs] = [last, jobs];
        for step in (0..jobs - 1).rev() {
            let to = tour[step + 2][0];
            let cost = |&from: &usize| {
                let stride = self.steps[(step * jobs + from) * width + to];
                self.distances[step * width + from] + stride + prices.fee(from, to)
            };
            let from = (0..jobs).filter(|&from| from != to).min_by_key(cost);
            tour[step + 1] = [from.expect("there are two jobs"), to];
        }
        tour[0] = [jobs, tour[1][0]];
    }
}

impl Relaxation for Positions {
    fn play(&mut self, lengths: &Lengths, prices: &Prices, shift: u32, tour: &mut Arcs) -> i64 {
        let &Lengths { jobs, width, .. } = lengths;
        self.observe(lengths, tour, shift);
        let chain = self.longest_chain(lengths);
        self.blend_ends(lengths, &chain, shift);

        self.distances[..jobs].copy_from_slice(&self.firsts);
        let mut cost = self.settle(0, lengths, prices);
        for (step, &kind) in chain.iter().enumerate() {
            dispatch!(Level::new(), _ => self.step(step, kind, lengths, prices, shift));
            cost += self.settle(step + 1, lengths, prices);
        }
        let ending = |job: usize| self.distances[(jobs - 1) * width + job] + self.lasts[job];
        let last = (0..jobs).min_by_key(|&job| ending(job)).expect("there is a job");
        self.trace(last, lengths, prices, tour);
        let own_times: i64 = self.own_times.iter().map(|&time| i64::from(time)).sum();
        cost + i64::from(ending(last) - prices.rewards[jobs]) + own_times
    }
}
