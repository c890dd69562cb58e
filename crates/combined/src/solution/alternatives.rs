//! Further plans, each the best whose path differs enough from all earlier ones.

use pathshop_message::{Message, counted, hint, message};

use super::further::{Run, outdone};
use super::{Draft, Refusal, Request, Solution, run};
use crate::overlap::share_in_common;
use crate::{Instance, Network, Status};

/// The share of an earlier path's work that an alternative may have, unless another is asked for.
const USUAL_OVERLAP: f64 = 0.7;

/// Adds the alternatives to a solution that has a plan, and a warning where they are too few.
pub(super) fn add(
    draft: &mut Draft,
    instance: &Instance,
    request: &Request,
) -> Result<(), Refusal> {
    let (Instance::Network(network), count) = (instance, request.alternatives) else {
        return Ok(());
    };
    let share = request.rules.overlap.unwrap_or(USUAL_OVERLAP);
    let mut earlier = Vec::new();
    for number in 1..=count {
        let newest = draft.solution.alternatives.last().unwrap_or(&draft.solution);
        earlier.push(arcs_of(network, newest)?);
        if earlier[0].is_empty() {
            draft.warn(Some(message!(
                "there is no alternative, since the trip ends where it starts"
            )));
            break;
        }
        let run = Run::Alternative { number, count };
        let Some(mut further) = request.begin(&run) else {
            draft.warn(Some(message!("the search was interrupted before {run}")));
            break;
        };
        (further.rules.overlap, further.unlike) = (Some(share), earlier.clone());
        let mut found = run::search(instance, &further)?.solution;
        if found.is_empty() {
            draft.warn(Some(shortfall(&run, number - 1, share, found.status)));
            break;
        }
        let arcs = arcs_of(network, &found)?;
        let shares = earlier.iter().map(|other| share_in_common(network, &arcs, other));
        found.overlap = Some(shares.fold(0.0, f64::max).min(share));
        draft.warn(outdone(&draft.solution, &run, &found));
        draft.solution.alternatives.push(found);
    }
    Ok(())
}

fn arcs_of(network: &Network, solution: &Solution) -> Result<Vec<usize>, Refusal> {
    Ok(solution.arcs_in(network)?.concat())
}

/// Why a run has added nothing to so many alternatives.
fn shortfall(run: &Run, found: usize, share: f64, status: Status) -> Message {
    if status != Status::Infeasible {
        return message!(
            "no path for {run} was found within the limits, though there may be one; raise {} or {}",
            hint!("time-limit"),
            hint!("overlap")
        );
    }
    let (count, others) = match found {
        0 => ("there is no alternative".to_owned(), "the main path"),
        1 => ("there is only 1 alternative".to_owned(), "each of these paths"),
        _ => (format!("there are only {}", counted(found, "alternative")), "each of these paths"),
    };
    if share == 1.0 {
        return message!("{count}: no other path keeps the rules");
    }
    message!(
        "{count}: no other path keeps the rules and has at most {}% of the work of {others}; for \
         more, raise {}",
        ticks::to_15_digits(100.0 * share),
        hint!("overlap")
    )
}
