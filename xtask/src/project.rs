//! Where the project is, and its binary.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The `pathshop` that a task tests.
#[derive(clap::Args)]
pub(crate) struct Subject {
    /// Test this binary [default: build one]
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

impl Subject {
    pub(crate) fn path(&self) -> Result<PathBuf> {
        self.in_profile("test")
    }

    /// The binary that was named, or else one built in this profile.
    pub(crate) fn in_profile(&self, profile: &str) -> Result<PathBuf> {
        self.binary.as_ref().map_or_else(|| binary(profile), |path| Ok(std::path::absolute(path)?))
    }
}

/// The top folder of the checkout.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the checkout")
}

/// The `cargo` that runs this task, set to work in the checkout.
pub(crate) fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    command
}

/// Builds `pathshop` in the profile `test` or `release`, and gives its path.
pub(crate) fn binary(profile: &str) -> Result<PathBuf> {
    let mut build = cargo();
    build.args([
        "build",
        "--quiet",
        "--message-format=json-render-diagnostics",
        "--profile",
        profile,
    ]);
    if profile == "test" {
        // With one small test among the targets, Cargo gives all crates the features that they have
        // in `cargo test`, and so builds nothing twice.
        build.args(["--lib", "--bins", "--test", "layers"]);
    }
    let built = build.stderr(Stdio::inherit()).output().context("cannot run cargo")?;
    ensure!(built.status.success(), "pathshop does not build");
    let messages =
        serde_json::Deserializer::from_slice(&built.stdout).into_iter::<serde_json::Value>();
    let binaries = messages.flatten().filter(|message| message["target"]["kind"][0] == "bin");
    let mut executables =
        binaries.filter_map(|message| Some(message["executable"].as_str()?.into()));
    executables.next().context("cargo built no executable")
}
