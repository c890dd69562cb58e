//! The columns that let a table hold all that the JSON form does.

use super::detail::{Detail, vertex_detail};
use super::ends::PAIRS;
use crate::List;
use crate::cell::{fold, words};

/// A column of a table of arcs that is neither an id, an end point nor a plain time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extra {
    /// Whether the arc is one-way.
    Directed,
    /// Where the path starts (0) or ends (1).
    PathEnd(usize),
    /// A vertex without arcs, on a row of its own.
    LoneVertex,
    /// A detail of the vertex that the arc leaves (0) or enters (1): `from_name`, `to_x`.
    Vertex(usize, Detail),
    /// The cap on a weight, written `cap:NAME`.
    Cap(String),
    /// The coordinate system, written `map:crs`.
    Crs,
    /// What people call the arc, written `map:name`.
    ArcName,
    /// The arc's length in metres, written `map:length_m`.
    Length,
    /// `machine:NAME`, a machine whatever its name.
    Machine(String),
    /// What a job has beside its times.
    Line(LineColumn),
    /// One of the [`SETUP_PARTS`], on a row of its own: `setup:from`.
    Setup(usize),
    /// One of the [parts](List::parts) of an entry, on a row of its own: `crews:count`.
    Entry(List, usize),
    /// What all times count, written `rule:time_unit`.
    TimeUnit,
}

/// What a job has beside its times. A table of jobs may have these too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LineColumn {
    /// The release date, written `rule:release`.
    Release,
    /// The lag after a machine, written `lag:MACHINE`.
    Lag(String),
    /// The family, written `rule:family`.
    Family,
    /// The cost, written `rule:cost`.
    Cost,
    /// The due date, written `rule:due`.
    Due,
    /// The priority, written `rule:priority`.
    Priority,
    /// The lag in calendar time after a machine, written `calendar_lag:MACHINE`.
    CalendarLag(String),
}

/// The four values of a setup.
pub const SETUP_PARTS: [&str; 4] = ["machine", "from", "to", "time"];

impl LineColumn {
    /// What a formula calls it, unless one of the `taken` names is that.
    pub fn name_beside(&self, taken: &[String]) -> String {
        let marked = Extra::Line(self.clone()).name();
        let is_free = |bare: &&str| taken.iter().all(|name| fold(name) != *bare);
        marked.strip_prefix("rule:").filter(is_free).unwrap_or(&marked).to_owned()
    }
}

impl Extra {
    pub(crate) fn named(name: &str) -> Option<Self> {
        if let Some((prefix, rest)) =
            name.split_once(':').filter(|(_, rest)| !rest.trim().is_empty())
        {
            match (fold(prefix).as_str(), rest.trim()) {
                ("cap", name) => return Some(Self::Cap(name.to_owned())),
                ("map", "crs") => return Some(Self::Crs),
                ("map", "name") => return Some(Self::ArcName),
                ("map", "length_m") => return Some(Self::Length),
                ("machine", name) => return Some(Self::Machine(name.to_owned())),
                ("lag", name) => return Some(Self::Line(LineColumn::Lag(name.to_owned()))),
                ("rule", "release") => return Some(Self::Line(LineColumn::Release)),
                ("rule", "family") => return Some(Self::Line(LineColumn::Family)),
                ("rule", "cost") => return Some(Self::Line(LineColumn::Cost)),
                ("rule", "due") => return Some(Self::Line(LineColumn::Due)),
                ("rule", "priority") => return Some(Self::Line(LineColumn::Priority)),
                ("rule", "time_unit") => return Some(Self::TimeUnit),
                ("calendar lag", name) => {
                    return Some(Self::Line(LineColumn::CalendarLag(name.to_owned())));
                }
                ("setup", part) if SETUP_PARTS.contains(&part) => {
                    return SETUP_PARTS.iter().position(|&known| known == part).map(Self::Setup);
                }
                (prefix, part) => {
                    for list in List::ALL.into_iter().filter(|list| list.prefix() == prefix) {
                        if let Some(part) = list.parts().iter().position(|&known| known == part) {
                            return Some(Self::Entry(list, part));
                        }
                    }
                }
            }
        }
        let words = words(name);
        match words.join("_").as_str() {
            "directed" => Some(Self::Directed),
            "path_source" => Some(Self::PathEnd(0)),
            "path_target" => Some(Self::PathEnd(1)),
            "lone_vertex" => Some(Self::LoneVertex),
            _ => {
                let (first, rest) = words.split_first()?;
                let side =
                    PAIRS.iter().find_map(|pair| pair.iter().position(|end| end == first))?;
                Some(Self::Vertex(side, vertex_detail(&rest.join(" "))?.0))
            }
        }
    }

    /// The name that it is written under.
    pub fn name(&self) -> String {
        match self {
            Self::Directed => "directed".to_owned(),
            Self::PathEnd(side) => format!("path_{}", PAIRS[1][*side]),
            Self::LoneVertex => "lone_vertex".to_owned(),
            Self::Vertex(side, detail) => {
                let detail = match detail {
                    Detail::Name => "name",
                    Detail::X => "x",
                    Detail::Y => "y",
                    Detail::Zone => "is_zone",
                };
                format!("{}_{detail}", PAIRS[0][*side])
            }
            Self::Cap(name) => format!("cap:{name}"),
            Self::Crs => "map:crs".to_owned(),
            Self::ArcName => "map:name".to_owned(),
            Self::Length => "map:length_m".to_owned(),
            Self::Machine(name) => format!("machine:{name}"),
            Self::Line(LineColumn::Release) => "rule:release".to_owned(),
            Self::Line(LineColumn::Lag(name)) => format!("lag:{name}"),
            Self::Line(LineColumn::Family) => "rule:family".to_owned(),
            Self::Line(LineColumn::Cost) => "rule:cost".to_owned(),
            Self::Line(LineColumn::Due) => "rule:due".to_owned(),
            Self::Line(LineColumn::Priority) => "rule:priority".to_owned(),
            Self::Line(LineColumn::CalendarLag(name)) => format!("calendar_lag:{name}"),
            Self::TimeUnit => "rule:time_unit".to_owned(),
            Self::Setup(part) => format!("setup:{}", SETUP_PARTS[*part]),
            Self::Entry(list, part) => format!("{}:{}", list.prefix(), list.parts()[*part]),
        }
    }
}
