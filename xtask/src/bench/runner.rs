//! Runs the release binary and the peers.

use std::cell::RefCell;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use ordered_float::OrderedFloat;
use serde_json::Value;
use tempfile::TempDir;

use super::Args;
use super::comparison::Comparison;
use super::known::Range;
use super::measure::{self, Usage};
use crate::project;

pub(super) struct Runner<'a> {
    pub(super) args: &'a Args,
    binary: PathBuf,
    scratch: TempDir,
    /// The runs of the present suite, where there is another binary to compare with.
    pub(super) comparison: RefCell<Comparison>,
}

/// An instance as the command line names it: a file and the flags to read it with.
pub(super) type Instance = Vec<String>;

pub(super) struct Run {
    pub(super) json: Value,
    /// The result and its bound.
    pub(super) range: Range,
    /// The seconds of the search, and of the whole process.
    pub(super) seconds: f64,
    pub(super) wall: f64,
    pub(super) mebibytes: f64,
    /// The seconds of all its threads together.
    pub(super) processor_seconds: f64,
}

impl<'a> Runner<'a> {
    pub(super) fn new(args: &'a Args) -> Result<Self> {
        let (binary, scratch) = (args.subject.in_profile("release")?, tempfile::tempdir()?);
        Ok(Self { args, binary, scratch, comparison: RefCell::default() })
    }

    /// The binary that is measured.
    pub(super) fn binary(&self) -> &Path {
        &self.binary
    }

    /// A file in the folder of public data.
    pub(super) fn data(&self, name: &str) -> Result<String> {
        let path = self.args.data.as_ref().context("this suite needs --data DIR")?.join(name);
        ensure!(
            path.exists(),
            "{} is missing; see docs/benchmarks.md for the layout",
            path.display()
        );
        Ok(path.display().to_string())
    }

    /// A file from an archive in the folder of public data, which is unpacked at the first call.
    pub(super) fn unpacked(&self, archive: &str, file: &str) -> Result<Instance> {
        let path = self.scratch(file);
        if !path.exists() {
            let archive = self.data(archive)?;
            let status = Command::new("tar")
                .args(["-xzf", &archive, "-C"])
                .arg(self.scratch(""))
                .status()?;
            ensure!(status.success() && path.exists(), "{archive} has no {file}");
        }
        Ok(vec![path.display().to_string()])
    }

    /// A network in the folder of public data, with the flags to read it with.
    pub(super) fn network(&self, name: &str, flags: &str) -> Result<Instance> {
        Ok([self.data(name)?].into_iter().chain(flags.split(' ').map(String::from)).collect())
    }

    /// The instance that `pathshop generate` makes of these words.
    pub(super) fn generate(&self, words: &str) -> Result<Instance> {
        let path = self.scratch(&format!("{}.json", words.replace(' ', "-")));
        if !path.exists() {
            let status = Command::new(&self.binary)
                .arg("generate")
                .args(words.split(' '))
                .arg("-o")
                .arg(&path)
                .stderr(Stdio::null())
                .status()?;
            ensure!(status.success(), "cannot generate {words}");
        }
        Ok(vec![path.display().to_string()])
    }

    /// An instance as JSON, for a peer.
    pub(super) fn as_json(&self, instance: &Instance) -> Result<Instance> {
        let path = self.scratch("converted.json");
        let output = Command::new(&self.binary)
            .arg("convert")
            .args(instance)
            .arg("-o")
            .arg(&path)
            .output()?;
        ensure!(output.status.success(), "cannot convert {instance:?}: {output:?}");
        Ok(vec![path.display().to_string()])
    }

    /// Writes an instance in the form that the name of `output` stands for.
    pub(super) fn convert(&self, instance: &Instance, output: &str) -> Result<()> {
        let done = Command::new(&self.binary)
            .arg("convert")
            .args(instance)
            .args(["-o", output])
            .output()?;
        ensure!(done.status.success(), "cannot convert {instance:?}: {done:?}");
        Ok(())
    }

    /// A path in a folder that goes when the benchmark ends.
    pub(super) fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Runs a command, on two threads unless `flags` says otherwise, and checks its solution.
    /// The other binary, if there is one, makes the same run just before.
    pub(super) fn run(&self, command: &str, instance: &Instance, flags: &str) -> Result<Run> {
        let run_with = |binary: &Path| self.run_with(binary, command, instance, flags);
        let other = self.args.against.as_deref().map(run_with);
        let own = run_with(&self.binary)?;
        let file = Path::new(&instance[0]).file_stem().unwrap_or_default().to_string_lossy();
        let ends = instance[1..].windows(2).filter(|pair| pair[0] == "--from" || pair[0] == "--to");
        let ends: String = ends.map(|pair| format!(" {}", pair.join(" "))).collect();
        let line = format!("{command} {file}{ends} {flags}");
        match other {
            Some(Ok(other)) => {
                own.range.agrees(other.range, &line)?;
                self.comparison.borrow_mut().add(line, [&other, &own]);
            }
            // An earlier release may lack the algorithm.
            Some(Err(error)) => eprintln!("The other binary is left out of `{line}`: {error}"),
            None => {}
        }
        Ok(own)
    }

    fn run_with(
        &self,
        binary: &Path,
        command: &str,
        instance: &Instance,
        flags: &str,
    ) -> Result<Run> {
        let (solution, errors) = (self.scratch("solution.json"), self.scratch("errors.txt"));
        let figures = self.scratch("figures.json");
        let mut process = measure::command(binary, &figures)?;
        process
            .arg(command)
            .args(instance)
            .args(flags.split_whitespace())
            .args(["--json", "--quiet"]);
        if !flags.contains("--threads") {
            process.args(["--threads", "2"]);
        }
        process.stdout(File::create(&solution)?).stderr(File::create(&errors)?);
        let status = process.status()?;
        ensure!(
            matches!(status.code(), Some(0 | 1)),
            "{process:?} failed: {}",
            std::fs::read_to_string(&errors)?
        );
        if status.success() {
            let checked =
                Command::new(&self.binary).arg("check").args(instance).arg(&solution).output()?;
            ensure!(checked.status.success(), "{process:?} gave a bad solution: {checked:?}");
        }
        let usage = measure::read(&figures)?;
        std::fs::remove_file(&figures)?;
        Run::read(&std::fs::read(&solution)?, usage)
    }

    /// What it takes to read an instance and do no more: for this binary, and then for the other.
    pub(super) fn load(&self, instance: &Instance) -> Result<(Usage, Option<Usage>)> {
        let (solution, figures) = (self.scratch("empty.json"), self.scratch("figures.json"));
        std::fs::write(&solution, r#"{"status": "unknown"}"#)?;
        let load_with = |binary: &Path| {
            let mut process = measure::command(binary, &figures)?;
            let output = process.arg("check").args(instance).arg(&solution).output()?;
            ensure!(output.status.success(), "cannot read {instance:?}: {output:?}");
            measure::read(&figures)
        };
        Ok((load_with(&self.binary)?, self.args.against.as_deref().map(load_with).transpose()?))
    }

    /// The run with the median time, among five where the first is over within a second.
    pub(super) fn timed(&self, command: &str, instance: &Instance, flags: &str) -> Result<Run> {
        let mut runs = vec![self.run(command, instance, flags)?];
        while runs[0].wall < 1.0 && runs.len() < 5 {
            runs.push(self.run(command, instance, flags)?);
        }
        runs.sort_by_key(|run| OrderedFloat(run.seconds));
        Ok(runs.swap_remove(runs.len() / 2))
    }

    /// Where the peers' times come from, in words.
    pub(super) fn how_peers_run(&self) -> &'static str {
        if self.args.python.is_some() { "side by side" } else { "against recorded times" }
    }

    /// Runs a peer's script, if there is a Python to run it with.
    pub(super) fn peer(
        &self,
        script: &str,
        instance: &Instance,
        arguments: &[&str],
    ) -> Result<Option<(Range, f64)>> {
        let Some(python) = &self.args.python else { return Ok(None) };
        let script = project::root().join("xtask/bench").join(script);
        let output = Command::new(python)
            .arg(&script)
            .args(instance)
            .args(arguments)
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(output.status.success(), "{} failed", script.display());
        Run::read(&output.stdout, Usage::default()).map(|run| Some((run.range, run.seconds)))
    }
}

impl Run {
    fn read(text: &[u8], usage: Usage) -> Result<Self> {
        let Usage { wall, mebibytes, processor_seconds } = usage;
        let json: Value = serde_json::from_slice(text)?;
        let upper = json["value"].as_f64().or(json["makespan"].as_f64()).unwrap_or(f64::INFINITY);
        let range = Range { lower: json["lower_bound"].as_f64().unwrap_or(0.0), upper };
        Ok(Self {
            seconds: json["seconds"].as_f64().context("a result has seconds")?,
            json,
            range,
            wall,
            mebibytes,
            processor_seconds,
        })
    }
}
