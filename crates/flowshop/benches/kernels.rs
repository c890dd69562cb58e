//! Times each vector kernel beside its scalar twin on 100 jobs x 20 machines, and prints a table.

use std::hint::black_box;
use std::time::{Duration, Instant};

use fearless_simd::{Level, dispatch};
use flowshop::engine::*;

fn main() {
    let jobs = flowshop::taillard(81).expect("one of the 120");
    let (times, rng) = (&Times::<u16>::new(jobs.table()), &mut fastrand::Rng::with_seed(0));
    let order: Vec<u32> = (1..100).collect();
    let mut sequence = Sequence::new(times.machines());
    sequence.assign(&order);
    println!("| Kernel | Scalar (ns) | Vector (ns) | Speed-up |\n|---|--:|--:|--:|");

    let scalar = nanoseconds(|| sequence.best_insertion_scalar(times, black_box(0)));
    row(
        "Insertion at all places",
        scalar,
        nanoseconds(|| sequence.best_insertion(times, black_box(0), None)),
    );

    let mut moves = Moves::default();
    let scalar = nanoseconds(|| {
        (40..40 + LANES).map(|place| sequence.best_move_scalar(times, black_box(place))).min()
    });
    row(
        "All moves of 16 jobs",
        scalar,
        nanoseconds(|| sequence.best_moves(times, black_box(40), false, &mut moves)),
    );

    let (pool, node, mut children) = (Pool::new(times), Ends::root(times), Children::default());
    let open: Vec<u16> = first_columns(times.jobs()).collect();
    let scalar = nanoseconds(|| {
        (0..100).map(|job| Children::bound_scalar(black_box(&node), times.job(job))).min()
    });
    let vector = nanoseconds(
        || dispatch!(Level::new(), simd => children.bound(simd, &pool, black_box(&node), &open, u16::MAX)),
    );
    row("Bounds of all children", scalar, vector);

    let mut lines = Lines::new(times);
    lines.orders.fill(order);
    let scalar = nanoseconds(|| lines.best_placement_scalar(times, 0, black_box(40)));
    row(
        "Passing moves at 16 places",
        scalar,
        nanoseconds(|| lines.best_placement(times, 0, black_box(40), rng)),
    );
}

fn row(name: &str, scalar: f64, vector: f64) {
    println!("| {name} | {scalar:.0} | {vector:.0} | {:.1}x |", scalar / vector);
}

/// The time of one call, in the quickest of many batches.
fn nanoseconds<R>(mut call: impl FnMut() -> R) -> f64 {
    const BATCH: u32 = 200;
    let (started, mut least) = (Instant::now(), Duration::MAX);
    while started.elapsed() < Duration::from_millis(300) {
        let batch = Instant::now();
        (0..BATCH).for_each(|_| drop(black_box(call())));
        least = least.min(batch.elapsed());
    }
    least.as_secs_f64() * 1e9 / f64::from(BATCH)
}
