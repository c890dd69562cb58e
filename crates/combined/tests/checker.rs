//! The checker accepts what the solvers give, and names the rule that each spoilt copy breaks.

use combined::solution::{Operation, Request, Rule, Solution, Task, check, solve};
use combined::{Instance, NetworkBuilder, Status};

type Spoil = (Rule, fn(&mut Solution));

/// From A to C by way of B, or by a direct arc with no second weight, or through the zone Z.
fn network() -> Instance {
    let mut builder = NetworkBuilder::new(["cut", "weld"]).unwrap();
    for (from, to, times) in [
        ("A", "B", [0.2, 0.1]),
        ("B", "C", [0.1, 0.2]),
        ("A", "C", [0.9, 0.0]),
        ("A", "Z", [0.0, 0.0]),
        ("Z", "C", [0.0, 0.0]),
    ] {
        builder.arc(from, to, times).unwrap();
    }
    builder.zone("Z").source("A").target("C");
    Instance::Network(builder.build().unwrap())
}

fn step(solution: &mut Solution, machine: usize, place: usize) -> &mut Operation {
    &mut solution.schedule.as_mut().unwrap()[machine].operations[place]
}

fn move_to(solution: &mut Solution, machine: usize, place: usize, span: (f64, f64)) {
    let operation = step(solution, machine, place);
    (operation.start, operation.end) = span;
}

fn reroute(solution: &mut Solution, vertices: &str, arcs: &str) {
    let words = |text: &str| text.split(' ').map(String::from).collect();
    let path = solution.path.as_mut().unwrap();
    (path.vertices, path.arcs) = (words(vertices), words(arcs));
}

fn assert_caught(request: &Request, spoils: &[Spoil]) {
    let instance = network();
    let valid = solve(&instance, request).unwrap();
    assert_eq!(check(&instance, &valid), Ok(()));
    for (case, (rule, spoil)) in spoils.iter().enumerate() {
        let mut solution = valid.clone();
        spoil(&mut solution);
        assert_eq!(
            check(&instance, &solution).map_err(|fault| fault.rule()),
            Err(*rule),
            "case {case}"
        );
    }
}

#[test]
fn each_rule_of_a_plan_is_held() {
    // The plan: a2 then a1, at 0-0.1-0.3 on the first machine and 0.1-0.3-0.4 on the second.
    assert_caught(
        &Request::new(Task::Solve),
        &[
            (Rule::Form, |it| it.path = None),
            (Rule::Form, |it| it.schedule = None),
            (Rule::Path, |it| reroute(it, "A B C", "a1 a9")),
            (Rule::Path, |it| reroute(it, "A B C", "a2 a1")),
            (Rule::Path, |it| reroute(it, "A B", "a1")),
            (Rule::Path, |it| reroute(it, "A C", "a1 a2")),
            (Rule::Path, |it| reroute(it, "A Z C", "a4 a5")),
            (Rule::Path, |it| reroute(it, "A B A C", "a1 a1 a3")),
            (Rule::Machines, |it| it.schedule.as_mut().unwrap().reverse()),
            (Rule::Jobs, |it| step(it, 1, 0).job = "a1".into()),
            (Rule::Jobs, |it| step(it, 1, 0).job = "a3".into()),
            (Rule::Jobs, |it| it.schedule.as_mut().unwrap()[1].operations.truncate(1)),
            (Rule::Duration, |it| step(it, 1, 1).end = 0.400_000_000_000_001),
            (Rule::Duration, |it| step(it, 0, 0).start = f64::NAN),
            (Rule::Duration, |it| move_to(it, 1, 1, (f64::INFINITY, 0.4))),
            (Rule::Overlap, |it| move_to(it, 0, 0, (-0.1, 0.0))),
            (Rule::Overlap, |it| move_to(it, 0, 1, (0.05, 0.25))),
            (Rule::Precedence, |it| move_to(it, 1, 0, (0.0, 0.2))),
            (Rule::Permutation, |it| {
                move_to(it, 1, 0, (0.4, 0.6));
                it.schedule.as_mut().unwrap()[1].operations.reverse();
                it.permutation = true;
            }),
            (Rule::Result, |it| it.makespan = Some(0.3)),
            (Rule::Bound, |it| it.lower_bound = Some(0.5)),
            (Rule::Bound, |it| (it.status, it.lower_bound) = (Status::Optimal, Some(0.3))),
            (Rule::Bound, |it| it.gap = Some(0.5)),
            (Rule::Bound, |it| {
                (it.status, it.path, it.schedule) = (Status::Infeasible, None, None);
            }),
        ],
    );
}

#[test]
fn each_rule_of_a_route_is_held() {
    let route = |objective| Request::new(Task::Route).set("objective", objective).unwrap();
    let common: [Spoil; 4] = [
        (Rule::Result, |it| it.totals = Some(vec![0.3, 0.2])),
        (Rule::Result, |it| it.totals = Some(vec![0.3])),
        (Rule::Result, |it| it.value = Some(0.5)),
        (Rule::Form, |it| it.objective = Some("longest".into())),
    ];
    assert_caught(&route("min-max"), &common);
    assert_caught(&route("sum"), &common);
    let capped = route("constrained").set("cap", "weld=0.3").unwrap();
    assert_caught(&capped, &common);
    assert_caught(&capped, &[(Rule::Cap, |it| it.caps.values_mut().for_each(|cap| *cap = 0.29))]);
    assert_caught(
        &route("pareto"),
        &[
            (Rule::Result, |it| it.front.as_mut().unwrap()[1].totals[1] = 0.1),
            (Rule::Dominance, |it| it.front.as_mut().unwrap().extend_from_within(..1)),
        ],
    );
}

#[test]
fn times_of_seventeen_digits_pass_with_or_without_rounding() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..60 {
        let mut builder = NetworkBuilder::new(["a", "b", "c"]).unwrap();
        for arc in 0..2 * (1 + round % 12) {
            let mut time = || random.f64() * 10f64.powi(random.i32(0..1 + round / 6));
            builder
                .arc(&(arc / 2).to_string(), &(arc / 2 + 1).to_string(), [time(), time(), time()])
                .unwrap();
        }
        builder.source("0").target(&(1 + round % 12).to_string());
        let instance = Instance::Network(builder.build().unwrap());
        let sum = Request::new(Task::Route).set("objective", "sum").unwrap();
        for request in [Request::new(Task::Solve), Request::new(Task::Route), sum] {
            let solution = solve(&instance, &request.set("work-limit", "1e6").unwrap()).unwrap();
            assert_eq!(check(&instance, &solution), Ok(()), "round {round}");
        }
    }
}
