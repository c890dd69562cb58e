//! The paper's constructions: its worst cases, and its reduction from the partition problem.
//!
//! The machines are `M1`, `M2`, and so on. Each worst case is two separate routes from `s` to `t`.
//! The second has one job for each machine, with no time on any other, so its makespan is that of
//! one job. The cases for PAR are meant for an epsilon of 0.01.

use shop_model::Grouping;
use ticks::Number;

use crate::{Error, Network, NetworkBuilder};

type Route = Vec<Vec<u32>>;

/// The tight case of Theorem 3: FD gives 1000 m, and the optimum is 1001 (from m = 2).
///
/// ```
/// let network = combined::cases::fd_worst(4)?;
/// let outcome = combined::fd(&combined::Problem::of(&network)?, &combined::Options::default());
/// assert_eq!(outcome.makespan(), Some(4000.0));
/// # Ok::<(), combined::Error>(())
/// ```
///
/// # Errors
/// Where `machines` is zero.
pub fn fd_worst(machines: usize) -> Result<Network, Error> {
    two_routes(machines, [vec![vec![1000; machines]], alone(machines, 1001)])
}

/// The tight case of Theorem 4: PAR gives 2000 rho, and the optimum is 2050 (from m = 2).
///
/// # Errors
/// Where `machines` is zero.
pub fn par_worst(machines: usize) -> Result<Network, Error> {
    const TRIPLE: &[&[u32]] = &[&[1000, 0, 1000], &[0, 2000, 0], &[1000, 0, 1000]];
    const PAIR: &[&[u32]] = &[&[1000, 1000], &[1000, 1000]];
    const SINGLE: &[&[u32]] = &[&[2000]];

    let grouping = Grouping::of(machines);
    let counts = [(TRIPLE, grouping.triples), (PAIR, grouping.pairs), (SINGLE, grouping.singles)];
    let (mut route, mut first) = (Vec::new(), 0);
    for group in counts.into_iter().flat_map(|(group, count)| std::iter::repeat_n(group, count)) {
        route.extend(group.iter().map(|times| padded(machines, first, times)));
        first += group[0].len();
    }
    two_routes(machines, [route, alone(machines, 2050)])
}

/// Two machines on which PAR's rounds give 200, 110 and 200: only its revision finds the optimum.
///
/// # Errors
/// None; the signature matches that of the other cases.
pub fn par_revision() -> Result<Network, Error> {
    two_routes(2, [vec![vec![100, 100]], vec![vec![0, 110], vec![110, 0]]])
}

/// The reduction of Theorem 2, from `v0` to `vn`: each size is a pair of parallel arcs, one for each
/// machine. The optimum is half the sum exactly when the sizes split into two equal parts.
///
/// ```
/// let network = combined::cases::partition([3, 1, 1, 2, 2, 1])?;
/// let outcome = combined::solve(&combined::Problem::of(&network)?, &combined::Options::default());
/// assert_eq!(outcome.makespan(), Some(5.0));
/// # Ok::<(), combined::Error>(())
/// ```
///
/// # Errors
/// Where a size is negative or not finite.
pub fn partition<T: Number>(sizes: impl AsRef<[T]>) -> Result<Network, Error> {
    let sizes = sizes.as_ref();
    let mut builder = line_of(2)?;
    builder.source("v0");
    for (k, size) in sizes.iter().enumerate() {
        let (from, to, size) = (format!("v{k}"), format!("v{}", k + 1), size.as_());
        builder.arc(&from, &to, [size, 0.0])?.arc(&from, &to, [0.0, size])?;
    }
    builder.target(&format!("v{}", sizes.len()));
    builder.build()
}

fn alone(machines: usize, time: u32) -> Route {
    (0..machines).map(|machine| padded(machines, machine, &[time])).collect()
}

fn padded(machines: usize, first: usize, times: &[u32]) -> Vec<u32> {
    let mut row = vec![0; machines];
    row[first..first + times.len()].copy_from_slice(times);
    row
}

fn line_of(machines: usize) -> Result<NetworkBuilder, Error> {
    NetworkBuilder::new((1..=machines).map(|number| format!("M{number}")))
}

fn two_routes(machines: usize, routes: [Route; 2]) -> Result<Network, Error> {
    let mut builder = line_of(machines)?;
    builder.source("s").target("t");
    for (route, letter) in routes.iter().zip(['u', 'v']) {
        let vertex = |place| match place {
            0 => "s".to_owned(),
            _ if place == route.len() => "t".to_owned(),
            _ => format!("{letter}{place}"),
        };
        for (place, times) in route.iter().enumerate() {
            builder.arc(&vertex(place), &vertex(place + 1), times)?;
        }
    }
    builder.build()
}
