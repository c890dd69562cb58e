//! The attributes that a GraphML file declares.

use std::collections::HashMap;

use pathshop_message::{Result, choices, fault, quoted};
use pathshop_table_reader::cell::clean;
use pathshop_table_reader::names::vertex_detail;

use super::details::Details;
use super::xml::{Element, Xml};

/// The attribute of a graph that names its coordinate system.
pub(super) const CRS: &str = "crs";

/// The `<key>` elements.
#[derive(Default)]
pub(super) struct Keys {
    by_id: HashMap<String, Key>,
    /// The names of the edges' attributes. NetworkX declares one twice where its type varies.
    pub(super) columns: Vec<String>,
    column_of: HashMap<String, usize>,
    /// By column.
    pub(super) defaults: Vec<Option<String>>,
    /// What a node has unless it says otherwise.
    pub(super) vertex_defaults: Details,
    pub(super) default_crs: Option<String>,
}

pub(super) struct Key {
    pub(super) name: String,
    pub(super) column: Option<usize>,
    pub(super) describes_vertex: bool,
    /// Whether it holds the drawing that yEd makes of a node or an edge.
    pub(super) is_drawing: bool,
}

impl Keys {
    pub(super) fn declare(&mut self, key: &Element, xml: &mut Xml) -> Result<()> {
        let id = key.required("id")?;
        let is_drawing =
            key.attribute("yfiles.type")?.is_some_and(|kind| kind.ends_with("graphics"));
        let is_for_nodes = matches!(key.attribute("for")?.as_deref(), None | Some("node" | "all"));
        // Of an edge's drawing, the label is the column, unless an attribute has that name.
        let has_label = is_drawing && !self.column_of.contains_key("label");
        let unnamed = if has_label { "label".into() } else { id.clone() };
        let name = clean(&key.attribute("attr.name")?.unwrap_or(unnamed)).into_owned();
        let is_for_edges = matches!(key.attribute("for")?.as_deref(), None | Some("edge" | "all"));
        let column =
            is_for_edges.then(|| *self.column_of.entry(name.clone()).or_insert(self.columns.len()));
        if column == Some(self.columns.len()) {
            self.columns.push(name.clone());
            self.defaults.push(None);
        }
        while let Some(child) = xml.child()? {
            let text = xml.text()?;
            if is_for_nodes && child.name() == "default" {
                self.vertex_defaults.note(&name, &text);
            }
            if name == CRS && !is_for_nodes && !is_for_edges && child.name() == "default" {
                self.default_crs = Some(text.clone());
            }
            if let Some(column) = column.filter(|_| child.name() == "default") {
                self.defaults[column] = Some(text);
            }
        }
        let key =
            Key { describes_vertex: vertex_detail(&name).is_some(), is_drawing, name, column };
        match self.by_id.insert(id.to_string(), key) {
            // Some writers use an attribute's name as its id, for vertices and again for edges.
            Some(first) if first.name != self.by_id[&*id].name => {
                Err(fault!("two keys have the id {}; give each its own", quoted(&id)))
            }
            Some(first) if first.column.is_some() => {
                Ok(_ = self.by_id.insert(id.to_string(), first))
            }
            _ => Ok(()),
        }
    }

    /// The key of a `<data>` element.
    pub(super) fn of(&self, data: &Element) -> Result<&Key> {
        let id = data.required("key")?;
        self.by_id.get(&*id).ok_or_else(|| {
            let mut ids: Vec<_> = self.by_id.keys().map(String::as_str).collect();
            ids.sort_unstable();
            fault!("no <key> has the id {}; {}", quoted(&id), choices(&id, &ids))
        })
    }
}
