//! The text of one cell: a name or a number.

mod duration;
mod guard;
mod number;
mod text;

pub(crate) use duration::Unit;
pub(crate) use guard::{as_text, push_field, unguarded};
pub(crate) use number::{
    Mark, Spelling, leading_digits, not_a_number, plain_count, plain_number, short_number,
    whole_number,
};
pub(crate) use text::{clean, flag, fold, is_error_value, is_gap, table_id, trim, words};
