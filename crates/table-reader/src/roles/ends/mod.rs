//! Finds the columns of an arc's end points: by flag, by name, by their values or by their place.

mod by_place;
mod by_values;

use std::borrow::Cow;
use std::collections::HashSet;

use pathshop_message::{
    Error, Message, Result, fault, hint, listed, message, misspelling_of, quoted,
};

use super::values::Values;
use crate::cell::{Spelling, fold, table_id};
use crate::names::vocabulary::JOB;
use crate::names::{FOREIGN_PAIRS, PAIRS, SURE, end_stem, names_a};
use crate::{Kind, Options, Reading, Role, Roles, Row, Sheet};

type Ends = [usize; 2];

/// In a network of at least this many arcs, some arc starts where another ends.
const ARCS_THAT_JOIN: usize = 4;

/// Finds the two columns. It gives `None` for a table of jobs, and for lines that join by their
/// points.
pub(super) fn find(
    sheet: &mut Sheet,
    roles: &mut Roles,
    reading: &mut Reading,
) -> Result<Option<Ends>> {
    let options = reading.options;
    let [from, to] = ["from", "to"].map(|role| reading.column_for(role, &sheet.names));
    let chosen = [from?, to?];
    if roles.has_lines && chosen.contains(&Some(None)) {
        return Ok(None);
    }
    let found = match chosen.map(Option::flatten) {
        _ if !sheet.has_header => {
            by_place::find(sheet, roles, chosen.map(Option::flatten), reading)?
        }
        [None, None] => match by_name(sheet, roles, reading) {
            Some(ends) => Some((ends, message!("its name says so"))),
            None => by_values::find(sheet, roles, reading)
                .map(|ends| (ends, message!("its values come back in the other end's column"))),
        },
        chosen => Some((complete(sheet, chosen)?, message!("{} says so", hint!("column")))),
    };
    let Some((ends, evidence)) = found else {
        let lone = [0, 1].map(|side| lone(&sheet.names, side));
        return match (lone, options.kind) {
            _ if roles.has_lines || !sheet.has_header => Ok(None),
            (_, Some(Kind::Jobs)) | ([None, None], None) => Ok(None),
            _ => complete(sheet, lone)
                .map(|ends| Some(give(roles, ends, message!("its name says so")))),
        };
    };
    let is_two_way = options.undirected || roles.has_lines;
    let are_many = || ends.iter().all(|&end| vertices(sheet, end).len() >= ARCS_THAT_JOIN);
    if sheet.is_sampled_whole() && !is_two_way && are_many() && shared(sheet, ends) == 0 {
        let [from, to] = ends.map(|end| sheet.column(end));
        reading.warn(message!(
            "no arc starts where another ends; if {from} and {to} are not the end points, \
             choose them with {}",
            hint!("column")
        ));
    }
    let ends = give(roles, ends, evidence);
    leave_out_twins(sheet, roles, ends);
    Ok(Some(ends))
}

/// Leaves out columns that name each arc's end points once more, so that their ids are not taken for
/// times. OSMnx writes `u` and `v` beside `from` and `to`, and may have them the other way round.
fn leave_out_twins(sheet: &Sheet, roles: &mut Roles, ends: Ends) {
    let ids =
        |row: Row, pair: Ends| HashSet::from(pair.map(|end| table_id(row.get(end)).into_owned()));
    for twins in pairs(&sheet.names, &PAIRS).into_iter().filter(|&pair| pair != ends) {
        if sheet.sample().all(|row| ids(row, twins) == ids(row, ends)) {
            for column in twins {
                roles.give(column, Role::LeftOut, "it names the end points once more");
            }
        }
    }
}

fn give(roles: &mut Roles, ends: Ends, evidence: Message) -> Ends {
    (0..2).for_each(|side| roles.give(ends[side], Role::End(side), evidence.clone()));
    ends
}

/// Adds the end that the user did not choose, by its name.
fn complete(sheet: &Sheet, chosen: [Option<usize>; 2]) -> Result<Ends> {
    let pairs = pairs(&sheet.names, &PAIRS);
    let usual =
        |side: usize| pairs.first().map(|pair| pair[side]).or_else(|| lone(&sheet.names, side));
    match [chosen[0].or(usual(0)), chosen[1].or(usual(1))] {
        [Some(from), Some(to)] if from != to => Ok([from, to]),
        found => Err(no_ends(&sheet.names, found)),
    }
}

/// Finds the end points by their names. Some names, such as `head` and `tail`, may be those of
/// machines, and count only where the values agree.
fn by_name(sheet: &Sheet, roles: &Roles, reading: &mut Reading) -> Option<Ends> {
    let options = reading.options;
    let is_borne_out = |&ends: &Ends| {
        let are_words = ends.iter().all(|&end| sheet.sample().any(|row| !row.is_number(end)));
        let are_whole = ends.iter().all(|&end| Values::of(sheet, end).are_whole());
        let may_join = sheet.rows.len() < 3 || !sheet.is_sampled_whole() || shared(sheet, ends) > 0;
        options.wants_network()
            || options.kind.is_none() && (are_words || are_whole && may_join && !names_jobs(sheet))
    };
    let mut found = pairs(&sheet.names, &PAIRS[..SURE]);
    let unsure = [pairs(&sheet.names, &PAIRS[SURE..]), pairs(&sheet.names, &FOREIGN_PAIRS)];
    found.extend(unsure.concat().into_iter().filter(is_borne_out));
    found.retain(|ends| ends.iter().all(|&end| roles.is_open(end)));
    if roles.has_lines && roles.find(Role::Geometry).is_none() {
        // On a map, `start` and `end` are as often dates or kilometre marks, which some lines lack.
        // A line that has one of the two is a slip.
        let has_any = |row: Row, ends: &Ends| ends.iter().any(|&end| !row.get(end).is_empty());
        let partly = found.extract_if(.., |ends| !sheet.sample().all(|row| has_any(row, ends)));
        let partly = partly.filter(|ends| sheet.sample().any(|row| has_any(row, ends))).last();
        if let Some(ends) = partly.filter(|_| found.is_empty()) {
            let names = listed(ends.map(|end| &sheet.names[end]));
            reading.warn(message!("only some lines have {names}, so all join where they meet"));
        }
    }
    let best =
        *found.iter().find(|&&ends| found.len() > 1 && shared(sheet, ends) > 0).or(found.first())?;
    if let Some(other) = found.iter().find(|&&ends| ends != best) {
        let [used, other] = [best, *other].map(|pair| listed(pair.map(|at| &sheet.names[at])));
        reading.warn(message!(
            "the end points are {used}, not {other}; {} changes that",
            hint!("column")
        ));
    }
    Some(best)
}

fn names_jobs(sheet: &Sheet) -> bool {
    sheet.names.get(sheet.left).is_some_and(|name| names_a(JOB, name))
}

fn vertices<'a>(sheet: &Sheet<'a>, column: usize) -> HashSet<Cow<'a, str>> {
    sheet.sample().map(|row| table_id(row.get(column))).filter(|id| !id.is_empty()).collect()
}

/// How many vertices both columns hold.
fn shared(sheet: &Sheet, ends: Ends) -> usize {
    vertices(sheet, ends[0]).intersection(&vertices(sheet, ends[1])).count()
}

/// Whether a row is the header of a table of arcs.
pub(crate) fn names_ends(names: &[String], options: &Options) -> bool {
    let has = |wanted: &str| names.iter().any(|name| fold(name) == fold(wanted));
    let by_name = |role| options.column(role).filter(|name| name.parse::<usize>().is_err());
    match (by_name("from"), by_name("to")) {
        (None, None) => {
            // Beside numbers, `u` and `v` are more likely two vertices.
            let has_number = names.iter().any(|name| Spelling::of(name).is_some());
            let only_sure = has_number || options.kind == Some(Kind::Jobs);
            !pairs(names, if only_sure { &PAIRS[..SURE] } else { &PAIRS }).is_empty()
        }
        (from, to) => from.is_none_or(has) && to.is_none_or(has),
    }
}

/// The columns that have the `known` names, best first.
fn pairs(names: &[String], known: &[[&str; 2]]) -> Vec<Ends> {
    let stems: Vec<_> = names.iter().map(|name| end_stem(name)).collect();
    // `from_id` goes before `from_name`.
    let find =
        |end: &str| (0..names.len()).filter(|&at| stems[at].0 == end).min_by_key(|&at| stems[at].1);
    known.iter().filter_map(|[from, to]| Some([find(from)?, find(to)?])).collect()
}

/// A sure name of one end, whose partner may have another name.
fn lone(names: &[String], side: usize) -> Option<usize> {
    PAIRS[..3].iter().find_map(|pair| names.iter().position(|name| end_stem(name).0 == pair[side]))
}

/// A name that is nearly that of the missing end: the end, what is written, and what is meant.
fn slip(names: &[String]) -> Option<(usize, &str, &'static str)> {
    let side = usize::from(lone(names, 0).is_some());
    let others = || names.iter().map(String::as_str);
    let near =
        |pair: &[&'static str; 2]| Some((side, misspelling_of(pair[side], others())?, pair[side]));
    PAIRS[..3]
        .iter()
        .find_map(near)
        .filter(|(_, written, meant)| !written.eq_ignore_ascii_case(meant))
}

fn no_ends(names: &[String], found: [Option<usize>; 2]) -> Error {
    let side = usize::from(found[0].is_some());
    let role = PAIRS[0][side];
    let others = (0..names.len()).filter(|&at| !found.contains(&Some(at))).map(|at| &names[at]);
    if let Some((_, written, meant)) = slip(names).filter(|&(missing, ..)| missing == side) {
        let mend = hint!("column", "{role}={written}");
        let (meant, written) = (quoted(meant), quoted(written));
        return fault!(
            "there is no column {meant}; is {written} meant? Rename it, or use {}",
            mend
        );
    }
    let (mend, others) = (hint!("column", "{role}=NAME"), listed(others));
    let mend = message!("call one {role:?}, or use {} with one of {others}", mend);
    let fault = format!("no column says where an arc {}", ["starts", "ends"][side]);
    fault!("{fault}; {}. For jobs without a network use `schedule`", mend)
}
