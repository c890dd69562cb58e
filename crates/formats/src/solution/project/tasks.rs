//! The tasks: the project, a summary for each job, and below that the job's operations.

use std::io;

use pathshop_model::{DistanceUnit, Figure};

use super::activities::{Activity, Constraint, Group, Plan, State};
use super::clock::{Duration, Stamp, TICK, Tick, seconds_of};
use super::links::Link;
use super::xml::Xml;

/// Project's code for a task that takes as long as its crew needs for the work.
pub(super) const FIXED_UNITS: u8 = 0;
/// Its codes for the kinds of constraint.
const AS_SOON_AS_POSSIBLE: u8 = 0;
const START_NO_EARLIER_THAN: u8 = 4;
const FINISH_NO_EARLIER_THAN: u8 = 6;
/// Its codes for the kinds of link.
const FINISH_TO_START: u8 = 1;
const START_TO_START: u8 = 3;
/// The seconds of a day, an hour and a minute on the clock, each with Project's code for that unit.
const ELAPSED_UNITS: [(i64, u8); 3] = [(86_400, 8), (3_600, 6), (60, 4)];

/// One of Project's custom fields, with its number and its own name.
struct Field(u32, &'static str);

const TRADE: Field = Field(188_743_731, "Text1");
const JOB: Field = Field(188_743_734, "Text2");
const DISTANCES: [Field; 2] = [Field(188_743_767, "Number1"), Field(188_743_768, "Number2")];

/// What a summary and an operation both have.
struct Task<'a> {
    uid: usize,
    name: String,
    /// 0 for the project, 1 for a job and 2 for an operation.
    level: u8,
    group: Option<&'a Group<'a>>,
    /// Its operations. For an operation, it is that alone.
    activities: &'a [Activity],
    deadline: Option<Tick>,
}

/// Gives the custom fields the names under which Project shows them.
pub(super) fn custom_fields(xml: &mut Xml, plan: &Plan) -> io::Result<()> {
    let job = if plan.distance_unit.is_some() { "Segment" } else { "Job" };
    let mut fields = vec![(&TRADE, "Trade".to_owned()), (&JOB, job.to_owned())];
    if let Some(unit) = plan.distance_unit {
        let unit = match unit {
            DistanceUnit::Metres => " (m)",
            DistanceUnit::Arcs => " (segments)",
            _ => "",
        };
        let names = ["Start", "End"].map(|end| format!("{end} distance{unit}"));
        fields.extend(DISTANCES.iter().zip(names));
    }
    xml.group("ExtendedAttributes", |xml| {
        fields.iter().try_for_each(|(Field(id, name), alias)| {
            xml.group("ExtendedAttribute", |xml| {
                xml.put("FieldID", id)?.put("FieldName", name)?.put("Alias", alias).map(drop)
            })
        })
    })
}

pub(super) fn write(xml: &mut Xml, plan: &Plan) -> io::Result<()> {
    let all = &plan.activities[..];
    let project =
        Task { uid: 0, name: plan.title(), level: 0, group: None, activities: all, deadline: None };
    xml.group("Tasks", |xml| {
        project.write(xml, plan)?;
        for (earlier, group) in plan.groups.iter().enumerate() {
            let name = match group.ends {
                Some([(from, _), (to, _)]) => format!("{}: {from} to {to}", group.id),
                None => group.id.to_owned(),
            };
            let (uid, activities) =
                (earlier + group.activities.start + 1, &all[group.activities.clone()]);
            let summary =
                Task { uid, name, level: 1, group: Some(group), activities, deadline: None };
            summary.write(xml, plan)?;
            for (place, activity) in activities.iter().enumerate() {
                let trade = &plan.instance.machines()[activity.operation.machine];
                let task = Task {
                    uid: activity.uid,
                    name: format!("{trade} {}", group.id),
                    level: 2,
                    activities: std::slice::from_ref(activity),
                    deadline: group.due.filter(|_| place + 1 == activities.len()),
                    ..summary
                };
                task.write(xml, plan)?;
            }
        }
        Ok(())
    })
}

impl Task<'_> {
    fn write(&self, xml: &mut Xml, plan: &Plan) -> io::Result<()> {
        xml.group("Task", |xml| {
            xml.put("UID", self.uid)?.put("ID", self.uid)?.name("Name", &self.name)?;
            xml.put("Active", 1)?.put("Manual", 0)?.put("Type", FIXED_UNITS)?;
            xml.put("OutlineLevel", self.level)?;
            self.times(xml, plan)?;
            self.constraint(xml, plan)?;
            xml.note_if_cut(&self.name)?;
            for link in self.operation().iter().flat_map(|activity| &activity.links) {
                xml.group("PredecessorLink", |xml| write_link(xml, plan, link))?;
            }
            self.custom_values(xml, plan)
        })
    }

    /// Its operation, unless it is a summary.
    fn operation(&self) -> Option<&Activity> {
        self.activities.first().filter(|_| self.level == 2)
    }

    fn times(&self, xml: &mut Xml, plan: &Plan) -> io::Result<()> {
        let (clock, all) = (plan.clock, || self.activities.iter());
        let moments = || all().map(|it| it.moments(clock));
        let start = Stamp(moments().map(|it| it[0]).min().unwrap_or(clock.start(0)));
        let finish = Stamp(moments().map(|it| it[1]).max().unwrap_or(clock.start(0)));
        let (work, done) = all().fold((0, 0), |(work, done), it| (work + it.work, done + it.done));
        let state = match all().next().map_or(State::Open, |first| first.state) {
            state if all().all(|it| it.state == state) => state,
            _ => State::Running,
        };
        let (duration, passed) = self.operation().map(|_| (work, done)).unwrap_or_else(|| {
            let length = all().map(|it| it.span[1]).max().unwrap_or(0)
                - all().map(|it| it.span[0]).min().unwrap_or(0);
            (length, (length as f64 * done as f64 / work.max(1) as f64) as Tick)
        });
        xml.put("Start", &start)?.put("Finish", &finish)?.put("Duration", Duration(duration))?;
        xml.put("DurationFormat", clock.format)?.put("Work", Duration(work))?;
        let is_running = self.operation().is_some() && state == State::Running;
        if let Some(now) = plan.now.filter(|_| is_running && 0 < done && done < work) {
            xml.put("Stop", Stamp(clock.end(now)))?.put("Resume", Stamp(clock.start(now)))?;
        }
        xml.put("EffortDriven", 0)?.put("Estimated", 0)?;
        xml.put("Milestone", u8::from(self.operation().is_some_and(|it| it.is_milestone)))?;
        xml.put("Summary", u8::from(self.level < 2 && all().len() > 0))?;
        // The file counts money in hundredths.
        let cost = self.group.filter(|_| self.level == 1).and_then(|group| group.cost);
        xml.maybe("FixedCost", cost.map(|cost| ticks::to_15_digits(100.0 * cost)))?;
        let percent = percent_done(state, done, work);
        xml.put("PercentComplete", percent)?.put("PercentWorkComplete", percent)?;
        xml.maybe("ActualStart", (state != State::Open).then_some(&start))?;
        xml.maybe("ActualFinish", (state == State::Finished).then_some(&finish))?;
        xml.put("ActualDuration", Duration(passed))?.put("ActualWork", Duration(done))?;
        xml.put("RemainingDuration", Duration(duration - passed))?;
        xml.put("RemainingWork", Duration(work - done)).map(drop)
    }

    fn constraint(&self, xml: &mut Xml, plan: &Plan) -> io::Result<()> {
        let clock = plan.clock;
        let (kind, date) = match self.operation().and_then(|activity| activity.constraint) {
            None => (AS_SOON_AS_POSSIBLE, None),
            Some(Constraint::StartNoEarlierThan(at)) => {
                (START_NO_EARLIER_THAN, Some(clock.start(at)))
            }
            Some(Constraint::FinishNoEarlierThan(at)) => {
                (FINISH_NO_EARLIER_THAN, Some(clock.end(at)))
            }
        };
        xml.put("ConstraintType", kind)?.put("CalendarUID", -1)?;
        xml.maybe("ConstraintDate", date.map(Stamp))?;
        xml.maybe("Deadline", self.deadline.map(|due| Stamp(clock.end(due)))).map(drop)
    }

    fn custom_values(&self, xml: &mut Xml, plan: &Plan) -> io::Result<()> {
        let Some(group) = self.group else { return Ok(()) };
        let trade = self.operation().map(|it| &plan.instance.machines()[it.operation.machine]);
        let mut values = Vec::from_iter(trade.map(|trade| (&TRADE, trade.clone())));
        values.push((&JOB, group.id.to_owned()));
        let distances = group.ends.into_iter().flatten().map(|(_, it)| Figure(it).to_string());
        values.extend(DISTANCES.iter().zip(distances));
        values.iter().try_for_each(|(Field(id, _), value)| {
            xml.group("ExtendedAttribute", |xml| {
                xml.put("FieldID", id)?.name("Value", value).map(drop)
            })
        })
    }
}

fn write_link(xml: &mut Xml, plan: &Plan, link: &Link) -> io::Result<()> {
    let (clock, before) = (plan.clock, &plan.activities[link.predecessor]);
    let (kind, from) = match link.is_from_start {
        true => (START_TO_START, before.span[0]),
        false => (FINISH_TO_START, before.span[1]),
    };
    let (lag, format) = elapsed_lag(plan, link).unwrap_or((link.ready - from, clock.format));
    xml.put("PredecessorUID", before.uid)?.put("Type", kind)?;
    xml.put("LinkLag", lag)?.put("LagFormat", format).map(drop)
}

/// The length and the unit of a lag that runs on the clock. Not every program reads parts of a minute
/// there, so a lag that needs them is left to working time.
fn elapsed_lag(plan: &Plan, link: &Link) -> Option<(Tick, u8)> {
    let (clock, before) = (plan.clock, &plan.activities[link.predecessor]);
    let finish = seconds_of(before.moments(clock)[1]);
    // Without working hours, a part of a calendar day is not that part of 24 hours. The lag is then
    // the nearest one that is over at the same point of the work.
    let on_the_clock = |moment| (seconds_of(moment) - finish) / TICK;
    let nominal = link.elapsed.filter(|_| link.ready >= before.span[1])?;
    let lag =
        nominal.clamp(on_the_clock(clock.end(link.ready)), on_the_clock(clock.start(link.ready)));
    let unit = ELAPSED_UNITS.iter().find(|&(seconds, _)| lag * TICK % seconds == 0);
    unit.map(|&(_, format)| (lag, format))
}

/// Project takes work that is 100% done to be finished, so work that is running stays below that.
pub(super) fn percent_done(state: State, done: Tick, work: Tick) -> Tick {
    if state == State::Finished { 100 } else { (100 * done / work.max(1)).min(99) }
}
