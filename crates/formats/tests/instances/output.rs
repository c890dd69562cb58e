//! Output that loses nothing.

use std::{fs, io};

use formats::Output;

#[test]
fn a_failed_write_leaves_the_old_file_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.json");
    fs::write(&path, "old").unwrap();
    let output = Output::new(&path, ["elsewhere"]).unwrap();
    let failed =
        output.write(|out| out.write_all(&[0; 1 << 17]).and(Err(io::Error::other("full"))));
    assert!(failed.unwrap_err().to_string().ends_with("cannot write it: full"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    output.write(|out| out.write_all(b"new")).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn inputs_and_impossible_paths_are_refused_in_advance() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("line.csv");
    fs::write(&input, "data").unwrap();
    fs::hard_link(&input, folder.path().join("twin.csv")).unwrap();
    for (name, says) in [
        ("./line.csv", "is an input"),
        ("twin.csv", "is an input"),
        ("nowhere/plan.csv", "folder does not exist"),
        ("line.csv/plan.csv", "cannot write it"),
        (".", "is a folder"),
    ] {
        let error = Output::new(folder.path().join(name), [&input]).unwrap_err().to_string();
        assert!(error.contains(says), "{error}");
    }
}
