//! The files that `-o` names.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use combined::Instance;
use combined::solution::Solution;
use formats::{InstanceFormat, Loaded, Output};
use report::{Picture, Report};

use crate::console;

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
            anyhow!("{}: end the name in .json, .csv, .xlsx, .svg or .html", path.display())
        })?;
        Ok(Self { output: Output::new(path, inputs)?, form })
    }

    /// `name` is that of the instance.
    pub(crate) fn write(&self, instance: &Instance, solution: &Solution, name: &str) -> Result<()> {
        match self.form {
            Form::Data(format) => self.output.write(|out| format.write(instance, solution, out))?,
            Form::Picture(picture) => {
                let text = Report::new(instance, solution)?.name(name).draw(picture);
                self.output.write(|out| out.write_all(text.as_bytes()))?;
            }
        }
        Ok(())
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

    pub(crate) fn write(&self, loaded: &Loaded) -> Result<()> {
        match &self.0 {
            Some((output, format)) => Ok(output.write(|out| format.write(loaded, out))?),
            None => console::out(|out| InstanceFormat::Json.write(loaded, out)),
        }
    }
}
