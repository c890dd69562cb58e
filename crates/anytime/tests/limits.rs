//! Limits end a search, and the verdict follows from the findings.

use std::time::Duration;

use anytime::search::{Findings, Limits};
use anytime::{Cancel, Control, Status, Stop};

#[test]
fn meters_share_the_work_that_is_left() {
    let limits = Limits::start_exact(&Control::default().work_limit(100));
    for mut meter in limits.meters(2, 1000) {
        assert!(meter.within(10, |part| part.spend(9) && !part.spend(1)));
        assert!(meter.spend(39) && !meter.spend(1));
    }
    assert_eq!((limits.work(), limits.stop()), (100, Some(Stop::Work)));
}

#[test]
fn time_and_cancellation_stop_a_meter() {
    let limits = Limits::start(&Control::default().time_limit(Duration::ZERO));
    assert!(!limits.meter(u64::MAX).running());
    assert_eq!(limits.stop(), Some(Stop::Time));

    let handle = Cancel::new();
    let limits =
        Limits::start(&Control::default().time_limit(Duration::MAX).cancel(handle.clone()));
    assert_eq!(limits.stop(), None);
    handle.cancel();
    assert_eq!(limits.stop(), Some(Stop::Interrupt));
}

#[test]
fn the_status_is_optimal_exactly_when_the_bound_is_met() {
    let verdict = |best, stopped_by| {
        let guarantee = Some(2.0);
        let findings = Findings { best, lower_bound: 3.0, stopped_by, guarantee, rounding: None };
        let verdict = Limits::start(&Control::default()).finish(findings);
        (verdict.status, verdict.stopped_by, verdict.gap, verdict.guarantee)
    };
    let time = Some(Stop::Time);
    assert_eq!(verdict(Some(3.0), time), (Status::Optimal, None, 0.0, Some(2.0)));
    assert_eq!(verdict(Some(4.0), time), (Status::Feasible, time, 0.25, None));
    assert_eq!(verdict(None, time), (Status::Unknown, time, 1.0, None));
    assert_eq!(verdict(None, None), (Status::Infeasible, None, 1.0, None));
}

#[test]
fn a_task_without_pause_outlasts_the_round_but_not_the_work_limit() {
    let limits = Limits::start_exact(&Control::default().work_limit(100));
    let mut meter = limits.meter(u64::MAX);
    meter.within(10, |round| {
        assert!(round.without_pause(50, |task| task.spend(20)));
        assert!(!round.running());
        assert!(round.without_pause(500, |task| task.spend(79) && !task.spend(1)));
    });
}

#[test]
fn work_that_is_held_back_stays_within_the_limit() {
    let mut limits = Limits::start_exact(&Control::default().work_limit(100));
    limits.hold_back_work(0.25);
    assert_eq!(limits.work_left(), 75);
    limits.charge(75);
    limits.release();
    assert_eq!(limits.work_left(), 25);
}

#[test]
#[should_panic(expected = "a bound above a result")]
fn a_bound_above_the_result_is_never_handed_in() {
    let findings = Findings { best: Some(2.0), lower_bound: 3.0, ..Findings::default() };
    Limits::start(&Control::default()).finish(findings);
}
