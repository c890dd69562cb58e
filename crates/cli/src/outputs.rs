//! The files that `-o` names.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use combined::solution::{Solution, Task};
use formats::{InstanceFormat, Loaded, Output};
use report::{Picture, Report};

use crate::console;
use crate::exit::Exit;
use crate::signals::{Signals, Stream, waiting, working};

/// A file for a solution, known to be writable.
pub(crate) struct SolutionFile {
    output: Output,
    form: Form,
}

enum Form {
    Data(formats::solution::Format),
    Picture(Picture),
}

impl SolutionFile {
    pub(crate) fn new(path: &Path, inputs: &[&PathBuf]) -> Result<Self> {
        let form = formats::solution::Format::of(path).map(Form::Data);
        let form = form.or_else(|| Picture::of(path).map(Form::Picture));
        let form = form.ok_or_else(|| {
            anyhow!(
                "{}: end the name in .json, .csv, .xlsx, .svg, .html, .geojson or .xml",
                path.display()
            )
        })?;
        Ok(Self { output: Output::new(path, inputs)?, form })
    }

    /// Refuses a form that cannot hold a solution of this task for what was read.
    pub(crate) fn suits(&self, task: Task, loaded: &Loaded) -> Result<()> {
        let Form::Data(format) = self.form else { return Ok(()) };
        format
            .suits(&loaded.instance)
            .and_then(|()| format.suits_task(task, loaded.calendar()))
            .with_context(|| self.output.path().display().to_string())
    }

    pub(crate) fn is_report(&self) -> bool {
        matches!(self.form, Form::Picture(Picture::Html))
    }

    /// Whether it is a pipe or a device, which may keep a write waiting.
    pub(crate) fn is_stream(&self) -> bool {
        self.output.is_stream()
    }

    /// `name` is that of the instance.
    pub(crate) fn write(&self, loaded: &Loaded, solution: &Solution, name: &str) -> Result<()> {
        let instance = &loaded.instance;
        match self.form {
            Form::Data(format) => write(&self.output, |out| format.write(instance, solution, out)),
            Form::Picture(picture) => {
                let report = Report::new(instance, solution)?.name(name);
                let text =
                    report.time_unit(loaded.time_unit()).formulas(loaded.formulas()).draw(picture);
                write(&self.output, |out| out.write_all(text.as_bytes()))
            }
        }
    }
}

/// Where an instance goes: a file known to be writable, or else standard output as JSON.
pub(crate) struct InstanceFile(Option<(Output, InstanceFormat)>);

impl InstanceFile {
    pub(crate) fn new(path: Option<&Path>, inputs: &[&PathBuf]) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != "-") else { return Ok(Self(None)) };
        let format = InstanceFormat::of_path(path)?;
        Ok(Self(Some((Output::new(path, inputs)?, format))))
    }

    /// A signal ends the writing, and leaves the file as it was.
    pub(crate) fn write(&self, loaded: &Loaded) -> Result<Exit> {
        let signals = Signals::new()?;
        let Some((output, format)) = &self.0 else {
            return console::out(|out| InstanceFormat::Json.write(loaded, out))
                .map(|()| Exit::Done);
        };
        // A table is read back before it is written, and a signal must not have to wait for that.
        let mut table = Vec::new();
        if *format == InstanceFormat::Csv {
            let cannot = || format!("{}: cannot write it", output.path().display());
            format.write(loaded, &mut table).with_context(cannot)?;
        }
        let contents = |out: &mut dyn Write| {
            let out = &mut UntilSignal { out, signals: &signals };
            if table.is_empty() { format.write(loaded, out) } else { out.write_all(&table) }
        };
        let written = signals.shield(|| write(output, contents));
        if signals.has_come() { Ok(Exit::Interrupted) } else { written.map(|()| Exit::Done) }
    }
}

fn write(output: &Output, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if !output.is_stream() {
        return Ok(output.write(contents)?);
    }
    // Opening a pipe waits for its reader, and so may the last flush.
    Ok(waiting(|| output.write(|out| working(|| contents(&mut Stream(out)))))?)
}

/// Fails once a signal has come.
struct UntilSignal<'a> {
    out: &'a mut dyn Write,
    signals: &'a Signals,
}

impl Write for UntilSignal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.signals.has_come() {
            return Err(io::Error::other("interrupted"));
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
