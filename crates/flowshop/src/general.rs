//! Hands a shop with crews, skipped stages, closures, progress or another objective to `hybrid-shop`.

use anytime::Status;
use anytime::search::{Findings, Limits};
use hybrid_shop::{Plan, Searches};
use shop_model::general::Question;

use crate::solve::as_time;
use crate::{Algorithm, Error, Jobs, Objective, Options, Outcome, Schedule};

/// The first rule that makes a shop a general one, if any does.
pub(crate) fn first_rule(jobs: &Jobs, options: &Options) -> Option<&'static str> {
    options.rules.first_general(jobs, options.objective, options.permutation)
}

/// Solves a general shop, where `rule` is what makes it one.
pub(crate) fn run(
    algorithm: Algorithm,
    rule: &'static str,
    jobs: &Jobs,
    start: Option<&Schedule>,
    options: &Options,
) -> Result<Outcome, Error> {
    let Options { rules, objective, permutation, .. } = *options;
    rules.vet(jobs, objective)?;
    let searches = match algorithm {
        Algorithm::Auto => Searches::All,
        Algorithm::IteratedGreedy => Searches::Heuristic,
        Algorithm::BranchAndBound => Searches::Exact,
        Algorithm::Neh => Searches::Insertion,
        _ => return Err(Error::RuleNotCovered { algorithm: algorithm.name(), rule }),
    };
    let question = Question::new(jobs, rules, objective, permutation);
    let start = start.map(|start| start.sequence_for(jobs, question)).transpose()?;
    let plan = Plan { searches, start, cut_off: options.cut_off.and_then(as_time) };
    let (schedule, verdict) = hybrid_shop::solve(jobs, question, plan, &options.control);
    let value = (objective != Objective::Makespan).then(|| schedule.value(jobs, objective));
    Ok(Outcome { schedule, permutation_bound: verdict.lower_bound, value, refusal: None, verdict })
}

/// The outcome of a call that cannot return an error, for rules that have no meaning together.
pub(crate) fn refused(jobs: &Jobs, error: Error) -> Outcome {
    let mut verdict = Limits::start(&anytime::Control::default()).finish(Findings::default());
    verdict.status = Status::Unknown;
    let schedule = Schedule::run_plain(&jobs.table().select(&[]), vec![Vec::new()]);
    Outcome { schedule, permutation_bound: 0.0, value: None, refusal: Some(error), verdict }
}
