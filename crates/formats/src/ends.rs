//! Finds the vertices that the user named.

use std::cell::OnceCell;
use std::collections::HashMap;

use pathshop_model::{Network, NetworkBuilder, Vertex};

use crate::cell::{fold, table_id};
use crate::error::{Error, Result, fault};
use crate::geo::{Nearest, Positions, parse_point};
use crate::options::ReadOptions;
use crate::reading::Reading;
use crate::suggest::{did_you_mean, listed, quoted};

/// Lets `--from` and `--to` override the file's end points.
pub(crate) fn resolve(network: &mut Network, reading: &mut Reading) -> Result<()> {
    let (options, finder) = (reading.options, Finder::new(network));
    let mut find = |flag, wanted: &Option<String>| {
        wanted.as_deref().map(|wanted| finder.locate(flag, wanted, reading)).transpose()
    };
    let source = find("--from", &options.from)?.or(network.source());
    let target = find("--to", &options.to)?.or(network.target());
    network.set_ends(source, target);
    Ok(())
}

/// Sets the end points that a file names, unless an option overrides them.
pub(crate) fn from_file(
    builder: &mut NetworkBuilder,
    [source, target]: [Option<&str>; 2],
    options: &ReadOptions,
) -> Result<()> {
    let source = source.filter(|_| options.from.is_none());
    let target = target.filter(|_| options.to.is_none());
    for (role, id) in [("source", source), ("target", target)] {
        let Some(id) = id else { continue };
        let id = if builder.has_vertex(id) {
            id.to_owned()
        } else {
            // Rare enough to afford a copy: the end point is a name, or a mistake.
            let network = builder.clone().build()?;
            network.vertex(Finder::new(&network).find(role, id)?).id.to_owned()
        };
        match role {
            "source" => builder.source(&id),
            _ => builder.target(&id),
        };
    }
    Ok(())
}

/// Looks vertices up. Each index is made when it is first needed, so that thousands of vias or bans
/// cost one pass over the network.
pub(crate) struct Finder<'a> {
    network: &'a Network,
    by_name: OnceCell<Index>,
    /// The ids and the names without their letter case.
    by_folded_word: OnceCell<Index>,
    positions: OnceCell<Positions>,
}

/// The numbers of the vertices that each word stands for.
type Index = HashMap<String, Vec<usize>>;

impl<'a> Finder<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        let (by_name, by_folded_word, positions) = Default::default();
        Self { network, by_name, by_folded_word, positions }
    }

    /// The vertex that a flag names, or else the one nearest to the point `X,Y`.
    pub(crate) fn locate(&self, flag: &str, wanted: &str, reading: &mut Reading) -> Result<usize> {
        // `5,0` is a point here, and not the id 5 with a decimal comma.
        let is_named =
            || self.network.find_vertex(wanted).is_some() || self.named(wanted).is_some();
        let Some(point) = parse_point(wanted).filter(|_| !is_named()) else {
            return self.find(flag, wanted);
        };
        let positions = self.positions.get_or_init(|| {
            let vertices = self.network.vertices().enumerate();
            let placed = vertices.filter_map(|(at, vertex)| Some((at, vertex.position?)));
            Positions::new(placed, reading.metric)
        });
        let Some(Nearest { number, distance, is_in_metres, may_be_swapped }) =
            positions.nearest(point)
        else {
            return self.find(flag, wanted).map_err(|_| {
                fault!(
                    "{flag} {} is no vertex, and none has coordinates; give them with --nodes",
                    quoted(wanted)
                )
            });
        };
        let found = self.network.vertex(number);
        let name = found.name.map(|name| format!(" ({})", quoted(name))).unwrap_or_default();
        let distance = pathshop_model::Figure((distance * 10.0).round() / 10.0);
        let unit = if is_in_metres { " m" } else { "" };
        let note = if may_be_swapped { "; note that x, or the longitude, comes first" } else { "" };
        reading.warn(format_args!(
            "{flag} {wanted} is taken as the nearest vertex, {}{name}, at a distance of {distance}{unit}{note}",
            quoted(found.id)
        ));
        Ok(number)
    }

    /// The vertex with this id, else with this name, else with either in another letter case.
    fn find(&self, role: &str, wanted: &str) -> Result<usize> {
        let network = self.network;
        let by_id = network.find_vertex(wanted).or_else(|| network.find_vertex(&table_id(wanted)));
        if let Some(vertex) = by_id {
            return Ok(vertex);
        }
        let folded = || self.index(|vertex| words(vertex).map(fold).collect());
        let loosely = || self.by_folded_word.get_or_init(folded).get(&fold(wanted));
        match self.named(wanted).or_else(loosely).map(Vec::as_slice) {
            None => Err(unknown(network, role, wanted)),
            Some(&[only]) => Ok(only),
            Some(several) => {
                let ids = listed(several.iter().map(|&vertex| network.vertex(vertex).id));
                let name = quoted(wanted);
                Err(fault!(Ambiguous, "{role} {name} fits several vertices; use an id: {ids}"))
            }
        }
    }

    fn named(&self, name: &str) -> Option<&Vec<usize>> {
        let names = || self.index(|vertex| Vec::from_iter(vertex.name.map(str::to_owned)));
        self.by_name.get_or_init(names).get(name)
    }

    fn index(&self, keys: fn(Vertex) -> Vec<String>) -> Index {
        let mut index = Index::new();
        for (number, vertex) in self.network.vertices().enumerate() {
            let mut keys = keys(vertex);
            keys.dedup();
            keys.into_iter().for_each(|key| index.entry(key).or_default().push(number));
        }
        index
    }
}

fn words(vertex: Vertex<'_>) -> impl Iterator<Item = &str> {
    [vertex.id].into_iter().chain(vertex.name)
}

fn unknown(network: &Network, role: &str, wanted: &str) -> Error {
    let may_be_arc = role == "--avoid";
    let mut known: Vec<&str> = network.vertices().flat_map(words).collect();
    let has_names = known.len() > network.vertices().len();
    known.extend(network.arcs().map(|arc| arc.id).take(if may_be_arc { usize::MAX } else { 0 }));
    let mend = did_you_mean(wanted, known.iter().copied()).unwrap_or_else(|| {
        let some = listed(known.iter().take(4));
        let names = if has_names { "" } else { ", or give their names with --nodes" };
        format!("use one such as {some}{names}")
    });
    let noun = if may_be_arc { "vertex or arc" } else { "vertex" };
    fault!("{role} {} is no {noun} of the network; {mend}", quoted(wanted))
}
