//! What the tags, the heights and the names of lines say about the network.

use combined::solution::Rules;

use crate::maps::geojson;
use crate::{File, network, read};

const PLANE: &[&str] = &["crs=plane"];

#[test]
fn tags_say_which_way_a_line_goes() {
    let [forward, backward, both] = ["a1 v1>v2 10", "a1 v2>v1 10", "a1 v1-v2 10"];
    for (tags, outcome) in [
        (r#""highway": "motorway""#, forward),
        (r#""highway": "motorway", "oneway": "no""#, both),
        (r#""highway": "motorway_link""#, both),
        (r#""highway": "primary", "junction": "circular", "oneway": null"#, forward),
        (r#""highway": "primary", "oneway": "reversible""#, "a1 v1-v2 10 ~ the time of day"),
        (r#""highway": "primary", "oneway:bicycle": "yes""#, both),
        (r#""other_tags": "\"oneway\"=>\"-1\"""#, backward),
        (r#""other_tags": "\"oneway:bus\"=>\"yes\",\"note\"=>\"oneway\"""#, both),
        (r#""other_tags": "\"junction\"=>\"roundabout\"""#, forward),
        (r#""tags": {"highway": "service", "oneway": "yes"}"#, forward),
        (r#""fclass": "motorway", "oneway": "F""#, forward),
    ] {
        let line = geojson(&[(&format!(r#""id": "a1", {tags}"#), "[[0,0],[10,0]]")]);
        File("in.geojson").check(&[(line, PLANE, &format!("length_m | {outcome}"))]);
    }
    let motorway = geojson(&[(r#""id": "a1", "highway": "motorway""#, "[[0,0],[10,0]]")]);
    let river = geojson(&[
        (r#""highway": "path""#, "[[0,0],[10,0]]"),
        (r#""waterway": "river""#, "[[0,0],[0,5]]"),
    ]);
    File("in.geojson").check(&[
        (motorway, &["crs=plane", "column=oneway="], "length_m | a1 v1-v2 10"),
        (
            river,
            &["crs=plane", "column=id="],
            "length_m | a1 v1-v2 10 | a2 v1-v3 5 ~ waterway=river",
        ),
    ]);
}

#[test]
fn the_codes_of_road_databases_say_which_way_a_line_goes() {
    let check = |column: &str, [forward, backward, both]: [&str; 3], warning: &str| {
        let cell = |code| format!(r#""{column}": "{code}""#);
        let lines = geojson(&[
            (&cell(forward), "[[0,0],[10,0]]"),
            (&cell(backward), "[[10,0],[20,0]]"),
            (&cell(both), "[[20,0],[30,0]]"),
        ]);
        let arcs = "length_m | a1 v1>v2 10 | a2 v3>v2 10 | a3 v3>v4 10 | a3 back v4>v3 10";
        File("in.geojson").check(&[(lines, PLANE, &format!("{arcs}{warning}"))]);
    };
    check("ONEWAYCODE", ["FT", "TF", ""], "");
    check("ONEWAY_DIR", ["FT", "TF", "B"], "");
    check("trafdir", ["FT", "TF", "TW"], "");
    check("FLOW", ["FT", "TF", "B"], " ~ FT is taken as forward");
    check("directionality", ["in direction", "inOppositeDirection", "both directions"], "");
}

#[test]
fn tags_that_a_shapefile_has_cut_short_are_queried() {
    let line = |tags: String| {
        let tags = serde_json::json!(tags);
        geojson(&[(&format!(r#""id": "a1", "other_tags": {tags}"#), "[[0,0],[10,0]]")])
    };
    let note = format!(r#""note"=>"{}""#, "x".repeat(240));
    File("in.geojson").check(&[
        (line(format!(r#"{note},"one"#)), PLANE, "length_m | a1 v1-v2 10 ~ cut short"),
        (line(format!(r#"{note},"oneway""#)), PLANE, "length_m | a1 v1-v2 10 ~ cut short"),
        (line(format!(r#"{note},"lit"=>"no""#)), PLANE, "length_m | a1 v1-v2 10"),
        (line(format!(r#""oneway"=>"yes",{note},"li"#)), PLANE, "length_m | a1 v1>v2 10"),
    ]);
}

#[test]
fn a_second_pair_of_end_points_is_no_pair_of_machines() {
    let lines = geojson(&[
        (r#""u": 71, "v": 72, "from": 72, "to": 71"#, "[[10,0],[0,0]]"),
        (r#""u": 71, "v": 73, "from": 71, "to": 73"#, "[[0,0],[0,25]]"),
    ]);
    let arcs = "length_m | a1 72-71 10 | a2 71-73 25 ~ the end points are";
    File("in.geojson").check(&[(lines, PLANE, arcs)]);
}

#[test]
fn the_tags_of_streets_with_end_points_are_no_machines() {
    let lines = geojson(&[
        (r#""u": 1, "v": 2, "highway": "path", "length": 11, "lanes": null"#, "[[0,0],[10,0]]"),
        (r#""u": 2, "v": 3, "highway": "path", "length": 26, "lanes": 2"#, "[[10,0],[10,25]]"),
    ]);
    File("in.geojson").check(&[(lines, PLANE, "length | a1 1-2 11 | a2 2-3 26")]);
}

#[test]
fn lines_above_each_other_stay_apart() {
    let vertices = |lines: &[(&str, &str)], flags: &[&str]| {
        network(&read("in.geojson", geojson(lines), &[PLANE, flags].concat()).unwrap())
            .vertices()
            .len()
    };
    let (road, across) = ("[[-50,0],[0,0],[50,0]]", "[[0,-50],[0,0],[0,50]]");
    let (south, north) = ("[[0,-50],[0,0]]", "[[0,0],[0,50]]");
    let (ground, above) = (r#""layer": 0"#, r#""layer": 1"#);
    // Two lines that pass each other have four vertices, and two that join have five.
    assert_eq!(vertices(&[(ground, road), (above, across)], &[]), 4);
    assert_eq!(vertices(&[("", road), (r#""tunnel": "yes""#, across)], &[]), 4);
    assert_eq!(vertices(&[(ground, road), (above, across)], &["snap=2"]), 4);
    assert_eq!(vertices(&[(ground, road), (above, across)], &["column=level="]), 5);
    assert_eq!(vertices(&[(r#""level": 1"#, road), (r#""level": 3"#, across)], &[]), 5);
    assert_eq!(
        vertices(&[(r#""deck": "a""#, road), (r#""deck": "b""#, across)], &["column=level=deck"]),
        4
    );
    assert_eq!(vertices(&[(ground, road), (r#""layer": 1, "highway": "steps""#, across)], &[]), 5);
    // A bridge joins the road at its end, but not one that it only has a joint above.
    assert_eq!(vertices(&[(ground, south), (above, north)], &[]), 3);
    assert_eq!(vertices(&[(ground, road), (above, north)], &[]), 4);
    let joint =
        read("in.geojson", geojson(&[(ground, road), (above, south), (above, north)]), PLANE);
    assert_eq!(network(&joint.unwrap()).arcs().len(), 3);
    let ends = [(r#""F_ZLEV": 0, "T_ZLEV": 1"#, south), (r#""F_ZLEV": 0, "T_ZLEV": 0"#, north)];
    assert_eq!(vertices(&ends, &[]), 4);
    let ends =
        [(r#""startelev": 0, "endelev": 1"#, south), (r#""startelev": 0, "endelev": 0"#, north)];
    assert_eq!(vertices(&ends, &[]), 4);
    let at = |height: f64| format!("[[0,-50,400],[0,0,{height}],[0,50,400]]");
    let level_road = ("", "[[-50,0,400],[0,0,400],[50,0,400]]");
    for (height, count) in [(406.0, 4), (401.0, 5), (0.0, 5), (-9999.0, 5)] {
        assert_eq!(vertices(&[level_road, ("", &at(height))], &["snap=1"]), count, "{height}");
    }
    let measured: Vec<_> =
        (0..7).map(|at| format!("[[{at}0,0,1],[{}0,0,11]]", at + 1).replace("[00", "[0")).collect();
    assert_eq!(vertices(&Vec::from_iter(measured.iter().map(|line| ("", &**line))), &[]), 8);
}

#[test]
fn a_street_is_avoided_by_any_of_its_names() {
    let table =
        "id,from,to,cut,name,ref\nx,A,B,1,Mill Lane,B12\ny,B,C,1,Mill Lane;Quay,\nz,A,C,1,B,B12\n";
    let loaded = read("in.csv", table, &[]).unwrap();
    let avoided = |name: &str| {
        let mut rules = Rules::default();
        rules.avoid = vec![name.to_owned()];
        loaded.resolve(&mut rules).unwrap();
        rules.avoid.join(" ")
    };
    assert_eq!(["mill lane", "Quay", "B12", "B"].map(avoided), ["x y", "y", "x z", "B"]);
}
