//! Gives an instance its setups.

use std::mem::take;

use pathshop_message::{Result, fault, hint, message};
use pathshop_model::Line;
use pathshop_table_reader::input::{Source, decode};
use pathshop_table_reader::{Known, Reading, Setups};

use crate::draft::Draft;
use crate::foreign::refuse_binary_form;
use crate::json;
use crate::sniff::{Form, sniff};

/// Gives an instance the setups of `--setups`, or else those of its own file.
pub(crate) fn apply(draft: &mut Draft, reading: &mut Reading) -> Result<()> {
    let (mut own, options) = (take(&mut reading.setups), reading.options);
    if options.path_only || own.count() == 0 && options.setups.is_none() {
        return Ok(());
    }
    let known = known(draft)?;
    let Some(path) = &options.setups else {
        own.keep_to(&known.machines, reading);
        return give(&own, draft, &known, reading);
    };
    if own.count() > 0 {
        reading.warn(message!("its own setups are left out for those of {}", hint!("setups")));
    }
    let source = Source::open(path)?;
    reading.within(&source.name.clone(), |reading| {
        let setups = read(source, &known, reading)?;
        if setups.count() == 0 {
            return Err(fault!("it holds no setups; give rows of from, to and time, or a matrix"));
        }
        give(&setups, draft, &known, reading)
    })
}

fn read(source: Source, known: &Known, reading: &mut Reading) -> Result<Setups> {
    refuse_binary_form(&source.bytes)?;
    if source.is_zip() {
        return Setups::of_workbook(&source.bytes, known, reading);
    }
    let extension = source.extension();
    let text = decode(source.bytes, reading)?;
    match sniff(&text, &extension) {
        Form::Json => json::setup_file(&text, reading),
        _ => Setups::of_text(text, known, reading),
    }
}

fn known(draft: &Draft) -> Result<Known> {
    let of = |machines: &[String], line: &Line, ids: &mut dyn Iterator<Item = &str>| {
        let families = ids.enumerate().map(|(job, id)| line.family(job).unwrap_or(id).to_owned());
        Known::new(machines, families.collect(), line.has_families())
    };
    Ok(match draft {
        Draft::Shop(shop, line, _) => {
            of(shop.machines(), line, &mut shop.ids().iter().map(|id| &**id))
        }
        Draft::Network(builder, ..) => {
            // Arcs without ids get theirs only now.
            let network = builder.clone().build()?;
            of(network.machines(), network.line(), &mut network.arcs().map(|arc| arc.id))
        }
    })
}

fn give(setups: &Setups, draft: &mut Draft, known: &Known, reading: &mut Reading) -> Result<()> {
    setups.give(known, reading.options.setups.is_some(), reading, |machine, [from, to], time| {
        match draft {
            Draft::Shop(_, line, _) => Ok(line.add_setup(machine, from, to, time).map(drop)?),
            Draft::Network(builder, ..) => {
                let machine = machine.map(|machine| known.machines[machine].as_str());
                Ok(builder.setup(machine, from, to, time).map(drop)?)
            }
        }
    })
}
