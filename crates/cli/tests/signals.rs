//! Ctrl-C and SIGTERM lose nothing.
#![cfg(unix)]

mod common;

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use common::Folder;

/// Sends a signal once standard error has had so many lines that hold `word`. Gives the exit
/// status and standard output.
fn interrupt(
    folder: &Folder,
    line: &str,
    signal: &str,
    (count, word): (usize, &str),
) -> (Option<i32>, String) {
    let mut child =
        folder.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let log = BufReader::new(child.stderr.take().unwrap());
    assert!(
        log.lines().filter(|line| line.as_ref().unwrap().contains(word)).nth(count - 1).is_some()
    );
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn a_signal_ends_the_search_and_every_output_is_written() {
    for (signal, kind, command) in
        [("INT", "taillard 51", "schedule"), ("TERM", "grid20-uniform-m20-s1", "solve")]
    {
        let folder = Folder::new();
        folder.run(&format!("generate {kind} -o hard.json"));
        let line = format!(
            "{command} hard.json --time-limit 300 -v -o a.json -o a.csv -o a.xlsx -o a.svg -o a.html"
        );
        let (status, summary) = interrupt(&folder, &line, signal, (1, "best"));
        assert_eq!(status, Some(130));
        assert!(summary.contains("interrupted"), "{summary}");
        assert!(folder.run("check hard.json a.json").starts_with("valid: makespan"));
        let plan: serde_json::Value =
            serde_json::from_slice(&fs::read(folder.0.path().join("a.json")).unwrap()).unwrap();
        assert_eq!(plan["stopped_by"], "interrupt");
        let sizes =
            fs::read_dir(&folder.0).unwrap().map(|file| file.unwrap().metadata().unwrap().len());
        assert_eq!(sizes.filter(|&size| size > 1000).count(), 6);
    }
}

#[test]
fn an_interrupted_batch_resumes() {
    let folder = Folder::new();
    folder.run("generate taillard 51 -o hard.json");
    let table = folder.0.path().join("table.csv");
    let line = "batch hard.json --algorithm neh,auto --time-limit 3 --threads 1 -o table.csv -v";
    let (status, _) = interrupt(&folder, line, "INT", (1, "hard, neh"));
    assert_eq!(status, Some(130));
    let first = fs::read_to_string(&table).unwrap();
    assert_eq!(first.lines().count(), 2, "the run that was cut off has no row: {first}");

    // As if the power had failed in the middle of the next row.
    fs::write(&table, format!("{first}hard,auto,0,feas")).unwrap();
    assert_eq!(folder.run(line), "table.csv: 1 run, 1 there already, 0 failed\n");
    let second = fs::read_to_string(&table).unwrap();
    let added: Vec<_> = second.strip_prefix(&first).expect("the old rows stay").lines().collect();
    assert!(
        matches!(added[..], [row] if row.starts_with("hard,auto,0,feasible,time,")),
        "{second}"
    );

    assert_eq!(folder.run(line), "table.csv: 0 run, 2 there already, 0 failed\n");
    let other = folder.run("batch hard.json --algorithm neh --permutation -o table.csv");
    assert_eq!(other, "table.csv: 1 run, 0 there already, 0 failed\n");
}
