//! Setups between their file and their instance, whose machines and families they must name.

use std::collections::{HashMap, HashSet};
use std::mem::take;

use pathshop_model::{Error as ModelError, Line};
use ticks::Time;

use crate::cell::fold;
use crate::draft::Draft;
use crate::error::{Error, Result, fault};
use crate::input::{Form, Source, decode, refuse_binary_form, sniff};
use crate::machines::Columns;
use crate::reading::Reading;
use crate::suggest::{choices, quoted};
use crate::{json, memory, table};

/// What a setup takes in the instance's line and in its jobs.
const BYTES_PER_SETUP: usize = 160;

/// Setups as a file names them.
#[derive(Clone, Default)]
pub(crate) struct Setups {
    machines: Words,
    families: Words,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    machine: Option<u32>,
    families: [u32; 2],
    time: f64,
}

/// Names, each with the place where it first stands.
#[derive(Clone, Default)]
struct Words {
    list: Vec<(String, String)>,
    numbers: HashMap<String, u32>,
}

/// What the setups of an instance may name.
pub(crate) struct Known {
    pub(crate) machines: Vec<String>,
    /// The family of each job, which is its id where it has no other.
    pub(crate) families: Vec<String>,
    has_families: bool,
    exact: HashSet<String>,
    /// By their folded names; `None` where two fold alike.
    loose: HashMap<String, Option<usize>>,
}

impl Setups {
    pub(crate) fn add(
        &mut self,
        machine: Option<&str>,
        families: [&str; 2],
        time: f64,
        place: impl Fn() -> String,
    ) -> Result<()> {
        Time::new(time).map_err(|error| fault!("the setup {error}").at(place()))?;
        if families.contains(&"") {
            return Err(fault!("a setup lacks a family; name both").at(place()));
        }
        memory::reserve(&mut self.entries, 1)?;
        let machine = machine.filter(|name| !name.is_empty());
        let machine = machine.map(|name| self.machines.number(name, &place));
        let families = families.map(|name| self.families.number(name, &place));
        self.entries.push(Entry { machine, families, time });
        Ok(())
    }

    /// Leaves out those on columns of the file that are no longer machines.
    fn keep_to(&mut self, machines: &[String], reading: &mut Reading) {
        let (by_name, choices) = (Columns::new(machines), take(&mut reading.choices));
        let (choices, mut is_kept) = (HashSet::<_>::from_iter(choices), Vec::new());
        for (name, _) in &mut self.machines.list {
            let is_gone = by_name.machine(name).is_none() && choices.contains(name);
            if is_gone {
                let gone = quoted(&std::mem::replace(name, machines[0].clone()));
                reading.warn(format_args!(
                    "its setups on {gone} are left out, since that is no machine"
                ));
            }
            is_kept.push(!is_gone);
        }
        self.entries.retain(|entry| entry.machine.is_none_or(|machine| is_kept[machine as usize]));
    }

    fn give(&self, draft: &mut Draft, known: &Known) -> Result<()> {
        memory::need(self.entries.len() * BYTES_PER_SETUP)?;
        let by_name = Columns::new(&known.machines);
        let machines = self.machines.resolve(|name| by_name.require_machine(name))?;
        let families = self
            .families
            .resolve(|name| known.family(name).ok_or_else(|| known.no_family(name)))?;
        for entry in &self.entries {
            let machine = entry.machine.map(|machine| machines[machine as usize]);
            let [from, to] = entry.families.map(|family| &families[family as usize]);
            let added: std::result::Result<(), ModelError> = match draft {
                Draft::Shop(_, line) => line.add_setup(machine, from, to, entry.time).map(drop),
                Draft::Network(builder) => {
                    let machine = machine.map(|machine| known.machines[machine].as_str());
                    builder.setup(machine, from, to, entry.time).map(drop)
                }
            };
            added?;
        }
        Ok(())
    }
}

impl Words {
    fn number(&mut self, name: &str, place: impl Fn() -> String) -> u32 {
        self.numbers.get(name).copied().unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.list.len() as u32);
            self.list.push((name.to_owned(), place()));
            self.list.len() as u32 - 1
        })
    }

    fn resolve<T>(&self, find: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
        self.list.iter().map(|(name, place)| find(name).map_err(|error| error.at(place))).collect()
    }
}

impl Known {
    fn of(draft: &Draft) -> Result<Self> {
        match draft {
            Draft::Shop(shop, line) => {
                Ok(Self::new(shop.machines(), line, shop.ids().iter().map(String::as_str)))
            }
            Draft::Network(builder) => {
                // Arcs without ids get theirs only now.
                let network = builder.clone().build()?;
                Ok(Self::new(network.machines(), network.line(), network.arcs().map(|arc| arc.id)))
            }
        }
    }

    fn new<'a>(machines: &[String], line: &Line, ids: impl Iterator<Item = &'a str>) -> Self {
        let families: Vec<String> =
            ids.enumerate().map(|(job, id)| line.family(job).unwrap_or(id).to_owned()).collect();
        let (mut exact, mut loose) = (HashSet::new(), HashMap::new());
        for (job, family) in families.iter().enumerate() {
            if !exact.contains(family) {
                exact.insert(family.clone());
                loose.entry(fold(family)).and_modify(|only| *only = None).or_insert(Some(job));
            }
        }
        Self {
            machines: machines.to_vec(),
            families,
            has_families: line.has_families(),
            exact,
            loose,
        }
    }

    /// The family of this name, perhaps in another letter case.
    pub(crate) fn family(&self, name: &str) -> Option<&str> {
        let loosely = || Some(&self.families[(*self.loose.get(&fold(name))?)?]);
        self.exact.get(name).or_else(loosely).map(String::as_str)
    }

    /// Whether each job is a family of its own.
    pub(crate) fn are_jobs(&self) -> bool {
        self.exact.len() == self.families.len()
    }

    fn no_family(&self, name: &str) -> Error {
        let mut seen = HashSet::new();
        let all: Vec<_> =
            self.families.iter().map(String::as_str).filter(|&it| seen.insert(it)).collect();
        let error =
            fault!("no job is of the family {}; {}", quoted(name), choices(name, all.into_iter()));
        if self.has_families {
            error
        } else {
            error.and("--family names the column of the jobs' families")
        }
    }
}

/// Gives an instance the setups of `--setups`, or else those of its own file.
pub(crate) fn apply(draft: &mut Draft, reading: &mut Reading) -> Result<()> {
    let (mut own, options) = (take(&mut reading.setups), reading.options);
    if options.path_only || own.entries.is_empty() && options.setups.is_none() {
        return Ok(());
    }
    let known = Known::of(draft)?;
    let Some(path) = &options.setups else {
        own.keep_to(&known.machines, reading);
        return own.give(draft, &known);
    };
    if !own.entries.is_empty() {
        reading.warn("its own setups are left out for those of --setups");
    }
    let source = Source::open(path)?;
    reading.within(&source.name.clone(), |reading| {
        let setups = read(source, &known, reading)?;
        if setups.entries.is_empty() {
            return Err(fault!("it holds no setups; give rows of from, to and time, or a matrix"));
        }
        setups.give(draft, &known)
    })
}

fn read(source: Source, known: &Known, reading: &mut Reading) -> Result<Setups> {
    refuse_binary_form(&source.bytes)?;
    if source.is_zip() {
        return table::setup_workbook(&source.bytes, known, reading);
    }
    let extension = source.extension();
    let text = decode(source.bytes, reading)?;
    match sniff(&text, &extension) {
        Form::Json => json::setup_file(&text, reading),
        _ => table::setup_text(text, known, reading),
    }
}
