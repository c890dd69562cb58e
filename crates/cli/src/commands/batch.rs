//! `batch`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use combined::Stop;
use combined::solution::{Request, Solution, Task};
use formats::solution::{BestKnown, Format, Journal, Run, Trip};
use formats::{Loaded, Output};

use crate::args::{Batch, Input};
use crate::console;
use crate::exit::Exit;
use crate::signals::{Signals, waiting};
use crate::watch::{self, Voice};

pub(crate) fn run(args: &Batch) -> Result<Exit> {
    let (input, table) = (args.input(), args.output.display());
    ensure!(
        Format::of(&args.output) == Some(Format::Csv),
        "{table}: the table is CSV; end its name in .csv"
    );
    vet(args)?;
    let read = |path| BestKnown::read(path, args.best_column.as_deref());
    let best_known = args.best_known.as_ref().map(read).transpose()?;
    let trips = args.trips.as_ref().map(Trip::read_all).transpose()?;
    let inputs = input.paths().into_iter().chain(&args.best_known).chain(&args.trips);
    let output = Output::new(&args.output, inputs)?;
    let files: Vec<_> = input.files.iter().map(|file| file.display().to_string()).collect();
    let (journal, signals) = (Journal::open(&output, &files)?, Signals::new()?);
    let mut batch = Runner {
        args,
        journal,
        signals,
        best_known,
        trips: trips.as_deref(),
        done: 0,
        skipped: 0,
        failed: 0,
    };
    for file in input.files {
        batch.file(&Input { files: std::slice::from_ref(file), ..input.clone() })?;
    }
    let Runner { done, skipped, failed, .. } = batch;
    console::out(|out| {
        writeln!(out, "{table}: {done} run, {skipped} there already, {failed} failed")
    })?;
    Ok(match failed {
        _ if batch.signals.has_come() => Exit::Interrupted,
        0 => Exit::Done,
        _ => Exit::BadInput,
    })
}

struct Runner<'a> {
    args: &'a Batch,
    journal: Journal,
    signals: Signals,
    best_known: Option<BestKnown>,
    trips: Option<&'a [Trip]>,
    done: usize,
    skipped: usize,
    failed: usize,
}

impl Runner<'_> {
    fn file(&mut self, input: &Input) -> Result<()> {
        if self.signals.has_come() {
            return Ok(());
        }
        let file = &input.files[0];
        // Instances without names are known by their numbers within the file.
        let called = |name: &str| match name.parse::<usize>() {
            Ok(_) => format!("{}#{name}", stem(file)),
            Err(_) => name.to_owned(),
        };
        // A pipe can be read only once. A file that cannot be listed is reported when it is read.
        let options = input.options()?;
        let names = file.is_file().then(|| formats::instances(file, &options).ok()).flatten();
        let Some(names) = names.filter(|names| !names.is_empty()) else {
            return self.instance(input, &input.chosen().map_or_else(|| stem(file), called), input);
        };
        names.iter().try_for_each(|name| {
            let mut one = input.clone();
            one.flags.push(("instance", name));
            self.instance(&one, &called(name), input)
        })
    }

    /// `given` is `input` as the user gave it, without a choice of instance that was added.
    fn instance(&mut self, input: &Input, name: &str, given: &Input) -> Result<()> {
        let (mut run, mut loaded) = (Run::default(), None);
        run.file = input.files[0].display().to_string();
        let options = describe(self.args, given);
        let Some(trips) = self.trips else {
            (run.instance, run.options) = (name.to_owned(), options);
            return self.question(run, None, input, &mut loaded);
        };
        for trip in trips {
            run.instance = format!("{name} from {} to {}", trip.from, trip.to);
            let caps: String = trip.caps.iter().map(|cap| format!(" cap={cap}")).collect();
            run.options = format!("{options}{caps}").trim_start().to_owned();
            self.question(run.clone(), Some(trip), input, &mut loaded)?;
        }
        Ok(())
    }

    /// Runs each algorithm with each seed. The instance is read into `loaded` when it is first needed.
    fn question(
        &mut self,
        mut run: Run,
        trip: Option<&Trip>,
        input: &Input,
        loaded: &mut Option<Result<Loaded>>,
    ) -> Result<()> {
        let args = self.args;
        for algorithm in &args.algorithm {
            for seed in args.seed.iter().cloned().flatten() {
                (run.algorithm, run.seed) = (algorithm.clone(), seed);
                if self.signals.has_come() {
                    return Ok(());
                } else if self.journal.has(&run) {
                    self.skipped += 1;
                    continue;
                }
                let in_file = |error| format!("{}: {}", run.file, console::describe(&error));
                let outcome = match loaded.get_or_insert_with(|| input.read(None)) {
                    Ok(loaded) => self.solve(loaded, trip, &run).map_err(in_file),
                    Err(error) => Err(console::describe(error)),
                };
                self.record(&run, outcome.as_ref().map_err(String::as_str))?;
            }
        }
        Ok(())
    }

    fn solve(&self, loaded: &Loaded, trip: Option<&Trip>, run: &Run) -> Result<Solution> {
        let moved =
            trip.map(|trip| loaded.between(Some(&trip.from), Some(&trip.to))).transpose()?;
        let news = moved.iter().flat_map(|moved| &moved.warnings);
        news.filter(|warning| !loaded.warnings.contains(warning)).for_each(console::warning);
        let loaded = moved.as_ref().unwrap_or(loaded);
        let is_network = loaded.shop().is_err();
        if is_network {
            loaded.problem()?;
        }
        let request = request(self.args, task(self.args, is_network), &run.algorithm)?;
        let mut caps = trip.iter().flat_map(|trip| &trip.caps);
        let mut request =
            caps.try_fold(request.seed(run.seed), |request, cap| request.set("cap", cap))?;
        loaded.resolve(request.rules_mut())?.iter().for_each(console::warning);
        let (request, voice) = (request.default_caps(&loaded.caps), self.args.volume.voice());
        let solution = self
            .signals
            .shield(|| watch::solve(&loaded.instance, request, voice, &self.signals))?;
        for warning in &solution.warnings {
            console::warning(format_args!("{}: {warning}", run.instance));
        }
        Ok(solution)
    }

    fn record(&mut self, run: &Run, outcome: Result<&Solution, &str>) -> Result<()> {
        // A run that was cut off is left for the next batch to do whole.
        if outcome.is_ok_and(|solution| solution.stopped_by == Some(Stop::Interrupt)) {
            return Ok(());
        }
        let best_known = self.best_known.as_ref().and_then(|table| table.get(&run.instance));
        self.signals.shield(|| waiting(|| self.journal.add(run, outcome, best_known)))?;
        let Run { instance, algorithm, seed, .. } = run;
        if self.best_known.is_some() && best_known.is_none() && outcome.is_ok() {
            console::warning(format_args!("the best-known table has no value for {instance:?}"));
        }
        match outcome {
            Err(message) => console::error(message),
            Ok(_) if self.args.volume.voice() == Voice::Quiet => {}
            Ok(solution) => {
                let result =
                    solution.result().map_or(String::new(), |result| format!("{result}, "));
                console::log(format_args!(
                    "{instance}, {algorithm}, seed {seed}: {result}{}",
                    solution.status
                ));
            }
        }
        *if outcome.is_ok() { &mut self.done } else { &mut self.failed } += 1;
        Ok(())
    }
}

fn task(args: &Batch, is_network: bool) -> Task {
    match (args.is_routed(), is_network) {
        (true, _) => Task::Route,
        (false, true) => Task::Solve,
        (false, false) => Task::Schedule,
    }
}

fn request(args: &Batch, task: Task, algorithm: &str) -> Result<Request> {
    Ok(args.options().request(task)?.set("algorithm", algorithm)?)
}

/// Refuses a flag that suits no kind of file, and warns of one that no algorithm heeds.
fn vet(args: &Batch) -> Result<()> {
    args.input().options()?;
    let warnings = |algorithm: &String| {
        let [network, jobs] = [true, false].map(|kind| request(args, task(args, kind), algorithm));
        Ok(network.or_else(|error| jobs.map_err(|_| error))?.warnings())
    };
    let warnings = args.algorithm.iter().map(warnings).collect::<Result<Vec<_>>>()?;
    if warnings.iter().all(|list| !list.is_empty()) {
        warnings.iter().flatten().for_each(console::warning);
    }
    Ok(())
}

/// The flags that bear on a result, so that a batch with other flags is not taken for done.
fn describe(args: &Batch, input: &Input) -> String {
    let flags = input.flags.iter().copied().chain(args.options().0);
    let flags = flags.chain(input.undirected.then_some(("undirected", "true")));
    flags
        .map(|(name, value)| format!("{name}={value}"))
        .chain(input.further_flags())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The file's name without its folder and its extensions.
fn stem(file: &Path) -> String {
    let unpacked = if file.extension().is_some_and(|end| end == "gz") {
        file.with_extension("")
    } else {
        PathBuf::from(file)
    };
    unpacked.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
