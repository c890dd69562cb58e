//! Finds the end points in a table whose names do not tell.

use pathshop_message::{hint, message};

use super::{Ends, lone, names_jobs, slip, vertices};
use crate::cell::{is_gap, table_id};
use crate::names::vocabulary::{MACHINE, NO, VERTEX, YES};
use crate::names::{IdName, Name, id_name, stem};
use crate::roles::values::Values;
use crate::{Reading, Roles, Sheet};

/// End points are sought by their values among this many of the first columns.
const MOST_COLUMNS: usize = 32;
/// A column of end points has gaps only in a few rows of totals.
const MOST_GAPS: usize = 3;

/// Two columns of names, or of whole numbers, in which the same vertices come up.
pub(super) fn find(sheet: &Sheet, roles: &Roles, reading: &mut Reading) -> Option<Ends> {
    let options = reading.options;
    let is_wanted = options.wants_network();
    if !is_wanted && (options.kind.is_some() || names_jobs(sheet)) || roles.has_lines {
        return None;
    }
    let mut columns = Vec::new();
    for column in roles.open().into_iter().take(MOST_COLUMNS) {
        let (values, name) = (Values::of(sheet, column), &sheet.names[column]);
        let are_words = 2 * values.numbers().count() < values.cells.len();
        let is_machine = stem(name).is_some_and(|stem| stem == "m" || MACHINE.has(&stem));
        let are_numbers = (is_wanted || Name::new(name).says(VERTEX))
            && values.are_whole()
            && !is_machine
            && id_name(name) != Some(IdName::Sure);
        let gaps = sheet.sample().filter(|row| is_gap(row.get(column))).count();
        let is_flag = |cell: &&str| cell.len() > 1 && Name::new(cell).is_any(&[YES, NO]);
        if (are_words || are_numbers)
            && gaps <= MOST_GAPS.min(sheet.sample().len() / 2)
            && !sheet.sample().take(3).any(|row| is_flag(&row.get(column)))
        {
            columns.push((column, are_words, values.count_rows(), vertices(sheet, column)));
        }
    }
    let asked: Vec<_> =
        [&options.from, &options.to].into_iter().flatten().map(|end| table_id(end)).collect();
    let mut best = None;
    for (place, (from, are_words, counts, starts)) in columns.iter().enumerate() {
        for (to, _, _, ends) in columns[place + 1..].iter().filter(|other| other.1 == *are_words) {
            let loops = sheet.sample().filter(|row| row.get(*from) == row.get(*to)).count();
            let has_asked = asked.iter().all(|end| starts.contains(end) || ends.contains(end));
            let [a, b] = [from, to].map(|&at| sheet.name(at).words);
            let are_twins = a.iter().any(|word| b.contains(word)) && a.len() == b.len();
            let joins = !starts.is_disjoint(ends) || *are_words && has_asked && !asked.is_empty();
            let rank = (*are_words, has_asked, are_twins, !counts);
            if joins
                && 2 * loops < sheet.sample().len()
                && (*are_words || *to == from + 1 || are_twins)
                && best.is_none_or(|(best, _)| rank > best)
            {
                best = Some((rank, [*from, *to]));
            }
        }
    }
    // Where one end has a known name, a slip in the other's is better named than passed over.
    let has_slip =
        || (0..2).any(|side| lone(&sheet.names, side).is_some()) && slip(&sheet.names).is_some();
    let (_, ends) = best.filter(|_| !has_slip())?;
    let [from, to] = ends.map(|end| sheet.column(end));
    reading.warn(message!(
        "arcs are taken to lead from {from} to {to}, in which the same values come up; {} and \
         {} choose others",
        hint!("column", "from=NAME"),
        hint!("column", "to=NAME")
    ));
    Some(ends)
}
