//! Each search and each bound alone, against enumeration.

mod cases;

use anytime::search::{Limits, Meter};
use anytime::{Control, Status};
use brute::{General, Rng};
use shop_model::Schedule;
use shop_model::general::{GeneralShop, Question};

use self::cases::{for_shops, jobs_of, rules_of, steps_of};
use crate::anneal::Annealer;
use crate::beam::BeamSearch;
use crate::tree::Tree;
use crate::windows::{self, Prober, Prover};
use crate::{Incumbent, Plan, Searches, first, lower_bound, solve};

const MEMORY: usize = 1 << 28;

/// A shop in ticks with its plainest schedule, and a way from its values to those of the enumeration.
struct Case<'a> {
    general: &'a General,
    shop: GeneralShop,
    incumbent: Incumbent,
    tick: u128,
}

fn question_of(general: &General) -> Question {
    Question::new(
        &jobs_of(general),
        rules_of(general),
        general.objective.parse().unwrap(),
        general.one_order,
    )
}

fn with_case(general: &General, work: u64, test: impl FnOnce(Case<'_>, &mut Meter<'_>)) {
    let (shop, units) = GeneralShop::in_ticks(&jobs_of(general), question_of(general));
    let limits = Limits::start(&Control::default());
    let incumbent = Incumbent::new(&shop, first::plainest(&shop, &mut limits.meter(0)), u128::MAX);
    if !units.is_rounded {
        test(
            Case { general, shop, incumbent, tick: units.value(1).to_f64() as u128 },
            &mut limits.meter(work),
        );
    }
}

impl Case<'_> {
    /// The value of the incumbent, after checking its schedule against every rule.
    fn replayed(&self) -> u128 {
        let jobs = jobs_of(self.general);
        let schedule =
            Schedule::of_sequence(&jobs, self.shop.question(), self.incumbent.sequence());
        let value = self.general.replayed(&Vec::from_iter(0..jobs.len()), &steps_of(&schedule));
        assert_eq!(value, self.tick * self.incumbent.score().value, "{:?}", self.general);
        value
    }
}

#[test]
fn the_bounds_never_exceed_the_optimum_and_often_reach_it() {
    let mut tight = 0;
    for_shops(3000, |general, _| {
        with_case(general, u64::MAX, |case, meter| {
            let (bound, optimum) = (case.tick * lower_bound(&case.shop, meter), general.optimum());
            assert!(
                bound <= optimum && optimum <= case.replayed(),
                "{bound} {optimum} {general:?}"
            );
            tight += u32::from(bound == optimum);
        });
    });
    assert!(tight > 1500, "only {tight} bounds are tight");
}

#[test]
fn the_tree_alone_finds_and_proves_the_optimum() {
    for_shops(3000, |general, _| {
        with_case(general, u64::MAX, |mut case, meter| {
            let bound = Tree::new(&case.shop, &mut case.incumbent, meter).run(
                &case.shop,
                &mut case.incumbent,
                meter,
            );
            assert_eq!((case.replayed(), bound), (general.optimum(), u128::MAX), "{general:?}");
        });
    });
}

#[test]
fn the_windows_refute_only_what_is_out_of_reach() {
    let mut proofs = 0;
    for_shops(3000, |general, _| {
        with_case(general, 3_000_000, |mut case, meter| {
            if windows::suits(&case.shop) {
                let first = lower_bound(&case.shop, meter);
                let probed = meter.within(1_000_000, |meter| {
                    Prober::default().run(&case.shop, 0, MEMORY, &mut case.incumbent, meter)
                });
                let proved = Prover::default().run(&case.shop, MEMORY, &mut case.incumbent, meter);
                assert!(case.tick * probed.max(proved) <= general.optimum(), "{general:?}");
                proofs += u32::from(proved > first && case.tick * proved == case.replayed());
            }
        });
    });
    assert!(proofs > 50, "only {proofs} proofs went beyond the first bound");
}

/// A shop with two or three crews at each stage, beyond the reach of enumeration.
fn larger(rng: &mut Rng, jobs: usize, stages: usize) -> General {
    let mut general = General::random(rng, jobs, stages);
    general.line.times = (0..jobs).map(|_| (0..stages).map(|_| rng.u64(1..20)).collect()).collect();
    general.line = general.line.map(|time| time % 20);
    general.due_dates.iter_mut().flatten().for_each(|due| *due = rng.u64(..8 * jobs as u64));
    general.crews.iter_mut().for_each(|crews| *crews = rng.usize(2..=3));
    general
}

#[test]
fn the_windows_and_the_tree_agree_beyond_the_reach_of_enumeration() {
    brute::for_seeds(60, |rng| {
        let mut general = General {
            one_order: false,
            closures: Vec::new(),
            calendar_lags: None,
            ..larger(rng, 6, 3)
        };
        (general.line.fixed, general.line.no_wait, general.line.blocking, general.line.families) =
            (false, false, false, None);
        general.objective = brute::OBJECTIVES[rng.usize(..2)];
        with_case(&general, u64::MAX, |mut case, meter| {
            let mut other = case.incumbent.clone();
            Tree::new(&case.shop, &mut other, meter).run(&case.shop, &mut other, meter);
            let proved = Prover::default().run(&case.shop, MEMORY, &mut case.incumbent, meter);
            assert_eq!(
                [proved, case.incumbent.score().value],
                [other.score().value; 2],
                "{general:?}"
            );
        });
    });
}

#[test]
fn the_annealing_alone_nearly_always_finds_the_optimum() {
    let mut misses = 0;
    for_shops(1000, |general, rng| {
        with_case(general, 1_000_000, |mut case, meter| {
            let optimum = general.optimum();
            if Annealer::suits(&case.shop) {
                Annealer::new(&case.shop, &case.incumbent, rng.usize(..2), 1).run(
                    &case.shop,
                    Some(optimum / case.tick),
                    &mut case.incumbent,
                    meter,
                );
            }
            misses += u32::from(case.replayed() > optimum);
        });
    });
    assert!(misses < 25, "it has missed {misses} optima");
}

#[test]
fn the_beam_beats_the_first_rules() {
    brute::for_seeds(10, |rng| {
        let mut general = General {
            one_order: true,
            closures: Vec::new(),
            calendar_lags: None,
            objective: if rng.bool() { "total-completion" } else { "total-tardiness" },
            ..larger(rng, 40, 4)
        };
        (general.line.fixed, general.line.no_wait, general.line.blocking) = (false, false, false);
        (general.line.families, general.line.lags, general.crews) = (None, None, vec![1; 4]);
        // Many jobs must be late, or a first rule may already be optimal.
        general.due_dates.fill_with(|| Some(rng.u64(..300)));
        with_case(&general, 6_000_000, |mut case, meter| {
            first::offer_rules(&case.shop, &mut case.incumbent, meter);
            let before = case.replayed();
            BeamSearch::new(1).run(&case.shop, MEMORY, &mut case.incumbent, meter);
            assert!(BeamSearch::suits(&case.shop) && case.replayed() < before);
        });
    });
}

#[test]
fn larger_shops_get_valid_schedules_that_repeat_on_two_threads() {
    brute::for_seeds(80, |rng| {
        let (jobs, stages) = (rng.usize(8..45), rng.usize(1..6));
        let mut general = larger(rng, jobs, stages);
        if general.takes_progress() && rng.bool() {
            general.record_any(&Vec::from_iter(0..jobs), rng);
        }
        let control = Control::default().work_limit(3_000_000).threads(2);
        let searches =
            [Searches::All, Searches::All, Searches::Exact, Searches::Insertion][rng.usize(..4)];
        let run = || {
            solve(
                &jobs_of(&general),
                question_of(&general),
                Plan { searches, ..Plan::default() },
                &control,
            )
        };
        let ((schedule, verdict), (again, _)) = (run(), run());
        let value = general.replayed(&Vec::from_iter(0..jobs), &steps_of(&schedule));
        assert_eq!(
            (verdict.status == Status::Optimal, &schedule),
            (verdict.lower_bound == value as f64, &again)
        );
    });
}
