//! The Lagrangian multipliers, which steer a relaxed tour towards a true one.

use super::Arcs;
use super::lengths::{Lengths, MOST_UNITS};
use crate::line::ScaledLine;
use crate::line::blocks::Classes;
use crate::params::tour_bound as params;

pub(super) struct Prices {
    /// What a tour earns for entering each job, and then the end. A true tour enters each once.
    pub(super) rewards: Vec<i32>,
    /// Each job's class of setups, in a row of a matrix.
    pub(super) classes: Vec<u32>,
    /// What a tour pays for each step within a class. A true tour takes fewer than the class has jobs.
    /// Without this, the relaxation would mix tours that each stay in one family and have no setups.
    pub(super) fees: Vec<i32>,
    most_steps_within: Vec<i64>,
    /// The length of a usual stride, which sets the pace of the learning.
    usual_length: f64,
}

impl Prices {
    pub(super) fn new(line: &ScaledLine, lengths: &Lengths) -> Self {
        let (jobs, numbering) = (line.rows(), Classes::new(line));
        let mut classes = Vec::from_iter((0..jobs).map(|row| numbering.of(Some(row)) as u32));
        let mut most_steps_within = vec![-1; *classes.iter().max().expect("a job") as usize + 1];
        classes.iter().for_each(|&class| most_steps_within[class as usize] += 1);
        classes.resize(lengths.width, 0);
        let usual_length = lengths.grain.units(u64::MAX) as f64 / (jobs + line.machines()) as f64;
        let (rewards, fees) = (vec![0; jobs + 1], vec![0; most_steps_within.len()]);
        Self { rewards, classes, fees, most_steps_within, usual_length }
    }

    /// The fee for a step from one job to another.
    #[inline(always)]
    pub(super) fn fee(&self, from: usize, to: usize) -> i32 {
        let class = self.classes[from];
        if class == self.classes[to] { self.fees[class as usize] } else { 0 }
    }

    /// The least that a true tour earns, after its fees.
    pub(super) fn total(&self) -> i64 {
        let fees = self.fees.iter().zip(&self.most_steps_within);
        self.rewards.iter().map(|&reward| i64::from(reward)).sum::<i64>()
            - fees.map(|(&fee, steps)| i64::from(fee) * steps).sum::<i64>()
    }

    /// Takes a subgradient step, after so many rounds.
    pub(super) fn learn(&mut self, tour: &Arcs, rounds: u32) {
        let (jobs, pace) = (self.rewards.len() - 1, self.usual_length * params::pace(rounds));
        let (mut missing, mut entries) = (vec![1; jobs + 1], vec![0; self.fees.len()]);
        for &[from, to] in tour {
            missing[to] -= 1;
            if to < jobs && (from == jobs || self.classes[from] != self.classes[to]) {
                entries[self.classes[to] as usize] += 1;
            }
        }
        let moved = |price: i32, by: f64, least: i32| {
            (f64::from(price) + by).clamp(least.into(), MOST_UNITS.into()) as i32
        };
        // The rewards of a class rise with its fee, so that only the steps into the class get cheaper.
        let mut rises = vec![0; self.fees.len()];
        for (class, fee) in self.fees.iter_mut().enumerate() {
            if self.most_steps_within[class] > 0 {
                let by = params::FEE_PACE * pace * f64::from(1 - entries[class]);
                rises[class] = moved(*fee, by, 0) - *fee;
                *fee += rises[class];
            }
        }
        for (job, (reward, missing)) in self.rewards.iter_mut().zip(missing).enumerate() {
            let rise = if job < jobs { rises[self.classes[job] as usize] } else { 0 };
            *reward = moved(*reward, pace * f64::from(missing) + f64::from(rise), -MOST_UNITS);
        }
    }
}
