//! The calendar, as the readers of tables use it.

use std::any::Any;
use std::sync::Arc;

use pathshop_model::{Calendar, Date, Moment, TimeUnit};
use pathshop_table_reader::cell::{Stamp, Unit};
use pathshop_table_reader::{Dating, Edge, Reading};

#[derive(Debug)]
pub(crate) struct Dated(pub(crate) Calendar);

impl Dating for Dated {
    fn in_unit(&self, unit: Unit) -> Arc<dyn Dating> {
        Arc::new(Self(self.0.clone().time_unit(time_unit(unit))))
    }

    fn time(&self, Stamp { year, month, day, second }: Stamp, edge: Edge) -> Option<f64> {
        let date = Date::new(year, month, day)?;
        match (second.filter(|_| self.0.has_clock()), edge) {
            (Some(second), _) => self.0.time_at(Moment::new(date, second)?),
            (None, Edge::Morning) => Some(self.0.morning(date)),
            (None, Edge::Evening) => Some(self.0.evening(date)),
        }
    }

    fn day_seconds(&self) -> Option<f64> {
        self.0.day_seconds()
    }

    fn unit(&self) -> Unit {
        Unit::ALL.into_iter().find(|&unit| time_unit(unit) == self.0.unit()).unwrap_or(Unit::Days)
    }

    fn days_a_week(&self) -> f64 {
        self.0.days_a_week() as f64
    }

    fn has_clock(&self) -> bool {
        self.0.has_clock()
    }
}

/// The calendar of the options, in the unit of the times that were read.
pub(crate) fn calendar_of(reading: &Reading) -> Option<Calendar> {
    let dating = reading.calendar()?;
    (&*dating as &dyn Any).downcast_ref().map(|Dated(calendar)| calendar.clone())
}

pub(crate) fn time_unit(unit: Unit) -> TimeUnit {
    match unit {
        Unit::Days => TimeUnit::Days,
        Unit::Hours => TimeUnit::Hours,
        Unit::Minutes => TimeUnit::Minutes,
        Unit::Seconds => TimeUnit::Seconds,
    }
}
