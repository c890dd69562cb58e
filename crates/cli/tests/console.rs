//! Pipes, colours and the help.

mod common;

use std::process::Stdio;

use common::Folder;

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    folder.run("generate taillard 1 -o jobs.json");
    for line in [
        "generate grid40-uniform-m3-s1",
        "schedule jobs.json --algorithm neh --json -o plan.json",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{line}");
    }
    assert!(folder.run("check jobs.json plan.json").starts_with("valid: makespan 1286\n"));
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let folder = Folder::new();
    folder.run("generate par-revision -o net.json");
    let is_coloured = |variables: &[&str]| {
        let output = folder
            .command("solve net.json")
            .envs(variables.iter().map(|name| (name, "1")))
            .output();
        output.unwrap().stdout.contains(&0x1b)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[cfg(unix)]
#[test]
fn each_help_ends_in_examples_that_work() {
    let binaries = std::path::Path::new(common::BINARY).parent().unwrap().display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    let commands = "solve schedule route check convert inspect generate batch completions ";
    for command in commands.split_inclusive(' ').chain([""]) {
        let folder = Folder::new();
        let help = folder.run(&format!("{command}--help"));
        let (_, examples) = help.rsplit_once("Examples:\n").expect("examples");
        assert!(examples.lines().all(|line| line.starts_with("  pathshop ")), "{examples}");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-ec", examples])
            .env("PATH", &path)
            .current_dir(&folder.0)
            .output()
            .unwrap();
        assert!(output.status.success(), "{examples}{}", String::from_utf8_lossy(&output.stderr));
    }
    assert_eq!(
        Folder::new().run("--version").trim(),
        concat!("pathshop ", env!("CARGO_PKG_VERSION"))
    );
}
