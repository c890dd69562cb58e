//! Runs a search beside a caller who must stay responsive.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use anytime::Progress;

use super::run::draft;
use super::{Draft, Refusal, Request, Run, Solution};
use crate::Instance;

/// Short enough that Ctrl-C seems to act at once.
const INTERVAL: Duration = Duration::from_millis(20);
/// As much as a main thread has, so that a search may go as deep here as there.
const STACK_BYTES: usize = 8 << 20;

/// As [`solve`](super::solve), on a thread of its own, while this thread calls `attend` 50 times a second and
/// once at the end.
///
/// `attend` gets the latest progress, if there was any since the call before. Once it breaks, it is
/// not called again, and the search is cancelled and gives its best result so far. That suits
/// whatever must happen on the caller's thread, such as a look at signals or at a window.
///
/// # Errors
/// As for [`solve`](super::solve).
pub fn solve_watched(
    instance: &Instance,
    request: Request,
    mut attend: impl FnMut(Option<Progress>) -> ControlFlow<()>,
) -> Result<Solution, Refusal> {
    draft_watched(instance, request, |news| attend(news.progress))
        .map(|draft| draft.named(instance))
}

/// What has happened since the last look at a search.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct News {
    /// The further runs that have begun.
    pub runs: Vec<Run>,
    /// The latest progress of the run that is going.
    pub progress: Option<Progress>,
}

/// As [`solve_watched`], without naming the paths of a Pareto front.
#[doc(hidden)]
pub fn draft_watched(
    instance: &Instance,
    request: Request,
    mut attend: impl FnMut(News) -> ControlFlow<()>,
) -> Result<Draft, Refusal> {
    let (cancel, listener) = (request.cancel.clone().unwrap_or_default(), request.listener.clone());
    let news = Arc::new(Mutex::new(News::default()));
    let (inbox, run_listener) = (Arc::clone(&news), request.run_listener.clone());
    let request = request.cancel(cancel.clone()).on_progress(move |now| {
        inbox.lock().unwrap_or_else(PoisonError::into_inner).progress = Some(now);
        listener.iter().for_each(|listener| listener.0(now));
    });
    let inbox = Arc::clone(&news);
    let request = &request.on_run(move |run| {
        run_listener.iter().for_each(|listener| listener.0(run.clone()));
        let mut news = inbox.lock().unwrap_or_else(PoisonError::into_inner);
        news.runs.push(run);
        news.progress = None;
    });
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let search =
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, move || {
                let _running = running;
                draft(instance, request)
            });
        // Where the system gives no thread, a search that nobody attends to is better than none.
        let Ok(search) = search else { return draft(instance, request) };
        loop {
            let is_over = ended.recv_timeout(INTERVAL) != Err(RecvTimeoutError::Timeout);
            let latest = std::mem::take(&mut *news.lock().unwrap_or_else(PoisonError::into_inner));
            if attend(latest).is_break() {
                cancel.cancel();
            } else if !is_over {
                continue;
            }
            return search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    })
}
