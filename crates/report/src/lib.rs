//! Solutions as things that people look at: a summary, a picture and a page.
//!
//! ```
//! use combined::solution::{self, Request, Task};
//!
//! let jobs = combined::flowshop::Jobs::new([[3.0, 2.5], [1.0, 4.0]])?;
//! let instance = combined::Instance::Shop(combined::Shop::new(jobs));
//! let plan = solution::solve(&instance, &Request::new(Task::Schedule))?;
//!
//! let report = report::Report::new(&instance, &plan)?;
//! assert!(report.summary(report::Screen::default()).starts_with("Makespan 7.5, proved optimal"));
//! assert!(report.draw(report::Picture::Svg).starts_with("<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chart;
mod dates;
mod deadlines;
mod distances;
mod durations;
mod figures;
mod lanes;
mod loads;
mod map;
mod names;
mod page;
mod picture;
mod replanning;
mod rules;
mod text;
mod timetable;
mod view;
mod vocabulary;
mod wording;

use std::path::Path;

pub use pathshop_message::printable;
use pathshop_model::solution::{Fault, Solution};
use pathshop_model::{Instance, TimeUnit};
pub use text::{Screen, progress};
use view::View;

/// A solution beside its instance, ready to be shown. Names from the instance stay text in every
/// form: they never become markup or escape codes.
pub struct Report<'a>(View<'a>);

impl<'a> Report<'a> {
    /// Prepares the report. The operations of a classical shop are shown as early as the solution's
    /// job orders allow, which is where the solvers put them. Compact starts, and all other shops, are
    /// shown as it states them.
    ///
    /// # Errors
    /// Where the solution names arcs, jobs or machines that are not those of the instance.
    pub fn new(instance: &'a Instance, solution: &'a Solution) -> Result<Self, Fault> {
        View::new(instance, solution).map(Self)
    }

    /// Names the instance in the picture and on the page.
    #[must_use]
    pub fn name(mut self, name: &str) -> Self {
        self.0.name = Some(name.to_owned());
        self
    }

    /// Says what the times count, for the picture and the page of a solution without a calendar.
    #[must_use]
    pub fn time_unit(mut self, unit: Option<TimeUnit>) -> Self {
        self.0.time_unit = unit;
        self
    }

    /// Lists the formulas of the machines among the page's assumptions. Each is `NAME=FORMULA`, and
    /// one that names no machine is passed over.
    #[must_use]
    pub fn formulas(mut self, formulas: &'a [String]) -> Self {
        self.0.formulas = formulas;
        self
    }

    /// One screen of text, however large the instance.
    pub fn summary(&self, screen: Screen) -> String {
        text::summary(&self.0, screen)
    }

    /// The text of a picture's file.
    pub fn draw(&self, picture: Picture) -> String {
        match picture {
            Picture::Svg => picture::svg(&self.0),
            Picture::Html => page::html(&self.0),
        }
    }
}

/// A form in which a report can be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Picture {
    /// A Gantt chart, under a map where the route has coordinates and over a time-location chart
    /// where the order is fixed; for a route alone, its map or its Pareto front.
    Svg,
    /// A page that needs no other file and no network, and stays under 5 MB.
    Html,
}

impl Picture {
    /// The form that a file's extension stands for.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "svg" => Some(Self::Svg),
            "html" | "htm" => Some(Self::Html),
            _ => None,
        }
    }
}
