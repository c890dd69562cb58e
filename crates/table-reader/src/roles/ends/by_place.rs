//! Finds the end points in a table without a header.

use pathshop_message::{Message, Result, fault, hint, message};

use super::{ARCS_THAT_JOIN, Ends, shared, vertices};
use crate::roles::direction::ARROWS;
use crate::roles::header::counts;
use crate::roles::values::Values;
use crate::{Code, Reading, Role, Roles, RowRole, Sheet};

/// An edge list begins with its end points, or with its ids and then those.
pub(super) fn find(
    sheet: &mut Sheet,
    roles: &mut Roles,
    chosen: [Option<usize>; 2],
    reading: &mut Reading,
) -> Result<Option<(Ends, Message)>> {
    let (options, left) = (reading.options, sheet.left);
    let is_word = |column: usize| {
        sheet
            .body()
            .take(2)
            .last()
            .is_some_and(|row| !row.is_number(column) && !row.get(column).is_empty())
    };
    let has_counts = sheet.set_aside.iter().any(|&(_, role)| role == RowRole::Counts);
    let looks_so = is_word(left) && is_word(left + 1) || is_word(left + 1) && is_word(left + 2);
    let is_wanted = options.wants_network() || chosen != [None, None];
    if sheet.names.len() < left + 2
        || !is_wanted && (options.kind.is_some() || !looks_so && !has_counts)
    {
        return Ok(None);
    }
    let id = reading.column_for("id", &sheet.names)?;
    let is_arrow = |cell: &str| ARROWS.iter().any(|arrows| arrows.contains(&cell));
    let has_arrows =
        sheet.sample().len() > 0 && sheet.sample().all(|row| is_arrow(row.get(left + 1)));
    if has_arrows {
        roles.give(left + 1, Role::Direction(Code::Words), "it holds arrows");
    }
    let has_id = id.is_none()
        && !has_arrows
        && chosen == [None, None]
        && begins_with_ids(sheet, is_word(left + 1) && is_word(left + 2));
    let mut free = roles.open().into_iter().skip_while(|&at| at < left + usize::from(has_id));
    let mut next = || free.find(|&at| !chosen.contains(&Some(at)) && Some(Some(at)) != id);
    let [Some(from), Some(to)] = chosen.map(|end| end.or_else(&mut next)) else { return Ok(None) };
    if from == to {
        return Err(fault!("{} gives both ends the same column; choose two", hint!("column")));
    }
    let joins_words = is_word(from);
    if has_id {
        sheet.names[left] = "id".to_owned();
    }
    let times = (left + usize::from(has_id)..sheet.names.len()).filter(|&at| {
        at != from && at != to && Some(Some(at)) != id && !(has_arrows && at == left + 1)
    });
    for (number, column) in (1..).zip(times.collect::<Vec<_>>()) {
        sheet.names[column] = format!("M{number}");
    }
    (sheet.names[from], sheet.names[to]) = ("from".to_owned(), "to".to_owned());
    if chosen.contains(&None) && !has_arrows {
        let [first, second, id] = ["from", "to", "id"].map(|role| hint!("column", "{role}=N"));
        let taken = format!("its columns {} and {} are taken as from and to", from + 1, to + 1);
        let mend = message!("{}, {} and {} choose others", first, second, id);
        reading.warn(message!("the table has no header, so {taken}; {}", mend));
    }
    // The names of columns that pandas gives a frame without any.
    if joins_words
        && sheet.body().next().is_some_and(|row| row.get(left) == "0" && counts(row, left))
    {
        sheet.leave_out(&[(0, RowRole::Header)]);
        reading.warn("its first row counts the columns and is left out as a header");
    }
    let asked = (!chosen.contains(&None)).then(|| message!("{} says so", hint!("column")));
    Ok(Some(([from, to], asked.unwrap_or_else(|| message!("of its place")))))
}

/// Whether the first column numbers the arcs, and the next two are the vertices.
fn begins_with_ids(sheet: &Sheet, next_are_words: bool) -> bool {
    let left = sheet.left;
    if sheet.names.len() < left + 4 || sheet.rows.len() < 2 {
        return false;
    } else if next_are_words {
        return shared(sheet, [left, left + 1]) == 0 && shared(sheet, [left + 1, left + 2]) > 0;
    }
    let [first, from, to] = [0, 1, 2].map(|at| Values::of(sheet, left + at));
    let known = &vertices(sheet, left + 1) | &vertices(sheet, left + 2);
    // Vertices are numbered without gaps, which times are not.
    let are_dense =
        from.greatest().max(to.greatest()) <= known.len() as f64 || !sheet.is_sampled_whole();
    let is_chain = first.cells.iter().zip(&from.cells).all(|(tail, head)| tail + 1.0 == *head);
    let has_loop = from.cells.iter().zip(&to.cells).any(|(from, to)| from == to);
    sheet.rows.len() >= ARCS_THAT_JOIN
        && first.count_rows()
        && from.are_whole()
        && to.are_whole()
        && are_dense
        && !is_chain
        && !has_loop
        && 2 * shared(sheet, [left + 1, left + 2]) >= known.len()
}
