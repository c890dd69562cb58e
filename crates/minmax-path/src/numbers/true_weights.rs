//! The weights as they were given, as exact decimals.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;
use path_graph::compact::Trip;
use ticks::{BigTime, Table};

/// The weights of a trip's network, by the origins of its arcs.
pub(crate) struct TrueWeights<'a> {
    pub(crate) trip: &'a Trip,
    /// The rows that were asked for so far.
    rows: RefCell<HashMap<usize, Rc<[BigTime]>>>,
    /// A number with the most decimal places so far. Numbers with equal places add far more quickly.
    finest: RefCell<BigTime>,
}

impl<'a> TrueWeights<'a> {
    pub(crate) fn new(trip: &'a Trip) -> Self {
        let finest = RefCell::new(BigTime::from_ticks(1, trip.arcs.table.scale()));
        Self { trip, rows: RefCell::default(), finest }
    }

    pub(crate) fn table(&self) -> &'a Table {
        &self.trip.arcs.table
    }

    /// The row of an arc in the table.
    pub(crate) fn row(&self, origin: u32) -> usize {
        self.trip.step(origin).row as usize
    }

    /// One weight of an arc, as the float that stands for it.
    pub(crate) fn float(&self, origin: u32, weight: usize) -> f64 {
        self.table().time(self.row(origin), weight)
    }

    /// The weights of an arc.
    pub(crate) fn of_arc(&self, origin: u32) -> Rc<[BigTime]> {
        let (table, row) = (self.table(), self.row(origin));
        let convert = || {
            let weights = (0..table.columns()).map(|weight| table.big_time(row, weight));
            let mut numbers: Vec<BigTime> = weights.chain([self.finest.take()]).collect();
            BigTime::align(&mut numbers);
            self.finest.replace(numbers.pop().expect("added last"));
            numbers.into()
        };
        Rc::clone(self.rows.borrow_mut().entry(row).or_insert_with(convert))
    }

    /// The sum of each weight over a path.
    pub(crate) fn totals(&self, origins: &[u32]) -> Vec<BigTime> {
        let table = self.table();
        let from_ticks = |weight: usize| {
            let mut ticks = origins.iter().map(|&origin| table.row(self.row(origin))[weight]);
            Some(BigTime::from_ticks(ticks.try_fold(0, u64::checked_add)?, table.scale()))
        };
        if table.rounding().is_none()
            && let Some(totals) = (0..table.columns()).map(from_ticks).collect()
        {
            return totals;
        }
        let mut totals = vec![BigTime::default(); table.columns()];
        for &origin in origins {
            let weights = self.of_arc(origin);
            totals.iter_mut().zip(&*weights).for_each(|(total, weight)| *total += weight);
        }
        totals
    }

    /// The number of exact numbers that it holds.
    pub(crate) fn cached_numbers(&self) -> usize {
        self.rows.borrow().len() * self.table().columns()
    }
}
