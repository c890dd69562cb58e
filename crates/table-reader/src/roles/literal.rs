//! A table whose header marks every column, so that nothing in it has to be guessed.
//!
//! `convert` writes this form where names would mislead the other rules, as a job called `sum`
//! does.

use pathshop_message::Result;

use super::{line, places, times};
use crate::names::Extra;
use crate::{Code, Form, Kind, Reading, Role, Roles, Sheet};

/// The heading of the first column, in a table of jobs and in a table of arcs.
pub const LITERAL_IDS: [&str; 2] = ["job:id", "arc:id"];

/// The delimiter of a text that begins as such a table does.
pub fn literal_delimiter(text: &str) -> Option<u8> {
    let rest = LITERAL_IDS.iter().find_map(|id| text.strip_prefix(id))?;
    rest.bytes().next().filter(|delimiter| b",;\t|".contains(delimiter))
}

/// Whether these names are the header of such a table.
pub(crate) fn is_header(names: &[String]) -> bool {
    let is_of_jobs = |name: &String| {
        matches!(
            Extra::named(name),
            Some(
                Extra::Machine(_)
                    | Extra::Line(_)
                    | Extra::Setup(_)
                    | Extra::Entry(..)
                    | Extra::TimeUnit
            )
        )
    };
    match names {
        [id, rest @ ..] if id == LITERAL_IDS[0] => rest.iter().all(is_of_jobs),
        [id, from, to, rest @ ..] if [id, from, to] == [LITERAL_IDS[1], "from", "to"] => {
            rest.iter().all(|name| name == "geometry" || Extra::named(name).is_some())
        }
        _ => false,
    }
}

/// Gives each column the role that its name says. Every row is data.
pub(super) fn assign(sheet: &Sheet, roles: &mut Roles, reading: &mut Reading) -> Result<Form> {
    let is_network = sheet.names[0] == LITERAL_IDS[1];
    reading.holds(if is_network { Kind::Network } else { Kind::Jobs })?;
    for (column, name) in sheet.names.iter().enumerate() {
        let role = match column {
            0 => Role::Id { is_strict: true },
            1 | 2 if is_network => Role::End(column - 1),
            _ if Extra::named(name) == Some(Extra::Directed) => Role::Direction(Code::Directed),
            _ => continue,
        };
        roles.give(column, role, "its name says so");
    }
    places::extras(sheet, roles);
    places::geometry(sheet, roles);
    line::asked(sheet, roles, reading);
    times::find(sheet, roles, is_network, reading)?;
    Ok(if is_network { Form::Arcs([1, 2]) } else { Form::Jobs })
}
