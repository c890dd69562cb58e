//! Serde visitors that split JSON into its parts without copying them.

use std::borrow::Cow;
use std::sync::mpsc::sync_channel;
use std::{fmt, thread};

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

pub(super) type Fields<'a> = Vec<Field<'a>>;
type Field<'a> = (Cow<'a, str>, &'a RawValue);

const BATCH: usize = 1024;
/// From this many bytes on, a list is worth a second thread.
const LONG: usize = 1 << 20;

/// Gives `visit` the members of each object of a list in turn, for as long as it returns true.
///
/// A long list is split on a second thread while the first takes in what has been split.
pub(super) fn objects<'a>(
    text: &'a str,
    mut visit: impl FnMut(&mut dyn Iterator<Item = Field<'a>>) -> bool,
) -> serde_json::Result<()> {
    let mut take = |(fields, counts): Batch<'a>| {
        let mut fields = fields.into_iter();
        counts.into_iter().all(|count| visit(&mut fields.by_ref().take(count)))
    };
    let parser = || serde_json::Deserializer::from_str(text);
    thread::scope(|scope| {
        let (sender, batches) = sync_channel(16);
        let split = move || parser().deserialize_seq(Objects(|batch| sender.send(batch).is_ok()));
        match (text.len() >= LONG).then(|| thread::Builder::new().spawn_scoped(scope, split)) {
            Some(Ok(splitter)) => {
                batches.into_iter().all(take);
                splitter.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            _ => parser().deserialize_seq(Objects(&mut take)),
        }
    })
}

/// Adds to a list the members of one object.
pub(super) struct Members<'f, 'a>(pub(super) &'f mut Fields<'a>);

/// Hands the objects of a list to a function in batches, for as long as it returns true.
struct Objects<F>(F);

/// The members of several objects, and how many each has.
type Batch<'a> = (Fields<'a>, Vec<usize>);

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
        while let Some((Key(key), value)) = map.next_entry()? {
            self.0.push((key, value));
        }
        Ok(())
    }
}

impl<'a, F: FnMut(Batch<'a>) -> bool> Visitor<'a> for Objects<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of objects in [ ]")
    }

    fn visit_seq<S: SeqAccess<'a>>(mut self, mut list: S) -> Result<(), S::Error> {
        loop {
            let (mut fields, mut counts) =
                (Fields::with_capacity(4 * BATCH), Vec::with_capacity(BATCH));
            let mut next = Ok(Some(()));
            while counts.len() < BATCH {
                let before = fields.len();
                next = list.next_element_seed(Members(&mut fields));
                let Ok(Some(())) = next else { break };
                counts.push(fields.len() - before);
            }
            // The objects before a fault go first, so that the earliest fault is the one named.
            if !self.0((fields, counts)) {
                return Err(S::Error::custom("stopped"));
            } else if next?.is_none() {
                return Ok(());
            }
        }
    }
}
