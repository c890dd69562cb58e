//! The checker holds every rule of the line and of the route, to the last digit.

use combined::flowshop::{Jobs, Order};
use combined::solution::{Request, Rule, Solution, Task, check, solve};
use combined::{Instance, Line, NetworkBuilder, Shop};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Small beside the times below, and far too small for a tolerance to notice.
const TICK: f64 = 1e-9;

/// Three jobs on two machines. The first is long on the second machine, and holds up the others.
fn shop(change: impl FnOnce(&mut Line)) -> Instance {
    let mut line = Line::new(2);
    change(&mut line);
    Instance::Shop(
        Shop::new(Jobs::new([[1000.1, 5000.2], [1000.3, 2000.0], [4000.0, 0.0]]).unwrap())
            .with_line(line)
            .unwrap(),
    )
}

fn in_order() -> Request {
    Request::new(Task::Schedule).order(Order::Fixed)
}

/// The rule that is broken once this operation is moved by so much.
fn moved(
    instance: &Instance,
    request: &Request,
    [job, machine]: [usize; 2],
    by: f64,
) -> Option<Rule> {
    let mut solution = solve(instance, request).unwrap();
    assert_eq!(check(instance, &solution), Ok(()));
    let operation = &mut solution.schedule.as_mut().unwrap()[machine].operations[job];
    for time in [&mut operation.start, &mut operation.end] {
        *time = format!("{:.9}", *time + by).parse().unwrap();
    }
    broken(instance, &solution)
}

fn broken(instance: &Instance, solution: &Solution) -> Option<Rule> {
    check(instance, solution).err().map(|fault| fault.rule())
}

#[test]
fn a_breach_by_one_tick_is_found() {
    let plain = shop(|_| {});
    let released = shop(|line| _ = line.set_release(1, 1500.7).unwrap());
    let lagged = shop(|line| _ = line.set_lags(0, [0.3]).unwrap());
    let set_up = shop(|line| _ = line.add_setup(Some(1), "j1", "j2", 0.7).unwrap());
    assert_eq!(moved(&released, &in_order(), [1, 0], -TICK), Some(Rule::Release));
    assert_eq!(moved(&lagged, &in_order(), [0, 1], -TICK), Some(Rule::Lag));
    assert_eq!(moved(&set_up, &in_order(), [1, 1], -TICK), Some(Rule::Setup));
    assert_eq!(moved(&plain, &in_order().no_wait(true), [1, 0], -TICK), Some(Rule::NoWait));
    assert_eq!(moved(&plain, &in_order().blocking(true), [2, 0], -TICK), Some(Rule::Blocking));
    assert_eq!(moved(&plain, &in_order(), [0, 1], -TICK), Some(Rule::Precedence));
    assert_eq!(moved(&plain, &in_order(), [1, 0], -TICK), Some(Rule::Overlap));
    assert_eq!(moved(&plain, &in_order(), [0, 0], -TICK), Some(Rule::Overlap));
    assert_eq!(moved(&plain, &in_order(), [2, 0], TICK), None, "a job may start late");
}

#[test]
fn a_rule_asks_for_one_order_and_may_fix_it() {
    let instance = shop(|line| _ = line.set_release(0, 9000).unwrap());
    let mut solution = solve(&instance, &Request::new(Task::Schedule)).unwrap();
    assert!(solution.permutation);
    solution.rules.order = Order::Fixed;
    assert_eq!(broken(&instance, &solution), Some(Rule::Order));
    solution.rules.order = Order::Free;
    solution.schedule.as_mut().unwrap()[1].operations.swap(0, 1);
    assert_eq!(broken(&instance, &solution), Some(Rule::Permutation));
}

#[test]
fn each_rule_of_the_route_is_held() {
    let mut builder = NetworkBuilder::new(["cut"]).unwrap();
    for (from, to, time, cost) in [("A", "B", 1, 0.1), ("B", "C", 1, 0.2), ("A", "C", 5, 0.0)] {
        builder.arc(from, to, [time]).unwrap().cost(cost).unwrap();
    }
    builder.source("A").target("C");
    let instance = Instance::Network(builder.build().unwrap());
    let valid = solve(&instance, &Request::new(Task::Solve)).unwrap();
    let ids = |ids: &[&str]| ids.iter().map(|&id| id.to_owned()).collect::<Vec<_>>();
    let spoilt = |spoil: &dyn Fn(&mut Solution)| {
        let mut solution = valid.clone();
        spoil(&mut solution);
        broken(&instance, &solution)
    };
    assert_eq!(spoilt(&|it| (it.rules.budget, it.cost) = (Some(0.3), Some(0.3))), None);
    assert_eq!(spoilt(&|it| it.rules.budget = Some(0.3_f64.next_down())), Some(Rule::Budget));
    assert_eq!(spoilt(&|it| it.cost = Some(0.3 - TICK)), Some(Rule::Result));
    assert_eq!(spoilt(&|it| it.rules.via = ids(&["A", "B", "C"])), None);
    assert_eq!(spoilt(&|it| it.rules.via = ids(&["B", "A"])), Some(Rule::Via));
    assert_eq!(spoilt(&|it| it.rules.via = ids(&["D"])), Some(Rule::Via));
    assert_eq!(spoilt(&|it| it.rules.avoid = ids(&["B"])), Some(Rule::Avoid));
    assert_eq!(spoilt(&|it| it.rules.avoid = ids(&["a3", "a2"])), Some(Rule::Avoid));

    let mut none = solve(&instance, &Request::new(Task::Route).avoid("B").avoid("a3")).unwrap();
    assert_eq!(broken(&instance, &none), None);
    none.rules.avoid.pop();
    assert_eq!(broken(&instance, &none), Some(Rule::Bound));
}

/// Whole numbers, thirds and sevenths, whose sums no float holds, at magnitudes far apart.
fn time() -> impl Strategy<Value = f64> {
    let divisors = prop::sample::select(vec![1.0, 1.0, 10.0, 3.0, 7e6, 3e-9]);
    (0..9_u8, divisors).prop_map(|(count, divisor)| f64::from(count) / divisor)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_the_solver_gives_under_any_rules_is_valid(
        rows in prop::collection::vec(prop::array::uniform7(time()), 1..6),
        asked in prop::array::uniform6(any::<bool>()),
    ) {
        let mut line = Line::new(3);
        for (job, row) in rows.iter().enumerate() {
            if asked[0] {
                line.set_release(job, row[3]).unwrap();
            }
            if asked[1] {
                line.set_lags(job, &row[4..6]).unwrap();
            }
            if asked[2] {
                let (from, to) = (format!("j{}", job + 1), format!("j{}", (job + 1) % rows.len() + 1));
                line.add_setup((job < 3).then_some(job), &from, &to, row[6]).unwrap();
            }
        }
        let jobs = Jobs::new(rows.iter().map(|row| &row[..3])).unwrap();
        let instance = Instance::Shop(Shop::new(jobs).with_line(line).unwrap());
        let order = if asked[3] { Order::Fixed } else { Order::Free };
        let request = Request::new(Task::Schedule).order(order).no_wait(asked[4]).blocking(asked[5]);
        let solution = solve(&instance, &request.threads(1).work_limit(1_000_000)).unwrap();
        prop_assert_eq!(check(&instance, &solution), Ok(()));
    }
}
