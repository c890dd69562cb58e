//! The checker under crews, skipped stages, due dates, closures and progress, beside a slow twin.

#[path = "../../hybrid-shop/src/tests/cases.rs"]
#[expect(dead_code, reason = "these tests take operations from solutions, and not from schedules")]
mod cases;

use std::panic::catch_unwind;

use brute::{General, Rng, Step};
use combined::flowshop::{Closure, Jobs, Objective, Record};
use combined::solution::{Lane, Operation, Request, Rule, Solution, Task, check, solve};
use combined::{Instance, NetworkBuilder, Order, Shop, Status};

type Spoil = (Rule, fn(&mut Solution));

fn request(general: &General) -> Request {
    let rules = cases::rules_of(general);
    let request = Request::new(Task::Schedule).order(rules.order).no_wait(rules.no_wait);
    let request = request.blocking(rules.blocking).skip_zeros(rules.skip_zeros).any_order(true);
    let request = request.permutation(general.one_order).threads(1).work_limit(200_000);
    request.set("objective", general.objective).unwrap()
}

/// The value of a solution by the slow twin, unless that finds a broken rule.
fn judged(general: &General, solution: &Solution) -> Option<f64> {
    let of_lane = |(stage, lane): (usize, &Lane)| {
        let step = |operation: &Operation| Step {
            job: operation.job[1..].parse::<usize>().unwrap() - 1,
            stage,
            crew: operation.crew.unwrap_or(1) - 1,
            start: operation.start as u64,
            end: operation.end as u64,
        };
        lane.operations.iter().filter(|operation| !operation.recorded).map(step).collect::<Vec<_>>()
    };
    let steps: Vec<_> = solution.schedule.iter().flatten().enumerate().flat_map(of_lane).collect();
    let jobs = Vec::from_iter(0..general.line.times.len());
    catch_unwind(|| general.replayed(&jobs, &steps) as f64).ok()
}

/// Moves, stretches or reassigns one planned operation, and withdraws the claims that this can void.
fn tamper(solution: &mut Solution, rng: &mut Rng) {
    let lanes = solution.schedule.as_mut().unwrap();
    let stage = rng.usize(..lanes.len());
    let operations = &mut lanes[stage].operations;
    let planned = Vec::from_iter(operations.iter_mut().filter(|operation| !operation.recorded));
    if let Some(operation) = rng.choice(planned) {
        let shift = f64::from([-4, -1, -1, 1, 1, 3, 20][rng.usize(..7)]).max(-operation.start);
        match rng.u8(..6) {
            0 => operation.end = (operation.end + shift).max(0.0),
            1 | 2 => operation.crew = Some(rng.usize(1..4)),
            _ => {
                (operation.start, operation.end) = (operation.start + shift, operation.end + shift)
            }
        }
    }
    operations.sort_by(|one, other| one.start.total_cmp(&other.start));
    let ends = lanes.iter().flat_map(|lane| &lane.operations).map(|operation| operation.end);
    solution.makespan = Some(ends.fold(0.0, f64::max));
    (solution.status, solution.lower_bound, solution.jobs) = (Status::Feasible, None, Vec::new());
}

#[test]
fn the_checker_agrees_with_its_slow_twin_on_true_and_tampered_solutions() {
    let (mut accepted, mut broken) = (0, std::collections::HashSet::new());
    cases::for_shops(500, |general, rng| {
        let instance = Instance::Shop(Shop::new(cases::jobs_of(general)));
        let valid = solve(&instance, &request(general)).unwrap();
        assert_eq!(check(&instance, &valid), Ok(()));
        assert_eq!(judged(general, &valid), valid.result());
        for _ in 0..12 {
            let mut solution = valid.clone();
            tamper(&mut solution, rng);
            let value = judged(general, &solution);
            (solution.objective, solution.value) = (Some(general.objective.into()), value);
            let verdict = check(&instance, &solution).map_err(|fault| fault.rule());
            assert_eq!(
                verdict.is_ok(),
                value.is_some(),
                "{verdict:?} for {general:?} {solution:?}"
            );
            assert_ne!(verdict, Err(Rule::Result), "{general:?} {solution:?}");
            accepted += usize::from(verdict.is_ok());
            broken.extend(verdict.err());
        }
    });
    assert!(accepted > 500, "{accepted}");
    use Rule::*;
    let all = [Crew, Duration, Overlap, Precedence, Release, Lag, Setup, NoWait, Blocking];
    let unseen =
        all.iter().chain(&[Permutation, Order, Progress]).filter(|it| !broken.contains(it));
    assert_eq!(Vec::from_iter(unseen), [] as [&Rule; 0]);
}

#[test]
fn what_tables_and_charts_show_is_what_the_solution_states() {
    cases::for_shops(200, |general, _| {
        let shop = Shop::new(cases::jobs_of(general));
        let instance = Instance::Shop(shop.clone());
        let solution = solve(&instance, &request(general)).unwrap();
        let (_, shown) = solution.timetable(&instance).unwrap();
        assert_eq!(Some(Lane::all(&shown, shop.machines(), shop.ids())), solution.schedule);
        let (jobs, replayed) = solution.replay(&instance).unwrap();
        let objective = solution.schedule_objective().unwrap();
        assert!(Some(replayed.value(&jobs, objective)) <= solution.result());
        let restarted = solve(&instance, &request(general).work_limit(0).start(solution.clone()));
        assert!(restarted.unwrap().result() <= solution.result());
    });
}

/// Whole numbers, thirds and sevenths, whose sums no float holds, at magnitudes far apart.
fn awkward(rng: &mut Rng) -> f64 {
    f64::from(rng.u8(..9)) / [1.0, 1.0, 10.0, 3.0, 7e6, 3e-9][rng.usize(..6)]
}

#[test]
fn times_of_seventeen_digits_pass_under_crews_and_due_dates() {
    brute::for_seeds(300, |rng| {
        let count = rng.usize(2..7);
        let mut rows = |width: usize| -> Vec<Vec<f64>> {
            (0..count).map(|_| (0..width).map(|_| awkward(rng)).collect()).collect()
        };
        let (times, lags, data) = (rows(3), rows(2), rows(3));
        let jobs = Jobs::new(times).unwrap().with_crews([0; 3].map(|_| rng.usize(1..4))).unwrap();
        let jobs =
            jobs.with_lags(lags).unwrap().with_releases(data.iter().map(|row| row[0])).unwrap();
        let jobs = jobs.with_due_dates(data.iter().map(|row| Some(row[1]))).unwrap();
        let mut jobs = jobs.with_priorities(data.iter().map(|row| row[2])).unwrap();
        let request =
            Request::new(Task::Schedule).threads(1).work_limit(50_000).skip_zeros(rng.bool());
        let request = request.schedule_objective(Objective::ALL[rng.usize(..4)]);
        let request = match rng.u8(..4) {
            0 => request.no_wait(true),
            1 => request.blocking(true),
            _ => {
                let start = awkward(rng);
                jobs = jobs.with_closures([Closure::new(1, start, start + awkward(rng))]).unwrap();
                request.permutation(rng.bool())
            }
        };
        let instance = Instance::Shop(Shop::new(jobs));
        assert_eq!(check(&instance, &solve(&instance, &request).unwrap()), Ok(()));
    });
}

fn step(solution: &mut Solution, machine: usize, place: usize) -> &mut Operation {
    &mut solution.schedule.as_mut().unwrap()[machine].operations[place]
}

#[test]
fn records_values_and_tardiness_are_held() {
    let jobs = Jobs::new([[6, 2], [5, 0], [1, 3]]).unwrap().with_crews([2, 1]).unwrap();
    let jobs = jobs.with_due_dates([Some(7), None, Some(20)]).unwrap().with_priorities([3, 1, 1]);
    let records = [Record::new(0, 0, 1).by(1), Record::new(1, 0, 0).until(2).by(0)];
    let instance = Instance::Shop(Shop::new(jobs.unwrap().with_progress(4, records).unwrap()));
    let request = Request::new(Task::Schedule).skip_zeros(true);
    let valid = solve(&instance, &request.schedule_objective(Objective::TotalTardiness)).unwrap();
    assert_eq!(
        (valid.task(), valid.value, valid.late_jobs().len()),
        (Task::Schedule, Some(6.0), 1)
    );
    let spoils: [Spoil; 16] = [
        (Rule::Progress, |it| step(it, 0, 0).end = 5.0),
        (Rule::Progress, |it| step(it, 0, 1).end = 6.0),
        (Rule::Progress, |it| step(it, 0, 1).crew = Some(1)),
        (Rule::Progress, |it| step(it, 0, 2).recorded = true),
        (Rule::Progress, |it| (step(it, 0, 2).start, step(it, 0, 2).end) = (3.0, 4.0)),
        (Rule::Crew, |it| step(it, 0, 2).crew = Some(0)),
        (Rule::Jobs, |it| it.rules.skip_zeros = false),
        (Rule::Jobs, |it| step(it, 1, 0).job = "j2".into()),
        (Rule::Form, |it| it.rules.blocking = true),
        (Rule::Result, |it| it.value = Some(2.0)),
        (Rule::Result, |it| it.value = None),
        (Rule::Result, |it| it.objective = Some("max-tardiness".into())),
        (Rule::Result, |it| it.jobs[0].tardiness = 0.0),
        (Rule::Result, |it| it.jobs[0].due = Some(9.0)),
        (Rule::Result, |it| it.jobs.truncate(2)),
        (Rule::Bound, |it| it.lower_bound = it.makespan),
    ];
    for (case, (rule, spoil)) in spoils.into_iter().enumerate() {
        let mut solution = valid.clone();
        spoil(&mut solution);
        assert_eq!(check(&instance, &solution).map_err(|it| it.rule()), Err(rule), "case {case}");
    }
}

#[test]
fn three_stages_can_contradict_one_order_though_no_two_do() {
    let jobs = Jobs::new([[1, 0, 1], [1, 1, 0], [0, 1, 1]]).unwrap();
    let instance = Instance::Shop(Shop::new(jobs));
    let request = Request::new(Task::Schedule).skip_zeros(true).order(Order::Fixed);
    let mut solution = solve(&instance, &request).unwrap();
    (step(&mut solution, 2, 0).start, step(&mut solution, 2, 0).end) = (5.0, 6.0);
    solution.schedule.as_mut().unwrap()[2].operations.reverse();
    (solution.rules.order, solution.status) = (Order::Free, Status::Feasible);
    (solution.makespan, solution.lower_bound) = (Some(6.0), None);
    assert_eq!(check(&instance, &solution).map_err(|it| it.rule()), Err(Rule::Permutation));
    solution.permutation = false;
    assert_eq!(check(&instance, &solution), Ok(()));
}

#[test]
fn a_path_must_hold_the_arcs_where_work_has_begun() {
    let mut builder = NetworkBuilder::new(["dig"]).unwrap();
    builder.arc("A", "B", [1]).unwrap().arc("A", "B", [9]).unwrap().source("A").target("B");
    let fresh = Instance::Network(builder.build().unwrap());
    let begun = fresh.clone().with_conditions(|it| it.with_progress(0, [Record::new(1, 0, 0)]));
    let (begun, request) = (begun.unwrap(), Request::new(Task::Solve));
    assert_eq!(solve(&begun, &request).unwrap().makespan, Some(9.0));
    let verdict = check(&begun, &solve(&fresh, &request).unwrap());
    assert_eq!(verdict.map_err(|it| it.rule()), Err(Rule::Progress));
}
