//! What the caller says about a search before it starts.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::Progress;

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// The limits of a search, its seed and threads, and the hooks to watch and to cancel it.
///
/// ```
/// use std::time::Duration;
/// let control = anytime::Control::default().time_limit(Duration::from_secs(2)).threads(1);
/// ```
#[derive(Clone)]
pub struct Control {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) work_limit: Option<u64>,
    pub(crate) gap_limit: f64,
    pub(crate) memory_limit: u64,
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) cancel: Option<Cancel>,
    pub(crate) listener: Option<Listener>,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            time_limit: None,
            work_limit: None,
            gap_limit: 0.0,
            memory_limit: 4 << 30,
            threads: 0,
            seed: 0,
            cancel: None,
            listener: None,
        }
    }
}

impl Control {
    /// Stops after this long; `Duration::MAX` sets no limit. The default is 10 s for an exact
    /// search without a work limit, and none otherwise.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Stops after this much counted work, so that a run repeats exactly for the same seed and
    /// thread count. A unit is one elementary step, in the order of a nanosecond.
    #[must_use]
    pub fn work_limit(self, limit: u64) -> Self {
        Self { work_limit: Some(limit), ..self }
    }

    /// Stops once the gap is at most this (0.01 is 1%). The default is 0.
    #[must_use]
    pub fn gap_limit(self, limit: f64) -> Self {
        Self { gap_limit: limit, ..self }
    }

    /// Keeps the search's own tables within this many bytes. The default is 4 GiB.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Runs on this many threads, at most 1024. The default, 0, is one for each core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Seeds the random choices. The default is 0.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops when this handle, or a clone of it, is cancelled.
    #[must_use]
    pub fn cancel(self, handle: Cancel) -> Self {
        Self { cancel: Some(handle), ..self }
    }

    /// Calls `listener` whenever the best result or the bound improves.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("time_limit", &self.time_limit)
            .field("work_limit", &self.work_limit)
            .field("gap_limit", &self.gap_limit)
            .field("memory_limit", &self.memory_limit)
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

/// A handle that stops a search from another thread. Its clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A handle that is not yet cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every search that holds this handle to return its best result so far.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
