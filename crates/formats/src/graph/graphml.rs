//! GraphML, as its primer defines it and as NetworkX, OSMnx, igraph and Gephi write it.

use std::collections::{HashMap, HashSet};

use pathshop_message::{Result, did_you_mean, fault, quoted};
use pathshop_table_reader::cell::{clean, flag, plain_number, trim};
use pathshop_table_reader::{Kind, Machines, Reading, instance_names, memory};

use super::keys::{CRS, Keys};
use super::xml::{Element, Xml};
use super::{EdgeColumns, EdgeDetails, yed};
use crate::arcs::{Arcs, Ids, way_back};
use crate::draft::Draft;
use crate::map::system;

pub(crate) fn read(text: &str, reading: &mut Reading) -> Result<Draft> {
    // The edges wait in memory, where they and their network take about twice their XML.
    memory::need(2 * text.len())?;
    // Only a file with several graphs is worth a pass of its own to list them.
    let opens = |&at: &usize| text[..at].ends_with(['<', ':']) && !text[at + 5..].starts_with("ml");
    let has_several =
        memchr::memmem::find_iter(text.as_bytes(), b"graph").filter(opens).nth(1).is_some();
    let mut ids = vec![None];
    if has_several {
        ids.clear();
        graphs(text, |graph, _, xml| {
            ids.push(graph.attribute("id")?.map(|id| id.into_owned()));
            xml.skip()
        })?;
    }
    reading.holds(Kind::Network)?;
    let names = instance_names(ids.iter().map(Option::as_deref));
    let chosen = if names.is_empty() { 0 } else { reading.choose("instance", names)? };
    let (mut draft, mut number) = (None, 0..);
    graphs(text, |graph, keys, xml| {
        if number.next() != Some(chosen) {
            return xml.skip();
        }
        let machines = Machines::new(reading, keys.columns.clone(), [])
            .map_err(|error| error.at("the edges"))?;
        let mut contents = Contents {
            keys,
            arcs: Arcs::new(&machines, Ids::Loose)?,
            family: machines.family(reading),
            columns: EdgeColumns::of(&keys.columns, &machines, reading)?,
            crs: keys.default_crs.clone(),
            machines,
            nodes: HashSet::new(),
            edges: Vec::new(),
            times: Vec::new(),
        };
        contents.graph(graph, xml)?;
        draft = Some(contents.finish(xml, reading)?);
        Ok(())
    })?;
    draft.ok_or_else(|| fault!("it has no <graph>; export the file again"))
}

/// Visits each graph at the top level. The visitor reads it to its end.
fn graphs(
    text: &str,
    mut visit: impl FnMut(&Element, &Keys, &mut Xml) -> Result<()>,
) -> Result<()> {
    let (mut xml, mut keys) = (Xml::new(text), Keys::default());
    let mut walk = |xml: &mut Xml| {
        if xml.child()?.is_none_or(|root| root.name() != "graphml") {
            return Err(fault!("it is XML but not GraphML; export the network as GraphML or CSV"));
        }
        while let Some(element) = xml.child()? {
            match element.name() {
                "key" => keys.declare(&element, xml)?,
                "graph" => visit(&element, &keys, xml)?,
                _ => xml.skip()?,
            }
        }
        match xml.child()? {
            Some(_) => {
                Err(fault!("more follows the end of <graphml>; keep one document in a file"))
            }
            None => Ok(()),
        }
    };
    walk(&mut xml).map_err(|error| error.on_line(xml.here()))
}

/// One graph. Its edges wait to the end, since nodes may follow them and directions may be mixed.
struct Contents<'k> {
    keys: &'k Keys,
    machines: Machines,
    arcs: Arcs,
    /// The column of the families.
    family: Option<usize>,
    columns: EdgeColumns,
    /// The name of the coordinate system, which is an attribute of the graph.
    crs: Option<String>,
    nodes: HashSet<String>,
    edges: Vec<Edge>,
    times: Vec<f64>,
}

struct Edge {
    id: Option<String>,
    ends: [String; 2],
    family: Option<String>,
    details: Option<Box<EdgeDetails>>,
    is_directed: bool,
    /// Whether `--missing` leaves it out.
    lacks_times: bool,
    offset: usize,
}

impl Contents<'_> {
    fn graph(&mut self, graph: &Element, xml: &mut Xml) -> Result<()> {
        let is_directed =
            match graph.attribute("edgedefault")?.map(|word| word.to_lowercase()).as_deref() {
                None | Some("directed") => true,
                Some("undirected") => false,
                Some(other) => {
                    return Err(fault!(
                        "edgedefault is {}; write directed or undirected",
                        quoted(other)
                    ));
                }
            };
        while let Some(element) = xml.child()? {
            match element.name() {
                "node" => self.node(&element, xml)?,
                "edge" => self.edge(&element, is_directed, xml)?,
                "data" if self.keys.of(&element).is_ok_and(|key| key.name == CRS) => {
                    self.crs = Some(xml.text()?);
                }
                "hyperedge" | "locator" => {
                    return Err(fault!(
                        "a <{}> cannot be read; give the graph as plain edges",
                        element.name()
                    ));
                }
                _ => xml.skip()?,
            }
        }
        Ok(())
    }

    fn node(&mut self, node: &Element, xml: &mut Xml) -> Result<()> {
        let id = clean(&node.required("id")?).into_owned();
        if !self.nodes.insert(id.clone()) {
            return Err(fault!("two nodes are called {}; rename one", quoted(&id)));
        }
        let mut details = self.keys.vertex_defaults.clone();
        while let Some(child) = xml.child()? {
            match child.name() {
                "graph" => self.graph(&child, xml)?,
                "data" if self.keys.of(&child)?.is_drawing => yed::node(xml, &mut details)?,
                "data" if self.keys.of(&child)?.describes_vertex => {
                    details.note(&self.keys.of(&child)?.name, &xml.text()?);
                }
                _ => xml.skip()?,
            }
        }
        details.add_to(&mut self.arcs.builder, &id);
        Ok(())
    }

    fn edge(&mut self, edge: &Element, by_default: bool, xml: &mut Xml) -> Result<()> {
        let ends = [
            clean(&edge.required("source")?).into_owned(),
            clean(&edge.required("target")?).into_owned(),
        ];
        let is_directed =
            edge.attribute("directed")?.map_or(Ok(by_default), |value| flag(&value))?;
        let id =
            edge.attribute("id")?.map(|id| clean(&id).into_owned()).filter(|id| !id.is_empty());
        let mut values = HashMap::new();
        while let Some(child) = xml.child()? {
            if child.name() == "graph" {
                self.graph(&child, xml)?;
                continue;
            }
            let key = if child.name() == "data" { Some(self.keys.of(&child)?) } else { None };
            match key.and_then(|key| key.column).filter(|&column| {
                self.machines.used().binary_search(&column).is_ok()
                    || self.family == Some(column)
                    || self.columns.has(column)
            }) {
                Some(column) if values.contains_key(&column) => {
                    return Err(fault!(
                        "the edge has {} twice; keep one",
                        quoted(&self.keys.columns[column])
                    ));
                }
                Some(column) if key.is_some_and(|key| key.is_drawing) => {
                    values.extend(yed::edge_label(xml)?.map(|label| (column, label)));
                }
                Some(column) => _ = values.insert(column, xml.text()?),
                None => xml.skip()?,
            }
        }
        let cell = |column: usize| values.get(&column).or(self.keys.defaults[column].as_ref());
        let value = |column: usize| match cell(column) {
            Some(text) => plain_number(trim(text)),
            None => Err(fault!(
                "the edge has no such value; give it one, or give its <key> a <default>"
            )
            .for_text("")),
        };
        let times = self.machines.times(value, || format!("line {}", xml.line(edge.offset)))?;
        self.times.extend(times.unwrap_or_default());
        self.edges.push(Edge {
            id,
            ends,
            family: self.family.and_then(cell).cloned(),
            details: self.columns.read(|column| cell(column).map(|text| text.as_str().into())),
            is_directed,
            lacks_times: times.is_none(),
            offset: edge.offset,
        });
        Ok(())
    }

    fn finish(mut self, xml: &Xml, reading: &mut Reading) -> Result<Draft> {
        let is_directed = self.edges.iter().any(|edge| edge.is_directed);
        self.arcs.builder.directed(is_directed);
        let crs = self.crs.as_deref().map(trim).filter(|name| !name.is_empty());
        system::name(&mut self.arcs.builder, crs, reading);
        self.arcs.builder.settle_degrees();
        let (mut all_times, mut number) = (self.times.chunks(self.machines.width()), 0);
        for edge in &self.edges {
            if let Some(end) =
                edge.ends.iter().find(|end| !self.nodes.is_empty() && !self.nodes.contains(*end))
            {
                let mut known: Vec<_> = self.nodes.iter().map(String::as_str).collect();
                known.sort_unstable();
                let mend = did_you_mean(end, &known).unwrap_or_else(|| "add one".to_owned());
                return Err(fault!("there is no <node> {}; {mend}", quoted(end))
                    .on_line(xml.line(edge.offset)));
            }
            let ([from, to], id) = (&edge.ends, edge.id.as_deref());
            number += 1;
            let Some(times) = (!edge.lacks_times).then(|| all_times.next()).flatten() else {
                self.arcs.leave_out([from, to])?;
                continue;
            };
            self.arcs.add(number, id, [from, to], times)?;
            self.arcs.set_family(edge.family.as_deref());
            self.columns.describe(edge.details.as_deref(), [from, to], &mut self.arcs.builder);
            if is_directed && !edge.is_directed {
                number += 1;
                self.arcs.add(number, id.map(way_back).as_deref(), [to, from], times)?;
                self.arcs.set_family(edge.family.as_deref());
                self.columns.describe(edge.details.as_deref(), [to, from], &mut self.arcs.builder);
            }
        }
        self.columns.warn(reading);
        self.machines.warn_of_missing("arc", reading);
        Ok(self.arcs.finish())
    }
}
