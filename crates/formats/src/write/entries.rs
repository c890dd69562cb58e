//! What an instance says about the whole shop, as the entries that JSON and tables hold.

use pathshop_model::Instance;
use pathshop_model::flowshop::Record;
use pathshop_table_reader::List;

/// One part of an entry.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Machine(&'a str),
    Job(&'a str),
    Number(f64),
    Empty,
}

/// The entries of a list, each with a value for each of the list's [parts](List::parts).
pub(super) fn entries(instance: &Instance, list: List) -> Vec<Vec<Part<'_>>> {
    let jobs = instance.jobs();
    let machine = |machine: usize| Part::Machine(&instance.machines()[machine]);
    let record = |record: &Record| {
        let job = match instance {
            Instance::Shop(shop) => Part::Job(&shop.ids()[record.job]),
            Instance::Network(network) => Part::Job(network.arc(record.job).id),
            _ => Part::Empty,
        };
        let crew = record.crew.map(|crew| (crew + 1) as f64);
        let numbers =
            [crew, Some(record.start), record.end].map(|it| it.map_or(Part::Empty, Part::Number));
        [job, machine(record.machine)].into_iter().chain(numbers).collect()
    };
    match list {
        List::Crews => (0..jobs.machines())
            .filter(|&at| jobs.crews(at) > 1)
            .map(|at| vec![machine(at), Part::Number(jobs.crews(at) as f64)])
            .collect(),
        List::Closures => (jobs.closures().iter())
            .map(|it| vec![machine(it.machine), Part::Number(it.start), Part::Number(it.end)])
            .collect(),
        List::Now => jobs.now().into_iter().map(|now| vec![Part::Number(now)]).collect(),
        List::Progress => jobs.records().iter().map(record).collect(),
        List::Breaks => jobs.breaks().map(|pair| pair.map(Part::Number).into()).collect(),
    }
}
