//! The `vertices` list of the project's own form.

use pathshop_message::{Result, fault, quoted};

use super::keys::{Keys, missing};
use super::value::Value;
use crate::arcs::Arcs;

pub(super) fn read(list: Value, network: &mut Arcs, keys: &mut Keys) -> Result<()> {
    for (number, item) in (1..).zip(list.array()?) {
        network.watch_memory()?;
        let builder = &mut network.builder;
        if !item.is_object() {
            builder.vertex(&item.id()?);
            continue;
        }
        let vertex = item.object()?;
        let [id, name, x, y, lon, lat, zone] =
            keys.take(&vertex, ["id", "name", "x", "y", "lon", "lat", "zone"])?;
        let lacks = |key| missing(key, &vertex, format!("vertex {number}"));
        let id = id.ok_or_else(|| lacks("id"))?.id()?;
        if builder.has_vertex(&id) {
            return Err(item.locate(fault!("the vertex {} is listed twice; keep one", quoted(&id))));
        }
        builder.vertex(&id);
        if let Some(name) = name.and_then(Value::as_id) {
            builder.name(&id, &name);
        }
        let is_in_degrees = x.is_none() && y.is_none();
        match (x.or(lon), y.or(lat)) {
            (Some(x), Some(y)) => {
                builder.labelled_position(&id, [x.number()?, y.number()?], is_in_degrees)
            }
            (Some(_), None) => return Err(lacks("y")),
            (None, Some(_)) => return Err(lacks("x")),
            (None, None) => {}
        }
        if zone.map_or(Ok(false), Value::flag)? {
            builder.zone(&id);
        }
    }
    Ok(())
}
