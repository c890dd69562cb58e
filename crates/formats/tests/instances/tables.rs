//! Delimited text and tables in memory.

use formats::{Cell, ReadOptions, Table};

use crate::{File, brief, read};

const LINE: &str = "cut weld | a1 A>B 1.5 1200 | a2 B>C 3 4";
const JOBS: &str = "cut weld | P 1 2 | Q 3 4";

#[test]
fn a_table_as_people_save_it_is_the_clean_one() {
    let forms = [
        "from,to,cut,weld\nA,B,1.5,1200\nB,C,3,4\n",
        "\u{feff}from,to,cut,weld\r\nA,B,1.5,1200\rB,C,3,4",
        "Source;TARGET;cut;weld\nA;B;1,5;1.200\nB;C;3;4\n;;;\n",
        "sep=;\nvon;nach;cut;weld;\nA;B;1,5;1\u{a0}200;\nB;C;3;4;\n",
        "u\tv\tcut\tweld\nA\tB\t1.5\t1'200\nB\tC\t3.0\t4e0\n",
        "Line 4, spring\nExported,2031-04-05\nRows,2\n\n from , to , cut , weld \n A , B , 1.5 ,\"1,200\"\n \nB,C,3,4\n",
        ",,times,\nFromNode,ToNode,cut,weld\n,,min,(min)\nA,B,1.5,1200\n# the bridge\nB,C,３,4\n",
        "```\n| origin | destination | cut | weld |\n|---|---|---|---|\n| A | B | 1.5 | 1200 |\n| B | C | 3 | 4 |\n```",
        "# a remark: 2 arcs\n# from to cut weld\nA B 1.5 1200\n# another\nB   C 3 4\n",
        "to,note,cut,from,weld\nB,\"two\nlines, or more\",1.5,A,1200\nto,note,cut,from,weld\nC,,3,B,4\n",
    ];
    File("in.csv").check(&forms.map(|form| (form, &[][..], LINE)));
}

#[test]
fn encodings_are_told_or_guessed_with_a_word() {
    let text = "job,cut\nZürich,1\n";
    let utf16 = |pack: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(pack).collect::<Vec<u8>>()
    };
    File("in.csv").check(&[
        (utf16(u16::to_le_bytes, &format!("\u{feff}{text}")), &[], "cut | Zürich 1"),
        (utf16(u16::to_be_bytes, text), &[], "cut | Zürich 1"),
        ("job,cut\nZu\u{308}rich,1\n".into(), &[], "cut | Zürich 1"),
        (b"job,cut\nZ\xfcrich,1\n".into(), &[], "cut | Zürich 1 ~ windows-1252"),
        (b"job,cut\n\xa3\xf3d\x9f,1\n".into(), &["encoding=cp1250"], "cut | Łódź 1"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1".into(), &[], "!save it as .xlsx"),
        (vec![0; 50], &[], "!not text"),
        (b" \n".into(), &[], "!it is empty"),
    ]);
}

#[test]
fn a_doubtful_number_is_settled_by_evidence_or_by_an_option() {
    File("in.csv").check(&[
        ("job,cut\nP,1.234\n", &[], "cut | P 1.234"),
        ("job,cut\nP,\"1,234\"\n", &[], "cut | P 1234 ~ --decimal comma"),
        ("job;cut\nP;1,234\n", &[], "cut | P 1.234 ~ --decimal point"),
        ("job;cut\nP;1.234\n", &[], "!1.234 with --decimal point and 1234 with --decimal comma"),
        ("job;cut\nP;1.234\n", &["decimal=comma"], "cut | P 1234"),
        ("job;cut\nP;1.234\nQ;0.5\n", &[], "cut | P 1.234 | Q 0.5"),
        ("job;cut\nP;1,5\nQ;2.5\n", &[], "!line 3, column \"cut\": \"2.5\" and \"1,5\""),
        ("job;cut\nP;1,5\n", &["decimal=point"], "!another decimal mark"),
        ("job,cut\nP,1:30\nQ,02:00:00\nR,5\n", &[], "cut | P 90 | Q 120 | R 5 ~ minutes"),
        ("job,cut\nP,1:30\n", &["time-unit=hours"], "cut | P 1.5"),
        ("job,cut\nP,0:01:30\nQ,1 days 00:00:00\n", &[], "cut | P 90 | Q 86400 ~ seconds"),
        ("job,cut\nP,59:30\nQ,1:02:10\n", &[], "!--time-unit"),
        ("job,cut\nP,59:30\nQ,1:02:10\n", &["time_unit=seconds"], "cut | P 3570 | Q 3730"),
        ("job,cut\nP,5\nQ,1:02:10\n", &[], "!plain numbers"),
    ]);
}

#[test]
fn a_slip_is_an_error_that_names_its_cell() {
    for (cell, says) in [
        ("", "the value is empty"),
        ("1O", "\"1O\" is not a number"),
        ("about 3", "\"about 3\" is not a number"),
        ("n/a", "\"n/a\" is not a number"),
        ("#DIV/0!", "\"#DIV/0!\" is the error of a formula"),
        ("inf", "\"inf\" is not a finite number"),
        ("-3", "-3 is negative"),
        ("1:75", "\"1:75\" is not a number"),
    ] {
        let says = format!("!in.csv, line 3, column \"cut\": {says}");
        File("in.csv").check(&[
            (format!("from,to,cut,weld\r\n\r\nA,B,{cell},2\r\nB,C,3,4"), &[], &says),
            (format!("cut,weld\n1,2\n{cell},4\n"), &[], &says),
            (format!("Title\ncut,weld\n{cell},4\n1,2\n"), &[], &says),
            (format!("\nthing,cut\nP,{cell}\nQ,2\n"), &[], &says),
        ]);
    }
    File("in.csv").check(&[
        (
            "from,to,cut\nA,B,1,5\nB,C,2\n",
            &[],
            "!line 2: this row has 4 cells and the header has 3",
        ),
        ("from,to,cut,weld\nA,B,1\nB,C,2,3\n", &["machine=cut"], "!line 2, column \"weld\""),
        ("from,to,cut\nA,,1\n", &[], "!column \"to\": the end point is empty"),
        ("from,to,cut,note\nA,B,1,\"open\nB,C,2,x\n", &[], "!line 2: a quote opens"),
        ("form,to,cut\nA,B,1\n", &[], "!is \"form\" meant?"),
        ("from,to,cut\n", &[], "!no rows"),
        ("from,to,cut,weld\nA,B,1,\n", &[], "!line 2, column \"weld\": the column has no values"),
        ("thing,cut,weld\nP,x,y\nQ,1,2\n", &[], "!line 2, column \"cut\""),
        ("from,to,cut\nA,B,1\n", &["machine=cutt"], "!did you mean \"cut\"?"),
        ("from,to,cut\nBern,Basel,1\n", &["from=Bren"], "!did you mean \"Bern\"?"),
        ("from,to,cut,cut\nA,B,1,2\n", &[], "!two machines are called"),
        ("id,from,to,cut\n1,A,B,1\n1.0,B,C,2\n", &[], "!line 3: two arcs are called \"1\""),
        ("job,cut\nP,1\nP,2\n", &[], "!\"P\" is also in line 2"),
        ("from,to,,cut\nA,B,1,2\n", &[], "!has no name"),
        ("from,to,cut\nA,B,1\n", &["jobs"], "!holds a network"),
        ("job,cut\nP,1\n", &["network"], "!--column from=NAME"),
    ]);
}

#[test]
fn ids_and_totals_are_no_machines() {
    File("in.csv").check(&[
        ("link_id,from,to,cut\n7,1.0,2,5\n8,2.0,3,6\n", &[], "cut | 7 1>2 5 | 8 2>3 6"),
        ("from,to,1,2\nA,B,5,6\n", &[], "1 2 | a1 A>B 5 6"),
        ("From Bern to Thun\nu v cut\nA B 5\nB C 6\n", &[], "cut | a1 A>B 5 | a2 B>C 6"),
        ("job,cut\nP,1\n#Q,2\n", &[], "cut | P 1 | #Q 2 ~ begins with #"),
        (
            "fill,label\n1,2\n3,4\n",
            &[],
            "fill label | j1 1 2 | j2 3 4 ~ \"label\" is read as a machine",
        ),
        ("job,edge,drill\nP,1,2\n", &[], "edge drill | P 1 2 ~ \"edge\" is read as a machine"),
        ("job,cut,notes\n\u{1b}[1;32mP\u{1b}[0m,1,\n", &[], "cut | P 1"),
        (",from,to,cut\n0,A,B,5\n", &[], "cut | 0 A>B 5"),
        ("name,u,v,key,cut\nHigh St,A,B,0,5\nHigh St,B,A,0,6\n", &[], "cut | a1 A>B 5 | a2 B>A 6"),
        ("Order No.,cut,Total\n4711,1,1\n4712,2,2\n", &[], "cut | 4711 1 | 4712 2"),
        (
            "job,cut,weld\nP,1,2\nQ,3,4\nTotal,4,6\n",
            &[],
            &format!("{JOBS} ~ line 4 is a row of totals"),
        ),
        ("job,cut\nP,1\nTotal,7\n", &[], "cut | P 1 | Total 7 ~ read as data"),
        ("M1,M2\n1,5\n2,5\n3,5\n4,5\n", &[], "M1 M2 | j1 1 5 | j2 2 5 | j3 3 5 | j4 4 5"),
        ("Los,cut\n1,5\n2,5\n3,5\n4,5\n", &[], "!--column id=Los"),
        ("Los,cut\n1,5\n2,5\n3,5\n4,5\n", &["column=id=Los"], "cut | 1 5 | 2 5 | 3 5 | 4 5"),
        ("here,there,cut\nA,B,1\n", &["column=from=here", "column=to=there"], "cut | a1 A>B 1"),
        (
            "from,to,cut\nBern,Thun,1\nthun,Sion,2\n",
            &[],
            "cut | a1 Bern>Thun 1 | a2 thun>Sion 2 ~ two vertices",
        ),
        (
            "from,to,cut,directed\nA,B,1,yes\nB,C,2,no\n",
            &[],
            "cut | a1 A>B 1 | a2 B>C 2 | a3 C>B 2",
        ),
        ("1 2 5\n2 3 6\n", &["network"], "M1 | a1 1>2 5 | a2 2>3 6 ~ no header"),
    ]);
    let loaded = read("in.csv", "from,to,line,cut\nA,B,100,1\nB,C,100,2\n", &[]).unwrap();
    assert_eq!(loaded.columns.unwrap(), "\"cut\"; not used: \"line\"");
}

#[test]
fn labels_tell_what_a_row_is() {
    File("in.csv").check(&[
        ("machine,P,Q\ncut,1,3\nweld,2,4\n", &[], JOBS),
        (",P,Q\ncut,1,3\nweld,2,4\n", &["rows=machines"], JOBS),
        ("job,machine,time\nP,cut,1\nQ,cut,3\nP,weld,2\nQ,weld,4\n", &[], JOBS),
        ("job,machine,time\nP,cut,1\nP,weld,2\nQ,weld,4\nQ,cut,3\n", &[], "!job shop"),
        (",J1,J2\nM1,1,3\nM2,2,4\n", &[], "M1 M2 | J1 1 2 | J2 3 4"),
        ("job,1,2\nP,5,6\nQ,7,8\n", &[], "1 2 | P 5 6 | Q 7 8"),
        ("J1,1,2\nJ2,3,4\n", &[], "M1 M2 | J1 1 2 | J2 3 4"),
        ("1,2,3\n4,5,6\n", &[], "!--rows jobs or --rows machines"),
        ("1,2,3\n4,5,6\n", &["rows=machines"], "M1 M2 | j1 1 4 | j2 2 5 | j3 3 6"),
        ("1,2,3\n4,x,6\n", &["rows=machines"], "!\"x\" is not a number"),
    ]);
}

#[test]
fn formulas_are_exact() {
    let table = "from,to,length,free-flow time,Speed_Max\nA,B,0.1,3,0.3\n";
    let case = |formula: &'static [&'static str], outcome| (table, formula, outcome);
    File("in.csv").check(&[
        case(&["machine=t=0.2+length"], "t | a1 A>B 0.3"),
        case(&["machine=t = 3*LENGTH - 1e-1 + speed max/3"], "t | a1 A>B 0.3"),
        case(&["machine=t=free-flow time*2-'length'"], "t | a1 A>B 5.9"),
        case(&["weight=Length", "weight=fixed=7"], "length fixed | a1 A>B 0.1 7"),
        case(&["machine=t=length-1"], "!line 2: the formula of \"t\": -0.9 is negative"),
        case(&["machine=t=length/0"], "!not a finite number"),
        case(&["machine=t=0,5*length"], "!decimal point"),
        case(&["machine=t=length+"], "!is missing"),
        case(&["machine=t=2*(length+0.2)"], "t | a1 A>B 0.6"),
    ]);
}

#[test]
fn tables_in_memory_follow_the_same_rules() {
    let mut arcs = Table::new("edges", ["u", "v", "cut"]);
    arcs.push_row([1.0, 2.0, 1.234].map(Cell::Number));
    let mut places = Table::new("nodes", ["id", "name", "x", "y"]);
    places.push_row([Cell::Number(1.0), Cell::Text("Mill"), Cell::Number(-3.0), Cell::Number(4.0)]);
    places.push_row([Cell::Text("Total"), Cell::Empty, Cell::Number(-3.0), Cell::Number(4.0)]);
    let options = ReadOptions::default().set("from", "mill").unwrap().set("to", "2.0").unwrap();
    let loaded = formats::read_table(&arcs, Some(&places), &options).unwrap();
    assert_eq!(brief(&loaded), "cut | a1 1>2 1.234");
    let problem = loaded.problem().unwrap();
    assert_eq!((problem.source(), problem.target()), (0, 1));
    assert_eq!(problem.network().vertices().len(), 2);
    assert_eq!(problem.network().vertex(0).position, Some([-3.0, 4.0]));

    arcs.push_row([2.0, 3.0, f64::NAN].map(Cell::Number));
    let error = formats::read_table(&arcs, None, &options).unwrap_err().to_string();
    assert!(error.starts_with("edges, row 2, column \"cut\": the value is empty"), "{error}");
}
