//! The commonest kind of arc, read in one pass: plain ids, plain numbers and no other keys.
//!
//! Anything else is left to the general reader, which gives the same result for these.

use pathshop_table_reader::cell::short_number;

use super::scan::Scanner;

pub(super) struct PlainArc<'a> {
    pub(super) id: Option<&'a str>,
    pub(super) ends: [&'a str; 2],
}

/// Reads the object that comes next, with its times into `times`. After `None` the scanner stands
/// anywhere.
#[inline]
pub(super) fn read<'a>(scanner: &mut Scanner<'a>, times: &mut Vec<f64>) -> Option<PlainArc<'a>> {
    let (mut id, mut from, mut to) = (None, None, None);
    times.clear();
    scanner.list(*b"{}", |scanner| {
        scanner.peek()?;
        let name = if scanner.skip_word(b"\"from\":") {
            &mut from
        } else if scanner.skip_word(b"\"to\":") {
            &mut to
        } else if scanner.skip_word(b"\"id\":") {
            &mut id
        } else if scanner.skip_word(b"\"times\":") && times.is_empty() {
            scanner.list(*b"[]", |scanner| {
                short_number(scanner.value(0)?).map(|time| times.push(time))
            })?;
            return (!times.is_empty()).then_some(());
        } else {
            return None;
        };
        name.replace(scanner.plain_name()?).is_none().then_some(())
    })?;
    Some(PlainArc { id, ends: [from?, to?] })
}
