//! Flow shops with one more row between the sizes and the times, which holds the stages' crews.
//!
//! Naderi, Ruiz and Roshanaei keep each size on a line of its own, and have a row for each job. The
//! files of Carlier and Néron, and of Fernandez-Viagas and Framinan, have the sizes on one line and a
//! row for each stage.

use pathshop_message::{Result, fault, hint, message};
use pathshop_table_reader::input::lines;
use pathshop_table_reader::{Entry, Kind, Reading, Rows, memory};

use super::blocks::{Block, is_numbers, is_shop, words};
use super::setups::outline;
use super::{BYTES_PER_WORD, matrix};
use crate::draft::Draft;

/// A row in which most numbers are above this looks more like times than like counts of crews.
const USUAL_CREWS: f64 = 10.0;

/// Whether the sizes are followed by one further row, then by exactly the times, and by no caption.
pub(crate) fn has_leading_row(text: &str, wanted: Option<Kind>, reading: &Reading) -> bool {
    let Some((line, [jobs, machines], rows)) = outline(text) else { return false };
    let mut widths = rows.map(|(_, row)| row.len());
    let (Some(leading), Some(width)) = (widths.next(), widths.next()) else { return false };
    let count = widths.try_fold(1, |count, next| (next == width).then_some(count + 1));
    let is_by_job = (count, width) == (Some(jobs), machines);
    let fits = leading == machines && (is_by_job || (count, width) == (Some(machines), jobs));
    let has_no_caption = || {
        let mut below = lines(text).skip_while(|&(number, _)| number < line).map(|it| words(it.1));
        below.all(|words| words.is_empty() || is_numbers(&words))
    };
    // With two stages, the sizes are as long as a row, and the option `rows` reads them as one.
    let may_be_table = reading.options.rows.is_some() && is_by_job || wanted == Some(Kind::Network);
    fits && has_no_caption() && (is_shop(text, wanted) || machines == 2 && !may_be_table)
}

pub(crate) fn read_with_leading_row(text: &str, reading: &mut Reading) -> Result<Draft> {
    reading.holds(Kind::Jobs)?;
    let missing = || fault!("it has no numbers of jobs and machines");
    let (line, [jobs, machines], mut rows) = outline(text).ok_or_else(missing)?;
    let (leading_line, leading) = rows.next().ok_or_else(missing)?;
    let mut block = Block::new(None, line, &[&jobs.to_string(), &machines.to_string()])?;
    memory::need(jobs.saturating_mul(machines) * BYTES_PER_WORD)?;
    block.rows.extend(rows);
    let has_one_size_a_line = lines(text).any(|it| it.0 == line && words(it.1).len() == 1);
    let usual = if has_one_size_a_line { Rows::Jobs } else { Rows::Machines };
    (block.says_sizes, block.usual) = (true, Some(usual));
    let is_told = reading.options.rows.is_some();
    let numbers: Vec<f64> = leading.iter().filter_map(|word| word.parse().ok()).collect();
    let are_times = 2 * numbers.iter().filter(|&&number| number > USUAL_CREWS).count() > machines;
    let counts_stages =
        machines > 2 && numbers.iter().copied().eq((1..=machines).map(|it| it as f64));
    if !is_told && (are_times || counts_stages && machines > 3) {
        let rows = if block.rows[0].1.len() == machines { "jobs" } else { "machines" };
        return Err(fault!(
            Ambiguous,
            "it has a row more than its sizes promise, which does not look like the crews of each \
             stage; remove it or mend the sizes, or read it as crews with {}",
            hint!("rows", "{rows}")
        )
        .on_line(leading_line));
    } else if !is_told && !has_one_size_a_line && machines == 2 && block.rows.len() == jobs {
        reading.warn(message!(
            "its first lines are read as the sizes and the crews; {} reads each line as a job",
            hint!("rows", "jobs")
        ));
    } else if !is_told && counts_stages {
        reading.warn(format_args!("line {leading_line} is read as the crews of each stage"));
    }
    if !is_told && jobs == machines && !has_one_size_a_line && jobs > 1 {
        reading.warn(message!(
            "each row of times is read as a stage, as in Carlier and Néron's files; {} reads it as a job",
            hint!("rows", "jobs")
        ));
    }
    for (stage, count) in (1..).zip(leading) {
        let place = format!("line {leading_line}, number {stage}");
        reading.entries.push(Entry::crews(&format!("M{stage}"), count, place));
    }
    matrix::read(&block, reading)
}
