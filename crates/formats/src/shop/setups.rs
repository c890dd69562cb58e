//! Flow shops with setups, as Ruiz, Maroto and Alcaraz (2005) published them and as others keep them.
//!
//! The numbers of jobs and machines come first. Each job has a row of times, or of pairs of a
//! machine and a time. Then each machine has a square of setups with a row for each earlier job,
//! perhaps under the captions `SSD` and `M0`, `M1`, ...

use pathshop_message::{Result, counted, fault};
use pathshop_table_reader::cell::{plain_number, whole_number};
use pathshop_table_reader::input::lines;
use pathshop_table_reader::{Kind, Reading, Rows, memory};

use super::blocks::{Block, is_numbers, words};
use super::{BYTES_PER_WORD, matrix};
use crate::draft::Draft;

type Row<'a> = (usize, Vec<&'a str>);

/// The line of the sizes, the numbers of jobs and machines, and the rows of numbers after them.
pub(super) fn outline(text: &str) -> Option<(usize, [usize; 2], impl Iterator<Item = Row<'_>>)> {
    let all = lines(text).map(|(number, line)| (number, words(line)));
    let mut rows = all.filter(|(_, words)| is_numbers(words) && words[0].parse::<f64>().is_ok());
    let (line, mut sizes) = rows.next()?;
    if sizes.len() == 1 {
        sizes.extend(rows.next()?.1);
    }
    match sizes[..] {
        [jobs, machines] => {
            let sizes = [whole_number(jobs).ok()?, whole_number(machines).ok()?];
            (!sizes.contains(&0)).then_some((line, sizes, rows))
        }
        _ => None,
    }
}

/// Whether a row for each job is followed by the caption `SSD`, or by exactly a square for each
/// machine.
pub(crate) fn has_setups(text: &str) -> bool {
    let Some((_, [jobs, machines], rows)) = outline(text) else { return false };
    let mut widths = rows.map(|(_, row)| row.len());
    let is_job = |width: usize| width == machines || width == machines.saturating_mul(2);
    if jobs < 2 || !widths.by_ref().take(jobs).all(is_job) {
        return false;
    }
    let square_rows =
        widths.try_fold(0, |count: usize, width| (width == jobs).then_some(count + 1));
    square_rows == jobs.checked_mul(machines) && square_rows.is_some()
        || lines(text).any(|(_, line)| line.eq_ignore_ascii_case("SSD"))
}

pub(crate) fn read_with_setups(text: &str, reading: &mut Reading) -> Result<Draft> {
    reading.holds(Kind::Jobs)?;
    let (line, [jobs, machines], mut rows) =
        outline(text).ok_or_else(|| fault!("it has no numbers of jobs and machines"))?;
    let mut block = Block::new(None, line, &[&jobs.to_string(), &machines.to_string()])?;
    memory::need(jobs.saturating_mul(machines).min(text.len()) * BYTES_PER_WORD)?;
    (block.says_sizes, block.usual) = (true, Some(Rows::Jobs));
    block.rows.extend(rows.by_ref().take(jobs));
    let draft = matrix::read(&block, reading)?;
    let ids: Vec<_> = (1..=jobs).map(|job| format!("j{job}")).collect();
    let mut count = 0;
    for (line, row) in rows {
        if row.len() != jobs {
            let found = counted(row.len(), "setup");
            return Err(
                fault!("this row has {found} for {jobs} jobs; give one for each").on_line(line)
            );
        }
        let (machine, from) = (format!("M{}", count / jobs + 1), count % jobs);
        for (to, word) in row.into_iter().enumerate() {
            let place = || format!("line {line}, number {}", to + 1);
            let time = plain_number(word).map_err(|error| error.at(place()))?;
            if to != from {
                reading.setups.add(Some(&machine), [&ids[from], &ids[to]], time, &place)?;
            }
        }
        count += 1;
    }
    if count != jobs * machines {
        return Err(fault!(
            "it has {} of setups, and {jobs} for each of {} are needed; copy it again",
            counted(count, "row"),
            counted(machines, "machine")
        ));
    }
    Ok(draft)
}
