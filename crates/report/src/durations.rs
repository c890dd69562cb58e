//! Lengths of time as a client reads them: rounded, and with their unit.

use pathshop_model::TimeUnit;

use crate::figures::amount;
use crate::view::View;

/// A plan of at least so many working days is told in those, whatever its times count.
const FEWEST_DAYS: f64 = 10.0;

/// The unit in which the page and the picture tell durations.
#[derive(Clone, Copy)]
pub(crate) struct Durations<'a> {
    view: &'a View<'a>,
    /// The length of that unit in the plan's times, and its name in the plural.
    unit: Option<(f64, &'static str)>,
}

impl<'a> Durations<'a> {
    pub(crate) fn of(view: &'a View<'a>) -> Self {
        let makespan = view.solution.makespan.unwrap_or(0.0);
        let unit = match &view.solution.calendar {
            Some(it)
                if it.unit() == TimeUnit::Days || makespan >= FEWEST_DAYS * it.day_length() =>
            {
                Some((it.day_length(), "working days"))
            }
            _ => view.time_unit().map(|unit| (1.0, name(unit))),
        };
        Self { view, unit }
    }

    /// "working days", where the unit is known.
    pub(crate) fn unit(self) -> Option<&'static str> {
        self.unit.map(|(_, name)| name)
    }

    /// "873.4".
    pub(crate) fn figure(self, time: f64) -> String {
        self.unit.map_or_else(|| self.view.figure(time), |(length, _)| amount(time / length))
    }

    /// "873.4 working days".
    pub(crate) fn text(self, time: f64) -> String {
        match (self.figure(time), self.unit()) {
            (figure, Some(unit)) if figure == "1" => format!("1 {}", unit.trim_end_matches('s')),
            (figure, Some(unit)) => format!("{figure} {unit}"),
            (figure, None) => figure,
        }
    }

    /// "2 d", for where room is short.
    pub(crate) fn brief(self, time: f64) -> String {
        let symbol = match self.unit() {
            None => "",
            Some("hours") => " h",
            Some("minutes") => " min",
            Some("seconds") => " s",
            Some(_) => " d",
        };
        self.figure(time) + symbol
    }

    /// "12 working days later", for a time beside that of the main plan. The `words` are for less and
    /// for more. It is `None` where the two are the same.
    pub(crate) fn change(self, time: f64, main: f64, words: [&str; 2]) -> Option<String> {
        let change = ticks::Exact::of(time).plus(ticks::Exact::of(-main)).to_f64();
        let word = words[usize::from(change > 0.0)];
        (change != 0.0).then(|| format!("{} {word}", self.text(change.abs())))
    }
}

pub(crate) fn name(unit: TimeUnit) -> &'static str {
    match unit {
        TimeUnit::Hours => "hours",
        TimeUnit::Minutes => "minutes",
        TimeUnit::Seconds => "seconds",
        _ => "days",
    }
}
