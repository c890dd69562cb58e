//! The limits on input, which `docs/formats.md` states.

use pathshop_message::{Error, Result, fault};

/// The most bytes of one unpacked file. It lets a position in a file fit 32 bits.
pub(crate) const FILE_BYTES: usize = 4_000_000_000;
/// The most arcs, vertices or jobs.
const ITEMS: usize = 100_000_000;
const MACHINES: usize = 10_000;
/// The most cells of one row. A table may have a column for each job.
pub(crate) const ROW_WIDTH: usize = 1_000_000;
/// The deepest nesting of JSON or XML.
pub const NESTING: usize = 64;
/// The most characters of one formula.
pub(crate) const FORMULA: usize = 4096;
/// The most brackets of a formula that may stand inside each other.
pub(crate) const BRACKETS: usize = 32;
/// Packed data may always grow to this many bytes.
const FREE_BYTES: usize = 32 << 20;
/// Larger data may grow to this many times its packed size. Real networks grow 3 to 30 times.
const EXPANSION: usize = 100;

#[inline]
pub(crate) fn file_bytes(bytes: usize) -> Result<()> {
    within(bytes, FILE_BYTES, "bytes", "cut it down to the region of the trip")
}

/// Refuses too many arcs, vertices or jobs. `what` says which of them are counted.
pub fn items(count: usize, what: &str) -> Result<()> {
    within(count, ITEMS, what, "check the count, or cut the instance down")
}

/// Refuses too many machines.
pub fn machines(count: usize) -> Result<()> {
    within(count, MACHINES, "machines", "check that jobs and machines are not swapped")
}

#[inline]
pub(crate) fn row_width(cells: usize) -> Result<()> {
    within(cells, ROW_WIDTH, "columns", "check the delimiter and the line ends")
}

/// Refuses JSON or XML that is nested too deeply.
pub fn nesting(depth: usize) -> Result<()> {
    if depth > NESTING { Err(too_deep()) } else { Ok(()) }
}

/// The error for JSON or XML that is nested too deeply.
pub fn too_deep() -> Error {
    fault!(
        Limit,
        "{} levels of nesting are more than the limit of {NESTING}; no instance needs more than a few",
        NESTING + 1
    )
}

/// Refuses a compression bomb while it is still small.
pub fn expansion(packed: usize, unpacked: usize) -> Result<()> {
    if unpacked > FREE_BYTES && unpacked / EXPANSION > packed {
        return Err(fault!(
            Limit,
            "it unpacks to more than {EXPANSION} times its size, which is the limit; \
             if you trust it, give the data as a plain file"
        ));
    }
    file_bytes(unpacked)
}

#[inline]
fn within(count: usize, limit: usize, what: &str, mend: &str) -> Result<()> {
    if count > limit {
        return Err(fault!(Limit, "{count} {what} are more than the limit of {limit}; {mend}"));
    }
    Ok(())
}
