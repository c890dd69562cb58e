//! The scheduler follows its shares, and a split stack loses no branch.

use anytime::Control;
use anytime::search::{
    Arrange, Branch, Claim, DepthFirstStack, Incumbent, Limits, MemoryPlan, Scheduler, Task,
    run_round,
};

#[test]
fn turns_follow_the_shares_and_the_most_threads() {
    let claim =
        |kind, share, most_threads| Claim { kind, share, most_threads, fills_rounds: false };
    let claims = [claim("wide", 3.0, 2), claim("narrow", 1.0, 1), claim("idle", 0.0, 2)];
    let (mut scheduler, mut turns) = (Scheduler::default(), [0; 3]);
    for _ in 0..100 {
        let dealt = scheduler.deal(2, &claims);
        assert!(dealt.iter().zip(&claims).all(|(&threads, claim)| threads <= claim.most_threads));
        turns.iter_mut().zip(dealt).for_each(|(sum, threads)| *sum += threads);
    }
    assert_eq!(turns, [150, 50, 0]);
}

#[test]
fn a_search_that_fills_rounds_has_all_threads_or_none() {
    let claims =
        [1.0, 3.0].map(|share| Claim { kind: share, share, most_threads: 2, fills_rounds: true });
    let mut scheduler = Scheduler::default();
    let rounds = Vec::from_iter((0..100).map(|_| scheduler.deal(2, &claims)));
    let count = |dealt: [usize; 2]| rounds.iter().filter(|round| **round == dealt).count();
    assert_eq!([count([2, 0]), count([0, 2])], [25, 75]);
}

#[derive(Clone)]
struct Least(u64);

impl Incumbent for Least {
    fn merge(&mut self, other: &Self) {
        self.0 = self.0.min(other.0);
    }
}

#[test]
fn each_task_sees_the_incumbent_from_the_start_of_its_round() {
    let limits = Limits::start(&Control::default().threads(2));
    let lower_by = |step: u64| -> Task<'_, Least> {
        Box::new(move |best, meter| {
            best.0 -= step;
            while meter.spend(step) {}
        })
    };
    let (mut best, tasks) = (Least(100), vec![lower_by(7), lower_by(3)]);
    let work = run_round(tasks, &mut best, &mut limits.meters(2, u64::MAX), 20);
    assert_eq!((best.0, work, limits.work()), (93, vec![22, 22], 44));
}

#[test]
fn the_halves_of_a_split_stack_hold_each_branch_once() {
    let mut stack = DepthFirstStack::default();
    for (node, choices) in [("root", 0..3), ("child", 3..8)] {
        let mark = stack.mark();
        choices.for_each(|choice: u64| stack.add(Branch { bound: choice, choice }));
        stack.open(node, mark);
    }
    let mut given = stack.split();
    let drain = |half: &mut DepthFirstStack<_, _>| std::iter::from_fn(|| half.next(7)).collect();
    let (kept, given): (Vec<_>, Vec<_>) = (drain(&mut stack), drain(&mut given));
    assert_eq!(kept, [("child", 3), ("child", 5), ("root", 1)]);
    assert_eq!(given, [("child", 4), ("child", 6), ("root", 0), ("root", 2)]);
}

#[test]
#[should_panic(expected = "add up to more than all")]
fn shares_of_the_memory_cannot_exceed_the_whole() {
    let mut plan = MemoryPlan::new(usize::MAX);
    plan.allot(60);
    plan.allot(41);
}

#[test]
fn the_shared_sort_agrees_with_the_standard_one() {
    for count in 0..100_usize {
        let items = Vec::from_iter((0..count).map(|place| (place * place * 31 % 17, place)));
        let (mut shared, mut standard) = (items.clone(), items);
        shared.arrange_by_key(|item| item.0);
        standard.sort_by_key(|item| item.0);
        assert_eq!(shared, standard);
    }
}
