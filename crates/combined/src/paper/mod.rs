//! The paper's two approximation algorithms, on whole ticks.

mod fd;
mod par;

pub(crate) use fd::{dense_schedule, fd};
pub(crate) use par::par;
