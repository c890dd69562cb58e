//! Runs the commands and the snippets of the README and the manual, and follows their links.
//!
//! Each page gets an empty folder with a copy of `fixtures/railway`, and its fenced blocks are taken
//! in order:
//!
//! | Fence | What happens |
//! |---|---|
//! | `sh` | Run by bash. `cargo run --release --` stands for the binary; other `cargo` and `pip` lines are left to `.ci/run` |
//! | `text output` | Each line must be among those that the block before it printed, whatever the time taken |
//! | `csv NAME`, `json NAME` | Saved under that name |
//! | `python` | Run after the page's earlier Python blocks |
//! | `rust` | Built and run as the `main` of a program that may use the solver crates |

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use regex_lite::Regex;

use crate::project;

/// The pages outside `docs`.
const READMES: [&str; 3] = ["README.md", "crates/python/README.md", "fixtures/README.md"];
const CARGO_RUN: &str = "cargo run --release --";

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    subject: project::Subject,
    /// An interpreter that has pathshop, networkx and pandas [default: skip the Python blocks]
    #[arg(long)]
    python: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let binary = args.subject.path()?;
    let python = args.python.as_ref().map(std::path::absolute).transpose()?;
    let (fence, mut passed) = (Regex::new(r"(?ms)^```([^\n]*)\n(.*?)^```")?, 0);
    for name in pages()? {
        let path = project::root().join(&name);
        let (text, scratch) = (fs::read_to_string(&path)?, tempfile::tempdir()?);
        links(&path, &fence.replace_all(&text, "")).with_context(|| name.clone())?;
        let mut page = Page::new(scratch.path(), &binary, python.as_deref())?;
        for block in fence.captures_iter(&text) {
            let line = text[..block.get(0).map_or(0, |whole| whole.start())].lines().count() + 1;
            passed += usize::from(
                page.block(&block[1], &block[2]).with_context(|| format!("{name}:{line}"))?,
            );
        }
    }
    picture(&binary)?;
    println!("docs: {passed} passed, 0 failed");
    Ok(())
}

fn pages() -> Result<Vec<String>> {
    let mut pages = Vec::from(READMES.map(String::from));
    for file in fs::read_dir(project::root().join("docs"))? {
        pages.push(format!("docs/{}", file?.file_name().display()));
    }
    pages.retain(|name| name.ends_with(".md"));
    pages.sort();
    Ok(pages)
}

/// Each link within the project must lead to a file, and to one of its headings if it names one.
fn links(page: &Path, prose: &str) -> Result<()> {
    let anchor = |heading: &str| -> String {
        let is_kept = |c: &char| c.is_alphanumeric() || "-_".contains(*c);
        heading
            .trim_start_matches('#')
            .trim()
            .replace(' ', "-")
            .to_lowercase()
            .chars()
            .filter(is_kept)
            .collect()
    };
    for link in Regex::new(r"\]\(([^):#]*)#?([^):]*)\)")?.captures_iter(prose) {
        let (whole, [file, wanted]) = link.extract();
        let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
        ensure!(target.exists(), "the link [..{whole} leads to no file");
        if !wanted.is_empty() {
            let text = fs::read_to_string(target)?;
            let is_it = |line: &str| line.starts_with('#') && anchor(line) == wanted;
            ensure!(text.lines().any(is_it), "the link [..{whole} leads to no heading");
        }
    }
    Ok(())
}

/// The README's picture must be what the product draws today.
fn picture(binary: &Path) -> Result<()> {
    let (scratch, example) = (tempfile::tempdir()?, "fixtures/railway/railway.json");
    let (fresh, kept) = (scratch.path().join("railway.svg"), "docs/railway.svg");
    let mut solve = Command::new(binary);
    solve
        .args(["solve", example, "--threads=1", "-o"])
        .arg(&fresh)
        .current_dir(project::root())
        .output()?;
    ensure!(
        fs::read(fresh)? == fs::read(project::root().join(kept))?,
        "{kept} is out of date; run `{CARGO_RUN} solve {example} --threads 1 -o {kept}`"
    );
    Ok(())
}

struct Page<'a> {
    folder: &'a Path,
    binary: &'a Path,
    python: Option<&'a Path>,
    /// The Python blocks so far.
    script: String,
    /// What the last block printed.
    printed: String,
}

impl<'a> Page<'a> {
    fn new(folder: &'a Path, binary: &'a Path, python: Option<&'a Path>) -> Result<Self> {
        let (from, to) =
            (project::root().join("fixtures/railway"), folder.join("fixtures/railway"));
        fs::create_dir_all(&to)?;
        for name in fs::read_dir(&from)?.flatten().map(|file| file.file_name()) {
            fs::copy(from.join(&name), to.join(&name))?;
        }
        Ok(Self { folder, binary, python, script: String::new(), printed: String::new() })
    }

    /// Whether the block was tested.
    fn block(&mut self, fence: &str, body: &str) -> Result<bool> {
        match (fence.split_once(' ').unwrap_or((fence, "")), self.python) {
            (("sh", _), _) => self.shell(body)?,
            (("text", "output"), _) => self.compare(body)?,
            (("rust", _), _) => self.rust(body)?,
            (("python", _), Some(python)) => {
                self.script += body;
                self.execute(Command::new(python).arg("-c").arg(self.script.clone()))?;
            }
            (("csv" | "json", name), _) if !name.is_empty() => {
                return Ok(fs::write(self.folder.join(name), body).map(|()| false)?);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn shell(&mut self, body: &str) -> Result<()> {
        let script = body.replace(CARGO_RUN, "pathshop");
        let lines =
            script.lines().filter(|line| !line.starts_with("cargo ") && !line.starts_with("pip "));
        let path = env::var_os("PATH").unwrap_or_default();
        let path =
            self.binary.parent().map(PathBuf::from).into_iter().chain(env::split_paths(&path));
        let script = lines.collect::<Vec<_>>().join("\n");
        self.execute(
            Command::new("bash")
                .args(["-eo", "pipefail", "-c", &script])
                .env("PATH", env::join_paths(path)?),
        )
    }

    fn compare(&self, body: &str) -> Result<()> {
        let time = Regex::new(r"[.\d]+ m?s\b")?;
        let printed = time.replace_all(&self.printed, "");
        for line in time.replace_all(body, "").lines() {
            ensure!(
                printed.lines().any(|found| found == line),
                "{line:?} is not in:\n{}",
                self.printed
            );
        }
        Ok(())
    }

    fn rust(&mut self, body: &str) -> Result<()> {
        let main = match body.contains("fn main(") {
            true => body.to_owned(),
            false => format!(
                "fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{body}Ok(())\n}}\n"
            ),
        };
        fs::write(self.folder.join("snippet.rs"), main)?;
        // Cargo leaves the libraries beside the command, and those that they need in `deps`.
        let built = project::binary("test")?;
        let mut rustc = Command::new("rustc");
        rustc.args(["--edition=2024", "snippet.rs", "-L"]).arg(built.with_file_name("deps"));
        for name in ["combined", "flowshop", "minmax_path"] {
            let library = built.with_file_name(format!("lib{name}.rlib"));
            rustc.arg(format!("--extern={name}={}", library.display()));
        }
        self.execute(&mut rustc)?;
        self.execute(&mut Command::new(self.folder.join("snippet")))
    }

    fn execute(&mut self, command: &mut Command) -> Result<()> {
        let output = command.current_dir(self.folder).output()?;
        self.printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        ensure!(output.status.success(), "the block failed:\n{}", self.printed);
        Ok(())
    }
}
