//! Places that lie within a line, or beside an island.

use crate::maps::geojson;
use crate::{File, brief, network, read};

const ROAD: (&str, &str) = (r#""id": "x""#, "[[0,0],[400,0],[1000,0]]");

#[test]
fn a_line_is_cut_only_where_it_is_far_nearer_than_a_vertex() {
    let road = || geojson(&[ROAD]);
    let whole = "length_m | x v1-v2 1000 ~ nearest vertex";
    let cut = |x: u32| {
        format!("length_m | x/1 v1-point({x} 0) {x} | x/2 point({x} 0)-v2 {} ~ cuts it", 1000 - x)
    };
    File("in.geojson").check(&[
        (road(), &["crs=plane", "from=250,5"], &cut(250)),
        (road(), &["crs=plane", "from=400,-5"], &cut(400)),
        (road(), &["crs=plane", "from=9,1"], whole),
        (road(), &["crs=plane", "from=100,80"], whole),
        (road(), &["crs=plane", "from=9,1", "place=line"], &cut(9)),
        (road(), &["crs=plane", "from=-9,1", "place=line"], whole),
        (road(), &["crs=plane", "from=250,5", "place=vertex"], whole),
        (
            geojson(&[ROAD, (r#""name": "Depot""#, "[250,5]")]),
            &["crs=plane", "from=Depot"],
            &cut(250),
        ),
    ]);
    // An arc without a shape is cut only when that is asked for.
    let table = "id,from,to,cut,from_x,from_y,to_x,to_y\nx,A,B,8,0,0,1000,0\n";
    File("in.csv").check(&[
        (table, &["from=250,5"], "cut | x A>B 8 ~ nearest vertex"),
        (
            table,
            &["from=250,5", "place=line"],
            "cut | x/1 A>point(250 0) 2 | x/2 point(250 0)>B 6 ~ cuts",
        ),
    ]);
}

#[test]
fn both_ways_of_a_street_are_cut_at_one_vertex() {
    let lines = geojson(&[ROAD, (r#""id": "y", "oneway": "yes""#, "[[1000,0],[1000,90]]")]);
    let loaded = read("in.geojson", lines, &["crs=plane", "from=700,1", "to=200,1"]).unwrap();
    let (near, far) = ("point(200 0)", "point(700 0)");
    let expected = format!(
        "length_m | x/1 v1>{near} 200 | x/2 {near}>{far} 500 | x/3 {far}>v2 300 | x back/1 v2>{far} 300 | \
         x back/2 {far}>{near} 500 | x back/3 {near}>v1 200 | y v2>v3 90"
    );
    assert_eq!(brief(&loaded), expected);
    assert_eq!(network(&loaded).shape(4), [[700.0, 0.0], [400.0, 0.0], [200.0, 0.0]]);
}

#[test]
fn another_trip_mends_the_cuts_of_the_last_and_keeps_the_conditions() {
    let flags =
        ["crs=plane", "from=250,5", "to=v2", "machine=dig=length_m", "crews=dig=2", "due=9"];
    let loaded = read("in.geojson", geojson(&[ROAD]), &flags).unwrap();
    let moved = loaded.between(Some("600,5"), None).unwrap();
    let expected = "dig | x/1 v1-point(600 0) 600 d9 | x/2 point(600 0)-v2 400 d9 | crews 2";
    assert_eq!((brief(&moved).as_str(), moved.warnings.len()), (expected, 1));
    let back = moved.between(Some("v1"), None).unwrap();
    assert_eq!(
        (brief(&back).as_str(), back.warnings.len()),
        ("dig | x v1-v2 1000 d9 | crews 2", 0)
    );
}

#[test]
fn a_place_leaves_an_island_but_hides_no_gap() {
    let source = |lines: &[(&str, &str)], from: &str| {
        let flags = ["crs=plane", "to=1000,0", &format!("from={from}")];
        let loaded = read("in.geojson", geojson(lines), &flags).unwrap();
        network(&loaded).vertex(loaded.problem().unwrap().source()).id.to_owned()
    };
    let stray = [("", ROAD.1), ("", "[[300,30],[320,30]]")];
    assert_eq!(source(&stray, "301,29"), "point(301 0)");
    assert_eq!(source(&stray, "300,30"), "v3");
    let dead_end = [("", ROAD.1), (r#""oneway": "yes""#, "[[0,0],[0,30],[300,30]]")];
    assert_eq!(source(&dead_end, "200,25"), "point(200 0)");
    let gap = [("", "[[0,0],[499,0]]"), ("", "[[500,0],[1000,0]]")];
    assert_eq!(source(&gap, "0,1"), "v1");
}
