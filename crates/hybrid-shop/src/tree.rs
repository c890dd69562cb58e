//! A depth-first branch and bound for all rules and all objectives.
//!
//! Under one order a branch appends a job. Otherwise it starts one operation. Only setups make it
//! choose crews. `docs/general-shop.md` shows that a best schedule is among the leaves.

use anytime::search::{Branch, DepthFirstStack, Meter};
use shop_model::general::{ANY_CREW, GeneralShop, Sequence};

use crate::Incumbent;
use crate::bounds::Bounds;
use crate::params::tree as params;
use crate::partial::{Next, Partial};

/// An operation and its crew. Under one order it stands for the whole job, once that has a crew at
/// each stage where there is a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    job: usize,
    stage: usize,
    crew: u32,
}

pub(crate) struct Tree {
    bounds: Bounds,
    stack: DepthFirstStack<(), Choice>,
    /// The nodes from the root down, with spare ones behind, and the choices between them.
    nodes: Vec<Partial>,
    path: Vec<Choice>,
}

impl Tree {
    /// Whether a node is quick enough for the search to get anywhere.
    pub(crate) fn suits(shop: &GeneralShop) -> bool {
        let children = if shop.question().is_fixed() { 4 } else { shop.jobs() };
        children * shop.jobs() * shop.stages() <= params::MOST_STEPS_PER_NODE
    }

    /// The most bytes that it takes.
    pub(crate) fn bytes(shop: &GeneralShop) -> usize {
        let (operations, crews) = (shop.jobs() * shop.stages(), shop.outset().crews.len());
        let branches = 2
            * size_of::<Branch<Choice>>()
            * shop.jobs()
            * if shop.has_setups() { crews } else { 1 };
        (operations + 2) * (200 + 24 * (shop.jobs() + crews + shop.stages()) + branches)
    }

    pub(crate) fn new(
        shop: &GeneralShop,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> Self {
        let (stack, nodes) = (DepthFirstStack::default(), vec![Partial::root(shop)]);
        let mut tree = Self { bounds: Bounds::new(shop, meter), stack, nodes, path: Vec::new() };
        tree.expand(shop, incumbent, meter);
        tree
    }

    /// Searches until nothing is left below the incumbent or the meter runs out. Returns a bound that
    /// holds for all schedules below the incumbent.
    pub(crate) fn run(
        &mut self,
        shop: &GeneralShop,
        incumbent: &mut Incumbent,
        meter: &mut Meter<'_>,
    ) -> u128 {
        // The stack has 64 bits for a bound. One that does not fit is never cut off there.
        let narrow = |value: u128| u64::try_from(value).unwrap_or(u64::MAX);
        while meter.running()
            && let Some(((), choice)) = self.stack.next(narrow(incumbent.upper_bound()))
        {
            self.path.truncate(self.stack.depth() - 1);
            self.take(shop, choice);
            self.expand(shop, incumbent, meter);
        }
        self.stack.least_bound().map_or(u128::MAX, u128::from)
    }

    /// Adds the branches of the last node, or offers it if it is a whole schedule.
    fn expand(&mut self, shop: &GeneralShop, incumbent: &mut Incumbent, meter: &mut Meter<'_>) {
        let (depth, mark) = (self.path.len(), self.stack.mark());
        if self.nodes[depth].open().next().is_none() {
            meter.spend(crate::first::timing_work(shop));
            incumbent.offer(shop, &self.sequence(shop));
            return;
        }
        let choices = if shop.question().one_order {
            self.next_jobs(shop)
        } else {
            self.next_operations(shop)
        };
        for choice in choices {
            self.take(shop, choice);
            let bound =
                self.bounds.of(shop, &self.nodes[depth + 1], incumbent.upper_bound(), meter);
            if bound < incumbent.upper_bound() {
                self.stack.add(Branch { bound: bound.min((u64::MAX - 1).into()) as u64, choice });
            }
            self.path.pop();
        }
        meter.spend(100);
        self.stack.open((), mark);
    }

    /// Goes down from the last node by one choice.
    fn take(&mut self, shop: &GeneralShop, choice @ Choice { job, stage, crew }: Choice) {
        self.path.push(choice);
        let depth = self.path.len();
        if self.nodes.len() == depth {
            self.nodes.push(self.nodes[0].clone());
        }
        let [parent, node] = &mut self.nodes[depth - 1..=depth] else {
            unreachable!("these are two nodes")
        };
        node.copy_from(parent);
        let (end, next) = if !shop.question().one_order {
            let placed = shop.place(&mut node.front, job, stage, &parent.jobs[job].arrival, crew);
            // With setups the operations of all stages are taken in the order of their starts.
            let stages = if shop.has_setups() { 0..shop.stages() } else { stage..stage + 1 };
            node.front.latest_starts[stages].fill(placed.start);
            (placed.end, shop.next_stage(job, stage + 1))
        } else if next_crew_choice(shop, job, stage + 1).is_none() {
            let own = self.path.iter().rev().take_while(|choice| choice.job == job);
            let crew = |stage| {
                own.clone()
                    .find(|choice| choice.stage == stage)
                    .map_or(ANY_CREW, |choice| choice.crew)
            };
            (shop.append(&mut node.front, job, crew, |_| {}), None)
        } else {
            return;
        };
        node.jobs[job] = Next { stage: next, arrival: shop.onward(job, stage, &end) };
        if next.is_none() {
            shop.charge(&mut node.score, job, end);
        }
    }

    /// The branches under one order: the next job, or the next crew for the job that was just chosen.
    fn next_jobs(&self, shop: &GeneralShop) -> Vec<Choice> {
        let node = &self.nodes[self.path.len()];
        let from = |job: usize, from: usize| match next_crew_choice(shop, job, from) {
            Some(stage) => distinct_crews(shop, node, job, stage),
            None => vec![Choice { job, stage: from, crew: ANY_CREW }],
        };
        match self.path.last().filter(|last| node.jobs[last.job].stage.is_some()) {
            Some(last) => from(last.job, last.stage + 1),
            None => {
                let count = if shop.question().is_fixed() { 1 } else { usize::MAX };
                node.open().take(count).flat_map(|(job, ..)| from(job, 0)).collect()
            }
        }
    }

    /// The branches where jobs may overtake. Each schedule is built in the order of its starts only.
    fn next_operations(&self, shop: &GeneralShop) -> Vec<Choice> {
        let node = &self.nodes[self.path.len()];
        let start = |&Choice { job, stage, crew }: &Choice| {
            let crews = &node.front.crews[shop.crews(stage)];
            let crew = crews.iter().find(|other| other.number == crew).or(crews.first());
            crew.map_or(0, |crew| shop.ready(crew, job, stage)).max(node.jobs[job].arrival)
        };
        if shop.has_setups() {
            let latest =
                (node.front.latest_starts[0], self.path.last().map_or(0, |last| last.stage));
            let all =
                node.open().flat_map(|(job, stage, _)| distinct_crews(shop, node, job, stage));
            return all.filter(|choice| (start(choice), choice.stage) >= latest).collect();
        }
        // As in Giffler and Thompson (1960), the stage is that of the operation that can end first, and
        // the next one to start there does so before that end.
        let all = || node.open().map(|(job, stage, _)| Choice { job, stage, crew: ANY_CREW });
        let span = |choice: Choice| {
            (shop.end(choice.job, choice.stage, &start(&choice)), choice.stage, start(&choice))
        };
        let (first_end, stage, its_start) = all().map(span).min().expect("a job has not ended");
        let rank =
            |choice: &Choice, start: u64| (start, shop.time(choice.job, stage) > 0, choice.job);
        let last = self.path.iter().rfind(|choice| choice.stage == stage);
        let latest = last.map(|last| rank(last, node.front.latest_starts[stage]));
        let is_in_turn = |choice: &Choice| {
            let start = start(choice);
            (start < first_end || start == its_start) && Some(rank(choice, start)) > latest
        };
        all().filter(|choice| choice.stage == stage).filter(is_in_turn).collect()
    }

    /// The sequence of the path, with the jobs that have nothing to do at a stage in front.
    fn sequence(&self, shop: &GeneralShop) -> Sequence {
        let (jobs, stages, one_order) = (0..shop.jobs(), shop.stages(), shop.question().one_order);
        let is_absent = |job, stage| {
            if one_order { shop.next_stage(job, 0).is_none() } else { !shop.is_open(job, stage) }
        };
        let absent = |stage| {
            jobs.clone().filter(|&job| is_absent(job, stage)).map(|job| job as u32).collect()
        };
        let mut orders: Vec<Vec<u32>> =
            (0..if one_order { 1 } else { stages }).map(absent).collect();
        let mut crews = vec![ANY_CREW; if shop.has_setups() { shop.jobs() * stages } else { 0 }];
        for &Choice { job, stage, crew } in &self.path {
            let order = &mut orders[if one_order { 0 } else { stage }];
            order.extend((order.last() != Some(&(job as u32))).then_some(job as u32));
            crews.get_mut(job * stages + stage).into_iter().for_each(|cell| *cell = crew);
        }
        Sequence { orders, crews }
    }
}

/// The first stage from this one on at which it matters which crew a job gets.
fn next_crew_choice(shop: &GeneralShop, job: usize, from: usize) -> Option<usize> {
    (from..shop.stages())
        .find(|&stage| shop.has_setups() && shop.is_open(job, stage) && shop.crews(stage).len() > 1)
}

/// An operation on each crew of its stage, leaving out crews that are alike.
fn distinct_crews(shop: &GeneralShop, node: &Partial, job: usize, stage: usize) -> Vec<Choice> {
    let mut crews = node.front.crews[shop.crews(stage)].to_vec();
    crews.dedup_by_key(|crew| (crew.free, crew.class));
    let numbers = crews.iter().map(|crew| crew.number).chain(crews.is_empty().then_some(ANY_CREW));
    numbers.map(|crew| Choice { job, stage, crew }).collect()
}
