//! The usual names of what a vertex has.

use super::ends::FILLERS;
use crate::cell::words;

/// What a vertex can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// What people call it.
    Name,
    /// Its x, or its longitude.
    X,
    /// Its y, or its latitude.
    Y,
    /// Whether a path may only start or end there.
    Zone,
}

/// Whether a column or an attribute holds a longitude or a latitude, by its name.
pub fn names_degrees(name: &str) -> bool {
    words(name).iter().any(|word| matches!(vertex_detail(word), Some((Detail::X | Detail::Y, 0))))
}

/// What a vertex's attribute holds, and its rank among attributes that hold the same. Degrees rank
/// before projected coordinates.
pub fn vertex_detail(name: &str) -> Option<(Detail, u8)> {
    let words = words(name);
    let own =
        words.iter().skip_while(|word| words.len() > 1 && FILLERS[..6].contains(&word.as_str()));
    Some(match own.map(String::as_str).collect::<String>().as_str() {
        "name" => (Detail::Name, 0),
        "label" | "station" | "city" | "place" | "title" => (Detail::Name, 1),
        "lon" | "lng" | "long" | "longitude" => (Detail::X, 0),
        "lat" | "latitude" => (Detail::Y, 0),
        "x" | "xcoord" | "xcoordinate" | "easting" => (Detail::X, 1),
        "y" | "ycoord" | "ycoordinate" | "northing" => (Detail::Y, 1),
        "iszone" => (Detail::Zone, 0),
        _ if words.first().is_some_and(|word| word == "name") => (Detail::Name, 2),
        _ => return None,
    })
}
