//! Reads a case: commands, and then the files that they need.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

pub(super) struct Case {
    pub(super) folder: PathBuf,
    pub(super) steps: Vec<Step>,
    /// Each with its name.
    pub(super) files: Vec<(String, String)>,
}

/// One run of `pathshop`.
pub(super) struct Step {
    pub(super) line: String,
    pub(super) args: Vec<String>,
    /// The file after `<`.
    pub(super) stdin: Option<String>,
    /// The file after `>`, which is kept out of the snapshot.
    pub(super) stdout: Option<String>,
}

impl Case {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let (mut script, mut files) = (String::new(), Vec::<(String, String)>::new());
        for line in fs::read_to_string(path)?.split_inclusive('\n') {
            match line.trim_end().strip_prefix("-- ").and_then(|rest| rest.strip_suffix(" --")) {
                Some(name) => files.push((name.to_owned(), String::new())),
                None => files.last_mut().map_or(&mut script, |(_, text)| text).push_str(line),
            }
        }
        let script = script.split("\\\n").map(str::trim).collect::<Vec<_>>().join(" ");
        let commands =
            script.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let steps = commands.map(Step::read).collect::<Result<Vec<_>>>()?;
        ensure!(!steps.is_empty(), "it has no command");
        Ok(Self { folder: path.parent().unwrap_or(path).to_owned(), steps, files })
    }
}

impl Step {
    fn read(line: &str) -> Result<Self> {
        let mut words =
            shlex::split(line).with_context(|| format!("a quote is open in: {line}"))?.into_iter();
        if words.next().as_deref() != Some("pathshop") {
            bail!("a command starts with `pathshop`, unlike: {line}");
        }
        let mut step = Self { line: line.to_owned(), args: Vec::new(), stdin: None, stdout: None };
        while let Some(word) = words.next() {
            match word.as_str() {
                "<" => step.stdin = words.next(),
                ">" => step.stdout = words.next(),
                _ => step.args.push(word),
            }
        }
        Ok(step)
    }
}
