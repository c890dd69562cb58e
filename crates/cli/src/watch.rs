//! Keeps an eye on a search: shows its progress, and cancels it on Ctrl-C or SIGTERM.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use combined::solution::{self, Refusal, Request, Solution};
use combined::{Cancel, Instance, Progress};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::console;
use crate::exit::Exit;

const TICK: Duration = Duration::from_millis(50);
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

pub(crate) struct Watch {
    voice: Voice,
    /// While this is set, a signal ends the process at once.
    idle: Arc<AtomicBool>,
    signalled: Arc<AtomicBool>,
}

impl Watch {
    pub(crate) fn new(voice: Voice) -> Result<Self> {
        let (idle, signalled) = (Arc::new(AtomicBool::new(true)), Arc::<AtomicBool>::default());
        for signal in [SIGINT, SIGTERM] {
            let status = Exit::Interrupted as i32;
            signal_hook::flag::register_conditional_shutdown(signal, status, idle.clone())?;
            signal_hook::flag::register(signal, signalled.clone())?;
        }
        Ok(Self { voice, idle, signalled })
    }

    /// Runs `work` to its end whatever signal comes, so that nothing is left half written.
    pub(crate) fn shield<T>(&self, work: impl FnOnce() -> T) -> T {
        self.idle.store(false, Ordering::SeqCst);
        let result = work();
        self.idle.store(true, Ordering::SeqCst);
        result
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.signalled.load(Ordering::SeqCst)
    }

    /// Runs a request, which a signal cancels. Call it behind the [shield](Self::shield).
    pub(crate) fn solve(&self, instance: &Instance, request: Request) -> Result<Solution, Refusal> {
        let (cancel, shown) = (Cancel::new(), Arc::new(Mutex::new(None)));
        let request =
            request.cancel(cancel.clone()).on_progress(listener(self.voice, shown.clone()));
        let (running, ended) = mpsc::channel::<()>();
        let solution = thread::scope(|scope| {
            scope.spawn(move || self.tick(&ended, &cancel, &shown));
            let _running = running;
            solution::solve(instance, &request)
        })?;
        for (round, number) in
            solution.rounds.iter().zip(1..).filter(|_| self.voice == Voice::Verbose)
        {
            let (makespan, path) = (round.makespan, round.arcs.join(" "));
            let marked =
                if round.marked.is_empty() { "none".into() } else { round.marked.join(" ") };
            console::log(format_args!(
                "round {number}: makespan {makespan}; path {path}; marked {marked}"
            ));
        }
        Ok(solution)
    }

    fn tick(&self, ended: &mpsc::Receiver<()>, cancel: &Cancel, shown: &Mutex<Option<Progress>>) {
        let (started, mut drawn) = (Instant::now(), false);
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let live = self.voice == Voice::Live && io::stderr().is_terminal() && !is_dumb;
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            if self.is_interrupted() {
                cancel.cancel();
            }
            if live && started.elapsed() >= PAUSE {
                draw(shown.lock().ok().and_then(|latest| *latest), started.elapsed().as_secs_f64());
                drawn = true;
            }
        }
        if drawn {
            let _ = io::stderr().write_all(CLEAR_LINE.as_bytes());
        }
    }
}

/// Writes the live line over itself.
fn draw(latest: Option<Progress>, seconds: f64) {
    let line = latest.map_or(format!("{seconds:6.2} s  searching"), |mut progress| {
        progress.seconds = seconds;
        report::progress(progress)
    });
    // A line that wrapped could not be written over.
    let room = terminal_size::terminal_size_of(io::stderr()).map_or(80, |size| size.0.0);
    let line = format!("{CLEAR_LINE}{line:.0$}", usize::from(room) - 1);
    let _ = anstream::AutoStream::always(io::stderr()).write_all(line.as_bytes());
}

/// Keeps in `shown` what the live line is to show, or what the log showed last.
fn listener(voice: Voice, shown: Arc<Mutex<Option<Progress>>>) -> impl Fn(Progress) + Send + Sync {
    move |now| {
        let is_news = now.best.is_some() || now.lower_bound > 0.0;
        let (true, Ok(mut shown)) = (is_news, shown.lock()) else { return };
        if voice == Voice::Verbose {
            let is_recent = |last: Progress| now.seconds - last.seconds < PAUSE.as_secs_f64();
            if shown.is_some_and(|last| last.best == now.best && is_recent(last))
                && now.gap() != Some(0.0)
            {
                return;
            }
            console::log(report::progress(now));
        }
        *shown = Some(now);
    }
}
