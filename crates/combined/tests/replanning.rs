//! Planning again from an earlier solution and the work done so far.

use brute::Rng;
use combined::flowshop::{Jobs, Objective, Record};
use combined::solution::{Request, Shift, Solution, Task, solve};
use combined::{Instance, Shop, Status};

fn request() -> Request {
    Request::new(Task::Schedule)
        .schedule_objective(Objective::TotalTardiness)
        .threads(1)
        .work_limit(20_000_000)
}

/// Jobs on one machine, each with its id, its time and its due date.
fn book(rows: &[(&str, u32, u32)], now: Option<u32>) -> Instance {
    let jobs = Jobs::new(rows.iter().map(|row| [row.1])).unwrap();
    let jobs = jobs.with_due_dates(rows.iter().map(|row| Some(row.2))).unwrap();
    let jobs = now.into_iter().fold(jobs, |jobs, now| jobs.with_progress(now, []).unwrap());
    Instance::Shop(Shop::new(jobs).with_ids(rows.iter().map(|row| row.0)).unwrap())
}

fn order(solution: &Solution) -> String {
    solution.schedule.as_ref().unwrap()[0].operations.iter().map(|it| it.job.as_str()).collect()
}

#[test]
fn a_rush_order_goes_first_and_the_others_keep_their_order() {
    let earlier =
        [("e", 3, 50), ("a", 5, 40), ("d", 1, 90), ("x", 9, 99), ("b", 4, 30), ("c", 2, 60)];
    let fixed = request().order(combined::Order::Fixed);
    let start = solve(&book(&earlier, None), &fixed).unwrap();
    let today = [("a", 5, 40), ("b", 4, 30), ("c", 2, 60), ("d", 1, 90), ("e", 3, 50), ("R", 2, 2)];
    let plan = solve(&book(&today, Some(0)), &request().start(start.clone())).unwrap();
    assert_eq!((order(&plan).as_str(), plan.value), ("Readbc", Some(0.0)));
    let moved = plan.moved.unwrap();
    assert_eq!(
        moved[..2],
        [Shift::new("R", None, Some(2.0)), Shift::new("e", Some(3.0), Some(5.0))]
    );
    assert_eq!(moved.last(), Some(&Shift::new("x", Some(18.0), None)));
    assert!(moved.iter().all(|shift| !shift.reordered));
    assert!(
        solve(&book(&today, None), &request().start(start)).is_err(),
        "only progress lets jobs differ"
    );
}

#[test]
fn only_the_job_that_must_change_its_place_is_said_to() {
    let rows = |due| [("a", 2, 50), ("b", 2, 50), ("c", 2, 50), ("d", 2, due), ("e", 2, 50)];
    let start = solve(&book(&rows(50), None), &request().order(combined::Order::Fixed)).unwrap();
    let plan = solve(&book(&rows(2), Some(0)), &request().start(start)).unwrap();
    assert_eq!(order(&plan), "dabce");
    let reordered = plan.moved.iter().flatten().filter(|shift| shift.reordered);
    assert_eq!(Vec::from_iter(reordered.map(|shift| &shift.job)), ["d"]);
}

/// The work that a plan has begun by some time, as it was planned.
fn records(plan: &Solution, now: f64) -> Vec<Record> {
    let mut records = Vec::new();
    for (stage, lane) in plan.schedule.iter().flatten().enumerate() {
        for step in lane.operations.iter().filter(|step| step.start < now) {
            let job = step.job[1..].parse::<usize>().unwrap() - 1;
            let record = Record::new(job, stage, step.start).by(step.crew.unwrap_or(1) - 1);
            records.push(if step.end > now { record } else { record.until(step.end) });
        }
    }
    records
}

#[test]
fn work_that_went_as_planned_leaves_the_value_as_it_was() {
    let times = |rng: &mut Rng| [0; 3].map(|_| rng.u32(1..9));
    brute::for_seeds(40, |rng| {
        let jobs = Jobs::new((0..5).map(|_| times(rng))).unwrap();
        let jobs = jobs.with_crews([0; 3].map(|_| rng.usize(1..3))).unwrap();
        let jobs = jobs.with_due_dates((0..5).map(|_| Some(rng.u32(5..30)))).unwrap();
        let plan = solve(&Instance::Shop(Shop::new(jobs.clone())), &request()).unwrap();
        let now = f64::from(rng.u32(..25));
        let begun =
            Instance::Shop(Shop::new(jobs.with_progress(now, records(&plan, now)).unwrap()));
        let again = solve(&begun, &request().start(plan.clone())).unwrap();
        assert_eq!((plan.status, again.value), (Status::Optimal, plan.value));
        if again.makespan == plan.makespan {
            let is_later = |shift: &&Shift| shift.end > shift.earlier_end;
            assert_eq!(again.moved.iter().flatten().find(is_later), None);
        }
    });
}
