//! Shops in whole ticks, as the searches see them.
//!
//! This module serves the pathshop crates, which pin each other's exact version. It is not covered
//! by their promise of compatibility.

mod exact;
mod kind;
mod line;
mod loads;
mod recurrence;
pub(crate) mod setups;
mod shortcut;

pub use self::exact::ExactJob;
pub use self::kind::{MachineGroups, ScheduleKind, share_outer_orders};
pub use self::line::ScaledLine;
pub use self::loads::Ends;
pub use self::recurrence::{Flow, Moment, Passage, Row};
pub use self::setups::SETUP_WORK;
pub use self::shortcut::Shortcut;
pub use crate::schedule::{exact_makespan, holds_each_once, makespan_in_ticks};
