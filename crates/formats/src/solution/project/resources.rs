//! A resource for each crew, and its assignment to each of its tasks.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::activities::{Plan, State};
use super::calendars;
use super::clock::{Duration, Stamp};
use super::tasks::percent_done;
use super::xml::Xml;

/// Beyond so many crews of a stage, only those that work become resources.
const MOST_IDLE_CREWS: usize = 100;
/// Project's code for a resource that works, rather than being used up.
const WORKS: u8 = 1;

pub(super) struct Crews<'a> {
    plan: &'a Plan<'a>,
    /// By the stage, and the number of the crew at that stage.
    crews: BTreeMap<(usize, usize), Crew>,
}

pub(super) struct Crew {
    uid: usize,
    pub(super) stage: usize,
    pub(super) name: String,
}

impl Crew {
    /// The number of its calendar.
    pub(super) fn calendar(&self) -> usize {
        calendars::OF_THE_PROJECT + self.uid
    }
}

impl<'a> Crews<'a> {
    pub(super) fn new(plan: &'a Plan) -> Self {
        let (jobs, stages) = (plan.instance.jobs(), plan.instance.machines());
        let first = |stage| (0..jobs.crews(stage).min(MOST_IDLE_CREWS)).map(move |it| (stage, it));
        let working = plan.activities.iter().map(|it| (it.operation.machine, it.operation.crew));
        let all: BTreeSet<_> = (0..stages.len()).flat_map(first).chain(working).collect();
        let crew = |((stage, number), uid): ((usize, usize), usize)| {
            // Project lists a task's resources as in `dig[50%],lay`, and allows none of those signs.
            let trade = stages[stage].replace('[', "(").replace(']', ")").replace([',', ';'], " ");
            let name = match jobs.crews(stage) {
                1 => format!("{trade} crew"),
                _ => format!("{trade} crew {}", number + 1),
            };
            ((stage, number), Crew { uid, stage, name })
        };
        Self { plan, crews: all.into_iter().zip(1..).map(crew).collect() }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Crew> {
        self.crews.values()
    }

    pub(super) fn write_resources(&self, xml: &mut Xml) -> io::Result<()> {
        xml.group("Resources", |xml| {
            self.all().try_for_each(|crew| {
                xml.group("Resource", |xml| {
                    xml.put("UID", crew.uid)?.put("ID", crew.uid)?.name("Name", &crew.name)?;
                    xml.put("Type", WORKS)?;
                    xml.name("Group", &self.plan.instance.machines()[crew.stage])?;
                    xml.put("MaxUnits", 1)?.put("CalendarUID", crew.calendar()).map(drop)
                })
            })
        })
    }

    pub(super) fn write_assignments(&self, xml: &mut Xml) -> io::Result<()> {
        let mut assigned = self.plan.activities.iter().filter(|it| it.is_assigned());
        xml.group("Assignments", |xml| {
            assigned.try_for_each(|activity| {
                let crew = &self.crews[&(activity.operation.machine, activity.operation.crew)];
                let [start, finish] = self.plan.clock.span(activity.span).map(Stamp);
                let (work, done, state) = (activity.work, activity.done, activity.state);
                xml.group("Assignment", |xml| {
                    xml.put("UID", activity.uid)?.put("TaskUID", activity.uid)?;
                    xml.put("ResourceUID", crew.uid)?;
                    xml.put("PercentWorkComplete", percent_done(state, done, work))?;
                    xml.maybe("ActualFinish", (state == State::Finished).then_some(&finish))?;
                    xml.maybe("ActualStart", (state != State::Open).then_some(&start))?;
                    xml.put("ActualWork", Duration(done))?.put("Finish", &finish)?;
                    xml.put("RegularWork", Duration(work))?;
                    xml.put("RemainingWork", Duration(work - done))?.put("Start", &start)?;
                    xml.put("Units", 1)?.put("Work", Duration(work)).map(drop)
                })
            })
        })
    }
}
