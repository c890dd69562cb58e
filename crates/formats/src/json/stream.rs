//! Serde visitors that split JSON into its parts without copying them.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

pub(super) type Fields<'a> = Vec<(Cow<'a, str>, &'a RawValue)>;

/// Fills a list with the members of one object.
pub(super) struct Members<'f, 'a>(pub(super) &'f mut Fields<'a>);

/// Hands each object of a list to a function, which gives the buffer back to go on.
pub(super) struct Objects<F>(pub(super) F);

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> DeserializeSeed<'a> for Members<'_, 'a> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_map(self)
    }
}

impl<'a> Visitor<'a> for Members<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object in { }")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<(), M::Error> {
        self.0.clear();
        while let Some((Key(key), value)) = map.next_entry()? {
            self.0.push((key, value));
        }
        Ok(())
    }
}

impl<'a, F: FnMut(usize, Fields<'a>) -> Option<Fields<'a>>> Visitor<'a> for Objects<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of objects in [ ]")
    }

    fn visit_seq<S: SeqAccess<'a>>(mut self, mut list: S) -> Result<(), S::Error> {
        let (mut fields, mut number) = (Fields::new(), 0);
        while list.next_element_seed(Members(&mut fields))?.is_some() {
            number += 1;
            fields = self.0(number, fields).ok_or_else(|| S::Error::custom("stopped"))?;
        }
        Ok(())
    }
}
