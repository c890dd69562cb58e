//! A message names an option as its caller would give it.

use pathshop_message::{Dialect, hint, message};

#[test]
fn a_hint_is_a_flag_or_a_keyword_with_its_value() {
    for (hint, flag, keyword) in [
        (hint!("from"), "--from", "`source`"),
        (hint!("to"), "--to", "`target`"),
        (hint!("undirected"), "--undirected", "`undirected=True`"),
        (hint!("rows", "jobs"), "--rows jobs", r#"`rows="jobs"`"#),
        (hint!("objective"), "--objective", "`objective`"),
        (hint!("machine", "a=1+b"), "--machine a=1+b", r#"`machines=["a=1+b"]`"#),
        (hint!("snap", "0.5"), "--snap 0.5", "`snap=0.5`"),
        (hint!("column", "from=NAME"), "--column from=NAME", r#"`columns=["from=NAME"]`"#),
        (hint!("column", "id=\"Nº a\""), r#"--column id="Nº a""#, r#"`columns=["id=\"Nº a\""]`"#),
        (hint!("time-limit"), "--time-limit", "`time_limit`"),
    ] {
        let message = message!("é: {}.", message!("try {} or {}", hint, hint));
        assert_eq!(message.worded(Dialect::CommandLine), format!("é: try {flag} or {flag}."));
        assert_eq!(message.worded(Dialect::Python), format!("é: try {keyword} or {keyword}."));
    }
    assert_eq!(hint!("time-limit").worded(Dialect::Rust), "`Request::time_limit`");
    assert_eq!(
        hint!("rows", "jobs").worded(Dialect::Rust),
        r#"`ReadOptions::set("rows", "jobs")`"#
    );
}

#[test]
fn text_that_looks_like_a_flag_stays() {
    for text in [r#"no vertex "a \" --to b""#, "as `pathshop solve --json`", "a--b.csv -- 5\" é --"]
    {
        let worded = [Dialect::Python, Dialect::Rust].map(|it| message!("{}", text).worded(it));
        assert_eq!(worded, [text; 2]);
    }
}
