//! GraphML, DIMACS, TNTP and OR-Library's constrained paths.

use formats::explain_no_path;

use crate::{File, network, read};

fn graphml(graph: &str) -> String {
    format!(
        r#"<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="cut" attr.type="string"><default>9</default></key>
<key id="d1" for="edge" attr.name="cut" attr.type="long"/><key id="d2" for="all" attr.name="weld"/>
{graph}</graphml>"#
    )
}

#[test]
fn graphml_follows_its_primer() {
    let with = |edges: &str| {
        graphml(&format!(
            r#"<graph edgedefault="undirected">{edges}<node id="A"/><node id="B&amp;C"/></graph>"#
        ))
    };
    let edge = |more: &str, data: &str| {
        format!(r#"<edge source="A" target="B&amp;C" {more}>{data}</edge>"#)
    };
    let (cut, two) = (
        &["machine=cut"][..],
        graphml(r#"<graph id="x"/><graph id="y"><edge source="A" target="A"/></graph>"#),
    );
    File("in.graphml").check(&[
            (
                with(&edge("id='e'", "<data key='d0'> <![CDATA[1.]]>&#53; </data>")),
                cut,
                "cut | e A-B&C 1.5",
            ),
            (
                with(&edge("id='0'", "<data key='d1'>2</data>").repeat(2)),
                cut,
                "cut | a1 A-B&C 2 | a2 A-B&C 2",
            ),
            (
                with(&(edge("directed='true'", "") + &edge("", ""))),
                cut,
                "cut | a1 A>B&C 9 | a2 A>B&C 9 | a3 B&C>A 9",
            ),
            (
                with(
                    "<node id='N'><graph edgedefault='directed'><edge source='N' target='A'/></graph></node>",
                ),
                cut,
                "cut | a1 N>A 9",
            ),
            (with(&edge("", "")), &[], "!there are \"cut\", \"weld\""),
            (
                with(&edge("", "")),
                &["machine=weld"],
                "!line 4, \"weld\": the edge has no such value",
            ),
            (with(&edge("", "<data key='d0'>[1, 2]</data>")), cut, "!is not a number"),
            (with(&edge("", "<data key='d9'>1</data>")), cut, "!no <key> has the id \"d9\""),
            (with("<edge source='A' target='B&amp;D'/>"), cut, "!did you mean \"B&C\"?"),
            (with("<hyperedge/>"), cut, "!<hyperedge>"),
            (with("<node id='A'>"), cut, "!line 4"),
            (two.clone(), cut, "!2 instances"),
            (two, &["machine=cut", "instance=y"], "cut | a1 A>A 9"),
            ("<?xml version='1.0'?><osm/>".to_owned(), cut, "!not GraphML"),
        ],
    );
}

#[test]
fn dimacs_is_read_with_or_without_its_sizes() {
    File("in").check(&[
        ("c a road\np sp 2 2\na 1 2 5\na 2 2 0\n", &[], "w1 | a1 1>2 5 | a2 2>2 0"),
        ("a 0 1 5 6\n", &["weight=w2"], "w2 | a1 0>1 6"),
        ("p sp 2 3\na 1 2 5\n", &[], "!promises 3 arcs and the file has 1"),
        ("p sp 2 1\na 1 3 5\n", &[], "!line 2: vertex 3 is past"),
        ("p sp 2 2\na 1 2 5\na 1 2 5 6\n", &[], "!line 3: this arc has 2 weights"),
        ("p sp 2 1\na 1 2 -5\n", &[], "!-5 is negative"),
        ("p max 2 1\na 1 2 5\n", &[], "!only shortest-path files"),
        ("p aux sp co 1\nv 1 2 3\n", &[], "!--nodes"),
    ]);
}

#[test]
fn tntp_keeps_zones_and_drops_closed_links() {
    let net = |links: &str| {
        format!(
            "<NUMBER OF LINKS> 3\n<FIRST THRU NODE> 3\n<END OF METADATA>\n~\tInit node\tTerm node\tLength (ft)\tFree Flow Time\ttoll\t;\n{links}"
        )
    };
    let time = &["weight=free_flow_time"][..];
    let open = net("\t1\t2\t5\t1\t0\t;\n2 3 6 2 0;\n3 1 7 3 0\n");
    File("in").check(&[
        (open.clone(), &["weight=length"], "length | a1 1>2 5 | a2 2>3 6 | a3 3>1 7"),
        (open.clone(), &[], "!--weight"),
        (
            net("1 2 5 inf 0\n2 3 6 2 0\n3 1 7 inf 0\n"),
            time,
            "free_flow_time | a2 2>3 2 ~ 2 arcs with an infinite",
        ),
        (
            net("1 2 5 1 0\n2\t3\t6\t\t9\t;\n3 1 7 3 0\n"),
            time,
            "free_flow_time | a1 1>2 1 | a3 3>1 3 ~ line 6",
        ),
        (net("1 2 5 1 0\n2 3 6 2\n3 1 7 3 0\n"), time, "!line 6: this link has 4 values"),
        (net("1 2 5 1 0\n"), time, "!promises 3 links"),
    ]);
    let loaded = read("in", open, &["weight=length", "from=1", "to=3"]).unwrap();
    assert!(
        explain_no_path(&loaded.problem().unwrap())
            .unwrap()
            .contains("reaches 1 of the other 2 vertices (\"2\")")
    );
}

#[test]
fn constrained_paths_keep_their_limits_and_vertex_amounts() {
    let file = |lower, amounts| format!("3 2 1\n{lower}\n20\n{amounts}\n1 2 10 4\n2 3 11 5\n");
    File("in.txt").check(&[
        (file(0, "0\n0\n0"), &[], "cost r1 | a1 1>2 10 4 | a2 2>3 11 5"),
        (file(0, "1\n2\n4"), &[], "cost r1 | a1 1>2 10 7 | a2 2>3 11 9 ~ what a vertex uses"),
        (file(3, "0\n0\n0"), &[], "cost r1 | a1 1>2 10 4 | a2 2>3 11 5 ~ lower limits"),
        (file(0, "0\n0\n0"), &["weight=cost"], "cost | a1 1>2 10 | a2 2>3 11 ~ cap of 20"),
        (file(0, "0\n0"), &[], "!needs 16 numbers and has 15"),
    ]);
    let loaded = read("in.txt", file(0, "0\n0\n0"), &[]).unwrap();
    assert_eq!(loaded.caps, [("r1".to_owned(), 20.0)]);
    assert_eq!(loaded.problem().unwrap().target(), 2);
}

#[test]
fn a_missing_path_is_explained() {
    let explain = |table: &str| {
        let loaded =
            read("in.csv", format!("from,to,cut,to_is_zone\n{table}"), &["from=A", "to=Z"])
                .unwrap();
        explain_no_path(&loaded.problem().unwrap())
    };
    assert_eq!(explain("A,Z,1"), None);
    assert!(explain("Z,A,1").unwrap().ends_with("try --undirected"));
    assert!(explain("A,B,1,true\nB,Z,1").unwrap().contains("through a zone"));
    assert!(
        explain("A,Thun,1\nThnu,Z,1").unwrap().ends_with("\"Thun\" and \"Thnu\" are one vertex")
    );
}

#[test]
fn graphml_keeps_nested_graphs_defaults_and_the_labels_of_yed() {
    let nested = graphml(
        r#"<graph><edge source="A" target="B"><graph><edge source="X" target="Y"/></graph></edge></graph>"#,
    );
    let drawn = r#"<graphml xmlns:y="y"><key for="node" id="n" yfiles.type="nodegraphics"/>
        <key for="edge" id="e" yfiles.type="edgegraphics"/><graph>
        <node id="n0"><data key="n"><y:ShapeNode><y:Geometry x="1" y="2" width="4" height="2"/><y:NodeLabel>Mill<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
        <node id="n1"/><edge source="n0" target="n1"><data key="e"><y:PolyLineEdge><y:EdgeLabel>4</y:EdgeLabel></y:PolyLineEdge></data></edge>
        </graph></graphml>"#;
    File("in.graphml").check(&[
        (&*nested, &["machine=cut"], "cut | a1 X>Y 9 | a2 A>B 9"),
        (drawn, &["machine=label", "from=Mill"], "label | a1 n0>n1 4"),
    ]);
    let defaults = graphml(
        r#"<key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"><default>7</default></key>
        <graph><node id="A"><data key="x">1</data></node><edge source="A" target="A"/></graph>"#,
    );
    for (text, position) in [(&*defaults, [1.0, 7.0]), (drawn, [3.0, -3.0])] {
        let loaded = read("in", text, &["machine=1"]).unwrap();
        assert_eq!(network(&loaded).vertex(0).position, Some(position));
    }
}

#[test]
fn headers_and_vertices_are_not_lost() {
    let tntp =
        "<END OF METADATA>\n~ init_node term_node length capacity ;\n~ checked\n1 2 5 900 ;\n";
    File("in.tntp").check(&[(tntp, &["weight=length"], "length | a1 1>2 5")]);
    let lone = read("in.gr", "p sp 3 1\na 1 2 5\n", &["from=1", "to=3"]).unwrap();
    assert!(explain_no_path(&lone.problem().unwrap()).is_some());
}

#[test]
fn a_form_that_is_not_read_is_named() {
    File("in").check(&[
        ("Creator \"x\"\ngraph\n[\n node [ id 0 ]\n]\n", &[], "!networkx.read_gml"),
        ("*Vertices 2\n*Edges\n1 2 4\n", &[], "!Pajek"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 4\n", &[], "!Matrix Market"),
        ("digraph roads {\n a -> b [w=1];\n}\n", &[], "!DOT"),
        ("<?xml version='1.0'?>\n<gexf/>", &[], "!GEXF"),
        ("A B {'cut': 1, 'weld': 2}\n", &[], "!networkx.read_edgelist"),
        ("fgb\x03fgb\0", &[], "!FlatGeobuf"),
        (r#"{"version": 0.6, "osm3s": {}, "elements": []}"#, &[], "!raw OpenStreetMap"),
        (r#"{"type": "Topology", "objects": {}, "arcs": []}"#, &[], "!TopoJSON"),
        ("graph [m],cut\nP,1\n", &[], "cut | P 1"),
    ]);
}
