//! A name gives the same instance for good.
#![cfg(feature = "families")]

use pathshop_model::families::{generate, instance};

/// The expected digests come from a separate generator on Python's `random` module.
#[test]
fn families_keep_their_arcs_and_times() {
    let pinned = [
        ("grid5-uniform-m3-s1", 80, "v24", 215619273),
        ("layers4x3-length-m5-s2", 33, "v13", 774281231),
        ("layers3x1-uniform-m1-s0", 4, "v4", 641383709),
        ("geo60-split-m4-s1", 304, "v59", 200848935),
        ("geo30-heavy-m2-s77", 158, "v29", 456193888),
        ("ladder6-partition-m2-s1", 12, "v6", 813867669),
    ];
    for (name, arcs, target, digest) in pinned {
        let network = generate(name).unwrap();
        let number = |vertex| network.vertex(vertex).id[1..].parse::<u64>().unwrap();
        let numbers = network.arcs().enumerate().flat_map(|(index, arc)| {
            let times =
                (0..network.machines().len()).map(|machine| network.time(index, machine) as u64);
            [number(arc.from), number(arc.to)].into_iter().chain(times).collect::<Vec<_>>()
        });
        let found = numbers.fold(0, |digest, number| (digest * 31 + number) % 1_000_000_007);
        let end = network.vertex(network.target().unwrap()).id;
        assert_eq!((network.arcs().len(), end, found), (arcs, target, digest), "{name}");
    }
}

#[test]
fn bad_names_and_sizes_are_refused() {
    let refused: [(&str, &[u32], &str); 11] = [
        ("grid3-uniform-m3-s1-c21", &[], "a digit from 1 to 9 for each machine"),
        ("grid3-uniform-m2-s1-c20", &[], "a digit from 1 to 9 for each machine"),
        ("grid", &[], "SHAPE-TIMES-mM-sSEED"),
        ("grid1-uniform-m3-s1", &[], "from 2"),
        ("grid4000000000-uniform-m3-s1", &[], "at most 20 million arcs"),
        ("grid3-even-m3-s1", &[], "the times are"),
        ("grid3-uniform-m0-s1", &[], "1 to 1000 machines"),
        ("grid3-partition-m2-s1", &[], "ladderN and m2"),
        ("grid3-uniform-m2-s1", &[4], "numbers go with"),
        ("taillard", &[121], "from 1 to 120"),
        ("fd-worst", &[], "number of machines"),
    ];
    for (kind, numbers, words) in refused {
        let message = instance(kind, numbers).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn crews_multiply_the_times_of_the_plain_network() {
    let [plain, crewed] =
        ["", "-c213"].map(|end| generate(&format!("geo9-heavy-m3-s4{end}")).unwrap());
    assert!(plain.arcs().eq(crewed.arcs()));
    for (machine, count) in [2, 1, 3].into_iter().enumerate() {
        assert_eq!(crewed.all_jobs().crews(machine), count);
        for arc in 0..plain.arcs().len() {
            assert_eq!(crewed.time(arc, machine), plain.time(arc, machine) * count as f64);
        }
    }
}
