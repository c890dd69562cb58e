//! Keeps an eye on a search: shows its progress, and cancels it on Ctrl-C or SIGTERM.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use combined::solution::{self, Refusal, Request, Run, Solution};
use combined::{Instance, Progress};
use report::printable;

use crate::console;
use crate::signals::{Signals, Stream};

/// A search that is over sooner shows no live line, and a log gets a new bound no more often.
const PAUSE: Duration = Duration::from_millis(250);
const CLEAR_LINE: &str = "\r\x1b[2K";

/// How much is said while a search runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Voice {
    Quiet,
    /// One line that is written over, where standard error is a terminal.
    Live,
    Verbose,
}

/// Runs a request, which a signal cancels. Call it behind the [shield](Signals::shield).
pub(crate) fn solve(
    instance: &Instance,
    request: Request,
    voice: Voice,
    signals: &Signals,
) -> Result<Solution, Refusal> {
    let request = if voice == Voice::Verbose { logged(request) } else { request };
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    let is_live = voice == Voice::Live && io::stderr().is_terminal() && !is_dumb;
    let (started, mut latest, mut is_drawn) = (Instant::now(), None, false);
    let (mut run, mut run_started) = (None, started);
    let draft = solution::draft_watched(instance, request, |mut news| {
        if let Some(newest) = news.runs.pop() {
            (run, run_started, latest) = (Some(newest), Instant::now(), None);
        }
        latest = news.progress.filter(says_anything).or(latest);
        if is_live && started.elapsed() >= PAUSE {
            draw(run.as_ref(), latest, run_started.elapsed().as_secs_f64());
            is_drawn = true;
        }
        if signals.has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let solution = draft.map(|draft| draft.named(instance));
    if is_drawn {
        overwrite("");
    }
    if voice == Voice::Verbose {
        solution.iter().for_each(log_rounds);
    }
    solution
}

fn says_anything(progress: &Progress) -> bool {
    progress.best.is_some() || progress.lower_bound > 0.0
}

fn draw(run: Option<&Run>, latest: Option<Progress>, seconds: f64) {
    let line = latest.map_or(format!("{seconds:6.2} s  searching"), |mut progress| {
        progress.seconds = seconds;
        report::progress(progress)
    });
    let line =
        run.map(|run| format!("{}: ", printable(&run.to_string()))).unwrap_or_default() + &line;
    // A line that wrapped could not be written over.
    let room = terminal_size::terminal_size_of(io::stderr()).map_or(80, |size| size.0.0);
    overwrite(&format!("{line:.0$}", usize::from(room) - 1));
}

/// Writes the live line over itself.
fn overwrite(line: &str) {
    let mut terminal = Stream(anstream::AutoStream::always(io::stderr()));
    let _ = terminal.write_all(format!("{CLEAR_LINE}{line}").as_bytes());
}

/// Logs each further run, each new best result, and a new bound now and then.
fn logged(request: Request) -> Request {
    let logged = Arc::new(Mutex::new(None::<Progress>));
    let of_earlier_run = Arc::clone(&logged);
    let request = request.on_run(move |run| {
        console::log(format_args!("{run}:"));
        of_earlier_run.lock().iter_mut().for_each(|logged| **logged = None);
    });
    request.on_progress(move |now| {
        let (true, Ok(mut logged)) = (says_anything(&now), logged.lock()) else { return };
        let is_recent = |last: Progress| now.seconds - last.seconds < PAUSE.as_secs_f64();
        let is_minor = logged.is_some_and(|last| last.best == now.best && is_recent(last));
        if !is_minor || now.gap() == Some(0.0) {
            console::log(report::progress(now));
            *logged = Some(now);
        }
    })
}

fn log_rounds(solution: &Solution) {
    for (round, number) in solution.rounds.iter().zip(1..) {
        let (makespan, path) = (round.makespan, round.arcs.join(" "));
        let marked = if round.marked.is_empty() { "none".into() } else { round.marked.join(" ") };
        console::log(format_args!(
            "round {number}: makespan {makespan}; path {path}; marked {marked}"
        ));
    }
}
