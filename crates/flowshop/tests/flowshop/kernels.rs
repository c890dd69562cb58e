//! Each vector kernel against its scalar twin, with times stretched to the edge of each width.

use brute::{Rng, for_seeds};
use fearless_simd::{Level, dispatch};
use flowshop::engine::*;
use ticks::Table;

/// Random times whose horizon is within a hair of `most`.
fn stretched<W: Word>(rng: &mut Rng, most: u64) -> Times<W> {
    let (count, machines) = (rng.usize(2..=40), rng.usize(4..=7));
    let mut ticks = brute::random_rows(rng, count, machines).concat();
    if rng.bool() {
        // Equal times make every makespan reach the horizon, but for one operation.
        ticks.fill(1);
    }
    let reach = |ticks: &[u64]| horizon(&Table::from_ticks(machines, ticks.to_vec()).unwrap());
    ticks.iter_mut().for_each(|time| *time = *time * 50 + 1);
    let (above, below) = (u128::from(most), u128::from(reach(&ticks)));
    ticks.iter_mut().for_each(|time| *time = (u128::from(*time) * above / below) as u64);
    assert!(reach(&ticks) <= most);
    Times::from_ticks(machines, &ticks)
}

fn order_of<W: Word>(times: &Times<W>, rng: &mut Rng) -> Vec<u32> {
    crate::shuffled(rng, times.jobs()).into_iter().map(|job| job as u32).collect()
}

fn exact<W: Word>(times: &Times<W>, order: &[u32]) -> u64 {
    Lines::makespan(times, &vec![order.to_vec(); times.machines()])
}

fn insertion<W: Word>(times: &Times<W>, rng: &mut Rng) {
    let mut sequence = Sequence::new(times.machines());
    for job in order_of(times, rng) {
        let best = sequence.best_insertion(times, job, None);
        assert_eq!(best, sequence.best_insertion_scalar(times, job));
        let (place, makespan) = sequence.best_insertion(times, job, Some(rng));
        sequence.insert(place, job);
        assert_eq!((makespan, makespan.get()), (best.1, exact(times, sequence.order())));
    }
}

fn moves<W: Word>(times: &Times<W>, rng: &mut Rng) {
    let (mut sequence, mut moves) = (Sequence::new(times.machines()), Moves::default());
    sequence.assign(&order_of(times, rng));
    for _ in 0..5 {
        let first = rng.usize(..times.jobs());
        sequence.best_moves(times, first, rng.bool(), &mut moves);
        let lanes = LANES.min(times.jobs() - first);
        for lane in 0..lanes {
            assert_eq!(moves.makespans.0[lane], sequence.best_move_scalar(times, first + lane));
        }
        let lane = rng.usize(..lanes);
        let job = sequence.remove(first + lane);
        sequence.insert(moves.places.0[lane].get() as usize, job);
        assert_eq!(moves.makespans.0[lane].get(), exact(times, sequence.order()));
        assert_eq!(moves.makespans.0[lane], sequence.makespan(times));
    }
}

fn children<W: Word>(times: &Times<W>, rng: &mut Rng) {
    let (mut pool, mut node, mut children) =
        (Pool::new(times), Ends::root(times), Children::default());
    for left in (1..=times.jobs()).rev() {
        let open: Vec<u16> = first_columns(left).collect();
        for level in [Level::new(), Level::baseline()] {
            dispatch!(level, simd => children.bound(simd, &pool, &node, &open, W::MAX));
            for column in 0..left {
                let vector = [Side::Front, Side::Back]
                    .map(|side| children.of(column / LANES, side)[column % LANES]);
                assert_eq!(vector, Children::bound_scalar(&node, times.job(pool.job(column))));
            }
        }
        let (job, side) =
            (pool.job(rng.usize(..left)), if rng.bool() { Side::Front } else { Side::Back });
        let expected = Children::bound_scalar(&node, times.job(job))[side as usize];
        Ends::place(&node.clone(), side, times.job(job), &mut node);
        assert_eq!(node.iter().map(Ends::bound).max(), Some(expected));
        pool.move_to(times, job, left - 1);
    }
}

fn passing<W: Word>(times: &Times<W>, rng: &mut Rng) {
    let mut lines = Lines::new(times);
    for job in order_of(times, rng) {
        let first = rng.usize(..=lines.orders[0].len());
        let twin = lines.best_placement_scalar(times, job, first);
        let (placement, makespan) = lines.best_placement(times, job, first, rng);
        lines.insert(job, placement);
        assert_eq!((makespan, makespan.get()), (twin, Lines::makespan(times, &lines.orders)));
    }
}

fn all_kernels<W: Word>(most: u64) {
    for_seeds(60, |rng| {
        let times = stretched::<W>(rng, most);
        insertion(&times, rng);
        moves(&times, rng);
        children(&times, rng);
        // Orders that differ can run past the horizon, which the search allows for.
        passing(&stretched::<W>(rng, most / 2), rng);
    });
}

#[test]
fn kernels_match_their_twins_in_16_bits() {
    all_kernels::<u16>(u64::from(u16::MAX) - 1);
}

#[test]
fn kernels_match_their_twins_in_32_bits() {
    all_kernels::<u32>((1 << 31) - 1);
}

#[test]
fn kernels_match_their_twins_in_64_bits() {
    all_kernels::<u64>(Table::MAX_TOTAL / 8);
}
