//! Flow shops as numbers under a line of sizes: Taillard, VRF, OR-Library and their dialects.

mod blocks;
mod leading_row;
mod matrix;
mod setups;

pub(crate) use blocks::is_shop;
pub(crate) use leading_row::{has_leading_row, read_with_leading_row};
pub(crate) use matrix::job_shop;
pub(crate) use setups::{has_setups, read_with_setups};

use pathshop_message::Result;
use pathshop_table_reader::{Kind, Reading, instance_names, memory};

use crate::draft::Draft;

/// A word in its row's list, its share of that list, and its time.
const BYTES_PER_WORD: usize = 64;

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<Draft> {
    reading.holds(Kind::Jobs)?;
    memory::need(text.split_ascii_whitespace().count() * BYTES_PER_WORD)?;
    let blocks = blocks::split(text)?;
    let chosen =
        reading.choose("instance", instance_names(blocks.iter().map(|block| block.name)))?;
    matrix::read(&blocks[chosen], reading)
}
