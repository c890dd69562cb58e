//! Finds where JSON values end, and checks their syntax on the way.
//!
//! It copies nothing and builds nothing, which makes it several times quicker than a general
//! parser on a million arcs. Where it finds a fault, `serde_json` is asked to describe it.

use pathshop_table_reader::limits;

/// A place in a text. Each method gives `None` where the text is not JSON.
#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The number of bytes read.
    pub(super) fn offset(&self) -> usize {
        self.at
    }

    pub(super) fn is_at_end(&mut self) -> bool {
        self.peek().is_none()
    }

    /// The next byte that is no space.
    #[inline(always)]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\n' | b'\t' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, wanted: u8) -> Option<()> {
        (self.peek()? == wanted).then(|| self.at += 1)
    }

    /// Passes over exactly these bytes, if they come next.
    #[inline(always)]
    pub(super) fn skip_word<const N: usize>(&mut self, word: &[u8; N]) -> bool {
        let found = self.text.as_bytes().get(self.at..).and_then(<[u8]>::first_chunk) == Some(word);
        self.at += if found { N } else { 0 };
        found
    }

    /// A whole number, or a string of visible ASCII characters without its quotes.
    #[inline(always)]
    pub(super) fn plain_name(&mut self) -> Option<&'a str> {
        if self.peek()? != b'"' {
            return self.value(0).filter(|name| name.bytes().all(|byte| byte.is_ascii_digit()));
        }
        let start = self.at + 1;
        let is_plain = |byte: &u8| byte.is_ascii_graphic() && !matches!(byte, b'"' | b'\\');
        self.at = start + self.text.as_bytes()[start..].iter().position(|byte| !is_plain(byte))?;
        let name = self.text.get(start..self.at).filter(|name| !name.is_empty())?;
        self.skip(|byte| byte == b'"').then_some(name)
    }

    /// As [`Scanner::object`] for a whole document, but the list under `key` is taken to reach to
    /// this byte, unread and unchecked.
    pub(super) fn object_around(
        &mut self,
        key: &str,
        end: usize,
        mut member: impl FnMut(&'a str, &'a str),
    ) -> Option<()> {
        self.list(*b"{}", |scanner| {
            let own = scanner.value(0).filter(|own| own.starts_with('"'))?;
            scanner.take(b':')?;
            if own == key && scanner.peek()? == b'[' {
                member(own, scanner.text.get(scanner.at..end)?);
                scanner.at = end;
            } else {
                member(own, scanner.value(1)?);
            }
            Some(())
        })
    }

    /// Calls `item` at each item between the brackets, to read it.
    #[inline(always)]
    pub(super) fn list(
        &mut self,
        [open, close]: [u8; 2],
        mut item: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.take(open)?;
        if self.take(close).is_some() {
            return Some(());
        }
        loop {
            item(self)?;
            let next = self.peek()?;
            self.at += 1;
            if next != b',' {
                return (next == close).then_some(());
            }
        }
    }

    /// Visits each key, still in its quotes, with its value. The object lies `depth` levels deep.
    #[inline(always)]
    pub(super) fn object(
        &mut self,
        depth: usize,
        mut member: impl FnMut(&'a str, &'a str),
    ) -> Option<()> {
        self.list(*b"{}", |scanner| {
            scanner.peek().filter(|&byte| byte == b'"')?;
            let start = scanner.at;
            scanner.string()?;
            let key = scanner.text.get(start..scanner.at)?;
            scanner.take(b':')?;
            member(key, scanner.value(depth + 1)?);
            Some(())
        })
    }

    /// The text of the next value, which lies within `depth` lists and objects.
    #[inline(always)]
    pub(super) fn value(&mut self, depth: usize) -> Option<&'a str> {
        let first = self.peek()?;
        let start = self.at;
        match first {
            b'"' => self.string()?,
            b'-' | b'0'..=b'9' => self.number()?,
            _ => self.other(first, depth)?,
        }
        self.text.get(start..self.at)
    }

    fn other(&mut self, first: u8, depth: usize) -> Option<()> {
        match first {
            b'[' | b'{' if depth >= limits::NESTING => None,
            b'[' => self.list(*b"[]", |scanner| scanner.value(depth + 1).map(|_| ())),
            b'{' => self.object(depth, |_, _| {}),
            _ => {
                let rest = self.text.get(self.at..)?;
                let word =
                    ["true", "false", "null"].into_iter().find(|word| rest.starts_with(word))?;
                self.at += word.len();
                Some(())
            }
        }
    }

    #[inline(always)]
    fn string(&mut self) -> Option<()> {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        let bytes = self.text.as_bytes();
        self.at += 1;
        loop {
            // Eight bytes at once: a byte's top bit is set where it is below `limit`, for the first such.
            if let Some(word) = bytes.get(self.at..).and_then(<[u8]>::first_chunk) {
                let word = u64::from_le_bytes(*word);
                let below =
                    |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word & (ONES * 0x80);
                let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
                let special = equal(b'"') | equal(b'\\') | below(word, 0x20);
                self.at += special.trailing_zeros() as usize / 8;
                if special == 0 {
                    continue;
                }
            }
            self.at += 1;
            match *bytes.get(self.at - 1)? {
                b'"' => return Some(()),
                b'\\' => self.escape()?,
                ..0x20 => return None,
                _ => {}
            }
        }
    }

    #[cold]
    fn escape(&mut self) -> Option<()> {
        self.at += match self.text.as_bytes().get(self.at..)? {
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 1,
            [b'u', rest @ ..] if rest.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 5,
            _ => return None,
        };
        Some(())
    }

    #[inline(always)]
    fn number(&mut self) -> Option<()> {
        self.skip(|byte| byte == b'-');
        if !self.skip(|byte| byte == b'0') {
            self.digits()?;
        }
        if self.skip(|byte| byte == b'.') {
            self.digits()?;
        }
        if self.skip(|byte| matches!(byte, b'e' | b'E')) {
            self.skip(|byte| matches!(byte, b'+' | b'-'));
            self.digits()?;
        }
        Some(())
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        while self.skip(|byte| byte.is_ascii_digit()) {}
        (self.at > start).then_some(())
    }

    /// Passes over the next byte if it is such a one.
    #[inline(always)]
    fn skip(&mut self, is_it: impl Fn(u8) -> bool) -> bool {
        let found = self.text.as_bytes().get(self.at).is_some_and(|&byte| is_it(byte));
        self.at += usize::from(found);
        found
    }
}

#[cfg(test)]
mod tests {
    use serde::de::IgnoredAny;

    use super::Scanner;

    #[test]
    fn it_accepts_what_serde_json_does_and_no_more() {
        let pieces = r#"{|}|[|]|,|:| |"|"key":|"a long é text"|\|\u00e9|\n|0|12|-|.|e|+|true|null"#;
        let pieces: Vec<_> = pieces.split('|').chain(["\n", "[1,2]", "{\"a\":1}"]).collect();
        let (mut rng, mut accepted) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..200_000 {
            let text: String =
                (0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let mut scanner = Scanner::new(&text);
            let is_json = scanner.value(0).is_some() && scanner.is_at_end();
            assert_eq!(is_json, serde_json::from_str::<IgnoredAny>(&text).is_ok(), "{text}");
            accepted += usize::from(is_json);
        }
        assert!(accepted > 5000, "{accepted}");
    }
}
