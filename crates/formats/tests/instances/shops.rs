//! Flow shops under a line of sizes.

use crate::File;

const SHOP: &str = "M1 M2 | j1 1 4 | j2 2 5 | j3 3 6";
const SQUARE: &str = "M1 M2 | j1 5 7 | j2 6 8";

#[test]
fn every_dialect_gives_the_same_shop() {
    let forms = [
        "3 2\n1 2 3\n4 5 6\n",
        "3 2\n1 4\n2 5\n3 6\n",
        "3\n2\n1\t4\t\n2\t5\t\n3\t6\t\n",
        "# 3 2 99 1 1\n# n m\n3 2\n# times\n1 2 3 # first\n4 5 6\n",
        "3 2 99 16 15\n1 2 3\n4 5 6\n",
        "number of jobs, number of machines, initial seed, upper bound and lower bound :\r\n 3 2 99 16 15\r\nprocessing times :\r\n1 2 3\r\n4 5 6\r\n",
        "3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6\n",
        "A made-up 3x2 shop\n3 2\n1 1 2 4\n1 2 2 5\n1 3 2 6\n+++ END +++\n",
        "M1 M2\n1 4\n2 5\n3 6\n",
    ];
    File("in.txt").check(&forms.map(|form| (form, &[][..], SHOP)));
}

#[test]
fn a_square_needs_a_word_on_its_rows() {
    File("in.txt").check(&[
        ("2 2\n5 6\n7 8\n", &[], "!--rows jobs or --rows machines"),
        ("2 2\n5 6\n7 8\n", &["rows=machines"], SQUARE),
        ("2 2 99 20 20\n5 6\n7 8\n", &[], SQUARE),
        ("2 2\n1 5 0 7\n1 6 0 8\n", &[], "M2 M1 | j1 5 7 | j2 6 8"),
    ]);
}

#[test]
fn one_of_several_instances_is_chosen() {
    let named = "Two shops, from 2031.\n+++\ninstance one\n+++\nFirst 1x2\n1 2\n0 9 1 9\n+++\ninstance Two\n+++\n3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6\n";
    File("in.txt").check(&[
        (named, &[], "!2 instances; choose with --instance: \"one\", \"Two\""),
        (named, &["instance=two"], SHOP),
        (named, &["instance=2"], SHOP),
        (named, &["instance=3"], "!no instance \"3\""),
        ("1 3\n9 9 9\n3 2\n1 2 3\n4 5 6\n", &["instance=2"], SHOP),
        ("3 2\n1 2 3\n4 5 6\n", &["instance=2"], "!no instance \"2\""),
    ]);
}

#[test]
fn faults_are_refused() {
    File("in.txt").check(&[
        ("2 2\n0 5 1 7\n1 6 0 8\n", &[], "!line 3: job 2 visits the machines in another order"),
        ("2 2 1 1 1\nTimes\n5 6\n7 8\nMachines\n1 2\n2 1\n", &[], "!job shop"),
        ("2 3\n5 6 7\n7 8 9\n1 2 3\n3 2 1\n", &[], "!job shop"),
        ("2 2\n0 5 0 7\n0 6 1 8\n", &[], "!line 2: as pairs"),
        ("3 2\n1 2 3\n4 5\n", &[], "!line 3: this row has 2 numbers where 3"),
        ("3 2\n1 2 3\n4 S 6\n", &[], "!line 3, number 2: \"S\" is not a number"),
        ("3 2\n1 2 3\n4 -5 6\n", &[], "!line 3, number 2: -5 is negative"),
        ("4 3\n1 2 3\n4 5 6\n", &[], "!promises 4 jobs and 3 machines and has 2 rows"),
        ("3 2\n1 2 3\n4 5 6\n", &["network"], "!use `schedule`"),
    ]);
}

#[test]
fn what_follows_the_times_is_left_out_with_a_word() {
    let answers =
        "data.0:\n3 2\n1 4\n2 5\n3 6\n\nneh:\n16\n1 2 3\n\ndata.1:\n1 1\n9\n\nneh:\n9\n1\n";
    File("in.txt").check(&[
        (
            "3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6\nReldue\n-1 20 -1 1\n-1 15 -1 2\n-1 30 -1 1\n",
            &[],
            &format!("{SHOP} ~ \"Reldue\""),
        ),
        (answers, &["instance=1"], &format!("{SHOP} ~ \"neh:\"")),
        (answers, &[], "!2 instances"),
        ("2 3\n1 2 3\n4 5 6\n", &[], "M1 M2 M3 | j1 1 2 3 | j2 4 5 6 ~ --rows machines"),
        ("2 3\n1 2 3\n4 5 6\n", &["rows=machines"], &format!("{SHOP} ~ swapped")),
        (
            "Jobs, Machines, seeds\n2 2 11 22 12 10\nTimes\n3 1\n2 2\nMachines\n1 2\n2 1\n",
            &[],
            "!job shop",
        ),
    ]);
}
