//! A random graph with rules of the line and of the route. The tests of the single searches draw
//! the same trips.

use brute::{Arc, COMBINATIONS, Graph, Rng, Ruled, Whole};
use flowshop::Order;

use crate::{Network, NetworkBuilder, Number, Options};

/// The jobs of the line are the arcs of the graph, whose own weights are not used.
#[derive(Clone, Debug)]
pub(crate) struct Trip<T> {
    pub(crate) graph: Graph,
    pub(crate) line: Ruled<T>,
    pub(crate) costs: Option<Vec<T>>,
    pub(crate) budget: Option<T>,
    /// Paths to differ from, each with the tenths of its work that may be in common.
    pub(crate) overlaps: Vec<(Vec<usize>, u8)>,
    pub(crate) vias: Vec<usize>,
    pub(crate) avoided_vertices: Vec<usize>,
    pub(crate) avoided_arcs: Vec<usize>,
}

impl Trip<u64> {
    /// A random graph. With chords, a via is often off the direct route.
    pub(crate) fn graph(
        rng: &mut Rng,
        most_vertices: usize,
        machines: usize,
        has_chords: bool,
    ) -> Graph {
        let mut graph = Graph::random(rng, most_vertices, machines);
        if has_chords {
            for _ in 0..rng.usize(..=graph.vertices) {
                let (from, to) = (rng.usize(..graph.vertices), rng.usize(..graph.vertices));
                let weights =
                    (0..machines).map(|_| rng.choice(&graph.arcs).unwrap().weights[0]).collect();
                graph.arcs.push(Arc { from, to, weights });
            }
            graph.directed = rng.bool();
        }
        graph
    }

    /// The paper's problem.
    pub(crate) fn plain(graph: Graph) -> Self {
        let line = Ruled::random(&mut Rng::with_seed(0), 0, 1, 1);
        Self {
            line: Ruled { times: graph.rows(&Vec::from_iter(0..graph.arcs.len())), ..line },
            graph,
            costs: None,
            budget: None,
            overlaps: Vec::new(),
            vias: Vec::new(),
            avoided_vertices: Vec::new(),
            avoided_arcs: Vec::new(),
        }
    }

    /// Any combination of rules. With `has_metric_setups`, no third family shortens a setup.
    pub(crate) fn random(
        graph: Graph,
        order: Order,
        has_metric_setups: bool,
        rng: &mut Rng,
    ) -> Self {
        let (arcs, machines) = (graph.arcs.len(), graph.arcs[0].weights.len());
        let combination = rng.u64(..4).min(1) * rng.u64(..COMBINATIONS);
        let mut trip = Self::plain(graph);
        let line = Ruled::random(rng, combination, arcs, machines);
        trip.line = Ruled { fixed: order == Order::Fixed, times: trip.line.times, ..line };
        if has_metric_setups {
            trip.shorten_setups();
        }

        let paths = trip.graph.paths();
        let some_path = rng.choice(&paths).cloned().unwrap_or_default();
        if rng.bool() {
            let most = [2, 10, 1000][rng.usize(..3)];
            let costs: Vec<u64> = (0..arcs).map(|_| rng.u64(..=most)).collect();
            let of_path: u64 = some_path.iter().map(|&arc| costs[arc]).sum();
            trip.budget = (rng.u32(..8) > 0).then(|| of_path.saturating_sub(rng.u64(..2)));
            trip.costs = Some(costs);
        }
        if rng.bool() {
            trip.vias = trip.vertices(&some_path);
            trip.vias.retain(|_| rng.u32(..3) == 0);
            trip.vias.extend((rng.u32(..6) == 0).then(|| rng.usize(..trip.graph.vertices)));
            trip.vias.dedup();
        }
        trip.avoided_vertices.extend((rng.u32(..8) == 0).then(|| rng.usize(..trip.graph.vertices)));
        trip.avoided_arcs.extend((rng.u32(..4) == 0).then(|| rng.usize(..arcs)));
        for _ in 0..[0, 0, 0, 1, 1, 3][rng.usize(..6)] {
            let other = rng.choice(&paths).filter(|path| !path.is_empty());
            trip.overlaps.extend(other.map(|path| (path.clone(), rng.u8(..=12).min(10))));
        }
        trip
    }

    /// Floyd and Warshall's algorithm on each machine, with one job standing for each family.
    pub(crate) fn shorten_setups(&mut self) {
        let Some(families) = self.line.families.clone() else { return };
        let jobs: Vec<usize> =
            (0..families.len()).filter(|&job| !families[..job].contains(&families[job])).collect();
        for machine in 0..self.line.times[0].len() {
            for &via in &jobs {
                for (&from, &to) in
                    jobs.iter().flat_map(|from| jobs.iter().map(move |to| (from, to)))
                {
                    let setup = |from, to| self.line.setup(machine, from, to);
                    let least = setup(from, to).min(setup(from, via) + setup(via, to));
                    self.line.setups.insert((families[from], families[to], Some(machine)), least);
                }
            }
        }
        self.line.setups.retain(|&(_, _, machine), _| machine.is_some());
    }
}

impl<T> Trip<T> {
    /// The same trip with other numbers for its times and its costs.
    pub(crate) fn map<U>(
        &self,
        time: impl FnMut(&T) -> U,
        mut cost: impl FnMut(&T) -> U,
    ) -> Trip<U> {
        Trip {
            graph: self.graph.clone(),
            line: self.line.map(time),
            costs: self.costs.as_ref().map(|costs| costs.iter().map(&mut cost).collect()),
            budget: self.budget.as_ref().map(cost),
            overlaps: self.overlaps.clone(),
            vias: self.vias.clone(),
            avoided_vertices: self.avoided_vertices.clone(),
            avoided_arcs: self.avoided_arcs.clone(),
        }
    }

    fn vertices(&self, path: &[usize]) -> Vec<usize> {
        let mut vertices = vec![0];
        for Arc { from, to, .. } in path.iter().map(|&arc| &self.graph.arcs[arc]) {
            vertices.push(from + to - vertices[vertices.len() - 1]);
        }
        vertices
    }

    /// The paths that keep the bans and the first so many vias.
    pub(crate) fn paths_through(&self, vias: usize) -> Vec<Vec<usize>> {
        let keeps_rules = |path: &Vec<usize>| {
            let (vertices, vias) = (self.vertices(path), &self.vias[..vias]);
            vertices.iter().filter(|vertex| vias.contains(vertex)).eq(vias)
                && !vertices.iter().any(|vertex| self.avoided_vertices.contains(vertex))
                && !path.iter().any(|arc| self.avoided_arcs.contains(arc))
        };
        self.graph.paths().into_iter().filter(keeps_rules).collect()
    }
}

impl<T: Whole> Trip<T> {
    pub(crate) fn cost(&self, path: &[usize]) -> Option<T> {
        self.costs
            .as_ref()
            .map(|costs| path.iter().fold(T::default(), |sum, &arc| sum + &costs[arc]))
    }

    /// Whether a path lacks an arc of another, and has at most so many tenths of its work.
    pub(crate) fn differs(&self, path: &[usize], other: &[usize], tenths: u8) -> bool {
        let work = |arcs: &[usize], factor: u8| {
            let times = arcs.iter().flat_map(|&arc| &self.line.times[arc]);
            times.fold(T::default(), |sum, time| (0..factor).fold(sum, |sum, _| sum + time))
        };
        let common = Vec::from_iter(other.iter().copied().filter(|arc| path.contains(arc)));
        common.len() < other.len() && work(&common, 10) <= work(other, tenths)
    }

    /// The paths that keep all rules.
    pub(crate) fn routes(&self) -> Vec<Vec<usize>> {
        let mut routes = self.affordable_routes();
        routes.retain(|route| {
            self.overlaps.iter().all(|(other, tenths)| self.differs(route, other, *tenths))
        });
        routes
    }

    /// The paths that keep all rules but the limits on their overlaps.
    pub(crate) fn affordable_routes(&self) -> Vec<Vec<usize>> {
        let mut routes = self.paths_through(self.vias.len());
        routes.retain(|route| self.budget.is_none() || self.cost(route) <= self.budget);
        routes
    }
}

impl<T: Number> Trip<T> {
    pub(crate) fn network(&self) -> Network {
        let Self { graph, line, costs, .. } = self;
        let mut builder =
            NetworkBuilder::new((0..line.times[0].len()).map(|i| i.to_string())).unwrap();
        // The vertices get their own numbers.
        for vertex in 0..graph.vertices {
            builder.vertex(&vertex.to_string());
        }
        for (job, arc) in graph.arcs.iter().enumerate() {
            builder.arc(&arc.from.to_string(), &arc.to.to_string(), &line.times[job]).unwrap();
            if let Some(releases) = &line.releases {
                builder.release(releases[job]).unwrap();
            }
            if let Some(lags) = &line.lags {
                builder.lags(&lags[job]).unwrap();
            }
            if let Some(families) = &line.families {
                builder.family(&format!("f{}", families[job]));
            }
            if let Some(costs) = costs {
                builder.cost(costs[job]).unwrap();
            }
        }
        for (&(from, to, machine), &time) in &line.setups {
            let machine = machine.map(|machine| machine.to_string());
            builder
                .setup(machine.as_deref(), &format!("f{from}"), &format!("f{to}"), time)
                .unwrap();
        }
        builder.directed(graph.directed).source("0").target(&graph.target.to_string());
        builder.build().unwrap()
    }

    pub(crate) fn options(&self) -> Options {
        let options = Options::default()
            .work_limit(20_000_000_000)
            .threads(2)
            .permutation(true)
            .order(if self.line.fixed { Order::Fixed } else { Order::Free })
            .no_wait(self.line.no_wait)
            .blocking(self.line.blocking);
        let options =
            self.budget.iter().fold(options, |options, budget| options.budget(budget.as_()));
        let options = self.overlaps.iter().fold(options, |options, (other, tenths)| {
            options.overlap(other, f64::from(*tenths) / 10.0)
        });
        let options = self.vias.iter().copied().fold(options, Options::via);
        let options = self.avoided_vertices.iter().copied().fold(options, Options::avoid_vertex);
        self.avoided_arcs.iter().copied().fold(options, Options::avoid_arc)
    }
}
