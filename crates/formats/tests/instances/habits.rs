//! Tables as people in many countries, and their programs, write them.

use crate::File;

const READ: &str = "cut weld | P 3 6 | Q 5 2 | R 1 2 | S 7 5";

fn with_column(name: &str, cells: [&str; 4]) -> String {
    let rows = ["P,3,6", "Q,5,2", "R,1,2", "S,7,5"].into_iter().zip(cells);
    rows.fold(format!("job,cut,weld,{name}\n"), |text, (row, cell)| format!("{text}{row},{cell}\n"))
}

#[test]
fn figures_that_people_add_for_themselves_are_no_machines() {
    for (name, cells, evidence) in [
        ("abweichung", ["3", "3", "1", "2"], "the difference of"),
        ("anteil", ["0.333", "0.714", "0.333", "0.583"], "the share of the column \"cut\""),
        ("horas", ["0.15", "0.1167", "0.05", "0.2"], "the row's total in another unit"),
        ("sekunder", ["360", "120", "120", "300"], "the column \"weld\" in another unit"),
        ("Wert (EUR)", ["12", "5", "11", "4"], "its numbers are costs"),
        ("coste", ["12", "5", "11", "4"], "its numbers are costs"),
    ] {
        File("in.csv").check(&[(with_column(name, cells), &[], &format!("{READ} ~ {evidence}"))]);
    }
    let expected = "bore cut time weld time | P 9 3 6 ~ not named as the others are";
    File("in.csv").check(&[("part,bore,cut time,weld time\nP,9,3,6\n", &[], expected)]);
}

#[test]
fn labels_and_running_numbers_show_in_any_language() {
    File("in.csv").check(&[
        ("№;Деталь;a;b\n1;Вал;3;6\n2;Диск;5;2\n", &[], "a b | 1 3 6 | 2 5 2"),
        (
            "rbr,naziv,rez\n1,a,3\n2,b,5\n3,c,1\n4,d,9\n",
            &[],
            "rez | 1 3 | 2 5 | 3 1 | 4 9 ~ counts the rows",
        ),
        ("العمل,القطع\nأ,٣\nب,١٥\n", &[], "القطع | أ 3 | ب 15"),
        (
            "item,chair,desk\nsaw time,3,5\nglue time,6,2\n",
            &[],
            "saw time glue time | chair 3 6 | desk 5 2",
        ),
        (
            "station,chair,desk\nsaw,3,5\nglue,6,2\n",
            &[],
            "saw glue | chair 3 6 | desk 5 2 ~ --rows jobs",
        ),
        ("Arrivo,Partenza,min\nB,A,2\nC,B,3\n", &[], "min | a1 A>B 2 | a2 B>C 3"),
        (
            "alku,loppu,aika,yksisuuntainen\nA,B,2,ei\nB,C,3,kyllä\n",
            &[],
            "aika | a1 A>B 2 | a1 back B>A 2 | a2 B>C 3",
        ),
    ]);
}

#[test]
fn a_closed_arc_is_not_used_in_silence() {
    let warned = "time | a1 A>B 2 | a2 B>C 3 ~ --skip-row or --avoid closes it";
    File("in.csv").check(&[
        ("from,to,time,status\nA,B,2,open\nB,C,3,closed\n", &[], warned),
        ("from,to,time,closed\nA,B,2,0\nB,C,3,1\n", &[], warned),
        ("from,to,time,gesperrt\nA,B,2,\nB,C,3,x\n", &[], warned),
        ("from,to,time,status\nA,B,2,open\nB,C,3,closed\n", &["skip-row=3"], "time | a1 A>B 2"),
    ]);
}

#[test]
fn typed_text_may_have_arrows_and_labels_with_spaces() {
    File("in.txt").check(&[
        ("A -> B 2\nB -- C 3\n", &["network"], "M1 | a1 A>B 2 | a2 B>C 3 | a2 back C>B 3"),
        ("Job 1: 3 6\nJob 2: 5 2\n", &[], "M1 M2 | Job 1 3 6 | Job 2 5 2"),
        ("Job        1  2  3\nMachine A  3  5  1\n", &[], "Machine A | 1 3 | 2 5 | 3 1"),
    ]);
}

#[test]
fn json_may_be_a_table_in_other_shapes() {
    let (jobs, arcs) = ("cut weld | P 3 6 | Q 5 2", "weight | a1 A>B 2 | a2 B>C 3");
    File("in.json").check(&[
            (r#"{"job": ["P", "Q"], "cut": [3, 5], "weld": [6, 2]}"#, &[], jobs),
            (
                r#"{"job": {"0": "P", "1": "Q"}, "cut": {"0": 3, "1": 5}, "weld": {"0": 6, "1": 2}}"#,
                &[],
                jobs,
            ),
            (r#"{"P": {"cut": 3, "weld": 6}, "Q": {"cut": 5, "weld": 2}}"#, &[], jobs),
            (
                r#"[{"job": "P", "times": {"cut": 3, "weld": 6}}, {"job": "Q", "times": {"cut": 5, "weld": 2}}]"#,
                &[],
                jobs,
            ),
            (r#"[["job", "cut", "weld"], ["P", 3, 6], ["Q", 5, 2]]"#, &[], jobs),
            (
                r#"{"year": 2027, "rows": [{"job": "P", "processing_times": [3, 6]}]}"#,
                &[],
                "M1 M2 | P 3 6 ~ \"year\"",
            ),
            (r#"{"M1": [3, 5, 1], "M2": [6, 2, 2]}"#, &[], "M1 M2 | j1 3 6 | j2 5 2 | j3 1 2"),
            (r#"{"cut": [3, 5], "weld": [6, 2]}"#, &[], "!use --rows jobs or --rows machines"),
            (r#"{"A": {"B": 2}, "B": {"C": 3}}"#, &["network"], arcs),
            (r#"{"A": {"B": {"weight": 2}}, "B": {"C": {"weight": 3}}}"#, &["network"], arcs),
            (
                r#"{"nodes": ["A"], "edges": [["A", "B", 2]]}"#,
                &["network"],
                "M1 | a1 A>B 2 ~ \"nodes\"",
            ),
        ],
    );
}

#[test]
fn a_matrix_may_have_totals_and_remarks_in_its_margins() {
    let text = ",A,B,Total,note\nA,0,4,4,flat\nB,4,0,4,\nTotal,4,4,8,\n";
    File("in.csv").check(&[(text, &[], "weight | a1 A-B 4 ~ line 4 is a row of totals")]);
}

#[test]
fn lines_split_alike_wherever_they_fall_in_the_file() {
    for padding in 0..70 {
        let id = "x".repeat(padding + 1);
        let text = format!("job,cut,weld\n{id},1,2\n,,\n\n\"Q\",3,4\nR,5,6\nS,7,8");
        File("in.csv").check(&[(
            text,
            &[],
            &format!("cut weld | {id} 1 2 | Q 3 4 | R 5 6 | S 7 8"),
        )]);
    }
}
