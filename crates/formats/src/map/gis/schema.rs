//! The columns of an SQLite table, from the statement that created it.

/// SQLite allows no more columns than this, unless it was built to.
const MOST_COLUMNS: usize = 2000;

pub(super) struct Column {
    pub(super) name: String,
    /// Whether it is the row's key, which a record does not hold again.
    pub(super) is_key: bool,
    /// Whether its type is a float of 32 bits, which is stored as one of 64.
    pub(super) is_narrow: bool,
    /// Its value in the rows that are older than it.
    pub(super) default: Option<String>,
}

/// A word, a sign, or a text in quotes.
struct Token {
    text: String,
    is_quoted: bool,
}

impl Token {
    fn is(&self, word: &str) -> bool {
        !self.is_quoted && self.text.eq_ignore_ascii_case(word)
    }
}

/// The columns that a record holds, in order.
pub(super) fn columns(statement: &str) -> Vec<Column> {
    const CONSTRAINTS: [&str; 5] = ["constraint", "primary", "unique", "check", "foreign"];
    let definitions = definitions(statement);
    let after = |definition: &'_ [Token], word| {
        definition.iter().position(|it| it.is(word)).map(|at| at + 1)
    };
    let (constraints, own): (Vec<_>, Vec<_>) =
        definitions.iter().partition(|it| CONSTRAINTS.iter().any(|word| it[0].is(word)));
    // In `PRIMARY KEY (fid)`, the bracket and the column follow the two words.
    let key = constraints.iter().find_map(|it| it.get(after(it, "primary")? + 2));
    let column = |definition: &Vec<Token>| {
        let (name, rest) = definition.split_first()?;
        let has_type = |word| rest.first().is_some_and(|it| it.is(word));
        let is_primary = after(rest, "primary").is_some()
            || key.is_some_and(|key| key.text.eq_ignore_ascii_case(&name.text));
        let default =
            after(rest, "default").and_then(|at| rest[at..].iter().find(|it| !it.is("(")));
        let is_computed = after(rest, "as")
            .is_some_and(|at| rest.get(at).is_some_and(|it| it.is("(")))
            && after(rest, "stored").is_none();
        (!is_computed).then(|| Column {
            name: name.text.clone(),
            is_key: is_primary && has_type("integer"),
            is_narrow: has_type("float"),
            default: default.filter(|it| !it.is("null")).map(|it| it.text.clone()),
        })
    };
    own.into_iter().filter_map(column).take(MOST_COLUMNS).collect()
}

/// The tokens of each item between the statement's outer brackets. No item is empty.
fn definitions(mut statement: &str) -> Vec<Vec<Token>> {
    let (mut all, mut depth) = (vec![Vec::new()], 0);
    while let Some(token) = token(&mut statement) {
        let is_inside = depth > 0;
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        match all.last_mut() {
            _ if is_inside && depth == 0 => break,
            _ if depth == 1 && token.is(",") => all.push(Vec::new()),
            Some(last) if is_inside => last.push(token),
            _ => {}
        }
    }
    all.retain(|definition| !definition.is_empty());
    all
}

/// Takes the next token off a text, and passes over spaces and comments.
fn token(rest: &mut &str) -> Option<Token> {
    loop {
        *rest = rest.trim_start();
        let comments = [("--", "\n"), ("/*", "*/")];
        let Some((_, end)) = comments.iter().find(|(start, _)| rest.starts_with(start)) else {
            break;
        };
        *rest = rest[2..].split_once(end)?.1;
    }
    let first = rest.chars().next()?;
    if !"\"'`[".contains(first) {
        let end = rest.find(|c: char| c.is_whitespace() || "(),\"'`[".contains(c));
        let text;
        (text, *rest) = rest.split_at(end.unwrap_or(rest.len()).max(first.len_utf8()));
        return Some(Token { text: text.to_owned(), is_quoted: false });
    }
    let (close, mut text) = (if first == '[' { ']' } else { first }, String::new());
    loop {
        let part;
        (part, *rest) = rest[1..].split_once(close)?;
        text += part;
        // A quote within quotes is written twice.
        if !rest.starts_with(close) {
            return Some(Token { text, is_quoted: true });
        }
        text.push(close);
    }
}
