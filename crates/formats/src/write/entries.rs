//! What an instance says about the whole shop, as the entries that JSON and tables hold.

use pathshop_model::Instance;
use pathshop_table_reader::List;

/// One part of an entry.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Machine(&'a str),
    Number(f64),
}

/// The entries of a list, each with a value for each of the list's [parts](List::parts).
pub(super) fn entries(instance: &Instance, list: List) -> Vec<Vec<Part<'_>>> {
    let jobs = instance.jobs();
    let machine = |machine: usize| Part::Machine(&instance.machines()[machine]);
    match list {
        List::Crews => (0..jobs.machines())
            .filter(|&at| jobs.crews(at) > 1)
            .map(|at| vec![machine(at), Part::Number(jobs.crews(at) as f64)])
            .collect(),
    }
}
