//! A random instance in a random layout reads as itself, with a warning, or not at all: never as
//! another instance in silence.
//!
//! Half of the names are made-up words, so that the values must carry the evidence.

use combined::Instance;
use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::read;

type Table = Vec<Vec<String>>;

/// What a layout has beside the instance. A failure shrinks to the features that cause it.
#[derive(Clone, Copy, Debug)]
struct Layout {
    seed: u64,
    rows: usize,
    machines: usize,
    is_foreign: bool,
    has_title: bool,
    has_semicolons: bool,
    /// Each of these chooses among a few ways, of which 0 is the plainest.
    summary_rows: u8,
    further_column: u8,
    form: u8,
}

fn layouts() -> impl Strategy<Value = Layout> {
    let sizes = (any::<u64>(), 3..9usize, 2..5usize);
    (sizes, any::<[bool; 3]>(), [0..4u8, 0..7u8, 0..6u8]).prop_map(
        |(
            (seed, rows, machines),
            [is_foreign, has_title, has_semicolons],
            [summary_rows, further_column, form],
        )| Layout {
            seed,
            rows,
            machines,
            is_foreign,
            has_title,
            has_semicolons,
            summary_rows,
            further_column,
            form,
        },
    )
}

struct Writer {
    layout: Layout,
    rng: Rng,
}

impl Writer {
    fn new(layout: Layout) -> Self {
        Self { layout, rng: Rng::with_seed(layout.seed) }
    }

    /// The English word, or one of no language.
    fn word(&mut self, english: &str) -> String {
        if !self.layout.is_foreign {
            return english.to_owned();
        }
        let syllables = ["ku", "va", "zi", "fo", "wu", "xe", "gy", "qa"];
        (0..5).map(|_| syllables[self.rng.usize(..syllables.len())]).collect()
    }

    fn times(&mut self) -> Vec<Vec<f64>> {
        let step = if self.rng.bool() { 1.0 } else { 0.25 };
        let Layout { rows, machines, .. } = self.layout;
        (0..rows)
            .map(|_| (0..machines).map(|_| step * f64::from(self.rng.u8(1..100))).collect())
            .collect()
    }

    /// A header and a row of numbers for each row of times, with the layout's further column and
    /// its summaries, which come with their labels.
    fn numbers(
        &mut self,
        times: &[Vec<f64>],
        mut names: Vec<String>,
    ) -> (Vec<String>, Vec<Vec<f64>>, Vec<String>) {
        let mut rows = times.to_vec();
        let mut running = 0.0;
        for (at, row) in rows.iter_mut().enumerate() {
            let sum: f64 = row.iter().sum();
            running += row[0];
            row.extend(match self.layout.further_column {
                1 => Some(sum),
                2 => Some((100.0 * sum / row.len() as f64).round() / 100.0),
                3 => Some(running),
                4 => Some(at as f64 + 1.0),
                5 => Some(20_310_400.0 + f64::from(self.rng.u8(1..30))),
                6 => Some(sum + f64::from(self.rng.u8(1..200))),
                _ => None,
            });
        }
        let english = ["", "Total time", "Average", "Cumulative", "Rank", "Ship on", "Due"];
        names.extend(
            (self.layout.further_column > 0)
                .then(|| self.word(english[usize::from(self.layout.further_column)])),
        );
        let sums: Vec<f64> =
            (0..names.len()).map(|at| rows.iter().map(|row| row[at]).sum()).collect();
        let rounded = |divisor: usize| {
            sums.iter().map(|sum| (100.0 * sum / divisor as f64).round() / 100.0).collect()
        };
        let mut labels = Vec::new();
        for (bit, english, divisor) in [(1, "Total", 1), (2, "Mean", times.len())] {
            if self.layout.summary_rows & bit != 0 {
                labels.push(self.word(english));
                rows.push(rounded(divisor));
            }
        }
        (names, rows, labels)
    }

    fn text(&mut self, table: &Table) -> String {
        let (delimiter, mark) = if self.layout.has_semicolons { (";", ",") } else { (",", ".") };
        let line = |row: &Vec<String>| row.join(delimiter).replace('.', mark) + "\n";
        let title = if self.layout.has_title {
            format!("{} 2031\n\n", self.word("Plan"))
        } else {
            String::new()
        };
        title + &table.iter().map(line).collect::<String>()
    }

    /// A row for each job, for each machine, or for each operation.
    fn shop(&mut self, times: &[Vec<f64>]) -> String {
        let (corner, stem) = (self.word("Job"), self.word("Machine"));
        let names = (1..=self.layout.machines).map(|number| format!("{stem} {number}")).collect();
        let (names, rows, summaries) = self.numbers(times, names);
        let id = |job: usize| match self.layout.seed % 3 {
            0 => format!("{}", job + 1),
            1 => char::from(b'A' + job as u8).to_string(),
            _ => format!("{}{}", &corner[..1], job + 1),
        };
        let labels: Vec<_> = (0..times.len()).map(id).chain(summaries).collect();
        let mut table: Table = vec![[vec![corner.clone()], names.clone()].concat()];
        table.extend(labels.iter().zip(&rows).map(|(label, row)| cells([label.clone()], row)));
        let table = match self.layout.form % 3 {
            0 => table,
            1 => (0..table[0].len())
                .map(|at| table.iter().map(|row| row[at].clone()).collect())
                .collect(),
            _ => {
                let header = vec![corner, self.word("Machine"), self.word("Time")];
                let operations = labels.iter().zip(times).flat_map(|(job, row)| {
                    names
                        .iter()
                        .zip(row)
                        .map(|(machine, time)| cells([job.clone(), machine.clone()], &[*time]))
                });
                [header].into_iter().chain(operations).collect()
            }
        };
        self.text(&table)
    }

    /// The text, and the arcs that it means.
    fn network(&mut self, times: &[Vec<f64>]) -> (String, Vec<(String, String, Vec<f64>)>) {
        let names = ["cut", "weld", "paint", "pack"][..self.layout.machines]
            .iter()
            .map(|name| self.word(name))
            .collect();
        // A further column that is neither a sum nor a mean is a weight like any other.
        self.layout.further_column %= 4;
        let (names, rows, summaries) = self.numbers(times, names);
        let spelling =
            [None, Some(["yes", "no"]), Some(["Directed", "Undirected"]), Some(["1", "0"])];
        let spelling = spelling[usize::from(self.layout.form) % spelling.len()];
        let direction = spelling
            .map(|[one_way, _]| self.word(if one_way == "Directed" { "Type" } else { "oneway" }));
        let mut table = vec![
            [vec![self.word("from"), self.word("to")], names, Vec::from_iter(direction)].concat(),
        ];
        let mut arcs = Vec::new();
        for (at, row) in times.iter().enumerate() {
            let [from, to] = [self.rng.usize(at.saturating_sub(1)..=at), at + 1]
                .map(|vertex| format!("N{vertex}"));
            let is_two_way = spelling.is_some() && (at == 0 || at > 1 && self.rng.bool());
            let mut line = cells([from.clone(), to.clone()], &rows[at]);
            line.extend(spelling.map(|words| words[usize::from(is_two_way)].to_owned()));
            table.push(line);
            arcs.push((from.clone(), to.clone(), row.clone()));
            arcs.extend(is_two_way.then(|| (to, from, row.clone())));
        }
        for (label, row) in summaries.into_iter().zip(&rows[times.len()..]) {
            table.push(cells([label, String::new()], row));
        }
        (self.text(&table), arcs)
    }
}

fn cells<const N: usize>(labels: [String; N], numbers: &[f64]) -> Vec<String> {
    labels.into_iter().chain(numbers.iter().map(f64::to_string)).collect()
}

/// Whether the text reads as the instance, and whether it was warned of or refused.
fn outcome(layout: Layout, is_network: bool) -> (bool, bool, String) {
    let mut writer = Writer::new(layout);
    let times = writer.times();
    let (text, arcs) =
        if is_network { writer.network(&times) } else { (writer.shop(&times), Vec::new()) };
    let Ok(loaded) = read("in.csv", &text, &[if is_network { "network" } else { "jobs" }]) else {
        return (false, true, text);
    };
    let machines = 0..loaded.instance.machines().len();
    let is_same = match &loaded.instance {
        Instance::Network(network) => {
            let id = |vertex| network.vertex(vertex).id.to_owned();
            let times = |at| machines.clone().map(|machine| network.time(at, machine)).collect();
            let found = network.arcs().zip(0..).map(|(it, at)| (id(it.from), id(it.to), times(at)));
            network.is_directed() && found.eq(arcs)
        }
        _ => {
            let jobs = loaded.shop().unwrap().jobs();
            let of = |job| Vec::from_iter(machines.clone().map(|machine| jobs.time(job, machine)));
            (0..jobs.len()).map(of).eq(times)
        }
    };
    (is_same, !loaded.warnings.is_empty(), text)
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_layout_is_misread_in_silence(layout in layouts(), is_network: bool) {
        let (is_same, is_told, text) = outcome(layout, is_network);
        prop_assert!(is_same || is_told, "{text}");
    }

    /// A reader that warned of everything would pass the test above.
    #[test]
    fn known_words_with_totals_are_read_rightly(layout in layouts(), is_network: bool) {
        let further_column = layout.further_column % 3;
        let (is_same, _, text) = outcome(Layout { is_foreign: false, further_column, ..layout }, is_network);
        prop_assert!(is_same, "{text}");
    }

    #[test]
    fn totals_are_found_in_any_language(layout in layouts(), is_network: bool) {
        let (rows, further_column) = (layout.rows + 2, layout.further_column % 3);
        let layout = Layout { is_foreign: true, rows, further_column, form: 0, seed: layout.seed / 3 * 3 + 1, ..layout };
        let (is_same, _, text) = outcome(layout, is_network);
        prop_assert!(is_same, "{text}");
    }
}
