//! Finds the column that tells the jobs or the arcs apart.

use pathshop_message::{Result, fault, hint, message};

use super::codes::{look_like_codes, look_like_order_numbers};
use super::values::Values;
use crate::names::vocabulary::JOB;
use crate::names::{Extra, IdName, id_name, is_time_column, is_two_faced, names_a, stem};
use crate::{Reading, Role, Roles, Sheet};

/// A first column that counts this many rows does not do so by chance.
const SURELY_COUNTED: usize = 10;

pub(super) fn find(
    sheet: &Sheet,
    roles: &mut Roles,
    is_network: bool,
    reading: &mut Reading,
) -> Result<()> {
    if let Some(chosen) = reading.column_for("id", &sheet.names)? {
        chosen.inspect(|&column| roles.give_as_asked(column, Role::Id { is_strict: true }, "id"));
        return Ok(());
    }
    let open = roles.open();
    let is_time = |&at: &usize| sheet.is_numeric(at) && is_time_column(&sheet.names[at]);
    let first_time = open.iter().copied().find(is_time);
    // A name that a machine may have too counts only before the times.
    let last_place = if is_network { first_time } else { Some(sheet.left) };
    let is_own = |&at: &usize| {
        let name = &sheet.names[at];
        let may_be_machine =
            is_two_faced(name) && sheet.is_numeric(at) && last_place.is_some_and(|last| at > last);
        let has_values = !sheet.surveys[at].is_empty() || id_name(name) == Some(IdName::Sure);
        Extra::named(name).is_none() && has_values && !may_be_machine
    };
    let named = open.iter().copied().filter(is_own);
    let first = open.iter().copied().find(|&at| at == sheet.left).filter(is_own);
    let best = named.filter_map(|at| Some((id_name(&sheet.names[at])?, at))).min();
    // A code among the times yields to a first column of names.
    let yields = |&(rank, at): &(IdName, usize)| {
        rank == IdName::Code
            && sheet.is_numeric(at)
            && first_time.is_some_and(|time| time < at)
            && first.is_some_and(|first| !sheet.is_numeric(first))
    };
    if let Some((rank, column)) = best.filter(|best| !yields(best)) {
        let is_doubtful = rank != IdName::Sure
            && reading.options.machines.is_empty()
            && sheet.is_numeric(column)
            && first_time.is_some_and(|time| {
                time < column
                    && !look_like_codes(&Values::of(sheet, column), &[&Values::of(sheet, time)])
            });
        let role = Role::Id { is_strict: rank == IdName::Sure };
        roles.give_or_doubt(column, role, "its name says so", is_doubtful);
        return Ok(());
    }
    let Some(first) = first else { return Ok(()) };
    let (name, role) = (&sheet.names[first], Role::Id { is_strict: false });
    if !sheet.is_numeric(first) {
        roles.give(first, role, "it comes first and holds words");
    } else if name.is_empty() && sheet.has_header {
        roles.give(first, role, "it comes first and has no name");
    } else if names_a(JOB, name) && Values::of(sheet, first).are_whole() {
        roles.give(first, role, "it comes first, and its name says so");
    } else if reading.options.machines.is_empty() {
        return by_values(sheet, roles, first, is_network);
    }
    Ok(())
}

/// A first column of numbers with an unknown name, or with none, may number the rows.
fn by_values(sheet: &Sheet, roles: &mut Roles, column: usize, is_network: bool) -> Result<()> {
    let (values, rows) = (Values::of(sheet, column), sheet.rows.len());
    let stem_of = |at: usize| sheet.names.get(at).and_then(|name| stem(name));
    // `M1` beside `M2` is a machine, whatever it holds.
    let is_in_series = stem_of(column).is_some() && stem_of(column) == stem_of(column + 1);
    let next = (column + 1 < sheet.names.len()).then(|| Values::of(sheet, column + 1));
    if sheet.has_header
        && !is_in_series
        && next.is_some_and(|next| look_like_order_numbers(&values, &[&next]))
    {
        let evidence = "it comes first and holds serial numbers";
        roles.doubt(column, Role::Id { is_strict: false }, evidence);
        return Ok(());
    }
    if column + 1 == sheet.names.len() || is_in_series || !values.count_rows() {
        if is_in_series && !sheet.has_header && values.count_rows() && rows >= 3 {
            let evidence = "there is no header, though it counts the rows as ids do";
            roles.doubt(column, Role::Time, evidence);
        }
        return Ok(());
    }
    let others_are_series =
        stem_of(column + 1).is_some() && stem_of(column + 1) == stem_of(column + 2);
    let role = Role::Id { is_strict: false };
    // No machine stands before the jobs' names.
    let precedes_words = !sheet.is_numeric(column + 1) && !sheet.surveys[column + 1].is_empty();
    if is_network || rows >= SURELY_COUNTED || (others_are_series || precedes_words) && rows >= 2 {
        roles.doubt(column, role, "it counts the rows");
    } else if rows <= 3 {
        let evidence = "its name does not say ids, though it counts the rows";
        roles.give_or_doubt(column, Role::Time, evidence, rows == 3);
    } else {
        let [ids, times] = [&sheet.handle(column), ""].map(|name| hint!("column", "id={name}"));
        let mend = message!("use {} if it holds ids, or {} if times", ids, times);
        return Err(fault!(Ambiguous, "{} counts the rows", sheet.column(column)).and(mend));
    }
    Ok(())
}
