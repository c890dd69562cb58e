//! What a column or an attribute is for, by its name.

mod detail;
mod ends;
mod extra;
mod ids;
mod quantity;
mod series;
mod unit;
pub(crate) mod vocabulary;

pub use detail::{Detail, names_degrees, vertex_detail};
pub(crate) use ends::{FOREIGN_PAIRS, PAIRS, SURE, end_coordinate, end_stem};
pub use extra::{Extra, LineColumn, SETUP_PARTS};
pub(crate) use ids::{IdName, id_name, is_time_column, is_two_faced, names_a};
pub use ids::{is_plain_machine, names_no_time};
pub(crate) use quantity::{Quantity, loose_period, side, without_unit};
pub use series::routing;
pub(crate) use series::{common_stem, commonest, stem};
pub use unit::holds_times;
pub(crate) use unit::{Dimension, Measure, Period, is_unit, says_time};
pub(crate) use vocabulary::Name;

/// The name of the column that every line on a map has, which holds its length in metres.
pub const LENGTH: &str = "length_m";
