//! Runs a search without the GIL, and stays open to Ctrl-C.

use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Duration;

use combined::solution::{self, Task};
use combined::{Cancel, Progress};
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::errors::{bad_file, bad_input};
use crate::instance::Instance;
use crate::solution::Solution;

const TICK: Duration = Duration::from_millis(20);

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct Request(Task, solution::Request);

#[pymethods]
impl Request {
    #[new]
    fn new(
        command: &str,
        flags: Vec<(String, String)>,
        start: Option<&Solution>,
    ) -> PyResult<Self> {
        let task = [Task::Solve, Task::Schedule, Task::Route]
            .into_iter()
            .find(|task| task.to_string() == command);
        let task = task.ok_or_else(|| bad_input(format!("there is no command {command:?}")))?;
        let request = start
            .iter()
            .fold(solution::Request::new(task), |request, start| request.start(start.0.clone()));
        let request =
            flags.iter().try_fold(request, |request, (name, value)| request.set(name, value));
        Ok(Self(task, request.map_err(bad_input)?))
    }

    fn warnings(&self, instance: &Instance) -> Vec<String> {
        self.1.clone().default_caps(&instance.0.caps).warnings()
    }

    /// Gives the solution, and the exception that cut the search short, if one did.
    fn run(
        &self,
        py: Python,
        instance: &Instance,
        listener: Option<Py<PyAny>>,
    ) -> PyResult<(Solution, Option<Py<PyBaseException>>)> {
        if self.0 != Task::Schedule {
            instance.0.problem().map_err(bad_file)?;
        }
        let (cancel, news) = (Cancel::new(), Arc::new(Mutex::new(None::<Progress>)));
        let inbox = news.clone();
        let request = self.1.clone().default_caps(&instance.0.caps).cancel(cancel.clone());
        let request =
            request.on_progress(move |now| drop(inbox.lock().map(|mut news| *news = Some(now))));
        // Python handles signals on its own thread only, so that one waits while another searches.
        let attend = |py: Python| {
            py.check_signals()?;
            match (&listener, news.lock().ok().and_then(|mut news| news.take())) {
                (Some(listener), Some(now)) => {
                    listener.call1(py, (now.seconds, now.best, now.lower_bound)).map(drop)
                }
                _ => Ok(()),
            }
        };
        let mut raised = None;
        let outcome = py.detach(|| {
            thread::scope(|scope| {
                let (running, ended) = mpsc::channel::<()>();
                let search = scope.spawn(|| {
                    let _running = running;
                    solution::solve(&instance.0.instance, &request)
                });
                let mut is_over = false;
                while !is_over && raised.is_none() {
                    is_over = ended.recv_timeout(TICK) != Err(mpsc::RecvTimeoutError::Timeout);
                    raised = Python::attach(attend).err();
                }
                cancel.cancel();
                search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        });
        Ok((Solution(outcome.map_err(bad_input)?), raised.map(|error| error.into_value(py))))
    }
}
