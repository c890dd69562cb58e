//! Replays the operations of a schedule in exact numbers.
//!
//! A start that is stated as the earliest that the rules allow is taken to be exactly that, so no
//! error can pile up from one operation to the next. The exact times that come out keep every rule,
//! and the stated figures are held to them.

use std::collections::HashMap;

use shop_model::Record;

use super::clocks::{Breaks, Closures};
use super::exact::{Leeway, decimal, shown};
use super::instant::{Instant, spacing};
use crate::Figure;
use crate::solution::data::Operation;
use crate::solution::fault::{Fault, Rule, fail, require};
use crate::solution::job_list::JobList;
use crate::solution::rules::Rules;

/// What the operations so far pass on to the later ones.
pub(super) struct Replay<'a> {
    jobs: &'a JobList<'a>,
    rules: &'a Rules,
    leeway: Leeway,
    closures: Vec<Closures>,
    breaks: Breaks,
    now: Option<Instant>,
    /// Whether an operation may have waited for more than its own job and crew: for another crew, or
    /// for a later stage. Such a wait can be too short for a float to show.
    has_hidden_waits: bool,
    /// For each job, its operation at the latest stage so far.
    visits: Vec<Option<Visit>>,
    /// For each job, the latest end of its recorded work.
    recorded_ends: Vec<Instant>,
    /// For each stage, the latest turn of each crew that has worked.
    turns: Vec<HashMap<usize, Turn>>,
}

#[derive(Clone)]
struct Visit {
    stage: usize,
    crew: usize,
    end: Instant,
}

struct Turn {
    job: usize,
    /// The start and the end of the job, as stated.
    span: [f64; 2],
    /// When all work of the crew so far is done.
    end: Instant,
    /// Under blocking, when the job has moved on.
    held_until: Option<Instant>,
}

/// An instant before which a rule lets an operation not start.
struct Limit {
    rule: Rule,
    instant: Instant,
}

impl<'a> Replay<'a> {
    pub(super) fn new(jobs: &'a JobList<'a>, rules: &'a Rules, leeway: Leeway) -> Self {
        let (all, count) = (jobs.instance.jobs(), jobs.ids.len());
        Self {
            jobs,
            rules,
            leeway,
            closures: Closures::of(all),
            breaks: Breaks::of(all),
            now: all.now().map(Instant::given),
            has_hidden_waits: all.has_crews() || rules.no_wait,
            visits: vec![None; count],
            recorded_ends: vec![Instant::default(); count],
            turns: (0..all.machines()).map(|_| HashMap::new()).collect(),
        }
    }

    /// When each job ends.
    pub(super) fn into_ends(mut self) -> Vec<Instant> {
        for (end, visit) in self.recorded_ends.iter_mut().zip(self.visits) {
            end.raise_to(&visit.map(|visit| visit.end).unwrap_or_default());
        }
        self.recorded_ends
    }

    /// Holds a job's operations, one or none for each stage, to its records. They need keep no rule.
    pub(super) fn recorded_work(
        &mut self,
        job: usize,
        operations: &[Option<&Operation>],
    ) -> Result<(), Fault> {
        let mut first_stage = 0;
        for &Record { machine: stage, crew, start, end, .. } in self.jobs.records(job) {
            let (start, crew) = (Instant::given(start), crew.unwrap_or(0) + 1);
            let end = end.map_or_else(|| self.end_of_running(job, stage, &start), Instant::given);
            // An operation of no length that has no record took place just before this one.
            for (earlier, operation) in operations.iter().enumerate().take(stage).skip(first_stage)
            {
                operation.map_or(Ok(()), |it| self.stands(it, earlier, [&start, &start]))?;
            }
            let operation =
                operations[stage].expect("a job visits each stage where it has a record");
            self.stands(operation, stage, [&start, &end])?;
            let (id, stated) = (&operation.job, operation.crew.unwrap_or(1));
            require!(
                stated == crew,
                Progress,
                "{id:?} is done by crew {stated} of {:?}, and by crew {crew} in the progress",
                self.machine(stage)
            );
            let span = [start.stated, end.stated];
            let first = Turn { job, span, end: Instant::default(), held_until: None };
            let turn = self.turns[stage].entry(crew).or_insert(first);
            turn.end.raise_to(&end);
            if turn.span <= span {
                (turn.job, turn.span) = (job, span);
            }
            self.recorded_ends[job].raise_to(&end);
            (self.visits[job], first_stage) = (Some(Visit { stage, crew, end }), stage + 1);
        }
        Ok(())
    }

    /// A running operation ends when its time is used up, or now if that is past.
    fn end_of_running(&self, job: usize, stage: usize, start: &Instant) -> Instant {
        let mut end = self.closures[stage].end_of_work(start, self.jobs.time(job, stage));
        self.now.iter().for_each(|now| end.raise_to(now));
        end
    }

    fn stands(
        &self,
        operation: &Operation,
        stage: usize,
        span: [&Instant; 2],
    ) -> Result<(), Fault> {
        let Operation { job: ref id, start, end, .. } = *operation;
        require!(
            span[0].is(start, self.leeway) && span[1].is(end, self.leeway),
            Progress,
            "{id:?} runs from {} to {} on {:?}, and from {} to {} in the progress",
            Figure(start),
            Figure(end),
            self.machine(stage),
            shown(&span[0].exact, f64::NAN),
            shown(&span[1].exact, f64::NAN)
        );
        Ok(())
    }

    /// Holds an operation that was planned to every rule. All that it waits for has been replayed.
    pub(super) fn open_work(
        &mut self,
        job: usize,
        stage: usize,
        operation: &Operation,
    ) -> Result<(), Fault> {
        let (id, machine, crew) =
            (&operation.job, self.machine(stage), operation.crew.unwrap_or(1));
        require!(
            !operation.recorded,
            Progress,
            "{id:?} is marked as recorded on {machine:?}, and the progress has no such record"
        );
        let start = self.start(job, stage, operation)?;
        let end = self.closures[stage].end_of_work(&start, self.jobs.time(job, stage));
        if !end.is(operation.end, self.leeway) {
            return self.wrong_length(job, stage, operation);
        }
        let end = Instant { stated: operation.end, ..end };
        let before = self.visits[job].replace(Visit { stage, crew, end: end.clone() });
        if let Some(before) = before.filter(|_| self.rules.blocking) {
            self.turns[before.stage]
                .entry(before.crew)
                .and_modify(|it| it.held_until = Some(start));
        }
        let span = [operation.start, operation.end];
        self.turns[stage].insert(crew, Turn { job, span, end, held_until: None });
        Ok(())
    }

    /// The true start of an operation, unless the stated one breaks a rule.
    fn start(&self, job: usize, stage: usize, operation: &Operation) -> Result<Instant, Fault> {
        let (stated, leeway) = (operation.start, self.leeway);
        if !stated.is_finite() {
            return self.wrong_length(job, stage, operation);
        }
        let (of_the_job, of_the_crew) =
            (self.limits_of_the_job(job), self.limits_of_the_crew(job, stage, operation));
        let mut earliest = Instant::default();
        for limit in of_the_job.iter().chain(&of_the_crew) {
            if limit.instant.is_after(stated, leeway) {
                return Err(self.too_early(job, stage, operation, limit));
            }
            earliest.raise_to(&limit.instant);
        }
        if let Some(arrival) = of_the_job.last().filter(|_| self.rules.no_wait) {
            require!(
                self.visits[job].is_none() || arrival.instant.is(stated, leeway),
                NoWait,
                "{:?} is ready for {:?} at {}, and waits until {}",
                operation.job,
                self.machine(stage),
                shown(&arrival.instant.exact, stated),
                Figure(stated)
            );
        }
        let is_earliest = leeway.accepts(stated, &earliest.exact, earliest.stated);
        let exact = if is_earliest { earliest.exact } else { decimal(stated).max(earliest.exact) };
        let blur =
            if is_earliest && !self.has_hidden_waits { earliest.blur } else { spacing(stated) };
        Ok(Instant { stated, exact, blur })
    }

    /// What holds the job itself back.
    fn limits_of_the_job(&self, job: usize) -> Vec<Limit> {
        let mut limits = Vec::with_capacity(4);
        let mut add = |rule, instant| limits.push(Limit { rule, instant });
        self.now.iter().for_each(|now| add(Rule::Progress, now.clone()));
        match &self.visits[job] {
            None => {
                let release = self.jobs.release(job);
                add(
                    if release > 0.0 { Rule::Release } else { Rule::Overlap },
                    Instant::given(release),
                );
            }
            Some(Visit { stage, end, .. }) => {
                let (lag, in_the_calendar) =
                    (self.jobs.lag(job, *stage), self.jobs.calendar_lag(job, *stage));
                add(Rule::Precedence, end.clone());
                if lag > 0.0 {
                    add(Rule::Lag, end.plus(lag));
                }
                if in_the_calendar > 0.0 {
                    add(Rule::Lag, self.breaks.end_of_lag(end, in_the_calendar));
                }
            }
        }
        limits
    }

    /// What holds the crew back. Nothing does before its first job.
    fn limits_of_the_crew(&self, job: usize, stage: usize, operation: &Operation) -> Vec<Limit> {
        let Some(turn) = self.turn_before(stage, operation) else { return Vec::new() };
        let mut limits = vec![Limit { rule: Rule::Overlap, instant: turn.end.clone() }];
        limits
            .extend(turn.held_until.clone().map(|instant| Limit { rule: Rule::Blocking, instant }));
        let setup = self.jobs.setup(stage, turn.job, job);
        if setup > 0.0 {
            let left = turn.held_until.as_ref().unwrap_or(&turn.end);
            limits.push(Limit { rule: Rule::Setup, instant: left.plus(setup) });
        }
        limits
    }

    fn turn_before(&self, stage: usize, operation: &Operation) -> Option<&Turn> {
        self.turns[stage].get(&operation.crew.unwrap_or(1))
    }

    fn machine(&self, stage: usize) -> &'a str {
        &self.jobs.instance.machines()[stage]
    }

    fn too_early(&self, job: usize, stage: usize, operation: &Operation, limit: &Limit) -> Fault {
        let Operation { job: ref id, start, crew, .. } = *operation;
        let earlier_job =
            &self.jobs.ids[self.turn_before(stage, operation).map_or(job, |it| it.job)];
        let earlier_machine = self.machine(self.visits[job].as_ref().map_or(stage, |it| it.stage));
        let reason = match limit.rule {
            Rule::Progress => "and has no record, though it is now".to_owned(),
            Rule::Release => "and is released only at".to_owned(),
            Rule::Precedence => format!("and leaves {earlier_machine:?} only at"),
            Rule::Lag => format!("and its lag after {earlier_machine:?} ends only at"),
            Rule::Blocking => format!("which {earlier_job:?} holds until"),
            Rule::Setup => format!("whose setup after {earlier_job:?} ends only at"),
            _ => "which is not free until".to_owned(),
        };
        let crew = crew.map(|crew| format!("crew {crew} of ")).unwrap_or_default();
        let (machine, instant) = (self.machine(stage), shown(&limit.instant.exact, start));
        let start = Figure(start);
        Fault::new(
            limit.rule,
            format!("{id:?} starts at {start} on {crew}{machine:?}, {reason} {instant}"),
        )
    }

    fn wrong_length<T>(&self, job: usize, stage: usize, operation: &Operation) -> Result<T, Fault> {
        let (id, machine) = (&operation.job, self.machine(stage));
        let [start, end, time] =
            [operation.start, operation.end, self.jobs.time(job, stage)].map(Figure);
        let closures = if self.closures[stage].is_empty() { "" } else { ", without the closures" };
        fail!(
            Duration,
            "{id:?} runs from {start} to {end} on {machine:?}, and takes {time} there{closures}"
        )
    }
}
