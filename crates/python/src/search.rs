//! Runs a search without the GIL, and stays open to Ctrl-C.

use std::ops::ControlFlow;

use combined::solution::{self, News, Task};
use pathshop_message::Dialect;
use pyo3::exceptions::PyBaseException;
use pyo3::prelude::*;

use crate::calendar::Calendar;
use crate::errors::{bad_file, bad_input, bad_request, in_keywords};
use crate::instance::Instance;
use crate::solution::Solution;

#[pyclass(frozen, module = "pathshop._native")]
pub(crate) struct Request {
    task: Task,
    request: solution::Request,
}

#[pymethods]
impl Request {
    #[classattr]
    const NAMES: &[&str] = solution::Request::NAMES;

    #[new]
    fn new(
        command: &str,
        flags: Vec<(String, String)>,
        start: Option<&Solution>,
    ) -> PyResult<Self> {
        let task = command.parse().map_err(bad_input)?;
        let mut request = solution::Request::new(task).baselines(true);
        if let Some(start) = start {
            request = request.start(start.whole().clone());
        }
        for (name, value) in &flags {
            request = request.set(name, value).map_err(bad_request)?;
        }
        Ok(Self { task, request })
    }

    fn warnings(&self, instance: &Instance) -> Vec<String> {
        in_keywords(&self.on(instance).messages())
    }

    /// Gives the solution, and the exception that cut the search short, if one did.
    fn run(
        &self,
        py: Python,
        handle: Py<Instance>,
        listener: Option<Py<PyAny>>,
        run_listener: Option<Py<PyAny>>,
        calendar: Option<&Calendar>,
    ) -> PyResult<(Solution, Option<Py<PyBaseException>>)> {
        let instance = handle.get();
        if self.task != Task::Schedule {
            instance.0.problem().map_err(bad_file)?;
        }
        let mut request = self.on(instance);
        let of_the_route =
            instance.0.resolve_with_messages(request.rules_mut()).map_err(bad_file)?;
        // Python handles signals on its own thread only, so that one attends while another searches.
        let attend = |py: Python, news: News| {
            py.check_signals()?;
            if let Some(listener) = &run_listener {
                news.runs
                    .iter()
                    .try_for_each(|run| listener.call1(py, (run.to_string(),)).map(drop))?;
            }
            match listener.as_ref().zip(news.progress) {
                Some((listener, now)) => {
                    listener.call1(py, (now.seconds, now.best, now.lower_bound)).map(drop)
                }
                None => Ok(()),
            }
        };
        let mut raised = None;
        let outcome = py.detach(|| {
            solution::draft_watched(&instance.0.instance, request, |news| {
                raised = Python::attach(|py| attend(py, news)).err();
                if raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })
        });
        let mut draft = outcome.map_err(bad_request)?;
        let solution = &mut draft.solution;
        let mut warnings = [instance.0.messages(), &of_the_route, &draft.messages].concat();
        calendar.inspect(|calendar| solution.set_calendar(calendar.0.calendar.clone()));
        warnings.extend(solution.calendar_warning());
        // The JSON is that of the command line.
        solution.warnings = warnings.iter().map(|it| it.worded(Dialect::CommandLine)).collect();
        let found = Solution::found(draft, handle, in_keywords(&warnings));
        Ok((found, raised.map(|error| error.into_value(py))))
    }
}

impl Request {
    fn on(&self, instance: &Instance) -> solution::Request {
        self.request.clone().default_caps(&instance.0.caps)
    }
}
