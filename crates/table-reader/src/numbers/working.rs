//! How a time follows from an amount of work and a rate, or a time for one unit of it.

use ticks::Exact;

use crate::names::Measure;

/// Where a row says how much work it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Amount {
    pub(crate) column: usize,
    /// The column of the other chainage, where the amount is the length between two.
    pub(crate) start: Option<usize>,
    pub(crate) measure: Measure,
}

/// A column whose times have to be worked out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Working {
    pub(crate) column: usize,
    /// Without an amount, each job is one piece.
    pub(crate) amount: Option<Amount>,
    /// The unit of work that the column's numbers are about.
    pub(crate) each: Measure,
    /// Whether they are work in a unit of time, and not time for a unit of work.
    pub(crate) is_rate: bool,
}

impl Amount {
    pub(crate) fn columns(self) -> impl Iterator<Item = usize> {
        self.start.into_iter().chain([self.column])
    }
}

impl Working {
    /// The time for the work from `start` to `end`, at the column's `own` number. An amount that states no
    /// unit has that of the column.
    pub(crate) fn time(&self, own: f64, [start, end]: [f64; 2]) -> Exact {
        let amount = self.amount.map(|amount| (amount.measure, amount.start.is_some()));
        let Some((measure, is_between)) = amount else { return Exact::of(own) };
        let (start, end) = if is_between { (start.min(end), start.max(end)) } else { (start, end) };
        let each = self.each.size.unwrap_or(1.0);
        let is_counted =
            [measure, self.each].map(|it| it.dimension) == [Measure::PIECE.dimension; 2];
        let size = measure.size.filter(|_| measure.dimension == self.each.dimension);
        let size = size.unwrap_or(if is_counted { 1.0 } else { each });
        let work = Exact::of(end).plus(Exact::of(-start)).times(Exact::of(size));
        match self.is_rate {
            _ if start == end => Exact::of(0.0),
            true => work.over(Exact::of(own).times(Exact::of(each))),
            false => work.times(Exact::of(own)).over(Exact::of(each)),
        }
    }
}
