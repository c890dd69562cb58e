//! Adds a file's rows to a network, for every reader alike.

use pathshop_message::Result;
use pathshop_model::{Error as ModelError, NetworkBuilder};
use pathshop_table_reader::cell::table_id;
use pathshop_table_reader::{Machines, Slots, memory};

use crate::conditions::PerJob;
use crate::draft::Draft;

/// What an instance takes in memory, with ids of a usual length. A time is held twice while it
/// becomes ticks.
pub(crate) const BYTES_PER_TIME: usize = 16;
const BYTES_PER_ARC: usize = 48;
const BYTES_PER_VERTEX: usize = 88;

/// A network that is being read.
///
/// An arc without an id is `a` and the number of its row, also where rows before it were left out
/// or gave two arcs.
pub(crate) struct Arcs {
    pub(crate) builder: NetworkBuilder,
    ids: Ids,
    slots: Slots,
    per_job: PerJob,
    bytes_per_arc: usize,
    /// How many arcs have their room already.
    reserved: usize,
    growth: memory::Growth,
}

/// What becomes of ids that repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ids {
    /// They are an error.
    Strict,
    /// The arcs are numbered instead, as for OSMnx's files.
    Loose,
    Numbered,
}

impl Arcs {
    pub(crate) fn new(machines: &Machines, ids: Ids) -> Result<Self> {
        Ok(Self {
            builder: NetworkBuilder::new(machines.names())?,
            ids,
            slots: machines.slots().clone(),
            per_job: PerJob::default(),
            bytes_per_arc: BYTES_PER_ARC + machines.width() * BYTES_PER_TIME,
            reserved: 0,
            growth: memory::Growth::default(),
        })
    }

    /// Makes room for so many arcs, whose rows have been counted.
    pub(crate) fn reserve(&mut self, count: usize) -> Result<()> {
        memory::need(count.saturating_mul(self.bytes_per_arc))?;
        self.builder.reserve(count);
        self.reserved = count;
        Ok(())
    }

    /// Adds the arc of this row, counted from 1, with the values that the machines gave for it.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        row: usize,
        id: Option<&str>,
        ends: [&str; 2],
        values: &[f64],
    ) -> Result<()> {
        self.watch_memory()?;
        let ([from, to], times) = (ends, self.slots.times(values));
        let added = match id.filter(|_| self.ids != Ids::Numbered) {
            Some(id) => self.builder.named_arc(id, from, to, times),
            None if row == self.builder.arc_count() + 1 || self.ids == Ids::Numbered => {
                self.builder.arc(from, to, times)
            }
            None => self.builder.named_arc(&format!("a{row}"), from, to, times),
        };
        match added.map(|_| ()) {
            Err(ModelError::Duplicate { .. }) if self.ids == Ids::Loose => {
                self.ids = Ids::Numbered;
                self.builder.forget_arc_ids().arc(from, to, times)?;
            }
            added => added?,
        }
        if values.len() > times.len() || self.slots.split.is_some() {
            self.per_job.push(&self.slots, values);
            let (slots, builder) = (&self.slots, &mut self.builder);
            slots.release.map(|slot| builder.release(values[slot]).map(drop)).transpose()?;
            slots.lags(values).map(|lags| builder.lags(lags).map(drop)).transpose()?;
            slots.cost.map(|slot| builder.cost(values[slot]).map(drop)).transpose()?;
        }
        Ok(())
    }

    /// The network as far as its reader takes it.
    pub(crate) fn finish(self) -> Draft {
        Draft::Network(self.builder, self.per_job)
    }

    /// Puts the arc that was added last in the family of this cell, unless that is empty.
    #[inline]
    pub(crate) fn set_family(&mut self, cell: Option<&str>) {
        if let Some(family) = cell.map(table_id).filter(|family| !family.is_empty()) {
            self.builder.family(&family);
        }
    }

    /// Keeps the end points of a row that gives no arc.
    pub(crate) fn leave_out(&mut self, [from, to]: [&str; 2]) -> Result<()> {
        self.builder.vertex(from).vertex(to);
        self.watch_memory()
    }

    /// Checks that the network has room to grow and to be finished.
    #[inline]
    pub(crate) fn watch_memory(&mut self) -> Result<()> {
        let count = self.builder.arc_count();
        // With its room reserved, half of an arc is still to come: its ticks and its id.
        let arcs = if count < self.reserved { count / 2 } else { count };
        self.growth
            .check(arcs * self.bytes_per_arc + self.builder.vertex_count() * BYTES_PER_VERTEX)
    }
}

/// The id of the way back along a two-way arc of a directed network.
pub(crate) fn way_back(id: &str) -> String {
    format!("{id} back")
}
