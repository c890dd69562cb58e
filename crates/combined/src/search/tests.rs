//! Each bound and each pruning rule alone against enumeration.
//!
//! On small networks the heuristics find the optimum at once, which would hide a bound that is too
//! high. So these start from a poor plan, and let nothing else improve it. For non-permutation
//! schedules the enumeration tries every order on every machine.

#[path = "../../tests/solver/trip.rs"]
#[expect(dead_code, reason = "the tests of the whole solver use the rest")]
mod trip;

use std::sync::Arc;

use anytime::Control;
use anytime::search::{Limits, Meter, run_round};
use brute::{Graph, Rng, any_order_optimum, for_graphs, permutation_optimum};
use flowshop::Order;
use flowshop::subproblem::ScheduleKind::{self, NonPermutation, Permutation};
use minmax_path::search::{ArcId, BestPath, Relaxation};

use self::trip::Trip;
use super::bounds::{MatchingBound, RoleGraph, RoleTables, Roles, roles_on};
use super::dominance::Dominance;
use super::presolve::min_max_goal;
use super::reduced_graph::Specification;
use super::regions::{Region, separate, union};
use super::{
    BestKnown, FixedOrderSearch, Incumbent, Margins, PivotSearch, ReducedGraph, Round, Search,
    ThresholdSearch,
};
use crate::Problem;
use crate::scaled::{ScaledInstance, ScaledPlan};
use pivots::{Anchor, Role};

/// The problems that the cases are drawn from.
#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Plain(ScheduleKind),
    /// Any rules of the line and of the route, in a free or a fixed order.
    Ruled(Order),
}

const ALL: &[Variant] =
    &[Variant::Plain(Permutation), Variant::Plain(NonPermutation), Variant::Ruled(Order::Free)];

/// No search needs nearly as much on these small networks.
const AMPLE_WORK: u64 = 3_000_000_000;

struct Case<'a> {
    instance: &'a ScaledInstance<'a>,
    kind: ScheduleKind,
    /// Every path of two arcs or more.
    paths: Vec<SolvedPath>,
    optimum: u64,
    /// Random multipliers.
    centre: Vec<f64>,
}

struct SolvedPath {
    arcs: Vec<ArcId>,
    makespan: u64,
}

impl Case<'_> {
    fn reduced(&self, upper_bound: u64, meter: &mut Meter<'_>) -> ReducedGraph {
        let (kind, centre) = (self.kind, &self.centre);
        let specification =
            Specification { kind, centre, blocks: 2, upper_bound, is_spared: &|_, _| false };
        ReducedGraph::new(self.instance, self.instance.graph(), &specification, meter).unwrap()
    }

    /// Runs one search alone, in rounds of random length and width, from a plan that is only a
    /// makespan. Its bound must never pass the optimum, and it must end at the optimum.
    /// Returns whether it has ended within `most_work`.
    fn is_proved_by(
        &self,
        search: &mut impl Search,
        upper_bound: u64,
        most_work: u64,
        rng: &mut Rng,
        meter: &mut Meter<'_>,
    ) -> bool {
        let (kind, mut reduced) = (self.kind, Arc::new(self.reduced(upper_bound, meter)));
        let mut incumbent = only_a_makespan(upper_bound);
        let mut lower_bound = 0;
        while lower_bound < incumbent.makespan(kind) {
            if incumbent.makespan(kind) < reduced.upper_bound && rng.u32(..4) == 0 {
                reduced = Arc::new(self.reduced(incumbent.makespan(kind), meter));
            }
            let threads = rng.usize(1..=3);
            let round = Round {
                instance: self.instance,
                kind,
                reduced: &reduced,
                lower_bound,
                upper_bound: incumbent.makespan(kind),
                is_stagnating: false,
                is_behind: false,
                is_bound_stalled: false,
                is_one_path_left: false,
                jobs: incumbent.best(kind).jobs.len(),
                work: 0,
                threads,
            };
            assert!(search.can_prove(&round));
            let meters = &mut meter.limits().meters(threads, u64::MAX);
            if !(rng.bool() && search.run_whole_round(round, &mut incumbent, meters)) {
                let tasks = search.tasks(round, threads, rng);
                run_round(tasks, &mut incumbent, meters, 1 << rng.u32(4..16));
            }
            let proved = search.conclude(meters.iter().map(Meter::used).sum());
            lower_bound = lower_bound.max(proved).min(incumbent.makespan(kind));
            assert!(lower_bound <= self.optimum);
            if meter.limits().work() > most_work {
                return false;
            }
        }
        assert_eq!(incumbent.makespan(kind), self.optimum);
        true
    }
}

fn only_a_makespan(makespan: u64) -> Incumbent {
    Incumbent::new(ScaledPlan { jobs: Vec::new(), orders: vec![Vec::new()], makespan })
}

/// Random networks without an arc from the source to the target, since the presolve tries those.
fn for_cases(
    count: u32,
    variants: &[Variant],
    mut check: impl FnMut(&Case<'_>, &mut Rng, &mut Meter<'_>),
) {
    for &variant in variants {
        let draw = |rng: &mut Rng| {
            let (vertices, machines) = match variant {
                Variant::Plain(Permutation) => (6, rng.usize(2..=7)),
                Variant::Plain(NonPermutation) => (5, rng.usize(4..=8)),
                Variant::Ruled(Order::Fixed) => (9, rng.usize(1..=5)),
                Variant::Ruled(_) => (6, rng.usize(1..=5)),
            };
            Trip::graph(rng, vertices, machines, matches!(variant, Variant::Ruled(_)))
        };
        for_graphs(count / variants.len() as u32, draw, |mut graph, rng| {
            let machines = graph.arcs[0].weights.len();
            let ends = [(0, graph.target), (graph.target, 0)];
            graph.arcs.retain(|arc| !ends.contains(&(arc.from, arc.to)));
            if graph.arcs.is_empty() {
                return;
            }
            let (kind, trip) = match variant {
                Variant::Plain(kind) => (kind, plain_trip(graph, kind, rng)),
                Variant::Ruled(order) => (Permutation, Trip::random(graph, order, true, rng)),
            };
            let (network, options, routes) = (trip.network(), trip.options(), trip.routes());
            let Some(first) = routes.first().filter(|route| !route.is_empty()) else { return };
            let instance =
                ScaledInstance::beside(&Problem::of(&network).unwrap(), &options.rules, first);
            // The ticks of a network with few arcs may be a multiple of its unit.
            let tick = instance.table().scale().to_f64(1) as u64;
            let solve = |route: &Vec<usize>| {
                let makespan = match kind {
                    Permutation => trip.line.optimum_of(route),
                    NonPermutation => any_order_optimum(
                        &route.iter().map(|&arc| trip.line.times[arc].clone()).collect(),
                    ),
                };
                let arcs = instance.follow(instance.graph(), &instance.jobs_on(route).unwrap());
                SolvedPath { arcs: arcs.unwrap(), makespan: makespan / tick }
            };
            let paths: Vec<_> = routes.iter().map(solve).collect();
            let optimum = paths.iter().map(|path| path.makespan).min().unwrap();
            let factor = |weight| rng.f64() * f64::from(weight == 0 || rng.bool()) + 1e-9;
            let centre = (0..machines + instance.caps().len()).map(factor).collect();
            let limits = Limits::start(&Control::default().threads(1));
            check(
                &Case { instance: &instance, kind, paths, optimum, centre },
                rng,
                &mut limits.meter(u64::MAX),
            );
        });
    }
}

/// Some times are so large that a float no longer tells one tick from the next in a sum. Near ties
/// are then settled by enumeration, so the lines are kept short enough for that.
fn plain_trip(mut graph: Graph, kind: ScheduleKind, rng: &mut Rng) -> Trip<u64> {
    if rng.u32(..4) == 0 && (kind == Permutation || graph.arcs[0].weights.len() <= 5) {
        let times = graph.arcs.iter_mut().flat_map(|arc| &mut arc.weights);
        times.for_each(|time| *time = (*time << 42) + rng.u64(..2));
    }
    Trip::plain(graph)
}

#[test]
fn the_min_max_bound_holds_through_every_arc() {
    for_cases(1000, ALL, |case, _, meter| {
        let graph = case.instance.graph();
        let (mut relaxation, mut best) =
            (Relaxation::new(min_max_goal(case.instance, graph)), BestPath::below(u64::MAX));
        while !relaxation.is_tuned() {
            relaxation.step(graph, &mut best, meter);
            for SolvedPath { arcs, makespan } in &case.paths {
                assert!(best.lower_bound <= *makespan);
                assert!(arcs.iter().all(|&arc| relaxation.bound_through(arc) <= *makespan));
            }
        }
    });
}

#[test]
fn the_role_tables_bound_every_path_through_every_arc() {
    for_cases(2500, ALL, |case, rng, meter| {
        let (graph, upper_bound) =
            (case.instance.graph(), case.optimum + rng.u64(1..=1 + case.optimum));
        let tables = RoleTables::new(
            case.instance,
            graph,
            &roles_on(case.instance, graph, case.kind),
            &case.centre,
            2,
            upper_bound,
            meter,
        )
        .unwrap();
        let through = tables.bounds_through(graph, &case.centre, meter).unwrap();
        for SolvedPath { arcs, makespan } in &case.paths {
            for units in arcs.iter().map(|&arc| through[arc].into()) {
                assert!(tables.ticks(units) <= *makespan && units < tables.limit(makespan + 1));
            }
        }
    });
}

/// The role bound of one path: its largest load with the best two jobs for the roles.
fn role_bound(case: &Case<'_>, roles: &Roles, path: &[ArcId]) -> u64 {
    let (graph, machines) = (case.instance.graph(), case.instance.machines());
    let loads = graph.totals(path.iter().copied());
    let surcharges = |role, arc| {
        let mut out = vec![0; machines];
        roles.surcharges(role, Anchor::Outer, case.instance.times_of(graph, arc), &mut out);
        out
    };
    let pairs = path.iter().flat_map(|&first| path.iter().map(move |&last| (first, last)));
    let bound = |(first, last)| {
        let (heads, tails) = (surcharges(Role::First, first), surcharges(Role::Last, last));
        (0..machines).map(|machine| heads[machine] + loads[machine] + tails[machine]).max()
    };
    pairs.filter(|(first, last)| first != last).filter_map(bound).min().unwrap()
}

#[test]
fn the_heads_of_gaining_jobs_bound_every_path() {
    let mut raised = 0;
    for_cases(3000, &[Variant::Plain(Permutation), Variant::Ruled(Order::Free)], |case, _, _| {
        let (instance, graph) = (case.instance, case.instance.graph());
        // On a path alone the bound applies most often, and is at its strongest.
        for SolvedPath { arcs, makespan } in &case.paths {
            let alone = graph.restrict(|arc| arcs.contains(&arc));
            let jobs = arcs.iter().map(|&arc| instance.times_of(graph, arc));
            let plain = Roles::of_jobs(jobs, instance.machines(), Permutation);
            let [in_whole, by_itself] = [graph, &alone]
                .map(|graph| role_bound(case, &roles_on(instance, graph, Permutation), arcs));
            assert!(in_whole.max(by_itself) <= *makespan);
            raised += u32::from(by_itself > role_bound(case, &plain, arcs));
        }
    });
    assert!(raised > 100, "it raised only {raised} bounds");
}

#[test]
fn the_role_graph_bounds_the_optimum() {
    let mut tight = 0;
    for_cases(1500, ALL, |case, _, meter| {
        let graph = case.instance.graph();
        let mut search = RoleGraph::new(
            case.instance,
            graph,
            &roles_on(case.instance, graph, case.kind),
            &case.centre,
            u64::MAX,
            meter,
        );
        while search.advance(meter) {}
        assert!(search.lower_bound() <= case.optimum);
        tight += u32::from(search.lower_bound() == case.optimum);
    });
    assert!(tight > 200, "the bound met only {tight} optima");
}

#[test]
fn the_matching_bound_keeps_every_path_below_the_incumbent() {
    let mut tight = 0;
    for_cases(2000, &[Variant::Ruled(Order::Free)], |case, rng, meter| {
        let (instance, graph) = (case.instance, case.instance.graph());
        let [start, above] = [(); 2].map(|()| rng.choice(&case.paths).unwrap());
        let (path, best) =
            (instance.jobs_of(graph, &start.arcs), &mut PlansOnly(above.makespan + 1));
        let Some(bound) = MatchingBound::new(instance, graph, path, best, meter) else { return };
        assert!(bound.lower_bound <= case.optimum);
        for path in case.paths.iter().filter(|path| path.makespan < best.0) {
            assert!(instance.follow(&bound.graph, &instance.jobs_of(graph, &path.arcs)).is_some());
        }
        tight += u32::from(bound.lower_bound == case.optimum);
    });
    assert!(tight > 10, "the bound met only {tight} optima");
}

#[test]
fn a_reduced_graph_keeps_every_path_below_its_upper_bound() {
    for_cases(1500, ALL, |case, rng, meter| {
        let reduced = case.reduced(rng.choice(&case.paths).unwrap().makespan + 1, meter);
        assert!(reduced.lower_bound <= case.optimum);
        for path in case.paths.iter().filter(|path| path.makespan < reduced.upper_bound) {
            let jobs = case.instance.jobs_of(case.instance.graph(), &path.arcs);
            assert!(case.instance.follow(&reduced.graph, &jobs).is_some());
        }
    });
}

#[test]
fn dominance_leaves_a_best_path() {
    let (mut arcs_ruled_out, mut turns_ruled_out) = (0, 0);
    for_cases(3000, ALL, |case, _, meter| {
        let dominance = Dominance::new(case.instance, case.instance.graph(), meter);
        let has_bad_arc =
            |path: &&SolvedPath| path.arcs.iter().any(|&arc| dominance.rules_out(arc));
        let has_bad_turn = |path: &&SolvedPath| {
            path.arcs.windows(2).any(|pair| dominance.rules_out_turn(pair[0], pair[1]))
        };
        let left = case.paths.iter().filter(|path| !has_bad_arc(path) && !has_bad_turn(path));
        assert_eq!(left.map(|path| path.makespan).min(), Some(case.optimum));
        arcs_ruled_out += case.paths.iter().filter(has_bad_arc).count();
        turns_ruled_out += case.paths.iter().filter(has_bad_turn).count();
    });
    assert!(arcs_ruled_out > 500 && turns_ruled_out > 100, "{arcs_ruled_out} {turns_ruled_out}");
}

#[test]
fn the_threshold_search_finds_the_optimum_however_it_is_split() {
    for_cases(1500, ALL, |case, rng, meter| {
        let worst = case.paths.iter().map(|path| path.makespan).max().unwrap();
        assert!(case.is_proved_by(
            &mut ThresholdSearch::new(1 << 30),
            worst + 1,
            AMPLE_WORK,
            rng,
            meter
        ));
    });
}

#[test]
fn the_hard_paths_keep_the_bound_of_the_levels_true() {
    let mut hard = 0;
    for_cases(1500, ALL, |case, rng, meter| {
        let worst = case.paths.iter().map(|path| path.makespan).max().unwrap();
        let search = &mut ThresholdSearch::impatient(1 << rng.u32(24..30));
        assert!(case.is_proved_by(search, worst + 1, AMPLE_WORK, rng, meter));
        hard += u32::from(search.has_met_hard_paths());
    });
    assert!(hard > 30, "only {hard} cases had hard paths");
}

/// Just above the optimum, any bound or fixing that is one tick too strong loses every best plan.
#[test]
fn the_pivot_search_finds_the_optimum_for_permutation_schedules() {
    for_cases(1500, &[Variant::Plain(Permutation)], |case, rng, meter| {
        let slack = if rng.u32(..4) == 0 { rng.u64(..=case.optimum) } else { 0 };
        assert!(case.is_proved_by(
            &mut PivotSearch::new(1 << 30),
            case.optimum + 1 + slack,
            AMPLE_WORK,
            rng,
            meter
        ));
    });
}

/// Its bounds leave out setups and what blocking adds, so with those it may not end soon.
#[test]
fn the_pivot_search_never_passes_the_optimum_under_rules() {
    let mut proved = 0;
    for_cases(1000, &[Variant::Ruled(Order::Free)], |case, rng, meter| {
        let search = &mut PivotSearch::new(1 << 30);
        proved += u32::from(case.is_proved_by(search, case.optimum + 1, 2_000_000, rng, meter));
    });
    assert!(proved > 400, "only {proved} cases were proved");
}

#[test]
fn the_pivot_search_finds_the_optimum_where_jobs_may_pass() {
    let mut needing_to_pass = 0;
    for_cases(800, &[Variant::Plain(NonPermutation)], |case, rng, meter| {
        assert!(case.is_proved_by(
            &mut PivotSearch::new(1 << 30),
            case.optimum + 1,
            AMPLE_WORK,
            rng,
            meter
        ));
        let rows = |path: &SolvedPath| {
            path.arcs.iter().map(|&arc| case.instance.graph().weights(arc).to_vec()).collect()
        };
        needing_to_pass += u32::from(
            case.paths.iter().all(|path| permutation_optimum(&rows(path)) > case.optimum),
        );
    });
    assert!(needing_to_pass > 15, "only {needing_to_pass} cases need several orders");
}

#[test]
fn the_regions_keep_every_path_below_the_incumbent() {
    let mut split = 0;
    for_cases(1500, &[Variant::Ruled(Order::Fixed)], |case, rng, meter| {
        let (instance, graph) = (case.instance, case.instance.graph());
        let mut best = only_a_makespan(rng.choice(&case.paths).unwrap().makespan + 1);
        let whole = Region::new(graph.clone(), min_max_goal(instance, graph));
        let regions = separate(whole, instance, &mut best, 1 << 30, meter);
        split += u32::from(regions.len() > 1);
        assert!(best.upper_bound() >= case.optimum);
        for path in case.paths.iter().filter(|path| path.makespan < best.upper_bound()) {
            let jobs = instance.jobs_of(graph, &path.arcs);
            let holds = |region: &&Region| instance.follow(&region.graph, &jobs).is_some();
            assert!(regions.iter().filter(holds).any(|region| region.lower_bound <= path.makespan));
            let graphs: Vec<_> = regions.iter().map(|region| region.graph.clone()).collect();
            assert!(instance.follow(&union(&graphs), &jobs).is_some());
        }
    });
    assert!(split > 5, "only {split} cases had several regions");
}

/// An incumbent that takes whole plans, and no paths that a relaxation meets.
struct PlansOnly(u64);

impl BestKnown for PlansOnly {
    fn upper_bound(&self) -> u64 {
        self.0
    }

    fn offer_plan(&mut self, _: &ScaledInstance<'_>, plan: ScaledPlan, _: &mut Meter<'_>) {
        self.0 = self.0.min(plan.makespan);
    }

    fn has_path(&self, _: &[crate::scaled::JobId]) -> bool {
        true
    }
}

#[test]
fn the_labels_find_the_optimum_in_fixed_order() {
    for_cases(3000, &[Variant::Ruled(Order::Fixed)], |case, rng, meter| {
        let mut best = PlansOnly(case.optimum + 1 + rng.u64(..2) * rng.u64(..=case.optimum));
        let margins = Margins { time: rng.u64(..2) * rng.u64(..5), excess: 0 };
        let mut search =
            FixedOrderSearch::new(case.instance, case.instance.graph(), margins, 1 << 30);
        while !search.is_finished(best.0) {
            assert!(search.step(&mut best, meter));
            assert!(search.lower_bound().min(best.0) <= case.optimum);
        }
        assert!(best.0 == case.optimum && search.lower_bound() >= case.optimum);
    });
}
