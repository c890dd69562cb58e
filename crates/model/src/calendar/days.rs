//! The days and the hours of a calendar, for the crates that describe it or hand it on.

use super::{Calendar, Date, Workdays, WorkingHours};

#[doc(hidden)]
impl Calendar {
    /// The days of the week on which work is done.
    pub fn week(&self) -> Workdays {
        self.settings.workdays
    }

    /// The spans of a working day, where it has any.
    pub fn hours(&self) -> Option<&WorkingHours> {
        self.settings.working_hours.as_ref()
    }

    /// The number of workdays in a week.
    pub fn days_a_week(&self) -> u64 {
        self.settings.workdays.before(7)
    }

    /// The holidays that fall on a workday, in order.
    pub fn days_off(&self) -> impl Iterator<Item = Date> {
        self.days_off.iter().copied().filter_map(Date::from_number)
    }

    /// The working days that fall on no workday, in order.
    pub fn days_added(&self) -> impl Iterator<Item = Date> {
        self.days_added.iter().copied().filter_map(Date::from_number)
    }

    /// The last day up to which the holidays are known, where a file has listed them.
    pub(crate) fn last_listed(&self) -> Option<Date> {
        self.settings.holidays_until
    }

    /// Whether work is done on the day of this number.
    pub fn works_on(&self, day: u64) -> bool {
        self.settings.workdays.holds(day) && self.days_off.binary_search(&day).is_err()
            || self.days_added.binary_search(&day).is_ok()
    }
}
