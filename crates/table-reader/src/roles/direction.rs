//! The columns that say which way an arc may be used, and what the way back takes.

use std::collections::HashSet;

use pathshop_message::{Result, fault, hint, message, quoted};

use super::values::Values;
use crate::names::vocabulary::{
    BACKWARD, BOTH, CLOSED, DIRECTION, FORWARD, NO, ONE_WAY, OPEN, SINGLE, TWO_WAY, YES,
};
use crate::names::{Extra, IdName, Name, id_name, names_no_time};
use crate::{Reading, Role, Roles, Sheet};

/// Which way a row's arc may be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// The arc leads from its start to its end only.
    Forward,
    /// The arc leads from its end to its start only.
    Backward,
    /// The arc may be used in both directions.
    Both,
    /// The arc may not be used at all.
    Closed,
}

/// How a column spells the ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// The column `directed` of `convert`, in which an empty cell says the same as the first row.
    Directed,
    /// Yes or 1 is forward, -1 backward; no, 0 or nothing is both. As in OpenStreetMap.
    OneWay,
    /// Yes or 1 is both; no, 0 or nothing is forward.
    TwoWay,
    /// As in road databases, F or FT is forward, T or TF backward, B, TW or nothing both ways, and
    /// N or NV closed.
    Letters,
    /// Words such as Gephi's `Undirected`. Nothing is forward.
    Words,
}

/// The arrows that stand for both ways, for forward, and for backward.
pub(super) const ARROWS: [&[&str]; 3] = [
    &["<->", "<>", "↔", "--", "<-->", "<=>"],
    &["->", ">", "→", "-->", "=>"],
    &["<-", "<", "←", "<--"],
];
/// A column of directions has at most this many different values.
pub(super) const MOST_VALUES: usize = 12;
/// Pairs are sought among at most this many columns.
const MOST_COLUMNS: usize = 200;

/// The European standard INSPIRE has these words, without their spaces, for one-way roads.
const ALONG: &str = "indirection";
const AGAINST: &str = "inoppositedirection";

/// A table with one of these columns has the tags of OpenStreetMap.
const TAGGED: [&str; 5] = ["highway", "other_tags", "osm_id", "@id", "full_id"];
/// The tags of OpenStreetMap that may have a number for each direction.
const TAGS_BY_DIRECTION: [&str; 7] =
    ["lanes", "maxspeed", "maxheight", "maxweight", "maxwidth", "maxlength", "width"];

impl Code {
    /// The way that a cell stands for, or `None` if this code has no such text.
    pub(crate) fn way(self, cell: &str) -> Option<Way> {
        let name = Name::new(cell);
        let [yes, no] = match self {
            Self::TwoWay => [Way::Both, Way::Forward],
            _ => [Way::Forward, Way::Both],
        };
        Some(match (self, name.words.concat().as_str()) {
            _ if name.is(TWO_WAY) || name.says(BOTH) || ARROWS[0].contains(&cell) => Way::Both,
            _ if name.is_any(&[ONE_WAY, FORWARD, SINGLE]) || ARROWS[1].contains(&cell) => {
                Way::Forward
            }
            _ if name.is(BACKWARD) || ARROWS[2].contains(&cell) => Way::Backward,
            (_, ALONG) => Way::Forward,
            (_, AGAINST) => Way::Backward,
            (Self::Words, _) => cell.is_empty().then_some(Way::Forward)?,
            (Self::Letters, "f") => Way::Forward,
            (Self::Letters, "t") => Way::Backward,
            (Self::Letters, "b" | "tw" | "") => Way::Both,
            (Self::Letters, "n" | "nv") => Way::Closed,
            (Self::Letters, _) => return None,
            (_, "" | "unknown") => no,
            (_, "x") => yes,
            (Self::OneWay, "alternating") => Way::Both,
            _ if name.is(YES) => yes,
            _ if name.is(NO) => no,
            _ => match cell.replace(',', ".").parse::<f64>().ok()? {
                0.0 => no,
                1.0 => yes,
                2.0 => Way::Both,
                -1.0 => Way::Backward,
                _ => return None,
            },
        })
    }
}

pub(super) fn find(sheet: &Sheet, roles: &mut Roles, reading: &mut Reading) -> Result<()> {
    let mut is_settled = roles.all().any(|(_, role)| matches!(role, Role::Direction(_)));
    for (flag, code) in [("oneway", Code::OneWay), ("twoway", Code::TwoWay)] {
        let Some(chosen) = reading.column_for(flag, &sheet.names)? else { continue };
        is_settled = true;
        if let Some(column) = chosen {
            let is_lettered = spellings(sheet, column).is_some_and(|cells| are_letters(&cells));
            let code = if is_lettered { Code::Letters } else { code };
            roles.give_as_asked(column, Role::Direction(code), flag);
        }
    }
    if !is_settled {
        direction(sheet, roles, reading);
    }
    // GMNS has a `dir_flag` beside `directed`, for the way in which the line is drawn.
    for column in roles.open().into_iter().take(MOST_COLUMNS) {
        let name = sheet.name(column);
        if name.is_any(&[ONE_WAY, TWO_WAY, DIRECTION]) && sheet.is_numeric(column) {
            let is_doubtful = !is_settled && reading.options.machines.is_empty();
            let evidence = "its name speaks of directions";
            roles.give_or_doubt(column, Role::LeftOut, evidence, is_doubtful);
        }
    }
    match reading.column_for("reverse", &sheet.names)? {
        Some(Some(column)) => {
            let is_time = |&at: &usize| at < column && sheet.is_numeric(at);
            let by_name = roles.open().into_iter().find(|&at| is_way_back(sheet, at, column));
            let of =
                by_name.or_else(|| roles.open().into_iter().rfind(is_time)).ok_or_else(|| {
                    fault!(
                        "{} needs the times of the way there in a column before it",
                        hint!("column", "reverse=")
                    )
                })?;
            roles.give_as_asked(column, Role::WayBack { of }, "reverse");
        }
        Some(None) => {}
        None => ways_back(sheet, roles, reading),
    }
    Ok(())
}

/// Whether a column is a tag such as `lanes` or `maxspeed`, in a table from OpenStreetMap.
pub(super) fn is_numeric_tag(sheet: &Sheet, column: usize) -> bool {
    TAGS_BY_DIRECTION.contains(&sheet.names[column].as_str())
        && sheet.names.iter().any(|name| TAGGED.contains(&name.as_str()))
}

/// The different cells of a column, unless there are many. The first rows stand for all, unless
/// they are empty: a large network may have few one-way arcs.
fn spellings<'a>(sheet: &Sheet<'a>, column: usize) -> Option<HashSet<&'a str>> {
    let is_blank = sheet.sample().all(|row| row.get(column).is_empty());
    let mut cells = HashSet::new();
    for row in sheet.body().take(if is_blank { usize::MAX } else { sheet.sample().len() }) {
        cells.insert(row.get(column));
        (cells.len() <= MOST_VALUES).then_some(())?;
    }
    Some(cells)
}

fn are_letters(cells: &HashSet<&str>) -> bool {
    let is_telling =
        |cell: &&str| ["b", "ft", "tf"].iter().any(|code| code.eq_ignore_ascii_case(cell));
    cells.iter().any(is_telling) && cells.iter().all(|cell| Code::Letters.way(cell).is_some())
}

/// The first column whose name or values speak of directions.
fn direction(sheet: &Sheet, roles: &mut Roles, reading: &mut Reading) {
    let open = roles.open();
    if let Some(&column) =
        open.iter().find(|&&at| Extra::named(&sheet.names[at]) == Some(Extra::Directed))
    {
        return roles.give(column, Role::Direction(Code::Directed), "its name says so");
    }
    let has = |wanted: &str| roles.has_lines && sheet.names.iter().any(|name| name == wanted);
    // Geofabrik's extracts of OpenStreetMap have letters, and other exports have its own tags.
    let (is_of_geofabrik, has_tags) = (has("fclass"), TAGGED.into_iter().any(has));
    let mut yes_or_no = None;
    for column in open.into_iter().take(MOST_COLUMNS) {
        let name = sheet.name(column);
        let Some(cells) = spellings(sheet, column) else { continue };
        // Tags such as `direction` and `oneway:bicycle` say nothing about the traffic as a whole.
        let is_other_tag = cells.contains("") || sheet.names[column].contains(':');
        if has_tags && is_other_tag && !name.is_any(&[ONE_WAY, TWO_WAY]) {
            continue;
        }
        let is_id = id_name(&sheet.names[column]) == Some(IdName::Sure);
        if is_id
            || cells.iter().all(|cell| cell.is_empty())
            || Extra::named(&sheet.names[column]).is_some()
        {
            continue;
        }
        let fits = |code: Code| cells.iter().all(|cell| code.way(cell).is_some());
        let has_word = |word| cells.iter().any(|cell| Name::new(cell).is(word));
        let has_cell = |text| cells.iter().any(|cell| Name::new(cell).words.concat() == text);
        let is_named = name.is_any(&[ONE_WAY, TWO_WAY, DIRECTION]);
        // A Shapefile's short names run their words together, as in ONEWAYCODE.
        let speaks_of_one_way = name.words.concat().contains("oneway");
        let (code, evidence, is_doubtful) = if is_named
            && (are_letters(&cells) || is_of_geofabrik && fits(Code::Letters))
        {
            (Code::Letters, "its name and its values say so", false)
        } else if roles.has_lines && are_letters(&cells) && (has_cell("tf") || speaks_of_one_way) {
            (Code::Letters, "FT is taken as forward, and TF as backward", !speaks_of_one_way)
        } else if roles.has_lines && fits(Code::Words) && (has_cell(ALONG) || has_cell(AGAINST)) {
            (Code::Words, "its values say so", false)
        } else if has_tags && name.is(ONE_WAY) && fits(Code::OneWay) {
            (Code::OneWay, "its name and its values say so", false)
        } else if fits(Code::Words) && (is_named || name.words == ["type"]) {
            (Code::Words, "its name and its values say so", false)
        } else if fits(Code::Words)
            && (has_word(ONE_WAY) || has_word(TWO_WAY) || has_word(BOTH) && has_word(FORWARD))
        {
            (Code::Words, "its values say so", true)
        } else if name.is(ONE_WAY) && cells.iter().any(|cell| Code::OneWay.way(cell).is_some()) {
            (Code::OneWay, "its name and its values say so", false)
        } else if name.says(ONE_WAY)
            && fits(Code::OneWay)
            && cells.iter().all(|cell| !cell.is_empty())
        {
            (Code::OneWay, "its name speaks of one-way arcs", true)
        } else if name.says(TWO_WAY) && fits(Code::TwoWay) {
            (Code::TwoWay, "its name speaks of two-way arcs", !name.is(TWO_WAY))
        } else if is_named && fits(Code::OneWay) {
            let evidence = "1 is taken as forward, -1 as backward, and 0 or 2 as both ways";
            (Code::OneWay, evidence, !cells.contains("-1"))
        } else if is_named && !reading.options.undirected {
            let evidence = "its name speaks of directions, but its values are not known as such";
            roles.doubt(column, Role::LeftOut, evidence);
            continue;
        } else {
            let are_words = cells.iter().all(|cell| cell.parse::<f64>().is_err());
            let says_other = name.is(CLOSED) || name.is(OPEN);
            if are_words
                && !says_other
                && fits(Code::OneWay)
                && (has_word(YES) && has_word(NO) || cells.iter().all(|cell| cell.len() > 1))
            {
                yes_or_no.get_or_insert(column);
            }
            continue;
        };
        return roles.give_or_doubt(column, Role::Direction(code), evidence, is_doubtful);
    }
    if let Some(column) = yes_or_no.filter(|_| !reading.options.undirected && !roles.has_lines) {
        let (name, handle) = (sheet.column(column), sheet.handle(column));
        reading.warn(message!(
            "every arc is read as one-way; if {name} says which are, use {} or {}",
            hint!("column", "oneway={handle}"),
            hint!("column", "twoway={handle}")
        ));
    }
}

/// Pairs such as `cost` and `reverse_cost`, or `time_ab` and `time_ba`.
fn ways_back(sheet: &Sheet, roles: &mut Roles, reading: &mut Reading) {
    let mut numeric = roles.open_numbers(sheet);
    numeric.retain(|&at| Extra::named(&sheet.names[at]).is_none());
    // Few streets have a tag such as `lanes:backward`, and the others are not one-way for that.
    let is_sparse_tag = |at: usize| {
        let is_tag = |word: &String| TAGS_BY_DIRECTION.contains(&word.as_str());
        (sheet.names[at].contains(':') || sheet.name(at).words.first().is_some_and(is_tag))
            && sheet.body().any(|row| row.get(at).is_empty())
    };
    numeric.retain(|&at| !roles.has_lines || !is_sparse_tag(at));
    numeric.truncate(MOST_COLUMNS);
    let is_backward =
        |&at: &usize| without(&sheet.names[at], BACKWARD).is_some() || sheet.names[at] == "rcost";
    for back in numeric.iter().copied().filter(is_backward) {
        if let Some(&of) = numeric.iter().find(|&&of| of != back && is_way_back(sheet, of, back)) {
            roles.give(back, Role::WayBack { of }, "its name says so");
        }
    }
    for pair in numeric.windows(2) {
        let [of, back] = [pair[0], pair[1]];
        let is_taken =
            |at: usize| !roles.is_open(at) || roles.find(Role::WayBack { of: at }).is_some();
        if is_taken(of) || is_taken(back) || names_no_time(&sheet.names[of]) {
            continue;
        }
        let (there, home) = (Values::of(sheet, of), Values::of(sheet, back));
        let rows = || there.cells.iter().zip(&home.cells);
        let has_closed = rows()
            .any(|(&there, &home)| there == -1.0 && home >= 0.0 || home == -1.0 && there >= 0.0);
        let equal = rows().filter(|(there, home)| there == home).count();
        let [own, other] = [back, of].map(|at| sheet.name(at).words);
        let extends_name = own.len() > other.len() && other.iter().all(|word| own.contains(word));
        let open_both_ways = rows().filter(|&(&there, &home)| there >= 0.0 && home >= 0.0).count();
        if has_closed && (extends_name || equal > 0 && 2 * equal >= open_both_ways) {
            let evidence = "the two are alike but for -1, which closes a direction";
            roles.doubt(back, Role::WayBack { of }, evidence);
        } else if 2 * equal > there.cells.len() && extends_name && !reading.options.undirected {
            let (name, handle) = (quoted(&sheet.names[back]), sheet.handle(back));
            reading.warn(message!(
                "every arc is read as one-way; if {name} holds the way back, use {}",
                hint!("column", "reverse={handle}")
            ));
        }
    }
}

fn is_way_back(sheet: &Sheet, of: usize, back: usize) -> bool {
    let [of, back] = [of, back].map(|at| sheet.names[at].as_str());
    let bare = without(of, FORWARD).unwrap_or_else(|| Name::new(of).words);
    without(back, BACKWARD) == Some(bare) || [of, back] == ["cost", "rcost"]
}

/// The words of a name without its word for a direction, if it has one.
fn without(name: &str, direction: crate::names::vocabulary::Vocabulary) -> Option<Vec<String>> {
    let mut words = Name::new(name).words;
    words.remove(words.iter().position(|word| direction.has(word))?);
    Some(words)
}
