//! The calendar of the project with its holidays, and that of each crew with its closures.
//!
//! Project counts a lag on the first and the work on the second. So a lag or a setup runs on during a
//! closure, as it does in the plan.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use pathshop_message::{fault, hint, quoted};
use pathshop_model::Date;

use super::activities::Plan;
use super::clock::{Clock, DAY, MOST_SPANS, TimeOfDay, seconds_of};
use super::resources::Crews;
use super::xml::Xml;

/// The number of the project's calendar. Those of the crews follow it.
pub(super) const OF_THE_PROJECT: usize = 1;

/// The spans of work from one midnight to the next, in seconds.
type Work = Vec<[u32; 2]>;
/// The days that differ from the usual week, by their numbers.
type Exceptions = BTreeMap<u64, Work>;

pub(super) fn write(xml: &mut Xml, plan: &Plan, crews: &Crews) -> io::Result<()> {
    let stages = 0..plan.closures.len();
    let closed = stages.map(|stage| closed_days(plan, stage)).collect::<io::Result<Vec<_>>>()?;
    xml.group("Calendars", |xml| {
        xml.group("Calendar", |xml| {
            xml.put("UID", OF_THE_PROJECT)?.put("Name", "Working time")?;
            xml.put("IsBaseCalendar", 1)?.put("BaseCalendarUID", -1)?;
            xml.group("WeekDays", |xml| week(xml, plan.clock))?;
            let name: fn(&Work) -> &str =
                |work| if work.is_empty() { "Holiday" } else { "Working day" };
            exceptions(xml, name, &holidays(plan.clock))
        })?;
        crews.all().try_for_each(|crew| {
            xml.group("Calendar", |xml| {
                xml.put("UID", crew.calendar())?.name("Name", &crew.name)?;
                xml.put("IsBaseCalendar", 0)?.put("BaseCalendarUID", OF_THE_PROJECT)?;
                exceptions(xml, |_| "Closed", &closed[crew.stage])
            })
        })
    })
}

fn week(xml: &mut Xml, clock: &Clock) -> io::Result<()> {
    // The number of a Sunday, with which Project's week begins.
    const SUNDAY: u64 = 6;
    (0..7).try_for_each(|day| {
        xml.group("WeekDay", |xml| {
            working_times(xml.put("DayType", day + 1)?, &usual_work(clock, SUNDAY + day))
        })
    })
}

fn usual_work(clock: &Clock, day: u64) -> Work {
    clock.work_of_a_day([day - 1, day].map(|day| clock.calendar.week().holds(day)))
}

fn real_work(clock: &Clock, day: u64) -> Work {
    clock.work_of_a_day([day - 1, day].map(|day| clock.calendar.works_on(day)))
}

/// A holiday or an added working day also changes the next day, where a night shift would have run on into that.
fn holidays(clock: &Clock) -> Exceptions {
    let holidays = clock
        .calendar
        .days_off()
        .chain(clock.calendar.days_added())
        .filter(|&day| Clock::has_date(day));
    let days: BTreeSet<_> = holidays.flat_map(|day| [day.number(), day.number() + 1]).collect();
    let days = days.into_iter().map(|day| (day, real_work(clock, day)));
    days.filter(|(day, work)| *work != usual_work(clock, *day)).collect()
}

fn closed_days(plan: &Plan, stage: usize) -> io::Result<Exceptions> {
    let (clock, mut days) = (plan.clock, Exceptions::new());
    for &span in &plan.closures[stage].0 {
        let [from, to] = clock.span(span).map(seconds_of);
        for day in from / i64::from(DAY)..=(to - 1) / i64::from(DAY) {
            let [from, to] =
                [from, to].map(|it| (it - day * i64::from(DAY)).clamp(0, DAY.into()) as u32);
            let work = days.entry(day as u64).or_insert_with(|| real_work(clock, day as u64));
            let rest = |&[start, end]: &[u32; 2]| [[start, end.min(from)], [start.max(to), end]];
            *work = work.iter().flat_map(rest).filter(|[start, end]| start < end).collect();
        }
    }
    match days.iter().find(|(_, work)| work.len() > MOST_SPANS) {
        None => Ok(days),
        Some((&day, _)) => Err(io::Error::other(fault!(
            "the closures of {} cut {} into more than the {MOST_SPANS} spans of work that a day of \
             Microsoft Project can have; join some of those given with {}",
            quoted(&plan.instance.machines()[stage]),
            date(day),
            hint!("closed")
        ))),
    }
}

/// Days in a row with the same work become one exception.
fn exceptions(xml: &mut Xml, name: fn(&Work) -> &str, days: &Exceptions) -> io::Result<()> {
    /// Project's code for an exception that holds on each day of its period.
    const DAILY: u8 = 1;
    if days.is_empty() {
        return Ok(());
    }
    let days = Vec::from_iter(days);
    let mut runs = days.chunk_by(|one, next| one.0 + 1 == *next.0 && one.1 == next.1);
    xml.group("Exceptions", |xml| {
        runs.try_for_each(|run| {
            xml.group("Exception", |xml| {
                xml.put("EnteredByOccurrences", 0)?.group("TimePeriod", |xml| {
                    xml.put("FromDate", format_args!("{}T00:00:00", date(*run[0].0)))?;
                    let last = date(*run[run.len() - 1].0);
                    xml.put("ToDate", format_args!("{last}T23:59:00")).map(drop)
                })?;
                xml.put("Occurrences", run.len())?
                    .put("Name", name(run[0].1))?
                    .put("Type", DAILY)?;
                working_times(xml, run[0].1)
            })
        })
    })
}

fn working_times(xml: &mut Xml, work: &Work) -> io::Result<()> {
    xml.put("DayWorking", u8::from(!work.is_empty()))?;
    if work.is_empty() {
        return Ok(());
    }
    xml.group("WorkingTimes", |xml| {
        work.iter().try_for_each(|&[start, end]| {
            xml.group("WorkingTime", |xml| {
                xml.put("FromTime", TimeOfDay(start))?.put("ToTime", TimeOfDay(end)).map(drop)
            })
        })
    })
}

fn date(day: u64) -> Date {
    Date::from_number(day).expect("the day lies in the years that Project knows")
}
