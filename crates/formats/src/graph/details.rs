//! A vertex's name and position among its attributes.

use pathshop_model::NetworkBuilder;
use pathshop_table_reader::cell::{clean, plain_number, trim};
use pathshop_table_reader::names::{Detail, vertex_detail};

/// The best values met so far, each with its rank.
#[derive(Clone, Default)]
pub(crate) struct Details {
    name: Option<(u8, String)>,
    axes: [Option<(u8, f64)>; 2],
}

impl Details {
    /// Any attribute may hold anything, so a value that does not fit is passed over.
    pub(crate) fn note(&mut self, attribute: &str, value: &str) {
        let value = trim(value);
        match vertex_detail(attribute).filter(|_| !value.is_empty()) {
            Some((Detail::Name, rank)) => {
                keep(&mut self.name, rank, Some(clean(value).into_owned()));
            }
            Some((Detail::X, rank)) => keep(&mut self.axes[0], rank, plain_number(value).ok()),
            Some((Detail::Y, rank)) => keep(&mut self.axes[1], rank, plain_number(value).ok()),
            Some((Detail::Zone, _)) | None => {}
        }
    }

    pub(crate) fn add_to(self, builder: &mut NetworkBuilder, id: &str) {
        builder.vertex(id);
        if let Some((_, name)) = self.name {
            builder.name(id, &name);
        }
        if let [Some((x_rank, x)), Some((y_rank, y))] = self.axes {
            builder.labelled_position(id, [x, y], x_rank == 0 && y_rank == 0);
        }
    }
}

fn keep<T>(best: &mut Option<(u8, T)>, rank: u8, value: Option<T>) {
    if let Some(value) = value.filter(|_| best.as_ref().is_none_or(|(best, _)| rank <= *best)) {
        *best = Some((rank, value));
    }
}
