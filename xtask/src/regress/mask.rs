//! Hides what differs from run to run, from release to release, or with every change to the order of a search.

use std::sync::LazyLock;

use regex_lite::Regex;

const MASKS: [(&str, &str); 6] = [
    (r#"("program": "pathshop )[^"]+"#, "${1}_"),
    (r#"("(?:seconds|work)": )[-+.e\d]+"#, "${1}_"),
    (r#"("history": )\[[^\]]*\]"#, "${1}_"),
    // The summary's line on the search.
    (r"(?m)^(Search +\S+, )[-.e\d]+ m?s", "${1}_ s"),
    // The log of --verbose.
    (r"(?m)(?:^! +[.\d]+ s  .*\n)+", "! [progress]\n"),
    // The tenth column of a batch's table.
    (
        r"(?m)^((?:[^,\n]*,){3}(?:optimal|feasible|infeasible|unknown)(?:,[^,\n]*){5},)[.\d]+",
        "${1}_",
    ),
];

pub(super) fn mask(transcript: &str) -> String {
    static PATTERNS: LazyLock<[Regex; MASKS.len()]> =
        LazyLock::new(|| MASKS.map(|(pattern, _)| Regex::new(pattern).expect("a valid pattern")));
    let apply = |text: String, (pattern, (_, mask)): (&Regex, _)| {
        pattern.replace_all(&text, mask).into_owned()
    };
    PATTERNS.iter().zip(MASKS).fold(transcript.to_owned(), apply)
}
