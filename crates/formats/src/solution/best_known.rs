//! A table of best-known values.

use std::collections::HashMap;
use std::path::Path;

use pathshop_message::{Result, fault, hint};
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
    /// `value` that it has.
    ///
    /// # Errors
    /// Where the file cannot be read, lacks one of the columns, or lacks a value.
    pub fn read(path: impl AsRef<Path>, column: Option<&str>) -> Result<Self> {
        let options = ReadOptions::default().kind(Kind::Jobs).set("column", "id=instance")?;
        let column = match column {
            Some(column) => column,
            None => {
                let loaded = read([&path], &options)?;
                let has = |column: &&str| {
                    loaded.instance.machines().iter().any(|name| fold(name) == fold(column))
                };
                let missing = || {
                    fault!(
                        "it has no column best_known; name the one to use with {}",
                        hint!("best-column")
                    )
                };
                COLUMNS
                    .into_iter()
                    .find(has)
                    .ok_or_else(|| missing().in_file(path.as_ref().display()))?
            }
        };
        let loaded = read([&path], &options.set("machine", column)?)?;
        let shop = loaded.shop()?;
        let values = (0..shop.ids().len()).map(|row| shop.jobs().time(row, 0));
        Ok(Self(shop.ids().iter().map(|id| fold(id)).zip(values).collect()))
    }

    /// The value for an instance, whose name may differ in letter case, or end in `_Gap` or `_net`.
    pub fn get(&self, instance: &str) -> Option<f64> {
        let name = fold(instance);
        let bare = FILE_ENDINGS.iter().filter_map(|ending| name.strip_suffix(ending));
        [name.as_str()].into_iter().chain(bare).find_map(|name| self.0.get(name).copied())
    }
}
