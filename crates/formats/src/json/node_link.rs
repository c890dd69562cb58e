//! The node-link form of NetworkX, rustworkx, D3 and Cytoscape.

use std::borrow::Cow;
use std::collections::HashSet;

use pathshop_message::{Result, did_you_mean, fault, quoted};
use pathshop_table_reader::{Kind, Machines, Reading};

use super::geojson::crs_name;
use super::keys::missing;
use super::value::{Object, Value};
use crate::arcs::{Arcs, Ids};
use crate::draft::Draft;
use crate::graph::{Details, EdgeColumns};
use crate::map::system;

/// The list of edges, which NetworkX called `links` before version 3.6.
pub(super) fn links<'a>(object: &Object<'a>) -> Option<Value<'a>> {
    object.get("links").or(object.get("edges")).filter(|_| object.get("nodes").is_some())
}

pub(super) fn read(object: &Object, links: Value, reading: &mut Reading) -> Result<Draft> {
    reading.holds(Kind::Network)?;
    // The keys of an object have no order, so they cannot tell the routing.
    let mut machines = Machines::new(reading, attributes(links)?, [])?;
    let columns = machines.columns().to_vec();
    let family = machines.family(reading);
    let mut arcs = Arcs::new(&machines, Ids::Loose)?;
    let directed = object.get("directed").map(Value::flag).transpose()?;
    if directed.is_none() && !reading.options.undirected {
        reading.warn(
            "it has no key \"directed\", so its edges are two-way, as NetworkX reads it; \
             add \"directed\": true if they are one-way",
        );
    }
    arcs.builder.directed(directed.unwrap_or(false));
    let nodes = object.get("nodes").map_or(Ok(Vec::new()), |nodes| vertices(nodes, &mut arcs))?;
    let graph =
        object.get("graph").filter(|graph| graph.is_object()).map(Value::object).transpose()?;
    let crs = graph.and_then(|graph| graph.get("crs")).map(crs_name);
    system::name(&mut arcs.builder, crs.as_deref(), reading);
    arcs.builder.settle_degrees();
    let mut further = EdgeColumns::of(&columns, &machines, reading)?;
    let by_place = nodes.iter().all(|id| id.parse::<f64>().is_err());
    links.each_object(|number, link| {
        let link = &*link.unwrapped()?;
        let end = |key, other| {
            let value = link.get(key).or(link.get(other));
            let value = value.ok_or_else(|| missing(key, link, format!("edge {number}")))?;
            let id = node_id(value)?;
            if nodes.is_empty() || arcs.builder.has_vertex(&id) {
                return Ok((id, value));
            }
            // D3 gives an end by its place among the nodes.
            if let Some(node) =
                id.parse::<usize>().ok().and_then(|at| nodes.get(at)).filter(|_| by_place)
            {
                return Ok((node.clone(), value));
            }
            let mend = did_you_mean(&id, &Vec::from_iter(nodes.iter().map(AsRef::as_ref)));
            let mend = mend.as_deref().unwrap_or("add it there");
            Err(value.locate(fault!("{} is not among the \"nodes\"; {mend}", quoted(&id))))
        };
        let ((from, start), (to, _)) = (end("source", "from")?, end("target", "to")?);
        let value = |at: usize| match link.get(&columns[at]) {
            Some(value) => value.bare_number(),
            None => Err(fault!("the edge has no such value; give it one").for_text("")),
        };
        let times = machines.times(value, || format!("{}, edge {number}", start.place()))?;
        let id = link.get("id").and_then(Value::as_id);
        let Some(times) = times else { return arcs.leave_out([&from, &to]) };
        arcs.add(number, id.as_deref(), [&from, &to], times)?;
        arcs.set_family(family.and_then(|column| link.get(&columns[column])?.as_id()).as_deref());
        let details = further
            .read(|at| link.get(&columns[at]).map(|it| it.string().unwrap_or(it.text().into())));
        further.describe(details.as_deref(), [&from, &to], &mut arcs.builder);
        Ok(())
    })?;
    further.warn(reading);
    machines.warn_of_missing("arc", reading);
    Ok(arcs.finish())
}

/// The keys of the edges, but for those that the form itself uses.
fn attributes(links: Value) -> Result<Vec<String>> {
    let mut seen: HashSet<String> = ["source", "target", "key", "id"].map(String::from).into();
    let mut names = Vec::new();
    links.each_object(|_, link| {
        for (key, _) in link.unwrapped()?.members() {
            if !seen.contains(key) {
                seen.insert(key.to_owned());
                names.push(key.to_owned());
            }
        }
        Ok(())
    })?;
    Ok(names)
}

/// Adds the nodes, and gives their ids.
fn vertices<'a>(nodes: Value<'a>, arcs: &mut Arcs) -> Result<Vec<Cow<'a, str>>> {
    let mut ids = Vec::new();
    nodes.each_object(|number, node| {
        arcs.watch_memory()?;
        let (node, builder) = (&*node.unwrapped()?, &mut arcs.builder);
        let value = node.get("id").or(node.get("name"));
        let value = value.ok_or_else(|| missing("id", node, format!("node {number}")))?;
        let id = node_id(value)?;
        if builder.has_vertex(&id) {
            return Err(value.locate(fault!("two nodes are called {}; rename one", quoted(&id))));
        }
        let mut details = Details::default();
        for (key, value) in node.members() {
            if key == "pos" && value.is_array() {
                for (axis, part) in ["x", "y"].into_iter().zip(value.array()?) {
                    details.note(axis, &part.as_id().unwrap_or_default());
                }
            }
            details.note(key, &value.as_id().unwrap_or_default());
        }
        details.add_to(builder, &id);
        ids.push(id);
        Ok(())
    })?;
    Ok(ids)
}

/// A node that is a tuple is written as a list, and gets the id that Python prints: `(0, 1)`.
fn node_id(value: Value<'_>) -> Result<Cow<'_, str>> {
    if !value.is_array() {
        return value.id();
    }
    let parts = value.array()?.into_iter().map(Value::id).collect::<Result<Vec<_>>>()?;
    Ok(format!("({})", parts.join(", ")).into())
}
