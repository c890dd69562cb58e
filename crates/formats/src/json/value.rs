//! JSON values that stay text until they are asked for.
//!
//! So a million arcs need no tree, keys may come in any order, and every value knows its line.

use std::borrow::Cow;
use std::collections::HashSet;

use pathshop_message::{Error, Result, fault, quoted};
use pathshop_table_reader::cell::{clean, flag, plain_number, table_id, trim};
use pathshop_table_reader::input::line_at;
use pathshop_table_reader::{limits, memory};
use serde::de::IgnoredAny;

use super::records::WRAPPERS;
use super::scan::Scanner;

/// One value, as a part of its document.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    document: &'a str,
    text: &'a str,
}

/// The members of an object, in the order written.
#[derive(Clone)]
pub(super) struct Object<'a> {
    document: &'a str,
    fields: Vec<(Cow<'a, str>, &'a str)>,
}

/// A whole text whose syntax is sound.
pub(super) enum Document<'a> {
    Object(Object<'a>),
    Other(Value<'a>),
}

impl<'a> Document<'a> {
    /// The object of a text whose last list seems to be its `arcs`, without a pass over those.
    ///
    /// Reading the arcs then checks their syntax, and that their list ends where it was taken to.
    pub(super) fn around_arcs(document: &'a str) -> Option<Object<'a>> {
        let end = memchr::memrchr(b']', document.as_bytes())? + 1;
        let last_item =
            &document.as_bytes()[memchr::memrchr(b'{', &document.as_bytes()[..end])?..end];
        memchr::memmem::find(last_item, b"\"from\"")?;
        let (mut scanner, mut fields) = (Scanner::new(document), Vec::new());
        scanner.object_around("\"arcs\"", end, |key, value| {
            fields.push((unquoted(key).unwrap_or(key.into()), value))
        })?;
        let object = Object { document, fields };
        (scanner.is_at_end() && object.refuse_repeats().is_ok() && object.get("arcs").is_some())
            .then_some(object)
    }

    /// `None` where the text is not JSON, which [`syntax_error`] then describes.
    pub(super) fn parse(document: &'a str) -> Option<Result<Self>> {
        let mut scanner = Scanner::new(document);
        let parsed = if scanner.peek()? == b'{' {
            let mut object = Object { document, fields: Vec::new() };
            object.fill(&mut scanner)?;
            object.refuse_repeats().map(|()| Self::Object(object))
        } else {
            Ok(Self::Other(Value { document, text: scanner.value(0)? }))
        };
        scanner.is_at_end().then_some(parsed)
    }
}

impl<'a> Object<'a> {
    /// The value of a key, unless it is `null`.
    pub(super) fn get(&self, key: &str) -> Option<Value<'a>> {
        let (_, value) = self.members().find(|&(name, _)| name == key)?;
        value.unless_null()
    }

    pub(super) fn members(&self) -> impl Iterator<Item = (&str, Value<'a>)> + Clone {
        self.fields
            .iter()
            .map(|(key, text)| (key.as_ref(), Value { document: self.document, text }))
    }

    pub(super) fn document_bytes(&self) -> usize {
        self.document.len()
    }

    /// With the members of its `data`, or the like, beside its own.
    pub(super) fn unwrapped(&self) -> Result<Cow<'_, Self>> {
        let is_wrapper =
            |(key, text): &(Cow<str>, &str)| text.starts_with('{') && WRAPPERS.contains(&&**key);
        let Some(at) = self.fields.iter().position(is_wrapper) else {
            return Ok(Cow::Borrowed(self));
        };
        let mut flat = self.clone();
        let inner = Value { document: self.document, text: flat.fields.remove(at).1 }.object()?;
        flat.fields.extend(inner.fields);
        Ok(Cow::Owned(flat))
    }

    /// With another object's member of this key, too.
    pub(super) fn with(mut self, other: &Self, key: &str) -> Self {
        self.fields.extend(other.fields.iter().find(|(own, _)| own == key).cloned());
        self
    }

    /// Becomes the object that comes next.
    pub(super) fn read_next(&mut self, scanner: &mut Scanner<'a>) -> Result<()> {
        let mut start = scanner.clone();
        if self.fill(scanner).is_some() {
            return self.refuse_repeats();
        }
        let found = start.value(0).map(|text| Value { document: self.document, text });
        Err(found
            .map_or_else(|| fault!("this is not JSON"), |found| found.expected("an object in { }")))
    }

    /// Takes the members of the object that comes next.
    #[inline(always)]
    fn fill(&mut self, scanner: &mut Scanner<'a>) -> Option<()> {
        self.fields.clear();
        scanner
            .object(0, |key, value| self.fields.push((unquoted(key).unwrap_or(key.into()), value)))
    }

    /// JSON leaves open which of two values of one key holds.
    #[inline]
    fn refuse_repeats(&self) -> Result<()> {
        let mut seen = HashSet::new();
        for (at, (key, value)) in self.members().enumerate() {
            let is_repeat = match self.fields.len() {
                ..=16 => self.fields[..at].iter().any(|(earlier, _)| earlier == key),
                _ => !seen.insert(key),
            };
            if is_repeat {
                return Err(value.locate(fault!("the key {} comes twice; keep one", quoted(key))));
            }
        }
        Ok(())
    }
}

impl<'a> Value<'a> {
    pub(super) fn text(self) -> &'a str {
        self.text
    }

    pub(super) fn is_number(self) -> bool {
        self.text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    pub(super) fn unless_null(self) -> Option<Self> {
        (self.text != "null").then_some(self)
    }

    pub(super) fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    pub(super) fn is_matrix(self) -> bool {
        self.text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['))
    }

    pub(super) fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub(super) fn object(self) -> Result<Object<'a>> {
        let mut object = Object { document: self.document, fields: Vec::new() };
        object
            .fill(&mut Scanner::new(self.text))
            .ok_or_else(|| self.expected("an object in { }"))?;
        object.refuse_repeats()?;
        Ok(object)
    }

    /// The first item of a list, if that is an object.
    pub(super) fn first_object(self) -> Result<Option<Object<'a>>> {
        let items = self.text.strip_prefix('[').ok_or_else(|| self.expected("a list in [ ]"))?;
        let first = Self { text: items.trim_start(), ..self };
        first.is_object().then(|| first.object()).transpose()
    }

    pub(super) fn array(self) -> Result<Vec<Self>> {
        let mut items = Vec::new();
        self.items_into(&mut items)?;
        Ok(items)
    }

    /// As [`Value::array`], into a list that is used again and again.
    #[inline]
    pub(super) fn items_into(self, items: &mut Vec<Self>) -> Result<()> {
        items.clear();
        let mut failure = None;
        let listed = Scanner::new(self.text).list(*b"[]", |scanner| {
            memory::reserve(items, 1).map_err(|error| failure = Some(error)).ok()?;
            items.push(Self { text: scanner.value(0)?, ..self });
            Some(())
        });
        listed.ok_or_else(|| failure.unwrap_or_else(|| self.expected("a list in [ ]")))
    }

    /// Visits the objects of a list without holding them all, each with its number from 1.
    pub(super) fn each_object(
        self,
        mut visit: impl FnMut(usize, &Object<'a>) -> Result<()>,
    ) -> Result<()> {
        self.visit_objects(&mut visit)
    }

    /// The loop of [`Value::each_object`], which is compiled once for all visitors.
    fn visit_objects(self, visit: &mut dyn FnMut(usize, &Object<'a>) -> Result<()>) -> Result<()> {
        let mut object = self.no_object();
        self.each_item(|number, scanner| {
            object.read_next(scanner)?;
            visit(number, &object)
        })
    }

    /// Has `read` take each item of a list from the scanner, with its number from 1.
    #[inline]
    pub(super) fn each_item(
        self,
        mut read: impl FnMut(usize, &mut Scanner<'a>) -> Result<()>,
    ) -> Result<()> {
        let (mut scanner, mut number, mut failure) = (Scanner::new(self.text), 0, None);
        let listed = scanner.list(*b"[]", |scanner| {
            number += 1;
            read(number, scanner).map_err(|error| failure = Some(error)).ok()
        });
        let listed = listed.filter(|()| scanner.is_at_end());
        listed.ok_or_else(|| failure.unwrap_or_else(|| self.expected("a list of objects in [ ]")))
    }

    /// An empty object of this document, for [`Object::read_next`].
    pub(super) fn no_object(self) -> Object<'a> {
        Object { document: self.document, fields: Vec::new() }
    }

    /// Another part of the same document.
    pub(super) fn beside(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    /// A number, also where it is in quotes. The error has no place yet.
    #[inline]
    pub(super) fn bare_number(self) -> Result<f64> {
        match self.string() {
            Some(text) => plain_number(trim(&text)),
            None => plain_number(if self.text == "null" { "" } else { self.text }),
        }
    }

    pub(super) fn number(self) -> Result<f64> {
        self.bare_number().map_err(|error| self.locate(error))
    }

    pub(super) fn flag(self) -> Result<bool> {
        flag(&self.string().unwrap_or(self.text.into())).map_err(|error| self.locate(error))
    }

    /// A string or a number, as an id or a name.
    #[inline]
    pub(super) fn id(self) -> Result<Cow<'a, str>> {
        self.as_id().ok_or_else(|| self.expected("a name in quotes, or a number"))
    }

    /// As [`Value::id`] without the error, whose place costs a pass over the document.
    #[inline]
    pub(super) fn as_id(self) -> Option<Cow<'a, str>> {
        let id = match self.string() {
            Some(Cow::Borrowed(text)) => clean(text),
            Some(Cow::Owned(text)) => clean(&text).into_owned().into(),
            None if self.is_number() => table_id(self.text),
            None => return None,
        };
        (!id.is_empty()).then_some(id)
    }

    pub(super) fn expected(self, what: &str) -> Error {
        let found: String = self.text.chars().take(30).filter(|c| !c.is_control()).collect();
        self.locate(fault!("this must be {what}, and is {found}"))
    }

    /// Gives an error this value's place.
    pub(super) fn locate(self, error: Error) -> Error {
        error.at(self.place())
    }

    pub(super) fn place(self) -> String {
        place(self.document, self.offset())
    }

    pub(super) fn offset(self) -> usize {
        self.text.as_ptr().addr() - self.document.as_ptr().addr()
    }

    /// The text between the quotes, if it is a string.
    #[inline]
    pub(super) fn string(self) -> Option<Cow<'a, str>> {
        unquoted(self.text)
    }
}

#[inline(always)]
fn unquoted(text: &str) -> Option<Cow<'_, str>> {
    let inside = text.strip_prefix('"')?.strip_suffix('"')?;
    if inside.bytes().all(|byte| byte != b'\\') {
        return Some(inside.into());
    }
    serde_json::from_str::<String>(text).ok().map(Cow::Owned)
}

/// Why a text is not JSON, or is nested too deeply.
pub(super) fn syntax_error(text: &str) -> Error {
    let mut scanner = Scanner::new(text);
    let stops_at_bracket =
        scanner.value(0).is_none() && matches!(scanner.peek(), Some(b'[' | b'{'));
    let head = &text[..text.floor_char_boundary(scanner.offset() + 1)];
    // The scanner refuses sound JSON for its depth alone.
    let error =
        serde_json::from_str::<IgnoredAny>(if stops_at_bracket { head } else { text }).err();
    let Some(error) = error.filter(|error| !(stops_at_bracket && error.is_eof())) else {
        return limits::too_deep().on_line(line_at(text, scanner.offset()));
    };
    let above = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = above.map(str::len).sum::<usize>() + error.column();
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let error = if error.is_eof() {
        fault!("the JSON ends too soon; close its brackets, or copy the file again")
    } else {
        fault!(
            "this is not JSON ({message}); JSON has no comments, and no comma after the last item"
        )
    };
    error.at(place(text, offset.saturating_sub(1)))
}

fn place(document: &str, offset: usize) -> String {
    let before = &document[..document.floor_char_boundary(offset)];
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
    format!("line {}, character {column}", line_at(document, offset))
}
