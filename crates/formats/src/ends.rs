//! Finds the vertices that the user named.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::HashMap;

use pathshop_map_lines::{Nearest, Positions, System, parse_point};
use pathshop_message::{
    Error, Message, Result, did_you_mean, fault, hint, listed, message, quoted,
};
use pathshop_model::{Network, NetworkBuilder, Vertex};
use pathshop_table_reader::cell::{fold, table_id};
use pathshop_table_reader::{Options, Reading};

/// Lets `--from` and `--to` override the file's end points.
pub(crate) fn resolve(
    network: &mut Network,
    system: Option<System>,
    reading: &mut Reading,
) -> Result<()> {
    let (options, finder) = (reading.options, Finder::new(network, system));
    let mut find = |flag, wanted: &Option<String>| {
        wanted.as_deref().map(|wanted| finder.locate(flag, wanted, reading)).transpose()
    };
    let source = find("from", &options.from)?.or(network.source());
    let target = find("to", &options.to)?.or(network.target());
    network.set_ends(source, target);
    Ok(())
}

/// Sets the end points that a file names, unless an option overrides them.
pub(crate) fn from_file(
    builder: &mut NetworkBuilder,
    [source, target]: [Option<Cow<str>>; 2],
    options: &Options,
) -> Result<()> {
    let source = source.filter(|_| options.from.is_none());
    let target = target.filter(|_| options.to.is_none());
    for (role, id) in [("source", source), ("target", target)] {
        let Some(id) = id else { continue };
        let id = if builder.has_vertex(&id) {
            id.into_owned()
        } else {
            // The end point is a name or a mistake, which is rare enough to afford a copy.
            let network = builder.clone().build()?;
            let vertex = Finder::new(&network, None).find(message!("{role}"), &id)?;
            network.vertex(vertex).id.to_owned()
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
    /// The coordinate system that the file states.
    system: Option<System>,
    by_name: OnceCell<Index>,
    /// The ids and the names without their letter case.
    by_folded_word: OnceCell<Index>,
    positions: OnceCell<Positions>,
}

/// The numbers of the vertices that each word stands for.
type Index = HashMap<String, Vec<usize>>;

impl<'a> Finder<'a> {
    pub(crate) fn new(network: &'a Network, system: Option<System>) -> Self {
        let (by_name, by_folded_word, positions) = Default::default();
        Self { network, system, by_name, by_folded_word, positions }
    }

    /// The vertex that a flag names, or else the one nearest to the point `X,Y`.
    pub(crate) fn locate(&self, flag: &str, wanted: &str, reading: &mut Reading) -> Result<usize> {
        let role = message!("{}", hint!(flag));
        // `5,0` is a point here, and not the id 5 with a decimal comma.
        let is_named =
            || self.network.find_vertex(wanted).is_some() || self.named(wanted).is_some();
        let Some(point) = parse_point(wanted).filter(|_| !is_named()) else {
            return self.find(role, wanted);
        };
        let positions = self.positions.get_or_init(|| {
            let vertices = self.network.vertices().enumerate();
            let placed = vertices.filter_map(|(at, vertex)| Some((at, vertex.position?)));
            Positions::new(placed, self.system)
        });
        let Some(Nearest { number, distance, is_in_metres, may_be_swapped }) =
            positions.nearest(point)
        else {
            return self.find(role, wanted).map_err(|_| {
                fault!(
                    "{} {} is no vertex, and none has coordinates; give them with {}",
                    hint!(flag),
                    quoted(wanted),
                    hint!("nodes")
                )
            });
        };
        let found = self.network.vertex(number);
        let name = found.name.map(|name| format!(" ({})", quoted(name))).unwrap_or_default();
        let distance = pathshop_model::Figure((distance * 10.0).round() / 10.0);
        let unit = if is_in_metres { " m" } else { "" };
        let note = if may_be_swapped { "; note that x, or the longitude, comes first" } else { "" };
        reading.warn(message!(
            "{} is taken as the nearest vertex, {}{name}, at a distance of {distance}{unit}{note}",
            hint!(flag, "{wanted}"),
            quoted(found.id)
        ));
        Ok(number)
    }

    /// The vertex with this id, else with this name, else with either in another letter case.
    fn find(&self, role: Message, wanted: &str) -> Result<usize> {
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
                Err(fault!(Ambiguous, "{} {name} fits several vertices; use an id: {ids}", role))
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

fn unknown(network: &Network, role: Message, wanted: &str) -> Error {
    let may_be_arc = role.hints().any(|hint| hint.option == "avoid");
    let mut known: Vec<&str> = network.vertices().flat_map(words).collect();
    let has_names = known.len() > network.vertices().len();
    known.extend(network.arcs().map(|arc| arc.id).take(if may_be_arc { usize::MAX } else { 0 }));
    let mend = match (did_you_mean(wanted, &known), listed(known.iter().take(4))) {
        (Some(nearest), _) => message!("{nearest}"),
        (None, some) if has_names => message!("use one such as {some}"),
        (None, some) => {
            message!("use one such as {some}, or give their names with {}", hint!("nodes"))
        }
    };
    let noun = if may_be_arc { "vertex or arc" } else { "vertex" };
    fault!("{} {} is no {noun} of the network", role, quoted(wanted)).and(mend)
}
