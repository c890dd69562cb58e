//! Finds the columns of an arc's end points.

use super::sheet::Sheet;
use crate::cell::{Spelling, fold};
use crate::error::{Error, Result, fault};
use crate::machines::Columns;
use crate::names::{PAIRS, SURE, end_stem};
use crate::options::{Kind, ReadOptions};
use crate::reading::Reading;
use crate::suggest::{listed, misspelling_of, quoted};

/// The columns of an arc's two ends.
#[derive(Clone, Copy)]
pub(super) struct Ends(pub(super) [usize; 2]);

impl Ends {
    /// `None` for a table of jobs.
    pub(super) fn of(sheet: &mut Sheet, reading: &mut Reading) -> Result<Option<Self>> {
        let options = reading.options;
        if !sheet.has_header {
            return Ok(Self::by_position(sheet, reading));
        }
        let columns = Columns::new(&sheet.names);
        let [from, to] =
            ["from", "to"].map(|role| options.column(role).map(|name| columns.require(name)));
        let pairs = pairs(&sheet.names, options.kind == Some(Kind::Jobs));
        let usual =
            |side: usize| pairs.first().map(|pair| pair[side]).or_else(|| lone(&sheet.names, side));
        match (from.transpose()?, to.transpose()?, &pairs[..]) {
            (None, None, [first, second, ..]) if first != second => {
                let [used, other] =
                    [first, second].map(|pair| listed(pair.map(|at| &sheet.names[at])));
                reading.warn(format_args!(
                    "the end points are {used}, not {other}; --column changes that"
                ));
                Ok(Some(Self(*first)))
            }
            (None, None, [only, ..]) => Ok(Some(Self(*only))),
            (None, None, []) if options.kind == Some(Kind::Jobs) => Ok(None),
            (from, to, _) => match [from.or(usual(0)), to.or(usual(1))] {
                [Some(from), Some(to)] if from != to => Ok(Some(Self([from, to]))),
                [None, None] if options.kind.is_none() => Ok(None),
                found => Err(no_ends(&sheet.names, found)),
            },
        }
    }

    /// Without a header, an edge list begins with its end points.
    fn by_position(sheet: &mut Sheet, reading: &mut Reading) -> Option<Self> {
        let (first, ends) = (sheet.body().next()?, [sheet.left, sheet.left + 1]);
        let are_words =
            ends.iter().all(|&end| first.spelling(end).is_none() && !first.get(end).is_empty());
        if sheet.names.len() < sheet.left + 2
            || !reading
                .options
                .kind
                .map_or(are_words || reading.options.speaks_of_paths(), |kind| {
                    kind == Kind::Network
                })
        {
            return None;
        }
        let weights = (1..).map(|number| format!("M{number}"));
        let names = ["from".to_owned(), "to".to_owned()].into_iter().chain(weights);
        sheet.names[sheet.left..].iter_mut().zip(names).for_each(|(name, given)| *name = given);
        reading.warn("the table has no header, so its first two columns are taken as from and to");
        Some(Self(ends))
    }
}

/// Whether a row is the header of a table of arcs.
pub(super) fn names_ends(names: &[String], options: &ReadOptions) -> bool {
    let has = |wanted: &str| names.iter().any(|name| fold(name) == fold(wanted));
    match (options.column("from"), options.column("to")) {
        // Beside numbers, `u` and `v` are more likely two vertices.
        (None, None) => !pairs(
            names,
            names.iter().any(|name| Spelling::of(name).is_some())
                || options.kind == Some(Kind::Jobs),
        )
        .is_empty(),
        (from, to) => from.is_none_or(has) && to.is_none_or(has),
    }
}

fn pairs(names: &[String], only_sure: bool) -> Vec<[usize; 2]> {
    let known = if only_sure { &PAIRS[..SURE] } else { &PAIRS[..] };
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

fn no_ends(names: &[String], found: [Option<usize>; 2]) -> Error {
    let side = usize::from(found[0].is_some());
    let role = PAIRS[0][side];
    let others =
        || (0..names.len()).filter(|&at| !found.contains(&Some(at))).map(|at| names[at].as_str());
    let slip = PAIRS[..3]
        .iter()
        .find_map(|pair| Some((misspelling_of(pair[side], others())?, pair[side])));
    match slip {
        Some((written, meant)) => fault!(
            "there is no column {}; is {} meant? Rename it, or use --column {role}={written}",
            quoted(meant),
            quoted(written)
        ),
        None => fault!(
            "no column says where an arc {}; call one {role:?}, or use --column {role}=NAME with one \
             of {}. For jobs without a network use `schedule`",
            ["starts", "ends"][side],
            listed(others())
        ),
    }
}
