//! The words that messages share: quoted text, short lists and the nearest name.

/// Text from a file in quotes, cut short and with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first names in quotes, and how many more there are.
pub(crate) fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(40).map(|name| quoted(name.as_ref())).collect();
    match names.count() {
        0 if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A count with its noun: "1 arc", "2 arcs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}

/// The name that `word` is most likely a misspelling of, if any is near.
pub(crate) fn misspelling_of<'a>(
    word: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let reach = (length / 3).clamp(1, 4);
    let near = |name: &&str| length <= 100 && name.chars().count().abs_diff(length) <= reach;
    let distances = names
        .into_iter()
        .filter(near)
        .map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name));
    let (distance, name) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= reach && distance < length).then_some(name)
}

/// "did you mean ...?" for a misspelling of a name or for a part of one.
pub(crate) fn did_you_mean<'a>(
    word: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Option<String> {
    let part = word.to_lowercase();
    let holds = |name: &&str| part.len() >= 3 && name.to_lowercase().contains(&part);
    let name = misspelling_of(word, names.clone())
        .or_else(|| names.filter(holds).min_by_key(|name| name.len()))?;
    Some(format!("did you mean {}?", quoted(name)))
}

/// The nearest name, or else all of them.
pub(crate) fn choices<'a>(word: &str, names: impl Iterator<Item = &'a str> + Clone) -> String {
    did_you_mean(word, names.clone()).unwrap_or_else(|| format!("choose from {}", listed(names)))
}
