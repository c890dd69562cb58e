//! A JSON list that is long enough to be split on a second thread reads as a short one does.

use formats::{ReadOptions, read_bytes};

const ARCS: usize = 30_000;

fn chain(time: impl Fn(usize) -> String) -> String {
    let arc =
        |k: usize| format!(r#"{{"from": "v{k}", "to": "v{}", "times": [{}]}}"#, k + 1, time(k));
    let arcs: Vec<String> = (0..ARCS).map(arc).collect();
    format!(r#"{{"source": "v0", "target": "v{ARCS}", "arcs": [{}]}}"#, arcs.join(",\n"))
}

#[test]
fn every_arc_arrives_in_order() {
    let loaded =
        read_bytes("long.json", chain(|k| format!("{k}.25")), &ReadOptions::default()).unwrap();
    let network = loaded.problem().unwrap().network();
    assert_eq!(network.arcs().len(), ARCS);
    assert!((0..ARCS).all(|arc| network.time(arc, 0) == arc as f64 + 0.25));
}

#[test]
fn the_first_fault_is_the_one_named() {
    let text = chain(|k| if k % 2000 == 1999 { "-1" } else { "1" }.to_owned());
    let message = read_bytes("long.json", text, &ReadOptions::default()).unwrap_err().to_string();
    assert!(message.contains("line 2000,") && message.contains("negative"), "{message}");
}
