//! The charts, as pieces of SVG that the picture and the page share.
//!
//! A shape that stands for a job, or for a path of a front, has its number in `data-item`.

pub(crate) mod canvas;
mod due_dates;
pub(crate) mod front;
pub(crate) mod gantt;
pub(crate) mod history;
pub(crate) mod legend;
mod marks;
pub(crate) mod palette;
mod plane;
mod time_axis;
pub(crate) mod time_location;
mod time_scale;
