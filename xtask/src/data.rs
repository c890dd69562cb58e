//! Reads every file of a folder of benchmark data, and checks the values that are known of it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use formats::{ErrorKind, Loaded, ReadOptions};

use crate::project;

/// The optimum of Taillard's first instance.
const TA001: f64 = 1278.0;
/// Geneva to St. Gallen along the Swiss railway's kilometre marks, in metres.
const GE_TO_SG: f64 = 343_794.0;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder, which is searched to any depth
    folder: PathBuf,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(&args.folder).sort_by_file_name() {
        files.extend(Some(entry?.into_path()).filter(|path| path.is_file()));
    }
    files.retain(|path| !name(path).ends_with(".md") && !name(path).starts_with("best-known"));
    ensure!(!files.is_empty(), "{} holds no files", args.folder.display());
    let checker = Checker { binary: project::binary("dev")?, taillard: taillard()? };
    let mut failed = 0;
    for file in &files {
        let outcome = checker.file(file, &files).unwrap_or_else(|error| {
            failed += 1;
            format!("FAILED: {error:#}")
        });
        println!("{}: {outcome}", file.strip_prefix(&args.folder)?.display());
    }
    println!("data: {} passed, {failed} failed", files.len() - failed);
    ensure!(failed == 0, "not every file is read as it should be");
    Ok(())
}

struct Checker {
    binary: PathBuf,
    /// The number of each of Taillard's instances, by its times in ticks.
    taillard: HashMap<Vec<u64>, usize>,
}

impl Checker {
    /// Reads each instance of a file, and says what it found.
    fn file(&self, file: &Path, all: &[PathBuf]) -> Result<String> {
        if let Some(network) = network_of(file, all) {
            let loaded = formats::read([network], &options(&flags(network))?.nodes(file))?;
            return Ok(format!("the vertices of {}{}", name(network), remarks(&loaded)));
        }
        let mut flags = flags(file);
        let instances = match formats::instances(file, &options(&flags)?) {
            Err(error) if error.kind() == ErrorKind::Ambiguous => {
                flags.push(("rows", "jobs".to_owned()));
                formats::instances(file, &options(&flags)?)?
            }
            listed => listed?,
        };
        let mut found = Vec::new();
        for instance in instances.iter().map(Some).chain(instances.is_empty().then_some(None)) {
            let chosen = instance.map(|instance| ("instance", instance.clone()));
            found.push(self.instance(file, &[flags.as_slice(), chosen.as_slice()].concat())?);
        }
        let asked = flags.iter().map(|(flag, value)| format!(" --{flag} {value}"));
        Ok(found.join("; ") + &asked.collect::<String>())
    }

    fn instance(&self, file: &Path, flags: &[Flag]) -> Result<String> {
        let loaded = formats::read([file], &options(flags)?)?;
        let mut found = match &loaded.instance {
            combined::Instance::Network(network) => {
                format!("{} vertices, {} arcs", network.vertices().len(), network.arcs().len())
            }
            _ => format!("{}x{}", loaded.shop()?.jobs().len(), loaded.instance.machines().len()),
        };
        if name(file).starts_with("ta") {
            let number = self.taillard.get(loaded.shop()?.jobs().table().ticks());
            let number = *number.context("its times are none that Taillard's seeds give")?;
            found += &format!(" ta{number:03}");
            ensure!(number == 1 || !name(file).starts_with("ta001"), "it is ta{number:03}");
            if number == 1 {
                found += &self.expect(file, flags, "schedule --permutation", "makespan", TA001)?;
            }
        } else if loaded.instance.machines() == ["length_m"] {
            let route = "route --undirected --objective sum --from GE --to SG";
            found += &self.expect(file, flags, route, "value", GE_TO_SG)?;
        }
        Ok(found + &remarks(&loaded))
    }

    fn expect(
        &self,
        file: &Path,
        flags: &[Flag],
        command: &str,
        field: &str,
        known: f64,
    ) -> Result<String> {
        let flags = flags.iter().map(|(flag, value)| format!("--{flag}={value}"));
        let mut run = Command::new(&self.binary);
        let output = run.args(command.split(' ')).arg(file).args(flags).arg("--json").output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        match serde_json::from_slice::<serde_json::Value>(&output.stdout)?[field].as_f64() {
            Some(value) if value == known => Ok(format!(", {field} {value}")),
            value => bail!("the {field} is {value:?} and should be {known}"),
        }
    }
}

type Flag = (&'static str, String);

/// The weights of the forms that have no default.
fn flags(file: &Path) -> Vec<Flag> {
    let weights: &[&str] = match name(file) {
        name if name.ends_with(".tntp") => &["length", "free_flow_time"],
        name if name.ends_with(".graphml") && name.starts_with("swiss") => &["length_m"],
        name if name.ends_with(".graphml") => &["length"],
        _ => &[],
    };
    weights.iter().map(|&weight| ("weight", weight.to_owned())).collect()
}

fn options(flags: &[Flag]) -> Result<ReadOptions> {
    Ok(flags
        .iter()
        .try_fold(ReadOptions::default(), |options, (flag, value)| options.set(flag, value))?)
}

/// The network beside a table of vertices: `X_net` for `X_node`, and `edges.csv` for any other CSV.
fn network_of<'a>(file: &Path, all: &'a [PathBuf]) -> Option<&'a PathBuf> {
    let wanted = match name(file).split_once("_node") {
        Some((city, _)) => format!("{city}_net.tntp"),
        None if name(file).ends_with(".csv") => "edges.csv".to_owned(),
        None => return None,
    };
    all.iter()
        .find(|other| *other != file && other.parent() == file.parent() && name(other) == wanted)
}

fn taillard() -> Result<HashMap<Vec<u64>, usize>> {
    let times =
        |number| Some((combined::flowshop::taillard(number)?.table().ticks().to_vec(), number));
    (1..=120).map(times).collect::<Option<_>>().context("Taillard has 120 instances")
}

fn remarks(loaded: &Loaded) -> String {
    loaded.warnings.iter().map(|warning| format!(" [{warning}]")).collect()
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}
