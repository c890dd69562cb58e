//! The front door: from jobs to a search in ticks, and back to claims that hold for the true numbers.

use anytime::search::{Findings, Limits, Standing};
use anytime::{Control, Verdict};
use shop_model::general::{GeneralShop, Question, Sequence, Units};
use shop_model::{Jobs, Objective, Schedule};
use ticks::{BigTime, Time};

use crate::params::solve as params;
use crate::{Searches, Solver};

/// How to go about a search.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// Which searches run.
    pub searches: Searches,
    /// A valid sequence to start from. It stays unless a better one is found.
    pub start: Option<Sequence>,
    /// The exact searches look only below this value.
    pub cut_off: Option<Time>,
}

/// Finds the best schedule and proves it, or stops at a limit with a valid lower bound. The verdict is
/// about the objective of the question. The caller has [vetted](shop_model::Rules::vet) the rules.
///
/// # Panics
/// Where the best schedule does not replay, or a bound lies above it. That is a fault in a search.
pub fn solve(
    jobs: &Jobs,
    question: Question,
    plan: Plan,
    control: &Control,
) -> (Schedule, Verdict) {
    let Plan { searches, start, cut_off } = plan;
    let mut limits = if searches == Searches::Insertion {
        Limits::start(control)
    } else {
        Limits::start_exact(control)
    };
    let (shop, units) = GeneralShop::in_ticks(jobs, question);
    let operations = jobs.len() * jobs.machines();
    limits.reserve(
        if units.is_rounded { params::ROUNDED_WRAP_UP } else { params::WRAP_UP }
            .mul_f64(operations as f64),
    );
    let rounded_start = start.clone().filter(|_| units.is_rounded);
    let mut solver =
        Solver::new(shop, searches, start, limits.memory_limit(), &mut limits.meter(u64::MAX));
    solver.lower_cut_off(cut_off.map_or(u128::MAX, |cut_off| ticks_above(&units, cut_off)));

    let standing = |solver: &Solver| {
        let best = units.value(solver.incumbent().score().value);
        Standing {
            best: best.to_f64(),
            lower_bound: units.bound(solver.lower_bound()).as_bound_for(&best),
            is_finished: solver.is_finished(),
        }
    };
    let round = |solver: &mut Solver| {
        solver.advance(&mut limits.meters(solver.threads(limits.threads()), u64::MAX))
    };
    let stopped_by = match searches {
        Searches::Insertion => limits.stop(),
        _ => limits.drive(&mut solver, standing, round),
    };
    if stopped_by.is_none()
        && question.objective != Objective::Makespan
        && searches == Searches::All
    {
        let work = (params::TIE_BREAK_WORK * (jobs.len() * operations) as u64)
            .min(params::MOST_TIE_BREAK_WORK);
        solver.break_ties(&mut limits.meter(work));
    }

    let (incumbent, bound) = (solver.incumbent().clone(), units.bound(solver.lower_bound()));
    drop(solver);
    let timed = |sequence: &Sequence| {
        let schedule = Schedule::of_sequence(jobs, question, sequence);
        (schedule.exact_value(jobs, question.objective), schedule)
    };
    // Rounding can hide that the start is the better one.
    let candidates = rounded_start.iter().chain([incumbent.sequence()]).map(timed);
    let (value, schedule) = candidates.min_by(|a, b| a.0.cmp(&b.0)).expect("there is an incumbent");
    assert!(
        units.is_rounded || value == units.value(incumbent.score().value),
        "the best schedule does not replay"
    );
    assert!(bound <= value, "a bound lies above a known schedule");
    // With nothing to choose, rounding cannot have hidden a better schedule.
    let is_only_schedule = jobs.len() <= 1 && !jobs.has_setups()
        || question.is_fixed() && !(jobs.has_setups() && jobs.has_crews());
    let lower_bound = if is_only_schedule { &value } else { &bound }.as_bound_for(&value);
    let findings = Findings {
        best: Some(value.to_f64()),
        lower_bound,
        stopped_by,
        guarantee: None,
        rounding: units.rounding(),
    };
    (schedule, limits.finish(findings))
}

/// The fewest ticks whose value is at least the cut-off.
fn ticks_above(units: &Units, cut_off: Time) -> u128 {
    let (cut_off, mut range) = (BigTime::from(cut_off), 0..u128::MAX);
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range =
            if units.value(middle) < cut_off { middle + 1..range.end } else { range.start..middle };
    }
    range.start
}
