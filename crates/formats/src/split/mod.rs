//! Cuts jobs or arcs into pieces: into equal ones, so that the next trade can follow closely, or at
//! the places where a trip starts, ends or passes.

mod course;
mod shares;

use std::collections::{BTreeMap, HashSet};

use pathshop_map_lines::Foot;
use pathshop_message::{Figure, Result, fault, hint, quoted};
use pathshop_model::flowshop::Jobs;
use pathshop_model::{Instance, Line, Network, NetworkBuilder, Shop};
use pathshop_table_reader::{Kind, memory, wrong_kind};

pub(crate) use self::course::Cutter;
use self::shares::Grid;
pub(crate) use self::shares::part_of;
use crate::arcs::BYTES_PER_TIME;

/// The most pieces that cutting may make. A job that stays whole does not count.
const MOST_PIECES: usize = 1_000_000;
/// What a piece takes in memory beside its times: its id, its vertex and its place on the map.
const BYTES_PER_PIECE: usize = 400;

/// The fewest pieces for each job, so that none has more than the `most` of its amount.
pub(crate) fn counts(amounts: &[f64], most: f64) -> Result<Vec<usize>> {
    // 1.1 holds eleven pieces of 0.1, which floats alone do not see.
    let count = |amount: &f64| ticks::to_15_digits((amount / most).min(1e300)).ceil().max(1.0);
    let pieces: f64 = amounts.iter().map(count).filter(|&count| count > 1.0).sum();
    if pieces > MOST_PIECES as f64 {
        let pieces = Figure(pieces);
        return Err(fault!(
            Limit,
            "{pieces} pieces are more than the limit of {MOST_PIECES}; allow larger pieces"
        )
        .at(hint!("split")));
    }
    Ok(amounts.iter().map(|amount| count(amount) as usize).collect())
}

/// A place at which an arc is cut.
pub(crate) struct Cut {
    pub(crate) foot: Foot,
    /// The share of the arc's length that lies before it.
    pub(crate) share: f64,
    /// The id of the vertex that it becomes.
    pub(crate) id: String,
}

/// The cuts of each arc that has any, from its start to its end.
pub(crate) type Cuts = BTreeMap<usize, Vec<Cut>>;

/// How each job is cut: into so many pieces, which are equal unless it has cuts of its own.
#[derive(Clone, Copy)]
struct Division<'a> {
    counts: &'a [usize],
    cuts: &'a Cuts,
}

impl Division<'_> {
    /// Gives a function for the share of a job's value that the piece with a number, from 1, has.
    /// `largest` gives the largest value of each job.
    fn sharing(self, largest: impl Fn(usize) -> f64) -> impl Fn(usize, f64, usize) -> f64 {
        let grid = Grid::of(self.counts, largest);
        move |job, whole, number| match self.cuts.get(&job) {
            Some(cuts) => {
                let start = number.checked_sub(2).map_or(0.0, |before| cuts[before].share);
                part_of(whole, [start, cuts.get(number - 1).map_or(1.0, |cut| cut.share)])
            }
            None => grid.share(whole, number, self.counts[job]),
        }
    }
}

/// The network with these cuts and without conditions, and the number of each arc's pieces.
pub(crate) fn cut_at(network: &Network, cuts: &Cuts) -> Result<(Network, Vec<usize>)> {
    let count = |arc| 1 + cuts.get(&arc).map_or(0, Vec::len);
    let counts: Vec<_> = (0..network.arcs().len()).map(count).collect();
    Ok((cut_network(network, Division { counts: &counts, cuts })?, counts))
}

/// The instance with so many equal pieces of each job. It must have no conditions yet.
pub(crate) fn cut(instance: &Instance, counts: &[usize]) -> Result<Instance> {
    let division = Division { counts, cuts: &Cuts::new() };
    let machines = instance.machines().len();
    memory::need(counts.iter().sum::<usize>() * (BYTES_PER_PIECE + 4 * machines * BYTES_PER_TIME))?;
    match instance {
        Instance::Shop(shop) => {
            let ids: Vec<_> = shop.ids().iter().map(String::as_str).collect();
            let Pieces { ids, times, line } = Pieces::of(instance, &ids, division)?;
            let jobs = Jobs::new(times.chunks(machines)).map_err(pathshop_model::Error::from)?;
            let pieces = Shop::new(jobs).with_machines(shop.machines())?.with_ids(ids)?;
            Ok(Instance::Shop(pieces.with_line(line)?))
        }
        Instance::Network(network) => cut_network(network, division).map(Instance::Network),
        _ => Err(wrong_kind(Kind::Network)),
    }
}

/// What the pieces of jobs and those of arcs have in common.
struct Pieces {
    ids: Vec<String>,
    /// The times of each piece on all machines, piece after piece.
    times: Vec<f64>,
    line: Line,
}

impl Pieces {
    fn of(instance: &Instance, ids: &[&str], division: Division) -> Result<Self> {
        let counts = division.counts;
        let (jobs, line, machines) = (instance.jobs(), instance.line(), instance.machines().len());
        let times = |job| (0..machines).map(move |machine| jobs.time(job, machine));
        let share = division.sharing(|job| times(job).fold(0.0, f64::max));
        let whole = ids.iter().zip(counts).filter(|&(_, &count)| count == 1);
        let whole: HashSet<_> = whole.map(|(&id, _)| id).collect();
        let in_setups: HashSet<_> =
            line.setups().flat_map(|setup| [setup.from, setup.to]).collect();
        let mut pieces = Self { ids: Vec::new(), times: Vec::new(), line: Line::new(machines) };
        for (job, (&id, &count)) in ids.iter().zip(counts).enumerate() {
            // A setup that calls a job by its id holds for all of its pieces.
            let family = line.family(job).or((count > 1 && in_setups.contains(id)).then_some(id));
            let lags: Vec<_> = (1..machines).map(|next| line.lag(job, next - 1)).collect();
            for number in 1..=count {
                let name = if count == 1 { id.to_owned() } else { format!("{id}/{number}") };
                if count > 1 && whole.contains(name.as_str()) {
                    let (name, id) = (quoted(&name), quoted(id));
                    return Err(fault!(
                        "a piece of {id} would get the id {name}, which is taken; rename one"
                    ));
                }
                let piece = pieces.ids.len();
                pieces.ids.push(name);
                pieces.times.extend(times(job).map(|time| share(job, time, number)));
                if line.has_releases() {
                    pieces.line.set_release(piece, line.release(job))?;
                }
                if line.has_lags() {
                    pieces.line.set_lags(piece, &lags)?;
                }
                family.inspect(|family| _ = pieces.line.set_family(piece, family));
            }
        }
        // A job never followed itself, so the diagonal of a matrix says nothing about its pieces.
        let families: HashSet<_> = (0..ids.len()).filter_map(|job| line.family(job)).collect();
        for setup in line.setups().filter(|it| it.from != it.to || families.contains(it.from)) {
            pieces.line.add_setup(setup.machine, setup.from, setup.to, setup.time)?;
        }
        Ok(pieces)
    }
}

fn cut_network(network: &Network, division: Division) -> Result<Network> {
    let ids: Vec<_> = network.arcs().map(|arc| arc.id).collect();
    let Pieces { ids, times, line } =
        Pieces::of(&Instance::Network(network.clone()), &ids, division)?;
    let (mut builder, machines) = (with_vertices_of(network)?, network.machines());
    let share_of_cost = division.sharing(|arc| network.cost(arc).unwrap_or(0.0));
    let share_of_length = division.sharing(|arc| network.length(arc).unwrap_or(0.0));
    let (cutter, mut piece) = (Cutter::new(network), 0);
    for (index, (arc, &count)) in network.arcs().zip(division.counts).enumerate() {
        let cuts = division.cuts.get(&index);
        let courses =
            cuts.map_or_else(|| cutter.cut(index, count), |cuts| cutter.cut_at(index, cuts));
        let mut from = network.vertex(arc.from).id.to_owned();
        for number in 1..=count {
            let course = courses.get(number - 1);
            let mut to = network.vertex(arc.to).id.to_owned();
            if let Some(cut) = cuts.and_then(|cuts| cuts.get(number - 1)) {
                to.clone_from(&cut.id);
                builder.position(&to, cut.foot.point);
            } else if number < count {
                to = format!("{}@{number}", arc.id);
                while builder.has_vertex(&to) {
                    to.push('\'');
                }
                let end = course.and_then(|course| course.last());
                if let Some(&end) = end.filter(|_| network.vertex(arc.from).position.is_some()) {
                    builder.position(&to, end);
                }
            }
            builder.named_arc(
                &ids[piece],
                &from,
                &to,
                &times[piece * machines.len()..][..machines.len()],
            )?;
            if let Some(course) = course.filter(|_| !network.shape(index).is_empty()) {
                builder.shape(course.iter().copied());
            }
            if let Some(cost) = network.cost(index) {
                builder.cost(share_of_cost(index, cost, number))?;
            }
            if let Some(metres) = network.length(index) {
                builder.length(share_of_length(index, metres, number));
            }
            network.arc_name(index).inspect(|name| _ = builder.arc_name(name));
            if line.has_releases() {
                builder.release(line.release(piece))?;
            }
            if line.has_lags() {
                builder.lags(Vec::from_iter(
                    (1..machines.len()).map(|next| line.lag(piece, next - 1)),
                ))?;
            }
            line.family(piece).inspect(|family| _ = builder.family(family));
            (from, piece) = (to, piece + 1);
        }
    }
    for setup in line.setups() {
        let machine = setup.machine.map(|machine| machines[machine].as_str());
        builder.setup(machine, setup.from, setup.to, setup.time)?;
    }
    Ok(builder.build()?)
}

/// Starts a network with the machines, the vertices and the end points of another.
fn with_vertices_of(network: &Network) -> Result<NetworkBuilder> {
    let mut builder = NetworkBuilder::new(network.machines())?;
    builder.directed(network.is_directed());
    *builder.system_mut() = network.crs().map(|_| network.system());
    for vertex in network.vertices() {
        builder.vertex(vertex.id);
        vertex.name.inspect(|name| _ = builder.name(vertex.id, name));
        vertex.position.inspect(|&position| _ = builder.position(vertex.id, position));
        if vertex.zone {
            builder.zone(vertex.id);
        }
    }
    network.source().inspect(|&source| _ = builder.source(network.vertex(source).id));
    network.target().inspect(|&target| _ = builder.target(network.vertex(target).id));
    Ok(builder)
}
