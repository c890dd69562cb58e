//! The words that messages share: quoted text, short lists and the nearest name.

/// A list in a message shows at most this many names.
const MOST_NAMES: usize = 40;

/// Text from a file in quotes, cut short and with control characters escaped.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first names in quotes, and how many more there are.
pub fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    list(
        &mut names
            .into_iter()
            .enumerate()
            .map(|(at, name)| if at < MOST_NAMES { quoted(name.as_ref()) } else { String::new() }),
    )
}

/// The part of [`listed`] that need not be compiled again for each kind of list.
fn list(names: &mut dyn Iterator<Item = String>) -> String {
    let shown: Vec<_> = names.take(MOST_NAMES).collect();
    match names.count() {
        0 if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A count with its noun: "1 arc", "2 arcs".
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{count} vertices"),
        _ => format!("{count} {noun}s"),
    }
}

/// The name that `word` is most likely a misspelling of, if any is near.
pub fn misspelling_of<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest(word, &mut names.into_iter())
}

fn nearest<'a>(word: &str, names: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    let reach = (length / 3).clamp(1, 4);
    let near = |name: &&str| length <= 100 && name.chars().count().abs_diff(length) <= reach;
    let distances =
        names.filter(near).map(|name| (strsim::osa_distance(&word, &name.to_lowercase()), name));
    let (distance, name) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= reach && distance < length).then_some(name)
}

/// "did you mean ...?" for a misspelling of a name or for a part of one.
pub fn did_you_mean(word: &str, names: &[&str]) -> Option<String> {
    let part = word.to_lowercase();
    let holds = |name: &&str| part.len() >= 3 && name.to_lowercase().contains(&part);
    let name = nearest(word, &mut names.iter().copied())
        .or_else(|| names.iter().copied().filter(holds).min_by_key(|name| name.len()))?;
    Some(format!("did you mean {}?", quoted(name)))
}

/// The nearest name, or else all of them.
pub fn choices(word: &str, names: &[&str]) -> String {
    did_you_mean(word, names).unwrap_or_else(|| format!("choose from {}", listed(names)))
}
