//! Finds a walk by the origins of its arcs, and cuts the cycles out of a walk.

use foldhash::{HashMap, HashMapExt};

use super::{ArcId, Digraph};

impl Digraph {
    /// A walk of `length` arcs from the source. Its arc at each place is the first whose origin
    /// `is_next` accepts there, and it ends early where there is none.
    pub fn follow(&self, length: usize, is_next: impl Fn(usize, u32) -> bool) -> Vec<ArcId> {
        let mut vertex = self.source();
        let step = |place| {
            let arc = self.leaving(vertex).find(|&arc| is_next(place, self.origin(arc)))?;
            vertex = self.head(arc);
            Some(arc)
        };
        (0..length).map_while(step).collect()
    }

    /// Cuts the cycles out of a walk. No total of the path that is left is larger than the walk's.
    pub fn without_cycles(&self, walk: &[ArcId]) -> Vec<ArcId> {
        // For each vertex, how many arcs lie behind the walk when it is there for the last time.
        let mut last_visit = HashMap::with_capacity(walk.len());
        for (place, &arc) in walk.iter().enumerate() {
            last_visit.insert(self.head(arc), place + 1);
        }
        let (mut path, mut place) = (Vec::with_capacity(walk.len()), 0);
        while let Some(&arc) = walk.get(place) {
            match last_visit.get(&self.tail(arc)) {
                Some(&later) if later > place => place = later,
                _ => {
                    path.push(arc);
                    place += 1;
                }
            }
        }
        path
    }
}
