//! What yEd keeps in the drawing of a node or an edge: its label, and where it stands.

use pathshop_message::Result;
use pathshop_table_reader::cell::{plain_number, trim};

use super::details::Details;
use super::xml::{Element, Xml};

/// Reads the open `<data>` element to its end.
pub(super) fn node(xml: &mut Xml, details: &mut Details) -> Result<()> {
    let mut label = None;
    walk(xml, "NodeLabel", &mut label, &mut |element| {
        if element.name() == "Geometry" {
            let number =
                |name| element.attribute(name).ok()?.and_then(|text| plain_number(&text).ok());
            let centre = |corner, size| Some(number(corner)? + number(size).unwrap_or(0.0) / 2.0);
            // A drawing's y grows downwards, and a map's upwards.
            if let (Some(x), Some(y)) = (centre("x", "width"), centre("y", "height")) {
                details.note("x", &x.to_string());
                details.note("y", &(0.0 - y).to_string());
            }
        }
    })?;
    details.note("label", &label.unwrap_or_default());
    Ok(())
}

/// Reads the open `<data>` element to its end.
pub(super) fn edge_label(xml: &mut Xml) -> Result<Option<String>> {
    let mut label = None;
    walk(xml, "EdgeLabel", &mut label, &mut |_| {})?;
    Ok(label)
}

/// Finds the first `tag` that holds text, at any depth, and visits the other elements.
fn walk(
    xml: &mut Xml,
    tag: &str,
    label: &mut Option<String>,
    visit: &mut dyn FnMut(&Element),
) -> Result<()> {
    while let Some(child) = xml.child()? {
        if child.name() == tag && label.is_none() {
            *label = Some(trim(&xml.text()?).to_owned()).filter(|text| !text.is_empty());
        } else {
            visit(&child);
            walk(xml, tag, label, visit)?;
        }
    }
    Ok(())
}
