//! The text of one cell: a name, a number, a date or a line on a map.

mod date;
mod duration;
mod guard;
mod number;
mod text;
mod wkt;

pub use date::Stamp;
pub(crate) use date::{Order, WrittenDate};
pub use duration::Unit;
pub(crate) use guard::unguarded;
pub use guard::{as_text, push_field};
pub(crate) use number::{Mark, Spelling, leading_digits};
pub use number::{not_a_number, plain_count, plain_number, short_number, whole_number};
pub(crate) use text::is_gap;
pub use text::{clean, flag, fold, is_error_value, table_id, trim, words};
pub(crate) use wkt::is_wkt_line;
pub use wkt::{Shape, parse_wkt, split_srid, to_wkt};
