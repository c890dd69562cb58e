//! Named points, such as depots, by which a trip can be given.

use std::collections::{HashMap, HashSet};

use pathshop_map_lines::{Point, System};
use pathshop_message::Result;
use pathshop_model::NetworkBuilder;

use super::system;

/// The named points of a layer that holds no lines of the network.
pub(crate) struct Places {
    /// The name of their coordinate system. Without one, it is that of the lines.
    pub(super) crs: Option<String>,
    pub(super) points: Vec<(Point, String)>,
}

impl Places {
    pub(crate) fn add_to(&self, builder: &mut NetworkBuilder) -> Result<()> {
        let own = self.crs.as_deref().and_then(System::named);
        let systems = builder.system_mut().clone();
        let systems = match (&self.crs, own, systems) {
            (Some(name), None, Some(_)) => return Err(system::unknown(name)),
            (_, own, systems) => own.zip(systems),
        };
        let differ = |(own, other): &(System, System)| {
            own.is_on_earth() && other.is_on_earth() && own.name() != other.name()
        };
        let systems = systems.filter(differ);
        let moved = |point| match &systems {
            Some((own, other)) => other.at_degrees(own.in_degrees(point)?),
            None => Some(point),
        };
        add(
            builder,
            self.points.iter().filter_map(|(point, name)| Some((moved(*point)?, &**name))),
        );
        Ok(())
    }
}

/// Gives each name to the vertex at its point. Where there is none, the point becomes a vertex
/// without arcs, which a trip takes as it takes coordinates.
pub(crate) fn add<'a>(
    builder: &mut NetworkBuilder,
    places: impl Iterator<Item = (Point, &'a str)>,
) {
    let system = builder.system_mut().clone().unwrap_or(System::Plane);
    let places: Vec<_> = places.filter(|&(point, _)| system.holds(point)).collect();
    if places.is_empty() {
        return;
    }
    let names: HashMap<_, _> =
        places.iter().map(|&(point, name)| (system.key(point), name)).collect();
    let at_places = builder
        .positions()
        .filter_map(|(id, point)| names.get(&system.key(point)).map(|&name| (id.to_owned(), name)));
    let at_places: Vec<_> = at_places.collect();
    // A name that a vertex of the lines has stands for that vertex alone.
    let taken: HashSet<_> = at_places.iter().map(|&(_, name)| name).collect();
    for (id, name) in &at_places {
        builder.name(id, name);
    }
    let mut ids = (1..).map(|number| format!("p{number}"));
    for (point, name) in places.into_iter().filter(|(_, name)| !taken.contains(name)) {
        let id = ids.find(|id| !builder.has_vertex(id)).unwrap_or_default();
        builder.position(&id, point).name(&id, name);
    }
}
