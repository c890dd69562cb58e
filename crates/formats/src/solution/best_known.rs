//! A table of best-known values.

use std::collections::HashMap;
use std::path::Path;

use pathshop_message::{Error, Result, fault, hint};
use pathshop_table_reader::Kind;
use pathshop_table_reader::cell::fold;

use crate::options::ReadOptions;
use crate::read::read;

const COLUMNS: [&str; 6] = ["best_known", "upper", "best", "optimum", "makespan", "value"];
/// What the published collections add to the name of an instance to name its file.
const FILE_ENDINGS: [&str; 2] = [" gap", " net"];

/// The best-known result of each instance, by its name.
#[derive(Clone, Debug)]
pub struct BestKnown(HashMap<String, f64>);

impl BestKnown {
    /// Reads a table with a column `instance`, by the rules for a table of jobs. The values are in
    /// `column`, or else in the first of `best_known`, `upper`, `best`, `optimum`, `makespan` and
    /// `value` that it has. Of several rows for one instance, as in the table of a batch, the least
    /// value counts, and a row without a value is passed over.
    ///
    /// # Errors
    /// Where the file cannot be read, or lacks one of the columns.
    pub fn read(path: impl AsRef<Path>, column: Option<&str>) -> Result<Self> {
        // An instance may have several rows, so its name is read as a family, and not as an id.
        let rows = |family: &str, values: &str| {
            let flags =
                [("rows", "jobs"), ("column", "id="), ("column", "machine="), ("missing", "skip")];
            let mut flags = flags.into_iter().chain([("family", family), ("machine", values)]);
            let options = ReadOptions::default().kind(Kind::Jobs);
            read(
                [&path],
                &flags.try_fold(options, |options, (name, value)| options.set(name, value))?,
            )
        };
        let lacks = |mend| Err(mend).map_err(|error: Error| error.in_file(path.as_ref().display()));
        let has = |column: &&str| rows(column, "0").is_ok();
        rows("1", "0")?;
        if !has(&"instance") {
            return lacks(fault!(
                "it has no column instance; put the names of the instances in one"
            ));
        }
        let Some(column) = column.or_else(|| COLUMNS.into_iter().find(has)) else {
            return lacks(fault!(
                "it has no column best_known; name the one to use with {}",
                hint!("best-column")
            ));
        };
        let loaded = rows("instance", column)?;
        let (shop, mut best) = (loaded.shop()?, HashMap::<_, f64>::new());
        for row in 0..shop.ids().len() {
            let (name, value) =
                (shop.line().family(row).unwrap_or_default(), shop.jobs().time(row, 0));
            best.entry(fold(name)).and_modify(|least| *least = least.min(value)).or_insert(value);
        }
        Ok(Self(best))
    }

    /// The value for an instance, whose name may differ in letter case, or end in `_Gap` or `_net`.
    pub fn get(&self, instance: &str) -> Option<f64> {
        let name = fold(instance);
        let bare = FILE_ENDINGS.iter().filter_map(|ending| name.strip_suffix(ending));
        [name.as_str()].into_iter().chain(bare).find_map(|name| self.0.get(name).copied())
    }
}
