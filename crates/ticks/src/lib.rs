//! Validated times, and exact conversion between decimals and whole ticks.
//!
//! People write decimals; a search wants integers. A [`Time`] stands for the shortest decimal
//! that reads back as its `f64`, so `0.1` is one tenth. A [`Table`] holds times as whole multiples
//! of one tick, and its [`Scale`] turns sums of ticks back into decimals.
//!
//! ```
//! let table = ticks::Table::from_rows([[0.1, 0.2]])?;
//! assert_eq!(table.row(0), [1, 2]);
//! assert_eq!(table.scale().to_f64(1 + 2), 0.3);
//! # Ok::<(), ticks::Error>(())
//! ```

mod decimal;
mod error;
mod exact;
mod scale;
mod table;
mod time;

pub use error::Error;
#[doc(hidden)]
pub use exact::Exact;
pub use scale::Scale;
pub use table::Table;
pub use time::{InvalidTime, Number, Time};
