//! What every target checks: no panic, and whatever is read can be written and read again.

use formats::{InstanceFormat, Kind, Loaded, ReadOptions};

/// Reads `data` as a file with this name under each of several sets of options.
///
/// The file is `data` as it stands, so that the fixtures serve as seeds.
pub fn read(name: &str, data: &[u8], machine: &str) {
    let plain = ReadOptions::default();
    let chosen = [("machine", machine), ("instance", "1"), ("rows", "machines")];
    let chosen =
        chosen.iter().try_fold(plain.clone(), |options, (key, value)| options.set(key, value));
    let network = plain.clone().kind(Kind::Network);
    for options in [plain, network].into_iter().chain(chosen) {
        match formats::read_bytes(name, data, &options) {
            Ok(loaded) => check(&loaded),
            Err(error) => assert!(error.to_string().starts_with(name), "{error}"),
        }
    }
}

fn check(loaded: &Loaded) {
    if let Ok(problem) = loaded.problem() {
        formats::explain_no_path(&problem);
    }
    let first = json(loaded);
    let again = formats::read_bytes("again.json", first.clone(), &ReadOptions::default());
    assert_eq!(json(&again.expect("what was written can be read")), first);
}

fn json(loaded: &Loaded) -> String {
    let mut bytes = Vec::new();
    InstanceFormat::Json.write(loaded, &mut bytes).expect("JSON holds any instance");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
