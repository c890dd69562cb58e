//! What a column or an attribute is for, by its name.

mod detail;
mod ends;
mod extra;
mod ids;

pub(crate) use detail::{Detail, vertex_detail};
pub(crate) use ends::{PAIRS, SURE, end_stem};
pub(crate) use extra::Extra;
pub(crate) use ids::{id_rank, is_id, is_machine_word, is_time_column, is_total, is_two_faced};
