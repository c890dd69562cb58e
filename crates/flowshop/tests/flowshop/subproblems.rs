//! The interface for the other pathshop crates.

use std::borrow::Cow;

use anytime::search::Limits;
use brute::{Rows, any_order_optimum, permutation_optimum};
use flowshop::Control;
use flowshop::subproblem::ScheduleKind::{self, NonPermutation, Permutation};
use flowshop::subproblem::{Filter, Incumbent, MissingJob, Repair, Subproblem, share_outer_orders};
use ticks::Table;

use crate::{for_shops, shuffled};

fn makespan(rows: &Rows, orders: &[Vec<usize>]) -> u64 {
    brute::makespan(rows, orders.iter().cycle().take(rows[0].len()).map(Vec::as_slice))
}

#[test]
fn the_filter_and_the_solver_beat_a_cut_off_or_prove_it() {
    for_shops(400, 1..=4, 1..=7, |rows, jobs, rng| {
        let table = Table::from_ticks(jobs.machines(), rows.concat()).unwrap();
        let limits = Limits::start(&Control::default());
        let meter = &mut limits.meter(u64::MAX);
        let optima = [(true, permutation_optimum(&rows)), (false, any_order_optimum(&rows))];
        for (permutation, optimum) in optima {
            let kind = ScheduleKind::to_search(permutation, jobs.machines());
            let mut filter = Filter::new(kind);
            for cut_off in [optimum.saturating_sub(rng.u64(..9)), optimum, optimum + rng.u64(1..9)]
            {
                let (filtered, is_settled) = filter.settle(&table, cut_off, meter);
                assert!(is_settled);
                let mut solver = Subproblem::Plain(Cow::Borrowed(&table)).solver(
                    kind,
                    Incumbent::new(cut_off),
                    1 << 24,
                    meter,
                );
                while !solver.is_finished() {
                    assert!(solver.advance(cut_off, std::slice::from_mut(meter)));
                }
                assert!((optimum.min(cut_off)..=optimum).contains(&solver.lower_bound(kind)));
                for found in
                    [&filtered, solver.incumbent()].into_iter().filter(|_| optimum < cut_off)
                {
                    assert_eq!(found.makespan(kind), optimum);
                    assert_eq!(makespan(&rows, &found.orders(kind)), optimum);
                }
            }
        }
    });
}

#[test]
fn a_repair_gives_a_whole_schedule_and_its_makespan_whatever_the_meter_says() {
    for_shops(200, 2..=25, 4..=6, |rows, jobs, rng| {
        let (ticks, limits) = (rows.concat(), Limits::start(&Control::default()));
        for (kind, count) in [(Permutation, 1), (NonPermutation, jobs.machines())] {
            let mut repair =
                Repair::new(kind, jobs.machines(), &ticks, rows.len(), ticks.iter().sum());
            let mut chosen: Vec<u32> =
                shuffled(rng, rows.len()).iter().map(|&row| row as u32).collect();
            chosen.truncate(rng.usize(1..=rows.len()));
            let (kept, missing) = chosen.split_at(rng.usize(..=chosen.len()));
            let missing: Vec<_> =
                missing.iter().map(|&row| MissingJob { row, near: rng.usize(..30) }).collect();
            let mut orders = vec![kept.to_vec(); count];
            let meter = &mut limits.meter(1 << rng.u32(..20));
            let reported = repair.complete(&mut orders, &missing, rng, meter);

            let widen = |order: &Vec<u32>| order.iter().map(|&row| row as usize).collect();
            assert_eq!(reported, makespan(&rows, &orders.iter().map(widen).collect::<Vec<_>>()));
            chosen.sort_unstable();
            for mut order in orders {
                order.sort_unstable();
                assert_eq!(order, chosen);
            }
        }
    });
}

#[test]
fn sharing_the_outer_orders_never_lengthens_a_schedule() {
    for_shops(1000, 1..=6, 1..=6, |rows, jobs, rng| {
        let before: Vec<_> = (0..jobs.machines()).map(|_| shuffled(rng, rows.len())).collect();
        let mut after = before.clone();
        share_outer_orders(&mut after);
        assert!(makespan(&rows, &after) <= makespan(&rows, &before));
        assert!(jobs.machines() > 3 || after.iter().all(|order| *order == after[0]));
    });
}

#[test]
fn the_solver_ends_however_short_its_rounds_and_small_its_memory() {
    for_shops(1500, 2..=4, 4..=7, |rows, jobs, rng| {
        let table = Table::from_ticks(jobs.machines(), rows.concat()).unwrap();
        let (limits, optimum) = (Limits::start(&Control::default()), any_order_optimum(&rows));
        let (cut_off, threads) = (optimum + rng.u64(..2) * rng.u64(..99), rng.usize(1..=3));
        let (start, meter) = (Incumbent::new(cut_off), &mut limits.meter(1 << rng.u32(..12)));
        let memory = 1 << rng.u32(16..24);
        let mut solver =
            Subproblem::Plain(Cow::Borrowed(&table)).solver(NonPermutation, start, memory, meter);
        while !solver.is_finished() {
            if !solver.advance(cut_off, &mut limits.meters(threads, 1 << rng.u32(..16))) {
                return assert!(memory < 1 << 19, "it gives up with {memory} bytes");
            }
            assert!(limits.work() < 100_000_000, "it does not end");
        }
        assert_eq!(solver.lower_bound(NonPermutation), optimum);
    });
}
