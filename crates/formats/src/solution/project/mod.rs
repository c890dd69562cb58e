//! A plan for Microsoft Project, in the XML form that it calls MSPDI.
//!
//! Project works out all dates again from the durations, the links and the calendars. So the file
//! states why each task starts when it does, and its dates are only the result of that.
//!
//! Project passes over an element that stands out of turn. All are written in the order of its schema.

mod activities;
mod calendars;
mod clock;
mod closures;
mod links;
mod resources;
mod tasks;
mod xml;

use std::io::{self, Write};

use pathshop_message::{Result, fault, hint};
use pathshop_model::solution::{Solution, Task};
use pathshop_model::{Calendar, Instance};

use self::activities::Plan;
use self::clock::{Clock, Duration, Stamp, TimeOfDay};
use self::resources::Crews;
use self::xml::Xml;

/// The clock of a plan, where the file can hold a solution of this task with this calendar.
pub(super) fn clock(task: Task, calendar: Option<&Calendar>) -> Result<Clock> {
    match calendar {
        _ if task == Task::Route => Err(fault!(
            "a plan for Microsoft Project holds a schedule, and a route alone has none; choose \
             another form"
        )),
        None => Err(fault!(
            "a plan for Microsoft Project needs dates; give the first day of work with {}",
            hint!("start-date")
        )),
        Some(calendar) => Clock::new(calendar),
    }
}

pub(super) fn write(
    instance: &Instance,
    solution: &Solution,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut clock = clock(solution.task(), solution.calendar.as_ref()).map_err(io::Error::other)?;
    clock.pause_at(instance.jobs().closures().iter().flat_map(|it| [it.start, it.end]));
    clock.reaches(solution.makespan.unwrap_or(0.0)).map_err(io::Error::other)?;
    let plan = Plan::new(instance, solution, &clock).map_err(io::Error::other)?;
    let crews = Crews::new(&plan);
    Xml::document(out, |xml| {
        settings(xml, &plan)?;
        tasks::custom_fields(xml, &plan)?;
        calendars::write(xml, &plan, &crews)?;
        tasks::write(xml, &plan)?;
        crews.write_resources(xml)?;
        crews.write_assignments(xml)
    })
}

fn settings(xml: &mut Xml, plan: &Plan) -> io::Result<()> {
    /// The version of Project 2010, which is the first to know of tasks that are scheduled by hand.
    const VERSION: u8 = 14;
    /// The code of ISO 4217 for no currency. The schema asks for a code, and costs have none here.
    const NO_CURRENCY: &str = "XXX";
    let (clock, title) = (plan.clock, plan.title());
    let spans = clock.spans();
    let minutes = Duration(clock.day).minutes();
    xml.put("SaveVersion", VERSION)?.name("Name", &title)?.name("Title", &title)?;
    xml.put("ScheduleFromStart", 1)?;
    xml.put("StartDate", Stamp(clock.start(0)))?.put("FinishDate", Stamp(clock.end(plan.end())))?;
    xml.put("CurrencyCode", NO_CURRENCY)?.put("CalendarUID", calendars::OF_THE_PROJECT)?;
    xml.put("DefaultStartTime", TimeOfDay(spans[0][0]))?;
    xml.put("DefaultFinishTime", TimeOfDay(spans[spans.len() - 1][1]))?;
    xml.put("MinutesPerDay", minutes)?.put("MinutesPerWeek", minutes * clock.days_a_week())?;
    xml.put("DefaultTaskType", tasks::FIXED_UNITS)?.put("DurationFormat", clock.format)?;
    xml.put("NewTasksEffortDriven", 0)?.put("NewTasksEstimated", 0)?;
    xml.maybe("StatusDate", plan.now.map(|now| Stamp(clock.start(now))))?;
    xml.put("NewTasksAreManual", 0).map(drop)
}
