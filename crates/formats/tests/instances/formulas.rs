//! Formulas with brackets, functions and choices.

use crate::File;

const SITE: &str = "job,ground,length (m),max,dig (m/day)\nP,Rock,100,3,8\nQ,soft clay,45,7,30\n";

#[test]
fn a_formula_has_brackets_functions_and_choices() {
    let deep = |levels: usize| format!("{}max{}", "(".repeat(levels), ")".repeat(levels));
    for (formula, expected) in [
        ("(length (m)+20)/10", "t | P 12 | Q 6.5"),
        ("length (m)/dig (m/day)", "t | P 12.5 | Q 1.5"),
        ("CEIL(length (m)/dig (m/day))", "t | P 13 | Q 2"),
        ("ceil(max/3*3)+floor(0.3/0.1)", "t | P 6 | Q 10"),
        ("max(max, 5)*min(2; 1.5; 4)", "t | P 7.5 | Q 10.5"),
        ("abs(5-max)-(-1)", "t | P 3 | Q 3"),
        ("length (m)/by(ground, rock: 20, soft clay: 2*(4+1))", "t | P 5 | Q 4.5"),
        ("by(ground, 'rock': 1, else: by(max, 7.0: 2))", "t | P 1 | Q 2"),
        (&deep(32), "t | P 3 | Q 7"),
        (&deep(33), "!more than 32 brackets"),
        (
            "by(ground, rock: 1)",
            "!line 3, column \"ground\": the formula has cases for \"rock\", and none",
        ),
        ("by(ground, rock: 1, Rock: 2)", "!two cases for \"Rock\""),
        ("by(ground, 20, 60)", "!write a choice like"),
        ("by(gound, rock: 1)", "!did you mean \"ground\"?"),
        ("(max+1", "!a bracket is not closed"),
        ("max+1)", "!closed that was not opened"),
        ("2(max+1)", "!an operator is missing"),
        ("sqrt(max)", "!the functions are"),
        ("min(max)", "!needs two values"),
        ("ceil(1,5)", "!use a decimal point"),
        ("1,5*max", "!use a decimal point"),
        ("min(0/0, 1)", "!not a finite number"),
    ] {
        File("in.csv").check(&[(SITE, &["jobs", &format!("machine=t={formula}")], expected)]);
    }
}

#[test]
fn a_choice_reads_the_text_of_any_form() {
    let graph = r#"{"directed": true, "nodes": [{"id": "A"}, {"id": "B"}], "edges": [
        {"source": "A", "target": "B", "surface": "gravel", "length": 8},
        {"source": "B", "target": "A", "length": 8}]}"#;
    let choice = "machine=t=length/by(surface, gravel: 2, else: 4)";
    File("in.json").check(&[(graph, &[choice], "t | a1 A>B 4 | a2 B>A 2")]);
    let steps =
        "job,machine,time,mix\nP,pour,1,fast\nP,strip,2,fast\nQ,pour,3,slow\nQ,strip,4,slow\n";
    File("in.csv").check(&[
        (steps, &["lag=pour=by(mix, fast: 1, slow: 7)"], "pour strip | P 1 2 +1 | Q 3 4 +7"),
        (
            SITE,
            &["machine=t=by(ground, rock: 1)", "missing=skip"],
            "t | P 1 ~ 1 job with a missing",
        ),
    ]);
}
