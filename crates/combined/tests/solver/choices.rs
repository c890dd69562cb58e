//! Alternatives, what-if and compact starts as a request gives them, against enumeration.

use std::sync::{Arc, Mutex};

use brute::{General, Graph, Rng, for_graphs};
use combined::solution::{Request, Rule, Solution, Starts, Task, Variation, check, solve};
use combined::{Cancel, Instance, Order, Shop, Status};

use crate::general::cases::{for_shops, jobs_of};
use crate::general::{Case, graphs};
use crate::trip::Trip;
use crate::{AMPLE_WORK, network};

fn request(task: Task, general: &General) -> Request {
    Request::new(task)
        .work_limit(AMPLE_WORK)
        .threads(2)
        .order(if general.line.fixed { Order::Fixed } else { Order::Free })
        .no_wait(general.line.no_wait)
        .blocking(general.line.blocking)
        .skip_zeros(general.skip_zeros)
        .any_order(true)
        .permutation(general.one_order)
        .schedule_objective(general.objective.parse().unwrap())
}

/// A trip under any rules, whose shop is often a classical one, and the request for it.
fn trip(graph: Graph, rng: &mut Rng) -> (Case, Instance, Request) {
    let mut case = Case::random(graph, rng);
    let Case { trip, general } = &mut case;
    trip.overlaps.clear();
    trip.shorten_setups();
    general.line.setups.clone_from(&trip.line.setups);
    if rng.bool() && general.now.is_none() {
        general.crews.fill(1);
    }
    let network = case.network();
    let mut request = request(Task::Solve, &case.general);
    let rules = request.rules_mut();
    rules.budget = case.trip.budget.map(|budget| budget as f64);
    rules.via = case.trip.vias.iter().map(usize::to_string).collect();
    rules.avoid = case.trip.avoided_vertices.iter().map(usize::to_string).collect();
    rules.avoid.extend(case.trip.avoided_arcs.iter().map(|&arc| network.arc(arc).id.to_owned()));
    (case, Instance::Network(network), request)
}

/// The solution, which has passed the checker.
fn solved(instance: &Instance, request: &Request) -> Solution {
    let solution = solve(instance, request).unwrap();
    assert_eq!(check(instance, &solution), Ok(()));
    solution
}

fn arcs_of(instance: &Instance, plan: &Solution) -> Vec<usize> {
    let Instance::Network(network) = instance else { unreachable!("a trip has a network") };
    plan.arcs_in(network).unwrap().concat()
}

#[test]
fn each_alternative_is_the_best_that_differs_enough_and_none_is_missed() {
    let (mut found, mut too_few) = (0, 0);
    for_graphs(1200, graphs, |graph, rng| {
        let (mut case, instance, request) = trip(graph, rng);
        let (tenths, starts) =
            (rng.u8(..=12).min(10), [Starts::Early, Starts::Compact][rng.usize(..2)]);
        let request = request.alternatives(3).overlap(f64::from(tenths) / 10.0).starts(starts);
        let main = solved(&instance, &request);
        for plan in std::iter::once(&main).filter(|it| !it.is_empty()).chain(&main.alternatives) {
            let arcs = arcs_of(&instance, plan);
            assert!(case.routes().contains(&arcs));
            let optimum = case.optimum().map(|value| value as f64);
            assert_eq!(
                (plan.result(), plan.status),
                (optimum, Status::Optimal),
                "{:?}",
                case.general
            );
            case.trip.overlaps.push((arcs, tenths));
        }
        if !main.is_empty() && main.alternatives.len() < 3 {
            assert!(case.routes().is_empty());
            assert!(
                main.warnings
                    .iter()
                    .any(|it| it.starts_with("there ") && it.contains("alternative"))
            );
            too_few += 1;
        }
        found += main.alternatives.len();
    });
    assert!(found > 500 && too_few > 200, "{found} {too_few}");
}

/// The same shop with so many crews at a stage. Its recorded work must fit them.
fn with_crews(general: &General, stage: usize, crews: usize) -> Option<General> {
    let mut changed = general.clone();
    changed.crews[stage] = crews;
    let fits = general.records.iter().all(|(step, _)| step.stage != stage || step.crew < crews);
    fits.then_some(changed)
}

/// Holds each row to the optimum that `optimum` gives for its shop, and returns how many it has held.
fn hold_rows(
    general: &General,
    instance: &Instance,
    main: &Solution,
    mut optimum: impl FnMut(General) -> Option<u128>,
) -> usize {
    let mut held = 0;
    for (stage, &own) in general.crews.iter().enumerate() {
        for crews in [own + 1, own - 1].into_iter().filter(|&crews| crews > 0) {
            let machine = &instance.machines()[stage];
            let row = main.what_if.iter().find(|row| (&row.machine, row.crews) == (machine, crews));
            match with_crews(general, stage, crews) {
                Some(changed) => {
                    let expected = optimum(changed).map(|value| (value as f64, Status::Optimal));
                    assert_eq!(row.map(|row| (row.result(), row.status)), expected, "{general:?}");
                    held += usize::from(row.is_some());
                }
                None => assert!(
                    row.is_some()
                        || main.is_empty()
                        || main.warnings.iter().any(|it| it.contains("free to go"))
                ),
            }
        }
    }
    held
}

#[test]
fn each_what_if_of_a_trip_is_the_optimum_with_those_crews() {
    let mut held = 0;
    for_graphs(500, graphs, |graph, rng| {
        let (mut case, instance, request) = trip(graph, rng);
        let main = solved(&instance, &request.what_if(Variation::Crews));
        held += hold_rows(&case.general.clone(), &instance, &main, |changed| {
            case.general = changed;
            case.optimum()
        });
    });
    assert!(held > 700, "{held}");
}

#[test]
fn each_what_if_of_a_shop_is_the_optimum_and_more_crews_are_never_worse_under_any_limit() {
    let mut held = 0;
    for_shops(400, |general, rng| {
        let instance = Instance::Shop(Shop::new(jobs_of(general)));
        let request = request(Task::Schedule, general).what_if(Variation::Crews);
        let main = solved(&instance, &request);
        held += hold_rows(general, &instance, &main, |changed| Some(changed.optimum()));

        // The checker holds each row with more crews to the result of the main plan.
        let hasty =
            request.work_limit(1 << rng.u32(..14)).any_order(rng.bool()).starts(Starts::Compact);
        assert_eq!(solved(&instance, &hasty).what_if.len(), main.what_if.len());
    });
    assert!(held > 900, "{held}");
}

#[test]
fn compact_starts_and_alternatives_pass_the_checker_however_many_digits_the_times_have() {
    let mut moved = 0;
    for_graphs(600, graphs, |graph, rng| {
        let (case, _, request) = trip(graph, rng);
        let is_scattered = rng.bool();
        let time = |&time: &u64| match is_scattered {
            true => format!("{time}e{}", rng.i32(-12..=12)).parse().unwrap(),
            false => time as f64 / 3.0 + 1e-9 * rng.f64(),
        };
        let mut trip: Trip<f64> = case.trip.map(time, |&cost| cost as f64);
        trip.line.setups.clear();
        let general = General { now: None, ..case.general };
        let conditions = |jobs| Ok(crate::general::cases::with_conditions(&general, jobs));
        let instance = Instance::Network(trip.network().with_conditions(conditions).unwrap());
        let request = request.work_limit(3_000_000).alternatives(1);
        let [early, compact] = [Starts::Early, Starts::Compact]
            .map(|starts| solved(&instance, &request.clone().starts(starts)));
        assert_eq!((early.makespan, early.value), (compact.makespan, compact.value));
        moved += u32::from(early.schedule != compact.schedule);
    });
    assert!(moved > 50, "{moved}");
}

fn ladder() -> Instance {
    let rng = &mut Rng::with_seed(1);
    let mut graph = Graph::ladder(rng, 4, 2, 2);
    graph.arcs.iter_mut().flat_map(|arc| &mut arc.weights).for_each(|time| *time = rng.u64(1..100));
    Instance::Network(network(&graph).with_conditions(|jobs| jobs.with_crews([2, 1])).unwrap())
}

#[test]
fn each_run_is_announced_and_a_cancellation_keeps_those_that_were_made() {
    let (cancel, names) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
    let request = Request::new(Task::Solve).alternatives(2).what_if(Variation::Crews);
    let heard = Arc::clone(&names);
    let request = request.cancel(cancel.clone()).on_run(move |run| {
        let mut names = heard.lock().unwrap();
        names.push(run.to_string());
        if names.len() == 4 {
            cancel.cancel();
        }
    });
    let main = solved(&ladder(), &request);
    assert_eq!(
        *names.lock().unwrap(),
        ["alternative 1 of 2", "alternative 2 of 2", "\"0\" with 3 crews", "\"0\" with 1 crew"]
    );
    assert_eq!((main.alternatives.len(), main.what_if.len()), (2, 2));
    assert_eq!(main.warnings, ["the what-if was interrupted before \"1\" with 2 crews"]);
}

#[test]
fn the_checker_finds_a_fault_in_an_alternative_or_a_what_if() {
    let instance = ladder();
    let main =
        solved(&instance, &Request::new(Task::Solve).alternatives(2).what_if(Variation::Crews));
    let fault = |spoil: &dyn Fn(&mut Solution)| {
        let mut spoilt = main.clone();
        spoil(&mut spoilt);
        check(&instance, &spoilt).unwrap_err().rule()
    };
    assert_eq!(fault(&|it| it.alternatives[1] = it.alternatives[0].clone()), Rule::Alternative);
    assert_eq!(fault(&|it| it.alternatives[0].rules.overlap = Some(0.01)), Rule::Alternative);
    assert_eq!(fault(&|it| it.alternatives[0].overlap = Some(0.001)), Rule::Result);
    assert_eq!(fault(&|it| it.alternatives[1].makespan = Some(1.0)), Rule::Result);
    assert_eq!(fault(&|it| it.alternatives[1].rules.blocking = true), Rule::Form);
    assert_eq!(fault(&|it| it.what_if[0].machine = "none".into()), Rule::Machines);
    assert_eq!(fault(&|it| it.what_if[0].crews = 2), Rule::Crew);
    assert_eq!(fault(&|it| it.what_if[0].status = Status::Feasible), Rule::Bound);
    for (row, result) in [(0, 1e9), (1, 1.0)] {
        let spoil = |it: &mut Solution| {
            (it.what_if[row].makespan, it.what_if[row].lower_bound) = (result, result)
        };
        assert_eq!(fault(&spoil), Rule::Bound);
    }
    // A worse plan that calls itself optimal is given away by a better alternative.
    let swap = |it: &mut Solution| {
        let mut worse = it.alternatives.swap_remove(1);
        it.alternatives.clear();
        it.what_if.clear();
        (worse.rules.overlap, worse.alternatives) = (None, vec![it.clone()]);
        *it = worse;
    };
    assert_eq!(fault(&swap), Rule::Bound);
}
